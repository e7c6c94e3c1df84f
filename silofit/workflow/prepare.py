"""Make a run folder ready for a plan, without losing a finished case or leaving a stale product."""

import shutil
import subprocess
import sys
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from silofit.errors import InputError, MissingLibraryError
from silofit.files.atomic import atomic_path, write_text
from silofit.motion.record import save_record
from silofit.results.plan import CasePlan
from silofit.results.run_folder import PopulationFolder, RunFolder
from silofit.results.stored_json import DamagedFileError, brief_text, read_stored
from silofit.workflow.outline import Work, read_outline, write_part
from silofit.workflow.processes import sweep
from silofit.workflow.repairs import clear_products

if TYPE_CHECKING:  # Snakemake begins a run without loading the planner.
    from silofit.workflow.planner import Planned

_LOAD_OPENSEES = """import silofit
try:
    silofit.load_opensees()
except silofit.SilofitError as error:
    print(str(error).rpartition("\\n")[0])"""


def check_folder(folder: RunFolder) -> None:
    """Refuse a folder in which a run would destroy files that no run made, or a newer silofit's."""
    if folder.root.exists() and not folder.root.is_dir():
        raise InputError(f"{folder.root} is a file. Give a folder to --out.")
    is_population = isinstance(folder, PopulationFolder)
    other = RunFolder(folder.root) if is_population else PopulationFolder(folder.root)
    if other.next_plan.exists() or (other.plan.exists() and other.cases.is_dir()):
        kind = "a study of one silo" if is_population else "a population"
        raise InputError(f"{folder.root} holds the run of {kind}. Choose another folder with --out.")
    has_plan = bool(stored_digest(folder))
    if is_population:
        is_own = folder.plan.exists() or folder.next_plan.exists() or any(folder.cases.glob("silo-*-*.json"))
        if not is_own and any(folder.root.glob("[!.]*")):
            raise InputError(
                f"{folder.root} holds other files than a population's. Choose another with --out."
            )
        return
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


def stage(planned: "Planned[Any]", folder: RunFolder, work: Work) -> None:
    """Write what the jobs will read, and clear what a broken run left. No product is touched."""
    if planned.plan.is_brief and any(
        task["analysis"]["engine"] == "opensees" for batch in work.batches for task in batch.tasks
    ):
        _require_opensees()
    sweep(folder)
    shutil.rmtree(folder.statuses, ignore_errors=True)
    stage_work(planned.plan, folder, work)
    for key, record in planned.samples.items():
        save_record(record, folder.record(key))
    waiting = {task["key"] for batch in work.batches for task in batch.tasks}
    with folder.checksums.recording():
        for key, result in planned.plan.inherited(folder):
            if key not in waiting:
                write_text(folder.case(key), brief_text(result))


def _require_opensees() -> None:
    """Before a thousand silos, and not after them. Only a process of its own may load OpenSees."""
    done = subprocess.run([sys.executable, "-P", "-c", _LOAD_OPENSEES], capture_output=True, encoding="utf-8")
    if cause := done.stdout.strip() or "OpenSeesPy crashed while it was loaded." * bool(done.returncode):
        raise MissingLibraryError(
            f"the population's cross-check needs OpenSees. {cause}\nTo run without it, set cross_check to 0, "
            "as with --set cross_check=0. No silo has been started."
        )


def stage_work(plan: CasePlan, folder: RunFolder, work: Work) -> None:
    folder.next_outline.unlink(missing_ok=True)
    if work.is_new:
        for batch in work.batches:
            write_part(folder.batch(batch.stage, batch.name), batch)
        write_text(folder.next_plan, plan.model_dump_json())
        write_part(folder.next_outline, work.outline)


def begin(folder: RunFolder) -> None:
    """Make a staged plan the folder's own, once Snakemake is about to start its jobs.

    The outline goes first and comes back last, so that a stop in between does all of it again.
    """
    if not folder.next_outline.exists():
        return
    outline = read_outline(folder.next_outline)
    folder.outline.unlink(missing_ok=True)
    clear_products(folder)
    for name in outline.discarded:
        folder.checksums.remove(folder.root / name, beside=False)
    if outline.batches:
        tasks = {
            folder.batch("mesh", outline.mesh),
            *(folder.batch(one.stage, one.name) for one in outline.batches),
        }
        for path in {*folder.batches.iterdir(), *folder.batch_logs} - tasks:
            path.unlink()
    with folder.checksums.recording(), atomic_path(folder.plan) as scratch:
        shutil.copyfile(folder.next_plan, scratch)
    folder.checksums.tidy(adopted=folder.cases.glob("[!.]*.json"))
    folder.next_outline.replace(folder.outline)
