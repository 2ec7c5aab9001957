"""The one entrance to the Steiner tree solvers."""

import math
from typing import Literal, NamedTuple

import numpy as np

from ocsbench.core.arrays import Floats, Ints
from ocsbench.core.deadline import Deadline
from ocsbench.core.errors import InputError
from ocsbench.core.tolerance import at_most
from ocsbench.milp.solve import Bracket
from ocsbench.offline.demand import Demand
from ocsbench.offline.steiner import series_parallel, subset_dp
from ocsbench.offline.steiner.dual_ascent import dual_ascent
from ocsbench.offline.steiner.heuristics import nearest_first_tree, voronoi_tree
from ocsbench.offline.steiner.ilp import solve_ilp
from ocsbench.offline.steiner.network import Network
from ocsbench.offline.steiner.task import Task
from ocsbench.spaces.graph import Graph

Method = Literal["auto", "cbc", "highs", "dp", "dual-ascent"]
METHODS: dict[Method, str] = {
    "auto": "dp where it is quick, else dual-ascent.",
    "cbc": "The multi-commodity flow ILP, on CBC through PuLP.",
    "dp": "Dynamic programs for series-parallel graphs, and for up to 14 customer nodes.",
    "dual-ascent": "Wong's dual ascent and heuristics, then the ILP on the arcs that they leave.",
    "highs": "The multi-commodity flow ILP, on HiGHS.",
}

#: Up to this many table cells (3^terminals x nodes), the subset DP beats starting an ILP.
_CHEAP_SUBSET_WORK = 3_000_000


class Tree(NamedTuple):
    """Edges as pairs of nodes, and the nodes they reach: with no edges, one node or none."""

    edges: Ints
    nodes: Ints


def best_tree(
    network: Network, demand: Demand, method: Method, deadline: Deadline
) -> tuple[Bracket[Tree], str]:
    """The tree of least length plus penalties, and the name of the method that found it."""
    graph, points, penalties = network.graph, demand.points, demand.forfeits
    if network.root is not None:
        return _rooted(graph, network.root, points, penalties, method, deadline, math.inf)

    # Without a root: try each point as the dearest one that the tree holds.
    order = np.argsort(-penalties, kind="stable")
    points, penalties = points[order], penalties[order]
    nothing = Tree(np.zeros((0, 2), dtype=np.int64), np.zeros(0, dtype=np.int64))
    known, lower, used = Bracket(nothing, math.fsum(penalties)), math.inf, str(method)
    for rank, root in enumerate(points.tolist()):
        skipped = math.fsum(penalties[:rank])
        if rank and (skipped >= known.upper or deadline.passed):
            lower = min(lower, skipped)
            break
        rest, cutoff = slice(rank, None), known.upper - skipped
        found, name = _rooted(graph, root, points[rest], penalties[rest], method, deadline, cutoff)
        known = known.offer(found.solution, skipped + found.upper)
        lower = min(lower, skipped + found.lower)
        used = used if rank else name
    return known.bounded_by(min(lower, known.upper)), used


def require_dp(network: Network, demand: Demand) -> None:
    root = network.root if network.root is not None else int(np.append(demand.points, 0)[0])
    task = _restricted(network.graph, root, demand.points, demand.forfeits)[0]
    if not (_subsets_reach(task) or series_parallel.folds_up(task)):
        raise InputError(
            f"the solver dp needs a series-parallel graph, or at most {subset_dp.TERMINAL_LIMIT} "
            f"customer nodes (fewer on a large graph), but there are {len(task.terminals)}; "
            "use `auto`"
        )


def _subsets_reach(task: Task) -> bool:
    return subset_dp.within_reach(len(task.terminals), task.graph.nodes)


def _restricted(
    graph: Graph, root: int, points: Ints, penalties: Floats
) -> tuple[Task, Ints, float]:
    """The task on the root's component, its nodes' old names, and the penalties outside it."""
    inside = graph.components == graph.components[root]
    renamed = np.cumsum(inside) - 1
    if not inside.all():
        kept = inside[graph.ends[:, 0]]
        graph = Graph(int(inside.sum()), renamed[graph.ends[kept]], graph.lengths[kept])
    counted = inside[points] & (points != root) & (penalties > 0)
    task = Task(graph, int(renamed[root]), renamed[points[counted]], penalties[counted])
    return task, np.flatnonzero(inside), math.fsum(penalties[~inside[points]])


def _rooted(
    graph: Graph,
    root: int,
    points: Ints,
    penalties: Floats,
    method: Method,
    deadline: Deadline,
    cutoff: float,
) -> tuple[Bracket[Tree], str]:
    task, names, stranded = _restricted(graph, root, points, penalties)
    found, used = _solve(task, method, deadline, cutoff - stranded)
    edges = names[task.graph.ends[found.solution]]
    tree = Tree(edges, np.unique(np.append(edges, root)))
    return Bracket(tree, found.upper + stranded, found.lower + stranded), used


def _solve(
    task: Task, method: Method, deadline: Deadline, cutoff: float
) -> tuple[Bracket[Ints], str]:
    """Solve, or stop on proving that nothing is cheaper than `cutoff`."""
    if len(task.terminals) == 0:
        return Bracket(np.zeros(0, dtype=np.int64), 0.0), "dp" if method == "auto" else method
    if method in ("auto", "dp"):
        found = series_parallel.solve_by_folding(task)
        cheap = 3.0 ** min(len(task.terminals), 99) * task.graph.nodes <= _CHEAP_SUBSET_WORK
        if found is None and _subsets_reach(task) and (cheap or method == "dp"):
            found = subset_dp.solve_by_subsets(task, deadline)
        if found is not None:
            return found, "dp"

    known = Bracket(*voronoi_tree(task))
    dual = dual_ascent(task, deadline)
    known = known.bounded_by(dual.bound)
    if method == "cbc" or method == "highs":
        hopeless = at_most(cutoff, known.lower)
        return known if hopeless else solve_ilp(task, known, method, deadline), method
    for within in (dual.saturated(task.graph), task.graph):
        if not at_most(min(cutoff, known.upper), known.lower):
            known = known.offer(*nearest_first_tree(task, within, deadline))
    if not at_most(min(cutoff, known.upper), known.lower):
        known = solve_ilp(task, known, "highs", deadline, dual.usable_arcs(task, known.upper))
    return known, "dual-ascent"
