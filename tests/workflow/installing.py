"""Clones and wheels of the last commit, and commands that cannot see this checkout."""

import os
import subprocess
import sys

from silofit import shipped


def call(*command, cwd=None):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    result = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def cloned(root):
    call("git", "clone", "--quiet", shipped.ROOT, root / "clone")
    return root / "clone"


def wheel_of(clone):
    call(sys.executable, "-m", "build", "--outdir", clone.parent, clone)
    return next(clone.parent.glob("*.whl"))
