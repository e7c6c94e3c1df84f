"""The study of a population, as its file states it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from pydantic import Field, field_validator

from silofit import shipped
from silofit.errors import InputError
from silofit.files.locating import locate, shown_path
from silofit.files.schema_errors import validated
from silofit.files.yaml_document import Document, parse_override, read_document
from silofit.model import quantities
from silofit.model.analysis import MeshLevel
from silofit.model.doubts import weighed
from silofit.model.settings import FORMAT_VERSION, FormatVersion, Settings, refuse_flag, within
from silofit.notices import Notice
from silofit.study.study import AriasWindow
from silofit.study.study_doubts import setting_doubts

NAME = "population"
SHIPPED = shipped.STUDIES.parent / "population.yaml"
_DurationS = Annotated[float, within(quantities.RECORD_DURATION)]


class PopulationStudy(Settings):
    format_version: FormatVersion = FORMAT_VERSION
    name: str = Field(default=NAME, pattern=r"^\w[^/\\]{0,99}$")
    silos: int = Field(ge=7, le=20_000)
    seed: int = Field(default=1, ge=0)
    records: str | None = Field(default=None, min_length=1)
    """A folder, a pattern or PEER's zip. None takes synthetic records."""
    arias_window: AriasWindow = None
    duration_s: _DurationS | None = None
    mesh: MeshLevel = "medium"
    cross_check: int = Field(default=0, ge=0, le=100)
    """How many of the silos run again in both engines."""
    cross_check_duration_s: _DurationS = 3.0
    cross_check_mesh: MeshLevel = "coarse"

    _is_no_flag = field_validator("silos", "seed", "cross_check", mode="before")(refuse_flag)


def is_population(study: str) -> bool:
    """Whether a study's name or path is that of a population, whose file has the key `silos`."""
    try:
        return "silos" in _document(study)[1].values
    except InputError:
        return False  # The reader of an ordinary study says what is wrong.


def load_population(study: str, overrides: Sequence[str] = ()) -> tuple[PopulationStudy, Path, list[Notice]]:
    """The study with each `KEY=VALUE` applied, the folder from which its `records` are found, and doubts."""
    path, document = _document(study)
    document.values.setdefault("name", path.stem)
    for override in overrides:
        document.override(*parse_override(override, "silos=100"))
    base_dir = Path() if ("records",) in document.overrides else path.parent
    population = validated(PopulationStudy, document)
    return population, base_dir, weighed(setting_doubts(population, document), document, "study")


def _document(study: str) -> tuple[Path, Document]:
    if study == NAME:
        return SHIPPED, read_document(SHIPPED, SHIPPED.name)
    path = locate(study, "study", shipped.STUDIES, Path())
    return path, read_document(path, shown_path(path))
