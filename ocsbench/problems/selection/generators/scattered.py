"""Random instances over random spaces."""

from ocsbench.core.arrays import Rng
from ocsbench.core.instance import Instance
from ocsbench.core.parameters import param
from ocsbench.offline.facility.placing import RandomFacilities
from ocsbench.offline.steiner.network import Network
from ocsbench.problems.selection.penalties import PENALTY_DOC, Penalty, Uniform, with_penalties
from ocsbench.problems.selection.problems import FACILITY, STEINER_TREE
from ocsbench.spaces.shapes import RandomMetric, over_all_shapes


class _Facilities(RandomFacilities):
    problem = FACILITY.name

    penalty: Penalty = param(Uniform(), PENALTY_DOC)

    def generate(self, rng: Rng) -> Instance:
        return with_penalties(FACILITY, *self.draw_facilities(rng), self.penalty, rng)


class _Networks(RandomMetric):
    problem = STEINER_TREE.name

    penalty: Penalty = param(Uniform(), PENALTY_DOC)

    def generate(self, rng: Rng) -> Instance:
        space, points = self.scatter(rng)
        return with_penalties(STEINER_TREE, Network(space, root=0), points, self.penalty, rng)


GENERATORS = [*over_all_shapes(_Facilities), *over_all_shapes(_Networks)]
