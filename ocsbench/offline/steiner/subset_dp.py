"""The dynamic program over sets of terminals (Dreyfus and Wagner 1971), in time 3^k x nodes."""

from functools import cache

import numpy as np
from scipy.sparse import csgraph

from ocsbench.core.arrays import Floats, Ints
from ocsbench.core.deadline import Deadline
from ocsbench.milp.solve import Bracket
from ocsbench.offline.steiner.task import Task
from ocsbench.spaces.graph import Graph, adjacency

#: The most entries of the table of subsets by nodes.
ENTRY_LIMIT = 20_000_000
TERMINAL_LIMIT = 14
_BATCH = 64


def within_reach(terminals: int, nodes: int) -> bool:
    return terminals <= TERMINAL_LIMIT and nodes << terminals <= ENTRY_LIMIT


def work(task: Task) -> float:
    """The table cells to compare; inf past the reach."""
    terminals, nodes = len(task.terminals), task.graph.nodes
    return 3**terminals * nodes if within_reach(terminals, nodes) else np.inf


def solve_by_subsets(task: Task, deadline: Deadline) -> Bracket[Ints] | None:
    """The optimum; None if time runs out."""
    k, nodes = len(task.terminals), task.graph.nodes
    members = (np.arange(1 << k)[:, None] >> np.arange(k) & 1).astype(bool)
    # tree[S, v] is the length of the shortest tree on the terminals S and the node v.
    tree, previous = np.zeros((1 << k, nodes)), np.full((1 << k, nodes), -1, dtype=np.int32)
    for size in range(1, k + 1):
        layer = np.flatnonzero(members.sum(axis=1) == size)
        for start in range(0, len(layer), _BATCH):
            if deadline.passed:
                return None
            subsets = layer[start : start + _BATCH]
            if size == 1:
                joined = np.where(np.arange(nodes) == task.terminals[:, None], 0, np.inf)
            else:
                joined = np.array([_splits(tree, int(subset)).min(axis=0) for subset in subsets])
            tree[subsets], previous[subsets] = _extend(task.graph, joined)

    totals = tree[:, task.root] + np.where(members, 0, task.penalties).sum(axis=1)
    pairs, pending = [], [(int(totals.argmin()), task.root)]
    while pending:
        subset, node = pending.pop()
        while 0 <= previous[subset, node] < nodes:
            pairs.append((node, int(previous[subset, node])))
            node = pairs[-1][1]
        if subset.bit_count() > 1:
            part = int(_halves(subset)[_splits(tree[:, node], subset).argmin()])
            pending += [(part, node), (subset ^ part, node)]
    return Bracket(*task.priced(task.graph.find_edges(pairs)), float(totals.min()))


@cache
def _halves(subset: int) -> Ints:
    """The non-empty subsets without the lowest member: one side of each split."""
    rest = subset & (subset - 1)
    parts = np.zeros(1, dtype=np.int64)
    for bit in range(rest.bit_length()):
        if rest >> bit & 1:
            parts = np.concatenate([parts, parts | 1 << bit])
    return parts[1:]


def _splits(tree: Floats, subset: int) -> Floats:
    return tree[_halves(subset)] + tree[subset ^ _halves(subset)]


def _extend(graph: Graph, labels: Floats) -> tuple[Floats, Ints]:
    """Per row, min over u of labels[u] + d(u, v): a search from an added node with those arcs."""
    tails, heads, lengths = graph.arcs()
    row, node = np.nonzero(np.isfinite(labels))
    arcs = np.r_[tails, graph.nodes + row], np.r_[heads, node], np.r_[lengths, labels[row, node]]
    distance, previous = csgraph.dijkstra(
        adjacency(graph.nodes + len(labels), *arcs),
        indices=graph.nodes + np.arange(len(labels)),
        return_predecessors=True,
    )
    return distance[:, : graph.nodes], previous[:, : graph.nodes]
