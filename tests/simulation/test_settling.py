"""Any silo comes to rest before its shaking, and cases share that state without a change of any number."""

from dataclasses import replace

import numpy as np
import pytest

from silofit.engine import solve
from silofit.mesh.build import mesh_of
from silofit.model.model_file import load_model
from silofit.simulation import simulate
from silofit.simulation.simulator import Simulator
from silofit.verification.silos import paper_analysis, problem_of
from silofit.verification.suite import strong_el_centro
from tests.simulation.silos import random_silo

RECORD = strong_el_centro(1.0)


def solved(model, engine="explicit", **changes):
    analysis = paper_analysis(engine, model=model, mesh="coarse", **changes)
    return simulate(analysis, mesh_of(analysis), RECORD)


def static_kpa(result):
    return np.array([station.static_kpa for station in result.stations])


def tall_and_soft(**changes):
    """Its fill bobs at 0.75 Hz, which its own damping takes many seconds to stop."""
    values = load_model("paper-silo").model_dump() | changes
    values["geometry"] = {
        "inner_diameter_m": 23,
        "wall_thickness_m": 0.53,
        "fill_height_m": 33,
        "height_m": 35,
    }
    values["fill"] |= {"unit_weight_kn_m3": 15.3, "elastic_modulus_mpa": 13.2, "phi_deg": 27, "mu": 0.295}
    values["reinforcement"]["wall"]["hoop_ratio"] = 0.0224
    return load_model(values)


@pytest.mark.parametrize("seed", range(20))
def test_any_ordinary_silo_gives_a_healthy_case_that_a_real_silo_could(seed):
    model = random_silo(seed)
    result = solved(model, fill_criterion="mohr-coulomb")
    middle = next(station for station in result.stations if station.station == "0.5")
    hydrostatic_kpa = model.fill.unit_weight_kn_m3 * model.geometry.wall_fill_height_m / 2
    assert 0.05 * hydrostatic_kpa < middle.static_kpa < 0.6 * hydrostatic_kpa
    assert middle.static_kpa < middle.peak_kpa < 1.5 * hydrostatic_kpa
    assert result.roof_drift_ratio < 0.003


def test_a_tall_soft_fill_settles_in_both_engines_whatever_the_damping():
    damped, undamped = (solved(tall_and_soft(damping_ratio=ratio)) for ratio in (0.05, 0))
    np.testing.assert_allclose(static_kpa(undamped), static_kpa(damped), rtol=0.002)
    np.testing.assert_allclose(static_kpa(solved(tall_and_soft(), "opensees")), static_kpa(damped), rtol=0.01)


def test_settling_is_brief_and_ends_where_a_very_slow_filling_does():
    squat = load_model("squat-wheat-silo")
    brief, slow = solved(squat), solved(squat, solver={"gravity_ramp_s": 20, "rest_s": 5})
    assert brief.settling_s < 1.5
    assert slow.settling_s == pytest.approx(25, abs=0.01)
    np.testing.assert_allclose(static_kpa(brief), static_kpa(slow), rtol=0.005, atol=0.1)


def test_a_roof_that_is_far_slower_than_a_stiff_fill_comes_to_rest_too():
    values = load_model("squat-wheat-silo").model_dump()
    values["geometry"]["roof_thickness_m"] = 0.3
    values["fill"]["elastic_modulus_mpa"] = 300
    problem = problem_of(paper_analysis("explicit", model=load_model(values), mesh="coarse", wall="elastic"))
    solution = solve("explicit", problem)
    assert solution.settled.seconds > 6 * problem.gravity.period_s
    weight_n = -problem.gravity.force_n[problem.base.moves(2), 2].sum()
    np.testing.assert_allclose(solution.reaction_n[:, 2], weight_n, rtol=0.003)


@pytest.mark.parametrize("engine", ["explicit", pytest.param("opensees", marks=pytest.mark.slow)])
def test_a_case_is_the_same_to_the_last_bit_whatever_ran_before_it(engine):
    base = paper_analysis(engine, model=load_model("squat-wheat-silo"), mesh="coarse", wall="elastic")
    rough = base.analysis(base.model, 0.2, 30, 0.5)
    mesh, record = mesh_of(base), strong_el_centro(0.2)
    with Simulator() as simulator:
        *_, shared = (
            simulator.simulate(analysis, mesh, record)
            for analysis in (base, rough.model_copy(update={"pga_g": 0.1}), rough)
        )
    alone = simulate(rough, mesh, record)
    assert shared.model_dump(exclude={"solve_seconds"}) == alone.model_dump(exclude={"solve_seconds"})


def test_only_friction_and_loads_leave_the_shared_parts_alone():
    problem = problem_of(paper_analysis("explicit", mesh="coarse"))
    smooth = replace(problem, contacts=replace(problem.contacts, friction=0.1))
    heavy = replace(problem, mass_kg=problem.mass_kg * 1.001)
    assert replace(problem, loads=(), duration_s=9).rest_key == problem.rest_key != smooth.rest_key
    assert smooth.elastic_key == problem.elastic_key != heavy.elastic_key
