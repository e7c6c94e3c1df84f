"""Take a planned study to its end, in a folder that no other run is using."""

import errno
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from silofit.errors import SilofitError
from silofit.results.plan import CasePlan, PlannedCase
from silofit.results.run_folder import PopulationFolder, RunFolder
from silofit.study.population.study import is_population
from silofit.workflow import prepare
from silofit.workflow.batching import Sizing
from silofit.workflow.failures import (
    explain_failure,
    explain_full_disk,
    is_full,
    without_failed_cases,
    without_fit,
)
from silofit.workflow.launch import Launch, forces, run_snakemake
from silofit.workflow.lock import locked
from silofit.workflow.outline import Work, read_outline
from silofit.workflow.planner import Planned, plan_study
from silofit.workflow.status import read_statuses
from silofit.workflow.work import products_outline, unfinished_cases, work_left

Watch = Callable[[list[PlannedCase]], AbstractContextManager[Callable[[], None]]]
"""Given the cases that are left to run, it yields a function that is called often while they do."""


@dataclass(frozen=True)
class Ending:
    delivered: CasePlan | None
    """The plan that the folder's tables now belong to, which names any failed cases."""
    failure: SilofitError | None = None


def plan_run(study: str, overrides: Sequence[str]) -> Planned[Any]:
    if not is_population(study):
        return plan_study(study, overrides)
    from silofit.workflow.population import plan_population

    return plan_population(study, overrides)


def run_folder(plan: Any, out: Path | None) -> RunFolder:
    """The plan's folder, unless a run would destroy something there."""
    root = out.expanduser() if out else Path("results", plan.study.name)
    folder = PopulationFolder(root) if plan.is_brief else RunFolder(root)
    prepare.check_folder(folder)
    return folder


def cases_to_run(plan: CasePlan, folder: RunFolder, launch: Launch) -> list[PlannedCase]:
    return list(plan.jobs.values()) if forces("case", launch.arguments) else unfinished_cases(plan, folder)


def sizing_of(launch: Launch) -> Sizing:
    return Sizing(launch.local_cores, launch.batch_seconds)


def work_for(plan: CasePlan, folder: RunFolder, waiting: list[PlannedCase], launch: Launch) -> Work:
    return work_left(plan, folder, waiting, sizing_of(launch), forces("mesh", launch.arguments))


def execute(planned: Planned[Any], folder: RunFolder, launch: Launch, watch: Watch) -> Ending:
    plan = planned.plan
    try:
        with locked(folder) as lock:
            waiting = cases_to_run(plan, folder, launch)
            work = work_for(plan, folder, waiting, launch)
            with watch(waiting) as tick:
                prepare.stage(planned, folder, work)
                folder.log("snakemake").parent.mkdir(exist_ok=True)
                folder.log("snakemake").write_bytes(b"")
                exit_code = run_snakemake(launch, folder, lock, tick)
                # A Snakemake that was killed, or that never began, is not started again.
                if exit_code > 0 and not folder.next_outline.exists() and not is_full(folder):
                    local = launch.without_cluster()
                    return _salvage(plan, folder, lambda: run_snakemake(local, folder, lock, tick))
                return _ending(plan, folder, has_failed=exit_code != 0)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        raise SilofitError(explain_full_disk(plan, folder)) from None


def _salvage(plan: CasePlan, folder: RunFolder, snakemake: Callable[[], int]) -> Ending:
    """Snakemake makes nothing that follows a failed job, so it is given a plan without what failed."""

    def make_products(of: CasePlan) -> int:
        prepare.stage_work(of, folder, Work(products_outline(of)))
        return snakemake()

    exit_code = 1
    is_held_up = not _has_tables(folder) and "tables" not in read_statuses(folder)
    if is_held_up and (partial := without_failed_cases(plan, folder)):
        plan, exit_code = partial, make_products(partial)
    elif _has_tables(folder) and _cross_check_failed(folder):
        make_products(plan)  # Its table and its notice then name the cases that OpenSees did not finish.
    if (fit := read_statuses(folder).get("fit")) and fit.error:
        plan = without_fit(plan, fit.error)
        make_products(plan)
    return _ending(plan, folder, has_failed=bool(exit_code or plan.failed))


def _ending(plan: CasePlan, folder: RunFolder, has_failed: bool) -> Ending:
    delivered = plan if _has_tables(folder) else None
    if not has_failed:
        return Ending(delivered)
    return Ending(delivered, SilofitError(explain_failure(plan, folder, has_tables=bool(delivered))))


def _cross_check_failed(folder: RunFolder) -> bool:
    batches = read_outline(folder.outline).cross_checks
    return not all((folder.root / batch.output).exists() for batch in batches)


def _has_tables(folder: RunFolder) -> bool:
    """Until Snakemake has begun on a new outline, those in the folder are an earlier run's."""
    is_begun = not folder.next_outline.exists()
    return is_begun and folder.case_table.exists() and "tables" not in read_statuses(folder)
