import pytest

import ocsbench
from ocsbench import IllegalMoveError, InputError
from tests.support.playing import fixed, load, rules, sweep
from tests.support.selection import FACILITY, LOT_SIZING, STEINER, WORKED, customers, random_data


@pytest.mark.parametrize(
    ("problem", "solution", "complaint"),
    [
        (FACILITY, {"accepted": [0], "open": []}, "too few open sites"),
        (FACILITY, {"accepted": [0], "open": [2]}, "from 0 to 1"),
        (FACILITY, {"accepted": [0.5], "open": [0]}, "whole numbers"),
        (FACILITY, [0], "a solution is a dict"),
        (LOT_SIZING, {"accepted": [0], "orders": [7]}, "no period 7"),
        (STEINER, {"accepted": [0], "edges": [[0, 2]]}, "no edge"),
        (STEINER, {"accepted": [0], "edges": [[1, 2]]}, "do not join"),
    ],
)
def test_an_infeasible_solution_has_no_price(problem, solution, complaint):
    with pytest.raises(IllegalMoveError, match=complaint):
        rules(problem).price(load(problem, WORKED[problem]), solution)


@pytest.mark.parametrize(
    ("answer", "complaint"),
    [(False, "must be accepted"), (None, "True or False, got nothing"), (1, "True or False")],
)
def test_an_illegal_answer_fails_the_run_and_names_the_place(answer, complaint):
    class Stubborn(ocsbench.Algorithm):
        def decide(self, request):
            return answer

    data = {**WORKED[FACILITY], "requests": customers([1, 2], [None, 3])}
    (row,) = sweep(FACILITY, fixed(data), Stubborn).runs.itertuples()
    assert row.status == "error"
    assert complaint in row.message
    assert "test_rules.py, line" in row.message


@pytest.mark.parametrize(
    ("problem", "change", "complaint"),
    [
        (FACILITY, {"requests": [{"at": 11}]}, r"requests\[0\].at: expected a point from 0 to 10"),
        (FACILITY, {"requests": [{"at": 1, "penalti": 1}]}, "Did you mean 'penalty'"),
        (FACILITY, {"requests": [{"at": 1, "penalty": -1}]}, ">= 0, got -1"),
        (FACILITY, {"requests": [{"at": 1, "penalty": float("nan")}]}, "finite number"),
        (FACILITY, {"facilities": []}, "at least one facility"),
        (LOT_SIZING, {"requests": [{"due": 0}]}, "from 1 to 6"),
        (LOT_SIZING, {"setup": [1, 2]}, "each of the 6 periods"),
        (STEINER, {"space": {"kind": "graph", "nodes": 5, "edges": [[0, 1, -4]]}}, r"edges\[0\]"),
        (STEINER, {**random_data(STEINER, 0), "requests": [{"at": 6}]}, "nothing can reach"),
    ],
)
def test_bad_instance_data_names_the_entry(problem, change, complaint):
    with pytest.raises(InputError, match=complaint):
        load(problem, {**WORKED[problem], **change})


def test_running_needs_a_root():
    with pytest.raises(InputError, match="needs a root"):
        sweep(STEINER, fixed({**WORKED[STEINER], "root": None}), "fairshare")
