"""The springs and dashpots of a model's foundation."""

import math

import numpy as np

from silofit.engine.raft import Raft
from silofit.mesh.sector import Sector
from silofit.model.foundation import Foundation
from silofit.units import GRAVITY_M_S2, Floats

_VERTICAL_RADIATION = 0.85
"""Lysmer's dashpot, over the stiffness times the time that a shear wave takes to cross the radius."""
_ROCKING_SOFTENING, _ROCKING_LAG = 0.8, 0.5
"""Veletsos and Verbic's β₁ and β₂ for a Poisson's ratio of 1/3, as Shye and Robinson give them."""


def raft_of(foundation: Foundation, sector: Sector) -> Raft:
    def along_coordinates(horizontal: float, vertical: float, rocking: float) -> Floats:
        return np.array([horizontal, horizontal, vertical, rocking, rocking]) / sector.copies

    radius_m = foundation.radius_m
    disc = radius_m, foundation.thickness_m, 1e3 * foundation.weight_kn / GRAVITY_M_S2 / sector.copies
    if own := foundation.springs:
        dashpots = own.horizontal_damping_kns_m, own.vertical_damping_kns_m, own.rocking_damping_knms_rad
        return Raft(
            *disc,
            stiffness=1e3 * along_coordinates(own.horizontal_kn_m, own.vertical_kn_m, own.rocking_knm_rad),
            dashpots=1e3 * along_coordinates(*dashpots),
            lifts=foundation.uplift,
        )
    soil = foundation.soil
    assert soil
    shear_pa, poisson = soil.shear_modulus_pa, soil.poisson_ratio
    stiffness = along_coordinates(
        8 * shear_pa * radius_m / (2 - poisson),
        4 * shear_pa * radius_m / (1 - poisson),
        8 * shear_pa * radius_m**3 / (3 * (1 - poisson)),
    )
    crossing_s = radius_m / math.sqrt(shear_pa / soil.density_kg_m3)
    sliding_radiation = math.pi * (2 - poisson) / 8  # A dashpot of ρ v π a².
    return Raft(
        *disc,
        stiffness=stiffness,
        dashpots=stiffness * crossing_s * [sliding_radiation, sliding_radiation, _VERTICAL_RADIATION, 0, 0],
        lifts=foundation.uplift,
        friction=soil.friction if foundation.uplift else math.inf,
        material_damping=soil.damping_ratio,
        rocking_dashpot_nms=float(stiffness[-1]) * _ROCKING_SOFTENING * _ROCKING_LAG * crossing_s,
        rocking_lag_s=_ROCKING_LAG * crossing_s,
    )
