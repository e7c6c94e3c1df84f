"""SLURM's commands, as far as Snakemake's plugin uses them: `python mock_slurm.py COMMAND ARGUMENTS`.

The folder that MOCK_SLURM names holds a file for each job, and the orders. With the order `run`, sbatch runs
its job before it returns; otherwise jobs stay in the queue. The order `course` lists the states that the next
job passes through, one for each call of squeue. In it, RUN runs the job, and GONE drops it from the queue.
With `no-accounting`, the commands that need the database fail.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

FOLDER = Path(os.environ["MOCK_SLURM"])


def option(arguments, name):
    for word, following in zip(arguments, [*arguments[1:], None], strict=True):
        if word == name or word.startswith(f"{name}="):
            return word.partition("=")[2] or following
    return None


def jobs_named(arguments):
    for path in FOLDER.glob("*.job"):
        job = json.loads(path.read_text())
        if job["name"] == option(arguments, "--name") or path.stem in arguments:
            yield path, job


def store(path, job):
    scratch = path.with_suffix(f".{os.getpid()}")
    scratch.write_text(json.dumps(job))
    scratch.replace(path)


def sbatch(arguments):
    if (FOLDER / "refuse").exists():
        sys.exit("sbatch: error: QOSMaxSubmitJobPerUserLimit\nsbatch: error: Batch job submission failed")
    time.sleep(1.0 * (FOLDER / "slow").exists())
    job = {"name": option(arguments, "--job-name"), "state": "PENDING", "arguments": arguments}
    if (FOLDER / "cancel").exists():
        job["state"] = "CANCELLED by 1000"
    if (course := FOLDER / "course").exists():
        job["course"] = course.read_text().split()
        course.unlink()
    elif (FOLDER / "run").exists():
        job["state"] = run(job)
    store(FOLDER / f"{os.getpid()}.job", job)
    print(os.getpid())


def run(job):
    node = os.environ | {"SLURM_JOB_ID": str(os.getpid()), "HOME": str(FOLDER / "run")}  # Not a folder.
    with (FOLDER / "node.log").open("a") as log:
        code = subprocess.call(
            option(job["arguments"], "--wrap"), shell=True, env=node, stdout=log, stderr=log
        )
    return "FAILED" if code else "COMPLETED"


def squeue(arguments):
    for path, job in jobs_named(arguments):
        if job.get("course"):
            job["state"] = job["course"].pop(0)
            if job["state"] == "RUN":
                ended = run(job)
                job["state"] = "RUNNING" if job["course"] else ended
            store(path, job)
        if job["state"] == "UNREACHABLE":
            sys.exit("slurm_load_jobs error: Unable to contact slurm controller (connect failure)")
        if job["state"] != "GONE":
            print(f"{path.stem}|{job['state'].split()[0]}|None")


def sacct(arguments):
    for path, job in jobs_named(arguments):
        print(f"{path.stem}|{job['state']}")


def scancel(arguments):
    for path, job in jobs_named(arguments):
        if job["state"] == "PENDING":
            store(path, job | {"state": "CANCELLED by 1000"})
        elif path.stem in arguments:
            store(path, job | {"course": [], "is_cancelled": True})


def srun(arguments):
    command = arguments[next(index for index, word in enumerate(arguments) if word.startswith("/")) :]
    os.execv(command[0], command)


def scontrol(arguments):
    print("MaxArraySize = 1001\nMinJobAge = 300 sec")


def sinfo(arguments):
    print("PARTITION\nmock*")


if __name__ == "__main__":
    if sys.argv[1] in ("sacct", "sacctmgr", "sshare") and (FOLDER / "no-accounting").exists():
        sys.exit("Slurm accounting storage is disabled")
    globals().get(sys.argv[1], lambda arguments: None)(sys.argv[2:])
