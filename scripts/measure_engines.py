"""Measure how the two engines differ, and print the figures of docs/verification.md as Markdown.

python scripts/measure_engines.py RECORDS_DIR CACHE_DIR

RECORDS_DIR holds the files of CASES, at any depth. CACHE_DIR keeps each result, so a stopped run resumes.
"""

import sys
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from silofit.engine.support import time_step_s
from silofit.files.atomic import write_text
from silofit.mesh.build import mesh_of
from silofit.mesh.silo_mesh import SiloMesh
from silofit.model.analysis import Analysis, EngineName
from silofit.model.model_file import load_model
from silofit.motion.library import resolve_record
from silofit.motion.processing import trim
from silofit.motion.record import Record
from silofit.response.case_result import CaseResult
from silofit.results.cross_check import QUANTITY_NAMES, compared_quantities
from silofit.simulation.simulator import Simulator
from silofit.workflow.fingerprint import case_key, samples_fingerprint

Case = tuple[str, str, float, float]
"""The record, the silo, the PGA in g, and the strongest seconds that are kept."""
CASES: list[Case] = [
    ("Trinidad.dat", "paper-silo", 0.3, 3.0),
    ("NGA_no_829_RIO270.txt", "paper-silo", 0.3, 3.0),
    ("RSN1111_KOBE_NIS000.txt", "paper-silo", 0.3, 3.0),
    ("RSN1158_KOCAELI_DZC180.txt", "paper-silo", 0.3, 3.0),
    ("RSN125_FRIULI.A_A-TMZ000.txt", "paper-silo", 0.6, 2.0),
    ("RSN1633_MANJIL_ABBAR--L.txt", "paper-silo", 0.6, 2.0),
    ("RSN1485_CHICHI_TCU045-E.txt", "design-silo", 0.2, 2.0),
    ("RSN1602_DUZCE_BOL000.txt", "design-silo", 0.2, 2.0),
    ("RSN174_IMPVALL.H_H-E11140.txt", "design-silo", 0.2, 2.0),
    ("RSN752_LOMAP_CAP000.txt", "design-silo", 0.4, 2.0),
    ("RSN848_LANDERS_CLW-LN.txt", "design-silo", 0.4, 2.0),
    ("RSN953_NORTHR_MUL009.txt", "design-silo", 0.4, 2.0),
]
"""Each record is of another earthquake."""
LONG_CASES = [
    (file, model, pga_g, 12.0)
    for model, pga_g in (
        ("design-silo", 0.2),
        ("paper-silo", 0.3),
        ("design-silo", 0.4),
        ("design-silo", 0.6),
    )
    for file, *_ in CASES
]
"""The explicit engine alone can afford more, and a small change has longer to grow in these."""


def at_step(analysis: Analysis, share: float) -> Analysis:
    solver = analysis.solver.model_copy(update={"time_step_s": share * time_step_s(analysis)})
    return analysis.model_copy(update={"solver": solver})


def by_opensees(analysis: Analysis) -> Analysis:
    return analysis.model_copy(update={"engine": "opensees"})


def rounded_off(analysis: Analysis) -> Analysis:
    return analysis.model_copy(update={"pga_g": analysis.pga_g * (1 + 1e-6)})


REFERENCES: dict[str, tuple[EngineName, list[Case], Callable[[Analysis], Analysis]]] = {
    "OpenSees": ("explicit", CASES, by_opensees),
    "OpenSees at 2.5 ms": ("explicit", CASES, lambda one: at_step(by_opensees(one), 2)),
    "An eighth of the step": ("explicit", CASES, lambda one: at_step(one, 1 / 8)),
    "A step 10 % shorter": ("explicit", LONG_CASES, lambda one: at_step(one, 0.9)),
    "Round-off": ("explicit", LONG_CASES, rounded_off),
    "OpenSees at 0.1 g": ("explicit", [(file, silo, 0.1, 2.0) for file, silo, *_ in CASES], by_opensees),
    "Round-off in OpenSees": ("opensees", CASES[-3:-1], rounded_off),
}
"""An engine at its default settings, the cases, and the change that gives what it is compared with."""


def differences(records_dir: Path, cache: Path) -> pd.DataFrame:
    """Default ÷ reference − 1, with a row for each reference and case, and a column for each quantity."""
    rows, meshes = {}, dict[str, SiloMesh]()
    with Simulator() as simulator:

        def solved(analysis: Analysis, record: Record) -> pd.Series:
            key = case_key(analysis, samples_fingerprint(record.dt_s, record.acceleration_g))
            if not (kept := cache / f"{analysis.engine}-{key}.json").is_file():
                if (silo := analysis.model.name) not in meshes:
                    meshes[silo] = mesh_of(analysis)
                write_text(kept, simulator.simulate(analysis, meshes[silo], record).model_dump_json())
            result = CaseResult.model_validate_json(kept.read_bytes())
            if result.outcome != "stood":
                sys.exit(f"The silo collapses under {record.name}, so its peaks do not compare.")
            return pd.Series(
                {
                    QUANTITY_NAMES.get(name, f"pressure at {station}").partition(" (")[0]: value
                    for (name, station), value in compared_quantities(result).items()
                }
            )

        for label, (engine, cases, changed) in REFERENCES.items():
            for file, model, pga_g, duration_s in cases:
                if not (path := next(records_dir.rglob(file), None)):
                    sys.exit(f"{file} is not in {records_dir}.")
                print(f"{label}: {model}, {file} at {pga_g} g", file=sys.stderr)
                record = trim(resolve_record(str(path), base_dir=Path()), duration_s=duration_s)
                analysis = Analysis(model=load_model(model), pga_g=pga_g, engine=engine, mesh="coarse")
                rows[label, file, pga_g] = solved(analysis, record) / solved(changed(analysis), record) - 1
    return pd.DataFrame(rows).T


def print_table(table: pd.DataFrame) -> None:
    """Each cell has the mean, the root mean square and the largest size, in per cent."""
    print(f"| Peak | {' | '.join(REFERENCES)} |\n|{'---|' * (len(REFERENCES) + 1)}")
    for name, shares in (100 * table).items():
        cells = [
            f"{own.mean():+z.1f}; {(own**2).mean() ** 0.5:.1f}; {own.abs().max():.1f}"
            for own in (shares[label] for label in REFERENCES)
        ]
        print(f"| {str(name).capitalize()} | {' | '.join(cells).replace('-', '−')} |")


if __name__ == "__main__":
    match sys.argv[1:]:
        case [records, kept]:
            Path(kept).mkdir(parents=True, exist_ok=True)
            print_table(differences(Path(records), Path(kept)))
        case _:
            sys.exit(__doc__)
