"""USGS SMC: 11 lines of text, 48 integers, 50 reals, comments that begin with a bar, then the samples."""

import re
from dataclasses import replace

import numpy as np

from silofit.files.series import header
from silofit.files.series.numbers import block_between
from silofit.motion.reading.channel import Channel, SpectrumError, StatedPeak, UnreadLayoutError
from silofit.motion.reading.column_table import is_even_ramp
from silofit.motion.reading.layouts.fields import FLAGS, HEAD, damaged, field, find

_NULL = 1e38
_KINDS = "(?:un)?corrected accelerogram|velocity|displacement|response spectra|fourier|unknown"
_UNSTATED = "its SMC header does not say what it contains. It is read as acceleration in cm/s2."


def read_smc(text: str) -> list[Channel] | None:
    kind = find(rf"^[\t\x20]*+\d ({_KINDS})", text)
    integers = re.search(r"^(?:[ \t]*+-?\d++){8}[ \t]*$", text[:HEAD], FLAGS)
    if not kind or not integers:
        return None
    if kind[1].lower().startswith(("response", "fourier")):
        raise SpectrumError("an SMC file of spectra", "the record's accelerogram file")
    comments = list(re.finditer(r"^[ \t]*+\|.*", text[:HEAD], FLAGS))
    if comments:
        figures = block_between(text, integers.start(), comments[0].start()).values
        values = block_between(text, comments[-1].end()).values
    else:
        figures, values = np.split(block_between(text, integers.start()).values, [98])
    if figures.size != 98 or not np.isfinite(figures).all():
        raise damaged(f"its SMC header has {np.isfinite(figures).sum()} numbers, not 98")

    head, count, rate_hz = text[: integers.start()], int(figures[16]), float(figures[49])
    quantity = header.stated_quantity(kind[1]) or "acceleration"
    extremes = [abs(each) for each in figures[[77, 79]] if abs(each) < _NULL]
    from_vertical_deg = figures[12]
    channel = Channel(
        values,
        direction={0: "up", 180: "down"}.get(from_vertical_deg) or field(r"component\s*=\s*?(\w+)", head),
        station=field(r"station\s*=(.*?)component", head) + field(r"^\s*(\d{4} \d+ \d+ \d+)", head),
        quantity=quantity,
        units="cm/s2",
        stated_peak=StatedPeak(f"{max(extremes):g}") if len(extremes) == 2 else None,
        doubts=(_UNSTATED,) if kind[1].lower() == "unknown" else (),
    )
    if 0 < rate_hz < _NULL:
        return [replace(channel, dt_s=1 / rate_hz, stated_npts=count)]
    # With no sampling rate, the file lists time and value in turn.
    times_s, values = values[: values.size // 2 * 2].reshape(-1, 2).T
    if not is_even_ramp(times_s):
        # The times of a digitised film are printed too coarsely to resample, and its baseline wanders.
        raise UnreadLayoutError(
            "an uncorrected SMC file of uneven times", "Use the record's corrected SMC file"
        )
    return [replace(channel, values=values, times_s=times_s, stated_npts=count // 2)]
