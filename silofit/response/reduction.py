"""Reduce an engine's histories to a case's result."""

import numpy as np

from silofit.engine.problem import Problem, Solution
from silofit.engine.support import low_pass_hz
from silofit.model.analysis import Analysis
from silofit.response.actions import design_actions
from silofit.response.case_result import CaseResult
from silofit.response.column_actions import column_actions
from silofit.response.health import check_health
from silofit.response.lateral_ratio import reached_lateral_ratio
from silofit.response.limit_places import first_places, limit_states
from silofit.response.quantities import OUTPUTS
from silofit.response.sway import base_shear_kn, measure_levels
from silofit.response.wall_pressures import grid_pressures
from silofit.units import Floats


def summarise(
    analysis: Analysis,
    problem: Problem,
    solution: Solution,
    ground_g: Floats,
) -> CaseResult:
    """`ground_g` is the shaking, with a sample for each output after those at rest.

    An output quantity that `solution` has under the same name is taken from there.
    """
    states = limit_states(problem, solution)
    health = check_health(problem, solution)
    model, cutoff_hz = analysis.model, low_pass_hz(analysis)
    pressures = grid_pressures(analysis, problem, solution)
    levels = measure_levels(problem, solution, ground_g, cutoff_hz)
    return CaseResult(
        pga_g=analysis.pga_g,
        phi_deg=model.fill.phi_deg,
        mu=model.fill.mu,
        **{name: value for name, value in vars(solution).items() if name in OUTPUTS},
        solve_seconds=solution.seconds,
        settling_s=solution.settled.seconds,
        reached_lateral_ratio=reached_lateral_ratio(problem, solution),
        time_step_s=solution.time_step_s,
        roof_drift_ratio=levels[-1].peak_displacement_m / levels[-1].height_m,
        base_shear_kn=np.abs(base_shear_kn(problem, solution, cutoff_hz)).max(),
        stations=[station for part in pressures for station in part.stations()],
        rings=[ring for part in pressures for ring in part.rings()],
        angles_deg=problem.contact_grids[-1].angles_deg.tolist(),
        sector=problem.sector,
        levels=levels,
        health=health,
        limit_states=states and first_places(states),
        limit_states_by_part=states,
        added_mass_ratio=solution.added_mass_ratio,
        columns=column_actions(problem, solution),
        **design_actions(model.geometry, problem, solution),
    )
