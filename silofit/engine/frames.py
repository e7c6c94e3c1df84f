"""The state that an engine hands over as it steps."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from silofit.engine.problem import Problem
from silofit.engine.wall_loading import RESULTANTS


@dataclass(frozen=True)
class Frames:
    """A sample after each `Problem.sample_every` outputs. Shells and contacts need a recording."""

    displacement_m: NDArray[Any]
    """(samples, nodes, 6): translations, then rotations in radians. NaN once the run has diverged."""
    support_n: NDArray[Any]
    """(samples, supports, 6): forces and moments on the elements, at the support nodes in rising order."""
    resultants: NDArray[Any]
    """(samples, shells, resultants), the means over each shell."""
    contact_force_n: NDArray[Any]
    """(samples, contacts, 3) of the fill on the wall."""
    section_forces: NDArray[Any]
    """(samples, segments, 6) of the columns below their joints, in the sections' own axes."""

    @classmethod
    def zeros(cls, problem: Problem, samples: int, dtype: type) -> "Frames":
        is_recorded = problem.recording is not None
        shapes = (
            (len(problem.points_m), 6),
            (len(problem.base.nodes), 6),
            (is_recorded * len(problem.shells), RESULTANTS),
            (is_recorded * len(problem.contacts.area_m2), 3),
            (problem.columns.nodes[:, 1:].size if problem.columns else 0, 6),
        )
        return cls(*(np.zeros((samples, *shape), dtype) for shape in shapes))

    def __getitem__(self, samples: slice) -> "Frames":
        return Frames(*(getattr(self, field.name)[samples] for field in fields(self)))
