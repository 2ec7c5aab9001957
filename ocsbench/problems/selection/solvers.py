"""The offline solvers of the selection problems, under the names that a config uses."""

from typing import cast

import numpy as np

from ocsbench.core.component import variant
from ocsbench.core.deadline import Deadline
from ocsbench.core.instance import Instance
from ocsbench.core.solver import Solved, Solver
from ocsbench.offline.demand import Demand
from ocsbench.offline.facility import solve as facility
from ocsbench.offline.steiner import solve as steiner
from ocsbench.problems.selection.problems import FACILITY, LOT_SIZING, STEINER_TREE
from ocsbench.problems.selection.requests import penalties_of, points_of


class _SiteSolver(Solver):
    problem = (FACILITY.name, LOT_SIZING.name)

    def admit(self, instance: Instance) -> None:
        facility.admit(instance.setting, self.name)

    def solve(self, instance: Instance) -> Solved:
        deadline, sites = Deadline(self.time_limit), instance.setting
        demand = Demand.of(instance.requests)
        found, method = facility.best_sites(
            sites, demand, cast(facility.Method, self.name), deadline
        )
        nearest = sites.nearest(demand.points, found.solution)
        distances = nearest[np.searchsorted(demand.points, points_of(instance.requests))]
        accepted = np.flatnonzero(distances <= penalties_of(instance.requests))
        solution = {"accepted": accepted.tolist(), **sites.write_choice(found.solution)}
        return Solved(solution, found.lower, found.upper, method)


class _TreeSolver(Solver):
    problem = STEINER_TREE.name

    def admit(self, instance: Instance) -> None:
        if self.name == "dp":
            steiner.require_dp(instance.setting, Demand.of(instance.requests))

    def solve(self, instance: Instance) -> Solved:
        deadline, demand = Deadline(self.time_limit), Demand.of(instance.requests)
        method = cast(steiner.Method, self.name)
        found, used = steiner.best_tree(instance.setting, demand, method, deadline)
        accepted = np.flatnonzero(np.isin(points_of(instance.requests), found.solution.nodes))
        solution = {"accepted": accepted.tolist(), "edges": found.solution.edges.tolist()}
        return Solved(solution, found.lower, found.upper, used)


SOLVERS = [
    variant(base, name=name, __doc__=doc)
    for base, methods in ((_SiteSolver, facility.METHODS), (_TreeSolver, steiner.METHODS))
    for name, doc in methods.items()
]
