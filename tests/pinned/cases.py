"""Short real cases whose numbers are pinned. `python -m tests.pinned.cases` pins a new model revision."""

import itertools
import json
import subprocess
import sys
from pathlib import Path

from silofit.engine import MODEL_REVISION

PINS = Path(__file__).with_name("pins.json")
ENGINES = ("opensees", "explicit")
LEVELS_G = (0.1, 0.4, 1.0)
ACTIONS = ("peak_hoop_kn_m", "peak_hoop_moment_knm_m", "least_meridional_kn_m", "peak_shear_kn_m")


def solve(engine, pga_g):
    """The paper's silo on the coarse mesh, under the strongest 2 s of El Centro."""
    command = f"silofit simulate quick --record el-centro --pga {pga_g} --json"
    settings = f"--set engine={engine} --set duration_s=2"
    if engine == "opensees" and pga_g > 0.1:  # The reference run's step, which is twice the default.
        settings += " --set solver.time_step_s=0.0025"
    done = subprocess.run([sys.executable, "-m", *f"{command} {settings}".split()], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    answer = json.loads(done.stdout)
    figures = {name: answer[name] for name in ("frequency_hz", "roof_drift_ratio", "base_shear_kn")}
    for name in ("static_kpa", "peak_kpa"):
        figures |= {f"{name} {station['station']}": station[name] for station in answer["stations"]}
    if pga_g == 0.1:  # In a cracked wall, the largest force in one element follows round-off.
        figures |= {name: answer[name] for name in ("overturning_knm", "effective_mass_ratio")}
        for name, part in itertools.product(ACTIONS, ("skirt", "hopper", "wall")):
            figures[f"{name} {part}"] = max(
                abs(one[name]) for one in answer["actions"] if one["part"] == part
            )
    return {name: float(f"{value:.6g}") for name, value in figures.items()}


def read_pins():
    return json.loads(PINS.read_text(encoding="utf-8"))


if __name__ == "__main__":
    if PINS.exists() and read_pins()["model_revision"] >= MODEL_REVISION:
        sys.exit("This revision is pinned already. If its numbers have changed, raise MODEL_REVISION.")
    cases = {f"{engine} {pga_g:g} g": solve(engine, pga_g) for engine in ENGINES for pga_g in LEVELS_G}
    PINS.write_text(json.dumps({"model_revision": MODEL_REVISION, "cases": cases}, indent=1) + "\n")
