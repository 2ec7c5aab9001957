"""The rounds of the Moulin mechanism for ghost shares, kept up to date as customers arrive.

Layer l holds the survivors of l rounds. An arrival only ever adds customers to a layer, so each
layer's fill times only fall, and are maintained with a heap per site.
"""

import heapq
import math
from copy import copy

import numpy as np

from ocsbench.core.arrays import Floats
from ocsbench.offline.facility.sites import Sites

#: A running sum that has shrunk by this factor is added up afresh, to shed its rounding error.
_SHRINKAGE = 1024


class _Layer:
    def __init__(self, costs: list[float]) -> None:
        self._costs = costs
        self.fill_times = np.full(len(costs), math.inf)
        # Per site: the negated distances of those who pay towards it, and cost + distances.
        self._payers: list[list[float]] = [[] for _ in costs]
        self._sums, self._peaks = list(costs), list(costs)
        # Per site: (-bid, customer) of those who would pass to the next layer if it filled sooner.
        self._sleepers: dict[int, list[tuple[float, int]]] = {}
        self.waiting: set[int] = set()
        #: Members that are added only when a newcomer gets this far.
        self.pending: list[int] = []

    def without_waiting(self) -> "_Layer":
        twin = copy(self)
        twin.fill_times, twin._payers = self.fill_times.copy(), [list(h) for h in self._payers]
        twin._sums, twin._peaks = list(self._sums), list(self._peaks)
        twin._sleepers, twin.waiting, twin.pending = {}, set(), []
        return twin

    def add(self, distances: Floats) -> list[int]:
        """Let a customer pay towards the sites; those whose fill time fell."""
        nearer = np.flatnonzero(distances < self.fill_times)
        sites, times = nearer.tolist(), []
        for site, distance in zip(sites, distances[nearer].tolist(), strict=True):
            payers = self._payers[site]
            heapq.heappush(payers, -distance)
            total = self._sums[site] + distance
            peak = max(self._peaks[site], total)
            while len(payers) > 1 and -payers[0] * len(payers) > total:
                total += heapq.heappop(payers)
                if total * _SHRINKAGE < peak:
                    total = peak = self._costs[site] - math.fsum(payers)
            self._sums[site], self._peaks[site] = total, peak
            times.append(total / len(payers))
        self.fill_times[nearer] = times
        return sites

    def passes(self, customer: int, distances: Floats, bid: float) -> bool:
        """Whether a new member can pay its share. If not, it waits until it can."""
        affordable = np.flatnonzero(distances <= bid)
        if self.fill_times[affordable].min() <= bid:
            return True
        self.waiting.add(customer)
        entry = (-bid, customer)
        for site in affordable.tolist():
            heapq.heappush(self._sleepers.setdefault(site, []), entry)
        return False

    def wake(self, sites: set[int]) -> list[int]:
        """The waiting customers who can now pay at one of these sites."""
        woken = []
        for site in sorted(sites & self._sleepers.keys()):
            sleepers, fill_time = self._sleepers[site], float(self.fill_times[site])
            while sleepers and -sleepers[0][0] >= fill_time:
                customer = heapq.heappop(sleepers)[1]
                if customer in self.waiting:
                    self.waiting.remove(customer)
                    woken.append(customer)
        return woken


class Layers:
    """The last two layers always have the same members, so the last is the Moulin set."""

    def __init__(self, sites: Sites) -> None:
        self._sites = sites
        self._layers = [_Layer(sites.costs.tolist()), _Layer(sites.costs.tolist())]
        self._distances: list[Floats] = []
        self._bids: list[float] = []

    def admit(self, at: int, bid: float) -> bool:
        distances = self._sites.distances(at)
        if bid < distances.min():
            return False
        newcomer = len(self._bids)
        self._distances.append(distances)
        self._bids.append(bid)
        entering = [newcomer]
        for depth, layer in enumerate(self._layers):
            entering, layer.pending = layer.pending + entering, []
            lowered = {site for j in entering for site in layer.add(self._distances[j])}
            if depth == len(self._layers) - 1:
                break
            passing = [j for j in entering if layer.passes(j, self._distances[j], self._bids[j])]
            entering = passing + layer.wake(lowered)
            if layer.waiting and depth == len(self._layers) - 2:
                self._layers.append(self._layers[-1].without_waiting())
            if newcomer in layer.waiting:
                self._layers[depth + 1].pending += entering
                return False
        return True
