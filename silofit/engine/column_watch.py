"""Keep the envelopes of the columns' forces."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from silofit.engine.column_sections import MOMENTS, SHEARS
from silofit.engine.elements.columns import SECTION_SHARES, Columns
from silofit.units import Floats


@dataclass(frozen=True)
class ColumnForces:
    """Over each column's sections and over time, unfiltered. Forces are the six of `column_sections`."""

    at_rest: Floats
    """(columns, sections, 6)"""
    largest: Floats
    least: Floats
    """(columns, 6)"""
    shear_n: Floats
    """(columns,) the largest resultant."""
    at_largest_moment: Floats
    """(columns, 6) that act together where and when the resultant moment is largest."""
    sway_m: Floats
    """(columns,) the head's largest."""


class ColumnWatch:
    def __init__(self, columns: Columns) -> None:
        self._heads = columns.nodes[:, -1]
        self.forces: ColumnForces | None = None

    def look(self, section_forces: NDArray[Any], displacement_m: NDArray[Any]) -> None:
        """Take in some samples of `Frames`."""
        if not len(section_forces):
            return
        count, known = len(self._heads), self.forces
        forces = section_forces.reshape(-1, count, 6).astype(np.float64)
        at_rest = forces[: len(SECTION_SHARES)].swapaxes(0, 1)
        known = known or ColumnForces(
            at_rest, forces[0], forces[0], np.zeros(count), forces[0], np.zeros(count)
        )
        candidates = np.concatenate([known.at_largest_moment[None], forces])
        worst = np.linalg.norm(candidates[:, :, MOMENTS], axis=2).argmax(axis=0)
        sway_m = np.linalg.norm(displacement_m[:, self._heads, :2], axis=2)
        self.forces = ColumnForces(
            at_rest=known.at_rest,
            largest=np.maximum(known.largest, forces.max(axis=0)),
            least=np.minimum(known.least, forces.min(axis=0)),
            shear_n=np.maximum(known.shear_n, np.linalg.norm(forces[:, :, SHEARS], axis=2).max(axis=0)),
            at_largest_moment=candidates[worst, np.arange(count)],
            sway_m=np.maximum(known.sway_m, sway_m.max(axis=0)),
        )
