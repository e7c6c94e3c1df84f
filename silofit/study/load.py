"""Find, read and validate study and model files."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from silofit import shipped
from silofit.engine.support import check_supported
from silofit.errors import InputError
from silofit.files.locating import locate, shown_path
from silofit.files.schema_errors import validated
from silofit.files.yaml_document import BLANK, Document, Location, parse_override, read_document
from silofit.model.dimensions import SYNONYMS
from silofit.model.doubts import weighed
from silofit.model.fill_properties import ALTERNATIVES
from silofit.model.model_file import load_model, model_document, read_model
from silofit.notices import Notice
from silofit.study.study import Study
from silofit.study.study_doubts import study_doubts

__all__ = ["LoadedStudy", "Override", "load_model", "load_study"]  # The first release had `load_model` here.

STUDY_FILE = "study.yaml"
"""The study that a folder stands for."""


@dataclass(frozen=True)
class Override:
    location: tuple[str, ...]
    value: object
    origin: str
    """The flag to name if the value is refused."""


@dataclass(frozen=True)
class LoadedStudy:
    study: Study
    path: Path | None
    """None for a study given as a dict."""
    model_path: Path | None
    """None for a model written inside the study."""
    document: Document
    doubts: tuple[Notice, ...] = ()
    """Warnings of what is unlikely in the study and its model."""

    def base_dir(self, key: str) -> Path:
        return _base_dir(self.document, self.path, key)


def load_study(
    source: str | Path | Mapping[str, Any], overrides: Sequence[str | Override] = ()
) -> LoadedStudy:
    """A shipped study, a study file or a dict, with each `KEY=VALUE` of `overrides` applied in turn."""
    if isinstance(source, Mapping):
        path, document = None, Document("study", {"name": "study", **deepcopy(dict(source))})
    else:
        path = locate(str(source), "study", shipped.STUDIES, Path())
        document = read_document(path, shown_path(path))
        document.values.setdefault(
            "name", path.resolve().parent.name if path.name == STUDY_FILE else path.stem
        )
    if "geometry" in document.values and "model" not in document.values:
        raise InputError(
            f"{document.source}: this is a model, not a study. Name it in a study's `model` key."
        )

    model_overrides = []
    for given in overrides:
        override = _parse_override(given) if isinstance(given, str) else given
        if override.location[0] == "model" and override.location[1:]:
            model_overrides.append(override)
        else:
            document.override(override.location, override.value, override.origin)

    model_path, of_model = _study_model(document, path)
    doubts: list[Notice] = []
    if of_model:
        for override in model_overrides:
            replaced = SYNONYMS if override.value in (None, BLANK) else SYNONYMS | ALTERNATIVES
            of_model.override(override.location[1:], override.value, override.origin, replaced)
        document.values["model"], doubts = read_model(of_model)
    study = validated(Study, document)
    doubts += weighed(study_doubts(study, document), document, "study")
    try:
        check_supported(study, study.model)
    except InputError as error:
        raise InputError(f"{document.source}: {error}") from None
    return LoadedStudy(study, path, model_path, document, tuple(doubts))


def _study_model(document: Document, study_path: Path | None) -> tuple[Path | None, Document | None]:
    given = document.values.get("model")
    if isinstance(given, dict):
        lines = {location[1:]: line for location, line in document.lines.items() if location[0] == "model"}
        flag = document.overrides.get(("model",))
        flags: dict[Location, str] = {(key,): flag for key in given} if flag else {}
        return None, Document(document.source, {"name": document.values["name"], **given}, lines, flags)
    if "model" not in document.values:
        return None, None
    try:
        if not isinstance(given, str):
            raise InputError("expected the name of an included model, or the path of a model file.")
        path = locate(given, "model", shipped.MODELS, _base_dir(document, study_path, "model"))
    except InputError as error:
        raise InputError(f"{document.where(('model',))}: model: {error}") from None
    return path, model_document(path)


def _base_dir(document: Document, study_path: Path | None, key: str) -> Path:
    """A path in a file is relative to that file; one on the command line, to the current folder."""
    return Path() if study_path is None or (key,) in document.overrides else study_path.parent


def _parse_override(override: str) -> Override:
    location, value, origin = parse_override(override, "mesh=fine")
    if location[:2] == ("sweep", "inputs") and location[2:]:
        # The inputs of a sweep are themselves dotted keys.
        end = len(location) - (location[-1] in ("values", "range", "sets") and len(location) > 3)
        location = (*location[:2], ".".join(location[2:end]), *location[end:])
    return Override(location, value, origin)
