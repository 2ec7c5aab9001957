"""Sharing the cost of a Steiner tree through a spanning tree."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ocsbench.core.arrays import Floats
from ocsbench.offline.steiner.network import Network
from ocsbench.sharing.kruskal import kruskal_shares
from ocsbench.sharing.moulin import Admission
from ocsbench.sharing.scheme import Scheme
from ocsbench.sharing.summability import Summability, log_squared
from ocsbench.sharing.tree_admission import TreeAdmission


class JainVazirani(Scheme):
    """Half of what a customer pays while Kruskal's components without the root grow.

    Pál 2005, Theorem 2.3: gamma = 2.
    """

    name = "jain-vazirani"
    problem = "steiner-tree-selection"
    cross_monotonic = True
    alpha = Summability("1 + u + u^2/2 with u = max(0, ln(N/2))", lambda n: log_squared(n / 2), 2)

    def gamma(self, setting: Network) -> float:
        return 2.0

    def shares(self, setting: Network, requests: Sequence[Any]) -> Floats:
        at = np.array([setting.root, *(request.at for request in requests)])
        nodes, position, units = np.unique(at, return_inverse=True, return_counts=True)
        edges = np.array(_spanning_tree(setting.graph.distances(nodes, nodes))).reshape(-1, 3)
        shares = kruskal_shares(edges.T[1:].astype(np.int64), edges[:, 0], units, position[0])
        return shares[position[1:]] / 2

    def admission(self, setting: Network) -> Admission:
        # The fast path computes the shares itself, so it would ignore a subclass's own.
        if type(self).shares is not JainVazirani.shares:
            return super().admission(setting)
        return TreeAdmission(setting)


def _spanning_tree(distances: Floats) -> list[tuple[float, int, int]]:
    """Prim's algorithm: the finite edges of a shortest spanning tree, as (length, u, v)."""
    gap, source = distances[0].copy(), np.zeros(len(distances), dtype=np.int64)
    outside, edges = np.arange(1, len(distances)), []
    while len(outside):
        nearest = int(gap[outside].argmin())
        node = int(outside[nearest])
        outside[nearest] = outside[-1]
        outside = outside[:-1]
        if gap[node] < np.inf:
            edges.append((float(gap[node]), int(source[node]), node))
        source[distances[node] < gap] = node
        np.minimum(gap, distances[node], out=gap)
    return edges
