"""One case's response against time, as tables."""

from dataclasses import dataclass

import pandas as pd

from silofit.engine.support import low_pass_hz
from silofit.mesh.sector import Sector
from silofit.model.analysis import Analysis
from silofit.response.sway import base_shears_kn, ground_at_outputs_g
from silofit.response.wall_pressures import RESTING_OUTPUTS, grid_pressures
from silofit.simulation.case import SolvedCase


@dataclass(frozen=True, eq=False)
class Histories:
    """Both tables have the index `time_s`. It starts at rest, and is 0 at the record's first sample."""

    pressures_kpa: pd.DataFrame
    """A column for each `station` and `angle_deg`. Banded and filtered, so the largest is `peak_kpa`."""
    sway: pd.DataFrame
    """`ground_acceleration_g`, `roof_displacement_m` from the ground, and the silo's `base_shear_kn`.

    They are along the model's x. A whole ring also has `ground_acceleration_y_g`, `roof_displacement_y_m` and
    `base_shear_y_kn`, and vertical shaking adds `ground_acceleration_z_g`.
    """


def histories_of(analysis: Analysis, case: SolvedCase) -> Histories:
    problem, solution = case.problem, case.solution
    by_station = {
        station: pd.DataFrame(history_kpa, columns=case.result.angles_deg)
        for grid in grid_pressures(analysis, problem, solution)
        for station, history_kpa in grid.station_histories_kpa().items()
    }
    pressures = pd.concat(by_station, axis=1, names=["station", "angle_deg"])
    ground_g = ground_at_outputs_g(solution, case.ground_g)
    roof_m = problem.sway.of(solution.displacement_m)[:, -1]
    shears_kn = base_shears_kn(problem, solution, low_pass_hz(analysis))
    sway = pd.DataFrame()
    for axis, mark in enumerate(["", "_y"] if problem.sector is Sector.WHOLE else [""]):
        sway[f"ground_acceleration{mark}_g"] = ground_g[:, axis]
        sway[f"roof_displacement{mark}_m"] = roof_m[:, axis]
        sway[f"base_shear{mark}_kn"] = shears_kn[:, axis]
    if ground_g[:, 2].any():
        sway["ground_acceleration_z_g"] = ground_g[:, 2]
    time_s = pd.Index(((sway.index - RESTING_OUTPUTS) * problem.time_step_s).round(9), name="time_s")
    return Histories(pressures.set_axis(time_s), sway.set_axis(time_s))
