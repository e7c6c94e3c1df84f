"""A fitted C_g never falls, and rests on a standing silo alone."""

import numpy as np
import pytest
from scipy.optimize import minimize

from silofit.errors import InputError
from silofit.formula import load_coefficients, peak_pressure
from silofit.formula.fit import fit_pressures, save_coefficients
from silofit.formula.fit.shapes import least_squares_above
from tests.formula.generated import (
    CHECKS,
    FEWEST_CASES,
    PAPER_CASES,
    SILO,
    STATIONS,
    joined_factors,
    joined_kpa,
    rough_kpa,
    write_pressures,
)
from tests.promises.surface import STORED

LEVELS_G = np.linspace(0.001, 3, 1200)[:, None]
HEIGHTS = np.array([np.nan, *np.linspace(0, 1, 21)])
FRICTION = {"phi_deg": 28, "mu": 0.4}


def assert_never_falls(coefficients):
    for form in coefficients.forms.values():
        assert np.diff(form.c_g.at(LEVELS_G, HEIGHTS), axis=0).min() >= -2e-10
        assert set(form.c_g.at(coefficients.reference.pga_g, HEIGHTS)) == {1.0}


@pytest.mark.parametrize("seed", range(5))
def test_the_constrained_solution_is_that_of_a_general_optimiser(seed):
    random = np.random.default_rng(seed)
    design, targets, rows = random.normal(size=(12, 4)), random.normal(size=12), random.normal(size=(7, 4))
    floors = rows @ random.normal(size=4) - random.uniform(0, 0.3, 7)
    expected = minimize(
        lambda x: np.sum((design @ x - targets) ** 2),
        np.zeros(4),
        constraints={"type": "ineq", "fun": lambda x: rows @ x - floors},
        tol=1e-12,
    )
    assert least_squares_above(design, targets, rows, floors) == pytest.approx(expected.x, abs=1e-5)


@pytest.mark.parametrize("seed", range(10))
def test_no_pressures_make_c_g_fall(tmp_path, seed):
    random = np.random.default_rng(seed)
    last_g, trend = random.choice([0.4, 0.6, 0.8, 2, 2]), random.uniform(-0.6, 2)

    def wild_kpa(record, x, phi, mu, h):
        return 40 * (1 + trend * (x - 0.1)) * (random.uniform(0.5, 1.6) if x > 0.1 else 1)

    table = write_pressures(
        tmp_path / "p.csv",
        wild_kpa,
        PAPER_CASES if seed % 2 else FEWEST_CASES,
        stations=STATIONS if seed % 3 else ("hopper", 0.1, 0.3, 0.5, 0.7, 0.9),
        collapses=lambda _, pga_g, *__: pga_g > last_g,
    )
    assert_never_falls(fit_pressures(table, **SILO))


def test_the_pressures_that_stall_in_the_first_releases_reference_give_a_rising_c_g():
    assert_never_falls(fit_pressures(STORED / "reference" / "pressures.csv", **SILO))


def test_a_parabola_is_kept_as_far_as_it_rises_and_is_then_held(tmp_path):
    c_g = fit_pressures(write_pressures(tmp_path / "p.csv", joined_kpa), **SILO).form("paper").c_g
    expected = [joined_factors(min(pga_g, 1.5), 28, 0.4, 0.5)[1] for pga_g in (1, 1.4, 1.5, 3)]
    assert c_g.at([1, 1.4, 1.5, 3], 0.5) == pytest.approx(expected)


def test_an_older_fit_that_falls_says_so(sets):
    form = sets["fitted"].form("paper")
    falling = form.c_g.model_copy(update={"wall": load_coefficients().form().c_g.wall})
    older = {"format_version": 1, "forms": {"paper": form.model_copy(update={"c_g": falling})}}
    assert "falls as the PGA rises from 0.5 g" in sets["fitted"].model_copy(update=older).notices("paper")[-1]


def test_nothing_at_or_above_the_first_collapse_moves_the_fit(tmp_path):
    """Record b falls at 0.7 g alone: it comes back to life above, and the others never fall."""

    def fit(cases, checks, **more):
        table = write_pressures(tmp_path / "p.csv", rough_kpa, cases, checks=checks, records="abc", **more)
        return fit_pressures(table, **SILO)

    one = fit(PAPER_CASES, CHECKS, collapses=lambda record, pga_g, *_: (record, pga_g) == ("b", 0.7))
    every = fit(PAPER_CASES, CHECKS, collapses=lambda _, pga_g, *__: pga_g >= 0.7)
    assert one.forms == every.forms and one.ranges.pga_g == (0.1, 0.6)
    assert one.form().quality.margin.peaks == 3 * 6 * (14 + 4)
    assert str(one.collapse).startswith("The silo itself collapses from 0.7 g (record b, φ = 28°, μ = 0.4)")


@pytest.mark.parametrize("last_g", [0.4, 0.6, 0.8])
def test_a_silo_that_falls_early_is_fitted_over_the_levels_at_which_it_stands(tmp_path, last_g):
    def straight_kpa(record, x, phi, mu, h):
        return joined_kpa(record, 0.1, phi, mu, h) * (1 + (x - 0.1) * (3 if h == "hopper" else 2 - h))

    table = write_pressures(
        tmp_path / "p.csv", straight_kpa, FEWEST_CASES, collapses=lambda _, pga_g, *__: pga_g > last_g
    )
    save_coefficients(fit_pressures(table, **SILO, form="paper"), tmp_path / "c.json")
    fitted = load_coefficients(tmp_path / "c.json")
    assert (fitted.format_version, fitted.ranges.pga_g) == (2, (0.1, last_g))
    assert "straight lines" in fitted.provenance.notices[0]
    for form in ("paper", "refined"):
        result = peak_pressure(fitted, **SILO, **FRICTION, pga_g=0.9 * last_g, station=STATIONS, form=form)
        assert result.pressure_kpa == pytest.approx(
            [straight_kpa("a", 0.9 * last_g, 28, 0.4, h) for h in STATIONS]
        )
        assert f"collapses from {last_g + 0.2:g} g" in result.notices[-1]
    with pytest.raises(InputError, match="the fitted silo collapses from"):
        peak_pressure(fitted, **SILO, **FRICTION, pga_g=[0.1, last_g + 0.2], station=0, extrapolate=True)


@pytest.mark.parametrize(("collapse_g", "reason"), [(0.1, "ratios to"), (0.4, "Add one between the two")])
def test_a_silo_that_falls_too_early_for_any_fit_says_why(tmp_path, collapse_g, reason):
    table = write_pressures(
        tmp_path / "p.csv", rough_kpa, FEWEST_CASES, collapses=lambda _, pga_g, *__: pga_g >= collapse_g
    )
    with pytest.raises(InputError, match=reason):
        fit_pressures(table, **SILO)


def test_a_set_says_that_its_silo_stood_or_that_nobody_looked(tmp_path, sets):
    table = write_pressures(tmp_path / "p.csv", rough_kpa, collapses=lambda *_: False)
    assert fit_pressures(table, **SILO).notices()[1:] == (
        "The silo did not collapse in any case, up to the highest level of 1 g.",
    )
    assert all("not tracked" in sets[name].notices()[-1] for name in ("published", "fitted"))
    table.write_text(table.read_text("utf-8").replace("stood", "fell", 1), "utf-8")
    with pytest.raises(InputError, match=r"line 2.*expected stood or collapsed"):
        fit_pressures(table, **SILO)
