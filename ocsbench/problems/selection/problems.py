"""The selection problems by name."""

from ocsbench.problems.selection.rules import Selection
from ocsbench.problems.selection.site_problems import FacilitySelection, LotSizingSelection
from ocsbench.problems.selection.steiner_tree import SteinerTreeSelection

FACILITY, LOT_SIZING, STEINER_TREE = (
    FacilitySelection(),
    LotSizingSelection(),
    SteinerTreeSelection(),
)

PROBLEMS: dict[str, Selection] = {each.name: each for each in (FACILITY, LOT_SIZING, STEINER_TREE)}
EVERY_PROBLEM = tuple(PROBLEMS)
