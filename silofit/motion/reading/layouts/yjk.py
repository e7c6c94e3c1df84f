"""YJK wave files: `D:` gives the step, and `PW:` opens the principal direction's samples in cm/s²."""

import re

from silofit.files.series.empty_cells import with_empty_rows
from silofit.files.series.header import NUMBER, to_float
from silofit.files.series.numbers import line_number_at, parse_block
from silofit.motion.reading.channel import Channel
from silofit.motion.reading.edge_rows import check_edge_rows
from silofit.motion.reading.layouts.fields import FLAGS, HEAD

_OPENING = re.compile(r"^[ \t]*+([A-Z]W)[ \t]*+:", FLAGS)


def read_yjk(text: str) -> list[Channel] | None:
    if not re.search(r"^[ \t]*+PW[ \t]*+:", text[:HEAD], FLAGS):
        return None
    step = re.search(rf"^[ \t]*+D[ \t]*+:[ \t]*+({NUMBER})", text[:HEAD], FLAGS)
    sections = list(_OPENING.finditer(text))
    channels = []
    for section, end in zip(sections, [*(each.start() for each in sections[1:]), len(text)], strict=True):
        body = re.sub(r"\n[ \t]*+\$.*", "", text[section.end() : end])
        block, doubts = with_empty_rows(parse_block(body, line_number_at(text, section.end())), None)
        if block.values.size:
            doubts += check_edge_rows(block, block.values[:, None], None)
        dt_s = to_float(step[1]) if step else None
        channels.append(Channel(block.values, direction=section[1], units="cm/s2", dt_s=dt_s, doubts=doubts))
    return [channel for channel in channels if channel.values.size] or channels[:1]
