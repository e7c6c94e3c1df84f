"""Suites and components, from a study file to its plan."""

import numpy as np
import pytest

import silofit
from silofit.errors import InputError
from silofit.notices import NoticeCode
from silofit.study.load import load_study
from silofit.study.study_records import study_motions
from silofit.workflow.planner import plan_study
from silofit.workflow.single import plan_single_case
from tests.motion.agency_files import ASA, EAST, GAL, UP, peer, peer_download, wrap, zipped


@pytest.fixture
def study(tmp_path, monkeypatch):
    """Write a study beside its records, and work from another folder."""
    folder = tmp_path / "project"
    (folder / "suite").mkdir(parents=True)
    for name, text in peer_download().items():
        (folder / "suite" / name).write_text(text)
    (folder / "peer.zip").write_bytes(zipped(peer_download()))
    (folder / "unam.101").write_text(ASA)
    (folder / "bare.txt").write_text(wrap(EAST + 40, "g", 1))
    (folder / "up.AT2").write_text(peer(UP, "UP"))
    monkeypatch.chdir(tmp_path)

    def write(records, more=""):
        (folder / "s.yaml").write_text(f"model: paper-silo\npga_g: [0.1, 0.4]\nrecords: {records}\n{more}")
        return str(folder / "s.yaml")

    return write


def pgas(path):
    motions = study_motions(load_study(path)).motions
    return [[each.pga_g for each in motion.scaled_to_pga(1).records.values()] for motion in motions]


@pytest.mark.parametrize("records", ["suite", "[peer.zip]", "[suite/*.AT2]", "[{file: suite/}]"])
def test_every_record_of_a_suite_gets_its_cases(study, records):
    plan = plan_study(study(records, "check_cases: [{pga_g: 0.2}, {pga_g: 0.3}]")).plan
    names = [f"RSN{n}_NOWHERE_BRN-{way}" for n in (1, 2) for way in ("000", "090")]
    assert [case.record for case in plan.cases if case.role == "fit"] == [n for n in names for _ in range(2)]
    assert [case.record for case in plan.cases if case.role == "check"] == names[:2]
    assert "gives 4 records. Left out: 2 vertical" in plan.notices[0]


@pytest.mark.parametrize(
    "records",
    [
        "[{x: {file: unam.101, channel: 1}, y: {file: unam.101, channel: N90E}, z: up.AT2}]",
        "[{file: unam.101, group: true}]",
        "[{file: peer.zip, group: true, only: RSN2_NOWHERE_BRN-090}]",
    ],
)
def test_components_keep_their_proportion_or_take_the_studys(study, records):
    recorded = [np.abs(each).max() / np.abs(GAL).max() for each in (GAL, EAST, UP)]
    assert pgas(study(records)) == [pytest.approx(recorded)]
    for ratios in ("[1, 0.85, 0.65]", "'1 : 0.85 : 0.65'", "1:0.85:0.65"):
        assert pgas(study(records, f"component_ratios: {ratios}\nduration_s: 0.6")) == [
            pytest.approx([1, 0.85, 0.65])
        ]
    plan = plan_study(study(records)).plan
    assert plan.notices[0].code is NoticeCode.COMPONENTS and len(plan.cases) == 2
    assert not any("is vertical" in notice for notice in plan.notices)


def test_the_readers_doubts_reach_the_plan(study):
    def notices(records, more=""):
        return " ".join(plan_study(study(records, more)).plan.notices)

    assert "up.AT2: it is vertical" in notices("up.AT2")
    assert "used as the vertical" in notices("[{x: el-centro, z: {file: unam.101, channel: 1}}]")
    assert "remove_offset: true" in notices(
        "[{x: el-centro, y: bare.txt, dt_s: 0.02}]", "component_ratios: 1,1,1"
    )
    assert "is removed" in notices("[{file: bare.txt, dt_s: 0.02, remove_offset: true}]")
    assert "component_ratios has no effect" in notices("el-centro", "component_ratios: [1, 1, 1]")


def test_a_doubt_that_many_records_share_is_said_once(study, tmp_path):
    (tmp_path / "raw").mkdir()
    for number in range(1, 7):
        (tmp_path / "raw" / f"gm{number}.AT2").write_text(peer(GAL + 20 * number))
    planned = plan_study(study(f"[{tmp_path / 'raw'}, {{x: {tmp_path / 'project' / 'up.AT2'}}}]")).plan
    (notice,) = [each for each in planned.notices if "offset" in each]
    assert notice.startswith("gm1.AT2") and notice.endswith("5 more records: gm2, gm3, gm4, gm5, gm6.")
    assert str(tmp_path) not in planned.model_dump_json()


@pytest.mark.parametrize(
    ("records", "more", "message"),
    [
        ("[{y: up.AT2}]", "", "x: missing"),
        ("[{dt_s: 0.02}]", "", "file: missing"),
        ("[{file: up.AT2, z: up.AT2}]", "", "not both"),
        ("[{x: up.AT2, group: true}]", "", "for a suite"),
        ("[{x: {file: up.AT2, dt: 0.1}}]", "", "Did you mean dt_s"),
        ("[{x: suite}]", "", "group: true"),
        ("[{x: el-centro, y: {file: bare.txt, dt_s: 0.02}}]", "", "bare states no unit"),
        ("[{file: suite, name: a}]", "", "4 records, each with its own"),
        ("[{file: suite, only: [RSN1_NOWHERE_BRN-09]}]", "", "Did you mean RSN1_NOWHERE_BRN-090"),
        ("[{file: up.AT2, only: up}]", "", "not a suite"),
        ("[{file: el-centro, group: true}]", "", "nothing to group"),
        ("[{file: unam.101, channel: 0}]", "", "channel: expected a number from 1"),
        ("[suite, peer.zip]", "", "two records are called"),
        ("[suite/*.V2]", "", "matches this pattern"),
        ("el-centro", "component_ratios: [1, 0.85]", "three numbers"),
        ("el-centro", "component_ratios: [100, 85, 65]", "component_ratios"),
    ],
)
def test_bad_items(study, records, more, message):
    with pytest.raises(InputError, match=f"s.yaml.*{message}"):
        plan_study(study(records, more))


def test_the_limits_count_a_suites_records(study, monkeypatch):
    monkeypatch.setattr("silofit.study.cases.MAX_CASES", 7)
    with pytest.raises(InputError, match="8 cases exceed"):
        plan_study(study("suite"))
    monkeypatch.setattr("silofit.study.study_records.MAX_RECORDS", 3)
    with pytest.raises(InputError, match="4 records exceed"):
        plan_study(study("suite"))


def test_one_case_takes_any_motion_of_the_study_by_its_name(study):
    path = study("[{file: peer.zip, group: true}, {name: mine, x: up.AT2, y: el-centro}]", "duration_s: 0.8")
    inputs = {"pga_g": 0.4, "phi_deg": None, "mu": None}
    cases = {(case.record, case.analysis.pga_g): case.key for case in plan_study(path).plan.cases}
    for name in ("RSN2_NOWHERE_BRN-090", "mine"):
        plan = plan_single_case(path, [], {"file": name, "dt_s": None}, inputs, paraview=False).plan
        assert [case.key for case in plan.cases] == [cases[name, 0.4]]
        assert plan.notices[0].code is NoticeCode.COMPONENTS
    for name in ("peer.zip", "project/suite"):
        with pytest.raises(InputError, match="a single case takes only one"):
            plan_single_case(path, [], {"file": name}, inputs, paraview=False)


def test_the_python_interface_takes_the_same_keys(study):
    assert "vertical" in silofit.read_record("project/unam.101", channel="V").notice
    record = silofit.read_record("project/bare.txt", dt_s=0.02, remove_offset=True)
    np.testing.assert_allclose(record.acceleration_g, EAST - EAST.mean(), atol=1e-3)
    with pytest.raises(InputError, match="not a workbook"):
        silofit.read_record("project/up.AT2", sheet=1)
