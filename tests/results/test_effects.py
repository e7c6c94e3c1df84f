"""Each ranking against functions whose sensitivities are known in closed form."""

import math

import numpy as np
import pytest

from silofit.results.sweep_ranking import TRUSTED_R2, BaseResponse, ranked_effects
from silofit.study.sweep import Sweep, design_points

METHODS = ("one-at-a-time", "grid", "latin-hypercube", "morris")
UNIT = {"a": (-1, 1), "b": (-1, 1), "c": (-1, 1)}


def effects(function, method, ranges=UNIT, **keys):
    inputs = {name: {"range": ends} for name, ends in ranges.items()}
    sweep = Sweep.model_validate({"method": method, "inputs": inputs, **keys})
    middle = {name: sum(ends) / 2 for name, ends in ranges.items()}
    responses = np.array([function(**middle | point) for point in design_points(sweep)])
    return {
        one.input: one for one in ranked_effects(sweep, responses, BaseResponse(middle, function(**middle)))
    }


@pytest.mark.parametrize("method", METHODS)
def test_a_plane_gives_slope_times_range_whatever_the_units(method):
    ranges = {"a": (0, 1000), "b": (0.3, 0.5), "c": (20, 40)}
    found = effects(lambda a, b, c: 50 + 0.004 * a - 60 * b, method, ranges)
    assert list(found) == ["b", "a", "c"]
    assert [one.size for one in found.values()] == pytest.approx([12, 4, 0], abs=1e-7)
    assert [one.trend for one in found.values()] == ["falls", "rises", "none"]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("method", METHODS)
def test_random_planes_rank_by_their_slopes(method, seed):
    slopes = dict(zip(UNIT, np.random.default_rng(seed).normal(size=3), strict=True))
    found = effects(lambda **point: 9 + sum(slopes[name] * point[name] for name in point), method, seed=seed)
    assert list(found) == sorted(slopes, key=lambda name: -abs(slopes[name]))
    assert {name: one.size for name, one in found.items()} == pytest.approx(
        {name: 2 * abs(slope) for name, slope in slopes.items()}
    )


@pytest.mark.parametrize("method", ["one-at-a-time", "grid", "latin-hypercube"])
def test_an_input_whose_worst_value_is_mid_range_is_not_missed(method):
    found = effects(lambda a, b, c: 10 - 3 * a**2 + b, method, levels=5)
    assert (found["a"].size, found["a"].trend) == (pytest.approx(3), "mixed")
    assert next(iter(found)) == "a"


def test_a_grid_sees_an_interaction_that_cancels_in_the_mean():
    found = effects(lambda a, b, c: 10 + 3 * a * b + c, "grid", levels=3)
    # Along a the swing is 6 |b|, for b of -1, 0 and 1.
    assert (found["a"].size, found["a"].spread) == pytest.approx((4, math.sqrt(8)))
    assert (found["c"].size, found["c"].spread) == pytest.approx((2, 0))
    assert found["a"].trend == "mixed"


def test_a_regression_owns_up_to_an_interaction_that_it_cannot_see():
    assert effects(lambda a, b, c: 10 + 3 * a * b + c, "latin-hypercube", samples=100)["c"].r2 < TRUSTED_R2
    assert effects(lambda a, b, c: 10 + a**2 + c, "latin-hypercube")["c"].r2 == pytest.approx(1)


def test_morris_matches_the_closed_form_for_sobols_g_function():
    weights = {"a": 0, "b": 1, "c": 9}

    def g_function(**point):
        return math.prod((abs(4 * point[name] - 2) + w) / (1 + w) for name, w in weights.items())

    found = effects(g_function, "morris", dict.fromkeys(weights, (0, 1)), samples=400)
    # On the lattice 0, 1/3, 2/3, 1 each |4x - 2| averages 4/3, and changes by 4/3 in a step of 2/3.
    for name, weight in weights.items():
        others = math.prod((4 / 3 + w) / (1 + w) for other, w in weights.items() if other != name)
        assert found[name].size == pytest.approx(2 / (1 + weight) * others, abs=2 * found[name].confidence)
        assert found[name].confidence < 0.1 * found[name].size
    assert list(found) == ["a", "b", "c"]


@pytest.mark.parametrize("method", METHODS)
def test_a_constant_response_has_no_effects(method):
    found = effects(lambda a, b, c: 7.0, method).values()
    assert all(one.size < 1e-9 and one.trend == "none" for one in found)


@pytest.mark.parametrize(("base_value", "trend"), [(1.0, "rises"), (3.0, "falls"), (math.nan, "mixed")])
def test_a_single_value_is_held_against_the_base(base_value, trend):
    sweep = Sweep.model_validate({"inputs": {"a": [2]}})
    (effect,) = ranked_effects(sweep, np.array([15.0]), BaseResponse({"a": base_value}, 10.0))
    assert (effect.size, effect.trend) == (5, trend)


def test_values_may_be_listed_in_any_order():
    sweep = Sweep.model_validate({"method": "grid", "inputs": {"a": [3, 1, 2], "b": [1, 0]}})
    responses = np.array([2 * point["a"] - point["b"] for point in design_points(sweep)])
    found = ranked_effects(sweep, responses, BaseResponse({}, 0))
    assert [(one.input, one.size, one.trend) for one in found] == [("a", 4, "rises"), ("b", 1, "falls")]


@pytest.mark.parametrize("method", ["one-at-a-time", "grid", "latin-hypercube", "morris"])
def test_a_point_that_did_not_finish_leaves_the_effects_of_a_plane_as_they_were(method):
    sampled = method in ("latin-hypercube", "morris")
    given = {"range": [0.3, 0.5]} if sampled else [0.3, 0.35, 0.5]
    samples = {"samples": 12} if sampled else {}
    sweep = Sweep.model_validate(
        {"method": method, "inputs": {"fill.mu": given, "fill.cohesion_kpa": given}, **samples}
    )
    responses = np.array(
        [
            50 * one.get("fill.mu", 0.4) + 10 * one.get("fill.cohesion_kpa", 0.4)
            for one in design_points(sweep)
        ]
    )
    base = BaseResponse({"fill.mu": 0.4, "fill.cohesion_kpa": 0.4}, 24)
    responses[1] = np.nan
    assert [effect.size for effect in ranked_effects(sweep, responses, base)] == pytest.approx(
        [10, 2], rel=1e-3
    )
    assert ranked_effects(sweep, responses * np.nan, base) == []
