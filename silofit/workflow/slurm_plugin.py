"""Correct what Snakemake's SLURM plugin gets wrong, and read what it learns from SLURM."""

import json
import logging
import re
import shlex
import subprocess
import time
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from silofit.files.atomic import write_text
from silofit.results.run_folder import RunFolder

_ANSWER_S = 60.0
_LONGEST_POLL_S = 180
_ACCOUNTING_LAG_S = 600.0
_SILENCE_S = 3600.0
_ALIVE = {
    *("PENDING", "CONFIGURING", "POWER_UP_NODE", "RUNNING", "RESIZING", "SIGNALING", "SUSPENDED", "STOPPED"),
    *("COMPLETING", "STAGE_OUT", "UPDATE_DB", "EXPEDITING"),
    *("REQUEUED", "REQUEUE_FED", "REQUEUE_HOLD", "RESV_DEL_HOLD"),
}
_FINAL = {"COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "OUT_OF_MEMORY", "DEADLINE"}
"""From any other end, such as PREEMPTED or NODE_FAIL, SLURM may yet put the job back in the queue."""
_COMPLAINTS = {
    r"SLURM sbatch failed\. The error message was '(.*?)'\.\n": "sbatch refused a job: {}",
    r"Job submission failed with exception: ([^\n]*)": "A job could not be submitted: {}",
    r"SLURM status is: '(?!FAILED|LOST|SILENT)(\w+)'": "SLURM ended a job as {}.",
    r"SLURM status is: '(LOST)'": "A job left SLURM's queue unfinished, and SLURM kept no record of it.",
    r"SLURM status is: '(SILENT)'": "SLURM did not say for an hour what had become of a job.",
}


@dataclass
class JobEnds:
    """Decides when a job has ended for good. Only then may Snakemake submit it again."""

    _doubts: dict[str, tuple[str, float]] = field(default_factory=dict)
    """What each job has seemed to be in the last polls, and since when."""

    def end_of(
        self, job: str, queue: Mapping[str, str] | None, accounts: Mapping[str, str], now_s: float
    ) -> str | None:
        """None while it may still run. `queue` is None if squeue gave no answer.

        The queue outranks the accounts, which show a job as PREEMPTED while it waits for its next turn.
        """
        state = (queue or {}).get(job) or accounts.get(job, "LOST")
        doubt = self._doubts.pop(job, None)
        if state in _FINAL:
            return state
        if state in _ALIVE and (queue is None or job in queue):
            return None
        patience_s = 0.0
        if queue is None:
            state, patience_s = "SILENT", _SILENCE_S
        elif state in _ALIVE:  # The accounts are late, or have missed its end for good.
            state, patience_s = "LOST", _ACCOUNTING_LAG_S
        if not doubt or doubt[0] != state:
            doubt = state, now_s
        elif now_s - doubt[1] >= patience_s:
            return state
        self._doubts[job] = doubt
        return None


def mend_plugin(folder: RunFolder) -> None:
    """Call it in Snakemake, before any job is submitted."""
    import snakemake_executor_plugin_slurm as plugin

    run_jobs, cancel = plugin.Executor.run_jobs, plugin.Executor.cancel
    clusters, ends = set[str](), JobEnds()

    def elsewhere() -> list[str]:
        return ["--clusters", ",".join(sorted(clusters))] if clusters else []

    async def check_jobs(executor: Any, active: list[Any]) -> AsyncIterator[Any]:
        """Yield those that go on.

        The plugin's own check waits for ever on a state that it does not list, on a job that SLURM has
        forgotten, and after a query that failed. After NODE_FAIL it submits a job that SLURM requeues too.
        """
        queue: dict[str, str] | None = {}
        accounts: dict[str, str] = {}
        if jobs := {one.external_jobid for one in active}:
            listing = ["squeue", "--noheader", "--array", "--states=all", "--format=%i|%T|%r"]
            queue = _states([*listing, "--name", executor.run_uuid, *elsewhere()])
            if jobs - set(queue or ()):
                query = plugin.query_job_status_sacct(executor.run_uuid)
                if any("_" in job for job in jobs):  # The tasks of an array have raw numbers of their own.
                    query = query.replace("JobIdRaw", "JobID")
                accounts = _states(shlex.split(query)) or {}
        going_on = [one for one in active if not report_end(executor, one, queue, accounts)]
        executor.next_seconds_between_status_checks = (
            min((executor.next_seconds_between_status_checks or 0) + 10, _LONGEST_POLL_S)
            if 0 < len(going_on) == len(active)
            else executor.workflow.executor_settings.init_seconds_before_status_checks
        )
        for one in going_on:
            yield one

    def report_end(executor: Any, one: Any, queue: dict[str, str] | None, accounts: dict[str, str]) -> bool:
        job, log = one.external_jobid, one.aux["slurm_logfile"]
        if not (state := ends.end_of(job, queue, accounts, time.monotonic())):
            return False
        if state not in _FINAL:
            _ask(["scancel", job, *elsewhere()])  # So that it cannot come back beside its successor.
        if state == "COMPLETED" or (state not in _FINAL and all(map(Path.exists, map(Path, one.job.output)))):
            executor.report_job_success(one)
            if not executor.workflow.executor_settings.keep_successful_logs:
                with suppress(OSError):
                    log.unlink()
        else:
            message = f"SLURM job {job} failed, SLURM status is: '{state}'."
            executor.report_job_error(one, msg=message, aux_logs=[str(log)])
        return True

    def run_named_jobs(executor: Any, jobs: list[Any]) -> None:
        """All jobs of a run bear one name, by which they can be cancelled even when Snakemake is gone."""
        named = (job.resources.get(key) for job in jobs for key in ("cluster", "clusters", "slurm_cluster"))
        clusters.update(str(name) for name in named if name)
        write_text(folder.slurm_jobs, json.dumps(["--name", executor.run_uuid, *elsewhere()]))
        run_jobs(executor, jobs)

    def cancel_all(executor: Any) -> None:
        """The plugin cancels the jobs that it has registered, and then submits the rest."""
        try:
            cancel(executor)
        finally:
            cancel_jobs(folder)

    plugin.Executor.check_active_jobs = check_jobs
    plugin.Executor.run_jobs = run_named_jobs
    plugin.Executor.cancel = cancel_all
    plugin.get_account = _only_with_accounting(plugin.get_account)
    plugin.validate_account = _only_with_accounting(plugin.validate_account)
    # It holds an array back until all pending jobs have joined it, which --jobs may never allow.
    plugin.pending_jobs_for_rule = lambda *_: 0


def _only_with_accounting(look_up: Callable[..., str | None]) -> Callable[..., str | None]:
    """Without it there is no account to guess or to check, and the attempt would fail the job."""
    return lambda *arguments: look_up(*arguments) if _has_accounting() else None


@cache
def _has_accounting() -> bool:
    return _ask(["sacct", "--noheader", "--allocations", "--starttime", "now"]) is not None


def _states(command: list[str]) -> dict[str, str] | None:
    """By job, from lines such as `12|CANCELLED by 1000` or `13|PENDING|Priority`."""
    if (answer := _ask(command)) is None:
        return None
    states = {}
    for job, state, rest in re.findall(r"^ *(\w+)\|(\w+)(.*)", answer, re.MULTILINE):
        if state != "REVOKED" or job not in states:  # In a federation, another cluster has that job.
            # SLURM holds a job that a node could not start, until somebody releases it.
            states[job] = "LAUNCH_FAILED" if re.search("launch.failed.requeued.held", rest) else state
    return states


def _ask(command: list[str]) -> str | None:
    """None if the command is missing, fails or hangs."""
    with suppress(OSError, subprocess.SubprocessError):
        done = subprocess.run(command, capture_output=True, check=True, timeout=_ANSWER_S)
        return done.stdout.decode(errors="replace")
    return None


def cancel_jobs(folder: RunFolder) -> None:
    if not folder.slurm_jobs.exists():
        return
    command = ["scancel", *json.loads(folder.slurm_jobs.read_bytes())]
    if _ask(command) is None:
        logging.getLogger("silofit").warning(
            "warning: jobs may still be queued. Run: %s", shlex.join(command)
        )
    folder.slurm_jobs.unlink(missing_ok=True)


def slurm_complaints(snakemake_log: str) -> list[str]:
    found = (
        sentence.format(" ".join(words.split()))
        for pattern, sentence in _COMPLAINTS.items()
        for words in re.findall(pattern, snakemake_log, re.DOTALL)
    )
    return list(dict.fromkeys(found))
