"""The directed multi-commodity flow ILP."""

import numpy as np

from ocsbench.core.arrays import Floats, Ints
from ocsbench.core.deadline import Deadline
from ocsbench.milp.model import VARIABLE_LIMIT, Model
from ocsbench.milp.solve import Backend, Bracket, improve
from ocsbench.offline.steiner.task import Task


def solve_ilp(
    task: Task,
    known: Bracket[Ints],
    backend: Backend,
    deadline: Deadline,
) -> Bracket[Ints]:
    """Binary arcs, and within them a unit flow from the root to each terminal not left out."""
    tails, heads, lengths = task.graph.arcs()
    if len(tails) * len(task.terminals) > VARIABLE_LIMIT or deadline.passed:
        return known
    routes = [np.flatnonzero((heads != task.root) & (tails != end)) for end in task.terminals]
    model, candidates = Model(), np.unique(np.concatenate(routes))
    bought = model.variables(lengths[candidates], integer=True)
    left_out = model.variables(task.penalties, integer=True)
    for terminal, absent, arcs in zip(task.terminals, left_out, routes, strict=True):
        flow = model.variables(np.zeros(len(arcs)), integer=False)
        model.at_most(flow, bought[np.searchsorted(candidates, arcs)])
        nodes = np.unique(np.r_[tails[arcs], heads[arcs], task.root, terminal])
        into, out_of = np.searchsorted(nodes, heads[arcs]), np.searchsorted(nodes, tails[arcs])
        ends = np.searchsorted(nodes, [terminal, task.root])
        supply = (nodes == terminal).astype(float) - (nodes == task.root)
        terms = (into, flow, 1), (out_of, flow, -1), (ends, absent, [1, -1])
        model.rows(len(nodes), *terms, low=supply, high=supply)

    def decode(values: Floats) -> tuple[Ints, float]:
        return task.priced(candidates[values[bought] > 0.5] % len(task.graph.ends))

    return improve(known, model, decode, backend, deadline)
