"""Choose the step: the longest that is stable, with a little mass added to the smallest bricks.

The shells set no limit, thanks to their inertia (see `inertia`). What is left is the bricks and the
contacts on the lumped masses, whose highest frequency ω must keep ω Δt below `CRITICAL`.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from silofit.engine.explicit import fewest_steps
from silofit.engine.explicit.elastic_system import ElasticSystem
from silofit.engine.explicit.nodes import LOOK_AHEAD
from silofit.errors import InputError
from silofit.units import Floats

CRITICAL = 2 / math.sqrt(1 + 2 * LOOK_AHEAD)
_SAFETY = 0.92
"""Slip and flow without dilation have unsymmetric tangents, which can be a little stiffer than elastic."""
_MOST_ADDED_MASS = 2e-3
_MOST_STEPS = 100_000
_SHARES_OF_BOUND = (0.0, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.7, 0.8, 1.001)


@dataclass(frozen=True)
class StableStep:
    per_output: int
    seconds: float
    mass_kg: Floats
    """A nodal field: the true mass and what was added. Weights and damping keep the true one."""


def choose_step(elastic: ElasticSystem, interval_s: float, time_scale: float = 1.0) -> StableStep:
    free = np.flatnonzero(elastic.dofs.free & (elastic.fill_n_m.diagonal() > 0))
    springs = _Springs(elastic.fill_n_m[free][:, free], elastic.mass_kg[free])
    allowed_kg = _MOST_ADDED_MASS * elastic.mass_kg[elastic.dofs.free].sum()
    count = fewest_steps(interval_s, time_scale)
    while count < _MOST_STEPS:
        stable_kg = springs.lightest_masses((_SAFETY * CRITICAL * count / interval_s) ** 2, allowed_kg)
        if stable_kg is not None:
            mass_kg = elastic.mass_kg.copy()
            mass_kg[free] = stable_kg
            return StableStep(count, interval_s / count, mass_kg)
        count += max(1, count // 16)
    raise InputError("The explicit engine finds no stable step: the fill is too stiff for its mass.")


class _Springs:
    def __init__(self, stiffness_n_m: sparse.csr_array, mass_kg: Floats) -> None:
        self._stiffness, self._mass_kg = stiffness_n_m, mass_kg
        self._diagonal = stiffness_n_m.diagonal()
        # By Gershgorin's theorem, masses of bound / ω² keep every frequency below ω. A share of that may do.
        self._bound = abs(stiffness_n_m).sum(axis=1)

    def lightest_masses(self, square: float, allowed_kg: float) -> Floats | None:
        """Masses that keep every ω² below `square`, if adding no more than `allowed_kg` can."""
        ladder = (np.maximum(self._mass_kg, share * self._bound / square) for share in _SHARES_OF_BOUND)
        allowed = [each for each in ladder if (each - self._mass_kg).sum() <= allowed_kg]
        if not self._stays_below(square, allowed[-1]):
            return None
        return allowed[bisect_left(allowed[:-1], True, key=lambda each: self._stays_below(square, each))]

    def _stays_below(self, square: float, mass_kg: Floats) -> bool:
        if (self._bound <= square * mass_kg).all():
            return True
        if (self._diagonal > square * mass_kg).any():
            return False
        scale, stiffness = 1 / np.sqrt(mass_kg), self._stiffness
        operator = LinearOperator(
            stiffness.shape, lambda x: scale * (stiffness @ (scale * x)), dtype=np.float64
        )
        start = np.random.default_rng(0).standard_normal(len(scale))
        return bool(
            eigsh(operator, 1, which="LA", v0=start, tol=1e-2, return_eigenvectors=False)[0] <= square
        )
