"""What a set of criteria makes of some frames."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from silofit.engine.materials import Steel
from silofit.model.limit_states import CollapseCause, LimitStateName
from silofit.units import Floats, Ints

CRUSHED_SHARE = 0.1
"""Of the shortening at which a band has spent its crushing energy."""


@dataclass(frozen=True)
class Judgement:
    """Each array is (places, frames)."""

    shares: list[tuple[LimitStateName, CollapseCause | None, Floats]]
    """A state is reached at 1. One that is plainly far off may be left out."""
    over_yield: dict[str, Floats]
    """By kind of steel: its strain over that at yield."""
    stretch: Floats
    """The largest tensile strain."""


class Criteria(Protocol):
    """They hold no history, so one silo's serve all its cases."""

    parts: NDArray[np.str_]
    places_m: Floats
    """(places, 3)"""
    members: Ints
    """The shell or the column of each place."""
    member_count: int
    hardening_ratio: Floats
    """(places,)"""

    def judge(self, displacement_m: NDArray[Any]) -> Judgement:
        """From (nodes × 6, frames) displacements."""


def steel_limits(steels: list[Steel]) -> Floats:
    """(3, places, 1): the strains at yield and at rupture, and the hardening ratio."""
    return np.array([(one.yield_strain, one.rupture_strain, one.hardening_ratio) for one in steels]).T[
        ..., None
    ]
