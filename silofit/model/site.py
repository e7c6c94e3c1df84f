"""The site of a silo: its design spectrum and its design level, as a model file states them."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    SerializerFunctionWrapHandler,
    ValidationInfo,
    field_validator,
    model_serializer,
    model_validator,
)

from silofit.errors import InputError
from silofit.files.yaml_document import Document
from silofit.model import quantities
from silofit.model.settings import Settings, refuse, within
from silofit.model.spectrum_files.spectrum_file import ANSWERS, SpectrumFile
from silofit.model.spectrum_table import SpectrumRows, checked_rows

SpectrumKind = Literal["gb50011", "en1998-1", "asce7", "table"]
Earthquake = Literal["frequent", "basic", "rare"]
Ground = Literal["A", "B", "C", "D", "E"]

INTENSITIES = (6, 7, 7.5, 8, 8.5, 9)
"""GB 50011's. 7.5 and 8.5 stand for 7 at 0.15 g and 8 at 0.30 g."""

_KEYS: dict[SpectrumKind, tuple[str, ...]] = {
    "gb50011": ("characteristic_period_s", "earthquake", "intensity", "design_pga_g"),
    "en1998-1": ("type", "ground", "ag_g", "design_pga_g"),
    "asce7": ("sds_g", "sd1_g", "tl_s"),
    "table": ("file", *ANSWERS, "rows", "source", "design_pga_g"),
}
_NEEDED: dict[SpectrumKind, tuple[str, ...]] = {"en1998-1": ("type", "ground"), "asce7": ("sds_g", "sd1_g")}
_SPELLINGS = {"gb50011": "gb50011", "en19981": "en1998-1", "ec8": "en1998-1", "asce7": "asce7"}
_ASCE_CORNERS_S = (0.05, 3.0)

_SpectralG = Annotated[float, within(quantities.SPECTRAL_ACCELERATION)]


class Site(Settings):
    """A dump holds only the keys that are stated, so a site of the first release dumps as it did."""

    column_keys = (("rows", ("period_s", "acceleration_g")),)

    spectrum: SpectrumKind | None = None
    """None is gb50011."""
    design_pga_g: Annotated[float, within(quantities.DESIGN_PGA)] | None = None
    """The PGA at the foot of the silo in the design earthquake, with the soil's amplification: a_g S."""

    characteristic_period_s: Annotated[float, within(quantities.CHARACTERISTIC_PERIOD)] = 0.45
    """T_g of GB 50011's table, before the rise for a rare earthquake. Other spectra do not use it."""
    earthquake: Earthquake | None = None
    """GB 50011's level. None is basic."""
    intensity: float | None = None

    type: Literal[1, 2] | None = None
    ground: Ground | None = None
    ag_g: Annotated[float, within(quantities.ROCK_PGA)] | None = None
    """EN 1998-1's a_g, on rock and with the importance factor. The design PGA is S times it."""

    sds_g: _SpectralG | None = None
    sd1_g: _SpectralG | None = None
    tl_s: float | None = None

    file: str | None = None
    """Always None once checked: the file has become `rows` and `source`, and is not needed again."""
    units: str | None = None
    column: int | str | None = None
    axis: str | None = None
    sheet: int | str | None = None
    """These four settle what the file leaves open, and go with it."""
    rows: SpectrumRows | None = None
    """Period in s and pseudo-acceleration in g, at 5 % damping."""
    source: str | None = None
    """What to call the table."""

    @property
    def kind(self) -> SpectrumKind:
        return self.spectrum or "gb50011"

    @model_validator(mode="before")
    @classmethod
    def _keys_suit_the_spectrum(cls, given: Any, info: ValidationInfo) -> Any:
        if given is None:
            return {}
        if not isinstance(given, dict) or not given.keys() <= cls.model_fields.keys():
            return given  # A misspelt key is the fault to report.
        stated = {key: value for key, value in given.items() if value is not None}
        if "spectrum" in stated:
            name = str(stated["spectrum"]).strip().lower()
            stated["spectrum"] = _SPELLINGS.get(re.sub(r"[\W_]", "", name), name)
        kind = stated.get("spectrum", "gb50011")
        if kind not in _KEYS:
            return {"spectrum": kind}
        for key in stated:
            if key not in ("spectrum", *_KEYS[kind]):
                owners = " or ".join(other for other, keys in _KEYS.items() if key in keys)
                refuse(
                    (key,),
                    f"it belongs to spectrum: {owners}, and this site's spectrum is {kind}, whose keys are "
                    f"{', '.join(_KEYS[kind])}. Remove it, or set spectrum",
                )
        if "file" in stated:
            return _with_rows_of_file(stated, info.context)
        for key in (key for key in ANSWERS if key in stated):
            refuse((key,), "it describes the site's file. Give file, or remove it; rows are in s and g")
        return stated

    @field_validator("ground", "earthquake", mode="before")
    @classmethod
    def _any_case(cls, given: Any, info: ValidationInfo) -> Any:
        if not isinstance(given, str):
            return given
        return given.upper() if info.field_name == "ground" else given.lower()

    @field_validator("type", mode="before")
    @classmethod
    def _is_a_type(cls, given: Any) -> int:
        if str(given) not in ("1", "2", "1.0", "2.0"):
            raise ValueError("expected 1, or 2 where the earthquakes are of magnitude 5.5 or less")
        return int(float(given))

    @field_validator("intensity")
    @classmethod
    def _is_an_intensity(cls, intensity: float) -> float:
        if intensity not in INTENSITIES:
            raise ValueError("expected 6, 7, 8 or 9; 7.5 for 7 at 0.15 g; or 8.5 for 8 at 0.30 g")
        return intensity

    @field_validator("tl_s")
    @classmethod
    def _is_a_long_period(cls, period_s: float) -> float:
        if not 4 <= period_s <= 16:
            raise ValueError(f"expected T_L from 4 to 16 s, not {period_s:g}")
        return period_s

    @field_validator("rows")
    @classmethod
    def _is_a_spectrum(cls, rows: SpectrumRows) -> SpectrumRows:
        return checked_rows(rows)

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        for key in _NEEDED.get(self.kind, ()):
            if getattr(self, key) is None:
                refuse((key,), f"missing; spectrum: {self.kind} needs {' and '.join(_NEEDED[self.kind])}")
        if self.kind == "table" and self.rows is None:
            refuse(("file",), "missing; add it, or rows: [[0, 0.2], [0.15, 0.5], ...] of period in s and g")
        if (
            self.rows
            and not self.design_pga_g
            and (fault := quantities.SIMULATED_PGA.complaint(self.rows[0][1]))
        ):
            raise ValueError(
                f"the table's first acceleration is the design PGA, and {fault} "
                "Check its unit, or state design_pga_g"
            )
        for key in ("intensity", "ag_g"):
            if self.design_pga_g and getattr(self, key):
                refuse((key,), "the design PGA follows from it. Keep it or design_pga_g")
        low_s, high_s = _ASCE_CORNERS_S
        if self.sds_g and self.sd1_g and not low_s <= (corner_s := self.sd1_g / self.sds_g) <= high_s:
            refuse(
                ("sd1_g",),
                f"sd1_g divided by sds_g is the end of the plateau: expected {low_s:g} to {high_s:g} s, not "
                f"{corner_s:.3g}",
            )
        return self

    @model_serializer(mode="wrap")
    def _stated_keys(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        own = ("spectrum", *_KEYS[self.kind])
        return {key: value for key, value in dump(self).items() if key in own and value is not None}


def _with_rows_of_file(stated: dict[str, Any], context: object) -> dict[str, Any]:
    if "rows" in stated:
        refuse(("file",), "rows gives the table too. Keep one")
    if not isinstance(given := stated.pop("file"), str) or not given.strip():
        refuse(("file",), "expected the path of a table of period and acceleration")
    document = context if isinstance(context, Document) else Document("")
    answers = [stated.pop(key, None) for key in ANSWERS]
    try:
        found = SpectrumFile(document.path_at(("site", "file"), given), *answers).read()
    except InputError as error:
        refuse(("file",), str(error))
    document.file_doubts += [(("site", "file"), doubt) for doubt in found.doubts]
    return {"source": found.source, **stated, "rows": found.rows}
