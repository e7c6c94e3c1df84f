"""Print notices as plain lines, and spell out the letters that a stream lacks, as pipes on Windows do."""

import codecs
import io
import sys
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from silofit.errors import ResultNotice

_SIGNS = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("×·", "*"),
    **dict.fromkeys("“”", '"'),
    **{"≤": "<=", "≥": ">=", "≈": "~", "√": "sqrt ", "°": " deg", "±": "+/-", "²": "^2", "³": "^3"},
}


@contextmanager
def notices_as_lines() -> Iterator[None]:
    """Print a `ResultNotice` as any other warning of a command, whatever Python's filters say."""
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **others: Any) -> None:
        if issubclass(category, ResultNotice):
            print(f"warning: {message}", file=sys.stderr)
        else:
            usual(message, category, *place, **others)

    with warnings.catch_warnings():
        warnings.simplefilter("always", ResultNotice)
        warnings.showwarning = show
        yield


def spell_out_unprintable_letters() -> None:
    """With a question mark for each, C_φ could not be told from C_μ."""
    codecs.register_error("silofit.spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="silofit.spell")


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(letter: str) -> str:
    words = unicodedata.name(letter, "").lower().split()
    if len(words) == 4 and words[0] == "greek" and words[2] == "letter":
        return words[3] if letter.islower() else words[3].capitalize()
    plain = _SIGNS.get(letter) or unicodedata.normalize("NFKC", letter)
    return plain.encode("ascii", "backslashreplace").decode()
