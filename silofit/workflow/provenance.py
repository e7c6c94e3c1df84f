"""What made a run's results. It travels with them, so it holds no path of the machine."""

import hashlib
import platform
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

import silofit
from silofit.engine import MODEL_REVISION

if TYPE_CHECKING:  # A job asks only for the versions.
    from silofit.motion.record import Record
    from silofit.study.load import LoadedStudy
    from silofit.study.study import Study

_PATH_KEYS = ("model", "records", "records_dir")
_ROOT = r"(?:~|[A-Za-z]:)?[/\\]"
_FOLDERS = re.compile(r"(^|[\[{,:]\s*)(['\"]?)" + _ROOT + r"(?:[^\[\]{},]*[/\\])?(?=[^/\\,\]}])")
_LIBRARIES = ("openseespy", "gmsh", "meshio", "numba", "numpy", "scipy", "snakemake")


def run_command(study_argument: str | Mapping[str, Any], overrides: Sequence[str]) -> str:
    """Without --out, --cores and the like, which change no number."""
    if not isinstance(study_argument, str):
        return "silofit.run_study, with the study that plan.json holds"
    command = ["silofit", "run", without_folders(study_argument)]
    for override in overrides:
        key, _, value = override.partition("=")
        command += ["--set", f"{key}={without_folders(value)}" if key.strip() in _PATH_KEYS else override]
    return shlex.join(command)


def provenance(loaded: "LoadedStudy", command: str, records: Iterable["Record"]) -> dict[str, Any]:
    files = {"study": loaded.path, "model": loaded.model_path}
    inputs = {f"{kind} {path.name}": _sha256([path]) for kind, path in files.items() if path}
    return {
        "command": command,
        "versions": installed_versions(),
        "inputs": inputs | {f"record {record.name}": record.source_sha256 for record in records},
    }


def without_folders(text: str) -> str:
    """Cut each absolute path in `text` down to its last part."""
    if re.match(_ROOT, text):
        return re.split(r"[/\\]", text.rstrip("/\\"))[-1]
    return _FOLDERS.sub(r"\1\2", text)


def portable(study: "Study") -> "Study":
    """The study with its absolute paths cut short, for storing."""
    records = tuple(entry.with_paths(without_folders) for entry in study.records)
    records_dir = study.records_dir and without_folders(study.records_dir)
    return study.model_copy(update={"records": records, "records_dir": records_dir})


def source_digest() -> str:
    """Changes with silofit's own code and templates, whatever its version number says."""
    files = Path(silofit.__file__).parent.rglob("*.*")
    return _sha256(sorted(path for path in files if path.is_file() and "__pycache__" not in path.parts))


def _sha256(paths: Iterable[Path]) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()


def installed_versions() -> dict[str, str]:
    return {
        "silofit": silofit.__version__,
        "model revision": str(MODEL_REVISION),
        "python": platform.python_version(),
        **{name: _version(name) for name in _LIBRARIES},
    }


@cache
def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return "not installed"
