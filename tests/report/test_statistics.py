import numpy as np
import pytest
from scipy import stats

from ocsbench.report.statistics import Design, interval, ratio_of_means
from tests.support.toy import toy


def sampled(draws):
    return Design(np.full(len(draws), 1 / len(draws)), draws, True, np.ones(len(draws), bool))


def test_the_ratio_of_means_is_not_the_mean_of_ratios():
    assert ratio_of_means(sampled(np.arange(2)), np.array([4.0, 9]), np.array([1.0, 9])) == 1.3


def test_with_one_optimum_the_interval_is_students():
    values = np.random.default_rng(0).uniform(1, 2, 40)
    expected = stats.ttest_1samp(values, 0).confidence_interval(0.95)
    assert interval(sampled(np.arange(40)), values, np.ones(40), 0.95) == pytest.approx(expected)


def test_repeats_on_one_instance_do_not_narrow_the_interval():
    values = np.random.default_rng(0).uniform(1, 2, 10)
    once = interval(sampled(np.arange(10)), values, np.ones(10), 0.95)
    often = interval(sampled(np.arange(10).repeat(50)), values.repeat(50), np.ones(500), 0.95)
    assert often == pytest.approx(once)


def test_the_interval_covers_the_true_ratio():
    rng, covered = np.random.default_rng(0), 0
    for _ in range(500):
        optima = rng.uniform(1, 3, 30)
        low, high = interval(sampled(np.arange(30)), optima + rng.uniform(0, 2, 30), optima, 0.95)
        covered += low <= 1.5 <= high
    assert 460 <= covered <= 490


def test_one_sample_has_no_interval():
    assert toy(generator={"high": 2}, instances=1).summary["ci_low"].isna().all()
    assert toy({"noise": 1}).summary["ci_low"].isna().all()
