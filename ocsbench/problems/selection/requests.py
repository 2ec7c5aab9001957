"""Customers. A penalty is the price of rejection; inf means that they must be accepted."""

from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ocsbench.core.arrays import Floats, Ints


class Customer(NamedTuple):
    at: int
    penalty: float


class UnitDemand(NamedTuple):
    due: int
    penalty: float

    @property
    def at(self) -> int:
        """The due date, under the name that the other problems use."""
        return self.due


Request = Customer | UnitDemand


def points_of(requests: Sequence[Request]) -> Ints:
    return np.fromiter(map(itemgetter(0), requests), np.int64, len(requests))


def penalties_of(requests: Sequence[Request]) -> Floats:
    return np.fromiter(map(itemgetter(1), requests), np.float64, len(requests))
