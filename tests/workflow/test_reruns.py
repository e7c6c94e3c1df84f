"""Nothing is repeated, and nothing is stale."""

import json
import shutil

from tests.workflow.runs import TABLES_ONLY

BOTH = [(0.1, "own"), (0.4, "own")]


def test_a_moved_run_repeats_nothing_even_without_its_bookkeeping_and_mesh(finished):
    before = (finished.out / "pressures.csv").read_bytes()
    for name in (".state", ".snakemake", "meshes"):
        shutil.rmtree(finished.out / name)
    assert "Every case is already finished" in finished.run(*TABLES_ONLY).stdout
    assert finished.take_analysed() == []
    assert (finished.out / "pressures.csv").read_bytes() == before


def test_adding_a_pga_runs_only_it_and_going_back_runs_nothing(finished):
    assert "2 already finished, 1 to run" in finished.run("--set", "pga_g=[0.1,0.2,0.4]", *TABLES_ONLY).stdout
    assert finished.take_analysed() == [(0.2, "own")]
    assert [row["pga_g"] for row in finished.table("cases.csv")] == ["0.1", "0.2", "0.4"]

    finished.run(*TABLES_ONLY)
    assert finished.take_analysed() == []
    assert [row["pga_g"] for row in finished.table("cases.csv")] == ["0.1", "0.4"]


def test_a_change_of_fill_reruns_the_cases_on_the_same_mesh(finished):
    (mesh,) = (finished.out / "meshes").iterdir()
    built_ns = mesh.stat().st_mtime_ns
    finished.edit("model.yaml", "mu: 0.4 ", "mu: 0.3 ")
    finished.run(*TABLES_ONLY)
    assert finished.take_analysed() == BOTH
    assert [path.stat().st_mtime_ns for path in mesh.parent.iterdir()] == [built_ns]
    assert {row["mu"] for row in finished.table("pressures.csv")} == {"0.3"}


def test_a_change_of_mesh_builds_one_and_reruns_the_cases(finished):
    finished.run("--set", "mesh=medium", *TABLES_ONLY)
    assert finished.take_analysed() == BOTH
    assert sorted(path.name.split("-")[0] for path in (finished.out / "meshes").iterdir()) == [
        "coarse",
        "medium",
    ]


def test_a_change_of_samples_reruns_that_record_alone(finished):
    shutil.move(finished.root / "own.txt", finished.root / "renamed.txt")
    finished.write_record("own.txt", 0.31)
    finished.run("--set", "records=[renamed.txt, own.txt]", *TABLES_ONLY)
    assert finished.take_analysed() == BOTH
    assert [row["record"] for row in finished.table("cases.csv")] == ["renamed"] * 2 + ["own"] * 2


def test_forcing_the_cases_solves_them_again(finished):
    finished.run(*TABLES_ONLY, "--forcerun", "case")
    assert finished.take_analysed() == BOTH


def test_a_newer_case_file_is_refused_and_kept(finished):
    (path,) = (finished.out / "cases").glob("0.4g-*")
    path.write_text('{"format_version": 2}')
    assert "newer silofit" in finished.run(expect=2).stderr
    assert path.read_text() == '{"format_version": 2}'


def test_paraview_files_rerun_only_the_case_that_writes_them(finished):
    finished.run("--set", "paraview=envelope", *TABLES_ONLY)
    assert finished.take_analysed() == [(0.4, "own")]
    assert len(list(finished.out.glob("paraview/0.4g-*/envelope.vtu"))) == 1


def test_dry_runs_leave_the_results_alone(finished):
    def contents():
        return {path: path.read_bytes() for path in finished.out.glob("*.*") if path.is_file()}

    before = contents()
    answer = json.loads(finished.run("--set", "pga_g=[0.1,0.2,0.3]", "--dry-run", "--json").stdout)
    assert (answer["cases"], answer["cases_to_run"]) == (3, 2)
    assert answer["estimated_seconds"] > 0
    assert finished.run("--set", "pga_g=[0.1,0.2]", "--", "-n").stdout.count("rule case:") == 1
    assert finished.run("--", "-n", "--forceall").stdout.count("rule case:") == 2
    assert finished.take_analysed() == []
    assert contents() == before
