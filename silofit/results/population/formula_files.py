"""Fit the general formula to a population, and write it with its errors and the words that state them."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from silofit.files.atomic import write_text
from silofit.formula.general.definition import WALL_PLACES
from silofit.formula.general.fitted_formula import SUPPORTS, GeneralFormula, definition_digest
from silofit.formula.general.scope import COLLAPSE_WARNING_RISK
from silofit.results.case_tables import write_frame
from silofit.results.notices import SUBSTITUTE_CONCRETE
from silofit.results.population import formula_errors
from silofit.results.population.formula_errors import EVERY, MODERATE, STATION_COLUMNS, STATIONS, STRONG
from silofit.results.population.formula_fit import (
    PopulationTable,
    fit_support,
)
from silofit.results.population.tables import five_digits
from silofit.results.run_folder import PopulationFolder


def write_formula(
    folder: PopulationFolder, table: PopulationTable, notices: Sequence[str], shortfall: str = ""
) -> None:
    fits, left_out = {}, []
    for support in SUPPORTS:
        fits[support], own = fit_support(table, support)
        left_out.append(own)
    cases = pd.concat(left_out)
    errors = formula_errors.peak_errors(cases)
    summary = formula_errors.error_table(cases, errors)
    write_frame(folder.errors, five_digits(summary), shortfall)
    write_frame(folder.trends, five_digits(formula_errors.trend_table(cases, errors)), shortfall)
    said = (*notices, *accuracy_notices(table, cases, summary), *engine_notices(folder.cross_check))
    formula = GeneralFormula(definition=definition_digest(), fits=fits, notices=said)
    write_text(folder.formula, formula.model_dump_json(indent=1) + "\n")


def accuracy_notices(table: PopulationTable, left_out: pd.DataFrame, summary: pd.DataFrame) -> list[str]:
    figures, fitted = summary.set_index(["result", "levels"]), table.cases

    def rms(result: str) -> str:
        return f"{figures['rms'][result, MODERATE]:.1f} % and {figures['rms'][result, STRONG]:.1f} %"

    is_warned, collapsed = left_out["risk"] >= COLLAPSE_WARNING_RISK, left_out["collapsed"]
    return [
        f"The estimate is fitted to {len(fitted):,} simulated cases of {fitted['silo'].nunique():,} concrete "
        "silos under one horizontal component, and not to measurements. It includes no load factor. "
        f"{SUBSTITUTE_CONCRETE}"
        + f" Another {table.failed} cases failed their health checks and are not used."
        * bool(table.failed),
        f"It was tested by leaving out a seventh of the silos and of the {fitted['earthquake'].nunique()} "
        f"earthquakes at a time. Its rms errors {MODERATE} and {STRONG} are {rms(STATIONS)} for all "
        f"stations, {rms(f'peak_{WALL_PLACES[-1]}_kpa')} for the fill's surface, and "
        f"{rms('base_shear_kn')} for the base shear. With the margin it covers "
        f"{figures['covered'][STATIONS, EVERY]:.1f} % of the peaks.",
        f"It warned of {(is_warned & collapsed).sum()} of the {collapsed.sum()} collapses in that test. "
        "A silo can collapse without a warning.",
    ]


def engine_notices(cross_check: Path) -> list[str]:
    """How the two engines agree on the silos that both solved."""
    if not cross_check.exists():
        return []
    table = pd.read_csv(cross_check).set_index(["engine", "silo"])
    has_peaks = ~table["limit_state"].isin(["collapsed", "failed"]).unstack("engine")
    both = has_peaks.index[has_peaks.all(axis="columns")]
    text = f"{len(has_peaks)} of the silos were also solved in OpenSees."
    if len(both):
        peaks = table.reindex(columns=STATION_COLUMNS)
        differences = (peaks.loc["explicit"] / peaks.loc["opensees"] - 1).loc[both].to_numpy()
        text += (
            f" The two engines differ at the stations by {100 * np.sqrt(np.nanmean(differences**2)):.1f} % "
            f"rms, and by {100 * np.nanmax(np.abs(differences)):.1f} % at most."
        )
    if lost := len(has_peaks) - len(both):
        text += f" This leaves out {lost} that collapsed or failed in an engine."
    return [text]
