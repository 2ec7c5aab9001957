"""The LP relaxation by Benders cuts (Fischetti, Ljubić and Sinnl 2017), then the ILP on the rest.

The LP only proposes multipliers. Every bound is recomputed from them on the table itself, so
no tolerance of the LP solver can make one invalid.
"""

import math

import numpy as np
from scipy.sparse import csr_array, hstack

from ocsbench.core.arrays import Bools, Floats, Ints
from ocsbench.core.deadline import Deadline
from ocsbench.core.tolerance import TIE
from ocsbench.milp import highs
from ocsbench.milp.model import Program
from ocsbench.milp.solve import Bracket
from ocsbench.offline.facility.branching import branch_on_sites
from ocsbench.offline.facility.ilp import solve_ilp
from ocsbench.offline.facility.local_search import local_search
from ocsbench.offline.facility.table import Table

#: What an average row pays in the LP's units.
_ROW_SCALE = 100.0
#: Within this gap the duals rule out so many pairs that the ILP on the rest is quick.
_SMALL_GAP = 0.005


class _Master:
    """Opens sites fractionally; a variable per row, held up by cuts, stands for what it pays."""

    def __init__(self, table: Table, upper: float) -> None:
        self._rows, self._sites = table.serving.shape
        self._unit = upper / self._rows / _ROW_SCALE
        self._ceiling = table.alone() / self._unit
        self._serving = np.minimum(table.serving / self._unit, self._ceiling[:, None])
        self._floor = self._serving.min(axis=1)
        self._order = np.argsort(self._serving, axis=1).astype(np.int32)
        self._cut_rows, self._cut_levels = np.zeros(0, dtype=np.int64), np.zeros(0)
        self._cuts: set[tuple[int, float]] = set()
        columns = self._sites + self._rows
        self._lp = highs.load(
            Program(
                costs=np.r_[table.opening / self._unit, np.ones(self._rows)],
                upper=np.full(columns, math.inf),
                integer=np.zeros(columns, dtype=bool),
                matrix=csr_array((0, columns)),
                low=np.zeros(0),
                high=np.zeros(0),
            )
        )
        self._lp.setOptionValue("presolve", "off")
        self.opened, self._above_floor = np.zeros(self._sites), np.zeros(self._rows)

    def cut(self, at: Floats) -> bool:
        """Add the cuts that are tight for the openings `at` and that the LP's point violates."""
        rows = np.arange(self._rows)
        covered = np.cumsum(at[self._order], axis=1) >= 1 - TIE
        critical = self._serving[rows, self._order[rows, covered.argmax(axis=1)]]
        levels = np.where(covered[:, -1], critical, self._ceiling)
        savings = np.maximum(levels[:, None] - self._serving, 0)
        shortfall = levels - self._floor - savings @ self.opened - self._above_floor
        violated = np.flatnonzero(shortfall > TIE * _ROW_SCALE)
        keys = list(zip(violated.tolist(), levels[violated].tolist(), strict=True))
        new = violated[[key not in self._cuts for key in keys]]
        if len(new) == 0:
            return False
        self._cuts.update(keys)
        own = csr_array((np.ones(len(new)), (np.arange(len(new)), new)), (len(new), self._rows))
        block = hstack([csr_array(savings[new]), own], format="csr")
        highs.add_rows(self._lp, block, (levels - self._floor)[new])
        self._cut_rows = np.r_[self._cut_rows, new]
        self._cut_levels = np.r_[self._cut_levels, levels[new]]
        return True

    def solve(self, deadline: Deadline) -> Floats | None:
        """A multiplier per row, in the table's units; None if the LP was not solved."""
        if not highs.run_until(self._lp, deadline):
            return None
        solution = self._lp.getSolution()
        self.opened, self._above_floor = np.split(np.array(solution.col_value), [self._sites])
        lifts = np.array(solution.row_dual) * (self._cut_levels - self._floor[self._cut_rows])
        return (self._floor + np.bincount(self._cut_rows, lifts, self._rows)) * self._unit


def lagrangian(table: Table, multipliers: Floats) -> tuple[float, Floats]:
    """The lower bound that any multipliers give, and each site's reduced cost under them."""
    multipliers = np.minimum(multipliers, table.forfeits)
    reduced = table.opening - np.maximum(multipliers[:, None] - table.serving, 0).sum(axis=0)
    return float(multipliers.sum() + np.minimum(reduced, 0).sum()), reduced


def surviving_pairs(table: Table, multipliers: Floats, upper: float) -> Bools:
    """The pairs that some solution of cost at most `upper` could use."""
    bound, reduced = lagrangian(table, multipliers)
    excess = np.maximum(table.serving - np.minimum(multipliers, table.forfeits)[:, None], 0)
    return bound + np.maximum(reduced, 0) + excess <= upper * (1 + TIE)


def solve_by_benders(table: Table, known: Bracket[Ints], deadline: Deadline) -> Bracket[Ints]:
    """Close `known`, as far as time allows. The table must be `capped`."""
    if known.closed:
        return known
    master = _Master(table, known.upper)
    # Cutting halfway to a point inside takes far fewer rounds than cutting at the LP's own.
    inside = np.full(len(table.opening), max(1, len(known.solution)) / len(table.opening) / 2)
    inside[known.solution] += 0.5
    multipliers = np.zeros(len(table.forfeits))
    while not known.closed and (master.cut(inside) or master.cut(master.opened)):
        if (proposed := master.solve(deadline)) is None:
            break
        multipliers = proposed
        known = known.bounded_by(lagrangian(table, multipliers)[0])
        inside = (inside + master.opened) / 2
    if not known.closed:
        rounded = local_search(table, np.flatnonzero(master.opened > 0.5), deadline)
        known = known.offer(*table.priced(rounded))
    if known.closed or deadline.passed:
        return known
    if known.lower < known.upper * (1 - _SMALL_GAP):
        return branch_on_sites(table, known, multipliers, deadline)
    return solve_ilp(
        table, known, "highs", deadline, surviving_pairs(table, multipliers, known.upper)
    )
