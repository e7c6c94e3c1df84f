"""The records of one level of shaking, combined as the codes combine them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from silofit.formula.coefficients import Combine
from silofit.formula.fit.standing import EXCLUDED
from silofit.response.case_result import CaseResult
from silofit.results.answer_format import Combination, Demand
from silofit.results.case_tables import FinishedCase, point_of
from silofit.results.peak_profiles import PeakProfile
from silofit.results.plan import PlannedCase
from silofit.study.study import Study
from silofit.units import Floats

FEWEST_FOR_MEAN = 7
FEWEST_RECORDS = 3
"""Both as in EN 1998-1 4.3.3.4.3 and GB 50011 5.1.2, whose text was not checked."""


@dataclass(frozen=True)
class LevelCases:
    """Those that finished at one PGA below any collapse, with the model's own φ and μ."""

    cases: Sequence[FinishedCase]
    missing: int = 0
    """How many more failed."""

    @property
    def pga_g(self) -> float:
        return self.cases[0].analysis.pga_g

    @property
    def results(self) -> list[CaseResult]:
        return [case.result for case in self.cases]

    @property
    def combination(self) -> Combination:
        """A case that fails is often a severe one, so a mean without it would be too low."""
        return "mean" if len(self.cases) >= FEWEST_FOR_MEAN and not self.missing else "largest"

    @cached_property
    def profile(self) -> PeakProfile:
        combine: Combine = "mean" if self.combination == "mean" else "envelope"
        return PeakProfile(point_of(self.cases[0]), self.cases, combine)

    def combined(self, by_record: ArrayLike) -> Floats:
        """Over the last axis."""
        values = np.asarray(by_record, float)
        return values.mean(axis=-1) if self.combination == "mean" else values.max(axis=-1)

    def demand(self, read: Callable[[CaseResult], float | None]) -> Demand | None:
        """None unless every case has it."""
        values = [value for result in self.results if (value := read(result)) is not None]
        if len(values) < len(self.cases):
            return None
        return Demand(value=float(self.combined(values)), largest=max(values))

    def governing(self, by_record: Floats, heights_m: Floats) -> Demand:
        """`by_record` is (places, records)."""
        combined = self.combined(by_record)
        place = combined.argmax()
        return Demand(value=combined[place], largest=by_record.max(), height_m=round(heights_m[place], 6))


def standing_levels(
    study: Study, planned: Sequence[PlannedCase], finished: Sequence[FinishedCase]
) -> dict[float, LevelCases]:
    """By rising PGA. The same samples under two names count as one record."""
    own, levels = (study.model.fill.phi_deg, study.model.fill.mu), {}
    at_own = [one for one in planned if (one.analysis.model.fill.phi_deg, one.analysis.model.fill.mu) == own]
    for pga_g in sorted(study.pga_g):
        keys = {one.key for one in at_own if one.analysis.pga_g == pga_g}
        cases = {case.key: case for case in finished if case.key in keys and case.role != EXCLUDED}
        if cases:
            levels[pga_g] = LevelCases(list(cases.values()), len(keys) - len(cases))
    return levels


def is_same_level(first_g: float, second_g: float) -> bool:
    """But for rounding."""
    return math.isclose(first_g, second_g, rel_tol=0.005)


def level_for(design_g: float | None, levels: dict[float, LevelCases]) -> LevelCases | None:
    """Pressures are not linear in the PGA, so nothing is interpolated, and a lower level never stands in."""
    if not design_g:
        return None
    enough_g = [pga_g for pga_g in levels if pga_g > design_g or is_same_level(pga_g, design_g)]
    return levels[min(enough_g, key=lambda pga_g: abs(pga_g - design_g))] if enough_g else None
