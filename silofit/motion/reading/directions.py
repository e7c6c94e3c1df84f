"""Which way a channel points, from its label, a file's titles or a file's name."""

import re
from pathlib import PurePath

# The three letters are a SEED channel code, such as HNZ, which PEER follows with a location code.
_VERTICAL = r"up|down|dwn|u-?d[12]?|vert(?:ical\w*|ikal)?|ver|vr?t|[hbe][nglh]z\d*"
_HORIZONTAL = (
    r"[ns]\d{1,2}[ew]|(?:n-?s|e-?w|s-?n|w-?e)[12]?|north|south|east|west|hor(?:izontal|iz)?[12]?|h[12]"
    r"|long(?:itudinal)?|tran(?:sverse|s)?|ln|tr|f[np]|[hbe][nglh][ne12]\d*|\d{1,3} ?deg\w*"
)
_VERTICAL_LABEL = re.compile(
    rf"(?<![a-z\d])(?:{_VERTICAL}|vw|(?:a|acc[a-z]*)?z|[uvz]1?)(?![a-z\d])|竖|垂直|上下|鉛直", re.IGNORECASE
)
_BESIDE_UP = re.compile(r"up|down|acc\w*|comp\w*|ch\w*|gal|[cm]m|sec|ground|motion")
_HORIZONTAL_LABEL = re.compile(
    rf"(?<![a-z\d])(?:{_HORIZONTAL})(?![a-z\d])|^(?:\d{{1,3}}|[nsewltxy]1?)$|水平|东西|南北", re.IGNORECASE
)
_DIRECTION = rf"(?:{_VERTICAL}|{_HORIZONTAL}|\d{{1,3}}|[nsewltxyuvz]1?)"
_KEY = r"(?:\b(?:comp(?:onente?)?|orientation|dir(?:ection)?|channel(?=\W+[a-z]))\b|分量|方向)"
_KEYED = re.compile(
    rf"{_KEY}[ \t.:=,;\"]*+({_DIRECTION}(?!\w|\.\w)(?:\.? *\((?:up|down)[ \w]*\))?|竖\w*|垂直|水平)",
    re.IGNORECASE,
)
_LISTING = re.compile(r"\b(?:comp|chan|col|orient|dir|order|ax[ei]s)[a-z]*|分量|方向|通道", re.IGNORECASE)
_LISTED = re.compile(rf"(?<![\w.'])(?:{_VERTICAL}|{_HORIZONTAL}|[nsewltxyuvz]1?|\d{{2,3}})(?![\w/])", re.I)
_CALLED_VERTICAL = re.compile(r"\bvertical\b(?! +(?:array|datum|fault))|竖向|竖直|垂直向", re.IGNORECASE)
_NAME_ENDING = re.compile(
    # PEER joins DWN and an azimuth straight to the station's code.
    rf"(?:(?:^|[-_. ]+)(?P<parted>{_DIRECTION})"
    r"|(?P<joined>(?-i:DWN|UP|UD|NS|EW|[HBE][NGLH][NEZ])|\d{3}|竖向))"
    r"(?:[-_. ](?:a|acc\w*|cor|th|g))*$",
    re.IGNORECASE,
)
_PEER_VERTICAL = re.compile(r"(?:-UP|DWN|-V1)(?=[-_ ])")  # with a user's own ending after it
_SEED_CODE = re.compile(r"(?<=[._-])[HBE][NGLH][NEZ12](?=[\s,._-])")


def is_vertical(direction: str) -> bool:
    # Among other words, as in "scaled up", up and down are no direction.
    words = re.findall(r"[a-z]{2,}|\d{2,}", re.sub(r"\(.*?\)|\[.*?\]", "", direction.lower()))
    if not all(_BESIDE_UP.fullmatch(word) for word in words):
        direction = re.sub(r"(?<![(\[])(?:up|down)", "", direction, flags=re.IGNORECASE)
    return _VERTICAL_LABEL.search(direction) is not None


def points_down(direction: str) -> bool:
    """Whether a positive sample is downward. "Up-down" is upward, as is every other vertical label."""
    words = re.findall(r"up|down|dwn", direction.lower())
    return is_vertical(direction) and bool(words) and words[0] != "up"


def is_horizontal(direction: str) -> bool:
    """False where the label names no direction."""
    return not is_vertical(direction) and _HORIZONTAL_LABEL.search(direction.strip()) is not None


def stated_direction(titles: list[str]) -> tuple[str, str]:
    """The direction that the titles give to a file's one series, and the station if that line names it."""
    for title in titles:
        # PEER's line is "earthquake, date, station, direction", once with the agency in brackets after it.
        *station, last = re.sub(r"\(.*?\)", "", title).strip(' \t,;"').split(",")
        if len(station) >= 2 and "NPTS" not in title and re.fullmatch(_DIRECTION, last.strip(' "'), re.I):
            return last.strip(' "'), " ".join(" ".join(station).split())
    text = "\n".join(titles)
    if keyed := _KEYED.search(text):
        return keyed[1], ""
    # The name of a trace, as in XX_BARN__HNZ_D or XX.BARN..HNZ, is also that of its station.
    if len(set(codes := _SEED_CODE.findall(f"{text} "))) == 1:
        title = next(title for title in titles if codes[0] in title)
        return codes[0], title.replace(codes[0], codes[0][:2])
    called = _CALLED_VERTICAL.search(text)
    return called[0] if called and not re.search("horizontal|水平", text, re.IGNORECASE) else "", ""


def listed_directions(titles: list[str], count: int) -> list[str] | None:
    """The directions of `count` columns, from "components: E N Z" or from a line "channel 1: E" for each."""
    lists = []
    for title in titles:
        title = re.sub(r"\(.*?\)|\[.*?\]", " ", title)
        if key := _LISTING.search(title):
            title = re.sub(
                r"\b(?:[ENZ]{3}|XYZ|[LTV]{3})\b", lambda code: " ".join(code[0]), title[key.end() :]
            )
        names = _LISTED.findall(title)
        if not key and re.search(r"\w", _LISTED.sub("", title)):
            continue
        lists.append([name for name in names if is_vertical(name) or is_horizontal(name)])
    lists.append([names[0] for names in lists if len(names) == 1])
    # A time column may be listed first, as t.
    lists = [names[1:] if len(names) > count and names[0] in "tT" else names for names in lists]
    fitting = (names for names in reversed(lists) if len(names) == len(set(names)) == count)
    return next((names for names in fitting if not all(map(str.isdecimal, names))), None)


def split_file_name(path: PurePath) -> tuple[str, str]:
    """A file's name less its direction, and that direction, which is "" where the name gives none."""
    if code := _SEED_CODE.search(path.name):
        return path.name[: code.end() - 1] + path.name[code.end() :], code[0]
    suffix = path.suffix[1:]
    if re.fullmatch(r"(?:NS|EW|UD)[12]?|UP|VT|[XYZ]", suffix, re.IGNORECASE):
        return path.stem + suffix[2:], suffix
    if inner := _PEER_VERTICAL.search(path.stem):
        return path.stem[: inner.start()] + path.stem[inner.end() :], inner[0].lstrip("-")
    ending = _NAME_ENDING.search(path.stem)
    # Outside PEER's names, "wave_v1" is a version.
    if not ending or (ending[0][1:].lower() == "v1" and not path.name.startswith("RSN")):
        return path.stem, ""
    return path.stem[: ending.start()], ending["parted"] or ending["joined"]
