"""The generator `file` for each selection problem."""

from typing import Any, ClassVar

import numpy as np

from ocsbench.core.arrays import Ints, Rng
from ocsbench.core.errors import InputError
from ocsbench.core.fields import Field
from ocsbench.core.instance import Instance
from ocsbench.core.parameters import AtLeastOne, Count, NonNegative, UpToInfinity, param
from ocsbench.core.sampling import sample
from ocsbench.formats.generator import FileGenerator
from ocsbench.offline.facility.placing import FacilitiesFromFile
from ocsbench.offline.steiner.network import Network
from ocsbench.problems.selection.penalties import PENALTY_DOC, Penalty, with_penalties
from ocsbench.problems.selection.problems import FACILITY, LOT_SIZING, STEINER_TREE
from ocsbench.problems.selection.requests import penalties_of, points_of
from ocsbench.problems.selection.rules import Selection
from ocsbench.spaces.graph import Graph
from ocsbench.spaces.tables import Matrix


class _SelectionFile(FileGenerator):
    rules: ClassVar[Selection]

    penalty: Penalty | None = param(None, f"in place of the file's: {PENALTY_DOC}")

    def build(self, data: dict[str, Any], rng: Rng) -> Instance:
        setting, requests = self.rules.read(Field(data))
        kept = sample(len(requests), self.n, "n", rng)
        setting, points = self.narrow(setting, points_of(requests)[kept], rng)
        if self.penalty is None:
            return self.rules.instance(setting, points, penalties_of(requests)[kept])
        return with_penalties(self.rules, setting, points, self.penalty, rng)

    def narrow(self, setting: Any, points: Ints, rng: Rng) -> tuple[Any, Ints]:
        """Apply the parameters that sample the setting."""
        return setting, points


class FacilityFile(FacilitiesFromFile, _SelectionFile):
    """An instance file: ours, OR-Library, UflLib, TSPLIB, a graph, or a CSV of places."""

    name = "file"
    problem = FACILITY.name
    rules = FACILITY
    needs = "space"

    def narrow(self, setting: Any, points: Ints, rng: Rng) -> tuple[Any, Ints]:
        return self.narrowed(setting, rng), points


class LotSizingFile(_SelectionFile):
    """An instance file: ours, or a CSV of demand per period."""

    name = "file"
    problem = LOT_SIZING.name
    rules = LOT_SIZING
    needs = "periods"

    setup: NonNegative | None = param(None, "the cost of an order, in place of the file's")
    holding: NonNegative | None = param(None, "the holding cost, in place of the file's")
    backlog: UpToInfinity | None = param(None, "the backlog cost, in place of the file's")

    def build(self, data: dict[str, Any], rng: Rng) -> Instance:
        given = {"setup": self.setup, "holding": self.holding, "backlog": self.backlog}
        data |= {key: value for key, value in given.items() if value is not None}
        for key in ("setup", "holding"):
            if key not in data:
                raise InputError(f"the {key} cost is missing; add it to the file, or set `{key}`")
        return super().build(data, rng)


class SteinerFile(_SelectionFile):
    """An instance file: ours, SteinLib, PACE, TSPLIB, or a CSV of places."""

    name = "file"
    problem = STEINER_TREE.name
    rules = STEINER_TREE
    needs = "space"

    root: Count | None = param(None, "the root, counted from 0, in place of the file's")
    sites: AtLeastOne | None = param(
        None, "for a file of points: keep only this many random junctions besides the customers"
    )

    def complete(self, data: dict[str, Any]) -> None:
        data.pop("facilities", None)
        data.setdefault("root", 0)

    def build(self, data: dict[str, Any], rng: Rng) -> Instance:
        if self.root is not None:
            data["root"] = self.root
        return super().build(data, rng)

    def narrow(self, setting: Network, points: Ints, rng: Rng) -> tuple[Network, Ints]:
        if self.sites is None:
            return setting, points
        if isinstance(setting.space, Graph) or setting.root is None:
            raise InputError("`sites` samples a rooted file of points; a graph is kept whole")
        junctions = sample(setting.space.size, self.sites, "sites", rng)
        kept = np.unique(np.r_[setting.root, points, junctions])
        table = setting.space.distances(kept, kept)
        root = int(np.searchsorted(kept, setting.root))
        return Network(Matrix(np.minimum(table, table.T)), root), np.searchsorted(kept, points)
