"""The selection problem whose production is a Steiner tree."""

from typing import Any

import numpy as np

from ocsbench.core.arrays import Ints
from ocsbench.core.errors import InputError
from ocsbench.core.fields import Field
from ocsbench.core.instance import Adversary, Instance
from ocsbench.offline.choices import integers
from ocsbench.offline.steiner.network import Network
from ocsbench.problems.selection.requests import Customer
from ocsbench.problems.selection.rules import Selection
from ocsbench.problems.selection.starter import starter
from ocsbench.sharing.jain_vazirani import JainVazirani
from ocsbench.spaces.graph import Graph


class SteinerTreeSelection(Selection):
    """Accepted customers are joined to the root by the shortest tree."""

    name = "steiner-tree-selection"
    setting_keys = ("space", "root")
    default_scheme = JainVazirani
    starter = starter(name, "random-graph", "[0.1, 0.3]", ".space, .graph, .root", "at")

    def read_setting(self, data: Field) -> Network:
        return Network.read(data)

    def admit(self, source: Instance | Adversary) -> None:
        if source.setting.root is None:
            raise InputError(
                "the online problem needs a root, and this instance has none; give the generator "
                "one, as in `root: 0` (nodes count from 0). `ocsbench solve` needs no root"
            )
        super().admit(source)

    def production_cost(self, setting: Network, points: Ints, solution: Any) -> float:
        return setting.connecting_cost(points, integers(solution, "edges", width=2))

    def typical_cost(self, setting: Network, points: Ints) -> float:
        rooted = setting if setting.root is not None else Network(setting.graph, int(points[0]))
        shares = JainVazirani().shares(rooted, [Customer(at, 0.0) for at in points.tolist()])
        return 2 * float(shares.mean())

    def islands(self, count: int) -> tuple[Network, range]:
        leaves = np.arange(1, count + 1)
        star = Graph(count + 1, np.c_[0 * leaves, leaves], np.ones(count))
        return Network(star, 0), range(1, count + 1)
