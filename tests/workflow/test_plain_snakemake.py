"""The workflow as a Snakemake user meets it, without `silofit run`."""

import hashlib
import re
import shutil

import pytest

from silofit import run_study, shipped
from silofit.formula.export import FORMATS
from silofit.results.run_folder import RunFolder
from tests.workflow.runs import Project

MORE = ("--config", "study=small.yaml", "set=['pga_g=[0.1,0.2,0.3,0.4]']")


def snakemake(project, *arguments, expect=0):
    return project.call("--snakefile", str(shipped.SNAKEFILE), *arguments, module="snakemake", expect=expect)


def test_it_lists_the_papers_study_by_its_real_files_under_the_same_names_each_time(project):
    listings = [snakemake(project, "-n", "--cores", "2").stdout for _ in range(2)]
    assert listings[0].count("rule case:") in range(2, 60, 2)
    assert all(f"rule {name}:" in listings[0] for name in ("mesh", "fit", "validation", "exports", "report"))
    first, second = ({*", ".join(re.findall("output: (.*)", one)).split(", ")} for one in listings)
    exports = {f"exports/{name}" for writers in FORMATS.values() for name in writers}
    assert first == second
    assert {name for name in first if name.startswith("exports")} == exports
    others = first - exports - {path.name for path in RunFolder().products}
    assert {re.sub("[0-9a-f]{16}", "*", name) for name in others} == {
        "meshes/medium-*.msh",
        ".state/batches/case-*.sha256",
    }


def test_a_failed_batch_keeps_its_finished_cases_and_the_folder_is_shared_with_silofit_run(finished):
    options = ("--cores", "1", "--until", "tables", *MORE)
    (finished.orders / "fail-0.3").touch()
    assert "rotating-crack" in snakemake(finished, *options, expect=1).stderr
    assert len(list(finished.out.glob("cases/*"))) == 3 and not (finished.out / "cases.csv").exists()

    (finished.orders / "fail-0.3").unlink()
    finished.take_analysed()
    snakemake(finished, *options)
    assert finished.take_analysed() == [(0.3, "own")]
    assert len(finished.table("cases.csv")) == 4
    (listing,) = finished.out.glob(".state/batches/*.sha256")
    checksum, name = listing.read_text().split()
    assert name.startswith("cases/0.3g")
    assert hashlib.sha256((finished.out / name).read_bytes()).hexdigest() == checksum
    assert "Nothing to be done" in snakemake(finished, *options).stderr


def test_a_stock_cluster_executor_gives_the_tables_of_silofit_run(finished, tmp_path):
    local = Project(shutil.copytree(finished.root, tmp_path / "local"))
    local.run("--set", "pga_g=[0.1,0.2,0.3,0.4]", "--", "--until", "tables")
    submit = tmp_path / "submit"
    submit.write_text(
        f'#!/bin/sh\nsh "$1" >> "{tmp_path}/node.log" 2>&1\necho $$ | tee -a "{tmp_path}/jobs"\n'
    )
    submit.chmod(0o755)
    executor = ("--executor", "cluster-generic", "--cluster-generic-submit-cmd", str(submit), "--jobs", "2")
    polling = ("--seconds-between-status-checks", "1")
    snakemake(finished, *executor, *polling, "--until", "tables", *MORE, "batch_seconds=0.1")

    assert len((tmp_path / "jobs").read_text().split()) == 2
    assert finished.take_analysed() == [(0.2, "own"), (0.3, "own")]
    tables = {path.name: path.read_bytes() for path in local.out.glob("*.csv")}
    assert (
        len(tables) >= 9 and {path.name: path.read_bytes() for path in finished.out.glob("*.csv")} == tables
    )


@pytest.mark.parametrize(
    ("given", "cure"),
    [
        ("stdy=quick", "Did you mean study?"),
        ("mesh=fine", """write "set=['mesh=fine']\""""),
        ("batch_seconds=0", "above 0, as in batch_seconds=120, not 0"),
    ],
)
def test_a_wrong_configuration_is_refused_with_its_cure_before_anything_is_planned(project, given, cure):
    said = snakemake(project, "--cores", "1", "--config", given, expect=2).stderr
    assert f"error: --config {given.partition('=')[0]}: " in said and cure in said
    assert not (project.root / "results").exists()


def test_silofit_run_takes_no_configuration_that_would_replace_its_own():
    with pytest.raises(ValueError, match="--set KEY=VALUE"):
        run_study("quick", snakemake_args=["--config", "mesh=fine"])
