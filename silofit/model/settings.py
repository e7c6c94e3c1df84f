"""The base of every block of settings, and the checks that its fields share."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, ClassVar, NoReturn

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    SerializerFunctionWrapHandler,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_serializer,
)
from pydantic_core import InitErrorDetails

from silofit.files.typed_values import kinds_in
from silofit.files.yaml_document import Location
from silofit.model import quantities
from silofit.model.quantities import Quantity

FORMAT_VERSION = 1
"""Of study and model files."""


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)

    column_keys: ClassVar[tuple[tuple[str, tuple[str, ...]], ...]] = ()
    """For a key that holds a table: the name of each column, which gives it a unit as a key's name does."""


class Extended(Settings):
    """A block that has gained keys since the first release."""

    later_keys: ClassVar[tuple[str, ...]] = ()
    """Left out of a dump when empty: the name of a sweep's variant is a digest of the dump."""

    @model_serializer(mode="wrap")
    def _without_empty_later_keys(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        empty = {key for key in self.later_keys if getattr(self, key) is None}
        return {key: value for key, value in dump(self).items() if key not in empty}


@dataclass(frozen=True)
class _Range:
    quantity: Quantity

    def __call__(self, given: Any, parse: ValidatorFunctionWrapHandler) -> float:
        if isinstance(given, bool):
            raise ValueError(f"expected a number, not {str(given).lower()}")
        value = parse(given)
        if (complaint := self.quantity.complaint(value)) and not self.quantity.fits_laboratory(value):
            raise ValueError(complaint)
        return value + 0  # Turns -0.0 into 0.0, which would otherwise be a case of its own.


def refuse_flag(given: Any) -> Any:
    """For a whole number, which would otherwise take true as 1."""
    if isinstance(given, bool):
        raise ValueError(f"expected a whole number, such as 7, not {str(given).lower()}")
    return given


def within(quantity: Quantity) -> WrapValidator:
    """Refuse a number outside the quantity's range. A laboratory's passes: see `beyond_full_size`."""
    return WrapValidator(_Range(quantity))


def ranged_numbers(block: Settings, location: Location = ()) -> Iterator[tuple[Location, float, Quantity]]:
    """Every number in a block that has a range: the keys that lead to it, its value and its quantity."""
    for key, value in block:
        quantity = _quantities(type(block)).get(key)
        items = (((n,), item) for n, item in enumerate(value)) if isinstance(value, tuple) else [((), value)]
        for index, item in items:
            if isinstance(item, Settings):
                yield from ranged_numbers(item, (*location, key, *index))
            elif quantity and isinstance(item, int | float):
                yield (*location, key, *index), item, quantity


@cache
def _quantities(block: type[Settings]) -> dict[str, Quantity]:
    return {
        key: check.quantity
        for key, field in block.model_fields.items()
        for mark in (*field.metadata, *kinds_in(field.annotation))
        if isinstance(check := getattr(mark, "func", None), _Range)
    }


def beyond_full_size(block: Settings) -> Iterator[tuple[Location, str]]:
    """The keys that lead to each number which only a laboratory model may have, and the complaint."""
    for keys, value, quantity in ranged_numbers(block):
        if complaint := quantity.complaint(value):
            yield keys, complaint


def refuse(keys: tuple[str | int, ...], reason: str) -> NoReturn:
    """From a block's validator: refuse a key within it, so that the message names that key's line."""
    fault = InitErrorDetails(type="value_error", loc=keys, input=None, ctx={"error": ValueError(reason)})
    raise ValidationError.from_exception_data("settings", [fault])


def _known_format(version: int) -> int:
    if version != FORMAT_VERSION:
        cure = "upgrade silofit" if version > FORMAT_VERSION else f"write {FORMAT_VERSION}"
        raise ValueError(f"this silofit reads version {FORMAT_VERSION}, not {version}; {cure}")
    return version


FormatVersion = Annotated[int, AfterValidator(_known_format)]
PgaG = Annotated[float, within(quantities.SIMULATED_PGA)]
AngleDeg = Annotated[float, within(quantities.PHI)]
PoissonRatio = Annotated[float, within(quantities.POISSON_RATIO)]
WallFriction = Annotated[float, within(quantities.MU)]
