"""Convert a value that carries its own unit, such as `220 mm`, to the unit in its key's name."""

import re
import unicodedata
from functools import cache
from typing import Any

from silofit.errors import InputError

_SUFFIXES = {
    **{word: word for word in ("m", "mm", "s", "deg", "rad", "g", "kg", "t")},
    **{word.lower(): word for word in ("Hz", "Pa", "kPa", "MPa", "GPa", "kN", "MN", "kNm", "MNm")},
    **{word.lower(): word for word in ("kNs", "kNms")},
}
# In any case of letters, as engineers mean them. To Pint, kn is a knot, gal a gallon and mil an angle.
_WORDS = {
    **{word.lower(): word for word in (*_SUFFIXES.values(), "cm", "ms", "N", "ft", "psi", "ksi", "kip")},
    **{word: word for word in ("lb", "lbs", "lbf", "kgf", "tf", "sec", "bar")},
    **{"psf": "lbf/ft**2", "ksf": "kip/ft**2", "pcf": "lbf/ft**3", "kcf": "kip/ft**3", "pci": "lbf/in**3"},
    **{"plf": "lbf/ft", "klf": "kip/ft", "knm": "kN*m", "mnm": "MN*m", "nm": "N*m", "mg": "Mg"},
    **{"kns": "kN*s", "knms": "kN*m*s"},
    **{"gal": "cm/s**2", "mil": "thou", "mils": "thou", "in": "inch", "'": "ft", '"': "inch"},
    **{"°": "deg", "%": "percent", "‰": "millimeter/meter"},
    **{"米": "m", "厘米": "cm", "毫米": "mm", "度": "deg", "秒": "s", "兆帕": "MPa", "千帕": "kPa"},
}
_SIGNS = str.maketrans({"º": "°", "˚": "°", "′": "'", "’": "'", "″": '"', "”": '"', "−": "-", "⋅": "·"})
_WORD = r"""(?:[^\W\d_]+|[°%‰'"])"""
_FACTOR = rf"({_WORD})(?:(?:\^|\*\*)?(-?[1-4]))?"
_UNIT = re.compile(rf"{_FACTOR}(?:(?:\s*[/*·.-]\s*|\s+|(?<=%)){_FACTOR}){{0,3}}")
_FRACTION = r"(?:\d+[ -]+)?\d+/[1-9]\d*"
_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_MEASURE = re.compile(rf"([-+]?)({_FRACTION}|{_DECIMAL})\s*(?![eE][-+]?\d)({_WORD}.*)")
_FEET_AND_INCHES = re.compile(
    rf"""(\d+)\s*(?:ft|feet|')[ -]*({_FRACTION}|{_DECIMAL})\s*(?:in|inch|inches|")"""
)
_LONGEST = 60
_DIGITS = 12
"""Those beyond are the arithmetic's, and would give 220 mm other cases than 0.22 m."""


def unit_of(key: str) -> str:
    """The unit that ends a key's name, such as kN/m3 for `unit_weight_kn_m3`. Empty for a pure number."""
    words: list[str] = []
    for word in reversed(key.rpartition(".")[2].split("_")[1:]):
        if (stem := word.rstrip("234")) not in _SUFFIXES:
            break
        words.insert(0, _SUFFIXES[stem] + word.removeprefix(stem))
    return "/".join(words)


def has_unit(text: str) -> bool:
    return len(text) <= _LONGEST and _MEASURE.fullmatch(_in_plain_signs(text)) is not None


def converted(text: str, unit: str) -> float:
    """A value for which `has_unit` holds, as a number of `unit`. A mass stands for its weight."""
    plain = _in_plain_signs(text)
    if both := _FEET_AND_INCHES.fullmatch(plain):
        amount, given = 12 * float(both[1]) + _amount(both[2]), "in"
    else:
        measure = _MEASURE.fullmatch(plain)
        assert measure
        amount, given = _amount(measure[2]) * (-1 if measure[1] == "-" else 1), measure[3]
        if "/" in measure[2] and not re.fullmatch("in|inch|inches|ft|feet|['\"]", given.lower()):
            raise InputError("only feet and inches take a fraction. Write one decimal number.")
    factor = 1.0 if given == unit else _factor(given, unit)
    return amount if factor == 1 else float(f"{amount * factor:.{_DIGITS}g}")


def is_in(text: str, unit: str) -> bool:
    """Whether a value's own unit is `unit`, under any name."""
    measure = _MEASURE.fullmatch(_in_plain_signs(text))
    return bool(measure and _UNIT.fullmatch(measure[3]) and converted(f"1 {measure[3]}", unit) == 1)


def _in_plain_signs(text: str) -> str:
    # Normalised as they are, 1½ would become 11/2 and 10³ would become 103.
    text = re.sub("(?<=\\d)(?=[¼-¾⅐-⅞])", " ", text.strip().translate(_SIGNS))
    text = re.sub("(?<=[0-9.])(?=[⁰¹²³⁴-⁹⁻])", "^", text)
    return unicodedata.normalize("NFKC", text).replace("⁄", "/").replace("−", "-")


def _amount(text: str) -> float:
    if "/" not in text:
        return float(text)
    *whole, above, below = map(float, re.findall(r"\d+", text))
    return sum(whole) + above / below


def _factor(given: str, unit: str) -> float:
    (size, kind), (own_size, own_kind) = _in_base_units(given), _in_base_units(unit)
    gravity, acceleration = _in_base_units("g")
    weighings = (0, 1, -1) if "[mass]" in kind.dimensionality else (0,)
    for power in weighings:
        # Base units keep the radian, so an angle is no ratio, and rad/s is not Hz.
        if kind * acceleration**power == own_kind:
            return size * gravity**power / own_size
    if not unit:
        raise InputError(f"this key takes a pure number or a percentage, not {given}.")
    raise InputError(f"{given} cannot be converted to {unit}, which is this key's unit.")


def _in_base_units(unit: str) -> tuple[float, Any]:
    """Pint is given one word at a time, never a user's expression to evaluate."""
    from pint import PintError

    unknown = InputError(
        f"the unit {unit} is not known. Write it as in 220 mm, 49 ft 6 in, 30 MPa, 50 pcf or 780 kg/m3."
    )
    if unit and not _UNIT.fullmatch(unit):
        raise unknown
    product, below = _registry().Quantity(1.0), False
    for factor in re.finditer(_FACTOR, unit):
        word, below = factor[1], below or "/" in unit[: factor.start()]
        if word.lower() in ("ton", "tons"):
            raise InputError("a ton has several sizes. Write t for 1,000 kg, or use lb or kip.")
        is_gravity = word.lower() == "g" and "/" not in unit and "-" not in unit
        name = _WORDS.get(word.lower(), word.lower() if len(word) > 3 else word)
        try:
            named = _registry().Unit("standard_gravity" if is_gravity else name)
            product = product * (1.0 * named) ** (int(factor[2] or 1) * (-1 if below else 1))
        except (PintError, ValueError):
            raise unknown from None
    base = product.to_root_units()
    return float(base.magnitude), base.units


@cache
def _registry() -> Any:
    from pint import UnitRegistry  # Half a second with its definitions, which plain numbers need not pay.

    return UnitRegistry()
