"""The formula as one Python file that needs only the standard library."""

from pathlib import Path
from pprint import pformat

from silofit.files.atomic import write_text
from silofit.formula.export.contents import Contents
from silofit.formula.export.general_data import general_code, general_data
from silofit.formula.general.expressions import Language

_TEMPLATES = Path(__file__).with_name("templates")
_BUILT_IN = ("min", "max", "spectrum")
_PYTHON = Language(
    "math.pow({}, {})",
    "({1} if {0} else {2})",
    "math.pi",
    lambda name, arguments: f"{'math.' * (name not in _BUILT_IN)}{name}({', '.join(arguments)})",
)


def write_script(contents: Contents, path: Path) -> None:
    steps, bounds = general_code(_PYTHON, "v.{}".format)
    body = [
        *(f"v.{name} = {expression}" for name, expression in steps.items()),
        f"return [{', '.join(bounds)}]",
    ]
    general = _template("general_estimate.py.txt").replace(
        "@STEPS@", "\n".join(f"    {line}" for line in body)
    )
    script = _template("silo_pressure.py.txt").replace(
        "@ESTIMATE@\n", general.replace("@GENERAL@", _literal(general_data(contents.margin)))
    )
    # Users' text enters last, and only inside this literal: never a comment or a docstring that it could end.
    write_text(path, script.replace("@DATA@", _literal(contents.as_plain_data()), 1))


def _template(name: str) -> str:
    return (_TEMPLATES / name).read_text(encoding="utf-8")


def _literal(data: object) -> str:
    return pformat(data, width=110, compact=True, sort_dicts=False)
