"""A time history against a closed form: a slice of elastic fill in a rigid cylinder, shaken harmonically.

The slice is in plane strain and bonded to the wall. Its steady motion is a pressure wave and a shear wave,
with the potentials A J₁(k_p r) cos θ and B J₁(k_s r) sin θ. Mass damping makes the wavenumbers complex.
"""

import math
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq
from scipy.special import jn_zeros, jv, jvp

from silofit.engine import solve
from silofit.engine.base import Base
from silofit.engine.problem import Gravity, Load, Problem
from silofit.engine.settling import smooth_ramp
from silofit.mesh.elements import nodal_volumes_m3
from silofit.model.analysis import EngineName, MeshLevel
from silofit.units import GRAVITY_M_S2
from silofit.verification import bonded_fill
from silofit.verification.check import VerificationCheck

_DAMPING_RATIO = 0.1
_FREQUENCY_RATIOS = (0.6, 1.0, 1.4)
"""Below resonance stiffness decides the response, at it damping, and above it mass."""
_STEPS_A_PERIOD = 160
_PERIODS = 10
"""Natural ones, in which the starting transient falls to 0.4 %."""


def _speed_ratio(poisson_ratio: float) -> float:
    """Of the shear wave over the pressure wave."""
    return math.sqrt((1 - 2 * poisson_ratio) / (2 - 2 * poisson_ratio))


def first_root(poisson_ratio: float) -> float:
    """ω R / v_s of the bonded disc's first lateral mode."""

    def determinant(shear: float) -> float:
        pressure = shear * _speed_ratio(poisson_ratio)
        return jv(0, pressure) * jv(2, shear) + jv(2, pressure) * jv(0, shear)

    return brentq(determinant, 2, jn_zeros(2, 1)[0])  # The upper end is that of an incompressible fill.


def wall_pressure_ratio(frequency: float, damping: float, poisson_ratio: float) -> complex:
    """The wall's pressure at θ = 0 over ρ a R, under a body force of ρ a exp(iωt) along x.

    `frequency` is ω, and `damping` the damping force over the momentum, both in units of v_s / R.
    """
    square = frequency**2 - 1j * frequency * damping
    shear = np.sqrt(square)
    pressure = shear * _speed_ratio(poisson_ratio)
    # A free body would move by −1 / square. The waves cancel that at the wall, across it and along it.
    at_wall = [[pressure * jvp(1, pressure), jv(1, shear)], [jv(1, pressure), shear * jvp(1, shear)]]
    amplitude = np.linalg.solve(at_wall, [1 / square, 1 / square])[0]
    # A bonded wall has no hoop strain, so its pressure is λ + 2G times the loss of volume.
    return complex(square * amplitude * jv(1, pressure))


def _slice_of(problem: Problem, density_kg_m3: float) -> Problem:
    """The lowest layer of bricks, with no floor, and held in plane strain."""
    (wall,), contacts = problem.contact_grids, problem.contacts
    bricks = problem.bricks[problem.points_m[problem.bricks, 2].mean(axis=1) < wall.height_m[1]]
    kept = wall.contacts[:2].ravel()
    nodes = np.unique([*bricks.ravel(), *contacts.wall_node[kept]])
    points_m, bricks, fixed = (
        problem.points_m[nodes],
        np.searchsorted(nodes, bricks),
        problem.base.fixed[nodes],
    )
    fixed[:, 2] = True
    mass_kg = np.zeros(len(nodes))
    np.add.at(mass_kg, bricks, density_kg_m3 * nodal_volumes_m3(points_m, bricks))
    contacts = replace(
        contacts,
        fill_node=np.searchsorted(nodes, contacts.fill_node[kept]),
        wall_node=np.searchsorted(nodes, contacts.wall_node[kept]),
        normal=contacts.normal[kept],
        area_m2=np.tile(contacts.area_m2[wall.contacts[0]], 2),
    )
    return replace(
        problem,
        points_m=points_m,
        mass_kg=mass_kg,
        bricks=bricks,
        contacts=contacts,
        base=Base(contacts.wall_node, fixed),
        recorded_nodes=bricks[0, :1],
        contact_grids=(),
    )


def check_harmonic_shaking(engine: EngineName, mesh: MeshLevel = "finest") -> list[VerificationCheck]:
    """The error is the largest at any instant of the last cycle, over the closed form's amplitude."""
    analysis = bonded_fill.cylinder_analysis(engine, 2 * bonded_fill.RADIUS_M, mesh)
    disc = _slice_of(bonded_fill.bonded_problem(analysis), bonded_fill.density_kg_m3(analysis))
    poisson_ratio = analysis.model.fill.poisson_ratio
    root = first_root(poisson_ratio)
    period_s = 2 * math.pi * bonded_fill.RADIUS_M / (root * bonded_fill.shear_speed_m_s(analysis))
    disc = replace(
        disc,
        gravity=Gravity(bonded_fill.clamping_n(disc), period_s, ramp_s=period_s),
        time_step_s=period_s / _STEPS_A_PERIOD,
        damping_ratio=_DAMPING_RATIO,
        damping_frequency_hz=1 / period_s,
        damping_follows_sway=False,
    )
    inertia_n = bonded_fill.SHAKING_G * GRAVITY_M_S2 * disc.mass_kg[:, None] * [1, 0, 0]
    unit_kpa = bonded_fill.inertia_pressure_pa(analysis) / 1e3

    checks = []
    for ratio in _FREQUENCY_RATIOS:
        cycle_s = period_s / ratio
        disc = replace(disc, duration_s=_PERIODS * period_s + cycle_s)
        time_s = np.append(0, disc.time_s)
        turn = np.exp(2j * math.pi * time_s / cycle_s)
        load = Load(inertia_n, time_s, smooth_ramp(time_s, 0, period_s) * turn.imag)
        pressure_pa = solve(engine, replace(disc, loads=(load,))).pressure_pa.astype(np.float64)
        simulated_kpa = bonded_fill.cosine_amplitude(disc, pressure_pa, np.arange(pressure_pa.shape[1])) / 1e3

        amplitude_kpa = unit_kpa * wall_pressure_ratio(ratio * root, 2 * _DAMPING_RATIO * root, poisson_ratio)
        theory_kpa = (amplitude_kpa * turn[1:]).imag
        worst = np.argmax(np.abs(simulated_kpa - theory_kpa) * (disc.time_s > _PERIODS * period_s))
        name = f"wall pressure in time, shaken at {ratio:g} f₁: worst instant"
        figures = (float(theory_kpa[worst]), float(simulated_kpa[worst]))
        checks.append(VerificationCheck(name, *figures, "kPa", 0.05, scale=abs(amplitude_kpa)))
    return checks
