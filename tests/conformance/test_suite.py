"""The conformance suite over the whole catalogue, and on algorithms that must fail it."""

import itertools
import sys

import pytest

import ocsbench
from tests.support.catalogue import entries

COUNTER, SEEN = itertools.count(), set()


@pytest.mark.slow
@pytest.mark.parametrize(("problem", "name"), entries(ocsbench.Algorithm))
def test_every_algorithm_conforms_on_every_generator(problem, name):
    independent = [{"name": each, "demand": "independent"} for each in ("grid", "random-graph")]
    generators = independent if name == "ind-boost" else None  # it refuses the default demand
    assert ocsbench.check_conformance(name, problem=problem, generators=generators)


class Fine(ocsbench.Algorithm):
    problem = "facility-selection"

    def start(self, setting, rng):
        self.unit, self.rng = setting.costs.min(), rng

    def decide(self, request):
        return bool(request.penalty >= self.unit * self.rng.random())


class Unseeded(Fine):
    def decide(self, request):
        return next(COUNTER) % 3 == 0


class Remembering(Fine):
    def start(self, setting, rng):
        self.is_wise = len(SEEN) > 1
        SEEN.add(float(setting.costs.min()))

    def decide(self, request):
        return self.is_wise


class Peeking(Fine):
    def start(self, setting, rng):
        self.total = len(sys._getframe(1).f_locals["self"].instance.requests)

    def decide(self, request):
        return self.total > 15


class Absolute(Fine):
    def decide(self, request):
        return request.penalty >= 0.3


class Mute(Fine):
    def decide(self, request):
        return None


def test_a_sound_algorithm_passes_with_one_call():
    assert ("facility-selection", "hst") in ocsbench.check_conformance(Fine)


@pytest.mark.parametrize(
    ("algorithm", "complaint"),
    [
        (Unseeded, "the same seed gives other decisions"),
        (Remembering, "carries state"),
        (Peeking, "later requests change its answer"),
        (Absolute, "with all costs times 1e"),
        (Mute, "it fails: request 0"),
    ],
)
def test_each_check_can_fail(algorithm, complaint):
    with pytest.raises(AssertionError, match=complaint):
        ocsbench.check_conformance(algorithm, generators=["line"])
