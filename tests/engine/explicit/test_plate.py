"""Steel plate: its law against a plain second implementation, and a very thin wall against theory."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from silofit import engine
from silofit.engine.base import Base
from silofit.engine.materials import Steel
from silofit.engine.problem import Load
from silofit.engine.shell_sections import PlateSection
from silofit.verification.steel_tube import check_steel_tube, quarter_tube
from tests.engine.explicit.problems import half_tube, solve
from tests.engine.explicit.test_concrete import resultants

MODULUS_PA, POISSON = 210e9, 0.3
ELASTIC_PA = MODULUS_PA / (1 - POISSON**2) * np.array([[1, POISSON, 0], [POISSON, 1, 0], [0, 0, 0.35]])
MISES = np.array([[1, -0.5, 0], [-0.5, 1, 0], [0, 0, 3]])


def plate(thickness_m, yield_pa=300e6, hardening=0.01):
    return PlateSection(thickness_m, MODULUS_PA, POISSON, Steel(MODULUS_PA, yield_pa, hardening))


def stresses_pa(steel, strains):
    """Backward Euler in Cartesian components."""
    plastic, back = np.zeros((2, 3))

    def relative(multiplier):
        matrix = np.eye(3) + multiplier * (ELASTIC_PA @ MISES + steel.plastic_modulus_pa * np.eye(3))
        return np.linalg.solve(matrix, ELASTIC_PA @ (strain - plastic) - back)

    def excess(multiplier):
        return np.sqrt(relative(multiplier) @ MISES @ relative(multiplier)) / steel.yield_pa - 1

    for strain in strains:
        if excess(0) > 0:
            multiplier = brentq(excess, 0, 1e-8, xtol=1e-22)
            change = multiplier * relative(multiplier)
            plastic, back = plastic + MISES @ change, back + steel.plastic_modulus_pa * change
        yield ELASTIC_PA @ (strain - plastic)


@pytest.mark.parametrize(("count", "hardening"), [(1, 0.0), (5, 0.02)])
def test_wandering_strains_that_yield_and_reverse_match_a_second_implementation(count, hardening):
    section, heights_m = plate(0.01, hardening=hardening), np.array([-3, -1, 1, 3]) * 0.01 / 8
    growth = np.geomspace(1e-4, 4e-3, 25)[:, None] * [1, 1, 1, 100, 100, 100]
    paths = np.cumsum(np.random.default_rng(count).normal(size=(count, 25, 6)) * growth, axis=1)
    for path, found in zip(paths, resultants(paths, section), strict=True):
        layers = np.array(
            [list(stresses_pa(section.steel, path[:, :3] + z * path[:, 3:])) for z in heights_m]
        )
        np.testing.assert_allclose(found[:, :3] / 0.01, layers.mean(axis=0), atol=3e5)
        np.testing.assert_allclose(found[:, 3:] / 0.0025, np.tensordot(heights_m, layers, 1), atol=5e3)


def test_a_thin_stepped_tube_stretches_and_yields_as_theory_says():
    assert {check.verdict for check in check_steel_tube("explicit")} == {"pass"}


def test_the_engines_follow_one_loop_through_yield_and_its_reverse():
    tube = quarter_tube(1e6)
    cycle = Load(tube.loads[0].force_n, np.array([0, 0.2, 0.6]), np.array([0, 1, -1.0]))
    tube = replace(tube, loads=(cycle,), duration_s=0.6, stops_at_collapse=False, frame_every=10)
    reference, fast = (engine.solve(name, tube).displacement_m[:, -2, 0] for name in ("opensees", "explicit"))
    assert min(fast.max(), -fast.min()) > 2 * 6.0 * 300e6 / MODULUS_PA
    np.testing.assert_allclose(fast, reference, atol=0.05 * fast.max())


@pytest.mark.parametrize("slenderness", [200, 2000])
def test_a_free_ring_ovals_without_locking_however_thin(slenderness):
    """Under p cos 2θ it moves by p R⁴ / 9 D, which is millions of times its stretch."""
    radius_m, around = 3.0, 24
    section = plate(radius_m / slenderness, math.inf, 0.0)
    rigidity_nm = 15 / 16 * ELASTIC_PA[0, 0] * section.thickness_m**3 / 12
    ring = half_tube(around, 2, section, radius_m)
    x, y, _ = ring.points_m.T
    fixed = np.tile([False, False, True, True, True, False], (len(x), 1))
    fixed[np.abs(y) < 1e-9] |= [False, True, False, False, False, True]
    area_m2 = np.where(fixed[:, 1], 0.25, 0.5) * np.pi * radius_m / around
    pressure_pa = 0.01 * 9 * rigidity_nm / radius_m**4 * (x**2 - y**2) / radius_m**2
    force_n = (pressure_pa * area_m2 / radius_m)[:, None] * ring.points_m * [1, 1, 0]
    hertz = math.sqrt(7.2 * rigidity_nm / (7850 * section.thickness_m * radius_m**4)) / (2 * np.pi)
    ring = replace(
        ring,
        base=Base(ring.base.nodes, fixed),
        mass_kg=7850 * section.thickness_m * area_m2,
        loads=(Load(force_n, np.array([0, 0.5 / hertz]), np.array([0.0, 1])),),
        duration_s=2.5 / hertz,
        damping_ratio=1.0,
        damping_frequency_hz=hertz,
    )
    solution = solve(ring)
    assert solution.displacement_m[-1, 0, 0] == pytest.approx(0.01, rel=0.02)
    assert solution.energy_error < 1e-3
