"""Make a run folder ready for a plan, without losing a finished case or leaving a stale product."""

import shutil
from contextlib import suppress

from silofit.errors import InputError
from silofit.files.atomic import atomic_path, write_text
from silofit.motion.record import save_record
from silofit.results.plan import Plan
from silofit.results.run_folder import RunFolder
from silofit.results.stored_json import DamagedFileError, read_stored
from silofit.workflow.outline import Work, read_batch, read_outline, write_part
from silofit.workflow.planner import Planned
from silofit.workflow.processes import sweep
from silofit.workflow.repairs import clear_products


def check_folder(folder: RunFolder) -> None:
    """Refuse a folder in which a run would destroy files that no run made, or a newer silofit's."""
    if folder.root.exists() and not folder.root.is_dir():
        raise InputError(f"{folder.root} is a file. Give a folder to --out.")
    has_plan = bool(stored_digest(folder))
    # A copy of a run's products without its cases cannot be made again in seconds, so it is no run folder.
    has_cases = folder.cases.is_dir() if has_plan else any(folder.cases.glob("*g-phi*-mu*-*.json"))
    if folder.next_plan.exists() or has_cases:
        return
    for path in (*([] if has_plan else [folder.plan]), *folder.products):
        if path.exists():
            raise InputError(
                f"{folder.root} is not a run folder, and a run would replace its {path.name}. "
                "Choose another folder with --out."
            )


def stored_digest(folder: RunFolder) -> str | None:
    with suppress(DamagedFileError):
        return read_stored(folder.plan).get("digest")
    return None


def stage(planned: Planned, folder: RunFolder, work: Work) -> None:
    """Write what the jobs will read, and clear what a broken run left. No product is touched."""
    sweep(folder)
    shutil.rmtree(folder.statuses, ignore_errors=True)
    for motion in planned.motions:
        for axis, key in planned.plan.files_of(motion.name).items():
            save_record(motion.records[axis], folder.record(key))
    stage_work(planned.plan, folder, work)


def stage_work(plan: Plan, folder: RunFolder, work: Work) -> None:
    for batch in work.batches:
        write_part(folder.batch(batch.stage, batch.name), batch)
    write_text(folder.next_plan, plan.model_dump_json())
    write_part(folder.next_outline, work.outline)


def begin(folder: RunFolder) -> None:
    """Make the staged plan the folder's own, once Snakemake is about to start its jobs.

    The outline goes first and comes back last, so that a stop in between does all of it again.
    """
    outline = read_outline(folder.next_outline)
    if outline.token == read_outline(folder.outline).token:
        return
    folder.outline.unlink(missing_ok=True)
    shutil.rmtree(folder.stamps, ignore_errors=True)
    clear_products(folder)
    meshes = [
        task["key"] for name in outline.names("mesh") for task in read_batch(folder, "mesh", name).tasks
    ]
    for path in (*map(folder.case, outline.discarded), *map(folder.mesh, meshes)):
        folder.checksums.remove(path, beside=False)
    if outline.batches:
        for path in (*folder.batches.iterdir(), *folder.batch_logs):
            if outline.token not in path.name:
                path.unlink()
    with folder.checksums.recording(), atomic_path(folder.plan) as scratch:
        shutil.copyfile(folder.next_plan, scratch)
    folder.checksums.tidy(adopted=folder.cases.glob("[!.]*.json"))
    write_part(folder.outline, outline)
