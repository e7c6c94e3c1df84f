"""Concrete that cracks and crushes, on the curves of GB 50010-2010, Appendix C."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from silofit.units import Floats

CRACKING_POISSON_RATIO = 0.2
_SPENT_SHARE = 0.2
"""Concrete has spent its crushing energy when its stress has fallen to this share of its strength."""


@dataclass(frozen=True)
class StressStrainCurve:
    """A uniaxial envelope from the origin, in magnitudes, straight between its points."""

    strain: Floats
    stress_pa: Floats
    residual_strain: Floats
    """What is left after unloading from each point."""


@dataclass(frozen=True)
class RotatingCrackConcrete:
    """Plane stress from a uniaxial law along each principal strain, with a history for each.

    Tension and compression damage apart, so cracks close. Poisson's ratio is 0.2 until a principal strain
    first passes either peak, and 0 from then on.
    """

    modulus_pa: float
    compressive_pa: float
    tensile_pa: float

    @property
    def cracking_strain(self) -> float:
        return self.tensile_pa / self.modulus_pa

    @property
    def crushing_strain(self) -> float:
        """At the peak in compression, by the usual fit to Table C.2.4."""
        tabulated = (700 + 172 * math.sqrt(self.compressive_pa / 1e6)) * 1e-6
        return max(tabulated, 1.1 * self.compressive_pa / self.modulus_pa)

    @property
    def crushing_energy_n_m(self) -> float:
        """G_c = 8.8 √f_c in N/mm and MPa, after Nakamura and Higai (2001)."""
        return 8.8e3 * math.sqrt(self.compressive_pa / 1e6)

    @property
    def spent_shortening_m(self) -> float:
        """How far a crushing band shortens, past the peak, until it has spent that energy."""
        past, share = self._falling_branch()
        spent = share >= _SPENT_SHARE
        mean_stress_pa = self.compressive_pa * np.trapezoid(share[spent], past[spent]) / (past[spent][-1] - 1)
        return float(self.crushing_energy_n_m / mean_stress_pa)

    @property
    def tension(self) -> StressStrainCurve:
        """Clause C.2.3, unloading to the origin. In a reinforced wall its tail stands for tension stiffening.

        The code's rising branch is 15 % softer than the modulus, so it is replaced by the elastic line and a
        level stretch up to the code's peak strain.
        """
        tensile_mpa = self.tensile_pa / 1e6
        peak = max(65e-6 * tensile_mpa**0.54, 1.05 * self.cracking_strain)
        past = np.array([1, 1.3, 2, 3, 5, 10, 25, 100])
        fall = past / (0.312 * tensile_mpa**2 * (past - 1) ** 1.7 + past)
        strain = np.concatenate([[0, self.cracking_strain], peak * past])
        return StressStrainCurve(strain, self.tensile_pa * np.concatenate([[0, 1], fall]), 0 * strain)

    def compression(self, length_m: float) -> StressStrainCurve:
        """Clauses C.2.4 and C.2.5, for an element of that length.

        Crushing gathers in one row of elements, so the falling branch is stretched until that row takes the
        crushing energy, whatever its length.
        """
        modulus, strength, peak = self.modulus_pa, self.compressive_pa, self.crushing_strain
        n = modulus * peak / (modulus * peak - strength)
        rising = np.array([0.3, 0.45, 0.6, 0.8])
        past, share = self._falling_branch()
        stretch = self.spent_shortening_m / length_m / (past[share >= _SPENT_SHARE][-1] - 1)
        strain = np.concatenate([[0, 0.3 * strength / modulus], peak * rising, peak + stretch * (past - 1)])
        stress = strength * np.concatenate([[0, 0.3], n * rising / (n - 1 + rising**n), share])
        # Level far beyond any strain that a standing silo reaches.
        strain, stress = np.append(strain, strain[-1] + 1), np.append(stress, stress[-1])

        added = np.maximum(peak / (peak + strain), 0.09 * strain / peak) * np.sqrt(peak * strain)
        residual = np.zeros_like(strain)
        residual[2:] = (strain - (strain + added) * stress / (stress + modulus * added + 1e-9))[2:]
        # Where the curve falls steeply, the code's rule would stiffen the unloading again.
        unloading = np.minimum.accumulate(stress[1:] / (strain - np.maximum.accumulate(residual))[1:])
        residual[2:] = (strain[1:] - stress[1:] / unloading)[1:]
        return StressStrainCurve(strain, stress, residual)

    def define(self, ops: Any, tag: int, crushing_length_m: float, gauge_m: float = 1.0) -> None:
        """In OpenSees, along one axis. It takes the extension of a fibre that is `gauge_m` long."""
        curves: list[str | float] = []
        for side, curve in (("T", self.tension), ("C", self.compression(crushing_length_m))):
            # Damage is the stiffness that unloading has lost.
            kept = curve.stress_pa[1:] / (self.modulus_pa * (curve.strain - curve.residual_strain)[1:])
            curves += [
                f"-{side}e",
                *(gauge_m * curve.strain).tolist(),
                f"-{side}s",
                *curve.stress_pa.tolist(),
            ]
            curves += [f"-{side}d", 0.0, *(1 - kept).clip(0).tolist()]
        ops.uniaxialMaterial("ASDConcrete1D", tag, self.modulus_pa / gauge_m, *curves)

    def _falling_branch(self) -> tuple[Floats, Floats]:
        """Strain over that at the peak, and stress over the strength."""
        steepness = max(0.157 * (self.compressive_pa / 1e6) ** 0.785 - 0.905, 0.2)
        share = np.array([1, 0.9, 0.7, 0.5, 0.35, _SPENT_SHARE, 0.1, 0.03])
        half = (1 / share - 1) / (2 * steepness)
        return 1 + half + np.sqrt(half * (half + 2)), share
