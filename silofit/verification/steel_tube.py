"""A thin steel tube in three courses, blown up and pressed down until the thinnest yields."""

import math

import numpy as np

from silofit.engine import solve
from silofit.engine.base import Base
from silofit.engine.materials import Steel
from silofit.engine.problem import Load, Problem
from silofit.engine.shell_sections import PlateSection
from silofit.model.analysis import EngineName
from silofit.verification.check import VerificationCheck

_RADIUS_M, _COURSES_M, _ROWS, _FACETS = 6.0, (0.005, 0.004, 0.003), 4, 3
_ROW_M = 5.0
"""Flat facets spread a joint's restraint over a fifth of their width, and farther once they yield."""
_STEEL, _POISSON = Steel(210e9, 300e6, 0.1), 0.3
"""It hardens steeply, so that the tube stops short of its collapse."""
_AXIAL_SHARE = -0.3
"""The meridional force over the hoop force."""
_VON_MISES = math.sqrt(1 - _AXIAL_SHARE + _AXIAL_SHARE**2)
"""Over the hoop stress."""
_PAST_YIELD, _DURATION_S = 1.05, 2.0


def quarter_tube(hoop_force_n_m: float) -> Problem:
    """On a foot that is free to spread. The loads rise steadily, and are then held."""
    angles, heights_m = (
        np.linspace(0, math.pi / 2, _FACETS + 1),
        _ROW_M * np.arange(_ROWS * len(_COURSES_M) + 1),
    )
    outward = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    points_m = (_RADIUS_M * outward + heights_m[:, None, None] * [0, 0, 1]).reshape(-1, 3)
    nodes = np.arange(len(points_m)).reshape(len(heights_m), -1)
    fixed = np.zeros((*nodes.shape, 6), dtype=bool)
    fixed[0, :, 2] = fixed[:, 0, [1, 3, 5]] = fixed[:, -1, [0, 4, 5]] = True
    width_m = 2 * _RADIUS_M * math.sin(angles[1] / 2) * np.convolve(np.ones(_FACETS), [0.5, 0.5])
    area_m2 = np.outer(np.convolve(np.diff(heights_m), [0.5, 0.5]), width_m)
    force_n = area_m2[:, :, None] * outward * hoop_force_n_m / _RADIUS_M
    force_n[-1, :, 2] = _AXIAL_SHARE * hoop_force_n_m * width_m
    return Problem(
        points_m=points_m,
        mass_kg=30 * area_m2.ravel(),
        base=Base(nodes[0], fixed.reshape(-1, 6)),
        shells=nodes[:-1, :-1].reshape(-1, 1) + np.array([0, 1, _FACETS + 2, _FACETS + 1]),
        shell_section=np.repeat(np.arange(len(_COURSES_M)), _ROWS * _FACETS),
        sections=tuple(
            PlateSection(thickness_m, _STEEL.elastic_modulus_pa, _POISSON, _STEEL, part="wall")
            for thickness_m in _COURSES_M
        ),
        loads=(Load(force_n.reshape(-1, 3), np.array([0, 0.75, 1]) * _DURATION_S, np.array([0, 1, 1.0])),),
        duration_s=_DURATION_S,
        time_step_s=0.002,
        damping_ratio=1.0,
        damping_frequency_hz=20.0,
        recorded_nodes=nodes[:, 0],
        stops_at_collapse=True,
        frame_every=1,
    )


def check_steel_tube(engine: EngineName) -> list[VerificationCheck]:
    yield_n_m = _STEEL.yield_pa * _COURSES_M[-1] / _VON_MISES
    problem = quarter_tube(_PAST_YIELD * yield_n_m)
    solution, load = solve(engine, problem), problem.loads[0]
    pressure_pa = _PAST_YIELD * yield_n_m / _RADIUS_M * np.interp(problem.time_s, load.time_s, load.factor)
    strain = solution.displacement_m[:, _ROWS // 2 :: _ROWS, 0] / _RADIUS_M
    elastic_share = (1 - _POISSON * _AXIAL_SHARE) / _STEEL.elastic_modulus_pa

    checks, output = [], problem.outputs * 2 // 3
    for course, thickness_m in enumerate(_COURSES_M):
        name = f"stepped steel tube, R/t = {_RADIUS_M / thickness_m:,.0f}: hoop stress, against p R / t"
        expected_pa, found_pa = (
            pressure_pa[output] * _RADIUS_M / thickness_m,
            strain[output, course] / elastic_share,
        )
        checks.append(VerificationCheck(name, expected_pa / 1e6, found_pa / 1e6, "MPa", 0.02))

    yielded = [pressure_pa[one.output] for one in solution.limit_states or () if one.state == "yielded"]
    name = "stepped steel tube: pressure at first yield, against von Mises"
    checks.append(
        VerificationCheck(name, yield_n_m / _RADIUS_M / 1e3, min(yielded, default=np.nan) / 1e3, "kPa", 0.03)
    )

    plastic = (
        (_PAST_YIELD - 1) * _STEEL.yield_pa / _STEEL.plastic_modulus_pa * (1 - _AXIAL_SHARE / 2) / _VON_MISES
    )
    expected = elastic_share * _PAST_YIELD * _STEEL.yield_pa / _VON_MISES + plastic
    name = "stepped steel tube: hoop strain 5 % past yield, against the flow rule"
    return [*checks, VerificationCheck(name, 1e6 * expected, 1e6 * strain[-1, -1], "1e-6", 0.05)]
