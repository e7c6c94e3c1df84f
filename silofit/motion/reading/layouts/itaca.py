"""ITACA before DYNA 1.2: ten lines of text, then one component, five samples a line."""

from silofit.files.series import header
from silofit.files.series.numbers import parse_table, without_padding
from silofit.motion.reading.channel import Channel
from silofit.motion.reading.layouts.fields import field, find, positive_field
from silofit.motion.reading.plausibility import first_stated_peak


def read_itaca(text: str) -> list[Channel] | None:
    if not (find(r"^\W*Time Increment \(s\)\s*:", text) and find(r"^\W*Number of Data\s*:", text)):
        return None
    titles, block = parse_table(text)
    if not find("time series in", titles[-1] if titles else ""):
        return None
    head = "\n".join(titles)
    count = int(positive_field("Number of Data", head, "Number of Data"))
    quantity = header.stated_quantity(titles[-1]) or "acceleration"
    return [
        Channel(
            without_padding(block.values, count, 5),
            direction=field(r"^\W*Orientation\s*:(.*)", head),
            station=field(r"^\W*Station Code[^:\n]*:(.*)", head) + field(r"^\W*Event Date[^:\n]*:(.*)", head),
            quantity=quantity,
            units=header.stated_units(titles[-1], quantity),
            dt_s=positive_field(r"Time Increment \(s\)", head, "Time Increment"),
            stated_npts=count,
            stated_peak=first_stated_peak(head) if quantity == "acceleration" else None,
        )
    ]
