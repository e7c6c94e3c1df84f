"""What Snakemake and its jobs know of a run. Neither reads the plan, so neither grows with it."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Literal

from silofit.files.atomic import write_text
from silofit.results.run_folder import RunFolder

BatchStage = Literal["mesh", "case"]
Task = dict[str, Any]
"""One mesh or case: its `key`, its `analysis`, and for a case its `mesh`, `title` and `record` by axis."""


@dataclass(frozen=True)
class Batch:
    """The meshes or cases of one job."""

    stage: BatchStage
    name: str
    seconds: float
    memory_mb: float
    after: list[str] = field(default_factory=list)
    """The names of the batches that build its meshes."""
    is_local: bool = False
    """Whether it runs on the same machine as the others, and so may take over their last cases."""
    tasks: list[Task] = field(default_factory=list)
    """Empty in an outline."""


@dataclass(frozen=True)
class Outline:
    token: str = ""
    """Part of the name of every batch and stamp. It is new whenever the products must be made again."""
    plan_digest: str = ""
    has_fit: bool = False
    has_sweep: bool = False
    has_sweep_fit: bool = False
    has_cross_check: bool = False
    batches: list[Batch] = field(default_factory=list)
    cross_checks: list[Batch] = field(default_factory=list)
    """One for each case that may run again in OpenSees. They get their tasks once the tables are made."""
    discarded: list[str] = field(default_factory=list)
    """The keys of cases whose files are there, but are damaged or are to be solved again."""

    def names(self, stage: BatchStage) -> list[str]:
        return [batch.name for batch in self.batches if batch.stage == stage]


@dataclass(frozen=True)
class Work:
    outline: Outline
    batches: Sequence[Batch] = ()
    """With their tasks."""


def write_part(path: Path, part: Batch | Outline) -> None:
    write_text(path, json.dumps(asdict(part)))


def read_batch(folder: RunFolder, stage: str, name: str) -> Batch:
    return Batch(**json.loads(folder.batch(stage, name).read_bytes()))


def read_outline(path: Path) -> Outline:
    """An empty one if the file is missing or damaged."""
    try:
        stored = json.loads(path.read_bytes())
        listed = {
            key: [Batch(**batch) for batch in stored.get(key, ())] for key in ("batches", "cross_checks")
        }
        return Outline(**stored | listed)
    except (OSError, ValueError, TypeError, KeyError):
        return Outline()
