"""Judge a time step that the user gave for a file that states none, by the motion that it makes."""

import numpy as np

from silofit.files.series.unreadable import UnreadableError
from silofit.units import Floats

# The far-field set of FEMA P-695 has periods of 0.07 to 0.9 s, and steps of up to 0.02 s.
_USUAL_PERIOD_S = (0.06, 1.5)
_COARSEST_STEP_S = 0.05
_LONGEST_SHAKING_S = 150.0
_FEWEST_SAMPLES = 200
"""Fewer are a pulse, whose period says nothing."""
_FLAG = "--dt (in a study, dt_s)"


def median_period_s(values: Floats, dt_s: float) -> float:
    """Half of the acceleration's power lies at longer periods."""
    power = np.cumsum(np.abs(np.fft.rfft(values - values.mean())) ** 2)
    return values.size * dt_s / max(int(np.searchsorted(power, power[-1] / 2)), 1)


def step_doubts(values: Floats, dt_s: float) -> list[str]:
    """Raises `UnreadableError` where the step, the length and the period are all beyond an earthquake's."""
    if values.size < _FEWEST_SAMPLES:
        return []
    period_s, lasts_s = median_period_s(values, dt_s), values.size * dt_s
    shortest_s, longest_s = _USUAL_PERIOD_S
    if dt_s <= _COARSEST_STEP_S and shortest_s <= period_s <= longest_s:
        return []
    fault = (
        f"at a time step of {dt_s:g} s it lasts {lasts_s:.3g} s, and its typical period is {period_s:.2g} s. "
        f"Most earthquake records have a period of 0.1 to {longest_s:g} s, and a step of 0.02 s or less"
    )
    if dt_s > _COARSEST_STEP_S and period_s > longest_s and lasts_s > _LONGEST_SHAKING_S:
        raise UnreadableError(f"{fault}. Correct {_FLAG}. To keep it, begin the file with DT={dt_s:g}.")
    return [f"{fault}. Check {_FLAG}."]
