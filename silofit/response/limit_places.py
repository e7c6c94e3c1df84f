"""When and where each limit state was reached, in a user's terms."""

from itertools import groupby

import numpy as np

from silofit.engine.problem import Problem, Reached, Solution
from silofit.errors import UnhealthyCaseError
from silofit.response.case_result import LimitState
from silofit.response.wall_pressures import RESTING_OUTPUTS


def limit_states(problem: Problem, solution: Solution) -> list[LimitState] | None:
    """Each in each part. Raises `UnhealthyCaseError` for a silo that never stood, so has no pressures."""
    if solution.limit_states is None:
        return None
    if (collapse := solution.collapse) and collapse.output < RESTING_OUTPUTS:
        place = _placed(problem, collapse)
        raise UnhealthyCaseError(
            f"The silo collapses under its own weight and fill, by {place.cause} in the {place.part} at "
            f"{place.height_m:.1f} m above the ground. Strengthen it there."
        )
    return [_placed(problem, reached) for reached in solution.limit_states]


def first_places(states: list[LimitState]) -> list[LimitState]:
    """Of each state, whatever the part."""
    return [next(places) for _, places in groupby(states, key=lambda one: one.state)]


def _placed(problem: Problem, reached: Reached) -> LimitState:
    x, y, z = reached.place_m
    return LimitState(
        state=reached.state,
        time_s=round(max(reached.output - RESTING_OUTPUTS, 0) * problem.time_step_s, 9),
        part=reached.part,
        height_m=round(z, 6),
        angle_deg=round(np.degrees(np.arctan2(y, x)) % 360, 4),
        cause=reached.cause,
    )
