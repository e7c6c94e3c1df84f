"""LS-DYNA's *DEFINE_CURVE: a card of factors and offsets, then a time and a value on each line."""

import math
import re
from collections.abc import Iterator

import numpy as np

from silofit.files.series import header
from silofit.files.series.header import Quantity, to_float
from silofit.files.series.numbers import Line, line_number_at
from silofit.files.series.unreadable import UnreadableError
from silofit.motion.reading.channel import Channel, other_channel
from silofit.motion.reading.layouts.fields import FLAGS, SIGNED

_KEYWORD = re.compile(r"^[ \t]*+\*([A-Z]\w*)", FLAGS)
_CURVE = re.compile(r"^[ \t]*+\*DEFINE_CURVE(?:_TITLE)?\b", FLAGS)
_FEWEST_POINTS = 10
_PRESCRIBED: dict[float, Quantity] = {0: "velocity", 1: "acceleration", 2: "displacement"}


def read_ls_dyna(text: str) -> list[Channel] | None:
    if "*" not in text or not _CURVE.search(text):
        return None
    sections = list(_sections(text))
    uses = dict(_uses(sections))
    curves = []
    for keyword, cards in sections:
        title = cards.pop(0).text.strip() if keyword == "DEFINE_CURVE_TITLE" and cards else ""
        cards = [card for card in cards if card.text.strip()]
        if keyword in ("DEFINE_CURVE", "DEFINE_CURVE_TITLE") and len(cards) > _FEWEST_POINTS:
            curves.append(_curve(title, cards, uses))
        elif keyword.startswith("DEFINE_CURVE") and cards:  # such as the ramp of gravity
            name = f"curve {_fields(cards[0].text, 10)[0]} {title[:40]}".strip()
            curves.append(other_channel(name, f"no list of {_FEWEST_POINTS} points or more"))
    if all(curve.unusable for curve in curves):
        raise UnreadableError(f"none of its LS-DYNA curves has {_FEWEST_POINTS} points, so none is a record.")
    return curves


def _sections(text: str) -> Iterator[tuple[str, list[Line]]]:
    """Each keyword that defines or uses a curve, with its cards."""
    keywords = list(_KEYWORD.finditer(text))
    for keyword, end in zip(keywords, [*(each.start() for each in keywords[1:]), len(text)], strict=True):
        if (name := keyword[1].upper()).startswith(("DEFINE_CURVE", "BOUNDARY_PRESCRIBED_MOTION")):
            lines = enumerate(text[keyword.end() : end].split("\n"), line_number_at(text, keyword.end()))
            yield name, [Line(*line) for line in lines if not line[1].lstrip().startswith("$")][1:]


def _uses(sections: list[tuple[str, list[Line]]]) -> Iterator[tuple[float, Quantity]]:
    """What each curve that moves a boundary is taken for."""
    for keyword, cards in sections:
        if keyword.startswith("BOUNDARY"):
            for card in cards[1:] if keyword.endswith("_ID") else cards:
                fields = [*_fields(card.text, 10), "", "", "", ""]
                if fields[3].isdecimal() and fields[2] in ("", "0", "1", "2"):
                    yield int(fields[3]), _PRESCRIBED[int(fields[2] or 0)]


def _curve(title: str, cards: list[Line], uses: dict[float, Quantity]) -> Channel:
    number, _, time_factor, factor, time_offset, offset = _numbers(cards[0], 10, 6)
    times, values = np.array([_numbers(card, 20, 2, blank=np.nan) for card in cards[1:]]).T
    factor = factor or 1.0  # a blank or zero factor is one
    quantity = uses.get(number) or header.stated_quantity(title) or "acceleration"
    # A factor that is gravity in some unit shows that the listed values are in g.
    model_units = next(
        (
            units
            for units, g in header.G_PER_UNIT.items()
            if units.endswith("/s2")
            and quantity == "acceleration"
            and math.isclose(abs(factor) * g, 1, rel_tol=2e-3)
        ),
        None,
    )
    doubts: tuple[str, ...] = ()
    if model_units:
        doubts = (
            f"the curve's factor of {factor:g} is read as the acceleration of gravity, so its listed values "
            "are in g.",
        )
    elif factor != 1:
        doubts = (f"the listed values are multiplied by the curve's factor of {factor:g}.",)
    return Channel(
        (values + offset) * (math.copysign(1, factor) if model_units else factor),
        direction=title,
        heading=f"curve {number:.0f} {title[:40]}".strip(),
        quantity=quantity,
        units="g" if model_units else header.stated_units(title, quantity) if abs(factor) == 1 else None,
        model_units=model_units,
        times_s=(times + time_offset) * (time_factor or 1.0),
        doubts=doubts,
    )


def _numbers(card: Line, width: int, count: int, blank: float = 0.0) -> list[float]:
    fields = [*_fields(card.text, width), *[""] * count][:count]
    if not all(re.fullmatch(SIGNED, each, FLAGS) for each in fields if each):
        raise UnreadableError(
            f"line {card.number}: expected numbers, not {card.text.strip()[:60]!r}. Correct it, writing the "
            "value in place of any parameter."
        )
    return [to_float(each) if each else blank for each in fields]


def _fields(card: str, width: int) -> list[str]:
    """A card's fields: between commas, or of a fixed width, or between blanks where they fit no width."""
    if "," in card and not re.search(r"\d,\d+\s+[+-]?\d", card):
        return [each.strip() for each in card.split(",")]
    fixed = [card[at : at + width].strip() for at in range(0, len(card.rstrip()), width)]
    words = card.split()
    run_together = all(re.fullmatch(SIGNED, each, FLAGS) for each in fixed if each) and len(words) < len(
        fixed
    )
    is_cut = any(word not in fixed and re.fullmatch(SIGNED, word, FLAGS) for word in words)
    return fixed if [each for each in fixed if each] == words or (run_together and not is_cut) else words
