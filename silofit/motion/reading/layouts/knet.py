"""Japan's K-NET and KiK-net, as ASCII and as CSV."""

import re

import numpy as np

from silofit.files.series import header
from silofit.files.series.header import NUMBER
from silofit.files.series.numbers import line_number_at, parse_block, parse_table
from silofit.motion.reading.channel import Channel
from silofit.motion.reading.layouts.fields import FLAGS, damaged, field, find, positive_field, rows_of
from silofit.motion.reading.plausibility import first_stated_peak

# KiK-net numbers its channels: three in the borehole, then three at the surface.
_KIK_NET = {
    str(number): (direction, sensor)
    for number, (sensor, direction) in enumerate(
        ((sensor, direction) for sensor in ("borehole", "surface") for direction in ("N-S", "E-W", "U-D")), 1
    )
}


def read_knet(text: str) -> list[Channel] | None:
    """17 lines of header, then the digitiser's counts of one component."""
    if not find(r"^\s*Sampling Freq\(Hz\)", text) or not find("Origin Time", text):
        return None
    rate_hz = positive_field(r"Sampling Freq\(Hz\)", text, "Sampling Freq(Hz)")
    duration_s = positive_field(r"Duration Time\(s\)", text, "Duration Time(s)")
    gal = positive_field("Scale Factor", text, "Scale Factor")
    full_scale = positive_field(rf"Scale Factor\s*{NUMBER}\s*\(gal\)\s*/", text, "Scale Factor")
    titles, block = parse_table(text)
    finite = block.values[np.isfinite(block.values)]
    # The counts carry the digitiser's offset, which NIED also removes for the header's peak.
    values = (block.values - (finite.mean() if finite.size else 0.0)) * (gal / full_scale)
    direction, sensor = _direction_and_sensor(field(r"^\s*Dir\.[\t\x20]*(\S+)", text))
    return [
        Channel(
            values,
            direction=direction,
            station=field("Station Code(.*)", text) + field("Record Time(.*)", text) + sensor,
            units="cm/s2",
            dt_s=1 / rate_hz,
            stated_npts=header.count_in_duration(duration_s, rate_hz, values.size),
            stated_peak=first_stated_peak("\n".join(titles)),
        )
    ]


def read_knet_csv(text: str) -> list[Channel] | None:
    """Keys with their values on the next line, then a time stamp, the time and every component in gal."""
    if not find(r"^\W*#SamplingFrequency\(Hz\)", text) or not find(r"^\W*#Offset", text):
        return None
    if not (headings := find(r"^\W*Time\W+Relative\W?Time\W*s\b(.*)", text)):
        raise damaged("its K-NET header does not end with the headings Time and RelativeTime(s)")
    names = re.findall(r"(\w[\w -]*?)\W*gal\b", headings[1], FLAGS)
    rate_hz = positive_field(r"SamplingFrequency\(Hz\)", text, "SamplingFrequency(Hz)")
    duration_s = positive_field(r"DurationTime\(s\)", text, "DurationTime(s)")
    cells = field(r"^\W*Offset\W+.*\(gal\).*\n[\s,;\"]*#(.*)", text)
    offsets = parse_block(cells, 1).values if cells else np.zeros(0)
    if not names or offsets.size != len(names):
        raise damaged("its K-NET header has no offset for each component")
    # A spreadsheet spoils the stamps, and the next column holds the same time.
    body = re.sub(r"^[^,;\t\n]*[,;\t]", "", text[headings.end() :], flags=re.MULTILINE)
    times_s, *columns = rows_of(parse_block(body, line_number_at(text, headings.end())), 1 + len(names)).T
    return [
        Channel(
            values - offset,
            direction=direction,
            station=sensor,
            units="cm/s2",
            dt_s=1 / rate_hz,
            times_s=times_s,
            stated_npts=header.count_in_duration(duration_s, rate_hz, values.size),
        )
        for (direction, sensor), values, offset in zip(
            map(_direction_and_sensor, names), columns, offsets, strict=True
        )
    ]


def _direction_and_sensor(name: str) -> tuple[str, str]:
    direction, sensor = _KIK_NET.get(name, (name, ""))
    return f"{direction} {sensor}".strip(), sensor
