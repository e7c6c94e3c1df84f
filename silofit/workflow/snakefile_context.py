"""All that the Snakefile needs from the package."""

import math
import os
import shlex
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from silofit.errors import SilofitError
from silofit.results.run_folder import RunFolder
from silofit.workflow.allowance import usable_cores
from silofit.workflow.launch import forces, is_delegated
from silofit.workflow.lock import locked
from silofit.workflow.outline import Batch, Outline, read_batch, read_outline
from silofit.workflow.processes import collect_rarely
from silofit.workflow.slurm_plugin import mend_plugin
from silofit.workflow.snakemake_process import configured_study, exit_with, follow_silofit
from silofit.workflow.status import Status, describe, reporting, write_status

JOB = f"exec {shlex.quote(sys.executable)} -P -m silofit.workflow.job $PPID"
"""`exec` makes Snakemake the job's parent; -P keeps the run folder's files from being imported."""

_TIME_MARGIN = 3
_START_MINUTES = 5
_MEMORY_MARGIN = 1.5
_WRAPPER_MB = 300
"""On a cluster, two Snakemake processes share each job's allocation."""


class SnakefileContext:
    """A run as the rules see it: from `silofit run`, or from `--config study=NAME out=DIR set=[...]`."""

    def __init__(self, config: Mapping[str, Any], workflow: Any) -> None:
        collect_rarely()
        self._workflow = workflow
        self._stage: Callable[[], None] = lambda: None
        self._held_until_exit = ExitStack()
        self._one_stage_at_a_time = threading.Lock()
        self.cores = usable_cores()
        self.workdir = Path()
        try:
            if not workflow.is_main_process:  # It wraps one job, so it plans nothing.
                self.workdir = Path() if config.get("staged") else _out_folder(config)
                self.outline = (
                    Outline() if workflow.remote_exec else read_outline(RunFolder(self.workdir).outline)
                )
            elif config.get("staged"):
                self.outline = read_outline(RunFolder().next_outline)
                follow_silofit()
            else:
                self.workdir = _out_folder(config)
                self.outline = self._plan(config)
        except SilofitError as error:
            exit_with(error)
        self._batches = {batch.name: batch for batch in self.outline.batches if batch.stage == "case"}
        self._batches |= {batch.name: batch for batch in self.outline.cross_checks}

    def _plan(self, config: Mapping[str, Any]) -> Outline:
        from silofit.workflow import prepare, work
        from silofit.workflow.batching import Sizing
        from silofit.workflow.planner import plan_study
        from silofit.workflow.repeats import explain_repeats

        planned, folder = plan_study(*configured_study(config)), RunFolder(self.workdir)
        plan = planned.plan
        prepare.check_folder(folder)
        waiting = (
            list(plan.jobs.values()) if forces("case", sys.argv) else work.unfinished_cases(plan, folder)
        )
        is_local = not is_delegated(sys.argv) and "SNAKEMAKE_PROFILE" not in os.environ
        cores = (self._workflow.resource_settings.cores or self.cores) if is_local else None
        sizing = Sizing(cores, config.get("batch_seconds"))
        left = work.work_left(plan, folder, waiting, sizing, forces("mesh", sys.argv))
        notices = [*plan.notices, plan.no_fit_reason, *explain_repeats(plan, folder, waiting)]
        notices += work.explain_repairs(plan, folder, waiting)

        def stage() -> None:
            self._held_until_exit.enter_context(locked(RunFolder(Path.cwd())))
            prepare.stage(planned, RunFolder(), left)
            for notice in filter(None, notices):
                print(f"warning: {notice}", file=sys.stderr)

        self._stage = stage
        return left.outline

    def begin(self) -> None:
        from silofit.workflow import prepare

        try:
            self._stage()
        except SilofitError as error:
            exit_with(error)
        prepare.begin(RunFolder())
        if self._workflow.local_exec:
            # It guards a cluster's queue, with a timer for each job that then wakes Snakemake every second.
            self._workflow.scheduler.job_rate_limiter = None
        else:
            mend_plugin(RunFolder())

    def make(self, stage: str) -> None:
        """Run a short stage in this process. Two at once would gain nothing, and would race to import."""
        from silofit.workflow import stages

        folder = RunFolder()
        try:
            with self._one_stage_at_a_time, reporting(folder, stage), folder.checksums.recording():
                write_status(folder, stage, Status())
                folder.log(stage).write_bytes(b"")
                getattr(stages, f"run_{stage}")(folder)
        except Exception as error:
            raise SilofitError(describe(error)) from None

    def if_fitted(self, product: Any) -> list[Any]:
        """A product of the fit as a rule's output, once it is known that the silo stands enough for a fit.

        Until then the rule promises only its stamp. From then on, a product that is deleted is made again.
        """
        folder = RunFolder()  # The rules are read in the run folder.
        is_fitted = folder.stamp("fit", self.outline.token).exists() and not folder.no_fit.exists()
        return [product] if is_fitted else []

    def stamps(self, stage: Any) -> list[Path]:
        return [RunFolder().stamp(stage, name) for name in self.outline.names(stage)]

    def choice_of(self, wildcards: Any) -> list[str]:
        """A job of the cross-check waits to be told which case it is."""
        is_twin = any(batch.name == wildcards.batch for batch in self.outline.cross_checks)
        return [str(RunFolder().stamp("governing", self.outline.token))] * is_twin

    def meshes_of(self, wildcards: Any) -> list[str]:
        return [str(RunFolder().stamp("mesh", name)) for name in self._batch(wildcards).after]

    def memory_mb(self, wildcards: Any, attempt: int) -> int:
        """Each retry asks for more, since a cluster kills what outgrows its request."""
        batch = self._batch(wildcards)
        return math.ceil(_WRAPPER_MB * (not batch.is_local) + _MEMORY_MARGIN * batch.memory_mb * attempt)

    def minutes(self, wildcards: Any, attempt: int) -> int:
        return math.ceil(_START_MINUTES + _TIME_MARGIN * self._batch(wildcards).seconds / 60) * attempt

    def _batch(self, wildcards: Any) -> Batch:
        return self._batches.get(wildcards.batch) or read_batch(RunFolder(), "case", wildcards.batch)


def _out_folder(config: Mapping[str, Any]) -> Path:
    if "out" in config:
        return Path(str(config["out"]))
    from silofit.study.load import load_study

    return Path("results", load_study(*configured_study(config)).study.name)
