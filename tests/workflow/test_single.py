"""`silofit simulate`, and the one default test of the workflow on the real solver."""

import json

import pytest

from tests.workflow.double.made_up_simulation import peak_kpa
from tests.workflow.runs import CHEAP, DOUBLE, TABLES_ONLY


def test_flags_reach_the_case_and_standard_output_is_json_alone(project):
    project.edit("small.yaml", "[own.txt]", "[{file: column.txt, dt_s: 0.02}]")
    (project.root / "column.txt").write_text("0\n0.1\n-0.3\n0.2\n" * 10)
    flags = ("--record", "column.txt", "--pga", "0.3", "--phi", "33", "--mu", "0", "--paraview", "view")
    answer = json.loads(project.call("simulate", "small.yaml", *flags, "--json").stdout)
    assert answer["stations"][1]["peak_kpa"] == pytest.approx(peak_kpa(0, 0.3, 33, 0))
    assert any("rotating-crack" in notice for notice in answer["notices"])
    assert (project.root / "view" / "envelope.vtu").is_file()


def test_a_failure_gives_its_cause_and_a_log(project):
    (project.orders / "fail-0.3").touch()
    result = project.call("simulate", "quick", "--record", "el-centro", "--pga", "0.3", expect=1)
    (log,) = project.scratch_files()
    assert result.stderr.endswith(f"made-up ill health.\nLog: {log}\n")
    assert "solver noise" in log.read_text()


def test_simulate_and_run_give_the_same_real_pressures(project):
    project.python_path.remove(DOUBLE)
    answer = json.loads(
        project.call("simulate", "quick", "--record", "el-centro", "--pga", "0.1", *CHEAP, "--json").stdout
    )
    project.call("run", "quick", "--out", str(project.out), *CHEAP, *TABLES_ONLY)

    assert answer["solve_seconds"] > 0
    assert answer["frequency_hz"] == pytest.approx(2.631, rel=0.1)
    for station, row in zip(answer["stations"], project.table("pressures.csv"), strict=True):
        assert station["station"] == row["station"]
        assert station["peak_kpa"] == pytest.approx(float(row["peak_kpa"]), rel=1e-5)


def test_a_collapse_is_an_answer_that_says_where_and_when(project):
    (project.orders / "collapse-0.4").touch()
    done = project.call("simulate", "small.yaml", "--record", "own.txt", "--pga", "0.4", "--json")
    answer = json.loads(done.stdout)
    assert (answer["outcome"], answer["limit_states"][0]["cause"]) == ("collapsed", "drift")
    assert "collapsed by drift at 1.00 s, in the skirt" in done.stderr
