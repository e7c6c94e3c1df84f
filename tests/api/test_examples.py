"""Each example runs as a user would run it, from any folder."""

import os
import subprocess
import sys

import numpy as np
import pytest

from silofit import shipped

PRINTED = {
    "compare_engines": "ratio",
    "one_case": "base shear",
    "own_study": "10 cases",
    "pattern_on_empty_shell": "overturning moment",
    "pressure_history": "kPa at",
    "reference_run": "137.6",
}


@pytest.mark.parametrize(
    "script", sorted((shipped.ROOT / "examples").glob("*.py")), ids=lambda path: path.stem
)
def test_an_example_prints_its_result_and_its_notices(script, tmp_path):
    # A bare machine has no BLAS. Where there is one, a broken file of that name hides it.
    (tmp_path / "libblas.so.3").touch()
    bare = os.environ | {"LD_LIBRARY_PATH": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, script], cwd=tmp_path, env=bare, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    assert PRINTED[script.stem] in done.stdout
    assert "nan" not in done.stdout.lower()
    assert "ResultNotice" in done.stderr
    if script.stem == "pattern_on_empty_shell":
        static, dynamic = np.array([line.split()[-2:] for line in done.stdout.splitlines()[1:]], float).T
        assert static[:2] == pytest.approx(dynamic[:2], rel=0.03)
        assert static[2] == pytest.approx(dynamic[2], rel=0.05)
    else:  # That one loads OpenSees itself.
        assert "Process 0 Terminating" not in done.stdout + done.stderr
