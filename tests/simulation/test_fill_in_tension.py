"""A fill that is unloaded for an instant gives a result, and one that is thrown into the air does not."""

from pathlib import Path

import pytest

import silofit
from silofit.errors import UnhealthyCaseError
from silofit.mesh.build import mesh_of
from silofit.model.model_file import load_model
from silofit.motion.components import combine
from silofit.motion.library import resolve_record
from silofit.motion.processing import trim
from silofit.results.notices import shaking_notices
from silofit.simulation.simulator import Simulator
from silofit.study.load import load_study
from silofit.verification.silos import paper_analysis
from tests.simulation.survey import survey

SHARED = Path(__file__).resolve().parents[3] / "shared"
CHECK = "share of the fill in tension"


def test_a_slender_silo_that_rocks_unloads_the_top_of_its_fill_only_for_an_instant():
    values = load_model("paper-silo").model_dump()
    sizes = {"inner_diameter_m": 5.5, "wall_thickness_m": 0.18, "height_m": 34, "fill_height_m": 31}
    values["fill"] |= {"elastic_modulus_mpa": 60, "poisson_ratio": 0.37, "phi_deg": 35, "mu": 0.33}
    values["concrete"]["compressive_strength_mpa"] = 40
    model = load_model(values | {"geometry": sizes | {"roof_thickness_m": 0.18}})
    analysis = paper_analysis("explicit", model=model, mesh="coarse", pga_g=0.5)
    record = trim(resolve_record("shw2-stand-in", base_dir=Path()), arias_window=(0.01, 0.85), duration_s=8)
    with Simulator() as simulator:
        solved = simulator.solve(analysis, mesh_of(analysis), record)
    (check,) = (one for one in solved.result.health if one.name == CHECK)
    assert solved.result.limit_state == "vertical-yielded"
    assert 0 < check.value < 0.04 and solved.solution.tension_share.max() > check.limit


@pytest.mark.skipif(not SHARED.is_dir(), reason="The real record is not part of the project.")
@pytest.mark.parametrize("engine", ["explicit", pytest.param("opensees", marks=pytest.mark.slow)])
def test_both_engines_give_such_a_silo_one_answer_though_they_differ_in_tension(engine):
    record = silofit.read_record(SHARED / "records/far-field/RSN1244_CHICHI_CHY101-E.txt", units="g")
    model = SHARED / "faults/f7aeec0/models/slender.yaml"
    case = silofit.simulate(model, record, 0.3, engine=engine, mesh="coarse", duration_s=4, warn=False)
    # Those of OpenSees. One per cent more PGA moves these pressures by about 10 %, and the top one by more.
    assert list(case.stations["peak_kpa"][:4]) == pytest.approx([94.5, 59.8, 46.1, 42.8], rel=0.15)
    assert case.overturning_knm == pytest.approx(39_060, rel=0.03)


@pytest.mark.parametrize("engine", ["explicit", pytest.param("opensees", marks=pytest.mark.slow)])
def test_a_fill_that_is_thrown_into_the_air_gives_no_result(engine):
    shaking = {"record": {"x": "el-centro", "z": "shw2-stand-in"}, "component_ratios": (1, 1, 10)}
    with pytest.raises(UnhealthyCaseError, match=rf"{CHECK} is 0\.[2-9].*scale of the vertical component"):
        silofit.simulate(
            "squat-wheat-silo", **shaking, pga_g=0.25, engine=engine, mesh="coarse", duration_s=2
        )


@pytest.mark.parametrize(
    ("change", "first"),
    [
        ("pga_g=[0.1,0.4]", None),
        ("pga_g=[0.1,0.8,0.6]", "0.6"),
        ("check_cases=[{pga_g: 0.55}]", "0.55"),
        ("sweep={method: grid, inputs: {component_ratios.z: [1, 2.6]}}", "0.4"),
    ],
)
def test_a_study_says_from_which_level_the_vertical_shaking_can_lift_the_fill(change, first):
    shaking = ["records=[{x: el-centro, z: shw2-stand-in}]", "component_ratios=[1,1,2]", "pga_g=[0.1,0.4]"]
    loaded = load_study("quick", [*shaking, change])
    motion = combine(silofit.read_record("el-centro"), z=silofit.read_record("el-centro"))
    told = [one.split()[4] for one in shaking_notices(loaded.study, [motion]) if "lift the fill" in one]
    assert told == [first] * bool(first)


@pytest.mark.slow
@pytest.mark.skipif(not SHARED.is_dir(), reason="The real records are not part of the project.")
def test_nearly_every_random_silo_ends_in_a_result(tmp_path):
    rows = survey(SHARED / "records", tmp_path / "survey.csv")
    failures = [row["cause"] for row in rows if row["outcome"] == "failed"]
    assert len(rows) == 200 and len(failures) <= 2, failures
