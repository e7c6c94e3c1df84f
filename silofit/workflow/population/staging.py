"""Plan a population, and write into its folder what the jobs need."""

import json
import secrets
import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from silofit.errors import InputError
from silofit.files.atomic import write_text
from silofit.formula.general.fitted_formula import definition_digest
from silofit.model.analysis import Analysis, AnalysisSettings, MeshLevel
from silofit.motion.processing import trim
from silofit.motion.record import Record, save_record
from silofit.results.population.population_folder import PopulationFolder
from silofit.results.population.population_plan import (
    PlannedRecord,
    PlannedShaking,
    PlannedSilo,
    PopulationPlan,
)
from silofit.study.population import draws
from silofit.study.population.population_file import read_population
from silofit.workflow.fingerprint import case_key, digest, samples_fingerprint
from silofit.workflow.repairs import clear_products, doubtful_products, repair_notices

_SILOS_A_JOB = 35
_CROSS_CHECKED_GROUPS = (0, 1)
_OUTDATED_CAUSE = b"the fill is thrown loose"
"""Earlier releases refused a case in these words for an instant of tension, which is no fault."""


@dataclass(frozen=True)
class PlannedPopulation:
    plan: PopulationPlan
    samples: dict[str, Record]

    def waiting(self, folder: PopulationFolder) -> tuple[list[PlannedSilo], list[PlannedSilo]]:
        """The silos, and the twins, that have no result yet, or one that is damaged or out of date."""
        silos, twins = (
            [silo for silo in some if not _is_solved(silo, folder)]
            for some in (self.plan.silos, self.plan.twins)
        )
        return silos, twins

    def unusable(self, folder: PopulationFolder) -> list[PlannedSilo]:
        """Those that wait though they have a file."""
        return [silo for some in self.waiting(folder) for silo in some if folder.case(silo.key).exists()]

    def repairs(self, folder: PopulationFolder) -> list[str]:
        unusable = self.unusable(folder)
        damaged = [folder.case(silo.key) for silo in unusable if not _is_sound(silo, folder)]
        notices = repair_notices(folder, damaged)
        if count := len(unusable) - len(damaged):
            notices.append(
                f"{count} finished {'silo is' if count == 1 else 'silos are'} solved again, because an "
                "earlier silofit refused a case whose fill may have been in tension for only an instant."
            )
        return notices


def _is_solved(silo: PlannedSilo, folder: PopulationFolder) -> bool:
    return _is_sound(silo, folder) and _OUTDATED_CAUSE not in folder.case(silo.key).read_bytes()


def _is_sound(silo: PlannedSilo, folder: PopulationFolder) -> bool:
    path = folder.case(silo.key)
    with suppress(FileNotFoundError, ValueError, TypeError, KeyError):
        states = [result["state"] for result in json.loads(path.read_bytes())]
        return len(states) == len(silo.cases) and not folder.checksums.is_changed(path)
    return False


def analysis_of(silo: PlannedSilo, case: PlannedShaking) -> Analysis:
    fill = silo.model.fill
    return AnalysisSettings(engine=case.engine, mesh=silo.mesh).analysis(
        silo.model, case.pga_g, fill.phi_deg, fill.mu
    )


def plan_population(name: str, overrides: Sequence[str]) -> PlannedPopulation:
    study, base_dir, doubts = read_population(name, overrides)
    whole, notices = draws.population_records(study, base_dir)
    drawn, groups = draws.draw_population(study, whole), draws.deal_earthquakes(study.seed, whole)
    samples: dict[str, Record] = {}

    def trimmed(duration_s: float | None) -> dict[str, str]:
        """The name of each record's samples."""
        names = {}
        for record in whole:
            kept = trim(record, arias_window=study.arias_window, duration_s=duration_s)
            names[record.name] = samples_fingerprint(kept.dt_s, kept.acceleration_g)
            samples[names[record.name]] = kept
        return names

    def planned(silo: draws.DrawnSilo, mesh: MeshLevel, cases: list[PlannedShaking]) -> PlannedSilo:
        one = PlannedSilo(
            key="", number=silo.number, group=silo.group, model=silo.model, mesh=mesh, cases=cases
        )
        one.key = f"silo-{silo.number}-{digest([case_key(analysis_of(one, c), c.samples) for c in cases])}"
        return one

    long, short = trimmed(study.duration_s), trimmed(study.cross_check_duration_s)
    silos = [
        planned(
            silo,
            study.mesh,
            [PlannedShaking(record=name, samples=long[name], pga_g=pga_g) for name, pga_g in silo.cases],
        )
        for silo in drawn
    ]
    twins = []
    checked = [silo for silo in drawn if silo.group in _CROSS_CHECKED_GROUPS]
    for place, silo in enumerate(checked[: study.cross_check]):
        # The strongest case is not used, since many silos collapse in it.
        name, pga_g = silo.cases[place % (len(silo.cases) - 1)]
        case = PlannedShaking(record=name, samples=short[name], pga_g=pga_g)
        twins.append(
            planned(silo, study.cross_check_mesh, [case, case.model_copy(update={"engine": "opensees"})])
        )
    records = [
        PlannedRecord(name=one.name, samples=long[one.name], earthquake=quake, group=groups[quake])
        for one, quake in zip(whole, map(draws.earthquake_of, whole), strict=True)
    ]
    plan = PopulationPlan(study=study, records=records, silos=silos, twins=twins, notices=[*doubts, *notices])
    return PlannedPopulation(plan, samples)


def population_folder(planned: PlannedPopulation, out: Path | None) -> PopulationFolder:
    """Unless a run would destroy something there."""
    folder = PopulationFolder(out.expanduser() if out else Path("results", planned.plan.study.name))
    is_used = folder.root.is_dir() and any(not path.name.startswith(".") for path in folder.root.iterdir())
    if folder.root.is_file() or (
        is_used and not folder.plan.exists() and not any(folder.cases.glob("silo-*-*.json"))
    ):
        raise InputError(f"{folder.root} holds other files than a population's. Choose another with --out.")
    return folder


def batches_of(planned: PlannedPopulation, folder: PopulationFolder) -> dict[str, list[PlannedSilo]]:
    """What is left to do. The silos come in their own order, so any first part is a fair sample."""
    silos, twins = planned.waiting(folder)
    shares = [silos[start : start + _SILOS_A_JOB] for start in range(0, len(silos), _SILOS_A_JOB)]
    token = secrets.token_hex(4)  # So that no earlier stamp stands for a result that is gone.
    return {
        f"{place:04d}-{token}": share for place, share in enumerate([*shares, *([twin] for twin in twins)])
    }


def outline_of(
    planned: PlannedPopulation, folder: PopulationFolder, batches: dict[str, list[PlannedSilo]]
) -> dict[str, Any]:
    """All that the rules need: each batch's minutes, and a token that is new if the tables must be."""
    sizes = {"coarse": 0.5, "medium": 1, "fine": 6, "finer": 20, "finest": 100}

    def minutes(silo: PlannedSilo, case: PlannedShaking) -> float:
        a_second = 2.0 if case.engine == "opensees" else 0.005
        return sizes[silo.mesh] * a_second * planned.samples[case.samples].duration_s

    plan, token = digest([planned.plan.model_dump(mode="json"), definition_digest()]), secrets.token_hex(4)
    is_listed = all(folder.checksums.lists(folder.case(silo.key)) for silo in planned.plan.silos)
    with suppress(OSError, ValueError, KeyError, TypeError):
        last = json.loads(folder.outline.read_bytes())
        if last["plan"] == plan and not batches and is_listed and not doubtful_products(folder):
            token = last["token"]
    return {
        "plan": plan,
        "token": token,
        "discarded": [silo.key for silo in planned.unusable(folder)],
        "minutes": {
            name: 5 + round(sum(minutes(silo, case) for silo in silos for case in silo.cases))
            for name, silos in batches.items()
        },
    }


def stage_population(
    planned: PlannedPopulation,
    folder: PopulationFolder,
    batches: dict[str, list[PlannedSilo]],
    outline: dict[str, Any],
) -> None:
    """No product is touched."""
    with folder.checksums.recording():
        write_text(folder.plan, planned.plan.model_dump_json())
    for name, record in planned.samples.items():
        save_record(record, folder.samples(name))
    shutil.rmtree(folder.batches, ignore_errors=True)
    for name, silos in batches.items():
        write_text(folder.silo_batch(name), json.dumps([silo.model_dump(mode="json") for silo in silos]))
    write_text(folder.outline, json.dumps(outline))


def begin_population(folder: PopulationFolder, discarded: list[str]) -> None:
    """Once Snakemake is about to start its jobs, which end by making every product."""
    shutil.rmtree(folder.stamps, ignore_errors=True)
    clear_products(folder)
    for key in discarded:
        folder.checksums.remove(folder.case(key), beside=False)
    folder.checksums.tidy(adopted=folder.cases.glob("[!.]*.json"))
