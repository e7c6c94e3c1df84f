"""Snakemake's real SLURM plugin, against the mock commands in double/."""

import json
import os
import shlex
import signal
import sys
from contextlib import contextmanager

import psutil
import pytest

from silofit.workflow import slurm_plugin
from silofit.workflow.slurm_plugin import JobEnds
from tests.workflow.runs import DOUBLE, is_gone, wait_until

_COMMANDS = ("sbatch", "sacct", "squeue", "scancel", "sinfo", "scontrol", "sacctmgr", "sshare", "srun")
_PASSED_ON = ("--slurm-init-seconds-before-status-checks", "1", "--until", "tables")
MANY = ("--set", "pga_g=[0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9,1.0]", "--batch-seconds", "0.1")


class Cluster:
    def __init__(self, project, folder):
        self.project, self.folder = project, folder
        for name in _COMMANDS:
            words = shlex.join([sys.executable, "-I", "-S", str(DOUBLE / "mock_slurm.py"), name])
            (folder / name).write_text(f'#!/bin/sh\nexec {words} "$@"\n')
            (folder / name).chmod(0o755)
        project.variables |= {"PATH": f"{folder}{os.pathsep}{os.environ['PATH']}", "MOCK_SLURM": str(folder)}

    def arguments(self, *own, passed_on=()):
        return ("run", "small.yaml", "--profile", "slurm", *own, "--", *_PASSED_ON, *passed_on)

    @contextmanager
    def running(self, *own, passed_on=()):
        with self.project.start(*self.arguments(*own, passed_on=passed_on)) as process:
            try:
                yield process
            finally:
                process.terminate()

    def jobs(self):
        return [json.loads(path.read_text()) for path in self.folder.glob("*.job")]


@pytest.fixture
def cluster(finished, tmp_path_factory):
    return Cluster(finished, tmp_path_factory.mktemp("slurm"))


def test_a_batch_is_one_job_that_needs_neither_the_plan_nor_a_home_and_a_retry_does_the_rest(cluster):
    project = cluster.project
    (cluster.folder / "run").touch()
    (project.orders / "crash-0.3").touch()
    project.variables["XDG_CACHE_HOME"] = ""
    # The mock's node reports any process that opens a plan.
    project.variables["DOUBLE_FORBIDS_PLAN"] = "1"
    project.call(*cluster.arguments("--set", "pga_g=[0.1,0.2,0.3,0.4,0.5]", "--batch-seconds", "1e4"))

    assert project.take_analysed() == [(0.2, "own"), (0.3, "own"), (0.3, "own"), (0.5, "own")]
    assert len(project.table("cases.csv")) == 5
    assert not (project.orders / "plan-was-read").exists()
    first, second = sorted(cluster.jobs(), key=lambda job: job["state"] != "FAILED")
    assert (first["state"], second["state"]) == ("FAILED", "COMPLETED")
    for flag in ("--mem", "-t"):
        asked = [int(job["arguments"][job["arguments"].index(flag) + 1]) for job in (first, second)]
        assert asked[1] > asked[0]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_stop_while_jobs_are_being_submitted_leaves_none_in_the_queue(cluster, number):
    (cluster.folder / "slow").touch()
    with cluster.running(*MANY) as process:
        wait_until(cluster.jobs)
        descendants = [child.pid for child in psutil.Process(process.pid).children(recursive=True)]
        os.killpg(process.pid, number)
        process.wait(120)
        wait_until(lambda: all(map(is_gone, descendants)) and not cluster.project.scratch_files())
    assert {job["state"] for job in cluster.jobs()} == {"CANCELLED by 1000"}


def test_a_job_that_somebody_cancels_ends_the_run(cluster):
    (cluster.folder / "cancel").touch()
    arguments = ("--set", "pga_g=[0.1,0.2,0.4]")
    passed_on = ("--retries", "0", "--set-resources", "case:mem_mb=4321")
    result = cluster.project.call(*cluster.arguments(*arguments, passed_on=passed_on), expect=1)
    assert "SLURM ended a job as CANCELLED." in result.stderr
    assert "4321" in cluster.jobs()[0]["arguments"]
    assert {row["incomplete"] for row in cluster.project.table("cases.csv")} == {"1 of 3 cases failed"}


def ends(*polls):
    """What a job is taken for at polls that are 100 s apart. Each is its state in squeue and in sacct."""
    judge = JobEnds()
    return [
        judge.end_of("7", None if queued is None else _listed(queued), _listed(accounted), 100 * index)
        for index, (queued, accounted) in enumerate(polls)
    ]


def _listed(state):
    return {"7": state} if state else {}


@pytest.mark.parametrize(
    "state", ["COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "OUT_OF_MEMORY", "DEADLINE"]
)
def test_a_final_state_ends_a_job_at_once_whoever_tells_of_it(state):
    assert ends((state, "")) == ends(("", state)) == ends((None, state)) == [state]


@pytest.mark.parametrize(
    "state", ["PREEMPTED", "NODE_FAIL", "BOOT_FAIL", "SPECIAL_EXIT", "REVOKED", "NEW_ONE"]
)
def test_any_other_end_counts_unless_the_job_comes_back(state):
    assert ends((state, ""), (state, "")) == ends(("", state), ("", state)) == [None, state]
    back = [(one, state) for one in (state, "REQUEUED", "PENDING", "RUNNING", state, "PENDING", "PENDING")]
    assert ends(*back, ("COMPLETED", state)) == [None] * 7 + ["COMPLETED"]


def test_a_job_that_slurm_forgets_or_is_silent_about_is_given_up_in_the_end():
    assert ends(("", ""), ("", "")) == [None, "LOST"]
    assert ends(*[("", "RUNNING")] * 7) == [None] * 6 + ["LOST"]
    assert ends(*[(None, "PREEMPTED")] * 37) == ends(*[(None, "")] * 37) == [None] * 36 + ["SILENT"]
    assert not any(ends(*[(None, "RUNNING"), ("PENDING", ""), ("SUSPENDED", "")] * 50))


def test_slurms_answers_are_read_with_their_reasons_and_from_any_cluster():
    lines = (
        "CLUSTER: a\n1|CANCELLED by 9\n2_3|RUNNING|None\n2_3|REVOKED\n4|PENDING|launch failed requeued held"
    )
    assert slurm_plugin._states(["echo", lines]) == {"1": "CANCELLED", "2_3": "RUNNING", "4": "LAUNCH_FAILED"}
    assert slurm_plugin._states(["false"]) is None


ONE_MORE = ("--set", "pga_g=[0.1,0.2,0.4]")


def test_without_accounting_a_preempted_job_is_submitted_again(cluster):
    for order in ("run", "no-accounting"):
        (cluster.folder / order).touch()
    (cluster.folder / "course").write_text("RUNNING UNREACHABLE PREEMPTED")
    cluster.project.call(
        *cluster.arguments(*ONE_MORE, passed_on=("--default-resources", "slurm_account=lab"))
    )
    assert {job["state"]: "is_cancelled" in job for job in cluster.jobs()} == {
        "PREEMPTED": True,
        "COMPLETED": False,
    }
    assert cluster.project.take_analysed() == [(0.2, "own")]


@pytest.mark.slow
@pytest.mark.parametrize(
    "course", ["RUN NODE_FAIL PENDING PREEMPTED REQUEUED RUN GONE", "PREEMPTED PENDING RUN"]
)
def test_a_requeued_job_is_not_submitted_again_and_repeats_no_case(cluster, course):
    (cluster.folder / "sacct").unlink()
    (cluster.folder / "course").write_text(course)
    cluster.project.call(*cluster.arguments(*ONE_MORE))
    assert len(cluster.jobs()) == 1
    assert cluster.project.take_analysed() == [(0.2, "own")]
    assert len(cluster.project.table("cases.csv")) == 3


@pytest.mark.slow
@pytest.mark.parametrize(("course", "words"), [("PREEMPTED", "as PREEMPTED"), ("GONE", "kept no record")])
def test_the_end_of_the_last_attempt_is_named(cluster, course, words):
    (cluster.folder / "no-accounting").touch()
    (cluster.folder / "course").write_text(course)
    result = cluster.project.call(*cluster.arguments(*ONE_MORE, passed_on=("--retries", "0")), expect=1)
    assert words in result.stderr and "2 of 3 cases are finished" in result.stderr


def test_the_reason_for_a_refusal_reaches_the_terminal(cluster):
    (cluster.folder / "refuse").touch()
    result = cluster.project.call(*cluster.arguments("--set", "pga_g=[0.2]"), expect=1)
    assert "sbatch refused a job: sbatch: error: QOSMaxSubmitJobPerUserLimit" in result.stderr


def test_an_array_is_submitted_though_more_jobs_wait_than_may_be_queued(cluster):
    with cluster.running(*MANY, passed_on=("--slurm-array-jobs", "case", "--jobs", "3")):
        wait_until(cluster.jobs, timeout_s=90)
    assert any(word.startswith("--array") for word in cluster.jobs()[0]["arguments"])


def test_an_inherited_profile_and_an_unwritable_home_leave_a_local_run_alone(cluster):
    project, profile = cluster.project, cluster.project.root / "profiles" / "default"
    profile.mkdir(parents=True)
    (profile / "config.yaml").write_text("executor: slurm\njobs: 5\n")
    (cluster.folder / "refuse").touch()
    no_folder = str(project.root / "small.yaml")  # Root could write to a read-only one.
    project.variables |= {"SNAKEMAKE_PROFILE": str(profile), "HOME": no_folder, "XDG_CACHE_HOME": ""}
    project.run("--set", "pga_g=[0.1,0.2,0.4]", "--", "--until", "tables")
    assert len(project.table("cases.csv")) == 3


@pytest.mark.slow
def test_each_case_of_a_cross_check_is_a_job_of_its_own(cluster):
    (cluster.folder / "run").touch()
    settings = ("--set", "engine=explicit", "--set", "pga_g=[0.2]", "--set", "cross_check=1")
    cluster.project.call(*cluster.arguments(*settings)[:-1], "cross_check")  # In place of `tables`.
    assert [job["state"] for job in cluster.jobs()] == ["COMPLETED"] * 2
    assert {row["opensees_outcome"] for row in cluster.project.table("cross_check.csv")} == {"stood"}
