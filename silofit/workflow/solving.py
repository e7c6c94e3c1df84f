"""Work through a batch of meshes or cases, storing each as it finishes."""

import os
import sys
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache

from silofit.errors import RepeatableError, SilofitError
from silofit.files.atomic import write_text
from silofit.mesh.sector import sector_of
from silofit.model.analysis import Analysis
from silofit.results.run_folder import RunFolder
from silofit.workflow.outline import Batch, Task, read_batch
from silofit.workflow.status import Status, claim, read_statuses, reporting, write_status

_STATUS_INTERVAL_S = 1.0


def work_through(folder: RunFolder, batch: Batch, suspects: Collection[str]) -> None:
    job = folder.batch_job(batch.stage, batch.name)
    output = folder.mesh if batch.stage == "mesh" else folder.case
    with _meshing(folder) if batch.stage == "mesh" else _analysing(folder, job) as make:
        for task in _tasks(folder, batch, suspects):
            key = task["key"]
            if output(key).exists() or not claim(folder, key, job):
                continue
            with suppress(Exception), reporting(folder, key, job):
                if not output(key).exists():  # Another job may have finished it just before the claim.
                    with _logged(folder, key):
                        make(task)


def _tasks(folder: RunFolder, batch: Batch, suspects: Collection[str]) -> Iterator[Task]:
    """Its own, and then, if no job waits for this core, the other jobs' from their far ends.

    No estimate of cost is exact, and without that help one core would finish alone.
    """
    yield from sorted(batch.tasks, key=lambda task: task["key"] in suspects)
    if not batch.is_local:
        return
    token = batch.name.partition("-")[2]
    names = [path.stem.partition("-")[2] for path in folder.batches.glob(f"{batch.stage}-*-{token}.json")]
    if all(folder.log(folder.batch_job(batch.stage, name)).exists() for name in names):
        for name in names:
            if name != batch.name and not folder.stamp(batch.stage, name).exists():
                yield from reversed(read_batch(folder, batch.stage, name).tasks)


@contextmanager
def _meshing(folder: RunFolder) -> Iterator[Callable[[Task], None]]:
    from silofit.mesh.build import build_mesh
    from silofit.mesh.gmsh_loader import load_gmsh

    def make(task: Task) -> None:
        analysis = Analysis.model_validate(task["analysis"])
        geometry = analysis.model.geometry
        build_mesh(geometry, analysis.mesh, folder.mesh(task["key"]), sector_of(analysis, geometry))

    load_gmsh()  # A missing library is the whole job's failure, and then no case is started.
    yield make


@contextmanager
def _analysing(folder: RunFolder, job: str) -> Iterator[Callable[[Task], None]]:
    from silofit.mesh.silo_mesh import read_mesh
    from silofit.motion.components import GroundMotion
    from silofit.motion.record import load_record
    from silofit.results.stored_json import StoredCase
    from silofit.simulation.simulator import Simulator
    from silofit.workflow.provenance import installed_versions

    # The simulator shares work only between cases that it is given the same mesh object for.
    mesh_at, record_at = lru_cache(1)(read_mesh), lru_cache(48)(load_record)

    def make(task: Task) -> None:
        key, analysis = task["key"], Analysis.model_validate(task["analysis"])
        print(task["title"], flush=True)
        if not folder.mesh(task["mesh"]).exists():
            fails_again = read_statuses(folder).get(task["mesh"], Status()).fails_again
            raise (RepeatableError if fails_again else SilofitError)("Its mesh could not be built.")
        records = {axis: record_at(folder.record(name)) for axis, name in task["record"].items()}
        result = simulator.simulate(
            analysis,
            mesh_at(folder.mesh(task["mesh"])),
            GroundMotion(records["x"], records.get("y"), records.get("z")),
            paraview_dir=None if analysis.paraview == "none" else folder.paraview(key),
            progress=_reporter(folder, key, job),
        )
        write_text(
            folder.case(key), StoredCase(**dict(result), versions=installed_versions()).model_dump_json()
        )

    with Simulator() as simulator:
        yield make


@contextmanager
def _logged(folder: RunFolder, key: str) -> Iterator[None]:
    """Send all output to the task's own log, that of compiled code and of a crash included."""
    usual = {number: os.dup(number) for number in (1, 2)}
    try:
        with folder.log(key).open("wb") as log:
            for number in usual:
                os.dup2(log.fileno(), number)
        yield
    finally:
        with suppress(OSError):
            sys.stdout.flush()
        for number, kept in usual.items():
            os.dup2(kept, number)
            os.close(kept)


def _reporter(folder: RunFolder, key: str, job: str) -> Callable[[float], None]:
    last_s = time.monotonic()

    def report(share_done: float) -> None:
        nonlocal last_s
        if time.monotonic() - last_s >= _STATUS_INTERVAL_S:
            last_s = time.monotonic()
            write_status(folder, key, Status(float(share_done), batch=job))

    return report
