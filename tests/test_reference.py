"""The committed reference run is whole, and is what its own table and the shipped inputs give."""

import csv
import hashlib
import json
import subprocess
import sys

import pytest

from silofit import shipped
from silofit.engine import MODEL_REVISION
from silofit.formula import load_coefficients
from silofit.formula.fit import fit_pressures
from silofit.study.cases import expand_cases
from silofit.study.load import load_study

FOLDER = shipped.REFERENCE_COEFFICIENTS.parent


def table(name):
    with (FOLDER / name).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def leaves(value, path=()):
    if isinstance(value, dict | list | tuple):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {key: leaf for name, item in items for key, leaf in leaves(item, (*path, name)).items()}
    return {path: value}


def test_refitting_the_committed_pressures_gives_the_committed_paper_form():
    committed = load_coefficients("reference")
    refitted = fit_pressures(FOLDER / "pressures.csv", radius_m=6, unit_weight_kn_m3=8, form="paper")
    assert refitted.provenance.pressures_sha256 == committed.provenance.pressures_sha256
    assert (refitted.ranges, refitted.collapse) == (committed.ranges, committed.collapse)
    stored, found = (leaves(one.form().model_dump()) for one in (committed, refitted))
    assert found == {
        path: pytest.approx(leaf, rel=1e-8, abs=1e-9) if isinstance(leaf, float) else leaf
        for path, leaf in stored.items()
    }


def test_it_holds_every_case_of_the_papers_study_on_the_stated_records():
    records = ("el-centro", "nga-178", "shw2-stand-in")
    collapse_g = load_coefficients("reference").collapse.from_pga_g
    planned = []
    for case in expand_cases(load_study("paper").study):
        pga_g, fill = case.analysis.pga_g, case.analysis.model.fill
        role = case.role if pga_g < collapse_g else "excluded"
        planned.append((records[case.record_index], pga_g, fill.phi_deg, fill.mu, role))
    ran = [
        (row["record"], float(row["pga_g"]), float(row["phi_deg"]), float(row["mu"]), row["role"])
        for row in table("cases.csv")
    ]
    assert len(ran) == 60
    assert sorted(ran) == sorted(planned)


def test_it_was_made_from_the_study_and_model_kept_with_it():
    inputs = load_coefficients("reference").provenance.details["inputs"]
    for name in ("study paper.yaml", "model paper-silo.yaml"):
        assert hashlib.sha256((FOLDER / "inputs" / name.split()[1]).read_bytes()).hexdigest() == inputs[name]


def test_it_was_solved_with_the_model_that_ships():
    details = load_coefficients("reference").provenance.details
    assert [one["versions"]["model revision"] for one in details["solved_with"]] == [str(MODEL_REVISION)]
    assert {(row["engine"], row["fill_criterion"]) for row in table("cases.csv")} == {
        ("opensees", "mohr-coulomb")
    }


def test_the_other_engine_reproduces_a_committed_case():
    command = "silofit simulate paper --record el-centro --pga 0.1 --set engine=explicit --json"
    done = subprocess.run(
        [sys.executable, "-m", *command.split()], capture_output=True, text=True, check=True
    )
    committed = {
        row["station"]: float(row["peak_kpa"])
        for row in table("pressures.csv")
        if (row["record"], row["pga_g"], row["phi_deg"], row["mu"]) == ("el-centro", "0.1", "28.0", "0.4")
    }
    peaks = {station["station"]: station["peak_kpa"] for station in json.loads(done.stdout)["stations"]}
    assert peaks == pytest.approx(committed, rel=0.05)
