"""Numbers and places as the report writes them."""

import math

from silofit.formula.transition_factors import TRANSITION
from silofit.model.stations import HOPPER
from silofit.report.page import Cell, Marked

ABSENT = "–"
FORM_NAMES = {"paper": "paper's form", "refined": "refined form"}


def fixed(value: float, digits: int) -> str:
    return ABSENT if math.isnan(value) else f"{value:,.{digits}f}".replace(",", "\u202f")


def number(value: float | None) -> str:
    """Of any size, with at least two digits that count."""
    if value is None:
        return ABSENT
    return f"{value:.3g}" if abs(value) < 2 else fixed(value, 0 if abs(value) >= 1000 else 1)


def percent(share: float, digits: int = 0) -> str:
    return f"{100 * share:.{digits}f}\u00a0%"


def signed_percent(share: float, digits: int = 1) -> str:
    return f"{round(100 * share, digits) + 0:+.{digits}f}\u00a0%".replace("-", "−")


def ratio_cell(ratio: float | None) -> Cell:
    """Marked above 1."""
    if ratio is None:
        return ABSENT
    text = f"{ratio:.2f}"
    return Marked(text) if ratio > 1 else text


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)


def place(station: str) -> str:
    return {HOPPER: HOPPER, TRANSITION: "under the transition"}.get(station, f"h_m = {station}")


def paper_caption(number: int, text: str) -> str:
    return f"{text} After figure {number} of Zhou et al."


def drawn_place(station: str) -> str:
    return place(station).replace("h_m", "$h_m$")
