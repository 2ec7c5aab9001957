"""Sharing the cost of a Steiner tree through a spanning tree."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ocsbench.core.arrays import Floats
from ocsbench.offline.steiner.network import Network
from ocsbench.offline.union_find import UnionFind
from ocsbench.sharing.scheme import Scheme
from ocsbench.sharing.summability import Summability, log_squared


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
        distances = setting.graph.distances(nodes, nodes)
        return kruskal_shares(distances, units.tolist(), int(position[0]))[position[1:]] / 2


def kruskal_shares(distances: Floats, units: list[int], root: int) -> Floats:
    """Per unit at each node: a component without the root shares 1 per unit of length equally."""
    nodes = len(units)
    # Components are numbered as they form; the first `nodes` are the single nodes.
    size, formed, rooted = list(units), [0.0] * nodes, [node == root for node in range(nodes)]
    merged_into: dict[int, int] = {}
    joined = UnionFind()
    for length, u, v in sorted(_spanning_tree(distances)):
        a, b, whole = joined.find(u), joined.find(v), len(size)
        for part in (a, b):
            joined.join(part, whole)
            merged_into[part] = whole
        size.append(size[a] + size[b])
        formed.append(length)
        rooted.append(rooted[a] or rooted[b])
    shares = [0.0 if has_root else np.inf for has_root in rooted]
    for part, whole in reversed(merged_into.items()):
        if not rooted[part]:
            shares[part] = shares[whole] + (formed[whole] - formed[part]) / size[part]
    return np.array(shares[:nodes])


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
