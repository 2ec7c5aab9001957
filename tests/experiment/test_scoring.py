"""Ratios, their intervals and the verdicts on bounds."""

import math

import pytest

import ocsbench
from tests.support.toy import Earning, toy


@pytest.mark.parametrize(
    ("algorithm", "gap", "status", "verdict"),
    [
        ({"bound": 2}, 0, "ok", "holds"),
        ({"bound": 1.9}, 0, "violation", "violated"),
        ({"bound": 1.9, "kind": "asymptotic"}, 0, "ok", "not checked"),
        ({"bound": 3}, 0.5, "ok", "undecided"),
        ({"bound": 1.9}, 0.5, "violation", "violated"),
        ({"bound": 1.9, "kind": "in-expectation"}, 0, "ok", "violated"),
        ({}, 0, "ok", "no bound"),
        ({"factor": 0.9}, 0, "error", "failed"),
        ({"factor": -1}, 0, "error", "failed"),
    ],
)
def test_verdict_on_a_ratio_of_2(algorithm, gap, status, verdict):
    runs, summary = toy(algorithm, gap=gap)
    assert (runs["status"][0], summary["verdict"][0]) == (status, verdict)


@pytest.mark.parametrize(
    ("factor", "verdict"), [(0.6, "holds"), (0.4, "violated"), (1.1, "failed")]
)
def test_smaller_is_worse_when_maximising(factor, verdict):
    assert toy({"factor": factor, "bound": 0.5}, problem=Earning).summary["verdict"][0] == verdict


@pytest.mark.parametrize(
    ("bound", "verdict"), [(2.8, "holds"), (2.5, "undecided"), (2.2, "violated")]
)
def test_a_bound_in_expectation_is_judged_on_the_mean(bound, verdict):
    runs, summary = toy({"noise": 1, "bound": bound, "kind": "in-expectation"}, repeats=200)
    assert set(runs["status"]) == {"ok"}
    assert summary["worst_ratio"][0] > bound
    assert summary["verdict"][0] == verdict


def test_an_unproved_optimum_gives_an_interval():
    runs, summary = toy(gap=0.5)
    assert runs[["ratio", "ratio_low", "ratio_high", "exact"]].values.tolist() == [[2, 2, 4, False]]
    assert summary[["inexact", "ci_low", "ci_high"]].values.tolist() == [[1, 2, 4]]


def test_zero_over_zero_is_1_and_more_over_zero_is_infinite():
    class One(ocsbench.Algorithm):
        def decide(self, request):
            return 1.0

    free = {"low": 0, "high": 0}
    assert toy(generator=free).summary["ratio_of_means"][0] == 1
    assert toy(generator=free, algorithms=One).summary["ratio_of_means"][0] == math.inf


def test_a_solver_is_not_taken_at_its_word():
    class Boastful(ocsbench.Solver):
        def solve(self, instance):
            return ocsbench.Solved(5.0, 1.0, 1.0)

    (row,) = toy(solver=Boastful).runs.itertuples()
    assert row.status == "error"
    assert "its solution is worth 5" in row.message
