"""The general formula's estimate for a run's own silo, levels and records."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from silofit.formula.fit.observe import combined
from silofit.formula.general.estimation import estimate_from
from silofit.formula.general.fitted_formula import shipped_formula
from silofit.formula.general.model_reading import inputs_of
from silofit.formula.general.scope import OutsideDomainError, check_build
from silofit.motion.spectra import spectral_shape
from silofit.notices import NoticeCode
from silofit.results.finished_study import FinishedStudy
from silofit.results.peak_profiles import PeakProfile


@dataclass(frozen=True)
class EstimatedProfiles:
    peaks_kpa: dict[float, dict[str, float]]
    """By PGA and place, with the records combined as the simulated peaks are. A refused level is absent."""
    words: str
    """What is drawn, or why nothing is."""


def estimate_profiles(run: FinishedStudy, profiles: Mapping[float, PeakProfile]) -> EstimatedProfiles:
    model, records = run.study.model, dict(zip(run.plan.records, run.records, strict=True))
    peaks_kpa, refusals, cautions = {}, [], []
    for pga_g, profile in profiles.items():
        try:
            check_build(model)
            inputs = inputs_of(model) | dict(profile.point)
            shapes = [spectral_shape(records[case.record]) for case in profile.cases]
            estimates = [estimate_from(shipped_formula(), inputs, shape) for shape in shapes]
        except OutsideDomainError as error:
            refusals.append(error.reason)
            continue
        by_record = np.transpose([list(one.pressure_kpa.values()) for one in estimates])
        peaks_kpa[pga_g] = dict(
            zip(estimates[0].pressure_kpa, combined(by_record, profile.combine), strict=True)
        )
        cautions += [one for one in estimates[0].warnings if one.code is NoticeCode.EXTRAPOLATED]
    drawn = (
        "The general estimate is that of silofit estimate, with each record's own spectrum and no margin"
        + ", for the x component only" * bool(run.plan.components)
        + ". It was fitted to other silos, and does not use the results of this run."
    )
    missing = [
        f"No general estimate is drawn{' at some levels' * bool(peaks_kpa)}, because {one}."
        for one in refusals[:1]
    ]
    return EstimatedProfiles(
        peaks_kpa, " ".join([*[drawn] * bool(peaks_kpa), *dict.fromkeys(cautions), *missing])
    )
