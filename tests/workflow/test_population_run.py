"""The study `population` with real, tiny analyses."""

import json

import numpy as np
import pandas as pd
import pytest

from silofit import shipped
from silofit.files.checksums import CHECKSUMS
from silofit.results.population.formula_fit import read_population
from silofit.workflow.population.staging import plan_population
from tests.workflow.runs import Project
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


def test_a_small_population_gives_its_tables_and_says_why_it_has_no_formula(project):
    done = project.call("run", "few.yaml", "--cores", "1", "--json")
    summary = json.loads(done.stdout)
    assert "of 7 silos done" in done.stderr
    cases = pd.read_csv(project.root / "results" / "few" / "cases.csv")
    assert len(cases) == summary["cases"] == 28 and "no formula" in summary["notices"][-1]
    assert (cases.groupby("silo")["pga_g"].nunique() == 4).all() and (cases["peak_0.5_kpa"] > 0).all()

    # An earlier release's refusal of an instant of tension is solved again, and a refusal that stands is not.
    refusal = "The case is unhealthy: share of the fill in tension is 0.124, over the limit of 0.1 ({})."
    paths = sorted(project.root.glob("results/few/cases/silo-*.json"))[:2]
    for path, cure in zip(paths, ["the fill is thrown loose: lower the PGA", "lower the PGA"], strict=True):
        failed = {"state": "failed", "cause": refusal.format(cure)}
        path.write_text(json.dumps([*json.loads(path.read_bytes())[:-1], failed]))
    (project.root / "results" / "few" / CHECKSUMS).unlink()
    done = project.call("run", "few.yaml", "--cores", "1", "--json")
    assert json.loads(done.stdout)["silos_to_run"] == 1 and "1 finished silo is solved again" in done.stderr
    assert ["failed" in path.read_text() for path in paths] == [False, True]
    assert pd.read_csv(project.root / "results" / "few" / "cases.csv")["peak_0.5_kpa"].count() == 27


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
    assert len(first) == 28 and len(stored) == 7

    cluster = Cluster(project, tmp_path_factory.mktemp("slurm"))
    (cluster.folder / "run").touch()
    passed_on = ("--slurm-init-seconds-before-status-checks", "1")
    done = project.call(
        "run", "few.yaml", "--set", "silos=8", "--profile", "slurm", "--json", "--", *passed_on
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

    changed.write_text(changed.read_text().replace("7", "8", 1))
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
