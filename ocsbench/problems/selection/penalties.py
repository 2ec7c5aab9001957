"""Penalties for customers that come without: a number, or a model relative to the instance."""

from itertools import compress
from typing import Any, ClassVar

import numpy as np

from ocsbench.core.arrays import Floats, Rng
from ocsbench.core.component import Component, problems_of
from ocsbench.core.generator import Generator
from ocsbench.core.instance import Instance
from ocsbench.core.parameters import AtLeastOne, NonNegative, UpToInfinity, param
from ocsbench.problems.selection.problems import EVERY_PROBLEM, PROBLEMS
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
PENALTY_DOC = "one penalty for every demand, or a model relative to the instance's costs"


def with_penalties(
    rules: Selection, setting: Any, demands: list[Any], sizes: list[int], penalty: Penalty, rng: Rng
) -> Instance:
    """Customer k has the next `sizes[k]` demands, and a penalty in proportion to their number."""
    if isinstance(penalty, PenaltyModel):
        servable = list(compress(demands, rules.reaches(setting, demands)))
        unit = rules.typical_cost(setting, servable) if servable else 0.0
        each = penalty.scale * unit * penalty.draw(len(sizes), rng)
    else:
        each = np.full(len(sizes), penalty)
    return rules.instance(
        setting, rules.customers(setting, demands, sizes, (each * sizes).tolist())
    )


class RandomCustomers(Generator):
    penalty: Penalty = param(Uniform(), PENALTY_DOC)
    market: AtLeastOne = param(1, "group the n demands into customers with 1 to this many each")

    def with_penalties(self, setting: Any, demands: list[Any], rng: Rng) -> Instance:
        n, rules = len(demands), PROBLEMS[problems_of(type(self))[0]]
        ends = (
            np.cumsum(rng.integers(self.market, size=n) + 1)
            if self.market > 1
            else np.arange(n) + 1
        )
        sizes = np.diff(np.unique(np.minimum(ends, n)), prepend=0).tolist()
        return with_penalties(rules, setting, demands, sizes, self.penalty, rng)
