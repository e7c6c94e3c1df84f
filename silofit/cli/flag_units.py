"""Let a flag's value carry its own unit, as a key's may: `--diameter '49 ft'`."""

from silofit.errors import InputError
from silofit.files.unit_conversion import converted, has_unit, unit_of

_FLAGS = {
    "m": """diameter radius height fill-height wall-fill-height total-fill-height wall-thickness hopper-height
        skirt-height outlet-radius depth base-diameter water-level bed""",
    "kN/m3": "unit-weight buoyant-unit-weight",
    "MPa": "fill-modulus",
    "deg": "phi repose reference-phi",
    "g": "pga acceleration reference-pga",
    "s": "dt tg duration periods",
    "Hz": "frequency",
    "": "damping",
}
UNITS = {f"--{flag}": unit for unit, flags in _FLAGS.items() for flag in flags.split()}
"""Of the flags whose names do not end in their unit."""


def with_plain_numbers(arguments: list[str]) -> list[str]:
    plain = []
    for before, argument in zip(["", *arguments], arguments, strict=False):
        flag, equals, text = argument.partition("=")
        if flag.startswith("--") and equals:
            plain.append(f"{flag}={_plain(flag, text)}")
        else:
            plain.append(_plain(before, argument) if before.startswith("--") else argument)
    return plain


def _plain(flag: str, text: str) -> str:
    """Anything but a value with a unit, or a list of such values, is left to the flag's own reader."""
    unit = UNITS.get(flag, unit_of(flag.replace("-", "_").strip("_")) or None)
    if unit is None or not all(map(has_unit, items := text.split(","))):
        return text
    try:
        return ",".join(str(converted(item, unit)) for item in items)
    except InputError as error:
        raise InputError(f"{flag}: {text}: {error}") from None
