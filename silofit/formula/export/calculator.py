"""The formula as a calculator that works in a browser with no network."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from silofit.files.atomic import write_text
from silofit.formula.coefficients import Coefficients
from silofit.formula.export.contents import INPUT_LABELS, Contents
from silofit.formula.export.general_data import general_code, general_data
from silofit.formula.general.expressions import Language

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
