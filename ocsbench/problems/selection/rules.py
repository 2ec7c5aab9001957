"""The game that all selection problems share (Elmachtoub and Levi 2015, Section 2)."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np

from ocsbench.core.arrays import Bools, Floats, Ints
from ocsbench.core.errors import IllegalMoveError, InputError, warn
from ocsbench.core.fields import Field
from ocsbench.core.instance import Adversary, Instance
from ocsbench.core.match import Match
from ocsbench.core.problem import Outcome, Problem
from ocsbench.offline.choices import indices
from ocsbench.problems.selection.requests import Customer, Request, penalties_of, points_of
from ocsbench.sharing.scheme import Scheme


class Selection(Problem):
    """The cost is the cheapest production for the accepted, plus the penalties of the rejected.

    A solution is a dict: the indices of the `accepted` requests, and a production plan.
    """

    request: ClassVar[type[Request]] = Customer
    #: The keys of an instance file that describe the setting.
    setting_keys: ClassVar[tuple[str, ...]]
    default_scheme: ClassVar[type[Scheme]]

    def read_setting(self, data: Field) -> Any:
        raise NotImplementedError

    def production_cost(self, setting: Any, points: Ints, solution: Any) -> float:
        """Check and price the plan in `solution`, for a customer at each of the points."""
        raise NotImplementedError

    def typical_cost(self, setting: Any, points: Ints) -> float:
        """Roughly the cost per customer when all are served. Penalty models scale with it."""
        raise NotImplementedError

    def islands(self, count: int) -> tuple[Any, Sequence[int]]:
        """A setting with points that each cost 1 to serve, however many customers are there."""
        raise NotImplementedError

    def read_point(self, field: Field, setting: Any) -> int:
        return field.index(setting.space.size)

    def load(self, data: Field) -> Instance:
        setting, requests = self.read(data)
        return self.instance(setting, points_of(requests), penalties_of(requests))

    def read(self, data: Field) -> tuple[Any, list[Request]]:
        setting, position = self.read_setting(data), self.request._fields[0]
        data.only(*self.setting_keys, "requests")
        return setting, [
            self.request(
                self.read_point(entry.only(position, "penalty")[position], setting),
                entry.get("penalty").cost_or_infinity(),
            )
            for entry in data["requests"]
        ]

    def instance(self, setting: Any, points: Ints, penalties: Floats) -> Instance:
        """Build an instance, refusing one that has no solution."""
        compulsory = np.flatnonzero(penalties == math.inf)
        for index in compulsory[~setting.reaches(points[compulsory])].tolist():
            raise InputError(
                f"this customer must be accepted, but nothing can reach its point {points[index]}; "
                "connect the point, or give the customer a penalty",
                "requests",
                index,
            )
        return Instance(setting, tuple(map(self.request, points.tolist(), penalties.tolist())))

    def admit(self, source: Instance | Adversary) -> None:
        requests = source.requests if isinstance(source, Instance) else ()
        if requests and all(request.penalty == math.inf for request in requests):
            warn("every customer must be accepted, so every ratio is 1; set `penalty`")

    def dump(self, instance: Instance) -> dict[str, Any]:
        requests = [
            {self.request._fields[0]: at, "penalty": None if penalty == math.inf else penalty}
            for at, penalty in instance.requests
        ]
        return {**instance.setting.dump(), "requests": requests}

    def price(self, instance: Instance, solution: Any) -> float:
        accepted = np.zeros(len(instance.requests), dtype=bool)
        accepted[indices(solution, "accepted", len(accepted))] = True
        points = points_of(instance.requests)[accepted]
        penalties = _penalties(instance, accepted)
        return self.production_cost(instance.setting, points, solution) + penalties

    def play(self, match: Match) -> Outcome:
        accepted, instance = match.yes_or_no(), match.instance
        paid = np.where(accepted, 0, penalties_of(instance.requests))
        for index in np.flatnonzero(paid == math.inf).tolist():
            match.refuse(index, "rejected a customer that must be accepted")
        penalties = math.fsum(paid.tolist())
        points, counts = np.unique(points_of(instance.requests)[accepted], return_counts=True)
        low = production = 0.0
        note = ""
        if not instance.setting.reaches(points).all():
            low, production, note = math.inf, math.inf, "accepted a customer that nothing can reach"
        elif len(points):
            # Sorted, so that equal accepted sets are one instance and are solved once.
            served: list[Request] = []
            for point, count in zip(points.tolist(), counts.tolist(), strict=True):
                served += [self.request(point, math.inf)] * count
            best = match.solve(Instance(instance.setting, tuple(served)))
            low, production = best.lower, best.value
        return Outcome(
            production + penalties,
            parts={"production": production, "penalties": penalties},
            measures={"accepted": int(accepted.sum())},
            interval=(low + penalties, production + penalties),
            note=note,
        )


def _penalties(instance: Instance, accepted: Bools) -> float:
    total = math.fsum(penalties_of(instance.requests)[~accepted].tolist())
    if total == math.inf:
        raise IllegalMoveError("a customer that must be accepted is rejected")
    return total
