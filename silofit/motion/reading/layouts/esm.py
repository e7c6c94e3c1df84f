"""ESM, and today's ITACA and AFAD (DYNA 1.2): lines of KEY: value, then one sample a line."""

import re

from silofit.files.series import header
from silofit.files.series.empty_cells import with_empty_rows
from silofit.files.series.header import NUMBER, to_float
from silofit.files.series.numbers import parse_table
from silofit.motion.reading.channel import Channel, SpectrumError, StatedPeak
from silofit.motion.reading.layouts.fields import FLAGS, HEAD, SIGNED, damaged

_STATION_KEYS = (
    "EVENT_ID",
    "EVENT_DATE_YYYYMMDD",
    "EVENT_TIME_HHMMSS",
    "NETWORK",
    "STATION_CODE",
    "LOCATION",
)


def read_esm(text: str) -> list[Channel] | None:
    if not re.search(r"^\W*SAMPLING_INTERVAL_S\s*:", text[:HEAD], re.MULTILINE):
        if re.search(r"^\W*HEADER_FORMAT\s*:\s*DYNA", text[:HEAD], re.MULTILINE):
            raise damaged("its ESM header has no SAMPLING_INTERVAL_S")
        return None
    titles, block = parse_table(text)
    pairs = (title.partition(":") for title in titles)
    keys = {key.strip(' "'): value.strip(' \t,;"') for key, _, value in pairs}
    if "SPECTR" in keys.get("DATA_TYPE", "").upper():
        raise SpectrumError("an ESM file of spectra", "the record's ACC file")
    quantity = header.stated_quantity(keys.get("DATA_TYPE") or keys.get("UNITS", "")) or "acceleration"
    step = re.fullmatch(NUMBER, keys.get("SAMPLING_INTERVAL_S", ""), FLAGS)
    peak = re.fullmatch(SIGNED, keys.get("PGA_CM/S^2", ""), FLAGS)
    count = int(keys["NDATA"]) if keys.get("NDATA", "").isdecimal() else None
    block, doubts = with_empty_rows(block, count)
    return [
        Channel(
            block.values,
            direction=keys.get("STREAM", ""),
            station=" ".join(keys.get(key, "") for key in _STATION_KEYS).strip(),
            quantity=quantity,
            units=header.stated_units(keys.get("UNITS", ""), quantity),
            dt_s=to_float(step[0]) if step else None,
            stated_npts=count,
            stated_peak=StatedPeak(peak[0], "cm/s2") if peak and quantity == "acceleration" else None,
            doubts=doubts,
        )
    ]
