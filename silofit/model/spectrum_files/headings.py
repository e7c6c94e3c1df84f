"""What the words above a spectrum say: its axis, quantity, direction, damping and any reduction."""

import re
from functools import partial
from typing import Literal

from silofit.files.series import header
from silofit.files.series.header import NUMBER, to_float

Axis = Literal["period", "frequency"]

_pattern = partial(re.compile, flags=re.IGNORECASE)
_FREQUENCY = _pattern(r"fr[eé][qck]|(?<![a-z])hz\b|^\W*f\b|rad/s|omega|ω|频率|頻率|振動数|周波数|частот|гц")
_PERIOD = _pattern(
    r"(?<!return )(?<![a-z])p[eé]r[ií]y?o[dt]|^\W*(?:t[n1]?|per|time)(?![a-z\d])"
    r"|(?:^|[(\[])(?:m?s|se[cg])(?:$|[)\]])"
    r"|周期|週期|период"
)
_CIRCULAR = _pattern(r"rad/s|omega|ω")
_ACCELERATION = _pattern(r"(?<![a-z])(?:p?s_?(?:a[erv]?|e)(?![a-z])|a[ck]{1,2}el)|加速度")
_VELOCITY = r"velo[cz]|vitesse|geschwind|(?<!加)速度|скорост"
_DISPLACEMENT = r"displac|spostam|d[eé]placem|desplaz|verschieb|位移|変位|перемещ"
_SPECTRUM = r"spe[ckt]tr|pseudo"
_OTHER_QUANTITIES = {
    "a velocity": (rf"(?<![a-z])(?:p?s_?v|psrv|spv|vel)(?![a-z])|{_VELOCITY}", _VELOCITY),
    "a displacement": (
        rf"(?<![a-z])(?:p?s_?de?[\W_]+(?:[cm]?m|in|ft)(?![\w/])|disp\b)|{_DISPLACEMENT}",
        _DISPLACEMENT,
    ),
}
"""As a column's heading names each, and as a title does beside the word "spectrum"."""
_FOURIER = _pattern(r"fourier|\bfas\b|power spectr|傅里叶|功率谱")
_UP = r"verti[ck]al\w*+(?!\W+(?:silo|wall|array|bin))"
_OF_SHAKING = rf"(?:{_SPECTRUM}|comp|dir|acc)\w*"
_VERTICAL_TITLE = _pattern(
    rf"{_UP} +(?:\w+ +){{0,3}}{_OF_SHAKING}|{_OF_SHAKING}\W+(?:\w+ +){{0,3}}{_UP}|竖向"
)
_VERTICAL_LABEL = _pattern(r"(?<![a-z])(?:vert(?:i[ck]al\w*)?|s_?v[ed]|sa_?v|u-?d)(?![a-z])|竖|上下|鉛直")
_HORIZONTAL = _pattern(r"horizontal|orizzontal|水平")
_IS = r"[ \t\"'=:,;]"
_DAMPING_WORD = r"(?:damp|smorz|amorti|d(?:ä|ae)mpf|sönüm|阻尼|減衰|[ξζ]|\b(?:xi|zeta)(?![a-z]))[^\W\d]*+"
_DAMPING = _pattern(
    rf"(?P<before>{NUMBER}) *%[ -]*(?:of |de |di )?(?:critical |viscous )?{_DAMPING_WORD}"
    rf"|{_DAMPING_WORD}(?: ratio| value| of| viscoso| ξ| de)*(?P<unit> *[(\[]%[)\]])?"
    rf"{_IS}*+(?P<after>{NUMBER})(?P<sign> *%)?"
)
_PER_CENT = _pattern(rf"({NUMBER}) *%(?! *(?:g|in|en|/|poe|prob))")
_FACTOR = _pattern(
    rf"(?:(?<![\w/])(?:q|r[0odw]?|μ)'?[ \"]*[=:,;\t]|behaviou?r factor(?: q)?"
    rf"|response modification \w+(?: r)?){_IS}*+({NUMBER})(?! *(?:k?m|mi|miles)\b)"
)
_LARGEST_FACTOR = 12
"""An R above it is a distance or a return period."""
_REDUCED = _pattern(
    r"(?<![a-z])(?<!not )(?<!non )(?<!non-)(?<!no )(?:reduced|ridott[oa]|reducid[oa]|r[eé]duite?|reduziert\w*"
    r"|azalt[ıi]lm\w+|[ia]nel[aá]sti\w+)(?! level| for )|(?<![a-z])(?:s_?[ae]|zucs)(?:\(t\))? ?/ ?\(?[qr]\b"
    r"|(?-i:\bSaR\b)|折减"
)
_ELASTIC = _pattern(r"(?<![a-z])(?:[eé]l[aá]sti|s_?a?e(?![a-z]))|弹性")
_DESIGN_SYMBOL = _pattern(r"(?<![a-z])s_?d(?![a-z\d])")
_UNIT_LIKE = _pattern(
    r"\w ?/ ?(?:(?:(?-i:s)|se[cgk]|kg)(?![a-z])|[^\x00-\x7f]\^?2)"
    r"|[a-z]s\^?-?2\b|[(\[] *(?:%|[cm]?m|in|ft) *[)\]]"
)


def stated_axis(text: str) -> Axis | None:
    is_period, is_frequency = bool(_PERIOD.search(text)), bool(_FREQUENCY.search(text))
    return None if is_period == is_frequency else "period" if is_period else "frequency"


def is_circular(label: str) -> bool:
    return _CIRCULAR.search(label) is not None


def unknown_unit(text: str) -> bool:
    """Whether `text` seems to name a unit that is none of acceleration."""
    text = re.sub(r"(?<![\w.])[\d.]*\d *[a-z]+/\S+|\S+/\S+ *[=:] *\d", "", text)  # as of a Vs30
    return not header.stated_units(text) and _UNIT_LIKE.search(text) is not None


def is_design_symbol(label: str) -> bool:
    """S_d, which in the Eurocodes is the spectrum over q."""
    return _DESIGN_SYMBOL.search(label) is not None


def bare_per_cent(label: str) -> float | None:
    """A heading's "2 %", which may be its damping or its probability of exceedance."""
    return to_float(found[1]) if (found := _PER_CENT.search(label)) else None


def damping_per_cent(label: str, titles: str) -> float | None:
    """A column's own, or else the only one that the titles give."""
    if not _dampings(label) and bare_per_cent(label) and re.search(_DAMPING_WORD, titles, re.IGNORECASE):
        return bare_per_cent(label)
    stated = _dampings(label) or _dampings(titles)
    return stated.pop() if len(stated) == 1 else None


def _dampings(text: str) -> set[float]:
    found = set()
    for match in _DAMPING.finditer(text):
        value = to_float(match["before"] or match["after"])
        is_ratio = value < 1 and not (match["before"] or match["unit"] or match["sign"])
        found.add(round(100 * value if is_ratio else value, 6))
    return found


def reduction(text: str) -> str:
    """The words which say that a spectrum is divided by a behaviour factor, or ""."""
    factors = list(_FACTOR.finditer(text))
    found = next((each for each in factors if 1 < to_float(each[1]) <= _LARGEST_FACTOR), None)
    if not found and not any(to_float(each[1]) == 1 for each in factors):
        found = _REDUCED.search(text)
    return " ".join(found[0].split()) if found else ""


def unfitness(label: str, titles: str, *, has_elastic_shape: bool) -> str:
    """What a column is, if it is not the elastic horizontal acceleration at 5 % damping; otherwise ""."""
    if not (header.stated_units(label) or _ACCELERATION.search(label)):
        for quantity, (symbols, words) in _OTHER_QUANTITIES.items():
            titled = rf"(?:{words})\w*(?: response)? ?(?:{_SPECTRUM}|谱)"
            titled += rf"|(?:{_SPECTRUM})\w*[ -](?:\w{{2,3}} )?(?:{words})"
            if _pattern(symbols).search(label) or (
                _pattern(titled).search(titles) and not header.stated_units(titles)
            ):
                return quantity
    if _FOURIER.search(label) or (_FOURIER.search(titles) and not _ACCELERATION.search(label)):
        return "a Fourier or power spectrum"
    if _VERTICAL_LABEL.search(label) or (
        _VERTICAL_TITLE.search(titles) and not _HORIZONTAL.search(f"{label} {titles}")
    ):
        return "vertical"
    if (damping := damping_per_cent(label, titles)) not in (None, 5):
        return f"for {damping:g} % damping"
    # A title may only list the project's q or R. Nor does "Se" prove much, as it may head a reduced
    # spectrum too. The shape decides, and what passes gets a doubt.
    may_be_elastic = _ELASTIC.search(f"{label} {titles}") or not _REDUCED.search(titles)
    is_elastic = has_elastic_shape and may_be_elastic and not is_design_symbol(label)
    if words := reduction(label) or ("" if is_elastic else reduction(titles)):
        return f"reduced by a behaviour factor ({words!r})"
    return ""
