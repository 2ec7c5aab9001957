"""The Moulin mechanism, run afresh for each arriving customer."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ocsbench.core.errors import IllegalMoveError, brief

Shares = Callable[[Sequence[Any]], ArrayLike]


class Admission(Protocol):
    def admit(self, request: Any, bid: float) -> bool:
        """Whether the request is in the Moulin set of all so far, rejected ones included."""


class LiteralMoulin:
    """Drops everyone whose share exceeds their bid, until nobody is left to drop."""

    def __init__(self, shares: Shares) -> None:
        self._shares = shares
        self._requests: list[Any] = []
        self._bids: list[float] = []

    def admit(self, request: Any, bid: float) -> bool:
        self._requests.append(request)
        self._bids.append(bid)
        return self._survives(len(self._bids) - 1)

    def _survives(self, newcomer: int) -> bool:
        return self._outcome(list(range(newcomer + 1))) is not None

    def _outcome(self, members: list[int]) -> list[int] | None:
        """The Moulin set among `members`; None as soon as the last of them drops out."""
        newcomer = members[-1]
        while True:
            paying = self._able_to_pay(members)
            if newcomer not in paying[-1:]:
                return None
            if len(paying) == len(members):
                return members
            members = paying

    def _able_to_pay(self, members: list[int]) -> list[int]:
        shares = np.asarray(self._shares([self._requests[j] for j in members]), dtype=float)
        if shares.shape != (len(members),) or not (shares >= 0).all():
            raise IllegalMoveError(
                f"a scheme must return one share >= 0 for each of the {len(members)} requests, "
                f"got {brief(shares.tolist())}"
            )
        return [
            j for j, share in zip(members, shares.tolist(), strict=True) if share <= self._bids[j]
        ]


class GrowingMoulin(LiteralMoulin):
    """Cross-monotonic shares: the Moulin set only grows (Elmachtoub and Levi 2015, Lemma 1)."""

    def __init__(self, shares: Shares) -> None:
        super().__init__(shares)
        self._inside: list[int] = []

    def _survives(self, newcomer: int) -> bool:
        trial = [*self._inside, newcomer]
        if newcomer in self._able_to_pay(trial)[-1:]:
            self._inside = trial
            return True
        if len(self._inside) == newcomer:
            return False
        outcome = self._outcome(list(range(newcomer + 1)))
        self._inside = outcome or self._inside
        return outcome is not None
