"""A sweep from start to finish."""

import os
import sys
from collections.abc import Mapping
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ocsbench.core.parameters import AtLeastOne, Parameter
from ocsbench.experiment.config import Config, load_config
from ocsbench.experiment.dice import global_dice_restored
from ocsbench.experiment.execute import execute
from ocsbench.experiment.output import claimed_store, write_results
from ocsbench.experiment.plan import Plan
from ocsbench.experiment.tables import Tables, build_tables


class Results(NamedTuple):
    """The tables of `runs.csv` and `summary.csv`."""

    runs: pd.DataFrame
    summary: pd.DataFrame


def run(
    config: str | os.PathLike[str] | Mapping[str, Any],
    *,
    out: str | os.PathLike[str] | None = None,
    jobs: int = 1,
    overrides: Mapping[str, Any] | None = None,
    fresh: bool = False,
    plots: bool = True,
    progress: bool = True,
) -> Results:
    """Run a sweep and return its tables. Failed runs are rows; bad input is an `InputError`.

    Parameters
    ----------
    config
        A YAML file, or a dict of the same shape, in which classes may stand for names.
    out
        The results folder to write, and to resume from. Without it nothing is written.
    jobs
        The number of processes.
    overrides
        Values by dotted key, as in ``{"generator.n": 50}``.
    fresh
        Discard what `out` holds from earlier runs.
    plots
        Draw the plots into `out`.
    progress
        Show a progress bar on stderr.
    """
    Parameter("jobs", AtLeastOne, 1, "").validate(jobs)
    folder = None if out is None else Path(out)
    plan = make_plan(load_config(config, overrides))
    tables = run_plan(plan, folder, jobs=jobs, fresh=fresh, progress=progress)
    if folder and plots:
        from ocsbench.report.plots import draw_folder

        draw_folder(folder)
    return Results(tables.runs, tables.summary)


def make_plan(config: Config) -> Plan:
    with global_dice_restored(), redirect_stdout(sys.stderr):
        return Plan(config)


def run_plan(plan: Plan, folder: Path | None, *, jobs: int, fresh: bool, progress: bool) -> Tables:
    with claimed_store(plan.config, folder, fresh=fresh) as store, global_dice_restored():
        execute(plan, store, jobs, progress=progress)
        tables = build_tables(plan, store)
        if folder:
            write_results(plan.config, tables, folder)
    return tables
