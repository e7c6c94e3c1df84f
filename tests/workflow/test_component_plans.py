"""Components and direction in a study's plan, its names and its folder."""

import numpy as np
import pytest

import silofit
from silofit.errors import InputError
from silofit.formula import load_coefficients
from silofit.motion.components import combine
from silofit.notices import NoticeCode
from silofit.report.figures.response_curves import mean_levels
from silofit.response.case_result import Level
from silofit.results.run_folder import RunFolder
from silofit.workflow import prepare, solving, stages
from silofit.workflow.batching import Sizing
from silofit.workflow.planner import plan_study
from silofit.workflow.repeats import explain_repeats
from silofit.workflow.single import plan_single_case
from silofit.workflow.work import unfinished_cases, work_left

XYZ = {"x": "el-centro", "y": "shw2-stand-in", "z": "nga-178-stand-in"}
XZ = {"x": "el-centro", "z": "nga-178-stand-in"}
SETTINGS = {"engine": "explicit", "mesh": "coarse", "duration_s": 1}
RATIOS = [1, 0.85, 0.65]


def planned(record, **keys):
    return plan_study({"model": "paper-silo", "pga_g": [0.1], "records": [record], **SETTINGS, **keys})


def solve(planned, folder):
    """As a run does, but in this process."""
    plan = planned.plan
    work = work_left(plan, folder, unfinished_cases(plan, folder), Sizing(1))
    prepare.stage(planned, folder, work)
    folder.plan.write_bytes(folder.next_plan.read_bytes())
    folder.log("any").parent.mkdir(exist_ok=True)
    for batch in work.batches:
        solving.work_through(folder, batch, ())
    stages.run_tables(folder)


def test_all_that_moves_the_shaking_renames_the_case_and_only_the_sector_the_mesh():
    whole_records = {"duration_s": None}
    halves = [("el-centro", {}), (XZ, {}), (XZ, {"component_ratios": RATIOS}), (XZ, {"direction_deg": 180})]
    wholes = [
        ("el-centro", {"symmetry": "none"}),
        ("el-centro", {"direction_deg": 30}),
        (XYZ, {}),
        (XYZ | {"y": XYZ["z"], "z": XYZ["y"]}, {}),
    ]
    cases = [planned(record, **whole_records, **keys).plan.cases[0] for record, keys in halves + wholes]
    assert len({case.key for case in cases}) == len(cases)
    assert [case.mesh == cases[0].mesh for case in cases] == [True] * 4 + [False] * 4
    assert len({case.mesh for case in cases}) == 2
    assert cases[4].seconds > cases[0].seconds


def test_a_key_that_changes_nothing_renames_nothing():
    for record, keys in (("el-centro", {"component_ratios": RATIOS}), (XYZ, {"symmetry": "none"})):
        assert planned(record, **keys).plan.cases[0].key == planned(record).plan.cases[0].key


def test_each_record_takes_its_own_sector_in_the_cross_check_too():
    plan = planned(XYZ, records=[XYZ | {"name": "three"}, XZ], cross_check=1).plan
    twins = [plan.cross_checks[case.key] for case in plan.cases]
    assert [twin.analysis.symmetry for twin in twins] == ["none", "auto"]
    assert [twin.mesh for twin in twins] == [case.mesh for case in plan.cases]
    assert "1 with x, y and z; 1 with x and z" in plan.notices[0]


def test_a_run_gives_what_one_case_does_and_its_factors_say_how_they_were_shaken(tmp_path):
    folder, keys = (
        RunFolder(tmp_path),
        {"component_ratios": [1, 0.1, 0.1], "direction_deg": 30, "wall": "elastic"},
    )
    solve(planned(XYZ, pga_g=[0.1, 0.4, 0.6, 0.8, 1], phi_deg=[25, 30, 35], mu=[0.3, 0.5], **keys), folder)
    stages.run_fit(folder)
    alone = silofit.simulate("paper-silo", XYZ, 0.1, warn=False, **SETTINGS, **keys)
    peaks_kpa = silofit.open_run(tmp_path, warn=False).pressures.peak_kpa[: len(alone.stations)]
    np.testing.assert_allclose(peaks_kpa, alone.stations.peak_kpa, rtol=1e-4)
    assert load_coefficients(folder.coefficients).provenance.notices[0].code is NoticeCode.COMPONENTS

    for record, changes, reason in (
        (XZ, {}, "now shaken by the record's x and z"),
        (XYZ, {"direction_deg": 0}, "direction_deg changed"),
        (XYZ | {"z": XYZ["y"]}, {}, "the samples of the record changed"),
    ):
        plan = planned(record, **keys | changes).plan
        (sentence,) = explain_repeats(plan, folder, plan.cases)
        assert reason in sentence


def test_a_sweep_moves_the_direction_and_the_ratios(tmp_path):
    inputs = {"direction_deg": [0, 90], "component_ratios.y": [0, 0.85], "component_ratios.z": [0]}
    study, folder = planned(XYZ, component_ratios=RATIOS, sweep={"inputs": inputs}), RunFolder(tmp_path)
    analyses = [case.analysis for case in study.plan.cases]
    assert [(one.direction_deg, *one.component_ratios[1:], one.symmetry) for one in analyses] == [
        (0, 0.85, 0.65, "none"),
        (90, 0.85, 0.65, "none"),
        (0, 0, 0.65, "auto"),
        (0, 0.85, 0, "none"),
    ]
    solve(study, folder)
    stages.run_sensitivity(folder)
    run = silofit.open_run(tmp_path, warn=False)
    assert set(run.sensitivity["input.component_ratios.y"]) == {0, 0.85}
    effects_kpa = run.ranking.groupby("input").effect_kpa.max()
    # A quarter turn maps this silo and its mesh onto themselves.
    assert effects_kpa["direction_deg"] < 0.01 < 0.1 < effects_kpa.drop("direction_deg").min()


@pytest.mark.parametrize(
    ("record", "keys", "message"),
    [
        (XYZ, {"sweep": {"inputs": {"component_ratios.y": [0.5]}}}, "give the study all three"),
        (
            XZ,
            {"sweep": {"inputs": {"component_ratios.y": [0.5]}}, "component_ratios": RATIOS},
            "no record has a y",
        ),
        (
            XYZ,
            {"sweep": {"inputs": {"component_ratios.z": [-1]}}, "component_ratios": RATIOS},
            "-1 is outside",
        ),
        (XZ, {"sweep": {"inputs": {"direction_deg": [400]}}}, "400 is outside"),
        (XZ, {"sweep": {"inputs": {"direction": [40]}}}, "Did you mean direction_deg"),
        (XZ, {"component_ratios": [0, 1, 1]}, "the first is that of x"),
        (XZ, {"symmetry": "half"}, "symmetry"),
    ],
)
def test_refusals(record, keys, message):
    with pytest.raises(InputError, match=message):
        planned(record, **keys)


def test_one_case_takes_its_components_from_flags():
    inputs = {"pga_g": 0.1, "phi_deg": None, "mu": None}
    single = plan_single_case("quick", [], {"file": "el-centro"}, inputs, False, {"y": None, "z": XZ["z"]})
    expected = combine(**{axis: silofit.read_record(name) for axis, name in XZ.items()})
    (motion,) = single.motions
    assert list(motion.records) == ["x", "z"] and motion.z.name == expected.z.name


def test_the_report_averages_a_half_and_a_whole_ring_whose_levels_differ():
    def levels(heights_m, slope):
        return [Level(height_m=h, peak_acceleration_g=slope * h, peak_displacement_m=h) for h in heights_m]

    heights_m, accelerations_g, _ = mean_levels([levels([0, 4], 1), levels([0, 1, 4], 3)])
    assert (list(heights_m), list(accelerations_g)) == ([0, 1, 4], [0, 2, 8])
