"""The hopper's largest pressure, and the silo and the shaking that a fit belongs to."""

import csv
import json
import shutil

import numpy as np
import pytest

from silofit import shipped
from silofit.design.formula_check import validate
from silofit.errors import InputError
from silofit.formula import load_coefficients, peak_pressure
from silofit.formula.description import describe
from silofit.formula.fit import fit_pressures, save_coefficients
from silofit.formula.fitted_silo import build_of
from silofit.model.model_file import load_model
from tests.formula.generated import BASE_KPA, FEWEST_CASES, SILO, joined_kpa, write_pressures
from tests.promises.surface import STORED
from tests.statics.commands import refusal, run, run_json

REFERENCE_RUN = shipped.REFERENCE_COEFFICIENTS.parent
AT_REFERENCE = {**SILO, "pga_g": 0.1, "phi_deg": 28, "mu": 0.4}
FLAGS = "--radius 6 --unit-weight 8"


def largest_kpa(record, x, phi, mu):
    """Of the hopper's shapes, with other coefficients than its station's."""
    return BASE_KPA * 13 * (0.6 + 4 * x) * (1.28 - 0.01 * phi) * (1.2 - 0.5 * mu)


@pytest.fixture
def table(tmp_path):
    return write_pressures(tmp_path / "pressures.csv", joined_kpa, FEWEST_CASES, transition_kpa=largest_kpa)


def test_its_factors_are_recovered_and_leave_the_stations_alone(table, tmp_path):
    fit = fit_pressures(table, **SILO)
    result = peak_pressure(fit, **SILO, pga_g=0.33, phi_deg=31, mu=0.47, station=["hopper", 0.5])
    np.testing.assert_allclose(result.transition_kpa, [largest_kpa("a", 0.33, 31, 0.47), np.nan], rtol=1e-8)
    without = fit_pressures(write_pressures(tmp_path / "plain.csv", joined_kpa, FEWEST_CASES), **SILO)
    assert (fit.forms, fit.format_version, fit.transition_notice) == (without.forms, 3, None)
    assert without.format_version == 2 and without.transition_notice in without.notices()
    save_coefficients(without, tmp_path / "old.json")
    stored = json.loads((tmp_path / "old.json").read_bytes())
    assert not {"transition", "build", "shaking"} & {*stored, *stored["silo"], *stored["provenance"]}


def test_it_is_never_below_the_station(sets):
    result = peak_pressure(
        sets["fitted"], **AT_REFERENCE | {"pga_g": [0.1, 2]}, station="hopper", extrapolate=True, warn=False
    )
    assert result.transition_kpa / result.pressure_kpa == pytest.approx([1.435, 1])


def test_a_column_with_a_gap_is_refused(table):
    lines = table.read_text().splitlines()
    lines[7] = lines[7].rpartition(",")[0] + ","
    table.write_text("\n".join(lines))
    with pytest.raises(InputError, match="line 8, transition_peak_kpa: the cell is empty"):
        fit_pressures(table, **SILO)


def mean_of_largest_rings_kpa(folder):
    largest = {}
    with (folder / "rings.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if (row["part"], row["pga_g"], row["phi_deg"], row["mu"]) == ("hopper", "0.1", "28.0", "0.4"):
                largest[row["record"]] = max(largest.get(row["record"], 0), float(row["peak_kpa"]))
    return np.mean(list(largest.values()))


def test_the_reference_set_gives_the_mean_of_its_runs_largest_rings():
    result = peak_pressure("reference", **AT_REFERENCE, station="hopper")
    assert result.transition_kpa == pytest.approx(mean_of_largest_rings_kpa(REFERENCE_RUN))
    assert result.transition_kpa > 1.1 * result.pressure_kpa


def test_a_table_of_the_first_release_takes_it_from_the_rings_beside_it():
    fit = fit_pressures(STORED / "run" / "pressures.csv", **SILO)
    result = peak_pressure(fit, **AT_REFERENCE, station="hopper")
    assert result.transition_kpa == pytest.approx(mean_of_largest_rings_kpa(STORED / "run"))


def test_the_reference_set_is_saved_whole_and_keeps_its_notices(tmp_path):
    reference = load_coefficients("reference")
    save_coefficients(reference, tmp_path / "copy.json")
    copy = load_coefficients(tmp_path / "copy.json")
    assert (copy.format_version, copy.transition, copy.notices()) == (
        3,
        reference.transition,
        reference.notices(),
    )


def test_the_rings_of_another_run_are_passed_over(tmp_path):
    shutil.copy(REFERENCE_RUN / "rings.csv", tmp_path)
    path = write_pressures(
        tmp_path / "p.csv", lambda _, *case: 3 * joined_kpa("a", *case), records=["el-centro"]
    )
    assert fit_pressures(path, **SILO).transition is None


def test_pressure_gives_it_beside_the_hopper_or_says_that_it_cannot():
    command = f"pressure {FLAGS} --pga 0.1 --phi 28 --mu 0.4 --at 0,hopper"
    wall, hopper = run_json(f"{command} --coefficients reference")["stations"]
    assert "transition_kpa" not in wall
    row = run(f"{command} --coefficients reference").out.splitlines()[4]
    assert row.startswith("under transition") and row.endswith(f"{hopper['transition_kpa']:.2f}")
    assert run_json(command)["stations"][1]["transition_kpa"] is None
    assert "published set" in run(command).out and "has no value" in run(command).out


def test_the_code_check_compares_it(tmp_path):
    found = run_json("validate --coefficients reference --pga 0.1 --out", tmp_path / "v.csv")
    rows = {(row["formula"], row["code"]): row for row in found["rows"] if row["station"] == "hopper"}
    ratio = mean_of_largest_rings_kpa(REFERENCE_RUN) / 78.49
    assert rows["fitted", "gb50077"]["transition_ratio"] == pytest.approx(ratio, rel=1e-4)
    assert rows["published", "gb50077"]["transition_ratio"] is None
    assert found["comparisons"][0]["verdict"].endswith("; exceeded under the transition")
    with (tmp_path / "v.csv").open(encoding="utf-8") as file:
        hopper, foot, *_ = csv.DictReader(file)
    assert float(hopper["transition_ratio"]) == pytest.approx(ratio, abs=2e-4)
    assert foot["transition_ratio"] == ""


def test_a_fit_says_what_it_belongs_to_and_keeps_that_when_fitted_again(table, tmp_path):
    model = load_model("silo-on-columns")
    fit = fit_pressures(table, **SILO, silo={"build": build_of(model)}, provenance={"shaking": "x and z"})
    save_coefficients(fit, tmp_path / "coefficients.json")
    about = " ".join(describe(fit))
    assert f"of concrete, on {model.geometry.columns.count} columns" in about and "shaking: x and z" in about
    again = run_json(f"fit {FLAGS} --combine envelope", table)
    assert (again["silo"]["build"]["support"], again["provenance"]["shaking"]) == ("columns", "x and z")
    assert "--model" in refusal("validate --coefficients", tmp_path / "coefficients.json")
    warned = [note for note in validate(fit, model, pga_g=[0.1]).notes if "This silo is on columns" in note]
    assert len(warned) == 1 and warned[0].startswith("Published")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("steel-silo", "courses from"),
        ("heaped-wheat-silo", "on the ground, under a heap of"),
        ("paper-silo-with-openings", "on a skirt with 2 openings"),
    ],
)
def test_each_kind_of_silo_in_words(name, words):
    assert words in str(build_of(load_model(name)))
    assert load_coefficients("published").silo.unlike(load_model(name))
    assert not load_coefficients("published").silo.unlike(load_model("paper-silo"))
