"""China's Strong Motion Networks Center: some 15 lines of text, then one component, eight samples a line."""

from silofit.files.series import header
from silofit.files.series.header import NUMBER, to_float
from silofit.files.series.numbers import block_between, without_padding
from silofit.motion.reading.channel import Channel, SpectrumError
from silofit.motion.reading.layouts.fields import field, find, positive_field
from silofit.motion.reading.plausibility import first_stated_peak


def read_csmnc(text: str) -> list[Channel] | None:
    size = find(r"^\W*NO\. OF POINTS\W*\d+ EQUALLY SPACED INTERVALS OF.*", text)
    if not size or not (kind := find(r"^.*\bUNITS?\s*:.*", text)):
        return None
    if "SPECTR" in kind[0].upper():
        raise SpectrumError("a CSMNC file of spectra")
    # The header's first lines are bare numbers, so the samples are looked for below its last figures.
    first_row = find(r"^[^\S\n]*+[+-]?[.,]?\d", text[size.end() :])
    start = size.end() + first_row.start() if first_row else len(text)
    head = text[:start]
    count = int(positive_field(r"NO\. OF POINTS", head, "NO. OF POINTS"))
    quantity = header.stated_quantity(kind[0]) or "acceleration"
    duration = field(rf"DURATION\W*?({NUMBER})", head)
    return [
        Channel(
            without_padding(block_between(text, start).values, count, 8),
            direction=field(r"^\W*COMP\b\W*(\S+)", head),
            station=field(r"^\W*STATION\W*(\S+)", head) + field(r"^.*?(\d+-\d+-\d+ [\d:-]+)", head),
            quantity=quantity,
            units=header.stated_units(kind[0], quantity),
            dt_s=positive_field("INTERVALS OF", head, "EQUALLY SPACED INTERVALS OF"),
            stated_npts=count,
            stated_duration_s=to_float(duration) if duration else None,
            stated_peak=first_stated_peak(head),
        )
    ]
