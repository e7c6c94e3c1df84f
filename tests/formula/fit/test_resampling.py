"""The factors' intervals hold the truth as often as they say, and go wherever the factors go."""

import csv

import numpy as np
import pytest

from silofit.formula import load_coefficients
from silofit.formula.coefficients import Point
from silofit.formula.export import write_exports
from silofit.formula.fit import fit_pressures, save_coefficients
from silofit.formula.fit.observe import Observed
from silofit.formula.fit.resampling import factor_intervals
from tests.formula.generated import SILO, joined_kpa, write_pressures
from tests.statics.commands import run, run_json


@pytest.mark.parametrize("records", [3, 7, 20])
def test_nine_in_ten_intervals_hold_the_true_factor(records):
    random, held = np.random.default_rng(records), []
    for _ in range(300):
        at_reference = 4 * random.lognormal(-(0.1**2) / 2, 0.1, (1, records))
        growth = np.array([np.ones(records), 2 * random.lognormal(-(0.2**2) / 2, 0.2, records)])
        observed = {
            "c_h": Observed(np.zeros(1), np.zeros(1), at_reference.mean(axis=1), at_reference),
            "c_g": Observed(np.array([0.1, 0.4]), np.zeros(2), growth.mean(axis=1), growth),
        }
        c_h, at_one, c_g = factor_intervals(observed, Point(), "mean")
        assert at_one.low == at_one.high == 1
        held.append([c_h.low < 4 < c_h.high, c_g.low < 2 < c_g.high])
    assert np.mean(held, axis=0) == pytest.approx(0.9, abs=0.05)


def test_records_that_differ_by_a_scale_leave_only_c_h_in_doubt(tmp_path):
    scales = dict(zip("abcde", [1, 0.8, 1.1, 1.3, 0.9], strict=True))
    table = write_pressures(
        tmp_path / "p.csv", lambda *row: scales[row[0]] * joined_kpa(*row), records=scales
    )
    fitted = fit_pressures(table, **SILO)
    assert all(one.low == pytest.approx(one.high) for one in fitted.intervals if one.factor != "c_h")
    # Student's interval of the mean's logarithm, with t = 2.132 for four degrees of freedom.
    mean, error = np.mean([*scales.values()]), 2.132 * np.std([*scales.values()], ddof=1) / 5**0.5
    expected = 9 * mean * np.exp(np.array([-error, error]) / mean)
    assert fitted.interval("c_h", "hopper") == pytest.approx(expected, rel=0.005)


def test_they_are_stored_and_interpolated_but_never_extrapolated(sets, tmp_path):
    save_coefficients(sets["fitted"], tmp_path / "c.json")
    fitted = load_coefficients(tmp_path / "c.json")
    assert (fitted.format_version, fitted.intervals) == (4, sets["fitted"].intervals)
    corners = [fitted.interval("c_g", h_m, pga_g) for h_m in (0.25, 0.5) for pga_g in (0.3, 0.4)]
    assert fitted.interval("c_g", 0.375, 0.35) == pytest.approx(np.mean(corners, axis=0))
    low, high = fitted.interval("c_g", "transition", 0.4)
    assert low < fitted.transition.factor("c_g").at(0.4, 0) < high
    assert np.isnan([fitted.interval("c_g", 0, 1.01), sets["flat"].interval("c_h", 0)]).all()


def test_the_commands_and_the_lookup_table_show_them(sets, tmp_path):
    save_coefficients(sets["fitted"], tmp_path / "c.json")
    low, high = map(float, sets["fitted"].interval("c_g", 0.5, 0.22))
    command = (
        "pressure --radius 6 --unit-weight 8 --pga 0.22 --phi 28 --mu 0.4 --at hopper,0.5 --coefficients"
    )
    hopper, wall = run_json(command, tmp_path / "c.json")["stations"]
    assert wall["intervals"]["c_g"] == [low, high] and hopper["transition_intervals"] != hopper["intervals"]
    assert f"{low:.3f}–{high:.3f}" in run(command, tmp_path / "c.json").out
    with write_exports(sets["fitted"], tmp_path, formats=["csv"])[0].open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    row = next(row for row in rows if (row["pga_g"], row["station"]) == ("0.22", "0.5"))
    assert [float(row["c_g_low"]), float(row["c_g_high"])] == pytest.approx([low, high], rel=1e-5)
    for name in ("c_h", "c_g", "c_phi", "c_mu"):
        ends = np.array([[row[f"{name}_low"], row[name], row[f"{name}_high"]] for row in rows], float)
        assert np.diff(ends).min() > -1e-5


def test_a_fit_of_one_record_says_why_it_has_none(tmp_path):
    printed = run("fit --radius 6 --unit-weight 8", write_pressures(tmp_path / "p.csv", joined_kpa))
    assert "one record cannot show" in printed.out and "90 % interval" not in printed.out
