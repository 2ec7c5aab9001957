"""Branch and bound on the sites, for tables whose LP is far from whole.

Each node's bound is Lagrangian, improved from its parent's multipliers by the volume algorithm
(Barahona and Anbil 2000). That is many times cheaper than an LP, and nearly as strong.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ocsbench.core.arrays import Floats, Ints
from ocsbench.core.deadline import Deadline
from ocsbench.core.tolerance import TIE
from ocsbench.milp.solve import Bracket
from ocsbench.offline.facility.local_search import local_search
from ocsbench.offline.facility.table import Table

Rough = NDArray[np.float32]

#: The steps of the ascent at each node, and the weight of the newest in its running means.
_STEPS, _MEMORY = 40, 0.1
#: A rounded LP point within this factor of the best solution is worth a local search.
_PROMISING = 1.02


class _Node(NamedTuple):
    bound: float
    opened: Ints
    free: Ints
    multipliers: Floats


def _ascend(
    serving: Rough, opening: Rough, ceilings: Rough, start: Rough, target: float
) -> tuple[Rough, Rough]:
    """Multipliers whose bound is near the best, and how far each site is open in the LP.

    `serving` has a row per site. Single precision will do, as the caller works out the bound.
    """
    ones, work = np.ones(len(start), dtype=np.float32), np.empty_like(serving)
    best, bound, step = start, -math.inf, 0.3
    trial, direction, usage = start, 0 * ones, 0 * opening
    for count in range(_STEPS):
        np.minimum(serving, trial, out=work)
        total = float(trial @ ones)
        reduced = work @ ones + (opening - total)
        paid = reduced < 0
        value = total + float(reduced @ paid)
        slope = ones - (serving[paid] < trial).sum(axis=0, dtype=np.float32)
        weight = _MEMORY if count else 1.0
        direction += weight * (slope - direction)
        usage += weight * (paid - usage)
        if value > bound:
            best, bound, step = trial, value, min(2.0, step * 1.2)
            if bound > target:
                break
        else:
            step *= 0.9
        way = np.where(best < ceilings, direction, np.minimum(direction, 0))
        length = float(way @ way)
        if length == 0:
            break
        trial = np.minimum(best + (step * (target * 1.002 - bound) / length) * way, ceilings)
    return best, usage


def branch_on_sites(
    table: Table, known: Bracket[Ints], multipliers: Floats, deadline: Deadline
) -> Bracket[Ints]:
    """Close `known`, as far as time allows. The table must be `capped`."""
    unit, by_site = known.upper, np.ascontiguousarray(table.serving.T)
    rough = (by_site / unit).astype(np.float32)
    everything = np.arange(len(table.opening))
    stack = [_Node(known.lower, everything[:0], everything, multipliers)]
    nodes = 0
    while stack and not deadline.passed:
        inherited, opened, free, multipliers = stack.pop()
        nodes += 1
        ceilings, fixed = table.paid(opened), float(table.opening[opened].sum())
        known = known.offer(opened, fixed + float(ceilings.sum()))
        goal = known.upper * (1 - TIE / 2)
        if inherited >= goal or not len(free):
            continue
        opening, highest, start = (
            (part / unit).astype(np.float32)
            for part in (table.opening[free], ceilings, np.minimum(multipliers, ceilings))
        )
        proposed, usage = _ascend(rough[free], opening, highest, start, (goal - fixed) / unit)
        multipliers = np.minimum(proposed.astype(float) * unit, ceilings)
        reduced = table.opening[free] - np.maximum(multipliers - by_site[free], 0).sum(axis=1)
        bound = fixed + float(multipliers.sum() + np.minimum(reduced, 0).sum())
        if bound >= goal:
            continue
        guess = table.priced(np.append(opened, free[usage > 0.5]))
        if guess[1] < known.upper * _PROMISING or nodes & (nodes - 1) == 0:
            known = known.offer(*table.priced(local_search(table, guess[0], deadline)))
        undecided = bound + np.abs(reduced) < goal
        opened = np.union1d(opened, free[~undecided & (reduced < 0)])
        free, usage, bound = free[undecided], usage[undecided], max(bound, inherited)
        if not len(free):
            stack.append(_Node(bound, opened, free, multipliers))
            continue
        site = np.abs(usage - 0.5).argmin()
        rest = np.delete(free, site)
        stack.append(_Node(bound, opened, rest, multipliers))
        stack.append(_Node(bound, np.union1d(opened, free[site]), rest, multipliers))
    return known.bounded_by(min([known.upper, *(node.bound for node in stack)]))
