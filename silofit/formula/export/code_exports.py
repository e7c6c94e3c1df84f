"""The formula as code that needs no silofit: a Python file, and a calculator that works with no network."""

from pathlib import Path
from pprint import pformat

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from silofit.files.atomic import write_text
from silofit.formula.coefficients import Coefficients
from silofit.formula.export.contents import INPUT_LABELS, Contents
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


_JAVASCRIPT = Language(
    "({}**{})",
    "({}?{}:{})",
    "Math.PI",
    lambda name, arguments: f"{'Math.' * (name != 'spectrum')}{name}({', '.join(arguments)})",
)


def calculator_fragment(coefficients: Coefficients) -> str:
    """HTML with its own style and script, to be placed in a page as it is."""
    return _render("calculator.html.jinja", Contents(coefficients, coefficients.default_form))


def write_calculator(contents: Contents, path: Path) -> None:
    """The page holds the general formula too."""
    steps, bounds = general_code(_JAVASCRIPT, "v.{}".format)
    write_text(
        path,
        _render(
            "page.html.jinja", contents, general=general_data(contents.margin), steps=steps, bounds=bounds
        ),
    )


def _render(template: str, contents: Contents, **more: object) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    drawing = {"profile_h_m": contents.profile_h_m, "hopper_h_m": contents.hopper_h_m}
    data = contents.as_plain_data() | drawing
    return environment.get_template(template).render(data=data, labels=INPUT_LABELS, **more)
