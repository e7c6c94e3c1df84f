"""Shaking along y and z, and in a turned direction."""

from dataclasses import replace

import numpy as np
import pytest

import silofit
from silofit.engine.sway import SwayDamping, damping_per_s
from silofit.errors import InputError, UnhealthyCaseError
from silofit.mesh.build import mesh_of
from silofit.motion.components import combine
from silofit.motion.record import Record
from silofit.response.health import check_health
from silofit.simulation.loading import shaking_g
from silofit.simulation.simulator import Simulator, simulate
from silofit.verification.silos import paper_analysis, problem_of
from silofit.verification.suite import strong_el_centro
from silofit.verification.vertical_shaking import check_vertical_acceleration
from silofit.verification.whole_ring import check_three_components, check_whole_ring

X = strong_el_centro(2)
Y = replace(X, name="y", acceleration_g=0.5 * X.acceleration_g[::-1])
Z = Record("z", X.dt_s, 0.1 * np.sin(np.pi * X.times_s / X.duration_s) ** 2)
"""Never downward, so the mean reaction is well above the weight."""
HALF = paper_analysis("explicit", mesh="coarse")
WHOLE = paper_analysis("explicit", mesh="coarse", symmetry="none")


def case(record, pga_g=0.1, **settings):
    return silofit.simulate(
        "paper-silo", record, pga_g, engine="explicit", mesh="coarse", warn=False, **settings
    )


def numbers(result):
    return [*result.stations.peak_kpa, result.roof_drift_ratio, result.base_shear_kn]


@pytest.fixture(scope="module")
def whole():
    return problem_of(WHOLE)


def test_the_motion_is_scaled_by_x_and_turned_anticlockwise():
    analysis = paper_analysis("explicit", pga_g=0.2, solver={"time_step_s": X.dt_s})
    x, y, z = (0.2 / X.pga_g * one.acceleration_g for one in (X, Y, Z))

    def shaken(motion, **changes):
        return shaking_g(analysis.model_copy(update=changes), motion)

    np.testing.assert_allclose(shaken(combine(X, Y, Z), direction_deg=90).T, [-y, x, z])
    np.testing.assert_allclose(shaken(X, direction_deg=180), -x)
    at_ratios = shaken(combine(X, Y, Z), component_ratios=(2, 0, 1))
    assert np.abs(at_ratios).max(axis=0) == pytest.approx([0.2, 0, 0.1])


@pytest.mark.parametrize(
    ("axes", "settings", "symmetry"),
    [
        ("xz", {}, "auto"),
        ("x", {"direction_deg": -180}, "auto"),
        ("xyz", {"component_ratios": [1, 0, 0.65]}, "auto"),
        ("xy", {}, "none"),
        ("x", {"direction_deg": 90}, "none"),
        ("x", {"symmetry": "none"}, "none"),
    ],
)
def test_the_half_stays_only_where_it_is_exact(axes, settings, symmetry):
    assert paper_analysis("explicit", **settings).under(axes).symmetry == symmetry


def test_half_a_mesh_refuses_shaking_across_it():
    with pytest.raises(InputError, match="symmetry: none"):
        simulate(HALF, mesh_of(HALF), combine(X, Y))


@pytest.mark.parametrize("gap", [False, True])
def test_the_sway_of_a_ring_is_clear_of_twist_bulge_and_ovalling(whole, gap):
    random = np.random.default_rng(0)
    nodes = whole.recorded_nodes
    if gap:
        nodes = nodes[whole.points_m[nodes, 0] < 0.99 * whole.points_m[nodes, 0].max()]
    x, y, _ = whole.points_m[nodes].T
    angle = np.arctan2(y, x)
    radial, hoop = np.stack([np.cos(angle), np.sin(angle)], 1), np.stack([-np.sin(angle), np.cos(angle)], 1)
    for _ in range(20):
        translation, (twist, bulge, phase) = random.normal(size=2), random.normal(size=3)
        moved = translation + twist * hoop + bulge * (1 + np.cos(angle - phase))[:, None] * radial
        for waves in () if gap else (2, 3, 4):
            wave = waves * angle + random.normal()
            moved += np.cos(wave)[:, None] * radial - np.sin(wave)[:, None] / waves * hoop
        sway = replace(whole, recorded_nodes=nodes).sway.of(np.pad(moved, ((0, 0), (0, 1)))[None])
        np.testing.assert_allclose(sway[0] - translation, 0, atol=1e-9)


@pytest.mark.parametrize("shape", [(1, 0), (0, 1), (0.6, -0.8), (1, 0.5j)], ids=["x", "y", "skew", "ellipse"])
def test_the_damping_follows_a_sway_in_any_direction(whole, shape):
    softened_hz, time_s = 1.5, 0.02 * np.arange(50)
    sway_m = 0.01 * np.real(np.outer(np.exp(2j * np.pi * softened_hz * time_s), [*shape, 0]))
    free = ~whole.base.fixed[:, 0]
    reaction_n = -((2 * np.pi * softened_hz) ** 2) * whole.mass_kg[free].sum() * sway_m
    damping = SwayDamping(whole, 3.0)
    damping.follow(sway_m[:, None] * free[:, None], reaction_n)
    assert damping.per_s == pytest.approx(damping_per_s(whole, softened_hz))


def test_a_motion_along_the_diagonal_has_the_resultants_of_one_along_x():
    along_x, diagonal = case(X), case({"x": X, "y": X}, 0.1 / np.sqrt(2), histories=True)
    assert (along_x.sector, diagonal.sector) == ("half", "whole")
    assert numbers(diagonal) == pytest.approx(numbers(along_x), rel=0.03)
    np.testing.assert_allclose(diagonal.levels, along_x.levels, rtol=0.03)
    sway = diagonal.histories.sway
    assert np.hypot(sway.base_shear_kn, sway.base_shear_y_kn).max() == pytest.approx(diagonal.base_shear_kn)
    np.testing.assert_allclose(sway.roof_displacement_y_m, sway.roof_displacement_m, atol=1e-5)
    worst = diagonal.histories.pressures_kpa["0.5"].max().idxmax()
    assert worst % 180 == pytest.approx(45)


def test_whole_and_half_agree_under_x_and_z():
    half, whole = (case({"x": X, "z": Z}, symmetry=symmetry) for symmetry in ("auto", "none"))
    assert (half.sector, whole.sector) == ("half", "whole")
    assert numbers(whole) == pytest.approx(numbers(half), rel=0.01)
    assert half.stations.peak_kpa[0] > 1.01 * case(X).stations.peak_kpa[0]
    assert "has x and z" in half.notices[0]


def test_the_reactions_are_held_against_the_weight_that_the_vertical_shaking_gives():
    analysis = HALF.model_copy(update={"component_ratios": (1, 0, 3)})
    with Simulator() as simulator:
        solved = simulator.solve(analysis, mesh_of(analysis), combine(X, z=Z))
    unloaded = replace(solved.problem, loads=solved.problem.loads[:1])
    with pytest.raises(UnhealthyCaseError, match="mean reactions"):
        check_health(unloaded, solved.solution)


@pytest.mark.parametrize("record", [{"y": X}, {"x": X, "up": Z}, {"x": None}])
def test_components_are_named_x_y_and_z(record):
    with pytest.raises(InputError, match="expected the component x"):
        case(record)


@pytest.mark.parametrize(
    ("check", "engine"),
    [
        (check_vertical_acceleration, "explicit"),
        pytest.param(check_vertical_acceleration, "opensees", marks=pytest.mark.slow),
        pytest.param(check_whole_ring, "explicit", marks=pytest.mark.slow),
        pytest.param(check_whole_ring, "opensees", marks=pytest.mark.slow),
        pytest.param(check_three_components, "explicit", marks=pytest.mark.slow),
    ],
)
def test_verification(check, engine):
    checks = check(engine)
    assert checks and [one for one in checks if one.verdict == "FAIL"] == []
