"""Columns and ties, alone and under a silo, in both engines."""

from dataclasses import replace
from types import SimpleNamespace

import meshio
import numpy as np
import pytest

from silofit.design.demands import column_demand
from silofit.engine import solve
from silofit.engine.base import Base
from silofit.engine.column_sections import AXIAL, ColumnSection
from silofit.engine.limit_watch import LimitWatch, silo_limits
from silofit.engine.materials import Steel
from silofit.model.model_file import load_model
from silofit.response import paraview
from silofit.response.reduction import summarise
from silofit.results.peak_profiles import LevelCases
from silofit.verification.benchmark.timing import el_centro_g
from silofit.verification.column_frame import (
    HEIGHT_M,
    capped_frame,
    check_columns,
    jacked_column,
    reinforced_section,
)
from silofit.verification.silos import paper_analysis, problem_of
from tests.engine.explicit.problems import Rig

BOX = ColumnSection(0.3, 0.4, 210e9, 0.3, box_thickness_m=0.016, plate=Steel(210e9, 300e6, 0.0))


def shaken(engine, model, pga_g, record_s, **changes):
    analysis = paper_analysis(engine, model=load_model(model), mesh="coarse", pga_g=pga_g)
    ground_g = el_centro_g(analysis, record_s)
    problem = replace(problem_of(analysis, ground_g), **changes)
    solution = solve(engine, problem)
    return problem, solution, summarise(analysis, problem, solution, ground_g)


@pytest.fixture(scope="module")
def on_columns():
    return shaken("explicit", "silo-on-columns", 0.4, 3.0, keeps_frames=True)


def test_frequency_and_strength_are_those_of_theory():
    assert {check.verdict for check in check_columns("explicit")} == {"pass"}


@pytest.mark.parametrize("section", [reinforced_section(0.5, 0.8), BOX, replace(BOX, plate=None)])
def test_the_kernels_of_columns_and_ties_follow_their_matrices_and_allow_rigid_motion(section):
    frame = capped_frame(section)
    soft = replace(frame.sections[0], elastic_modulus_pa=1e8)
    ties = replace(frame.ties, stiffness_n_m=1e9, stiffness_nm_rad=1e8)
    rig = Rig(replace(frame, base=Base([], frame.base.fixed & False), sections=(soft,), ties=ties))
    move = 1e-7 * np.random.default_rng(0).normal(size=rig.dofs.size) * rig.dofs.free
    expected = rig.elastic.wall_n_m @ move
    np.testing.assert_allclose(rig.move(move), expected, atol=1e-5 * np.abs(expected).max())

    spin, rigid = np.array([0.3, -0.5, 0.8]), np.zeros(rig.dofs.size)
    motion = np.hstack([np.cross(spin, frame.points_m) + 1, spin + 0 * frame.points_m])
    rigid[rig.dofs.with_rotations(np.arange(len(motion)))] = motion
    assert np.abs(rig.elastic.wall_n_m @ rigid).max() < 1e-12 * rig.elastic.wall_n_m.max()


def test_a_box_carries_its_plastic_moment():
    modulus_m3 = (0.3 * 0.4**2 - 0.268 * 0.368**2) / 4
    shear_n = -solve("explicit", jacked_column(BOX, 0.0, 0, [0.03])).reaction_n[-1, 0]
    assert shear_n == pytest.approx(2 * 300e6 * modulus_m3 / HEIGHT_M, rel=0.01)


@pytest.mark.parametrize(("load_share", "drift", "worst"), [(0.3, 0.018, "yielded"), (1.1, 0.0, "collapsed")])
def test_a_box_is_crushed_by_its_squash_load_and_not_by_a_hinge(load_share, drift, worst):
    box = replace(BOX, plate=replace(BOX.plate, hardening_ratio=0.005))
    column = jacked_column(box, load_share * 300e6 * box.steel_fibres[:, 2].sum(), 0, [drift])
    last = solve("explicit", replace(column, stops_at_collapse=True)).limit_states[-1]
    assert (last.state, last.cause) == (worst, "crushing" if worst == "collapsed" else None)


def test_the_engines_follow_one_loop_through_yield_and_crushing():
    column = replace(jacked_column(reinforced_section(0.5, 0.8), 2e6, 30, [0.012, -0.012]), time_step_s=0.002)
    reference, fast = (solve(engine, column) for engine in ("opensees", "explicit"))
    # The axial force rings where the jack turns, and each engine's step damps that differently.
    np.testing.assert_allclose(fast.reaction_n[:, :2], reference.reaction_n[:, :2], atol=25e3)
    for name in ("largest", "least"):
        np.testing.assert_allclose(
            *(getattr(each.column_forces, name)[:, 1:] for each in (fast, reference)), atol=3e4
        )


@pytest.mark.parametrize(("sway", "state"), [(0.039, "intact"), (0.041, "collapsed")])
def test_a_column_that_leans_too_far_has_collapsed_at_its_head(sway, state):
    frame = replace(capped_frame(BOX), stops_at_collapse=True, recorded_nodes=np.array([6]))
    leaning = np.zeros((1, len(frame.points_m), 6))
    nodes = frame.columns.nodes[2]
    leaning[0, nodes, :2] = sway * frame.points_m[nodes, 2:] * [0.6, 0.8]
    leaning[0, nodes, 3:5] = sway * np.array([-0.8, 0.6])
    collapse = LimitWatch(frame, silo_limits(frame)).look(leaning, 0)
    assert (collapse.state if collapse else "intact") == state
    if collapse:
        assert (collapse.cause, collapse.part) == ("drift", "columns")
        assert collapse.place_m == pytest.approx(frame.points_m[nodes[-1]])


@pytest.mark.parametrize("looks", [1, 2])
@pytest.mark.parametrize("do_columns_crush", [True, False])
def test_columns_that_crush_after_the_wall_are_called_crushed(on_columns, do_columns_crush, looks):
    problem, solution, _ = on_columns
    concrete, heights_m = problem.columns.section.reinforced.concrete, problem.points_m[:, 2]
    frames = np.zeros((2, len(heights_m), 6))
    low_m, high_m = np.unique(heights_m[problem.shells][heights_m[problem.shells] > 12].round(6))[:2]
    band_m = concrete.crushing_strain * (high_m - low_m) + 0.5 * concrete.spent_shortening_m
    frames[:, :, 2] = -band_m * (heights_m > (low_m + high_m) / 2)
    nodes = problem.columns.nodes
    strain = concrete.crushing_strain + 0.6 * concrete.spent_shortening_m / heights_m[nodes].max()
    frames[1, nodes, 2] = -strain * heights_m[nodes] * do_columns_crush
    watch = LimitWatch(problem, silo_limits(problem))
    for index, some in enumerate(np.split(frames, looks)):
        watch.look(some, 100 + index * problem.frame_every)

    analysis = paper_analysis("explicit", model=load_model("silo-on-columns"), mesh="coarse", pga_g=0.4)
    solution = replace(solution, limit_states=watch.reached, column_stress_ratios=np.full(8, 1.01))
    result = summarise(analysis, problem, solution, el_centro_g(analysis, 3.0))
    assert [(one.state, one.part) for one in result.limit_states] == [("crushed", "wall")]
    older = result.model_copy(update={"limit_states_by_part": None})
    states = [column_demand(LevelCases([SimpleNamespace(result=one)])).limit_state for one in (result, older)]
    assert states == ["crushed" if do_columns_crush else "yielded", "perhaps crushed"]


def test_the_columns_carry_the_weight_and_the_shear(on_columns):
    problem, solution, result = on_columns
    weight_n = problem.base.carried_weight_n(problem.mass_kg)
    assert -solution.column_forces.at_rest[:, 0, AXIAL].sum() == pytest.approx(weight_n, rel=2e-3)
    assert 1 < sum(each.peak_shear_kn for each in result.columns) / result.base_shear_kn < 1.3
    worst = max(result.columns, key=lambda each: each.peak_moment_knm)
    clear_m = problem.points_m[problem.columns.nodes[0, -1], 2]
    assert worst.peak_moment_knm == pytest.approx(worst.peak_shear_kn * clear_m / 2, rel=0.1)
    assert worst.least_axial_kn <= worst.axial_at_peak_moment_kn < worst.static_axial_kn < 0
    assert {(each.state, each.part) for each in result.limit_states} >= {("vertical-yielded", "columns")}


def test_paraview_shows_the_columns_and_their_yield(on_columns, tmp_path):
    problem, solution, result = on_columns
    paraview.write_envelope(tmp_path / "envelope.vtu", problem, solution, result)
    mesh = meshio.read(tmp_path / "envelope.vtu")
    assert mesh.points[mesh.cells_dict["line"], 2].min() == 0
    ratios = mesh.cell_data_dict["column_stress_ratio"]["line"][: len(result.columns)]
    assert ratios == pytest.approx([each.stress_ratio for each in result.columns], abs=1e-6)
    assert mesh.cell_data_dict["damage"]["line"].max() == 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "pga_g"), [("silo-on-columns", 0.4), ("steel-silo", 0.1), ("paper-silo-with-openings", 0.1)]
)
def test_the_engines_agree_on_a_silo(model, pga_g):
    reference, fast = (shaken(engine, model, pga_g, 2.0)[2] for engine in ("opensees", "explicit"))
    assert fast.frequency_hz == pytest.approx(reference.frequency_hz, rel=1e-3)
    assert fast.limit_state == reference.limit_state
    for name in ("base_shear_kn", "overturning_knm", "roof_drift_ratio"):
        assert getattr(fast, name) == pytest.approx(getattr(reference, name), rel=0.05)
    peaks = ([station.peak_kpa for station in each.stations] for each in (fast, reference))
    np.testing.assert_allclose(*peaks, rtol=0.05)
