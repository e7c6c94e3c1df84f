import csv
from types import SimpleNamespace

import pytest

from silofit.formula.storage import save_coefficients
from tests.design.silos import PAPER, uniform_fit, write_levels
from tests.statics.commands import refusal, run, run_json

NOTICE = "A synthetic record stood in."


@pytest.fixture
def fit(tmp_path):
    save_coefficients(uniform_fit(60, notices=[NOTICE]), tmp_path / "fit.json")
    return tmp_path / "fit.json"


def test_every_output_carries_the_labels(fit, tmp_path):
    table, plot = tmp_path / "validation.csv", tmp_path / "codes.svg"
    outcome = run("validate --coefficients", fit, "--out", table, "--plot", plot)
    assert "EN 1998-4 (unchecked)" in outcome.out and NOTICE in outcome.err
    assert all(words in plot.read_text("utf-8") for words in ("ACI 313-16 (unchecked)", NOTICE))
    rows = list(csv.DictReader(table.read_text("utf-8").splitlines()))
    assert len(rows) == 3 * 3 * 3 * 22 and {row["clauses"] for row in rows} == {"unchecked"}
    assert all((NOTICE in row["notes"]) == (row["formula"] == "fitted") for row in rows)
    top = [row for row in rows if (row["code"], row["station"]) == ("gb50077", "1")]
    assert {(row["ratio"], row["exceeded"]) for row in top} == {("", "yes")}
    result = run_json("validate --coefficients", fit)
    assert all(each["unchecked"] for each in result["comparisons"]) and "Unchecked" in result["notes"][0]


def test_levels_and_pga_flags(fit, tmp_path):
    result = run_json(
        "validate --pga 0.3 --coefficients", fit, "--levels", write_levels(tmp_path / "levels.csv")
    )
    assert {each["pga_g"] for each in result["comparisons"]} == {0.3}
    assert any("from the analysis" in note for note in result["notes"])


def test_a_run_supplies_its_fit_model_accelerations_and_frequency(fit, tmp_path, monkeypatch):
    levels = write_levels(tmp_path / "levels.csv")
    finished = SimpleNamespace(
        no_fit_reason=None,
        plan=SimpleNamespace(shortfall=""),
        has_levels=True,
        coefficients_path=fit,
        study=SimpleNamespace(model=PAPER),
        paths=SimpleNamespace(levels=levels),
        frequency_hz=1.0,
        collapse_of=lambda variant: None,
    )
    monkeypatch.setattr("silofit.results.finished_study.FinishedStudy", lambda folder: finished)
    (tmp_path / "plan.json").touch()
    analysed, spectral = run_json("validate", tmp_path), run_json("validate --spectrum", tmp_path)
    assert analysed == run_json("validate --coefficients", fit, "--levels", levels)
    assert spectral == run_json("validate --frequency 1 --coefficients", fit)
    assert analysed["rows"] != spectral["rows"]


def test_measured(fit, tmp_path):
    (tmp_path / "test.csv").write_text(
        "pga_g;station;peak_kpa;radius_m\n0,1;Hopper;120;\n0,22;0,5;40;\n0,4;1;4;0,6\n0,05;0;30;\n"
    )
    command = ("validate --coefficients", fit, "--measured", tmp_path / "test.csv")
    measured = run_json(*command, "--plot", tmp_path / "codes.svg")["measured"]
    fitted = measured["agreements"][0]
    assert fitted["calculated_kpa"] == pytest.approx([60, 60, 6, None])
    assert (fitted["compared"], fitted["underestimated"]) == (3, 1)
    assert (fitted["least_ratio"], fitted["mean_ratio"]) == pytest.approx((0.5, 3.5 / 3))
    assert [each["in_the_model"] for each in measured["readings"]] == [True, True, False, True]
    assert "Unsafe below the line" in (tmp_path / "codes.svg").read_text("utf-8")
    assert "leaves out 1 of the readings" in run(*command).err
    assert run_json(*command, "--extrapolate")["measured"]["agreements"][0]["compared"] == 4


@pytest.mark.parametrize(
    ("row", "message"),
    [("220,0.5,40", "pga_g"), ("0.1,11,40", "station"), ("0.1,0.5,0", "peak_kpa"), ("0.1,0.5,", "peak_kpa")],
)
def test_bad_measurements(tmp_path, row, message):
    (tmp_path / "test.csv").write_text(f"pga_g,station,peak_kpa\n{row}\n")
    assert f"line 2, {message}" in refusal(
        "validate --coefficients published --measured", tmp_path / "test.csv"
    )


def test_a_fit_of_another_silo_needs_its_model(tmp_path):
    save_coefficients(uniform_fit(60, radius_m=4), tmp_path / "fit.json")
    assert "--model" in refusal("validate --coefficients", tmp_path / "fit.json")


def test_with_no_formula_in_range_it_says_so_and_still_draws_the_codes(tmp_path):
    outcome = run("validate --coefficients published --pga 1.5 --plot", tmp_path / "codes.svg")
    assert outcome.code == 0 and "nothing was compared" in outcome.err
    assert "GB 50077" in (tmp_path / "codes.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--pga 220", "gal"),
        ("--frequency 0", "Hz"),
        ("--form refined", "no form"),
        ("--spectrum --levels levels.csv", "one or the other"),
        ("no-such-run", "no-such-run"),
    ],
)
def test_bad_flags(flags, message):
    assert message in refusal(f"validate --coefficients published {flags}")
