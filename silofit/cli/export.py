"""`silofit export`: write the formula for use outside silofit."""

from pathlib import Path
from typing import Annotated

import typer

from silofit.cli.options import CoefficientsOption, FormOption, MarginFlag, SaOption
from silofit.cli.output import JsonFlag, print_json, warn
from silofit.formula import load_coefficients
from silofit.formula.export import FORMATS, write_exports


def command(
    coefficients: CoefficientsOption = "published",
    out: Annotated[Path, typer.Option(help="The folder to write into.")] = Path("exports"),
    formats: Annotated[
        str, typer.Option("--format", help="The formats to write, separated by commas.")
    ] = ",".join(FORMATS),
    form: FormOption = None,
    sa: SaOption = "reference",
    margin: MarginFlag = False,
    json: JsonFlag = False,
) -> None:
    """Write the formula as JSON, a lookup table, a workbook, a Python file and an offline calculator."""
    loaded = load_coefficients(coefficients)
    names = [name.strip().lower() for name in formats.split(",")]
    paths = write_exports(loaded, out, formats=names, form=form, margin=margin, sa=sa)
    if "json" in names and (margin or sa != "reference"):
        warn("formula.json contains only the coefficients. Pass --margin or --sa again when you evaluate it.")
    notices = [*loaded.provenance.notices, *loaded.form_notices(form)]
    if json:
        print_json({"files": [str(path) for path in paths], "notices": notices})
        return
    for path in paths:
        print(f"Wrote {path}")
    for notice in notices:
        print(f"note: {notice}")
