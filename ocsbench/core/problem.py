"""The contract for problems, which keep the score."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, ClassVar, Literal

from ocsbench.core.arrays import Ints
from ocsbench.core.component import Component
from ocsbench.core.fields import Field
from ocsbench.core.instance import Adversary, Instance
from ocsbench.core.match import Match


@dataclass(frozen=True)
class Outcome:
    """What one run cost or earned."""

    value: float
    _: KW_ONLY
    #: Summands of the value, each a column and a segment in the plot of parts.
    parts: Mapping[str, float] = field(default_factory=dict)
    #: Further columns, such as a second criterion.
    measures: Mapping[str, float] = field(default_factory=dict)
    #: Where the value lies, if pricing it took a solve that was cut short.
    interval: tuple[float, float] | None = None
    note: str = ""


class Problem(Component):
    """The rules of an online problem: what is legal, and what it is worth."""

    role: ClassVar[str] = "problem"
    sense: ClassVar[Literal["min", "max"]] = "min"
    #: Whether shuffling the requests can change the benchmark, which is then solved per order.
    order_changes_optimum: ClassVar[bool] = False
    #: What `ocsbench init` writes: config lines after `problem:`, and the text of `my_rule.py`.
    starter: ClassVar[tuple[str, str] | None] = None
    #: Whether `ocsbench init` picks it when no problem is named.
    is_default: ClassVar[bool] = False

    def load(self, data: Field) -> Instance:
        """Check the content of an instance file and build the instance."""
        raise NotImplementedError(f"{type(self).__name__} does not read instance data")

    def dump(self, instance: Instance) -> dict[str, Any]:
        """The inverse of `load`."""
        raise NotImplementedError(f"{type(self).__name__} does not write instance data")

    def admit(self, source: Instance | Adversary) -> None:
        """Raise an `InputError` for an instance that can be solved but not played."""

    def reorder(self, instance: Instance, permutation: Ints) -> Instance:
        requests = instance.requests
        return Instance(instance.setting, tuple(requests[i] for i in permutation.tolist()))

    def play(self, match: Match) -> Outcome:
        """Put the requests to the algorithm; check and price its answers."""
        raise NotImplementedError(f"{type(self).__name__} must define play(self, match)")

    def price(self, instance: Instance, solution: Any) -> float:
        """The worth of an offline solution; an `IllegalMoveError` if it is infeasible."""
        raise NotImplementedError(f"{type(self).__name__} must define price(...)")
