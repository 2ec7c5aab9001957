"""What every problem, algorithm and generator in the catalogue must do."""

import gc
import json
import pickle
import types

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import ocsbench
from ocsbench.core.component import parameters
from ocsbench.core.registry import catalogue
from tests.support.files import ROOT
from tests.support.playing import TIMINGS, build, generate, load, play, rules, sweep

#: Per problem, a random generator whose instances every algorithm can play.
USUAL = {
    "facility-selection": "random-graph",
    "lot-sizing-selection": "seasonal",
    "steiner-tree-selection": "random-graph",
    "steiner-forest-selection": "random-graph",
    "rent-or-buy-selection": "random-graph",
    "scheduling-selection": "related-machines",
    "submodular-selection": "resources",
    "two-stage-steiner-tree": "random-graph",
    "two-stage-steiner-forest": "random-graph",
    "two-stage-vertex-cover": "random-graph",
    "two-stage-facility-location": "euclidean",
    "rent-or-buy": "random-graph",
    "online-facility-location": "euclidean",
    "multicommodity-facility-location": "euclidean",
    "online-steiner-tree": "random-graph",
    "online-steiner-forest": "random-graph",
    "node-weighted-steiner-tree": "planar",
    "node-weighted-network-design": "planar",
    "prize-collecting-steiner-tree": "random-graph",
    "prize-collecting-steiner-forest": "random-graph",
    "degree-bounded-steiner-forest": "random-graph",
    "degree-bounded-group-steiner-tree": "random-graph",
    "degree-bounded-weighted-steiner-tree": "random-graph",
    "traveling-repairman": "random-stream",
    "machine-scheduling": "setup-times",
    "multi-depot-routing": "line-depots",
    "revenue-management": "random-fares",
    "secretary": "random-ranks",
    "prophet-inequality": "random-discrete",
    "prophet-secretary": "random-discrete",
    "prophet-min": "random-discrete",
    "stochastic-assignment": "random-gap",
    "fractional-packing": "random-sparse",
    "fractional-covering": "random-sparse",
}
#: What some of a problem's algorithms need.
OPTIONS = {"revenue-management": {"order": "partial"}}
PROBLEMS = list(catalogue(ocsbench.Problem))


def entries(contract):
    return [(p, name) for p in PROBLEMS for name in catalogue(contract, p) if name != "file"]


def simplest(problem):
    names = list(catalogue(ocsbench.Algorithm, problem))
    return next((name for name in names if name.startswith(("first", "greedy", "local"))), names[0])


def quick_sweep(problem, *arguments, **more):
    return sweep(problem, *arguments, repeats=2, **OPTIONS.get(problem, {}), **more)


def usual(problem):
    sized = {"n": 4, "demand": "independent"} if problem.startswith("two-stage") else {}
    return {
        "name": USUAL[problem],
        "n": 5 if problem.endswith(("buy", "forest", "design")) else 8,
        **sized,
    }


@pytest.mark.parametrize(("problem", "name"), entries(ocsbench.Generator))
def test_a_generator_runs_on_its_defaults(problem, name):
    runs = quick_sweep(problem, name, simplest(problem), instances=2).runs
    assert set(runs["status"]) == {"ok"}


@pytest.mark.parametrize(("problem", "name"), entries(ocsbench.Generator))
def test_an_instance_survives_a_round_trip_through_json(problem, name):
    instance = generate(problem, name)
    if isinstance(instance, dict):
        instance = load(problem, instance)
    if not isinstance(instance, ocsbench.Instance):
        instance = play(problem, instance, simplest(problem)).instance
    text = json.dumps(rules(problem).dump(instance), allow_nan=False)
    assert load(problem, json.loads(text)).id == instance.id


@pytest.mark.parametrize(("problem", "name"), entries(ocsbench.Algorithm))
def test_an_algorithm_pickles_repeats_itself_and_keeps_its_bound(problem, name):
    algorithm = pickle.loads(pickle.dumps(build(ocsbench.Algorithm, problem, name)))
    first, again = (quick_sweep(problem, usual(problem), algorithm, instances=3) for _ in range(2))
    assert_frame_equal(first.runs.drop(columns=TIMINGS), again.runs.drop(columns=TIMINGS))
    assert set(first.runs["status"]) == {"ok"}
    assert first.summary["verdict"][0] != "violated"


def reachable(*roots):
    found, waiting = {}, list(roots)
    while waiting:
        item = waiting.pop()
        if id(item) not in found and not isinstance(item, type | types.ModuleType):
            found[id(item)] = item
            if isinstance(item, types.FunctionType):
                waiting += [cell.cell_contents for cell in item.__closure__ or ()]
            else:
                waiting += gc.get_referents(item)
    return found.values()


@pytest.mark.parametrize("problem", PROBLEMS)
def test_nothing_handed_to_an_algorithm_leads_to_the_future_or_can_be_changed(problem):
    seen = []

    class Spy(ocsbench.Algorithm):
        def start(self, setting, rng):
            self.setting = setting

        def decide(self, request):
            seen.extend(reachable(self, request))
            raise RuntimeError

    quick_sweep(problem, usual(problem), Spy, instances=1)
    assert not any(isinstance(item, ocsbench.Instance) for item in seen)
    setting = next(item for item in seen if isinstance(item, Spy)).setting
    for name, value in vars(setting).items():
        with pytest.raises(AttributeError):
            setattr(setting, name, None)
        if isinstance(value, np.ndarray):
            with pytest.raises(ValueError, match="WRITEABLE"):
                value.flags.writeable = True


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_starter_files_run_as_they_are(cli, problem):
    cli("init", "start", "--problem", problem)
    result = cli("run", "start/config.yaml", "--no-plots", "--set=instances=2", "--set=repeats=2")
    assert "failed" not in result.output


@pytest.mark.parametrize("contract", [ocsbench.Algorithm, ocsbench.Generator, ocsbench.Solver])
def test_every_entry_is_described_and_in_the_manual(contract):
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    for problem in PROBLEMS:
        for name, cls in catalogue(contract, problem).items():
            assert f"`{name}`" in manual
            assert cls.__doc__
            assert all(parameter.doc for parameter in parameters(cls).values())
