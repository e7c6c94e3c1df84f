"""How kernels are compiled and cached."""

import hashlib
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import Enum, EnumType
from pathlib import Path
from types import ModuleType
from typing import Any

import llvmlite.binding
import numba
import numpy as np

# Kernels allocate nothing, so they can do without reference counts, which are atomic and slow.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INTERNAL: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}


def inlined(function: Callable[..., Any]) -> Any:
    """A part of a kernel. It can be called from compiled code only."""
    return numba.njit(forceinline=True, **_INTERNAL)(function)


def kernel(function: Callable[..., Any]) -> Any:
    """A loop over all elements or nodes. It can be called from compiled code only."""
    return numba.njit(**_INTERNAL)(function)


def cached(function: Callable[..., Any]) -> Any:
    """An entry from Python, compiled once for each version of the engine and kind of processor.

    Numba names a cache's files after the function and watches only the file that defines it. With the digest
    in the name, an edit to any kernel or to any constant that it imports is noticed, and unlike machines
    never write to the same file.
    """
    constants = constants_in_reach(sys.modules[function.__module__])
    function.__qualname__ += "_" + source_digest(Path(__file__).parents[1], repr(sorted(constants.items())))
    return _SealedEntry(function)


def constants_in_reach(entry: ModuleType) -> dict[str, str]:
    """By full name, the values that Numba may freeze into the code, wherever they were defined.

    They are the globals of the entry's module, and in turn of each module from which it takes code of its own
    package, or which it imports whole from this project, by name or into a dictionary.
    """
    package, project = f"{entry.__package__}.", entry.__name__.partition(".")[0] + "."
    modules, constants = [entry], {}
    for module in modules:
        for name, value in vars(module).items():
            if name.startswith("__"):
                continue
            if text := _spelled(value):
                constants[f"{module.__name__}.{name}"] = text
            for each in value.values() if isinstance(value, dict) else [value]:
                is_module = isinstance(each, ModuleType)
                home = each.__name__ if is_module else str(getattr(each, "__module__", ""))
                if home.startswith(project if is_module else package) and sys.modules[home] not in modules:
                    modules.append(sys.modules[home])
    return constants


def _spelled(value: object) -> str:
    """In full, and alike in every process. Empty for what compiled code cannot use as a constant."""
    if isinstance(value, np.ndarray):
        return f"{value.dtype} {value.tolist()}"
    if isinstance(value, tuple | EnumType):
        members: list[object] = list(value)
        return f"({', '.join(map(_spelled, members))})"
    is_plain = isinstance(value, int | float | complex | str | bytes | Enum | np.generic | np.dtype | None)
    return repr(value) if is_plain else ""


def source_digest(folder: Path, constants: str = "") -> str:
    makers = [llvmlite.binding.get_host_cpu_name(), numba.__version__, sys.implementation.cache_tag]
    with suppress(RuntimeError):  # LLVM cannot list the features of every processor.
        makers.append(llvmlite.binding.get_host_cpu_features().flatten())
    digest = hashlib.sha256(" ".join([*makers, constants]).encode())
    for path in sorted(folder.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


class _SealedEntry:
    """Numba's dispatcher, with a cache that is checked before it is loaded.

    Numba checks nothing: it fails on a file that is cut short, and runs machine code in which bytes have
    changed. So each file gets a seal, an empty file named after its content, and one without is thrown away.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._name = re.sub("[<>]", "", function.__qualname__)  # As Numba spells it in a file's name.
        self._dispatcher: Any = numba.njit(**_OPTIONS)(function)
        self._folder: Path | None = None
        try:
            dispatcher: Any = numba.njit(cache=True, **_OPTIONS)(function)
            self._folder = Path(dispatcher.stats.cache_path)
            for path, seal in self._files_and_seals():
                if not seal.exists():
                    path.unlink(missing_ok=True)
            self._dispatcher = dispatcher
        except (RuntimeError, OSError) as error:
            self._stop_caching(error)

    def __call__(self, *arguments: Any) -> Any:
        known = len(self._dispatcher.overloads)
        try:
            result = self._dispatcher(*arguments)
        except OSError as error:  # Of the cache, since compiled code touches no file. Nothing has run yet.
            self._stop_caching(error)
            if len(self._dispatcher.overloads) == known:
                self._dispatcher = numba.njit(**_OPTIONS)(self._function)
            return self._dispatcher(*arguments)
        if len(self._dispatcher.overloads) > known and self._dispatcher.stats.cache_misses:
            try:
                for _, seal in self._files_and_seals():
                    seal.touch()
            except OSError as error:
                self._stop_caching(error)
        return result

    def __getattr__(self, name: str) -> Any:
        return getattr(self._dispatcher, name)

    def _files_and_seals(self) -> Iterator[tuple[Path, Path]]:
        for path in list(self._folder.glob(f"*{self._name}-*.nb[ic]")) if self._folder else ():
            with suppress(FileNotFoundError):  # Another job has thrown it away.
                content = hashlib.sha256(path.read_bytes()).hexdigest()[:16]
                yield path, path.with_name(f"{self._name}-{content}.seal")

    def _stop_caching(self, error: Exception) -> None:
        reason = f" ({self._folder}: {error.strerror})" if isinstance(error, OSError) else ""
        self._folder = None
        warnings.warn(
            f"The explicit engine has nowhere to keep its compiled code{reason}, so every job compiles it "
            "again. Set NUMBA_CACHE_DIR to a folder that you can write to.",
            stacklevel=3,
        )
