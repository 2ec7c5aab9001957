"""Requests with equal point and penalty, merged."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ocsbench.core.arrays import Floats, Ints


class Demand(NamedTuple):
    """Group g is `counts[g]` requests at `points[owners[g]]`, each with `penalties[g]`.

    Everything is sorted, so the order of arrival leaves no trace.
    """

    points: Ints
    owners: Ints
    penalties: Floats
    counts: Floats

    @classmethod
    def of(cls, requests: Iterable[tuple[int, float]]) -> "Demand":
        groups = sorted(Counter(requests).items())
        at = np.array([point for (point, _), _ in groups], dtype=np.int64)
        points, owners = np.unique(at, return_inverse=True)
        penalties = np.array([penalty for (_, penalty), _ in groups], dtype=float)
        return cls(points, owners, penalties, np.array([count for _, count in groups], dtype=float))

    @property
    def forfeits(self) -> Floats:
        """Per point, the penalties for serving nobody there."""
        return np.bincount(self.owners, self.counts * self.penalties, len(self.points)).astype(
            float
        )
