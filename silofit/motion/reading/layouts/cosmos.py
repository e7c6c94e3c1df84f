"""COSMOS 1.20: for each channel, lines of text, a header of integers and one of reals, then the samples."""

import re

from silofit.files.series.header import Quantity
from silofit.files.series.numbers import block_between, without_padding
from silofit.motion.reading.channel import (
    Channel,
    SpectrumError,
    StatedPeak,
    UnreadLayoutError,
    other_channel,
)
from silofit.motion.reading.directions import is_vertical
from silofit.motion.reading.layouts.fields import FLAGS, damaged, field, find
from silofit.units import Floats

_OPENING = re.compile(r"^.{0,80}\(Format\s+v\d+[.,]\d+\s+with\s+\d+\s+text\s+lines\)", FLAGS)
_INTEGERS = re.compile(r"^.{0,20}Integer.header\s+values.*", FLAGS)
_REALS = re.compile(r"^.{0,20}Real.header\s+values.*", FLAGS)
_COMMENTS = re.compile(r"^.{0,20}Comment\s+line.*", FLAGS)
_SAMPLES = re.compile(r"^[ \t\"]*+(\d++)\s[^|\n]*\b(?:pts|points)\b.*units.*", FLAGS)
_UNIT = r"\bpts.*units\s*=\s*([^,(]+)"
_UNKNOWN = -999
# The format's own tables, by code.
_UNITS: dict[float, tuple[Quantity, str | None]] = {
    2: ("acceleration", "g"),
    4: ("acceleration", "cm/s2"),
    5: ("velocity", "cm/s2"),
    6: ("displacement", None),
    7: ("acceleration", "in/s2"),
    8: ("velocity", "in/s2"),
    9: ("displacement", None),
    10: ("acceleration", "cm/s2"),
    11: ("acceleration", "mg"),
}
_DIRECTIONS = {400: "up", 401: "down", 402: "vertical", 600: "long", 601: "tran", 700: "H1", 701: "H2"}


def read_cosmos(text: str) -> list[Channel] | None:
    if not find(_OPENING.pattern, text):
        return None
    starts = [opening.start() for opening in _OPENING.finditer(text)]
    spans = zip(starts, [*starts[1:], len(text)], strict=True)
    channels = [_channel(text, start, end) for start, end in spans]
    if not all(channel.unusable for channel in channels):
        return channels
    unit = field(_UNIT, text) or "an unknown unit"
    raise UnreadLayoutError(f"a COSMOS file in {unit}", "Use the record's corrected V2 file")


def _channel(text: str, start: int, end: int) -> Channel:
    if re.match(r".*spectr", text[start : start + 80], FLAGS):
        raise SpectrumError("a COSMOS volume 3 file of spectra", "the record's V2 file")
    marks = [each.search(text, start, end) for each in (_INTEGERS, _REALS, _COMMENTS, _SAMPLES)]
    integers_line, reals_line, comments_line, samples_line = marks
    if not (integers_line and reals_line and comments_line and samples_line):
        raise damaged("its COSMOS header is incomplete")
    integers = block_between(text, integers_line.end(), reals_line.start()).values
    reals = block_between(text, reals_line.end(), comments_line.start()).values
    if integers.size != 100 or reals.size != 100:
        raise damaged(f"its COSMOS header has {integers.size} integers and {reals.size} reals, not 100 each")
    head, count = text[start : samples_line.start()], int(samples_line[1])
    direction = _direction(integers, head, text[max(end - 200, start) : end])
    if integers[2] not in _UNITS:  # A station may also record rotation, strain or pressure.
        return other_channel(direction, f"in {field(_UNIT, samples_line[0]) or 'an unknown unit'}")

    quantity, units = _UNITS[integers[2]]
    # The step of the samples is in ms. The recorder's own, in s, differs once they are decimated.
    dt_s = reals[61] / 1000 if reals[61] > 0 else reals[33]
    return Channel(
        without_padding(block_between(text, samples_line.end(), end).values, count, 10),
        direction=direction,
        station=field(r"^(Statn No.*)", head) + field(r"^(Origin.*)", head),
        quantity=quantity,
        units=units,
        dt_s=float(dt_s) if dt_s > 0 else None,
        stated_npts=count,
        stated_duration_s=float(reals[62]) if reals[62] > 0 else None,
        stated_peak=StatedPeak(f"{reals[63]:f}") if reals[63] != _UNKNOWN else None,
    )


def _direction(integers: Floats, head: str, tail: str) -> str:
    """Networks fill in different ones of the places that can give it."""
    code = integers[53]
    named = [
        f"{code:.0f} deg" if 1 <= code <= 360 else _DIRECTIONS.get(code, ""),
        field(r"^Sta Cha[^:\n]*:\s*(\d+ deg|up|down|vert\w*)", head),
        field(r"<SCNL>[^.\n]*\.(\w{3})\.", head),
        field(r"End-of-data for .*?([HBE][NGLH][NEZ12])\b", tail),
    ]
    return next(filter(is_vertical, named), next(filter(None, named), ""))
