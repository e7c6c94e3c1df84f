"""What a silo stands on: a rigid circular raft, on soil or on the user's own springs."""

import math
from typing import Annotated, Any, Self

from pydantic import model_validator

from silofit.model import quantities
from silofit.model.settings import Settings, refuse, within
from silofit.model.site import Ground

RAFT_UNIT_WEIGHT_KN_M3 = 25.0
GROUND_SPEEDS_M_S = {"A": 800.0, "B": 580.0, "C": 270.0, "D": 150.0}
"""Assumed for EN 1998-1's ground types: the least of A, the middle of B and of C, and a typical D."""

_Spring = Annotated[float, within(quantities.GROUND_SPRING)]
_Dashpot = Annotated[float, within(quantities.GROUND_DASHPOT)]


class Soil(Settings):
    """A uniform half-space."""

    shear_wave_speed_m_s: Annotated[float, within(quantities.SHEAR_WAVE_SPEED)]
    """At small strain."""
    ground: Ground | None = None
    """The ground type that supplies the speed, where none is given."""
    density_kg_m3: Annotated[float, within(quantities.SOIL_DENSITY)] = 1900.0
    poisson_ratio: Annotated[float, within(quantities.SOIL_POISSON_RATIO)] = 0.35
    modulus_ratio: Annotated[float, within(quantities.MODULUS_RATIO)] = 0.7
    """The shear modulus in the earthquake, over that at small strain."""
    damping_ratio: Annotated[float, within(quantities.SOIL_DAMPING_RATIO)] = 0.05
    """Of the material. The waves that leave the raft add to it."""
    friction: Annotated[float, within(quantities.RAFT_FRICTION)] = 0.6
    bearing_kpa: Annotated[float, within(quantities.BEARING)] | None = None
    """What the soil can bear under the raft's edge. It is compared with, and does not limit, the pressure."""

    @model_validator(mode="before")
    @classmethod
    def _ground_supplies_the_speed(cls, given: Any) -> Any:
        if not isinstance(given, dict) or not given.keys() <= cls.model_fields.keys():
            return given  # A misspelt key is the fault to report.
        if isinstance(ground := given.get("ground"), str):
            given = given | {"ground": (ground := ground.strip().upper())}
        if given.get("shear_wave_speed_m_s") is not None:
            return given
        if str(ground) not in GROUND_SPEEDS_M_S:
            refuse(
                ("shear_wave_speed_m_s",),
                "missing; add it. Only a ground type from A to D, here or in site, supplies an assumed one",
            )
        return given | {"shear_wave_speed_m_s": GROUND_SPEEDS_M_S[str(ground)]}

    @property
    def speed_is_assumed(self) -> bool:
        return self.shear_wave_speed_m_s == GROUND_SPEEDS_M_S.get(self.ground or "")

    @property
    def shear_modulus_pa(self) -> float:
        """In the earthquake."""
        return self.modulus_ratio * self.density_kg_m3 * self.shear_wave_speed_m_s**2


class GroundSprings(Settings):
    """Of the whole foundation, at the centre of the raft's underside."""

    horizontal_kn_m: _Spring
    vertical_kn_m: _Spring
    rocking_knm_rad: Annotated[float, within(quantities.ROCKING_SPRING)]
    horizontal_damping_kns_m: _Dashpot = 0.0
    vertical_damping_kns_m: _Dashpot = 0.0
    rocking_damping_knms_rad: Annotated[float, within(quantities.ROCKING_DASHPOT)] = 0.0


class Foundation(Settings):
    radius_m: Annotated[float, within(quantities.MODEL_LENGTH)]
    thickness_m: Annotated[float, within(quantities.RAFT_THICKNESS)]
    """The raft's top is the level from which the silo's heights are measured."""
    soil: Soil | None = None
    springs: GroundSprings | None = None
    uplift: bool = True
    """Whether the raft may lift. On soil it may then slide too."""

    @model_validator(mode="after")
    def _has_soil_or_springs(self) -> Self:
        if self.soil and self.springs:
            refuse(("springs",), "they replace the soil. Keep one")
        if not (self.soil or self.springs):
            refuse(("soil",), "missing; add it with shear_wave_speed_m_s, or give springs in its place")
        return self

    @property
    def weight_kn(self) -> float:
        """Of the raft alone."""
        return RAFT_UNIT_WEIGHT_KN_M3 * math.pi * self.radius_m**2 * self.thickness_m


def with_ground_of_site(model: Any) -> Any:
    """A model's keys, in which a soil that states no speed takes the site's ground type."""
    if not (isinstance(model, dict) and isinstance(foundation := model.get("foundation"), dict)):
        return model
    site, soil = model.get("site"), foundation.get("soil") or {}
    ground = site.get("ground") if isinstance(site, dict) else getattr(site, "ground", None)
    if not ground or foundation.get("springs") or not isinstance(soil, dict):
        return model
    if soil.get("shear_wave_speed_m_s") is not None or soil.get("ground"):
        return model
    return model | {"foundation": foundation | {"soil": soil | {"ground": ground}}}
