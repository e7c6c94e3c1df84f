"""The modes in which a silo sways, and the damping that is tuned to them.

Modes of the roof, of ovalling and of twist may lie lower. A whole ring sways in twin modes, which a solver
may mix in any way, until openings part them. So both are found, and each counts by its mass along x.

A force of 2 ζ ω m v gives the ratio ζ at the frequency ω alone. Cracking can halve the frequency, which would
double the ratio, so ω follows the silo's secant stiffness.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from silofit.engine.problem import Assembly, Problem
from silofit.units import Floats, Ints

_WINDOW_PERIODS = 3
"""Of the first mode, which is more than one cycle of a cracked silo."""
_LEAST_SHARE = 0.2
"""Of the first mode's frequency."""
_STILL_SHARE = 1e-7
"""A sway of less than this share of the model's size is round-off."""


@dataclass(frozen=True)
class SwayModes:
    modes: Ints
    """One for each axis along which the silo can sway."""
    weights: Floats
    """Their shares of the mass along x that they hold together."""
    are_sure: bool
    """Whether too little mass is left to the modes that were not given for any to take their place."""

    def frequency_hz(self, squares_rad2_s2: Floats) -> float:
        """From every mode's ω². Flexibilities add, as they do under a load along x."""
        return float((self.weights @ (1 / squares_rad2_s2[self.modes])) ** -0.5 / (2 * np.pi))


def free_masses_kg(assembly: Assembly) -> Floats:
    """(1 or 2, nodes) along x, and along y where the silo can sway that way too."""
    masses_kg = assembly.base.swaying_kg(assembly.mass_kg) * assembly.sway.axes[:, None]
    return masses_kg[: 2 if masses_kg[1].any() else 1]


def sway_modes(participation: Floats) -> SwayModes:
    """From (modes, 1 or 2) factors along x and y, whose squares sum to 1 over all modes at most."""
    x, y = np.pad(participation, ((0, 0), (0, 1)))[np.argmax((participation**2).sum(axis=1)), :2]
    axes = participation.shape[1]
    shares = (participation @ np.array([[x, -y], [y, x]])[:axes, :axes] / np.hypot(x, y)) ** 2
    modes = shares.argmax(axis=0)
    along_x = participation[modes, 0] ** 2
    return SwayModes(
        modes, along_x / along_x.sum(), bool((shares.max(axis=0) > 1 - shares.sum(axis=0)).all())
    )


def damping_per_s(problem: Problem, frequency_hz: float) -> float:
    return 4 * math.pi * problem.damping_ratio * frequency_hz


class SwayDamping:
    """In free vibration of any shape, the base shear is ω² times the mass times its mean displacement.

    Both are vectors in plan, so the direction of the sway does not matter.
    """

    def __init__(self, problem: Problem, frequency_hz: float) -> None:
        self._problem, self._first_hz = problem, frequency_hz
        self._axes = np.flatnonzero(problem.sway.axes).tolist()
        self._mass_kg = problem.base.swaying_kg(problem.mass_kg)
        self._window = max(
            4, round(_WINDOW_PERIODS / frequency_hz / (problem.frame_every * problem.time_step_s))
        )
        self._still_kg_m = _STILL_SHARE * np.ptp(problem.points_m) * self._mass_kg[0].sum()
        self._recent = np.zeros((2, len(self._axes), 0))
        self.per_s = damping_per_s(problem, frequency_hz)

    def follow(self, displacement_m: NDArray[Any], reaction_n: Floats) -> None:
        """Take in the latest frames."""
        if not self._problem.damping_follows_sway:
            return
        moved = [displacement_m[:, :, axis] @ self._mass_kg[axis] for axis in self._axes]
        latest = np.array([moved, -reaction_n.T[self._axes]])
        self._recent = np.concatenate([self._recent, latest], axis=2)[:, :, -self._window :]
        if self._recent.size and np.ptp(self._recent[0], axis=1).max() > self._still_kg_m:
            # About the means, so that a lasting lean does not pass for softness.
            moved_kg_m, shear_n = (self._recent - self._recent.mean(axis=2, keepdims=True)).reshape(2, -1)
            secant_hz = math.sqrt(max(moved_kg_m @ shear_n / (moved_kg_m @ moved_kg_m), 0)) / (2 * math.pi)
            tuned_hz = min(max(secant_hz, _LEAST_SHARE * self._first_hz), self._first_hz)
            self.per_s = damping_per_s(self._problem, tuned_hz)
