"""Read and check a model."""

import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from silofit import shipped
from silofit.errors import InputError, ResultNotice
from silofit.files.locating import locate, shown_path
from silofit.files.schema_errors import validated
from silofit.files.yaml_document import Document, read_document
from silofit.model.doubts import Doubt, blank_doubts, model_doubts, weighed
from silofit.model.silo import Model
from silofit.notices import Notice

ModelSource = str | PathLike[str] | Mapping[str, Any] | Model | Document


def load_model(source: ModelSource) -> Model:
    """Read and check the model of a silo and its fill, and return it.

    The name of each value includes its unit.

    source: The name of an included model, the path of a model file, or a dict with a model file's keys.
        `model.model_dump()` returns such a dict, which you can edit and load again.

    A value may carry its own unit, such as `"220 mm"`. The function raises `ValueError` for bad input. The
    message names the key and says how to correct it. What is unlikely in a file gives a `ResultNotice`.
    """
    model, doubts = read_model(source)
    # A program that builds its own models hears of their doubts with each result.
    for doubt in () if isinstance(source, Mapping | Model) else doubts:
        warnings.warn(doubt, ResultNotice, stacklevel=2)
    return model


def read_model(source: ModelSource) -> tuple[Model, list[Notice]]:
    """The model, and the warnings of what is unlikely in it. Show them wherever it is used."""
    document = _document_of(source)
    model = validated(Model, document)
    of_files = [Doubt(*each) for each in document.file_doubts]
    return model, weighed([*blank_doubts(document), *of_files, *model_doubts(model)], document, "model")


def _document_of(source: ModelSource) -> Document:
    if isinstance(source, Document):
        return source
    if isinstance(source, Model):
        source = source.model_dump()  # `model_copy` changes a model without checking it.
    if isinstance(source, Mapping):
        return Document("model", {"name": "unnamed silo", **source})
    if not isinstance(source, str | PathLike):
        raise InputError(f"model: expected a name, a path or a dict, not {type(source).__name__}.")
    return model_document(locate(str(source), "model", shipped.MODELS, Path()))


def model_document(path: Path) -> Document:
    document = read_document(path, shown_path(path))
    if "records" in document.values:
        raise InputError(f"{document.source}: this is a study, not a model. Give the file that it names.")
    document.values.setdefault("name", path.stem)
    return document
