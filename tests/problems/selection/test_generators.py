import math
from itertools import product

import numpy as np
import pytest

from ocsbench import InputError, OcsbenchWarning
from tests.support.files import INSTANCES
from tests.support.playing import generate, play, solve, sweep
from tests.support.selection import FACILITY, LOT_SIZING, PROBLEMS, STEINER

SHAPES = ["line", "euclidean", "clustered", "random-metric", "grid", "random-graph", "cities"]


@pytest.mark.parametrize(
    ("problem", "name", "size", "n", "mean_ratios", "mean_optimum"),
    [
        (FACILITY, "hst", 2, 3, [1.0317, 1.0317, 1.5971, 1.0809], 3.5858),
        (FACILITY, "hst", 3, 13, [1.2255, 1.0550, 1.4085, 1.2988], 4.9816),
        (FACILITY, "hst", 4, 85, [1.2494, 1.0463, 1.4056, 1.4292], 5.7812),
        pytest.param(
            FACILITY, "hst", 7, 137257, [1.3144, 1.0426, 1.5813], 6.8476, marks=pytest.mark.long
        ),
        (LOT_SIZING, "hst-line", 3, 13, [1.1727, 1, 2.3311, 1.5024], 2.9729),
        (LOT_SIZING, "hst-line", 4, 85, [1.3668, 1, 2.0852, 1.5383], 3.8438),
        (STEINER, "diamond", 1, 3, [1, 1, 2, 1], 1),
        (STEINER, "diamond", 2, 5, [1, 1, 1.8452, 1], 1.3536),
        (STEINER, "diamond", 3, 9, [1, 1, 1.8323, 1], 1.5774),
        (STEINER, "diamond", 4, 17, [1, 1, 1.8375, 1], 1.75),
    ],
)
def test_exact_means_over_the_coins(problem, name, size, n, mean_ratios, mean_optimum):
    algorithms = ["fairshare", "accept-all", "reject-all", {"name": "fairshare", "c": 1}]
    generator = {"name": name, "depth" if name == "diamond" else "m": size}
    runs, summary = sweep(problem, generator, algorithms[: len(mean_ratios)], instances="all")
    assert set(runs["n"]) == {n}
    assert summary["mean_ratio"].tolist() == pytest.approx(mean_ratios, abs=6e-5)
    assert summary["mean_optimum"][0] == pytest.approx(mean_optimum, abs=6e-5)
    assert summary["ci_low"].equals(summary["ci_high"])


def test_hst_line_example():
    instance = generate(LOT_SIZING, {"name": "hst-line", "m": 3, "turns": "LR"})
    assert [request.due for request in instance.requests] == [5] + [2] * 3 + [7] * 9
    assert instance.setting.backlog == pytest.approx(4 / 9)


@pytest.mark.parametrize("depth", [3, 5])
def test_diamond_closed_forms(depth):
    for turns in map("".join, product("LR", repeat=depth - 1)):
        instance = generate(STEINER, {"name": "diamond", "depth": depth, "turns": turns})
        expected = 1 + turns.count("R") * min(1 / 2, 1 / math.sqrt(depth))
        assert solve(STEINER, instance).value == pytest.approx(expected)
        assert play(STEINER, instance, "accept-all").value == 1 + turns.count("R") / 2


def test_sampled_coins_have_the_listed_bias():
    ids = [generate(FACILITY, {"name": "hst", "m": 9, "depth": 2}, seed).id for seed in range(300)]
    right = generate(FACILITY, {"name": "hst", "m": 9, "depth": 2, "turns": "R"}).id
    assert ids.count(right) == pytest.approx(100, abs=25)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_closed_forms_of_the_separating_families(problem):
    def ratios(generator, *algorithms):
        return sweep(problem, {**generator, "n": 20}, list(algorithms)).runs["ratio"].tolist()

    assert ratios({"name": "crowd"}, "reject-all", "myopic", "accept-all") == [10, 10, 1]
    assert ratios({"name": "far-and-cheap"}, "accept-all", "fairshare") == pytest.approx([20, 1])
    alone, harmonic_number = 0.5 if problem == STEINER else 1, sum(1 / k for k in range(1, 21))
    assert ratios({"name": "harmonic", "c": 1}, {"name": "fairshare", "c": 1}) == pytest.approx(
        [0.999 * alone * harmonic_number]
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "name"),
    [*product([FACILITY, STEINER], SHAPES), (LOT_SIZING, "seasonal"), (LOT_SIZING, "bursty")],
)
def test_default_penalties_make_the_optimum_choose(problem, name):
    accepted = [
        len(solve(problem, generate(problem, name, seed)).solution["accepted"])
        for seed in range(12)
    ]
    assert sum(0 < count < 20 for count in accepted) >= 8
    assert 4 < np.mean(accepted) < 18


def test_a_file_is_sampled_by_seed_and_keeps_its_order():
    entry = {"name": "file", "path": str(INSTANCES / "villages.csv"), "n": 3, "sites": 2}
    samples = [generate(FACILITY, entry, seed) for seed in (0, 0, 1, 2)]
    assert samples[0].id == samples[1].id
    assert len({sample.id for sample in samples}) > 1
    for sample in samples:
        assert (len(sample.requests), len(sample.setting.sites)) == (3, 2)
        assert list(sample.requests) == sorted(sample.requests)
    with pytest.raises(InputError, match="`n` is 7, but there are only 6"):
        generate(FACILITY, {**entry, "n": 7})


def test_a_penalty_model_scales_with_the_instance():
    def penalties(setup):
        entry = {"name": "seasonal", "setup": setup, "holding": setup / 10, "backlog": setup / 5}
        return np.array([request.penalty for request in generate(LOT_SIZING, entry).requests])

    assert penalties(1e9) == pytest.approx(1e9 * penalties(1))


def test_a_file_without_penalties_warns_that_every_ratio_is_1(write):
    entry = {"name": "file", "path": write("p.csv", "x,y,cost\n0,0,1\n1,1,1\n")}
    with pytest.warns(OcsbenchWarning, match="set `penalty`"):
        assert sweep(FACILITY, entry, "reject-all").runs["ratio"].tolist() == [1]
    runs = sweep(FACILITY, {**entry, "penalty": 0.25}, "accept-all").runs
    assert runs["ratio"].tolist() == [4]


def test_a_huge_instance_is_refused_before_it_is_built():
    with pytest.raises(InputError, match=r"generator\.m: .* the limit is"):
        generate(FACILITY, {"name": "hst", "m": 30})
