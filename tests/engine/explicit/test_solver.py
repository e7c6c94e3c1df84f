import math
import sys
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from scipy import linalg

from silofit.engine.base import Base
from silofit.engine.explicit import time_step
from silofit.engine.explicit.elastic_system import describe_elastic
from silofit.errors import InputError
from silofit.verification.silos import paper_analysis, problem_of
from tests.engine.explicit.problems import CRACKING, CUBE, FILL, column, half_tube, problem_on, solve, steady


@pytest.fixture(scope="module")
def silo():
    shaking_g = 0.5 * np.sin(2 * np.pi * 2.5 * np.arange(200) * 0.005)
    return problem_of(paper_analysis("explicit", mesh="coarse", fill_criterion="mohr-coulomb"), shaking_g)


def on_top(problem, force_n):
    heights = problem.points_m[:, 2:]
    return (steady((heights == heights.max()) * np.array(force_n, float)),)


@pytest.mark.parametrize("damping_ratio", [0, 0.05, 0.9])
def test_a_sudden_load_rings_as_a_damped_oscillator_does(damping_ratio):
    problem = column(1, mass_kg=np.full(8, 1e4), damping_ratio=damping_ratio, time_step_s=0.001)
    problem.base.fixed[:, :2] = True
    stiffness = FILL.bulk_modulus_pa + 4 / 3 * FILL.shear_modulus_pa
    omega = math.sqrt(stiffness / 4e4)
    problem = replace(
        problem, loads=on_top(problem, [0, 0, -250]), damping_frequency_hz=omega / (2 * math.pi)
    )
    solution, phase = solve(problem), omega * problem.time_s
    root = math.sqrt(1 - damping_ratio**2)
    ringing = np.exp(-damping_ratio * phase) * (
        np.cos(root * phase) + damping_ratio / root * np.sin(root * phase)
    )
    np.testing.assert_allclose(solution.displacement_m[:, 7, 2] * stiffness / -1e3, 1 - ringing, atol=0.01)
    assert solution.energy_error < 1e-4
    assert solution.added_mass_ratio == 0


def test_the_walls_added_inertia_leaves_free_fall_alone():
    tube = half_tube(8, 3, duration_s=0.5)
    tube = replace(
        tube,
        base=Base(tube.base.nodes, np.zeros_like(tube.base.fixed)),
        loads=(steady(np.tile([0, 0, -1e3], (27, 1))),),
    )
    fall_m = solve(tube).displacement_m[:, :, 2]
    np.testing.assert_allclose(fall_m, np.outer(-5 * tube.time_s**2, np.ones(27)), rtol=1e-3)


def test_a_loaded_wall_settles_on_the_static_solution_and_its_reactions():
    tube = half_tube(8, 6, damping_ratio=1.0, damping_frequency_hz=30.0)
    tube = replace(tube, loads=on_top(tube, [1e3, 0, -2e3]))
    elastic = describe_elastic(tube)
    free, expected = elastic.dofs.free, np.zeros(elastic.dofs.size)
    load = elastic.dofs.field(tube.loads[0].force_n)
    expected[free] = np.linalg.solve(elastic.wall_n_m.toarray()[free][:, free], load[free])
    solution = solve(tube)
    np.testing.assert_allclose(
        solution.displacement_m[-1],
        expected[elastic.dofs.translations()],
        atol=1e-3 * abs(expected).max(),
    )
    assert solution.reaction_n[-1, [0, 2]] == pytest.approx([-9e3, 18e3], rel=1e-3)


def test_the_frequency_is_that_of_the_mode_with_most_lateral_mass_not_the_lowest():
    tube = half_tube(12, 9, section=CRACKING, damping_frequency_hz=None, duration_s=0.005)
    elastic = describe_elastic(tube)
    free = elastic.dofs.free
    mass, lateral = elastic.mass_kg[free], elastic.dofs.field(np.array([1.0, 0, 0]))[free]
    flexibilities, shapes = linalg.eigh(np.diag(mass), elastic.wall_n_m.toarray()[free][:, free])
    flexibilities, shapes = flexibilities[:-40:-1], shapes[:, :-40:-1]
    best = np.argmax((mass * lateral @ shapes) ** 2 / flexibilities)
    assert best > 0
    assert solve(tube).frequency_hz == pytest.approx(flexibilities[best] ** -0.5 / (2 * np.pi), rel=1e-6)


def test_the_step_is_stable_nearly_the_longest_and_adds_little_mass(silo):
    elastic = describe_elastic(replace(silo, fill=replace(silo.fill, elastic_modulus_pa=2e9)))
    step = time_step.choose_step(elastic, 0.005)
    free = elastic.dofs.free & (elastic.mass_kg > 0)
    scale = step.mass_kg[free] ** -0.5
    highest = np.linalg.eigvalsh(scale[:, None] * elastic.fill_n_m[free][:, free].toarray() * scale)[-1]
    assert 0.8 < math.sqrt(highest) * step.seconds / time_step.CRITICAL < 0.95
    assert 0 < step.mass_kg[free].sum() / elastic.mass_kg[free].sum() - 1 <= 0.002
    assert step.seconds * step.per_output == pytest.approx(0.005)


def test_the_energy_balances_through_cracking_flow_and_separation(silo):
    solution = solve(silo)
    assert solution.pressure_pa[-200:].min() == 0
    assert 0 < solution.energy_error < 1e-3
    assert 0 < solution.added_mass_ratio < 0.003
    assert (solution.raw_peak_pa >= solution.pressure_pa.max(axis=0) * (1 - 1e-6)).all()


def test_the_energy_balance_exposes_an_unstable_step_that_stays_finite(monkeypatch):
    monkeypatch.setattr(time_step, "_SAFETY", 1.3)
    problem = column(3, fill=replace(FILL, elastic_modulus_pa=2e10), duration_s=0.005)
    solution = solve(replace(problem, loads=on_top(problem, [10, 0, -1e3])))
    assert np.isfinite(solution.displacement_m).all()
    assert solution.energy_error > 0.01


def test_a_run_that_blows_up_stops_and_leaves_no_numbers(monkeypatch):
    monkeypatch.setattr(time_step, "_SAFETY", 2)
    problem, told = column(3, fill=replace(FILL, elastic_modulus_pa=2e10), duration_s=5), []
    solution = solve(replace(problem, loads=on_top(problem, [10, 0, -1e3])), told.append)
    assert np.isnan(solution.displacement_m[-1]).all()
    assert solution.energy_error == math.inf
    assert 1 not in told


def test_the_tension_share_is_the_volume_pulled_past_the_apex():
    points = np.vstack([CUBE, CUBE * [3, 1, 1]])
    outward = np.vstack([(2 * CUBE - 1) * 5e3, -(2 * CUBE - 1) * [5e3, 15e3, 15e3]])
    problem = problem_on(
        points, bricks=np.arange(16).reshape(2, 8), loads=(steady(outward),), duration_s=0.005
    )
    yielding = replace(problem, fill=replace(FILL, criterion="mohr-coulomb"))
    assert solve(yielding).tension_share.max() == pytest.approx(0.25)
    assert not solve(problem).tension_share.any()


def test_fill_without_cohesion_is_not_called_loose_before_gravity_comes_on(silo):
    loose = replace(silo, fill=replace(silo.fill, cohesion_pa=0), duration_s=1)
    assert solve(loose).tension_share.max() < 0.02


@pytest.mark.parametrize("every", [1, 7, 130])
def test_frames_fall_on_their_outputs_and_change_nothing(every):
    problem, told = column(2, duration_s=1.5), []
    problem = replace(problem, loads=on_top(problem, [100, 0, 0]))
    plain, framed = solve(problem), solve(replace(problem, frame_every=every, keeps_frames=True), told.append)
    assert plain.frames_m.shape == (0, 12, 3)
    np.testing.assert_array_equal(
        framed.frames_m, plain.displacement_m[every - 1 :: every].astype(np.float32)
    )
    assert told == sorted(told)
    assert told[-1] == 1


def test_memory_grows_with_the_output_alone():
    def beyond_output(duration_s):
        problem = column(1, duration_s=duration_s, recorded_nodes=np.arange(1))
        problem = replace(problem, loads=on_top(problem, [100, 0, 0]))
        tracemalloc.start()
        # Python caches the names that Numba looks up, a few thousand at most.
        solution = solve(problem, lambda _: sys._clear_type_cache())
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        histories = (solution.displacement_m, solution.reaction_n, solution.tension_share)
        return peak - sum(history.nbytes for history in histories)

    solve(column(1))
    # One stray number an output would add 320 kB.
    assert beyond_output(202) - beyond_output(2) < 1e5


def test_problems_with_no_lateral_mode_or_no_mass_are_refused():
    with pytest.raises(InputError, match="no lateral mode"):
        solve(column(1, base=Base([], np.ones((8, 6), bool)), damping_frequency_hz=None))
    with pytest.raises(InputError, match="no stable step"):
        solve(column(1, mass_kg=np.zeros(8)))
