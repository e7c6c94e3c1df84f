"""Write a sweep's tables into its run folder."""

import pandas as pd

from silofit.formula import load_coefficients
from silofit.formula.factor_samples import factor_samples
from silofit.formula.transition_factors import TRANSITION
from silofit.model.stations import HOPPER
from silofit.results.case_tables import CASE, write_frame
from silofit.results.finished_study import FinishedStudy
from silofit.results.sensitivity.sweep_results import SweepResults
from silofit.study.sweep import BASE

_OF_THE_CASE = ["frequency_hz", "roof_drift_ratio", "base_shear_kn", "beyond_small_displacement"]


def write_sensitivity(run: FinishedStudy) -> None:
    assert run.study.sweep, "only a study with a sweep has this stage"
    results = SweepResults(run, run.study.sweep)
    write_frame(run.paths.sensitivity, _with_inputs(results, _case_table(results)), run.plan.shortfall)
    write_frame(run.paths.ranking, _ranking_table(results), run.plan.shortfall)
    if results.coefficients:
        write_frame(run.paths.factors, _with_inputs(results, _factor_table(results)), run.plan.shortfall)


def _with_inputs(results: SweepResults, table: pd.DataFrame) -> pd.DataFrame:
    """The prefix keeps an input that the user calls `mu` or `station` apart from those columns."""
    inputs = pd.DataFrame.from_dict(results.inputs, orient="index").add_prefix("input.")
    return table[["variant"]].join(inputs, on="variant").join(table.drop(columns="variant"))


def _case_table(results: SweepResults) -> pd.DataFrame:
    is_synthetic = results.summaries["record"].isin(results.run.synthetic_records)
    cases = results.summaries.assign(synthetic_record=is_synthetic)
    columns = ["variant", *CASE, *_OF_THE_CASE, "synthetic_record", "fill_criterion"]
    return results.stations.merge(cases[columns], how="left")


def _ranking_table(results: SweepResults) -> pd.DataFrame:
    if not results.rankings:
        return pd.DataFrame(columns=["pga_g", "station", "rank", "input", "effect_kpa", "collapsed_variants"])
    table = pd.DataFrame(
        {
            "pga_g": pga_g,
            "station": station,
            "rank": rank,
            "input": effect.input,
            "effect_kpa": effect.size,
            "base_peak_kpa": results.peaks_kpa.at[(pga_g, station), BASE],
            "trend": effect.trend,
            "spread_kpa": effect.spread,
            "confidence_kpa": effect.confidence,
            "adjusted_r2": effect.r2,
            "method": results.sweep.method,
            "collapsed_variants": sum(from_g <= pga_g for from_g in results.run.variant_collapses_g.values()),
        }
        for (pga_g, station), effects in results.rankings.items()
        for rank, effect in enumerate(effects, start=1)
    )
    is_under = table["station"] == TRANSITION
    if not is_under.any():
        return table
    names = {"effect_kpa": "transition_effect_kpa", "base_peak_kpa": "base_transition_peak_kpa"}
    under = table.loc[is_under, ["pga_g", "input", *names]].rename(columns=names).assign(station=HOPPER)
    return table[~is_under].merge(under, how="left")


def _factor_table(results: SweepResults) -> pd.DataFrame:
    published = load_coefficients("published")
    samples = factor_samples(results.coefficients[BASE])
    return pd.DataFrame(
        {
            "variant": variant,
            "factor": sample.factor,
            "at": sample.at,
            "station": station,
            "value": sample.read(coefficients, station),
            "published": sample.read(published, station),
            "transition_value": sample.read(coefficients, TRANSITION) if station == HOPPER else None,
            **dict(zip(("low", "high"), sample.interval(coefficients, station), strict=True)),
        }
        for variant, coefficients in results.coefficients.items()
        for sample in samples
        for station in coefficients.stations
    )
