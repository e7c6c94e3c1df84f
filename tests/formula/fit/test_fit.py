import math

import numpy as np
import pytest

from silofit.errors import InputError
from silofit.formula import peak_pressure
from silofit.formula.coefficients import Point
from silofit.formula.fit import fit_pressures, observed_factors, save_coefficients
from tests.formula.generated import (
    BASE_KPA,
    CHECKS,
    FEWEST_CASES,
    PAPER_CASES,
    SILO,
    STATIONS,
    joined_kpa,
    one_at_a_time,
    printed_factors,
    rough_kpa,
    write_pressures,
)

OTHER_CASES = one_at_a_time([0.25, 0.45, 0.55, 0.65, 0.9, 1.2], [22, 26, 32, 38], [0.25, 0.55])


@pytest.fixture
def fit(tmp_path):
    def run(peak_kpa, cases=PAPER_CASES, checks=(), records="a", stations=STATIONS, **options):
        table = write_pressures(
            tmp_path / "p.csv", peak_kpa, cases, checks=checks, records=records, stations=stations
        )
        return fit_pressures(table, **SILO, **options)

    return run


def at(coefficients, pga_g, phi_deg, mu, station, **options):
    return peak_pressure(
        coefficients, **SILO, pga_g=pga_g, phi_deg=phi_deg, mu=mu, station=station, warn=False, **options
    )


def statistic(coefficients, factor, part, form="paper"):
    return next(s for s in coefficients.form(form).quality.statistics if (s.factor, s.part) == (factor, part))


@pytest.mark.parametrize(
    ("cases", "stations"),
    [(PAPER_CASES, STATIONS), (FEWEST_CASES, STATIONS), (OTHER_CASES, ("hopper", 0, 0.2, 0.4, 0.65, 0.8, 1))],
    ids=["paper", "fewest", "another solver"],
)
def test_known_coefficients_are_recovered(fit, cases, stations):
    form = fit(joined_kpa, cases, stations=stations).form("paper")
    expected = {
        "c_h": ([[9]], [[6, -7], [4.5, -3, 8], [15.75, -12]]),
        "c_g": ([[0.7, 3], [1.7, 0.5]], [[0.8, 2, 0.1, -1], [0.5, 3, -1]]),
        "c_phi": ([[1.728, -0.04, 0.0005]], [[3.688, -0.18, 0.003], [1.108, -0.004]]),
        "c_mu": ([[1.4, -1]], [[2.12, -4, 3], [2.8, -4.5, -2, 5]]),
    }
    for name, parts in expected.items():
        for pieces, known in zip(form.factor(name).parts().values(), parts, strict=True):
            found = [[*piece.terms, *piece.terms_per_h_m] for piece in pieces if not piece.bridge]
            assert found == [pytest.approx(terms, rel=1e-8) for terms in known]


def test_the_published_formula_is_recovered_to_its_own_rounding(fit):
    def published_kpa(record, *case):
        return BASE_KPA * math.prod(printed_factors(*case))

    quality = fit(published_kpa, checks=CHECKS).form("paper").quality
    assert -0.02 < quality.check_cases.lowest <= quality.check_cases.highest < 0.02


@pytest.mark.parametrize("seed", range(4))
def test_noisy_data_still_give_joined_pieces_and_exactly_1_at_the_reference(fit, seed):
    random = np.random.default_rng(seed)
    reference = [(0.1, 28, 0.4), (0.1, 25, 0.4), (0.1, 33, 0.35), (0.2, 30, 0.5)][seed]
    cases = one_at_a_time(np.arange(1, 11) / 10, [25, 28, 30, 33, 35], [0.3, 0.35, 0.4, 0.5], reference)
    coefficients = fit(lambda *row: rough_kpa(*row) * random.uniform(0.9, 1.1), cases, records="ab")
    assert tuple(dict(coefficients.reference).values()) == reference
    stations = ["hopper", *np.linspace(0, 1, 41)]
    either_side = np.array([[-1e-8], [1e-8]])
    for form in ("paper", "refined"):
        result = at(coefficients, *reference, stations, form=form)
        assert {*result.c_g, *result.c_phi, *result.c_mu} == {1.0}
        for across in (
            *((pga + either_side, 26, 0.3, stations) for pga in (0.4, 0.5, 0.6)),
            (0.3, 30 + either_side, 0.3, stations),
            (0.45, 26, 0.3, np.array([0.25, 0.5, 0.6, 0.7, 0.75]) + either_side),
        ):
            below, above = at(coefficients, *across, form=form).pressure_kpa
            np.testing.assert_allclose(below, above, rtol=1e-6)


def test_the_regression_and_its_statistics_match_a_calculation_by_hand(fit):
    coefficients = fit(rough_kpa, records="abc")
    mu = np.array([0.3, 0.35, 0.45, 0.5])
    peaks = np.array([[rough_kpa(record, 0.1, 28, value, "hopper") for record in "abc"] for value in mu])
    reference = np.array([rough_kpa(record, 0.1, 28, 0.4, "hopper") for record in "abc"])
    ratio = peaks.mean(axis=1) / reference.mean()
    slope = np.sum((mu - 0.4) * (ratio - 1)) / np.sum((mu - 0.4) ** 2)
    residual = 1 + slope * (mu - 0.4) - ratio
    variation = (peaks / reference).std(axis=1, ddof=1) / (peaks / reference).mean(axis=1)
    assert coefficients.form("paper").c_mu.hopper[0].terms == pytest.approx((1 - 0.4 * slope, slope))
    found = statistic(coefficients, "c_mu", "hopper")
    assert (found.points, found.free_coefficients) == (4, 1)
    assert found.r_squared == pytest.approx(1 - np.sum(residual**2) / (4 * ratio.var()), abs=1e-6)
    assert found.largest_residual == pytest.approx(max(residual, key=abs), abs=1e-6)
    assert found.record_scatter == pytest.approx(math.sqrt(np.mean(variation**2)), abs=1e-6)


def test_statistics_that_cannot_be_known_are_null_and_labelled(fit):
    coefficients = fit(rough_kpa, FEWEST_CASES)
    assert all(one.record_scatter is None for one in coefficients.form().quality.statistics)
    found = statistic(coefficients, "c_h", "wall")
    assert found.r_squared is None and "no point to spare" in found.note
    assert all(one.r_squared is None for one in coefficients.form("refined").quality.statistics)
    assert "only how the heights agree" in statistic(coefficients, "c_phi", "wall").note
    assert coefficients.form().quality.check_cases is None
    assert "one record" in coefficients.form("refined").quality.margin.caveat
    constant = fit(lambda record, x, phi, mu, h: rough_kpa(record, x, 28, mu, h))
    assert statistic(constant, "c_phi", "wall").r_squared is None


@pytest.mark.parametrize(("combine", "multiple"), [("mean", 1.1), ("envelope", 1.5)])
def test_records_combine(fit, combine, multiple):
    scales = {"a": 1, "b": 0.8, "c": 1.5}
    coefficients = fit(
        lambda *row: scales[row[0]] * joined_kpa(*row), records="abc", combine=combine, form="paper"
    )
    expected = multiple * joined_kpa("a", 0.55, 31, 0.33, 0.66)
    assert at(coefficients, 0.55, 31, 0.33, 0.66).pressure_kpa == pytest.approx(expected)


def test_check_cases_are_measured_and_never_fitted(fit):
    def interacting_kpa(record, *case):
        return joined_kpa(record, *case) * (1.25 if case[:3] in CHECKS else 1)

    form = fit(interacting_kpa, checks=CHECKS).form("paper")
    assert form.c_g == fit(joined_kpa).form("paper").c_g
    assert form.quality.fitted_cases.rms == 0
    assert [check.error for check in form.quality.checks] == [-0.2] * 36
    margin = form.quality.margin
    assert (margin.factor, margin.peaks, margin.check_peaks, margin.covered_without) == (1.25, 144, 36, 0.75)


def test_unmarked_mixed_cases_become_checks_and_those_out_of_range_are_named(fit):
    coefficients = fit(joined_kpa, [*PAPER_CASES, (0.4, 30, 0.3)], checks=[(1.5, 30, 0.3)])
    assert coefficients.form().quality.check_cases.cases == 1
    mixed, outside = coefficients.provenance.notices
    assert mixed.endswith("check cases: 1.") and outside.endswith("margin: 6.")


@pytest.mark.parametrize("form", ["paper", "refined"])
def test_the_margin_is_the_least_that_covers_95_percent_of_the_peaks(sets, form):
    cases = [*PAPER_CASES, *CHECKS]
    peaks = np.array([[[rough_kpa(r, *case, h) for h in STATIONS] for case in cases] for r in "abc"])
    raised = at(sets["fitted"], *np.array(cases).T[..., None], STATIONS, form=form, margin=True)
    assert np.mean(raised.pressure_kpa >= peaks) >= 0.95
    assert np.mean(raised.pressure_kpa * (1 - 0.001 / raised.margin) >= peaks) < 0.95


def test_the_refined_form_follows_what_the_papers_cannot(fit):
    def bulging_kpa(record, x, phi, mu, h):
        bulge = 0.5 if h == "hopper" else h * (1 - h)
        return (
            40 * (1 + 9 * bulge * (x - 0.1)) * (1 - 0.1 * bulge * (phi - 28)) * (1 - 5 * bulge * (mu - 0.4))
        )

    coefficients = fit(bulging_kpa, checks=CHECKS, form="refined")
    assert coefficients.form().quality.check_cases.rms == 0
    assert coefficients.form("paper").quality.check_cases.rms > 0.2


def test_a_flat_bottom_fits_the_same_wall(fit):
    flat, full = fit(rough_kpa, stations=STATIONS[1:]), fit(rough_kpa)
    assert not flat.has_hopper and flat.form().c_g.hopper is None
    assert flat.form().c_g.wall == full.form().c_g.wall


def test_stations_short_of_the_ends_limit_the_range_of_height(fit):
    coefficients = fit(joined_kpa, stations=(0.1, 0.3, 0.5, 0.7, 0.9))
    with pytest.raises(InputError, match=r"h_m: 1 is outside the fitted range, 0\.1 to 0\.9"):
        at(coefficients, 0.1, 28, 0.4, 1)
    beyond = at(coefficients, 0.1, 28, 0.4, 1, form="paper", extrapolate=True)
    assert beyond.c_h == pytest.approx(3.75)


def test_a_form_that_goes_negative_in_range_is_refused_or_left_out(fit):
    def pounding_kpa(record, x, phi, mu, h):
        return 30 * (1 + (400 * (mu - 0.4) ** 2 + 60 * (mu - 0.4) * (mu > 0.4) if h == 1 else 0))

    with pytest.raises(InputError, match=r"paper form the wall's C_μ falls to -.* at mu = "):
        fit(pounding_kpa, form="paper")
    coefficients = fit(pounding_kpa, form="refined")
    assert list(coefficients.forms) == ["refined"]
    assert "left out" in coefficients.provenance.notices[0]


def test_a_stated_reference_overrides_the_commonest(fit):
    grid = [
        (x, phi, mu) for x in (0.1, 0.4, 0.6, 0.8, 1) for phi in (25, 28, 30, 35) for mu in (0.3, 0.4, 0.5)
    ]
    assert fit(joined_kpa, grid).reference == Point()
    assert fit(joined_kpa, grid, reference={"phi_deg": 25}).reference == Point(phi_deg=25)


def test_the_file_is_reproducible_and_the_order_of_rows_does_not_matter(fit, tmp_path):
    for name in "ab":
        coefficients = fit(
            rough_kpa, checks=CHECKS, records="abc", provenance={"notices": ["n"], "engine": "e"}
        )
        save_coefficients(coefficients, tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert (coefficients.provenance.notices, coefficients.provenance.details) == (("n",), {"engine": "e"})
    backwards = fit(rough_kpa, PAPER_CASES[::-1], CHECKS[::-1], "cba", STATIONS[::-1])
    assert backwards.forms == coefficients.forms


def test_observed_factors_are_the_ratios_to_the_reference(fit, tmp_path):
    observed = observed_factors(tmp_path / "p.csv", fit(joined_kpa))["c_mu"]
    hopper = observed.where(np.isnan(observed.h_m))
    assert list(hopper.value) == [0.3, 0.35, 0.4, 0.45, 0.5]
    assert hopper.factor == pytest.approx(1.4 - hopper.value)
