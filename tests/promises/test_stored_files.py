"""The second promise: what a release stored opens whole."""

import csv
import json
import shutil
import subprocess
import sys

import pytest

from silofit import open_run
from silofit.engine import MODEL_REVISION, REVISION_REASONS
from silofit.formula import load_coefficients, peak_pressure
from silofit.results.run_folder import RunFolder
from silofit.workflow import stages
from tests.promises.surface import STORED, STORED_2, key_paths
from tests.test_reference import leaves


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED, tmp_path / "stored")


def silofit(folder, *arguments):
    command = [sys.executable, "-m", "silofit", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    "path",
    [*STORED.glob("*/coefficients.json"), *STORED_2.glob("coefficients-*.json")],
    ids=lambda path: f"{path.parent.name}-{path.stem}",
)
def test_stored_coefficients_load_whole_and_give_their_own_check_pressures(path):
    stored, coefficients = json.loads(path.read_bytes()), load_coefficients(path)
    assert coefficients.model_dump(mode="json", exclude_unset=True) == stored
    for form, content in stored["forms"].items():
        assert content["quality"]["checks"]
        for check in content["quality"]["checks"]:
            inputs = {key: check[key] for key in ("pga_g", "phi_deg", "mu", "station")}
            result = peak_pressure(
                coefficients, radius_m=6, unit_weight_kn_m3=8, form=form, warn=False, **inputs
            )
            assert result.pressure_kpa == pytest.approx(check["formula_kpa"], abs=1e-6)


def test_a_stored_c_g_that_falls_says_so_in_every_form():
    stored = load_coefficients(STORED / "reference")
    assert all("falls as the PGA rises" in stored.notices(form)[-1] for form in stored.forms)


def test_a_stored_run_gives_the_same_check_against_the_codes(folder):
    silofit(folder, "validate", "run", "--out", "validation.csv")
    stored = rows(STORED / "validation-head.csv")
    for old, new in zip(stored, rows(folder / "validation.csv"), strict=False):
        assert {name: new[name] for name in old if name != "notes"} | {"notes": old["notes"]} == old


@pytest.mark.parametrize(("study", "run"), [("study.yaml", "run"), ("sweep.yaml", "sweep-run")])
def test_a_stored_study_runs_in_its_folder_and_says_why_it_repeats_any_case(folder, study, run):
    arguments = ("--out", run, "--json", "--", "--until", "tables")
    answer = json.loads(silofit(folder, "run", study, *arguments).stdout)
    assert sum(int(sentence.split()[0]) for sentence in answer["repeats"]) == answer["cases_to_run"]
    for revision in range(2, MODEL_REVISION + 1):
        assert REVISION_REASONS[revision] in answer["repeats"][0]
    for case in (STORED / run / "cases").iterdir():
        assert (folder / run / "cases" / case.name).read_bytes() == case.read_bytes()
    stored, written = (rows(root / run / "pressures.csv") for root in (STORED, folder))
    inputs = ("record", "pga_g", "phi_deg", "mu", "station")
    assert [[row[key] for key in inputs] for row in written] == [
        [row[key] for key in inputs] for row in stored
    ]
    fallen_g = min((float(row["pga_g"]) for row in written if row["outcome"] == "collapsed"), default=9)
    for new, old in zip(written, stored, strict=True):
        assert new["role"] == (old["role"] if float(new["pga_g"]) < fallen_g else "excluded")


@pytest.mark.parametrize("name", ["run", "sweep-run"])
def test_the_stored_cases_give_the_stored_tables_whatever_the_revision(folder, name):
    for table in (folder / name).glob("*.csv"):
        table.unlink()
    stages.run_tables(RunFolder(folder / name))
    if name == "sweep-run":
        stages.run_sensitivity(RunFolder(folder / name))
    for table in (STORED / name).glob("*.csv"):
        assert_keeps(table, folder / name / table.name)


@pytest.mark.parametrize(
    "root", [STORED / "run", STORED / "sweep-run", STORED_2 / "design-run"], ids=lambda root: root.name
)
def test_a_stored_run_opens_with_every_cell(root):
    run = open_run(root, warn=False)
    for path in root.glob("*.csv"):
        opened = getattr(run, path.stem).to_dict("records")
        assert [{key: as_stored(cell) for key, cell in row.items()} for row in opened] == rows(path)
    assert (run.coefficients is not None) == (root.name == "run")


def test_a_copy_of_a_stored_runs_tables_opens_as_the_run_does(tmp_path):
    for path in [*(STORED / "run").glob("*.csv"), STORED / "run" / "coefficients.json"]:
        shutil.copy(path, tmp_path)
    copy, whole = (open_run(folder, warn=False) for folder in (tmp_path, STORED / "run"))
    for table in ("cases", "pressures", "rings", "levels"):
        assert getattr(copy, table).equals(getattr(whole, table))
    assert copy.coefficients == whole.coefficients
    assert copy.notices == whole.notices != ()


def assert_keeps(stored, new):
    """Every column and cell of the stored table."""
    for old_row, new_row in zip(rows(stored), rows(new), strict=True):
        assert {column: new_row[column] for column in old_row} == old_row, stored.name


def numbers(document):
    return {path: leaf for path, leaf in leaves(document).items() if isinstance(leaf, float)}


def test_the_cases_of_a_stored_design_run_give_its_tables_and_its_answer(tmp_path):
    stored = STORED_2 / "design-run"
    root = shutil.copytree(stored, tmp_path / "run", ignore=shutil.ignore_patterns("*.csv", "design.json"))
    stages.run_tables(RunFolder(root))
    stages.run_design(RunFolder(root))
    for table in stored.rglob("*.csv"):
        assert_keeps(table, root / table.relative_to(stored))
    old, new = (json.loads((one / "design.json").read_bytes()) for one in (stored, root))
    assert set(key_paths(old)) <= set(key_paths(new))
    assert numbers(old) == pytest.approx({path: leaves(new)[path] for path in numbers(old)})


def test_a_stored_design_study_runs_in_its_folder_and_says_why_it_repeats_any_case(tmp_path):
    folder = shutil.copytree(STORED_2, tmp_path / "stored")
    answer = json.loads(
        silofit(folder, "run", "design.yaml", "--out", "design-run", "--dry-run", "--json").stdout
    )
    assert answer["cases"] == 2
    assert sum(int(sentence.split()[0]) for sentence in answer["repeats"]) == answer["cases_to_run"]


def test_a_stored_population_resumes_in_its_folder(tmp_path):
    folder = shutil.copytree(STORED_2, tmp_path / "stored")
    silofit(folder, "run", "population.yaml", "--out", "population")
    for path in (STORED_2 / "population" / "cases").iterdir():
        assert (folder / "population" / "cases" / path.name).read_bytes() == path.read_bytes()
    for table in ("silos.csv", "spectra.csv", "cases.csv"):
        assert_keeps(STORED_2 / "population" / table, folder / "population" / table)


def test_a_stored_general_formula_gives_its_own_estimate():
    command = "estimate paper-silo --pga 0.3 --margin --population general-formula --json"
    old = numbers(json.loads((STORED_2 / "estimate.json").read_bytes()))
    new = numbers(json.loads(silofit(STORED_2, *command.split()).stdout))
    assert {path: new[path] for path in old} == pytest.approx(old)


def as_stored(cell):
    return str(cell).lower() if isinstance(cell, bool) else "" if cell != cell else str(cell)
