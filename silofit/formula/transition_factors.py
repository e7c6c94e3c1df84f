"""The formula's factors for the hopper's largest pressure, which lies just under the transition."""

from collections.abc import Sequence

from pydantic import Field

from silofit.formula.pieces import Factor, Pieces
from silofit.formula.quality import Quality
from silofit.formula.stored_model import Stored
from silofit.model.stations import HOPPER

TRANSITION = "transition"
"""Where the hopper's pressure is largest. It is shown beside the station `hopper`, but is no station."""
NO_TRANSITION = {
    "published": (
        "The published set gives the hopper's pressure only at half its height. It has no value for the "
        "hopper's largest pressure, under the transition, which is higher; the reference set has one."
    ),
    "fitted": (
        "This fit gives the hopper's pressure only at half its height. It has no value for the hopper's "
        "largest pressure, under the transition, which is higher. To add it, fit a table with the column "
        "transition_peak_kpa, or a run's table in its own folder."
    ),
}
"""By the kind of a set that has a hopper."""


def beside_hopper(stations: Sequence[str]) -> list[str]:
    """With `TRANSITION` after the station `hopper`, if that is among them."""
    return [place for one in stations for place in ((one, TRANSITION) if one == HOPPER else (one,))]


class TransitionFactors(Stored):
    """Both forms share them. They have a margin of their own."""

    c_h: Pieces
    c_g: Pieces
    c_phi: Pieces
    c_mu: Pieces
    quality: Quality | None = Field(
        None, description="Against the simulated peaks under the transition. Null for an estimated set."
    )

    def factor(self, name: str) -> Factor:
        """The same at every height."""
        pieces = getattr(self, name)
        return Factor(hopper=pieces, wall=pieces)
