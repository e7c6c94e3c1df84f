"""Make a run folder ready for a plan, without losing a finished case or leaving a stale product."""

import shutil

from silofit.errors import InputError
from silofit.files.atomic import write_text
from silofit.results.plan import Plan
from silofit.results.run_folder import RunFolder
from silofit.workflow.outline import write_part
from silofit.workflow.planner import Planned
from silofit.workflow.scratch import sweep
from silofit.workflow.stored_motions import save_motion
from silofit.workflow.work import Work, stored_digest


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


def stage(planned: Planned, folder: RunFolder, work: Work) -> None:
    """Write what the jobs will read, and clear what a broken run left. No product is touched."""
    sweep(folder)
    shutil.rmtree(folder.statuses, ignore_errors=True)
    for motion in planned.motions:
        save_motion(motion, folder, planned.plan.files_of(motion.name))
    stage_work(planned.plan, folder, work)


def stage_work(plan: Plan, folder: RunFolder, work: Work) -> None:
    for batch in work.batches:
        write_part(folder.batch(batch.stage, batch.name), batch)
    write_text(folder.next_plan, plan.model_dump_json())
    write_part(folder.next_outline, work.outline)
