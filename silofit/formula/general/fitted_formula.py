"""The contents of a population's formula.json: the coefficients, the margins and the measured error."""

import hashlib
from functools import cache
from pathlib import Path
from typing import Literal

from pydantic import Field, ValidationError

from silofit import shipped
from silofit.errors import InputError
from silofit.files.checksums import require_unchanged
from silofit.files.text import read_text
from silofit.formula.general.program import lines
from silofit.formula.stored_model import Stored

Support = Literal["ground", "skirt"]
SUPPORTS: tuple[Support, ...] = ("ground", "skirt")
SHIPPED_POPULATION = shipped.ROOT / "results" / "population-reference"
_MAX_BYTES = 1_000_000


class SupportFit(Stored):
    coefficients: dict[str, float]
    margins: dict[str, float] = Field(description="Each result takes its own, to the power 1 + PGA.")
    seen: dict[str, tuple[float, float]] = Field(description="The least and greatest among the fitted silos.")


class GeneralFormula(Stored):
    format_version: Literal[1] = 1
    definition: str = Field(description="A digest of the steps that the coefficients belong to.")
    fits: dict[Support, SupportFit] = Field(min_length=len(SUPPORTS))
    notices: tuple[str, ...] = Field(description="What it was fitted to, and its error.")


@cache
def shipped_formula() -> GeneralFormula:
    return read_formula(SHIPPED_POPULATION)


def read_formula(path: Path) -> GeneralFormula:
    """From a population's run folder, or its formula.json."""
    path = path / "formula.json" if path.is_dir() else path
    cure = "Give the folder of a finished `silofit run population`."
    if not path.is_file():
        raise InputError(f"{path}: no such file. {cure}")
    require_unchanged(path)
    try:
        formula = GeneralFormula.model_validate_json(read_text(path, max_bytes=_MAX_BYTES))
    except ValidationError:
        raise InputError(f"{path}: not the formula of a population. {cure}") from None
    if formula.definition != definition_digest():
        raise InputError(
            f"{path}: another version of silofit fitted it. Run its study again, which refits it."
        )
    return formula


def definition_digest() -> str:
    steps = "\n".join(f"{line.name} = {line.expression}" for line in lines())
    return hashlib.sha256(steps.encode()).hexdigest()[:16]
