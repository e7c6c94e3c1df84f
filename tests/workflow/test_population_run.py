"""The study `population`, on the runner of a study."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest

from silofit import shipped
from silofit.errors import InputError
from silofit.results.population.formula_fit import read_population
from silofit.results.run_folder import PopulationFolder, RunFolder
from silofit.workflow.population import plan_population
from silofit.workflow.prepare import check_folder
from tests.promises.surface import STORED_2
from tests.workflow.runs import DOUBLE, Project
from tests.workflow.test_slurm import Cluster


@pytest.fixture
def project(tmp_path):
    project = Project.create(tmp_path)
    (tmp_path / "suite").mkdir()
    times_s = np.arange(40) * 0.01
    for quake in range(7):
        rows = np.transpose([times_s, np.sin((15 + quake) * times_s) * times_s])
        np.savetxt(tmp_path / "suite" / f"quake{quake}_north.txt", rows, header="time (s) acceleration (g)")
    (tmp_path / "few.yaml").write_text("silos: 7\nrecords: suite\nmesh: coarse\n")
    return project


def test_real_analyses_give_the_tables_in_small_files_and_the_run_says_why_it_has_no_formula(project):
    project.python_path.remove(DOUBLE)
    done = project.call("run", "few.yaml", "--cores", "1", "--json")
    summary, folder = json.loads(done.stdout), project.root / "results" / "few"
    assert "of 28 cases done" in done.stderr
    cases = pd.read_csv(folder / "cases.csv")
    assert len(cases) == summary["cases"] == 28 and "no formula" in summary["notices"][-1]
    assert (cases.groupby("silo")["pga_g"].nunique() == 4).all() and (cases["peak_0.5_kpa"] > 0).all()
    assert max(path.stat().st_size for path in folder.glob("cases/*")) < 10_000
    assert not [*folder.glob("meshes/*"), *folder.glob("logs/silo-*")]


def test_a_fault_in_one_silo_withholds_no_table_and_a_failed_health_check_is_a_result(project):
    project.out = project.root / "results" / "few"
    silos = plan_population(str(project.root / "few.yaml"), []).plan.silos
    crashing, faulty, unhealthy = (silos[number].cases[3].pga_g for number in (1, 2, 3))
    (project.orders / f"crash-{crashing}").touch()
    (project.orders / f"explicit-{faulty}").write_text("no number, so that the case fails")
    (project.orders / f"fail-{unhealthy}").touch()
    command = ("run", "few.yaml", "--set", "cross_check=1", "--json")
    done = project.call(*command, expect=1)
    assert sorted(one["variant"] for one in json.loads(done.stdout)["failed"]) == ["silo 1", "silo 2"]
    assert "silo 2 (log: " in done.stderr and "warning: INCOMPLETE: 2 of 28 cases failed" in done.stderr
    cases = project.table("cases.csv")
    assert [row["incomplete"] for row in cases] == ["2 of 28 cases failed"] * 26
    assert [row["silo"] for row in cases if row["limit_state"] == "failed"] == ["3"]
    assert [row["engine"] for row in project.table("cross_check.csv")] == ["explicit", "opensees"]
    assert len(read_population(project.out).cases) == 25

    (project.orders / f"explicit-{faulty}").unlink()
    project.take_analysed()
    assert json.loads(project.call(*command).stdout)["silos_to_run"] == 2
    assert [pga_g for pga_g, _ in project.take_analysed()] == sorted([crashing, faulty])
    assert len(cases := project.table("cases.csv")) == 28 and "incomplete" not in cases[0]


def test_an_opensees_that_cannot_load_is_found_before_any_silo_runs(project):
    (project.root / "bare" / "openseespy").mkdir(parents=True)
    (project.root / "bare" / "openseespy" / "__init__.py").touch()
    project.python_path.insert(0, project.root / "bare")
    said = project.call("run", "few.yaml", "--set", "cross_check=1", expect=1).stderr
    assert "pip install openseespy" in said and "--set cross_check=0" in said and "engine=" not in said
    assert project.diary() == []


def test_of_a_releases_folder_only_what_is_outdated_or_damaged_is_solved_again(project):
    project.out = shutil.copytree(STORED_2 / "population", project.root / "stored")
    refusal = "The case is unhealthy: share of the fill in tension is 0.124, over the limit of 0.1 ({})."
    *paths, cut = sorted(project.out.glob("cases/*"))[:3]
    for path, cure in zip(paths, ["the fill is thrown loose: lower the PGA", "lower the PGA"], strict=True):
        failed = {"state": "failed", "cause": refusal.format(cure)}
        path.write_text(json.dumps([*json.loads(path.read_bytes())[:-1], failed]))
    cut.write_bytes(cut.read_bytes()[:900])
    done = project.call("run", str(STORED_2 / "population.yaml"), "--out", "stored", "--json")
    outdated, damaged = json.loads(done.stdout)["repeats"]
    assert outdated.startswith("1 finished case is") and "only an instant" in outdated
    assert damaged.startswith("4 finished cases are") and "damaged" in damaged
    assert len(project.take_analysed()) == 5
    assert [row["silo"] for row in project.table("cases.csv") if row["limit_state"] == "failed"] == ["1"]
    command = ("run", str(STORED_2 / "population.yaml"), "--out", "stored", "--set", "seed=9", "--dry-run")
    assert "28 finished cases are solved again, because the seed" in project.call(*command).stdout


@pytest.mark.parametrize(("kind", "other"), [(RunFolder, "population"), (PopulationFolder, "design-run")])
def test_a_study_and_a_population_never_share_a_folder(kind, other):
    with pytest.raises(InputError, match="holds the run of a"):
        check_folder(kind(STORED_2 / other))


@pytest.mark.slow
def test_it_runs_through_snakemake_then_grows_on_slurm_and_keeps_what_is_finished(project, tmp_path_factory):
    folder = project.root / "results" / "few"
    project.call(
        "-s", str(shipped.SNAKEFILE), "--cores", "1", "--config", "study=few.yaml", module="snakemake"
    )
    first, stored = (
        pd.read_csv(folder / "cases.csv"),
        {path: path.stat().st_mtime_ns for path in folder.glob("cases/*")},
    )
    assert len(first) == 28 and len(stored) == 28

    cluster = Cluster(project, tmp_path_factory.mktemp("slurm"))
    (cluster.folder / "run").touch()
    passed_on = ("--slurm-init-seconds-before-status-checks", "1")
    done = project.call(
        "run",
        "few.yaml",
        "--set",
        "silos=8",
        "--profile",
        "slurm",
        "--batch-seconds",
        "1e3",
        "--json",
        "--",
        *passed_on,
    )
    summary = json.loads(done.stdout)
    assert summary["silos_to_run"] == len(cluster.jobs()) == 1 and "no formula" in summary["notices"][-1]
    assert {path: path.stat().st_mtime_ns for path in stored} == stored
    pd.testing.assert_frame_equal(pd.read_csv(folder / "cases.csv")[:28], first)

    project.call("run", "few.yaml")
    pd.testing.assert_frame_equal(pd.read_csv(folder / "cases.csv"), first)
    assert "other files" in project.call("run", "few.yaml", "--out", "suite", expect=2).stderr


@pytest.mark.slow
def test_changed_files_are_made_again_and_kept_and_names_stay_text(project):
    names = ("NA", "null", "001", "1e3", "True", "nan", "=a")
    for path, name in zip(sorted(project.root.glob("suite/*")), names, strict=True):
        path.rename(path.with_stem(name))
    project.call("run", "few.yaml", "--cores", "1")
    folder = project.root / "results" / "few"
    assert set(read_population(folder).cases["record"]) == set(names)
    table, (changed, *others) = folder / "cases.csv", sorted(folder.glob("cases/*"))
    whole, times_ns = table.read_text(), [path.stat().st_mtime_ns for path in others]
    table.write_text(whole[:900])
    with pytest.raises(ValueError, match="changed after the run"):
        read_population(folder)
    plain = ("-s", str(shipped.SNAKEFILE), "--cores", "1", "--config", "study=few.yaml")
    assert "as cases.edited.csv" in project.call(*plain, module="snakemake").stderr
    assert (table.read_text(), (folder / "cases.edited.csv").read_text()) == (whole, whole[:900])

    changed.write_text(changed.read_text().replace("1", "2", 1))
    (folder / "population.json").unlink()
    for record in folder.glob("records/*"):
        record.write_text("{")
    (folder / "errors.csv").write_text("mine")
    summary = json.loads(project.call("run", "few.yaml", "--cores", "1", "--json").stdout)
    assert summary["silos_to_run"] == 1 and changed.name in summary["repairs"][-1]
    assert table.read_text() == whole and (folder / "kept" / "errors.csv").read_text() == "mine"
    assert [path.stat().st_mtime_ns for path in others] == times_ns

    written_ns = table.stat().st_mtime_ns
    assert json.loads(project.call("run", "few.yaml", "--json").stdout)["repairs"] == []
    assert table.stat().st_mtime_ns == written_ns


@pytest.mark.slow
def test_without_a_suite_the_records_are_synthetic_and_say_so():
    plan = plan_population("population", ["silos=7"]).plan
    assert all("synthetic" in record.name for record in plan.records) and "synthetic" in plan.notices[0]


@pytest.mark.slow
def test_enough_silos_give_the_formula_and_the_shortfalls_and_a_second_run_makes_nothing(project):
    command = ("run", "few.yaml", "--set", "silos=250", "--json")
    summary = json.loads(project.call(*command).stdout)
    assert {"formula.json", "errors.csv", "shortfalls.png"} <= set(summary["files"])
    assert "of 250 concrete silos" in " ".join(summary["notices"])
    written_ns = (formula := project.root / "results" / "few" / "formula.json").stat().st_mtime_ns
    assert json.loads(project.call(*command).stdout)["notices"] == summary["notices"]
    assert formula.stat().st_mtime_ns == written_ns
