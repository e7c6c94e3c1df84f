"""Limit states and collapse, on real cases of the paper's silo under the SHW2 stand-in."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from silofit.engine import solve
from silofit.engine.limit_watch import LimitWatch, silo_limits
from silofit.errors import UnhealthyCaseError
from silofit.mesh.build import mesh_of
from silofit.model.model_file import load_model
from silofit.model.silo import mean_strengths
from silofit.motion.library import resolve_record
from silofit.motion.processing import trim
from silofit.simulation.simulator import Simulator, simulate
from silofit.verification.silos import paper_analysis, problem_of
from tests.simulation.silos import random_silo

RECORD = trim(resolve_record("shw2-stand-in", base_dir=Path()), arias_window=(0.01, 0.85), duration_s=8)


def solved(pga_g, engine="explicit", skirt_m=0.22, **changes):
    values = load_model("paper-silo").model_dump()
    values["geometry"]["skirt"]["thickness_m"] = skirt_m
    values["reinforcement"]["cover_m"] = min(0.04, skirt_m / 4)
    analysis = paper_analysis(engine, model=load_model(values), pga_g=pga_g, mesh="coarse", **changes)
    with Simulator() as simulator:
        return simulator.solve(analysis, mesh_of(analysis), RECORD)


@pytest.fixture(scope="module")
def collapsed():
    return solved(1.0)


def test_damage_rises_with_the_shaking_and_an_elastic_wall_is_not_watched(collapsed):
    states = [solved(pga_g).result.limit_state for pga_g in (0.05, 0.25, 0.55)]
    assert [*states, collapsed.result.limit_state] == ["intact", "cracked", "vertical-yielded", "collapsed"]
    elastic = solved(1.0, wall="elastic").result
    assert (elastic.limit_state, elastic.outcome) == ("not-tracked", "stood")


def test_a_case_stops_when_the_foot_of_the_skirt_crushes(collapsed):
    *earlier, collapse = collapsed.result.limit_states
    assert (collapse.part, collapse.cause) == ("skirt", "crushing")
    assert collapse.height_m < 1.5
    assert abs(np.cos(np.radians(collapse.angle_deg))) > 0.9
    assert all(state.time_s <= collapse.time_s for state in earlier)
    assert len(collapsed.solution.pressure_pa) * 0.005 == pytest.approx(collapse.time_s + 0.105)
    # No real strain or pressure is reported that a standing silo could not have.
    assert collapsed.result.roof_drift_ratio < 0.02
    assert collapsed.solution.raw_peak_pa.max() < 1.5 * collapsed.solution.pressure_pa.max()


def test_a_silo_that_is_called_collapsed_would_have_sunk_and_one_that_stood_has_not(collapsed):
    def sinking_m(solution):
        return np.ptp(solution.displacement_m[[0, -1], -1, 2])

    assert sinking_m(solve("explicit", replace(collapsed.problem, stops_at_collapse=False))) > 0.1
    assert abs(solved(0.55).solution.displacement_m[:, -1, 2].min()) < 0.01


@pytest.mark.slow
def test_opensees_collapses_at_the_same_instant_and_place(collapsed):
    ours, theirs = collapsed.result.limit_states[-1], solved(1.0, "opensees").result.limit_states[-1]
    assert theirs.time_s == pytest.approx(ours.time_s, abs=0.06)
    assert theirs.model_dump(exclude={"time_s"}) == ours.model_dump(exclude={"time_s"})


@pytest.mark.parametrize("seed", [5, 13, 15, 19])
def test_a_silo_that_is_already_sinking_is_collapsed_and_not_unhealthy(seed):
    analysis = paper_analysis("explicit", model=random_silo(seed), mesh="coarse", pga_g=2.0)
    assert simulate(analysis, mesh_of(analysis), RECORD).outcome == "collapsed"


def test_a_thin_skirt_collapses_early_and_a_far_thinner_one_never_stands():
    assert solved(0.4, skirt_m=0.1).result.outcome == "collapsed"
    with pytest.raises(UnhealthyCaseError, match="under its own weight"):
        solved(0.1, skirt_m=0.02)


@pytest.mark.parametrize("mesh", ["coarse", "medium", "fine"])
@pytest.mark.parametrize(("share", "worst"), [(0.05, None), (0.8, "crushed"), (1.2, "collapsed")])
def test_a_band_is_judged_by_its_shortening_whatever_the_mesh(mesh, share, worst):
    problem = problem_of(paper_analysis("explicit", mesh=mesh))
    concrete, heights_m = problem.sections[0].concrete, problem.points_m[:, 2]
    row_m = problem.points_m[problem.recorded_nodes[1], 2]
    frame = np.zeros((1, len(heights_m), 6))
    frame[0, :, 2] = -(concrete.crushing_strain * row_m + share * concrete.spent_shortening_m) * (
        heights_m > 0
    )
    watch = LimitWatch(problem, silo_limits(problem))
    watch.look(frame, 0)
    assert [reached.state for reached in watch.reached][-1:] == [worst] * bool(worst)


def test_the_strains_of_a_swelling_and_of_an_ovalling_ring_are_those_of_shell_theory():
    problem = problem_of(paper_analysis("explicit", mesh="finer"))
    x, y, _ = problem.points_m.T
    angle, radius_m = np.arctan2(y, x), 6.0
    outward, along = (
        np.column_stack([np.cos(angle), np.sin(angle)]),
        np.column_stack([-np.sin(angle), np.cos(angle)]),
    )
    wall = np.array([section.part == "wall" for section in problem.sections])[problem.shell_section]

    def strains(radial_m, tangential_m, turn):
        moved = radial_m[:, None] * outward + tangential_m[:, None] * along
        field = np.column_stack([moved, np.zeros((len(x), 3)), turn])
        return (problem.shell_family.strain_operator() @ field.ravel()).reshape(5, -1)[:, wall]

    np.testing.assert_allclose(strains(0.006 + 0 * x, 0 * x, 0 * x)[0], 1e-3, rtol=0.005)
    # An inextensible oval, w = cos 2θ, bends by 3 w / R².
    hoop, *_, bend, _ = strains(np.cos(2 * angle), -np.sin(2 * angle) / 2, 1.5 * np.sin(2 * angle) / radius_m)
    centre = np.angle((x + 1j * y)[problem.shells[wall]].mean(axis=1))
    np.testing.assert_allclose(bend, 3 * np.cos(2 * centre) / radius_m**2, atol=0.002)
    assert np.abs(hoop).max() < 0.005


def test_only_characteristic_strengths_are_raised():
    model = load_model("paper-silo")
    concrete, steel = mean_strengths(model)
    assert (concrete.compressive_strength_mpa, steel.yield_strength_mpa) == pytest.approx((28.1, 440))
    assert mean_strengths(model.model_copy(update={"strengths": None})) == (
        model.concrete,
        model.reinforcement,
    )
