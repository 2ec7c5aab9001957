"""Good trees, quickly."""

import numpy as np

from ocsbench.core.arrays import Ints
from ocsbench.core.deadline import Deadline
from ocsbench.offline.steiner.task import Task
from ocsbench.offline.union_find import spanning_forest
from ocsbench.spaces.graph import Graph


def voronoi_tree(task: Task) -> tuple[Ints, float]:
    """Mehlhorn's (1988) spanning tree of the terminals: one search, however many there are."""
    graph = task.graph
    distance, previous = graph.paths_from(np.append(task.terminals, task.root))
    nearest = np.where(previous < 0, np.arange(graph.nodes), previous)
    while (nearest[nearest] != nearest).any():
        nearest = nearest[nearest]
    u, v = graph.ends.T
    bridges = np.flatnonzero(nearest[u] != nearest[v])
    bridges = bridges[
        np.argsort((distance[u] + graph.lengths + distance[v])[bridges], kind="stable")
    ]
    inner = np.flatnonzero(previous >= 0)
    regions = graph.find_edges(np.c_[inner, previous[inner]])
    chosen = spanning_forest(nearest[graph.ends[bridges]])
    return polished(task, np.r_[regions, bridges[chosen]])


def nearest_first_tree(task: Task, within: Graph, deadline: Deadline) -> tuple[Ints, float]:
    """Attach the nearest terminal again and again (Takahashi and Matsuyama 1980), in a subgraph."""
    in_tree = np.zeros(within.nodes, dtype=bool)
    in_tree[task.root] = True
    pairs = []
    while len(waiting := task.terminals[~in_tree[task.terminals]]) and not deadline.passed:
        distance, previous = within.paths_from(np.flatnonzero(in_tree))
        node = waiting[distance[waiting].argmin()]
        if distance[node] == np.inf:
            break
        while not in_tree[node]:
            in_tree[node] = True
            pairs.append((node, previous[node]))
            node = previous[node]
    return polished(task, task.graph.find_edges(pairs))


def polished(task: Task, edges: Ints) -> tuple[Ints, float]:
    """Prune, then span the remaining nodes afresh, while that helps."""
    best = task.priced(edges)
    while True:
        in_tree = np.zeros(task.graph.nodes, dtype=bool)
        in_tree[task.graph.ends[best[0]]] = True
        again = task.priced(np.flatnonzero(in_tree[task.graph.ends].all(axis=1)))
        if again[1] >= best[1]:
            return best
        best = again
