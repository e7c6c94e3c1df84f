"""The flags that settle what the file of `--spectrum` leaves open."""

from pathlib import Path
from typing import Annotated

import typer

from silofit.errors import InputError
from silofit.model.spectrum_files.spectrum_file import SpectrumFile

_PANEL = "What the file of --spectrum leaves open"

SpectrumUnitsFlag = Annotated[
    str | None, typer.Option(help="The unit: g, gal, m/s2 or another.", rich_help_panel=_PANEL)
]
SpectrumColumnFlag = Annotated[
    str | None, typer.Option(help="Which spectrum: its name, or its number from 1.", rich_help_panel=_PANEL)
]
SpectrumAxisFlag = Annotated[
    str | None, typer.Option(help="period, in s, or frequency, in Hz.", rich_help_panel=_PANEL)
]
SpectrumSheetFlag = Annotated[
    str | None, typer.Option(help="Which sheet of a workbook: its name or number.", rich_help_panel=_PANEL)
]


def spectrum_file(path: Path | None, *answers: str | None) -> SpectrumFile | None:
    """`answers` are the values of the flags above, in their order."""
    if path is None and any(answer is not None for answer in answers):
        raise InputError(
            "--spectrum-units, --spectrum-column, --spectrum-axis and --spectrum-sheet describe a file. Give "
            "--spectrum too, or set the keys units, column, axis and sheet of the model's site."
        )
    return SpectrumFile(path, *answers) if path else None
