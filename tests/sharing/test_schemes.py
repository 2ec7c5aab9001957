from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ocsbench.offline.facility.fill_times import ghost_shares
from ocsbench.sharing.scheme import alpha_of, gamma_of
from tests.support.playing import load, rules
from tests.support.selection import (
    FACILITY,
    LOT_SIZING,
    PROBLEMS,
    STEINER,
    WORKED,
    brute_force,
    customers,
    random_data,
    subsets,
)

# Pál 2005, Example 3.6.
PATH = {
    "space": {"kind": "line", "points": [0, 1, 2, 3]},
    "facilities": [{"at": 1, "cost": 2}, {"at": 3, "cost": 1}],
    "requests": customers([0, 2, 3], [1, 1, 1]),
}


@pytest.mark.parametrize(
    ("problem", "data", "served", "expected"),
    [
        (FACILITY, PATH, 3, [2, 1, 1]),
        (FACILITY, PATH, 2, [2, 2]),
        (LOT_SIZING, WORKED[LOT_SIZING], 5, [2, 2, 3, 2, 11 / 4]),
        (STEINER, WORKED[STEINER], 3, [11 / 6, 19 / 12, 19 / 12]),
    ],
)
def test_worked_shares(problem, data, served, expected):
    instance = load(problem, data)
    shares = rules(problem).default_scheme().shares(instance.setting, instance.requests[:served])
    assert shares.tolist() == pytest.approx(expected)


def test_worked_weighted_ghosts():
    setting, weights = load(FACILITY, PATH).setting, np.array([3.0, 1, 1])
    shares = ghost_shares(setting.costs, setting.distances([0, 2, 3]), weights)
    assert (weights * shares).tolist() == [4.5, 1, 1]


@given(st.sampled_from(PROBLEMS), st.integers(0, 10_000))
def test_cross_monotonic_balanced_and_summable(problem, seed):
    data = random_data(problem, seed, n=4, points=6)
    data["requests"] = [{**r, "penalty": None} for r in data["requests"] if r.get("at") != 5]
    instance, scheme = load(problem, data), rules(problem).default_scheme()
    everyone = range(len(instance.requests))
    shares = {
        served: dict(
            zip(
                served,
                scheme.shares(instance.setting, [instance.requests[j] for j in served]),
                strict=True,
            )
        )
        for served in subsets(everyone)
        if served
    }
    whole, cost = shares.get(tuple(everyone), {}), brute_force(problem, data)
    assert all(whole[j] <= share + 1e-9 for part in shares.values() for j, share in part.items())
    assert sum(whole.values()) <= cost + 1e-9
    if gamma := gamma_of(scheme, instance.setting):
        assert cost <= gamma * sum(whole.values()) + 1e-9
    for order in permutations(everyone):
        on_joining = sum(shares[tuple(sorted(order[: k + 1]))][j] for k, j in enumerate(order))
        assert on_joining <= alpha_of(scheme, instance.setting, len(order)) * cost + 1e-9
