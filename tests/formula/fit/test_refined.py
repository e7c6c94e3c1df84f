"""The refined form follows its simulations on any grid, and a form that does not says so."""

import json
import runpy

import numpy as np
import openpyxl
import pytest
from scipy.interpolate import RegularGridInterpolator

from silofit.errors import InputError
from silofit.formula import FormulaWarning, peak_pressure
from silofit.formula.export import write_exports
from silofit.formula.fit import fit_pressures, save_coefficients
from tests.formula.generated import SILO, STATIONS, joined_kpa, one_at_a_time, rough_kpa, write_pressures
from tests.statics.commands import run, run_json

FRICTION = {"phi_deg": 28, "mu": 0.4}
MISFIT = "The paper form is up to 40 % below and 61 % above"


def fitted_to(folder, peak_kpa, levels_g, phi_deg=(30,), mu=(0.5,), stations=STATIONS, **options):
    cases = one_at_a_time(levels_g, phi_deg, mu)
    table = write_pressures(folder / "p.csv", peak_kpa, cases, records="abc", stations=stations)
    return fit_pressures(table, **SILO, **options)


@pytest.mark.parametrize("seed", range(6))
def test_on_any_grid_it_is_bilinear_through_the_highest_mean_so_far(tmp_path, seed):
    random = np.random.default_rng(seed)
    levels_g = sorted({0.1, *random.uniform(0.11, 1.5, random.integers(1, 9)).round(3)})
    heights = sorted({*random.uniform(0, 1, random.integers(2, 7)).round(2)})
    scales = {(g, h): random.uniform(0.7, 1.3) for g in levels_g for h in heights}

    def noisy_kpa(record, x, phi, mu, h):
        return rough_kpa(record, x, phi, mu, h) * scales[x, h]

    fitted = fitted_to(tmp_path, noisy_kpa, levels_g, stations=heights)
    means = np.array(
        [[np.mean([noisy_kpa(r, g, 28, 0.4, h) for r in "abc"]) for h in heights] for g in levels_g]
    )
    at_points = peak_pressure(fitted, **SILO, **FRICTION, pga_g=np.c_[levels_g], station=heights, warn=False)
    assert fitted.default_form == "refined"
    assert at_points.pressure_kpa == pytest.approx(np.maximum.accumulate(means), rel=1e-8)
    assert fitted.form().quality.fitted_cases.lowest == 0

    between = random.uniform([0.1, heights[0]], [levels_g[-1], heights[-1]], (50, 2))
    c_g = RegularGridInterpolator((levels_g, heights), np.maximum.accumulate(means / means[0]))
    assert fitted.form().c_g.at(*between.T) == pytest.approx(c_g(between), rel=1e-8)


def test_four_cases_suffice_and_the_papers_form_then_names_what_it_lacks(tmp_path):
    fitted = fitted_to(tmp_path, rough_kpa, [0.25])
    assert list(fitted.forms) == ["refined"] and fitted.provenance.notices == ()
    with pytest.raises(InputError, match="--form paper names the cases"):
        fitted.form("paper")
    with pytest.raises(InputError, match=r"too few cases to fit C_g, C_φ, C_μ"):
        fitted_to(tmp_path, rough_kpa, [0.25], form="paper")
    with pytest.raises(InputError, match=r"too few cases to fit C_μ .*\n.*μ = 0.3\)\.$"):
        fitted_to(tmp_path, rough_kpa, [0.25], mu=())
    with pytest.raises(InputError, match=r"Add, for every case, h_m = 0, 1\.$"):
        fitted_to(tmp_path, rough_kpa, [0.25], stations=[0.5])


def test_a_level_below_the_reference_leaves_c_g_1_there(tmp_path):
    fitted = fitted_to(tmp_path, lambda _, x, *__: {0.05: 41, 0.1: 40, 0.2: 60}[x], [0.05, 0.2])
    assert fitted.form().c_g.at([0.05, 0.1, 0.15], 0.5).tolist() == [1, 1, 1.25]


def test_its_test_is_the_error_at_a_level_left_out(tmp_path):
    fitted = fitted_to(tmp_path, lambda _, x, *__: {0.1: 40, 0.2: 62.5, 0.3: 80}[x], [0.2, 0.3])
    notes = {one.factor: one.note for one in fitted.form().quality.statistics if one.part == "wall"}
    assert "missed by 4.0 % rms" in notes["c_g"] and "none lies between" in notes["c_mu"]


def test_levels_that_are_far_apart_are_named(tmp_path):
    (notice,) = fitted_to(tmp_path, rough_kpa, [0.4, 1]).provenance.notices
    assert "one straight line from 0.4 to 1 g" in notice


def test_a_form_that_misses_says_so_in_python_and_in_every_command(sets, tmp_path):
    fitted, path = sets["fitted"], tmp_path / "c.json"
    assert fitted.form_notices() == () and fitted.form_notices("paper")[0].endswith("Use the refined form.")
    with pytest.warns(FormulaWarning, match=MISFIT):
        peak_pressure(fitted, **SILO, **FRICTION, pga_g=0.2, station=0, form="paper")
    save_coefficients(fitted, path)
    for command in (
        "pressure --radius 6 --unit-weight 8 --pga 0.2 --phi 28 --mu 0.4",
        "validate",
        f"export --format json --out {tmp_path.as_posix()}",
    ):
        for form, count in (("paper", 1), ("refined", 0)):
            printed = run(f"{command} --form {form} --coefficients", path)
            assert (printed.out + printed.err).count(MISFIT) == count
        assert MISFIT in json.dumps(run_json(f"{command} --form paper --coefficients", path))
    table = write_pressures(tmp_path / "p.csv", rough_kpa, records="abc")
    assert MISFIT in run("fit --radius 6 --unit-weight 8 --form paper", table).err


def test_the_exports_say_so_for_that_form_alone(sets, tmp_path):
    for form in ("paper", "refined"):
        write_exports(sets["fitted"], tmp_path / form, form=form)
        assert (MISFIT in (tmp_path / form / "lookup.csv").read_text("utf-8")) == (form == "paper")
        cells = openpyxl.load_workbook(tmp_path / form / "formula.xlsx", data_only=True)["Pressure"]["A"]
        assert any(MISFIT in str(cell.value) for cell in cells) == (form == "paper")
    exported = runpy.run_path(tmp_path / "refined" / "silo_pressure.py")["peak_pressure"]
    with pytest.warns(UserWarning, match=MISFIT):
        exported(**SILO, **FRICTION, pga_g=0.2, station=0, form="paper")


def test_a_stored_fit_without_a_better_form_is_told_to_fit_again(sets):
    missing = sets["fitted"].form("paper")
    older = sets["fitted"].model_copy(update={"forms": {"paper": missing, "refined": missing}})
    assert all(older.notices(form)[-1].endswith("again, in the refined form.") for form in older.forms)


def test_a_form_that_follows_its_cases_says_nothing(tmp_path):
    table = write_pressures(tmp_path / "p.csv", joined_kpa)
    assert fit_pressures(table, **SILO).form_notices("paper") == ()
