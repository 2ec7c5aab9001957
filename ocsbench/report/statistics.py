"""The ratio of means and its confidence interval."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import gammaincinv, ndtri, stdtrit

from ocsbench.core.arrays import Floats, Ints
from ocsbench.core.tolerance import ratio


class Design(NamedTuple):
    """How the runs of one summary row came about.

    If the instances are `sampled`, they are the independent units, and an instance's repeats
    count as one. If they are fixed or listed, only the `random` runs on each vary.
    """

    weights: Floats
    draws: Ints
    sampled: bool
    random: np.ndarray


def ratio_of_means(design: Design, values: Floats, benchmarks: Floats) -> float:
    return ratio(math.fsum(design.weights * values), math.fsum(design.weights * benchmarks))


def interval(
    design: Design, values: Floats, benchmarks: Floats, level: float
) -> tuple[float, float]:
    """By the delta method with Student's t; NaN where one sample leaves the spread unknown."""
    estimate = ratio_of_means(design, values, benchmarks)
    half = half_width(design, values, benchmarks, level) if estimate < math.inf else 0.0
    return (half, half) if math.isnan(half) else (max(0.0, estimate - half), estimate + half)


def half_width(design: Design, values: Floats, benchmarks: Floats, level: float) -> float:
    """Of that interval. The values may be differences."""
    total = math.fsum(design.weights * benchmarks)
    if not (design.sampled or design.random.any()) or total == 0:
        return 0.0
    estimate = math.fsum(design.weights * values) / total
    residuals = design.weights * (values - estimate * benchmarks) / total
    _, unit, sizes = np.unique(design.draws, return_inverse=True, return_counts=True)
    if design.sampled:
        freedom = float(len(sizes) - 1)
        if freedom == 0:
            return math.nan
        variance = float(np.square(np.bincount(unit, residuals)).sum()) * len(sizes) / freedom
    else:
        if (sizes[unit[design.random]] == 1).any():
            return math.nan
        centred = residuals - (np.bincount(unit, residuals) / sizes)[unit]
        spare = np.maximum(sizes - 1, 1)
        each = np.bincount(unit, np.square(centred)) * sizes / spare
        variance = float(each.sum())
        # Welch and Satterthwaite's degrees of freedom for a sum of variances.
        freedom = 1 / float((np.square(each / variance) / spare).sum()) if variance else 1.0
    return float(stdtrit(freedom, (1 + level) / 2)) * math.sqrt(variance)


def cautious_limit(
    design: Design,
    values: Floats,
    benchmarks: Floats,
    extremes: tuple[Floats, Floats],
    quantile: float,
) -> float:
    """One end of an interval that allows for values too rare to have come up.

    This is the Bayesian bootstrap with one more run, at the `extremes` of value and benchmark,
    and a gamma distribution fitted to three moments. For outcomes of 0 and 1 that is close
    to the interval of Clopper and Pearson, and with no spread at all it is the rule of three.
    """
    estimate = ratio_of_means(design, values, benchmarks)
    total = math.fsum(design.weights * benchmarks)
    if total == 0 or estimate == math.inf or not design.random.any():
        return estimate
    side, pulls = 1 if quantile > 0.5 else -1, values - estimate * benchmarks
    _, unit, sizes = np.unique(design.draws, return_inverse=True, return_counts=True)
    usual = 0.0 if design.sampled else (np.bincount(unit, pulls) / sizes)[unit]
    scale = design.weights * design.random / total
    unseen = side * float((side * scale * (extremes[0] - estimate * extremes[1] - usual)).max())
    pulls = np.append(scale * (pulls - usual), unseen)
    spread = math.hypot(*pulls.tolist())
    skew = 2 * float(((pulls / spread) ** 3).sum()) if spread else 0.0
    limit = estimate + unseen + spread * _standard_gamma_quantile(skew, quantile)
    farthest = ratio_of_means(design, *extremes)
    return min(limit, farthest) if side > 0 else max(limit, farthest)


def _standard_gamma_quantile(skew: float, quantile: float) -> float:
    if abs(skew) < 1e-4:
        return float(ndtri(quantile))
    shape = 4 / skew**2
    return float(gammaincinv(shape, quantile if skew > 0 else 1 - quantile) - shape) * skew / 2
