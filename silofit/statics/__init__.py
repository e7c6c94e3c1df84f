"""Calculate the static pressures of stored grain, and the uplift of a buried silo. It needs only NumPy."""

from silofit.statics.methods import static_pressure
from silofit.statics.pressures import Pressures, Profile
from silofit.statics.ratios import lateral_pressure_ratio
from silofit.statics.theories import janssen
from silofit.statics.uplift import Uplift, buried_silo

__all__ = [
    "Pressures",
    "Profile",
    "Uplift",
    "buried_silo",
    "janssen",
    "lateral_pressure_ratio",
    "static_pressure",
]
