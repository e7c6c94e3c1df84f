"""The cross-check passes engines that agree, and catches real faults, on solved cases."""

from pathlib import Path

import pytest

from silofit.engine.explicit import in_opensees
from silofit.engine.support import time_step_s
from silofit.mesh.build import mesh_of
from silofit.model.model_file import load_model
from silofit.motion.library import resolve_record
from silofit.motion.processing import trim
from silofit.results.case_tables import FinishedCase
from silofit.results.cross_check import GoverningCase, cross_check_notices, engine_agreement
from silofit.simulation.simulator import simulate
from silofit.verification.silos import paper_analysis
from silofit.verification.suite import strong_el_centro

ANALYSIS = paper_analysis("explicit", mesh="coarse", pga_g=0.3)
TRINIDAD = Path(__file__).resolve().parents[3] / "shared" / "records" / "formats" / "Trinidad.dat"


def solved(analysis, record):
    return simulate(analysis, mesh_of(analysis), record)


def verdict(ours, theirs):
    case = GoverningCase(FinishedCase("key", "record", "fit", ANALYSIS, ours), "high pressure")
    return " ".join(cross_check_notices(engine_agreement([(case, theirs)])))


def test_another_yield_surface_or_a_wall_that_cannot_crack_is_caught_and_round_off_is_not():
    record = strong_el_centro(3.0)
    sound = solved(ANALYSIS, record)
    assert sound.limit_state == "cracked"
    assert not verdict(solved(ANALYSIS.model_copy(update={"pga_g": 0.3000003}), record), sound)
    for fault in ({"fill_criterion": "drucker-prager"}, {"wall": "elastic"}):
        assert "exceeds the tolerance" in verdict(solved(ANALYSIS.model_copy(update=fault), record), sound)


@pytest.mark.parametrize(
    ("given_s", "step_s"), [(None, 0.00125), (0.02, 0.00125), (0.002, 0.0005), (1e-5, 1e-5)]
)
def test_the_twin_takes_the_explicit_engines_own_step_within_the_allowed_range(given_s, step_s):
    twin = in_opensees(paper_analysis("explicit", solver={"time_step_s": given_s}))
    assert (twin.engine, twin.solver.time_step_s) == ("opensees", pytest.approx(step_s))


@pytest.mark.parametrize("model", ["paper-silo", "squat-wheat-silo"])
def test_the_engines_take_the_same_step_by_default_in_strong_shaking(model):
    explicit, opensees = (
        paper_analysis(engine, model=load_model(model), pga_g=0.2) for engine in ("explicit", "opensees")
    )
    assert time_step_s(opensees) == time_step_s(in_opensees(explicit))


@pytest.mark.slow
@pytest.mark.skipif(not TRINIDAD.is_file(), reason="no real records beside the checkout")
def test_opensees_confirms_a_cracking_silo_at_its_default_step_but_not_at_twice_that():
    record = trim(resolve_record(str(TRINIDAD), base_dir=Path()), duration_s=3.0)
    ours = solved(ANALYSIS, record)
    default, longer = (
        solved(paper_analysis("opensees", mesh="coarse", pga_g=0.3, solver={"time_step_s": step_s}), record)
        for step_s in (None, 0.0025)
    )
    assert not verdict(ours, default)
    assert "exceeds the tolerance" in verdict(ours, longer)
