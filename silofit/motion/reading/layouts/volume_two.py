"""Volume 2 of CSMIP and of USC: for each channel a header, then acceleration, velocity and displacement."""

import re
from dataclasses import replace

from silofit.files.series import header
from silofit.files.series.header import NUMBER, to_float
from silofit.files.series.numbers import block_between
from silofit.motion.reading.channel import Channel
from silofit.motion.reading.layouts.fields import FLAGS, HEAD, damaged, field
from silofit.motion.reading.plausibility import first_stated_peak

_OPENING = re.compile(
    rf"^[ \t]*+(\d+)\s+points\s+of\s+(acc|vel|dis)(\w*)\.?\s+data\s+equally\s+spaced\s+at\s+({NUMBER})(.*)",
    FLAGS,
)
_CLOSING = re.compile(rf"^[ \t]*+(?:/&|corrected\s+accelerogram)|{_OPENING.pattern}", FLAGS)


def read_csmip(text: str) -> list[Channel] | None:
    first = _OPENING.search(text, 0, HEAD)
    return _channels(text) if first and first[3] else None


def read_usc(text: str) -> list[Channel] | None:
    """USC writes ACC for CSMIP's ACCEL, and names no unit there."""
    if not _OPENING.search(text, 0, HEAD):
        return None
    return [replace(channel, units=channel.units or "cm/s2") for channel in _channels(text)]


def _channels(text: str) -> list[Channel]:
    channels = []
    position = 0
    for opening in _OPENING.finditer(text):
        end = closing.start() if (closing := _CLOSING.search(text, opening.end())) else len(text)
        head, position = text[position : opening.start()], end
        if opening[2].lower() != "acc":
            continue
        dt_s = to_float(opening[4])
        again = field(rf"equally.spaced intervals of\s*({NUMBER})", head)
        if again and abs(to_float(again) - dt_s) > 0.00051:  # one of the two may have only three decimals
            raise damaged(f"its header gives time steps of {to_float(again):g} and {dt_s:g} s")
        names = re.findall(r"(?:chan\s+\d+:|\bcomp\b)[ \t]*(\d+\s+deg|\w+)", head, FLAGS)
        channels.append(
            Channel(
                block_between(text, opening.end(), end).values,
                direction=" ".join(names[-1].split()) if names else "",
                station=field(r"^\s*(station .*?\d+)", head) + field(r"(\w+ \d+, \d{4} \S+)", head),
                units=header.stated_units(opening[5]),
                dt_s=dt_s,
                stated_npts=int(opening[1]),
                stated_peak=first_stated_peak(field(r"(peak acceleration.*)", head)),
            )
        )
    return channels
