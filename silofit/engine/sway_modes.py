"""Which modes are the silo's sway. Modes of the roof, of ovalling and of twist may lie below them.

A whole ring sways in two modes. They are twins, which a solver may mix in any way, until openings part them
along axes of their own. So both are found, and each counts by its mass along x.
"""

from dataclasses import dataclass

import numpy as np

from silofit.engine.problem import Assembly
from silofit.units import Floats, Ints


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
