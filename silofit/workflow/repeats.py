"""Say why a run solves cases again that its folder holds from an earlier run."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import ValidationError

from silofit.engine import REVISION_REASONS
from silofit.results.plan import Plan, PlannedCase, read_plan
from silofit.results.run_folder import RunFolder
from silofit.results.stored_json import DamagedFileError
from silofit.workflow.fingerprint import MODEL_LABELS

_RENAMED = "an earlier silofit left the default time step out of a case's name"
_RESTEPPED = "the cross-check now gives OpenSees the time step of the explicit engine"
_NAMED_SETTINGS = 4


def explain_repeats(plan: Plan, folder: RunFolder, waiting: Sequence[PlannedCase]) -> list[str]:
    """A sentence for each reason. The earlier cases are those of the plan that the folder still holds."""
    if not waiting and not plan.cross_checks:
        return []
    try:
        earlier = read_plan(folder.plan)
    except (DamagedFileError, ValidationError):
        return []
    held = {(old.variant, old.label): old for old in earlier.cases if folder.case(old.key).exists()}
    reasons = Counter(
        _reason(earlier, old, plan, case)
        for case in waiting
        if (old := held.get((case.variant, case.label))) and old.key != case.key
    )
    if count := _restepped_cross_checks(earlier, plan, folder):
        reasons[_RESTEPPED] = count
    return [
        f"{count} finished {'case is' if count == 1 else 'cases are'} solved again, because {reason}. "
        "The earlier files stay in cases/."
        for reason, count in reasons.items()
    ]


def _restepped_cross_checks(earlier: Plan, plan: Plan, folder: RunFolder) -> int:
    """On one mesh, only its step can rename the twin of a case that has kept its own name."""
    return sum(
        folder.case(old.key).exists() and not folder.case(new.key).exists()
        for key, old in earlier.cross_checks.items()
        if (new := plan.cross_checks.get(key)) and old.analysis.mesh == new.analysis.mesh
    )


def _reason(earlier: Plan, old: PlannedCase, plan: Plan, case: PlannedCase) -> str:
    before, now = (int(one.provenance["versions"]["model revision"]) for one in (earlier, plan))
    if before != now:
        since = "; ".join(why for revision, why in REVISION_REASONS.items() if before < revision <= now)
        return f"silofit's model went from revision {before} to {now}" + f": {since}" * bool(since)
    if earlier.naming != plan.naming and old.analysis.solver.time_step_s is None:
        return _RENAMED
    if (axes := list(plan.files_of(case.record))) != list(earlier.files_of(old.record)):
        return f"the silo is now shaken by the record's {' and '.join(axes)}" + " alone" * (len(axes) == 1)
    changed = list(
        _differences(*(one.analysis.model_dump(exclude={"model": MODEL_LABELS}) for one in (old, case)))
    )
    if earlier.study.symmetry == plan.study.symmetry and len(changed) > 1:
        changed = [key for key in changed if key != "symmetry"]  # It only followed the rest.
    if not changed:
        is_same_record = earlier.files_of(old.record) == plan.files_of(case.record)
        return "a default of the engine changed" if is_same_record else "the samples of the record changed"
    return f"{', '.join(changed[:_NAMED_SETTINGS])}{' and more' * (len(changed) > _NAMED_SETTINGS)} changed"


def _differences(old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    for key in new | old:
        before, now = old.get(key), new.get(key)
        if isinstance(before, dict) and isinstance(now, dict):
            yield from (f"{key}.{inner}" for inner in _differences(before, now))
        elif before != now:
            yield key
