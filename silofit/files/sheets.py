"""A sheet of an .xlsx workbook as lines of text, so that it is read like any other table."""

import datetime
import io
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from silofit.errors import InputError
from silofit.files.archive import Allowance, is_zip, open_zip

MAX_CELLS = 10_000_000
_FEWEST_NUMBERS = 2
_LAST_ROW = 1_048_576

_Cells = list[list[Any]]


def is_workbook(content: bytes) -> bool:
    # An archive ends with the list of its members' names.
    return is_zip(content) and b"xl/workbook.xml" in content[content.rfind(b"PK\x03\x04") :]


def sheet_text(content: bytes, path: Path, sheet: int | str | None, flag: str) -> str:
    """A line for each row, with tabs between the cells.

    `sheet` is a name or a number from 1. It may be None where only one visible sheet holds numbers.
    `flag` says, in a message, how the user gives it.
    """
    open_zip(content, path, Allowance.whole())
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no value
            name, rows = _chosen_sheet(_load(content, values=True), path, sheet, flag)
            if any(None in row for row in rows):
                _refuse_formulas_without_values(_load(content, values=False)[name], rows, path)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise InputError(f"{path}: a workbook that cannot be read. Save it again, or as CSV.") from error
    width = max(map(len, rows), default=0)
    return "\n".join("\t".join(map(_cell_text, row + [None] * (width - len(row)))) for row in rows)


def _load(content: bytes, *, values: bool) -> Any:
    import openpyxl  # slow to import, and most files are text

    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values)


def _chosen_sheet(workbook: Any, path: Path, wanted: int | str | None, flag: str) -> tuple[str, _Cells]:
    sheets = workbook.worksheets
    if wanted is None:
        visible = [each for each in sheets if each.sheet_state == "visible"]
        found = [each for each in visible if _holds_numbers(each, path)] or visible[:1]
    else:
        key = str(wanted).strip().casefold()
        found = [each for each in sheets if each.title.strip().casefold() == key]
        found = found or [each for number, each in enumerate(sheets, start=1) if str(number) == key]
    if len(found) != 1:
        fault = "has numbers on several sheets" if wanted is None else f"has no sheet {wanted}"
        listed = ", ".join(f"{number}: {each.title}" for number, each in enumerate(sheets, start=1))
        raise InputError(f"{path}: {fault} ({listed}). Choose one with {flag}.")
    return found[0].title, list(_rows(found[0], path))


def _holds_numbers(sheet: Any, path: Path) -> bool:
    rows = (row for row in _rows(sheet, path) if any(map(_is_number, row)))
    return all(next(rows, None) for _ in range(_FEWEST_NUMBERS))


def _is_number(cell: Any) -> bool:
    try:
        float(str(cell).replace(",", "."))
    except ValueError:
        return False
    return True


def _rows(sheet: Any, path: Path) -> Iterator[list[Any]]:
    sheet.reset_dimensions()  # some programs state too few rows, and the rest would be lost
    widest = 0
    for count, row in enumerate(sheet.iter_rows(values_only=True), start=1):
        widest = max(widest, len(row))
        if count * widest > MAX_CELLS or count > _LAST_ROW:
            raise InputError(f"{path}: sheet {sheet.title} spans more than the limit of {MAX_CELLS:,} cells.")
        yield list(row)


def _refuse_formulas_without_values(sheet: Any, rows: _Cells, path: Path) -> None:
    for number, (formulas, values) in enumerate(zip(_rows(sheet, path), rows, strict=True), start=1):
        for formula, value in zip(formulas, values, strict=True):
            # A formula that gives "" is stored with no value as well, and is an empty cell.
            if value is None and formula is not None and '""' not in str(formula):
                raise InputError(
                    f"{path}: row {number} of sheet {sheet.title} has a formula whose value was not saved. "
                    "Open the workbook in a spreadsheet program, and save it again."
                )


def _cell_text(cell: Any) -> str:
    if isinstance(cell, datetime.timedelta):
        return repr(cell.total_seconds())
    if isinstance(cell, datetime.datetime | datetime.time):
        return cell.isoformat(timespec="microseconds")
    return "" if cell is None else " ".join(str(cell).split())
