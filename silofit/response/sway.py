"""The silo's sway: displacement and acceleration over the height, and base shear. Peaks are resultants."""

import numpy as np

from silofit.engine.filtering import low_pass
from silofit.engine.problem import Problem, Solution
from silofit.engine.raft import MOTION
from silofit.response.case_result import Level
from silofit.response.wall_pressures import RESTING_OUTPUTS
from silofit.units import GRAVITY_M_S2, Floats


def base_shears_kn(problem: Problem, solution: Solution, low_pass_hz: float) -> Floats:
    """(outputs, 2): the ground's force on the whole silo along x and y, filtered."""
    shear_n = low_pass(solution.reaction_n[:, :2], problem.time_step_s, low_pass_hz)
    return problem.sector.copies * problem.sway.axes * shear_n / 1e3


def base_shear_kn(problem: Problem, solution: Solution, low_pass_hz: float) -> float:
    """Their largest resultant."""
    return _resultant(base_shears_kn(problem, solution, low_pass_hz)).max()


def along_axes(ground_g: Floats) -> Floats:
    """(steps, 3) along x, y and z. A plain series is the shaking along x."""
    return ground_g if ground_g.ndim == 2 else np.outer(ground_g, [1, 0, 0])


def ground_at_outputs_g(solution: Solution, ground_g: Floats) -> Floats:
    """(outputs, 3): the shaking, with the rest before it, and as far as the solution goes."""
    return np.pad(along_axes(ground_g), ((RESTING_OUTPUTS, 0), (0, 0)))[: len(solution.reaction_n)]


def measure_levels(problem: Problem, solution: Solution, ground_g: Floats, low_pass_hz: float) -> list[Level]:
    step_s, sections = problem.time_step_s, problem.sway
    sway_m = sections.of(solution.displacement_m)
    moved_m = sway_m
    if problem.base.raft and solution.raft_history is not None:
        carried = problem.base.raft.carrying(np.outer(sections.height_m, [0, 0, 1]))[..., :2]
        moved_m = sway_m + np.tensordot(solution.raft_history[:, MOTION], carried, 1)
    absolute_g = np.diff(moved_m, n=2, axis=0) / step_s**2 / GRAVITY_M_S2
    absolute_g += ground_at_outputs_g(solution, ground_g)[1:-1, None, :2]
    moving = problem.sway.axes > 0
    peaks_g = _resultant(low_pass(absolute_g[..., moving], step_s, low_pass_hz)).max(axis=0)
    return [
        Level(height_m=height, peak_acceleration_g=acceleration, peak_displacement_m=displacement)
        for height, acceleration, displacement in zip(
            sections.height_m, peaks_g, _resultant(sway_m).max(axis=0), strict=True
        )
    ]


def _resultant(components: Floats) -> Floats:
    return np.sqrt(np.einsum("...a,...a", components, components))
