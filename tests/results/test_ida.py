import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from silofit.results.ida_statistics import (
    PERCENTS,
    fit_fragility,
    fractile,
    fractile_rows,
    resample_fragility,
)


@pytest.mark.parametrize("count", [3, 7, 20, 25, 44])
def test_a_fractile_is_numpy_s_until_exactly_its_share_has_collapsed(count):
    demands = np.sort(np.random.default_rng(count).lognormal(size=count))
    for percent in PERCENTS:
        expected = np.percentile(demands, percent, method="averaged_inverted_cdf")
        for fallen in range(count + 1):
            found = fractile(np.append([np.inf] * fallen, demands[: count - fallen]), percent)
            is_defined = 100 * fallen < (100 - percent) * count
            assert found == pytest.approx(expected if is_defined else np.nan, nan_ok=True)


def test_fractiles_end_where_a_standing_record_was_not_run():
    rows = [("a", 1, 1), ("a", 2, 2), ("b", 2, 4), ("b", 4, 8), ("c", 0.5, 3), ("c", 1, np.nan)]
    found = fractile_rows(pd.DataFrame(rows, columns=["record", "sa_g", "drift"]), "sa_g", "drift", 0.0)
    assert found[["intensity_g", "p50", "collapsed"]].to_numpy().tolist() == [
        [0.5, 1, 0],
        [1, 2, 1],
        [2, 4, 1],
    ]


def bracketed(capacities_g, levels_g):
    edges = np.array([0, *levels_g, np.inf])
    above = np.searchsorted(edges, capacities_g)
    return edges[above - 1], edges[above]


def test_a_known_fragility_is_recovered_though_half_the_records_never_reach_it():
    capacities_g = 0.8 * np.exp(0.4 * norm.ppf((np.arange(400) + 0.5) / 400))
    found = fit_fragility(*bracketed(capacities_g, [0.4, 0.6, 0.8]))
    assert (found.median_g, found.dispersion) == pytest.approx((0.8, 0.4), abs=0.005)


@pytest.mark.parametrize("seed", range(3))
def test_no_other_curve_is_likelier(seed):
    random = np.random.default_rng(seed)
    gains = random.uniform(1.2, 2.8, 20)
    below_g, reached_g = gains * bracketed(random.lognormal(-0.3, 0.4, 20), np.arange(1, 6) / 5)
    median_g, dispersion = np.meshgrid(np.arange(0.8, 2.5, 0.01), np.arange(0.2, 0.9, 0.01))
    with np.errstate(divide="ignore"):
        low, high = (
            norm.cdf(np.log(one / median_g[..., None]) / dispersion[..., None])
            for one in (below_g, reached_g)
        )
        best = np.log(high - low).sum(axis=-1).argmax()
    found = fit_fragility(below_g, reached_g)
    assert (found.median_g, found.dispersion) == pytest.approx(
        (median_g.flat[best], dispersion.flat[best]), abs=0.01
    )


@pytest.mark.parametrize(
    ("capacities_g", "need"),
    [
        ([0.3, 0.5, 0.7] * 2, "7 records"),
        ([0.3, 0.7] + [5] * 6, "higher levels"),
        ([0.1] * 8, "lower levels"),
        ([0.3, 0.5] * 4, "levels near 0.4 g"),
        ([0.1, 5] * 4, "no trend"),
    ],
)
def test_levels_that_cannot_determine_a_curve_say_what_is_needed(capacities_g, need):
    found = fit_fragility(*bracketed(capacities_g, [0.2, 0.4, 0.6, 0.8]))
    assert np.isnan(found.median_g) and need in found.note


def test_nine_in_ten_intervals_hold_the_true_fragility():
    random, held = np.random.default_rng(0), []
    intensities_g = np.array([0.35, 0.6, 0.9])
    truth = np.array([0.6, 0.4, *norm.cdf(np.log(intensities_g / 0.6) / 0.4)])
    for _ in range(40):
        bounds_g = bracketed(random.lognormal(np.log(0.6), 0.4, 12), np.arange(1, 11) / 10)
        again = resample_fragility(*bounds_g, fit_fragility(*bounds_g))
        low, high = np.c_[
            again.ends(again.medians_g), again.ends(again.dispersions), again.band(intensities_g)
        ]
        held.append((low < truth) & (truth < high))
    assert 0.83 < np.mean(held) < 0.97
