"""What a reader must be told of the ground under the silo."""

import math
from collections.abc import Iterable
from typing import Any, TypeVar

from silofit.model.silo import Model
from silofit.notices import Notice, NoticeCode
from silofit.response.case_result import CaseResult
from silofit.statics.rigid_ground import RIGID, silo_weight_kn, usual_raft_notice

Result = TypeVar("Result", bound=CaseResult)


def with_ground_forces(result: Result, model: Model) -> Result:
    """An older case gains the model's weight, and the eccentricity at the instant of its largest moment.

    Vertical shaking can make the eccentricity larger at another instant. The first release stored no moment.
    """
    if result.weight_kn is not None:
        return result
    found = {"weight_kn": silo_weight_kn(model)}
    for instant in result.instants or ():
        if instant.governing == "base-moment" and instant.force_kn[2] < 0:
            found["eccentricity_m"] = instant.value / -instant.force_kn[2]
    return result.model_copy(update=found)


def ground_notices(cases: Iterable[tuple[Model, Any]]) -> list[Notice]:
    """Each case is its model and its result, or its row of cases.csv, whose columns have the same names."""
    return rigid_ground_notices([(model.geometry.radius_m, case) for model, case in cases])


def rigid_ground_notices(cases: list[tuple[float, Any]]) -> list[Notice]:
    """With each silo's radius. They name the lowest level that would lift, and the lowest that would tip."""
    known = [(radius_m, case) for radius_m, case in cases if _has(case, "eccentricity_m")]
    has_levels = len({case.pga_g for _, case in cases}) > 1
    first: dict[NoticeCode, Notice] = {}
    for radius_m, case in sorted(known, key=lambda pair: (pair[1].pga_g, -pair[1].eccentricity_m)):
        when = f" {'from' if has_levels else 'at'} {case.pga_g:g} g"
        if notice := usual_raft_notice(radius_m, case.eccentricity_m, when):
            first.setdefault(notice.code, notice)
            if notice.code is NoticeCode.TIPS:
                break
    unknown = NoticeCode.OLD_CASES(
        "These cases were solved by an earlier silofit, which stored no eccentricity. Run the study into a "
        "new folder to learn whether a raft would lift."
    )
    return [*[RIGID] * bool(cases), *first.values(), *[unknown] * (len(known) < len(cases))]


def _has(case: Any, name: str) -> bool:
    return (value := getattr(case, name, None)) is not None and not math.isnan(value)
