"""The table of output quantities reaches every place that shows them."""

import dataclasses
import json
import re
from dataclasses import replace

import pytest

import silofit
from silofit import shipped
from silofit.cli.main import main
from silofit.report.findings import Findings
from silofit.report.sections import structural_response
from silofit.response.case_result import CaseResult
from silofit.response.quantities import OUTPUTS
from silofit.results.case_tables import FinishedCase, summary_table
from silofit.results.cross_check import engine_agreement, governing_cases
from silofit.results.finished_study import FinishedStudy
from silofit.results.stored_json import read_case
from silofit.workflow.planner import plan_study
from tests.promises.surface import STORED
from tests.report.made_up_run import made_up_result, make_run
from tests.report.test_sections import Report


@pytest.fixture(scope="module")
def case():
    analysis = plan_study("quick", ["engine=explicit"]).plan.cases[0].analysis
    return FinishedCase("key", "r", "fit", analysis, made_up_result(analysis))


@pytest.fixture
def as_if_new(monkeypatch):
    """No sentence gives these two. A made-up case has the first, and lacks the second."""
    for name in ("overturning_knm", "reached_lateral_ratio"):
        monkeypatch.setitem(OUTPUTS, name, replace(OUTPUTS[name], is_worded=False))


def test_the_manual_lists_every_quantity_with_its_unit():
    page = (shipped.ROOT / "docs" / "design.md").read_text(encoding="utf-8")
    section = page.partition("## The whole silo")[2].partition("\n## ")[0]
    listed = re.findall(r"^\| `(\w+)` \| *(.*?) *\|", section, re.MULTILINE)
    assert dict(listed) == {name: output.unit for name, output in OUTPUTS.items()}


def test_each_is_stored_tabulated_and_an_attribute(case):
    assert OUTPUTS.keys() <= json.loads(case.result.model_dump_json()).keys()
    assert OUTPUTS.keys() <= {field.name for field in dataclasses.fields(silofit.SimulatedCase)}
    (row,) = summary_table([case]).to_dict("records")
    assert {name: row[name] for name in OUTPUTS} == case.result.model_dump(include=set(OUTPUTS))


def test_the_columns_of_the_reference_run_keep_their_order(case):
    released = [name for name in silofit.open_run("reference", warn=False).cases if "health" not in name]
    assert [name for name in summary_table([case]) if name in released] == released


def test_a_case_of_the_first_release_has_none_for_each_later_quantity():
    path = next((STORED / "run" / "cases").glob("*.json"))
    later = OUTPUTS.keys() - json.loads(path.read_bytes()).keys()
    assert {getattr(read_case(path), name) for name in later} == {None}


def test_a_result_is_still_checked_and_frozen(case):
    with pytest.raises(ValueError, match="base_shear_kn"):
        CaseResult.model_validate(dict(case.result) | {"base_shear_kn": "much"})
    with pytest.raises(ValueError, match="frozen"):
        case.result.base_shear_kn = 0


def test_the_cross_check_shows_and_judges_what_the_table_says(case):
    (chosen,) = governing_cases([case], 1)
    tolerances = engine_agreement([(chosen, case.result)]).set_index("quantity")["tolerance"]
    assert tolerances["base_shear_kn"] > 0
    assert tolerances.isna()["roof_drift_ratio"]
    assert "frequency_hz" not in tolerances


def test_the_command_lists_a_new_quantity_that_the_case_has(case, as_if_new, monkeypatch, capsys):
    flat = case.result.model_copy(update={"stations": case.result.stations[1:]})
    monkeypatch.setattr("silofit.cli.simulate.run_single_case", lambda *_: flat)
    with pytest.raises(SystemExit, match="0"):
        main(["simulate", "quick", "--record", "el-centro", "--pga", "0.1"])
    printed = capsys.readouterr().out
    assert "The overturning moment is 100000 kN·m.\n" in printed
    assert "lateral ratio" not in printed


def test_the_report_lists_a_new_quantity_that_a_case_has(as_if_new, tmp_path):
    folder = make_run(tmp_path, "quick", "pga_g=[0.1]", "phi_deg=[]", "mu=[]", mesh=False)
    (row,) = Report(structural_response.section(Findings(FinishedStudy(folder)))).table("Further").values()
    assert list(row.items())[6:] == [("overturning moment (kN·m)", "100\u202f000")]
