"""The first promise: a program written for a release keeps working."""

import subprocess
import sys

import pytest

from silofit import SimulatedCase, open_run
from tests.promises.surface import ANSWERS, STORED, STORED_2, answer_lines, flag_lines, python_lines

RELEASED = {
    line for folder in (STORED, STORED_2) for line in (folder / "surface.txt").read_text("utf-8").splitlines()
}


def test_every_released_function_class_argument_and_flag_is_still_offered():
    offered = {*python_lines(), *flag_lines()}
    assert {line for line in RELEASED if not line.startswith("json of ")} - offered == set()


@pytest.mark.parametrize("command", ANSWERS, ids=lambda command: command.split()[0])
def test_every_released_json_key_is_still_printed(command, tmp_path):
    printed = answer_lines(command, tmp_path)
    label = next(iter(printed)).partition(":")[0]
    released = {line for line in RELEASED if line.startswith(f"{label}:")}
    assert released
    assert released - printed == set()


def test_a_simulated_case_is_still_built_by_position():
    case = SimulatedCase(*range(20))
    assert (case.stations, case.frequency_hz, case.sector, case.effective_mass_ratio) == (0, 4, 8, 19)


SCRIPT = """
from pathlib import Path
from silofit.mesh.silo_mesh import read_mesh
from silofit.motion.library import resolve_record
from silofit.motion.processing import trim
from silofit.simulation import simulate
from silofit.study.analysis import Analysis
from silofit.study.load import load_model

record = trim(resolve_record("el-centro", base_dir=Path()), arias_window=(0.01, 0.85), duration_s=2)
settings = {"engine": "explicit", "fill_criterion": "mohr-coulomb", "mesh": "coarse"}
analysis = Analysis(model=load_model("model.yaml"), pga_g=0.1, **settings)
print(simulate(analysis, read_mesh(next(Path("run/meshes").iterdir())), record).stations[0].peak_kpa)
"""


def test_a_script_that_solves_a_case_on_a_stored_mesh_still_runs():
    done = subprocess.run([sys.executable, "-c", SCRIPT], cwd=STORED, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    stored_kpa = open_run(STORED / "run", warn=False).pressures["peak_kpa"][0]
    assert float(done.stdout) == pytest.approx(stored_kpa, rel=0.05)  # The physics has been revised since.
