"""The summary as text."""

import math
from collections.abc import Sequence

import pandas as pd

from ocsbench.report.labels import algorithm_labels, point_labels

_HEADER = ("instances", "algorithm", "runs", "ratio", "95% interval", "worst", "bound", "verdict")
_RIGHT_ALIGNED = ("runs", "ratio", "95% interval", "worst", "bound")


def _figure(value: float) -> str:
    if math.isnan(value):
        return "-"
    return f"{value:.4f}" if 1e-2 <= value < 1e4 else f"{value:.4g}"


def _span(low: float, high: float) -> str:
    if math.isnan(low):
        return "-"
    return "no spread" if low == high else f"{_figure(low)} to {_figure(high)}"


def summary_text(summary: pd.DataFrame) -> str:
    lines, previous = [list(_HEADER)], None
    labelled = zip(
        point_labels(summary), algorithm_labels(summary), summary.itertuples(), strict=True
    )
    for point, algorithm, row in labelled:
        span = _span(row.ci_low, row.ci_high)
        about = "~" * bool(row.inexact)
        ratio = about + _figure(row.ratio_of_means)
        verdict = row.verdict + (f" ({row.failed} of {row.runs})" if row.failed else "")
        figures = ratio, span, about + _figure(row.worst_ratio), _figure(row.bound)
        lines.append([point * (point != previous), algorithm, str(row.runs), *figures, verdict])
        previous = point
    footer = [f"ratio = mean value / mean {summary['benchmark'].iloc[0]}"]
    if summary["inexact"].any():
        footer.append("~ rests on optima that were not proved: cite the interval")
    footer += notes(summary[summary["failed"] == 0])
    return "\n".join([*_aligned(lines), "", *footer])


def notes(summary: pd.DataFrame) -> list[str]:
    """Each algorithm's messages, once."""
    pairs = zip(summary["algorithm"], summary["message"], strict=True)
    return list(dict.fromkeys(f"{algorithm}: {message}" for algorithm, message in pairs if message))


def _aligned(lines: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return [
        "  ".join(
            cell.rjust(width) if heading in _RIGHT_ALIGNED else cell.ljust(width)
            for cell, width, heading in zip(line, widths, _HEADER, strict=True)
        ).rstrip()
        for line in lines
    ]
