"""Baseline files: the summary rows that `check` compares with."""

import json
import math
from pathlib import Path
from typing import Any

from ocsbench.core.errors import InputError
from ocsbench.core.fields import Field
from ocsbench.experiment.plan import Plan
from ocsbench.experiment.tables import Tables
from ocsbench.formats.structured import parse_json
from ocsbench.formats.text import read_text
from ocsbench.report.folder import write_whole

FORMAT = 1
RATIOS = ("ratio_of_means", "mean_ratio", "worst_ratio")
_FIGURES = ("instances", "inexact", "mean_optimum", *RATIOS)

#: Per row's label, its figures.
Rows = dict[str, dict[str, Any]]


def current_rows(plan: Plan, tables: Tables) -> Rows:
    """Labels hold only what differs from the defaults, so a new parameter renames no row."""
    config, rows = plan.config, {}
    cells = (cell for row in plan.cells for cell in row)
    for cell, figures in zip(cells, tables.summary.to_dict("records"), strict=True):
        label = (
            f"{config.algorithms[cell.algorithm].label} on {config.generators[cell.point].label}"
        )
        if (order := config.orders[cell.order]).component.share or len(config.orders) > 1:
            label += f" in order {order.label}"
        rows[label] = figures
    return rows


def write_baseline(path: Path, problem: str, rows: Rows) -> None:
    def rounded(value: float) -> float | None:
        # Twelve digits keep the last bits of one platform out of the diffs. JSON has no infinity.
        return None if value == math.inf else type(value)(float(f"{value:.12g}"))

    lines = [
        f"  {json.dumps(label, ensure_ascii=False)}: "
        + json.dumps({figure: rounded(row[figure]) for figure in _FIGURES})
        for label, row in rows.items()
    ]
    head = f'{{"format": {FORMAT}, "problem": {json.dumps(problem)}, "rows": {{\n'
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, head + ",\n".join(lines) + "\n}}\n")


def read_baseline(path: Path) -> tuple[str, Rows]:
    """The problem and the rows."""
    source = parse_json(read_text(path), str(path))
    with source.blamed():
        data = Field(source.data)
        if data["format"].integer(1) > FORMAT:
            raise InputError("its format is newer than this release reads; upgrade ocsbench")
        rows = data["rows"]
        if not isinstance(rows.value, dict):
            rows.expect("rows by their labels")
        return str(data["problem"].value), {
            label: {figure: rows[label][figure].cost_or_infinity() for figure in _FIGURES}
            for label in rows.value
        }
