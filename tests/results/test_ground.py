"""What every answer says of the ground."""

import numpy as np
import pytest

import silofit
from silofit.design.answer import design_answer
from silofit.engine import solve
from silofit.engine.filtering import low_pass
from silofit.engine.support import low_pass_hz
from silofit.formula import load_coefficients
from silofit.formula.description import describe_origin
from silofit.mesh.build import mesh_of
from silofit.model.model_file import load_model
from silofit.notices import Notice, NoticeCode
from silofit.response.reduction import summarise
from silofit.results.finished_study import FinishedStudy
from silofit.results.ground_notices import ground_notices, with_ground_forces
from silofit.simulation.structure import assemble
from silofit.statics.rigid_ground import RIGID, silo_weight_kn, usual_raft_notice
from silofit.units import GRAVITY_M_S2
from silofit.verification.silos import paper_analysis, problem_of
from tests.promises.surface import STORED
from tests.report.made_up_run import made_up_result

PAPER = paper_analysis("explicit", mesh="coarse")
SECOND = STORED.with_name("release-2")


def codes(notices):
    return [one.code for one in notices]


@pytest.mark.parametrize(
    "name", ["paper-silo-with-openings", "silo-on-columns", "steel-silo", "heaped-wheat-silo"]
)
def test_the_weight_from_the_dimensions_is_that_of_the_mesh(name):
    analysis = PAPER.model_copy(update={"model": load_model(name), "mesh": "medium"})
    assembly = assemble(analysis, mesh_of(analysis))
    mesh_kn = assembly.sector.copies * GRAVITY_M_S2 * assembly.mass_kg.sum() / 1e3
    assert silo_weight_kn(analysis.model) == pytest.approx(mesh_kn, rel=0.02)


def test_the_eccentricity_takes_the_moment_and_the_vertical_force_at_one_instant():
    """The ground accelerates sideways, and then also downward: the same moment on less weight."""
    time_s = np.arange(0, 4, 0.005)
    ramps = [np.clip((time_s - start_s) / 1.5, 0, 1) for start_s in (0, 2)]
    sideways, downward = (0.5 - np.cos(np.pi * ramp) / 2 for ramp in ramps)
    ground_g = np.column_stack([0.05 * sideways, 0 * time_s, -0.3 * downward])
    problem = problem_of(PAPER, ground_g)
    solution = solve("explicit", problem)
    result = summarise(PAPER, problem, solution, ground_g)
    least = low_pass(solution.reaction_n[:, 2], problem.time_step_s, low_pass_hz(PAPER)).min()
    assert 2 * least / 1e3 / result.weight_kn == pytest.approx(0.7, abs=0.03)
    assert result.eccentricity_m == pytest.approx(result.overturning_knm / result.weight_kn / 0.7, rel=0.08)


@pytest.mark.parametrize(
    ("eccentricity_m", "code"), [(2.6, None), (2.7, NoticeCode.LIFTS), (8.1, NoticeCode.TIPS)]
)
def test_a_usual_raft_lifts_from_a_third_of_its_radius_and_tips_from_its_edge(eccentricity_m, code):
    notice = usual_raft_notice(6, eccentricity_m)
    assert (notice and notice.code, notice and Notice.stored(notice).code) == (code, code)


def test_a_run_names_the_lowest_level_that_lifts_and_the_lowest_that_tips():
    reached = [(0.05, 1), (0.1, 3), (0.1, 4), (0.2, 6), (0.5, 9), (0.6, 7), (0.8, 12)]
    result = made_up_result(PAPER)
    cases = [(PAPER.model, result.model_copy(update={"pga_g": g, "eccentricity_m": e})) for g, e in reached]
    rigid, lifts, tips = ground_notices(cases)
    assert rigid == RIGID and ground_notices(cases[:1]) == [RIGID]
    assert "lift from 0.1 g: the resultant lies 4.0 m" in lifts
    assert "from 0.5 g: the resultant lies 9.0 m" in tips


def test_a_stored_run_gains_the_weight_and_the_eccentricity_without_solving():
    run = FinishedStudy(SECOND / "design-run")
    answer = design_answer(run)
    demands = answer.demands
    assert demands.eccentricity_m.value == pytest.approx(
        demands.overturning_knm.value / demands.weight_kn, rel=0.05
    )
    assert NoticeCode.RIGID_GROUND in codes(answer.caveats) and "rigid ground" in answer.labels
    assert NoticeCode.LIFTS in codes(answer.caveats) and answer.needs_attention
    assert "But on a raft of usual size the edge would lift" in answer.summary


def test_a_run_of_the_first_release_has_a_weight_and_says_that_it_has_no_eccentricity():
    case = FinishedStudy(STORED / "run").cases[0]
    assert case.result.weight_kn and case.result.eccentricity_m is None
    assert with_ground_forces(case.result, case.analysis.model) is case.result
    notices = silofit.open_run(STORED / "run", warn=False).notices
    assert RIGID in notices and any("stored no eccentricity" in one for one in notices)


@pytest.mark.parametrize("source", ["published", "reference", STORED / "run", SECOND / "coefficients-3.json"])
def test_every_older_fit_belongs_to_rigid_ground(source):
    assert "fixed to rigid ground" in describe_origin(load_coefficients(source))[0]


def test_the_estimate_says_the_same(tmp_path):
    path = tmp_path / "factors.json"
    weak = silofit.estimate("paper-silo", 0.05, coefficients_out=path)
    assert RIGID in weak.notices and not weak.warnings
    assert weak.weight_kn == pytest.approx(silo_weight_kn(PAPER.model), rel=0.02)
    assert codes(silofit.estimate("paper-silo", 0.2, warn=False).warnings) == [NoticeCode.LIFTS]
    assert {NoticeCode.LIFTS, NoticeCode.RIGID_GROUND} <= {*codes(load_coefficients(path).provenance.notices)}
