"""The fill and steel, stated once for every engine."""

import math
from dataclasses import dataclass
from typing import Any

from silofit.model.analysis import FillCriterion
from silofit.model.fill_properties import modulus_share
from silofit.units import Floats


@dataclass(frozen=True)
class Stiffening:
    """The modulus that the fill takes once it is at rest, with no change of its stress."""

    reference_modulus_pa: float
    exponent: float

    def moduli_pa(self, mean_pressure_pa: Floats) -> Floats:
        return self.reference_modulus_pa * modulus_share(mean_pressure_pa / 1e3, self.exponent)


@dataclass(frozen=True)
class FillMaterial:
    """Elastic, perfectly plastic, without dilation."""

    criterion: FillCriterion
    elastic_modulus_pa: float
    poisson_ratio: float
    phi_deg: float
    cohesion_pa: float
    stiffening: Stiffening | None = None
    """With it, `elastic_modulus_pa` is the modulus while the weight comes on."""

    @property
    def bulk_modulus_pa(self) -> float:
        return self.elastic_modulus_pa / (3 * (1 - 2 * self.poisson_ratio))

    @property
    def shear_modulus_pa(self) -> float:
        return self.elastic_modulus_pa / (2 * (1 + self.poisson_ratio))

    @property
    def drucker_prager_slope(self) -> float:
        """ρ in ‖s‖ + ρ I₁ ≤ √(2/3) σ_y, matched to Mohr-Coulomb in triaxial compression."""
        sine = math.sin(math.radians(self.phi_deg))
        return 2 * math.sqrt(2) * sine / (math.sqrt(3) * (3 - sine))

    @property
    def drucker_prager_yield_pa(self) -> float:
        """σ_y of that surface."""
        phi = math.radians(self.phi_deg)
        return 6 * self.cohesion_pa * math.cos(phi) / (3 - math.sin(phi))

    @property
    def apex_pa(self) -> float:
        """The mean tension at the tip of both surfaces."""
        return self.cohesion_pa / math.tan(math.radians(self.phi_deg))


@dataclass(frozen=True)
class Steel:
    """Bilinear, with kinematic hardening."""

    elastic_modulus_pa: float
    yield_pa: float
    hardening_ratio: float
    rupture_strain: float = math.inf

    @property
    def yield_strain(self) -> float:
        return self.yield_pa / self.elastic_modulus_pa

    @property
    def plastic_modulus_pa(self) -> float:
        """The slope of the stress against the plastic strain."""
        return self.elastic_modulus_pa * self.hardening_ratio / (1 - self.hardening_ratio)

    @property
    def limits(self) -> dict[str, float]:
        return {
            "yield": self.yield_strain,
            "rupture": self.rupture_strain,
            "hardening_ratio": self.hardening_ratio,
        }

    def define(self, ops: Any, tag: int, gauge_m: float = 1.0) -> None:
        """In OpenSees, along one axis. It takes the extension of a fibre that is `gauge_m` long."""
        ops.uniaxialMaterial(
            "Steel01", tag, self.yield_pa, self.elastic_modulus_pa / gauge_m, self.hardening_ratio
        )
