"""A lower bound by raising directed cuts (Wong 1984), and the arcs that it rules out."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csgraph

from ocsbench.core.arrays import Floats, Ints
from ocsbench.core.deadline import Deadline
from ocsbench.core.tolerance import TIE
from ocsbench.offline.steiner.task import Task
from ocsbench.spaces.graph import Graph, adjacency


@dataclass(frozen=True)
class Dual:
    """A tree costs at least `bound` plus the `reduced` costs of its arcs, away from the root."""

    bound: float
    reduced: Floats

    def saturated(self, graph: Graph) -> Graph:
        """The edges that are paid in full in some direction."""
        paid = (self.reduced.reshape(2, -1) == 0).any(axis=0)
        return Graph(graph.nodes, graph.ends[paid], graph.lengths[paid])

    def usable_arcs(self, task: Task, upper: float) -> Iterator[Ints]:
        """Per terminal, the arcs that its path could use in a tree of cost at most `upper`."""
        tails, heads, _ = task.graph.arcs()
        forward = adjacency(task.graph.nodes, tails, heads, self.reduced)
        backward = forward.T.tocsr()
        so_far = self.bound + csgraph.dijkstra(forward, indices=task.root)[tails] + self.reduced
        for terminal in task.terminals:
            onward = csgraph.dijkstra(backward, indices=terminal)[heads]
            yield np.flatnonzero(so_far + onward <= upper * (1 + TIE))


def dual_ascent(task: Task, deadline: Deadline) -> Dual:
    """Raise the cut around a terminal with few arcs, until all are reached or pay their penalty.

    Stopping early leaves a valid, weaker bound.
    """
    tails, heads, lengths = task.graph.arcs()
    tail, reduced = tails.tolist(), lengths.tolist()
    entering: list[list[int]] = [[] for _ in range(task.graph.nodes)]
    for arc, head in enumerate(heads.tolist()):
        entering[head].append(arc)

    unpaid = dict(task.penalty_at)
    inside = {terminal: {terminal} for terminal in unpaid}
    cuts = {terminal: list(entering[terminal]) for terminal in unpaid}
    # Whoever an unfinished compulsory terminal can reach need not grow a cut of its own.
    suppliers = {task.root} | {terminal for terminal in unpaid if unpaid[terminal] == math.inf}
    queue, raised = sorted((len(cut), terminal) for terminal, cut in cuts.items()), []
    while queue and not deadline.passed:
        terminal = heapq.heappop(queue)[1]
        cut = _grow(inside[terminal], cuts[terminal], tail, reduced, entering, suppliers)
        if cut is None:
            suppliers.discard(terminal)
            continue
        cuts[terminal] = cut
        if not queue or len(cut) <= 1.25 * queue[0][0]:
            step = min(unpaid[terminal], *(reduced[arc] for arc in cut))
            for arc in cut:
                reduced[arc] -= step
            unpaid[terminal] -= step
            raised.append(step)
        if unpaid[terminal] > 0:
            heapq.heappush(queue, (len(cut), terminal))
    return Dual(math.fsum(raised), np.array(reduced))


def _grow(
    inside: set[int],
    arcs: list[int],
    tail: list[int],
    reduced: list[float],
    entering: list[list[int]],
    suppliers: set[int],
) -> list[int] | None:
    """Extend `inside` back along paid arcs; its entering arcs, or None on meeting a supplier."""
    cut = []
    while arcs:
        arc = arcs.pop()
        node = tail[arc]
        if node in inside:
            continue
        if reduced[arc] > 0:
            cut.append(arc)
        elif node in suppliers:
            return None
        else:
            inside.add(node)
            arcs += entering[node]
    return [arc for arc in cut if tail[arc] not in inside]
