"""Lay out what is left of a plan as Snakemake's jobs. It writes nothing."""

import math
import secrets
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from silofit.results.finished_study import FinishedStudy
from silofit.results.plan import Plan, PlannedCase
from silofit.results.run_folder import RunFolder
from silofit.results.stored_json import DamagedFileError, read_case
from silofit.study.sweep import BASE
from silofit.workflow.batching import Sizing, divide
from silofit.workflow.outline import Batch, Outline, Task, Work, read_outline
from silofit.workflow.prepare import stored_digest
from silofit.workflow.repairs import doubtful_products, repair_notices

_MESH_S, _MESH_MB = 0.3, 500
_MESHES_A_JOB = (4, 100)
"""With fewer, a second start costs more than it saves. With more, the first cases wait needlessly."""


def unfinished_cases(plan: Plan, folder: RunFolder) -> list[PlannedCase]:
    return [case for case in plan.jobs.values() if not _is_finished(case, folder)]


def cross_checks_left(plan: Plan, folder: RunFolder, waiting: Sequence[PlannedCase]) -> list[PlannedCase]:
    """What the cross-check has still to run.

    While others are `waiting`, the most expensive represent them.
    """
    if not plan.cross_checks:
        return []
    if any(case.key in plan.cross_checks for case in waiting):
        most_expensive = sorted(plan.cross_checks, key=lambda key: -plan.cross_checks[key].seconds)
        return plan.twins_of(most_expensive[: plan.study.cross_check])
    twins = plan.twins_of(one.case.key for one in FinishedStudy(folder.root, plan).governing)
    return [case for case in twins if not _is_finished(case, folder)]


def explain_repairs(plan: Plan, folder: RunFolder, waiting: Sequence[PlannedCase]) -> list[str]:
    """A sentence for each kind of file that the run will not find as it was left."""
    cases = [folder.case(case.key) for case in (*waiting, *plan.twins_of(plan.jobs))]
    damaged = [path for path in dict.fromkeys(cases) if path.exists() and not _is_sound(path)]
    return repair_notices(folder, damaged, map(folder.mesh, _meshes_of(plan)))


def work_left(
    plan: Plan, folder: RunFolder, waiting: Sequence[PlannedCase], sizing: Sizing, renews_meshes: bool = False
) -> Work:
    outline = products_outline(plan)
    shares = divide(waiting, sizing)
    needed = [*(case for share in shares for case in share.cases), plan.variants[BASE][0]]
    if twins := cross_checks_left(plan, folder, waiting):
        needed += plan.cross_checks.values()
    # A mesh takes a moment to build, so one without a checksum is not trusted either.
    checksums, by_mesh = folder.checksums, {case.mesh: case for case in needed}
    unbuilt = {key: case for key, case in by_mesh.items() if not checksums.is_intact(folder.mesh(key))}
    for key, case in _meshes_of(plan).items():
        if checksums.is_changed(folder.mesh(key)) or (renews_meshes and folder.mesh(key).exists()):
            unbuilt[key] = case
    meshes = _mesh_batches(unbuilt, sizing, outline.token)
    held = [folder.case(case.key) for case in plan.twins_of(plan.jobs)]
    damaged_twins = [path.stem for path in held if path.exists() and not _is_sound(path)]
    if not (shares or meshes or twins or damaged_twins) and (standing := _standing_outline(plan, folder)):
        return Work(standing)
    builders = {task["key"]: batch.name for batch in meshes for task in batch.tasks}
    # A local job may take over any other's cases.
    largest_mb = max((case.memory_mb for case in waiting), default=0) if sizing.cores else 0
    batches = meshes + [
        Batch(
            "case",
            f"{number}-{outline.token}",
            share.seconds,
            max(largest_mb, *(case.memory_mb for case in share.cases)),
            after=sorted({builders[case.mesh] for case in share.cases if case.mesh in builders}),
            is_local=bool(sizing.cores),
            tasks=[case_task(plan, case) for case in share.cases],
        )
        for number, share in enumerate(shares, start=1)
    ]
    discarded = [case.key for case in waiting if folder.case(case.key).exists()]
    listed = [replace(batch, tasks=[]) for batch in batches]
    forced = [case.key for case in waiting if plan.cross_checks and _is_finished(case, folder)]
    discarded += [*damaged_twins, *(case.key for case in plan.twins_of(forced))]
    longest_s = max((case.seconds for case in twins), default=0)
    cross_checks = [
        Batch("case", f"x{number}-{outline.token}", longest_s, case.memory_mb, [one.name for one in meshes])
        for number, case in enumerate(twins, start=1)
    ]
    return Work(replace(outline, batches=listed, cross_checks=cross_checks, discarded=discarded), batches)


def products_outline(plan: Plan) -> Outline:
    """Of a run that solves nothing, and makes every product again."""
    sweep, has_fit = plan.study.sweep, not plan.no_fit_reason
    has_sweep_fit = bool(has_fit and sweep and sweep.fit)
    return Outline(
        secrets.token_hex(4), plan.digest, has_fit, bool(sweep), has_sweep_fit, bool(plan.cross_checks)
    )


def _standing_outline(plan: Plan, folder: RunFolder) -> Outline | None:
    """The last run's, if its products are intact, and are those of this plan and of all its cases."""
    last = read_outline(folder.outline)
    is_solved = all(folder.stamp(batch.stage, batch.name).exists() for batch in last.batches)
    if not (is_solved and last.plan_digest == plan.digest == stored_digest(folder)):
        return None
    is_listed = all(folder.checksums.lists(folder.case(key)) for key in plan.jobs)
    return last if is_listed and not doubtful_products(folder) else None


def _meshes_of(plan: Plan) -> dict[str, PlannedCase]:
    """A case for each mesh, by that mesh's key."""
    return {case.mesh: case for case in (*plan.cross_checks.values(), *plan.cases)}


def _mesh_batches(cases: dict[str, PlannedCase], sizing: Sizing, token: str) -> list[Batch]:
    tasks = [{"key": key, "analysis": case.analysis.model_dump(mode="json")} for key, case in cases.items()]
    fewest, most = _MESHES_A_JOB
    size = min(max(math.ceil(len(tasks) / (sizing.cores or 1)), fewest), most)
    parts = [tasks[start : start + size] for start in range(0, len(tasks), size)]
    return [
        Batch("mesh", f"{number}-{token}", _MESH_S * len(part), _MESH_MB, tasks=part)
        for number, part in enumerate(parts, start=1)
    ]


def case_task(plan: Plan, case: PlannedCase) -> Task:
    return {
        "key": case.key,
        "analysis": case.analysis.model_dump(mode="json"),
        "mesh": case.mesh,
        "record": plan.files_of(case.record),
        "title": f"case {case.key}, record {case.record}, variant {case.variant}",
    }


def _is_finished(case: PlannedCase, folder: RunFolder) -> bool:
    if not _is_sound(folder.case(case.key)):
        return False
    if case.analysis.paraview == "none":
        return True
    checksums, fields = folder.checksums, folder.paraview(case.key)
    return fields.is_dir() and not any(map(checksums.is_changed, checksums.under(fields)))


def _is_sound(case_file: Path) -> bool:
    try:
        read_case(case_file)
    except DamagedFileError:
        return False
    return True
