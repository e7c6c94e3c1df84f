"""A user's table of a design spectrum: period in s, and pseudo-acceleration at 5 % damping."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from silofit.errors import InputError

SpectrumRows = tuple[tuple[float, float], ...]

REACH_S = 4.0
"""A synthetic record is judged up to this period, so every spectrum must reach it."""
LONGEST_PGA_PERIOD_S = 0.01
_STRONGEST_G = 10.0
_SAME_CORNER = 0.02
"""The branches of a code's spectrum meet within this share, as their constants are rounded."""
_LEAST_PEAK = 1.5
_LEAST_FLOOR = 0.1
"""Both over the PGA. EN 1998-1 keeps a reduced spectrum above 0.2 a_g."""


def checked_rows(rows: ArrayLike, unit_cure: str = "convert them") -> SpectrumRows:
    """The rows in the order of their periods, or an error that says why they are no spectrum."""
    table = np.asarray(rows, dtype=np.float64).reshape(-1, 2)
    if not (table.size and np.isfinite(table[:, 0]).all()):
        raise InputError("the first column must contain the periods, each as a number.")
    by_period: dict[float, float] = {}
    for period_s, value_g in sorted(table.tolist()):
        if not 0 < value_g <= _STRONGEST_G:
            cure = f"If they are not in g, {unit_cure}." if value_g > 0 else "Write it with more digits."
            raise InputError(
                f"accelerations must be above 0 and up to {_STRONGEST_G:g} g, not {value_g:g} at "
                f"{period_s:g} s. {cure}"
            )
        if value_g > (1 + _SAME_CORNER) * by_period.get(period_s, value_g):
            raise InputError(
                f"the period {period_s:g} s has both {by_period[period_s]:.4g} and {value_g:.4g} g. Keep one "
                "spectrum, and list its periods each once."
            )
        by_period[period_s] = value_g
    if not 0 <= min(by_period) <= LONGEST_PGA_PERIOD_S or max(by_period) < REACH_S:
        raise InputError(
            f"the periods run from {min(by_period):g} to {max(by_period):g} s. They must start at 0, "
            f"where the spectrum is the PGA, and reach {REACH_S:g} s."
        )
    return tuple(by_period.items())


def shape_doubts(rows: SpectrumRows) -> Iterator[str]:
    """The marks of a spectrum that is not elastic. Each follows the table's name, and has no full stop."""
    periods_s, spectrum_g = np.array(rows).T
    floor_g = np.interp([REACH_S - 1, REACH_S], periods_s, spectrum_g)
    if (peak := spectrum_g.max() / spectrum_g[0]) < _LEAST_PEAK:
        yield (
            f"peaks at only {peak:.3g} times its first value, which is taken as the PGA. An elastic spectrum "
            "peaks at about 2.5 times. Check that it is not divided by q or R, and that it starts at the PGA"
        )
    elif floor_g[0] == floor_g[1] >= _LEAST_FLOOR * spectrum_g[0]:
        yield (
            f"stays at {floor_g[0]:.3g} g at long periods, like the lower bound of a spectrum that is "
            "divided by q or R. Check that it is elastic"
        )
