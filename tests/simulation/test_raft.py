"""Silos on a raft: against closed forms, against statics, and one model against another."""

import numpy as np
import pytest

import silofit
from silofit.engine.raft import FORCE, MOTION, TILT
from silofit.mesh.build import mesh_of
from silofit.model.model_file import load_model
from silofit.motion.record import Record
from silofit.response.foundation import edge_pressure_ratio, segment_share
from silofit.simulation.raft_springs import raft_of
from silofit.simulation.simulator import Simulator
from silofit.units import GRAVITY_M_S2
from silofit.verification import raft as checks
from silofit.verification.silos import paper_analysis
from silofit.verification.wall_forces import pattern_resultants


def on_soil(silo="paper-silo", speed_m_s=270, **changes):
    values = checks.on_soil(load_model(silo), speed_m_s).model_dump()
    return load_model(values | {"foundation": values["foundation"] | changes})


def simulate(model, pga_g=0.3, record="el-centro", **settings):
    settings = {"engine": "explicit", "mesh": "coarse", "duration_s": 2, "warn": False} | settings
    return silofit.simulate(model, record, pga_g, **settings)


def held_at(pga_g, model, **settings):
    """Under an acceleration that rises slowly, and then stays."""
    rise = np.clip(np.arange(300) / 200, 0, 1)
    record = Record(name="steady", dt_s=0.02, acceleration_g=rise - np.sin(2 * np.pi * rise) / (2 * np.pi))
    analysis = paper_analysis("explicit", model=model, mesh="coarse", pga_g=pga_g, **settings)
    with Simulator() as simulator:
        return simulator.solve(analysis, mesh_of(analysis), record)


def failures(found):
    found = list(found)
    assert found
    return [check for check in found if check.verdict != "pass"]


@pytest.mark.parametrize("group", [checks.check_raft, checks.check_stiff_soil])
def test_the_explicit_engine_meets_the_closed_forms(group):
    assert not failures(group("explicit"))


def test_opensees_has_the_period_on_soil():
    assert not failures(checks._period("opensees"))


@pytest.mark.slow
def test_opensees_meets_the_closed_forms_and_the_engines_agree():
    assert not failures([*checks.check_raft("opensees"), *checks.check_engines_on_soil("explicit")])


@pytest.mark.parametrize(
    ("silo", "record"),
    [("squat-wheat-silo", "el-centro"), ("silo-on-columns", {"x": "el-centro", "y": "shw2-stand-in"})],
)
def test_load_patterns_are_in_equilibrium_on_a_moving_base(silo, record):
    case = simulate(on_soil(silo, 150), record=record)
    assert case.frequency_hz < 0.95 * case.fixed_base_frequency_hz
    for pattern in case.patterns.values():
        shear_kn, moment_knm = pattern_resultants(pattern)
        assert shear_kn == pytest.approx(pattern.base_shear_kn, abs=0.03 * case.base_shear_kn)
        assert moment_knm == pytest.approx(pattern.overturning_knm, abs=0.03 * case.overturning_knm)


def test_a_steady_acceleration_gives_the_forces_of_statics():
    model = on_soil("squat-wheat-silo")
    solved = held_at(0.2, model)
    case, problem, raft = solved.result, solved.problem, model.foundation
    weights_kn = 2 * GRAVITY_M_S2 * problem.mass_kg / 1e3
    moment_knm = 0.2 * (
        weights_kn @ (problem.points_m[:, 2] + raft.thickness_m) + raft.weight_kn * raft.thickness_m / 2
    )
    assert case.weight_kn == pytest.approx(weights_kn.sum() + raft.weight_kn)
    assert case.foundation_axial_kn == pytest.approx(case.weight_kn, rel=0.005)
    assert case.foundation_shear_kn == pytest.approx(0.2 * case.weight_kn, rel=0.02)
    assert case.foundation_moment_knm == pytest.approx(moment_knm, rel=0.02)
    assert case.eccentricity_m == pytest.approx(moment_knm / case.weight_kn, rel=0.02)
    mean_kpa = case.weight_kn / (np.pi * raft.radius_m**2)
    assert case.bearing_kpa == pytest.approx(
        mean_kpa * (1 + 4 * case.eccentricity_m / raft.radius_m), rel=0.01
    )
    assert case.lifted_share == case.sliding_m == 0

    assert case.floor_axial_kn > case.wall_base_axial_kn > 0
    assert case.floor_axial_kn + case.wall_base_axial_kn == pytest.approx(weights_kn.sum(), rel=0.02)
    assert case.floor_shear_kn + case.wall_base_shear_kn == pytest.approx(0.2 * weights_kn.sum(), rel=0.03)
    assert case.floor_moment_knm + case.wall_base_moment_knm == pytest.approx(case.overturning_knm, rel=0.001)


def test_rocking_is_no_drift_and_its_energy_is_counted():
    case = simulate(on_soil(speed_m_s=150), 0.4)
    assert case.lifted_share > 0.1 and case.outcome == "stood"
    assert case.roof_drift_ratio < 0.5 * case.tilt_rad
    assert case.health.set_index("name")["value"]["energy imbalance"] < 1e-3


@pytest.mark.parametrize("wall", ["rc", "elastic"])
def test_overturning_is_a_collapse(wall):
    solved = held_at(0.5, on_soil("paper-silo", radius_m=6.5), wall=wall)
    last = solved.result.limit_states[-1]
    assert (solved.result.outcome, last.cause, last.part, last.angle_deg) == (
        "collapsed",
        "overturning",
        "raft",
        180,
    )
    assert solved.result.tilt_rad == pytest.approx(0.1, rel=0.1)


def test_a_raft_that_is_held_neither_lifts_nor_slides():
    case = simulate(on_soil(uplift=False), 0.3)
    assert case.lifted_share == case.sliding_m == 0
    assert case.eccentricity_m > 8 / 3


def test_a_smooth_raft_slides_and_passes_on_no_more_than_its_friction():
    solved = held_at(0.25, on_soil("squat-wheat-silo", soil={"shear_wave_speed_m_s": 400, "friction": 0.2}))
    force = solved.solution.raft_history[:, FORCE]
    assert solved.result.sliding_m > 0.5
    assert np.abs(force[:, 0] / force[:, 2]).max() == pytest.approx(0.2)
    assert solved.result.levels[-1].peak_acceleration_g == pytest.approx(0.2, rel=0.1)
    assert np.abs(solved.solution.raft_history[:, MOTION][:, TILT]).max() < 1e-3


def test_the_whole_ring_rocks_as_the_half_does_in_any_direction():
    half, turned = (simulate(on_soil(), 0.15, **change) for change in ({}, {"direction_deg": 90}))
    assert half.lifted_share > 0.05
    for name in ("frequency_hz", "weight_kn", "tilt_rad", "bearing_kpa", "lifted_share", "overturning_knm"):
        assert getattr(turned, name) == pytest.approx(getattr(half, name), rel=0.02)


def test_springs_act_as_the_soil_that_they_are_taken_from():
    model = on_soil(uplift=False)
    raft = raft_of(
        model.foundation, mesh_of(paper_analysis("explicit", symmetry="none", mesh="coarse")).sector
    )
    springs = dict(
        zip(("horizontal_kn_m", "vertical_kn_m", "rocking_knm_rad"), raft.stiffness[1:4] / 1e3, strict=True)
    )
    soil, own = (
        held_at(0.05, each).result for each in (model, on_soil(soil=None, springs=springs, uplift=False))
    )
    assert own.frequency_hz == pytest.approx(soil.frequency_hz)
    assert own.tilt_rad == pytest.approx(soil.tilt_rad, rel=0.02)
    assert own.bearing_kpa is None


def test_a_thin_raft_on_rock_needs_no_shorter_step():
    rigid, on_rock = (simulate(model) for model in ("paper-silo", on_soil(speed_m_s=3000, thickness_m=0.1)))
    assert on_rock.lifted_share > 0.5
    assert on_rock.overturning_knm < 1.2 * rigid.overturning_knm


def test_ground_too_soft_to_hold_the_silo_upright_is_refused():
    springs = {"horizontal_kn_m": 2e6, "vertical_kn_m": 8e6, "rocking_knm_rad": 3e5}
    with pytest.raises(silofit.InputError, match="topple under its own weight"):
        simulate(on_soil(soil=None, springs=springs))


def test_the_edge_pressure_and_the_lifted_area_of_a_circle():
    # With half the circle in contact, e = 3 π a / 16 and the edge has 3 π / 2 times the mean.
    assert edge_pressure_ratio(np.array([0, 0.25, 3 * np.pi / 16])) == pytest.approx(
        [1, 2, 1.5 * np.pi], rel=0.002
    )
    assert [segment_share(depth) for depth in (0, 0.5, 1)] == pytest.approx([0, 0.5, 1])


def test_the_silos_own_drift_is_still_a_collapse(monkeypatch):
    monkeypatch.setattr("silofit.engine.limit_watch.COLLAPSE_DRIFT", 1e-4)
    result = held_at(0.15, on_soil()).result
    assert (result.outcome, result.limit_states[-1].cause) == ("collapsed", "drift")
    assert result.roof_drift_ratio == pytest.approx(1e-4, rel=0.05)
