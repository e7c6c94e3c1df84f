"""The site-response program SHAKE: the motion that it reads and the histories that it writes, both in g."""

import re

import numpy as np

from silofit.files.series import header
from silofit.files.series.numbers import block_between, parse_table, without_padding
from silofit.motion.reading.channel import Channel, StatedPeak
from silofit.motion.reading.directions import stated_direction
from silofit.motion.reading.layouts.fields import FLAGS, SIGNED, damaged, field, find, positive_field
from silofit.motion.reading.plausibility import first_stated_peak

_LINE = 8
_HISTORY = re.compile(
    rf"^.*XMAX\s*=\s*({SIGNED}).*\n\s*ACCELERATION\s+VALUES\s+AT\s+(.*?LAYER\s+\d+).*", FLAGS
)
_NEXT_SECTION = re.compile(r"^.*(?:XMAX|STRESS|STRAIN|SPECTR)", FLAGS)


def read_shake(text: str) -> list[Channel] | None:
    """Three lines of quoted words and figures, then the samples, and zeros that mark their end."""
    if not (find(r"Total No\. of Points", text) and find(r"@\s*DT\s*=", text)):
        return None
    titles, block = parse_table(text)
    # Commas part the header's figures, and would pass for decimal marks.
    head = "\n".join(titles).replace('",', '" ').replace(',"', ' "')
    count = int(positive_field(r"Total No\. of Points", head, "Total No. of Points"))
    names = re.findall(r'"([^"]*)"', titles[0])
    zeros = block.values.size - np.trim_zeros(block.values, "b").size
    doubts: tuple[str, ...] = ()
    if block.values.size - count < _LINE <= zeros < 2 * _LINE:
        doubts = (
            "it has its stated length only with its closing line of zeros. Check that no line is lost.",
        )
    return [
        Channel(
            without_padding(block.values, count, np.inf),
            direction=names[2] if len(names) > 2 else stated_direction(titles)[0],
            station=" ".join(names[:2]),
            units=header.stated_units(field(r"Peak Acceleration\s*(\(.*?\))", head)) or "g",
            dt_s=positive_field(r"@\s*DT", head, "DT"),
            stated_npts=count,
            stated_peak=first_stated_peak(head),
            doubts=doubts,
        )
    ]


def read_shake_output(text: str) -> list[Channel] | None:
    """For each layer its peak and its name, then lines of eight samples and the line's number."""
    if not find(r"XMAX\s*=", text) or not (histories := list(_HISTORY.finditer(text))):
        return None
    channels = []
    for history in histories:
        following = _NEXT_SECTION.search(text, history.end())
        block = block_between(text, history.end(), following.start() if following else None)
        counters = np.cumsum(block.widths) - 1
        if not np.array_equal(block.values[counters], np.arange(counters.size) + 1):
            raise damaged(f"the lines of SHAKE's {history[2].lower()} are not numbered in sequence")
        channels.append(
            Channel(
                np.delete(block.values, counters),
                heading=" ".join(history[2].lower().split()),
                units="g",
                stated_npts=_LINE * counters.size,
                stated_peak=StatedPeak(history[1]),
            )
        )
    return channels
