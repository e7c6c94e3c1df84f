"""The base of every type that coefficients.json holds."""

from pydantic import BaseModel, ConfigDict

from silofit.model.settings import Extended


class Stored(BaseModel):
    # Validators are built on first use, so that only the outermost type pays for one at start-up.
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Grown(Extended, Stored):
    """A type that gained keys after format 2. Empty ones are not dumped, so an older format stays itself."""
