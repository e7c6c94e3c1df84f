"""The design actions: the forces in a ring against closed forms, and a silo's against its inertia."""

from dataclasses import replace

import numpy as np

from silofit.engine import solve
from silofit.engine.problem import Problem, Solution
from silofit.engine.settling import smooth_ramp
from silofit.engine.sway import damping_per_s
from silofit.engine.wall_loading import HOOP, HOOP_MOMENT, Recording
from silofit.model.analysis import EngineName
from silofit.model.model_file import load_model
from silofit.response.reduction import summarise
from silofit.results.load_patterns import LoadPattern, load_patterns
from silofit.simulation.part_sections import part_section
from silofit.units import GRAVITY_M_S2, Floats
from silofit.verification.check import VerificationCheck
from silofit.verification.hoop import quarter_ring
from silofit.verification.silos import paper_analysis, problem_of

_FACETS = 6
"""In a quarter of the ring, as on the `fine` mesh."""
_UNIFORM_PA, _OVALLING_PA = 40e3, 1e3


def check_wall_forces(engine: EngineName) -> list[VerificationCheck]:
    return [*_check_ring(engine), *_check_silo(engine)]


def _check_ring(engine: EngineName) -> list[VerificationCheck]:
    """Under p₀ + p₂ cos 2θ, a free ring has N = p₀ R − (p₂ R / 3) cos 2θ and M = (p₂ R² / 3) cos 2θ."""
    model = load_model("paper-silo")
    radius_m, section = model.geometry.radius_m, part_section(model, "wall", "elastic")
    pressure_pa = _UNIFORM_PA + _OVALLING_PA * np.cos(np.linspace(0, np.pi, _FACETS + 1))
    facet = np.pi / 2 / _FACETS
    # As in a mesh, the polygon has the circle's area.
    ring = quarter_ring(section, radius_m * np.sqrt(facet / np.sin(facet)), _FACETS, pressure_pa)
    time_s = np.linspace(0, 4, 81)
    load = replace(ring.loads[0], time_s=time_s, factor=smooth_ramp(time_s, 0, 2))
    steady = replace(ring, loads=(load,), duration_s=4.0, time_step_s=0.01, damping_frequency_hz=2.0)
    loading = solve(engine, replace(steady, recording=Recording(25.0))).wall_loading
    assert loading
    hoop_n_m, moment_nm_m = (_UNIFORM_PA + _OVALLING_PA / 3) * radius_m, _OVALLING_PA * radius_m**2 / 3
    rows = [
        ("hoop force of a ring, against p R", hoop_n_m, loading.largest[:, HOOP].max(), "kN/m"),
        ("ring under cos 2θ: moment at 0°", moment_nm_m, loading.largest[0, HOOP_MOMENT], "kN m/m"),
        ("ring under cos 2θ: moment at 90°", -moment_nm_m, loading.least[-1, HOOP_MOMENT], "kN m/m"),
    ]
    return [
        VerificationCheck(name, exact / 1e3, found / 1e3, unit, 0.03) for name, exact, found, unit in rows
    ]


def _check_silo(engine: EngineName) -> list[VerificationCheck]:
    """The paper's silo, elastic, under one and a half cycles at 2 Hz."""
    analysis = paper_analysis(engine, mesh="coarse", wall="elastic")
    time_s = np.arange(0, 0.9, 0.005)
    ground_g = 0.1 * np.sin(4 * np.pi * time_s) * np.sin(np.pi * np.minimum(time_s / 0.75, 1))
    problem = replace(
        problem_of(analysis, ground_g), frame_every=1, keeps_frames=True, damping_follows_sway=False
    )
    solution = solve(engine, problem)
    result = summarise(analysis, problem, solution, ground_g)
    assert result.actions and result.overturning_knm

    wall = [ring for ring in result.actions if ring.part == "wall" and 0.3 < ring.h_m < 0.6]
    pressures = np.array([(ring.h_m, ring.static_kpa) for ring in result.rings if ring.part == "wall"])
    pressure_kpa = np.interp([ring.h_m for ring in wall], *pressures.T).mean()
    hoop_kn_m = float(np.mean([ring.static_hoop_kn_m for ring in wall]))
    pattern = load_patterns(result)["base-moment"]
    shear_kn, moment_knm = pattern_resultants(pattern)
    rows = [
        (
            "hoop force at rest, against p R",
            pressure_kpa * analysis.model.geometry.radius_m,
            hoop_kn_m,
            "kN/m",
        ),
        (
            "overturning moment, against inertia",
            _inertia_moment_knm(problem, solution),
            result.overturning_knm,
            "kN m",
        ),
        ("a load pattern's base shear", pattern.base_shear_kn, shear_kn, "kN"),
        ("a load pattern's overturning moment", pattern.overturning_knm, moment_knm, "kN m"),
    ]
    return [VerificationCheck(*row, 0.03) for row in rows]


def pattern_resultants(pattern: LoadPattern) -> tuple[float, float]:
    """The base shear in kN and the overturning moment in kN m of its points' forces and weights."""
    points = pattern.points
    force_kn = points[["fx_kn", "fy_kn", "fz_kn"]].to_numpy() - np.outer(points["weight_kn"], [0, 0, 1])
    moment_knm = np.cross(points[["x_m", "y_m", "z_m"]].to_numpy(), force_kn)
    shear_kn, overturning_knm = (float(np.hypot(*each.sum(axis=0)[:2])) for each in (force_kn, moment_knm))
    return shear_kn, overturning_knm


def _inertia_moment_knm(problem: Problem, solution: Solution) -> float:
    """The largest moment of every node's inertia, damping and displaced weight, fill included."""
    moved_m: Floats = solution.frames_m.astype(np.float64)
    step_s, (load,) = problem.time_step_s, problem.loads
    speed_m_s = (moved_m[2:] - moved_m[:-2]) / (2 * step_s)
    resisting = (
        np.diff(moved_m, n=2, axis=0) / step_s**2 + damping_per_s(problem, solution.frequency_hz) * speed_m_s
    )
    factor = np.interp(problem.time_s[1:-1], load.time_s, load.factor)
    force_n = factor[:, None, None] * load.force_n - problem.mass_kg[:, None] * resisting
    moment_nm = np.cross(problem.points_m, force_n)[:, :, 1].sum(axis=1)
    moment_nm += GRAVITY_M_S2 * (moved_m[1:-1, :, 0] - moved_m[0, :, 0]) @ problem.mass_kg
    return float(problem.sector.copies * np.abs(moment_nm).max() / 1e3)
