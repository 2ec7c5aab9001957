"""What `ocsbench audit` learns of an algorithm's premises on one instance."""

from collections.abc import Callable
from typing import NamedTuple

from ocsbench.core.instance import Instance
from ocsbench.core.solver import Optimum

Solve = Callable[[Instance], Optimum]


class Witness(NamedTuple):
    instance: Instance
    #: What it shows, with its requests counted from 0.
    reason: str


class Finding(NamedTuple):
    """One property: the worst figure seen, the most that is allowed, and a case beyond that."""

    name: str
    measured: float
    allowed: float | None
    exhaustive: bool
    witness: Witness | None = None
