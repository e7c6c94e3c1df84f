"""Keep a run's scratch files where they can be found again, however the run ends."""

import hashlib
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from silofit.results.run_folder import RunFolder

_PARTIAL = ".partial-[0-9]*-*"
_USERS = "SILOFIT_USERS_"
"""Before a variable's name, it holds the value that the user had."""


def scratch_environment(folder: RunFolder) -> dict[str, str]:
    """For Snakemake, which needs a writable cache on every node, and cannot clear up once it is killed."""
    ours = {
        "TMPDIR": tempfile.mkdtemp(prefix=_prefix(folder)),
        "XDG_CACHE_HOME": str(folder.cache.absolute()),
    }
    return ours | {_USERS + name: os.environ.get(name, "") for name in ours}


def restore_temporary_folder() -> None:
    """In Snakemake. It and its local jobs keep to the run's, but other machines have no such folder."""
    tempfile.gettempdir()
    _restore("TMPDIR")


def restore_cache_folder() -> None:
    """In a job. Compiled code and the list of fonts outlive a run in the user's cache, if it is writable."""
    with suppress(OSError, RuntimeError):  # The second where there is no home at all.
        users = Path(os.environ.get(_USERS + "XDG_CACHE_HOME") or Path.home() / ".cache")
        users.mkdir(exist_ok=True)
        tempfile.TemporaryFile(dir=users).close()
        _restore("XDG_CACHE_HOME")


def sweep(folder: RunFolder) -> None:
    """Call it only with the folder locked and no job alive."""
    folders = [
        *Path(tempfile.gettempdir()).glob(f"{_prefix(folder)}*"),
        *(folder.root / ".snakemake").glob("*tmp.*"),
        *folder.cache.glob("snakemake/**/snakemake-runtime-cache/*"),
    ]
    for path in folders:
        shutil.rmtree(path, ignore_errors=True)
    partials = [path for own in folder.subfolders for path in own.rglob(_PARTIAL)]
    for path in (*folder.root.glob(_PARTIAL), *partials):
        with suppress(OSError):
            path.unlink()


def _prefix(folder: RunFolder) -> str:
    return f"silofit-run-{hashlib.sha256(os.fsencode(folder.root.resolve())).hexdigest()[:12]}-"


def _restore(name: str) -> None:
    if users := os.environ.get(_USERS + name):
        os.environ[name] = users
    elif users is not None:
        os.environ.pop(name, None)
