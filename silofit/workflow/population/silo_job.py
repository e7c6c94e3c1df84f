"""What a rule runs, in the run folder: `python -m silofit.workflow.population.silo_job PARENT_PID BATCH`."""

import json
import os
import sys
from typing import Any

from silofit.errors import UnhealthyCaseError
from silofit.files.atomic import write_text
from silofit.mesh.build import mesh_of
from silofit.motion.record import load_record
from silofit.results.population.population_folder import PopulationFolder
from silofit.results.population.population_plan import PlannedSilo
from silofit.simulation.simulator import Simulator
from silofit.workflow.population.staging import analysis_of
from silofit.workflow.processes import follow_parent, restore_cache_folder

_BULKY: Any = {
    "actions": True,
    "instants": True,
    "health": True,
    "rings": {"__all__": {"peak_by_angle_kpa"}},
}


def solve_silo(silo: PlannedSilo, folder: PopulationFolder) -> list[dict[str, Any]]:
    """A result for each case. One that fails its health checks would fail again, so its cause is stored."""
    mesh, results = mesh_of(analysis_of(silo, silo.cases[0])), []
    with Simulator() as simulator:
        for case in silo.cases:
            try:
                record = load_record(folder.samples(case.samples))
                result = simulator.simulate(analysis_of(silo, case), mesh, record)
                results.append(result.model_dump(mode="json", exclude=_BULKY) | {"state": result.limit_state})
            except UnhealthyCaseError as error:
                results.append({"state": "failed", "cause": str(error)})
    return results


def main(parent_pid: str, batch: str) -> None:
    folder = PopulationFolder()
    restore_cache_folder()
    follow_parent(int(parent_pid), lambda: os._exit(1))
    for silo in map(PlannedSilo.model_validate, json.loads(folder.silo_batch(batch).read_bytes())):
        if not folder.case(silo.key).exists():
            print(silo.key, flush=True)
            with folder.checksums.recording():
                write_text(folder.case(silo.key), json.dumps(solve_silo(silo, folder)))


if __name__ == "__main__":
    main(*sys.argv[1:])
