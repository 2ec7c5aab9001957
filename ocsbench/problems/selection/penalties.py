"""Penalties for customers that come without: a number, or a model relative to the instance."""

from typing import Any, ClassVar

import numpy as np

from ocsbench.core.arrays import Floats, Ints, Rng
from ocsbench.core.component import Component
from ocsbench.core.instance import Instance
from ocsbench.core.parameters import NonNegative, UpToInfinity, param
from ocsbench.problems.selection.problems import EVERY_PROBLEM
from ocsbench.problems.selection.rules import Selection


class PenaltyModel(Component):
    role: ClassVar[str] = "penalty model"
    problem = EVERY_PROBLEM

    scale: NonNegative = param(1.25, "the mean penalty, in typical costs of serving a customer")

    def draw(self, n: int, rng: Rng) -> Floats:
        """Penalties of mean 1."""
        raise NotImplementedError


class Uniform(PenaltyModel):
    """Independent and uniform from 0 to twice the mean."""

    name = "uniform"

    def draw(self, n: int, rng: Rng) -> Floats:
        return 2 * rng.random(n)


class Exponential(PenaltyModel):
    """Independent and exponential: a few customers matter much more than the rest."""

    name = "exponential"

    def draw(self, n: int, rng: Rng) -> Floats:
        return rng.standard_exponential(n)


class Constant(PenaltyModel):
    """The same for everyone."""

    name = "constant"

    def draw(self, n: int, rng: Rng) -> Floats:
        return np.ones(n)


Penalty = UpToInfinity | PenaltyModel
PENALTY_DOC = "one penalty for everyone, or a model relative to the instance's costs"


def with_penalties(
    problem: Selection, setting: Any, points: Ints, penalty: Penalty, rng: Rng
) -> Instance:
    """The instance with a customer at each of the points."""
    if not isinstance(penalty, PenaltyModel):
        return problem.instance(setting, points, np.full(len(points), penalty))
    servable = points[setting.reaches(points)]
    unit = problem.typical_cost(setting, servable) if len(servable) else 0.0
    return problem.instance(setting, points, penalty.scale * unit * penalty.draw(len(points), rng))
