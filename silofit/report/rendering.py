"""Turn a report's pictures into PNG images, on one core or on several."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager, suppress

from silofit.report.page import Picture
from silofit.report.style import house_style, render_png

# A fork spares each worker two seconds of imports, but only Linux forks safely.
_START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_MOST_WORKERS = 6
"""More would only wait for the slowest figure, and each takes memory."""
_held_by_worker: dict[str, Picture] = {}


def render_pictures(pictures: Sequence[Picture], caveats: str, cores: int = 1) -> dict[str, bytes]:
    """The images by name, which are the same on any number of cores."""
    images: dict[str, bytes] = {}
    with _old_objects_set_aside():
        if (workers := min(cores, len(pictures), _MOST_WORKERS)) > 1:
            # Where workers cannot start, or one is killed, this process draws what is left.
            with suppress(OSError, NotImplementedError, BrokenExecutor):
                images.update(_render_in_workers(pictures, caveats, workers))
        return {one.name: images.get(one.name) or _render(one, caveats) for one in pictures}


def _render(picture: Picture, caveats: str) -> bytes:
    with house_style():
        return render_png(picture.draw(), caveats if picture.shows_results else "")


@contextmanager
def _old_objects_set_aside() -> Iterator[None]:
    """Figures make much garbage, and each collection would walk through every imported library."""
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()


def _render_in_workers(pictures: Sequence[Picture], caveats: str, count: int) -> Iterator[tuple[str, bytes]]:
    pool = ProcessPoolExecutor(count, multiprocessing.get_context(_START_METHOD), _start_worker, (pictures,))
    try:
        # Backwards, since the last figures are the slowest.
        futures = {one.name: pool.submit(_render_held, one.name, caveats) for one in reversed(pictures)}
        for name, future in futures.items():
            yield name, future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(pictures: Sequence[Picture]) -> None:
    _held_by_worker.update((picture.name, picture) for picture in pictures)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to act on.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A pool's workers wait for ever for a parent that was killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _render_held(name: str, caveats: str) -> bytes:
    return _render(_held_by_worker[name], caveats)
