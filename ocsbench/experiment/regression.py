"""Comparing a sweep with its baseline."""

import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ocsbench.core.errors import InputError, warn
from ocsbench.experiment.baseline import RATIOS, Rows, current_rows, read_baseline, write_baseline
from ocsbench.experiment.plan import Plan
from ocsbench.experiment.pool import Where
from ocsbench.experiment.run import run_plan

Result = Literal[
    "same",
    "better",
    "worse",
    "changed",
    "unproved",
    "violated",
    "failed",
    "new",
    "missing",
    "recorded",
]


class Finding(NamedTuple):
    label: str
    result: Result
    detail: str = ""

    @property
    def passes(self) -> bool:
        return self.result in ("same", "better", "recorded")


def check_plan(
    plan: Plan, path: Path, tolerance: float, *, update: bool, jobs: int
) -> list[Finding]:
    """Run from scratch and compare with the baseline at `path`, or record a new one."""
    problem = plan.config.problem
    baseline: Rows = {}
    if path.exists():
        try:
            recorded_for, baseline = read_baseline(path)
        except InputError:
            if not update:
                raise
        else:
            baseline = baseline if recorded_for == problem.name else {}
    watched = sys.stderr.isatty()  # a CI log would keep every frame of the bar
    rows = current_rows(plan, run_plan(plan, None, Where(jobs), fresh=True, progress=watched))
    findings = list(compare(rows, baseline, tolerance, minimize=problem.component.sense == "min"))
    if not baseline and not update:
        return [
            Finding("every row", "new", f"{path} holds no baseline for this config"),
            *faults(rows),
        ]
    if not update:
        return findings
    if faults(rows):
        return faults(rows)
    if any(row["inexact"] for row in rows.values()):
        warn(f"{path} records unproved optima, which vary with the machine; raise the time limit")
    write_baseline(path, problem.name, rows)
    return [
        Finding(label, "recorded", f"was {result}: {detail}" if baseline and detail else "")
        for label, result, detail in findings
    ]


def faults(rows: Rows) -> list[Finding]:
    """What is wrong whatever the baseline says, and so must never become one."""
    return [
        Finding(label, "failed" if row["failed"] else "violated", row["message"])
        for label, row in rows.items()
        if row["failed"] or row["verdict"] == "violated"
    ]


def compare(rows: Rows, baseline: Rows, tolerance: float, *, minimize: bool) -> Iterator[Finding]:
    faulty = {finding.label: finding for finding in faults(rows)}
    for label, row in rows.items():
        if label in faulty:
            yield faulty[label]
        elif label not in baseline:
            yield Finding(label, "new", "this row has no baseline")
        else:
            yield Finding(label, *_moved(row, baseline[label], tolerance, minimize))
    for label in baseline:
        if label not in rows:
            yield Finding(label, "missing", "the baseline has this row, and the config does not")


def _moved(
    now: dict[str, Any], then: dict[str, Any], tolerance: float, minimize: bool
) -> tuple[Result, str]:
    def differing(*figures: str) -> list[str]:
        return [key for key in figures if not math.isclose(now[key], then[key], rel_tol=tolerance)]

    def movement(figures: list[str]) -> str:
        return ", ".join(f"{key} {then[key]:.8g} -> {now[key]:.8g}" for key in figures)

    if now["inexact"] > then["inexact"]:
        return "unproved", f"fewer optima are proved: {movement(['inexact'])}"
    moved = differing(*RATIOS)
    if any((now[key] > then[key]) == minimize for key in moved):
        return "worse", movement(moved)
    if other := differing("instances", "mean_optimum"):
        return "changed", f"the instances or their optima differ: {movement(other)}"
    return ("better", movement(moved)) if moved else ("same", "")
