"""Whether cases can be fitted, and which of a ragged set of them compare with one another.

Records differ by as much as neighbouring levels do. A mean over records that came and went between levels
would pass for an effect of the input, so every fitted point keeps the same records. A collapse is never
corrected by leaving its record out, since the survivors are the mild ones.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from silofit.formula.coefficients import FormName, Point
from silofit.formula.collapse_level import first_collapse_g
from silofit.formula.fit import cases_to_add
from silofit.formula.fit.standing import EXCLUDED
from silofit.model.analysis import Analysis
from silofit.notices import Notice, NoticeCode
from silofit.results.case_tables import FinishedCase, point_of
from silofit.results.plan import PlannedCase
from silofit.study.study import REFERENCE_PGA_G


def excluded_from_collapse(cases: Sequence[FinishedCase]) -> list[FinishedCase]:
    """The same cases, with the role `excluded` at and above the lowest level at which any collapsed."""
    collapse_g = first_collapse_g((case.analysis.pga_g, case.result.outcome) for case in cases)
    return [replace(case, role=EXCLUDED) if case.analysis.pga_g >= collapse_g else case for case in cases]


def allows_fit(
    points: Iterable[Point], reference: Point, cases: Sequence[FinishedCase], form: FormName
) -> bool:
    """Whether `points`, which are among `cases`, determine the formula."""
    return not cases_to_add(
        points, reference, collapses=any(case.role == EXCLUDED for case in cases), form=form
    )


def records_to_keep(cases: Sequence[FinishedCase], reference: Point, form: FormName) -> list[str]:
    """As many as leave enough common points for a fit. If none do, those that keep the most cases."""
    points = _points_by_record(cases)
    ranked = sorted(points, key=lambda record: (reference not in points[record], -len(points[record])))
    choices = [ranked[:count] for count in range(len(ranked), 0, -1)]
    if len({frozenset(own) for own in points.values()}) < 2:
        return list(points)

    def merit(records: list[str]) -> tuple[bool, bool, int]:
        common = set.intersection(*(points[record] for record in records))
        can_fit = allows_fit(common, reference, cases, form)
        has_level = any((one.phi_deg, one.mu) == (reference.phi_deg, reference.mu) for one in common)
        return can_fit, has_level, len(records) * (1 if can_fit else len(common))

    kept = max(choices, key=merit)
    return [record for record in points if record in kept]


def balanced(cases: Sequence[FinishedCase], records: Collection[str]) -> list[FinishedCase]:
    """A case is fitted only if all of `records` have its point. The others become check cases."""
    usable = [case for case in cases if case.role == "fit" and case.record in records]
    counts = Counter(map(point_of, usable))
    return [
        case
        if case.role != "fit" or (case.record in records and counts[point_of(case)] == len(records))
        else replace(case, role="check", is_set_aside=True)
        for case in cases
    ]


def balance_notices(cases: Sequence[FinishedCase]) -> list[Notice]:
    aside = [case for case in cases if case.is_set_aside]
    if not aside:
        return []
    kept = _points_by_record(cases)
    largest_kpa = max(station.peak_kpa for case in aside for station in case.result.stations)
    names = [
        f"the record {case.record}" if case.record not in kept else f"({point_of(case)})" for case in aside
    ]
    return [
        NoticeCode.SET_ASIDE(
            f"All levels must use the same records. Therefore {len(aside)} finished "
            f"{'case counts' if len(aside) == 1 else 'cases count'} only as checks, outside the fit and the "
            f"combined pressures: {'; '.join(dict.fromkeys(names))}. The largest peak at a station among "
            f"them is {largest_kpa:.0f} kPa."
        )
    ]


def _points_by_record(cases: Sequence[FinishedCase]) -> dict[str, set[Point]]:
    points: dict[str, set[Point]] = {}
    for case in cases:
        if case.role == "fit":
            points.setdefault(case.record, set()).add(point_of(case))
    return points


def reference_point(first: Analysis) -> Point:
    """Of the variant whose first case is `first`, which has the model's own friction."""
    return Point(pga_g=REFERENCE_PGA_G, phi_deg=first.model.fill.phi_deg, mu=first.model.fill.mu)


def missing_for_fit(cases: Sequence[PlannedCase], form: FormName) -> str:
    """What one variant's cases lack, as "0.6, 1 to pga_g; 35 to phi_deg", or nothing."""
    fitted = [case.analysis for case in cases if case.role == "fit"]
    points = [Point(pga_g=one.pga_g, phi_deg=one.model.fill.phi_deg, mu=one.model.fill.mu) for one in fitted]
    reference = reference_point(fitted[0])
    additions: dict[str, list[str]] = {}
    for point in cases_to_add(points, reference, form=form):
        key = (
            "phi_deg" if point.phi_deg != reference.phi_deg else "mu" if point.mu != reference.mu else "pga_g"
        )
        additions.setdefault(key, []).append(f"{getattr(point, key):g}")
    return "; ".join(f"{', '.join(values)} to {key}" for key, values in additions.items())
