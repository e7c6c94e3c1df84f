"""A wide layer of elastic fill that settles with one modulus, and is shaken with one that grows with depth.

At a depth z of H, the shear modulus is G (z / H)ⁿ. The layer then sways as x^−m J_m(x), with the order
m = (n − 1) / (2 − n) and x = 2 ω H / ((2 − n) v) × (z / H)^(1 − n/2), where v is the speed at the base.
"""

import math
from contextlib import closing
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq
from scipy.special import jv

from silofit.engine import open_solver, solve
from silofit.engine.base import Base
from silofit.engine.materials import FillMaterial, Stiffening
from silofit.engine.problem import Gravity, Load, Problem
from silofit.engine.settling import RAMP_PERIODS, smooth_ramp
from silofit.mesh.elements import nodal_volumes_m3
from silofit.model.analysis import EngineName
from silofit.units import GRAVITY_M_S2
from silofit.verification.check import VerificationCheck

_HEIGHT_M, _LAYERS, _DENSITY_KG_M3 = 30.0, 30, 800.0
_WIDTH_M = 100 * _HEIGHT_M
"""So wide that the layer does not bend."""
_LOADING_PA, _SHAKING_PA, _EXPONENT = 5e6, 50e6, 0.5
_DAMPING_RATIO, _SHAKING_M_S2, _PERIODS, _STEPS_A_PERIOD = 0.2, 1.0, 7, 200
_WEIGHT_PA = _DENSITY_KG_M3 * GRAVITY_M_S2 * _HEIGHT_M


def _confined_over_young(poisson: float) -> float:
    return (1 - poisson) / ((1 + poisson) * (1 - 2 * poisson))


def _base_modulus_pa(poisson: float) -> float:
    mean_pa = _WEIGHT_PA * (1 + 2 * poisson / (1 - poisson)) / 3
    return _SHAKING_PA * (mean_pa / 100e3) ** _EXPONENT


def _pushed_m(base_modulus_pa: float) -> float:
    """The top's movement under a steady acceleration, for the modulus that resists it."""
    return _SHAKING_M_S2 * _DENSITY_KG_M3 * _HEIGHT_M**2 / ((2 - _EXPONENT) * base_modulus_pa)


def _layer(poisson: float, period_s: float) -> Problem:
    plan_m = ((0, 0), (_WIDTH_M, 0), (_WIDTH_M, 1), (0, 1))
    points_m = np.array([(x, y, z) for z in np.linspace(0, _HEIGHT_M, _LAYERS + 1) for x, y in plan_m])
    bricks = 4 * np.arange(_LAYERS)[:, None] + np.arange(8)
    mass_kg, fixed = np.zeros(len(points_m)), np.zeros((len(points_m), 6), dtype=bool)
    np.add.at(mass_kg, bricks, _DENSITY_KG_M3 * nodal_volumes_m3(points_m, bricks))
    fixed[:4] = fixed[:, 1] = True
    settling_s = 4 * _HEIGHT_M / math.sqrt(_LOADING_PA * _confined_over_young(poisson) / _DENSITY_KG_M3)
    return Problem(
        points_m=points_m,
        mass_kg=mass_kg,
        base=Base(np.zeros(0, np.int64), fixed),
        bricks=bricks,
        fill=FillMaterial("elastic", _LOADING_PA, poisson, 30, 0, Stiffening(_SHAKING_PA, _EXPONENT)),
        gravity=Gravity(GRAVITY_M_S2 * mass_kg[:, None] * [0, 0, -1], settling_s, RAMP_PERIODS * settling_s),
        loads=(),
        duration_s=_PERIODS * period_s,
        time_step_s=period_s / _STEPS_A_PERIOD,
        damping_ratio=_DAMPING_RATIO,
        recorded_nodes=bricks[-1, 4:],
    )


def _shaken(layer: Problem, axis: int, omega: float = 0.0) -> Problem:
    """Harmonically, or steadily where `omega` is 0."""
    time_s = np.append(0, layer.time_s)
    factor = smooth_ramp(time_s, 0, layer.duration_s / _PERIODS) * np.cos(omega * time_s)
    force_n = _SHAKING_M_S2 * layer.mass_kg[:, None] * np.eye(3)[axis]
    return replace(layer, loads=(Load(force_n, time_s, factor),))


def _check(name: str, theory: float, found: float, unit: str) -> VerificationCheck:
    return VerificationCheck(
        f"fill that stiffens with depth: {name}", float(theory), float(found), unit, 0.01
    )


def _check_confined(engine: EngineName) -> list[VerificationCheck]:
    """Held at its sides, and then relieved of a part of its weight."""
    poisson, period_s = 0.3, 0.5
    layer, confined = _layer(poisson, period_s), _confined_over_young(poisson)
    held = layer.base.holding(np.arange(6) == 0)
    layer = replace(layer, base=held, damping_frequency_hz=1 / period_s)
    top_m = solve(engine, _shaken(layer, 2)).displacement_m[:, :, 2].mean(axis=1)
    sunk_m = _WEIGHT_PA * _HEIGHT_M / (2 * confined * _LOADING_PA)
    risen_m = _pushed_m(confined * _base_modulus_pa(poisson))
    return [
        _check("settlement in filling", 1e3 * sunk_m, -1e3 * top_m[0], "mm"),
        _check("rise in unloading", 1e3 * risen_m, 1e3 * (top_m[-1] - top_m[0]), "mm"),
    ]


def check_shear_column(engine: EngineName) -> list[VerificationCheck]:
    """With a Poisson's ratio of 0, the layer settles without spreading, though nothing holds its ends."""
    shear_pa, order = _base_modulus_pa(0) / 2, (_EXPONENT - 1) / (2 - _EXPONENT)
    root = brentq(lambda x: jv(order, x), 1, 3)
    omega = root * (1 - _EXPONENT / 2) * math.sqrt(shear_pa / _DENSITY_KG_M3) / _HEIGHT_M
    # Mass damping makes the frequency complex.
    square = 1 - 2j * _DAMPING_RATIO
    at_base = root * np.sqrt(square)
    top_over_base = (at_base / 2) ** order / (math.gamma(order + 1) * jv(order, at_base))
    resonant_m = _SHAKING_M_S2 / omega**2 * abs((top_over_base - 1) / square)

    layer = _layer(0, 2 * math.pi / omega)
    with closing(open_solver(engine)) as solver:
        pushed, shaken = (solver.solve(_shaken(layer, 0, each)) for each in (0.0, omega))
    sway_m = pushed.displacement_m[-1, :, 0].mean()
    amplitude_m = np.ptp(shaken.displacement_m[-_STEPS_A_PERIOD:, :, 0].mean(axis=1)) / 2
    return [
        *_check_confined(engine),
        _check("first frequency in shear", omega / (2 * math.pi), pushed.frequency_hz, "Hz"),
        _check("sway under a steady push", 1e3 * _pushed_m(shear_pa), 1e3 * sway_m, "mm"),
        _check("sway at resonance", 1e3 * resonant_m, 1e3 * amplitude_m, "mm"),
    ]
