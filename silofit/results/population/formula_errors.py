"""The general formula's error on each group of silos and earthquakes, when the fit leaves it out."""

import numpy as np
import pandas as pd

from silofit.formula.general.definition import INPUTS, WALL_PLACES
from silofit.formula.general.fitted_formula import SUPPORTS, Support
from silofit.formula.general.program import name_at
from silofit.model.stations import HOPPER, WALL_STATIONS
from silofit.results.population.formula_fit import margins_of, peak_results
from silofit.results.population.tables import BETWEEN_STATIONS

STRONG_G = 0.5
MODERATE, STRONG, EVERY = f"up to {STRONG_G:g} g", f"above {STRONG_G:g} g", "all"
STATIONS = "all stations"
STATION_COLUMNS = [f"peak_{place}_kpa" for place in (HOPPER, *WALL_PLACES)]
_CLASSES = 5


def peak_errors(left_out: pd.DataFrame) -> pd.DataFrame:
    """One row for each result of each case without collapse. `error` is estimated over simulated, less 1.

    `covered` says whether the peak is within a margin that the other groups set.
    """
    parts = []
    for support in SUPPORTS:
        cases = left_out[(left_out["support"] == support) & ~left_out["collapsed"]]
        for _, own in cases.groupby("group"):
            margins = margins_of(cases.drop(own.index), support)
            safe = pd.DataFrame({name: own[name] * one ** own["intensity"] for name, one in margins.items()})
            plain, raised = (_as_simulated(estimates, support) for estimates in (own, safe))
            for column in plain:
                found = {"error": plain[column] / own[column] - 1, "covered": raised[column] >= own[column]}
                parts.append(pd.DataFrame({"result": column, **found}))
    return pd.concat(parts).join(left_out[["pga_g"]])


def _as_simulated(estimates: pd.DataFrame, support: Support) -> dict[str, pd.Series]:
    """By the names of the simulated columns, with the heights between the stations."""
    columns = {column: estimates[name] for name, column in peak_results(support).items()}
    wall = estimates[[name_at("p", place) for place in WALL_PLACES]]
    for h_m in BETWEEN_STATIONS:
        weights = [np.interp(h_m, WALL_STATIONS, unit) for unit in np.eye(len(WALL_STATIONS))]
        columns[f"peak_{h_m:g}_kpa"] = wall @ weights
    return columns


def error_table(cases: pd.DataFrame, errors: pd.DataFrame) -> pd.DataFrame:
    """In per cent, by result and level. `covered` is the share of the peaks within the margin."""
    stations = errors[errors["result"].isin(STATION_COLUMNS)].assign(result=STATIONS)
    peaks = pd.concat([stations, errors])
    peaks["levels"] = np.where(peaks["pga_g"] <= STRONG_G, MODERATE, STRONG)
    silos = cases.drop_duplicates("silo")
    at_rest = {"period_s": "T_1"} | {
        f"static_{place}_kpa": name_at("p_0", place) for place in (HOPPER, "transition", *WALL_PLACES[:-1])
    }
    others = [
        pd.DataFrame({"result": column, "error": silos[name] / silos[column] - 1, "levels": EVERY}).dropna()
        for column, name in at_rest.items()
    ]
    every = pd.concat([peaks, peaks.assign(levels=EVERY), *others], ignore_index=True)
    every["covered"] = every["covered"].astype(float)
    summary = every.groupby(["result", "levels"], sort=False).agg(
        count=("error", "size"),
        rms=("error", lambda error: np.sqrt((error**2).mean())),
        mean=("error", "mean"),
        least=("error", "min"),
        greatest=("error", "max"),
        covered=("covered", "mean"),
    )
    shares = summary.columns[1:]
    summary[shares] = (100 * summary[shares]).round(1)
    return summary.reset_index()


def trend_table(cases: pd.DataFrame, errors: pd.DataFrame) -> pd.DataFrame:
    """The stations' mean error in per cent in each fifth of every input, and the slope across its range."""
    stood = cases[~cases["collapsed"]]
    error = errors[errors["result"].isin(STATION_COLUMNS)].groupby(level=0)["error"].mean()
    inputs = {name: stood[name] for name in INPUTS} | {
        "slenderness": stood["wall_fill_height_m"] / stood["diameter_m"],
        "period_s": stood["T_1"],
        "spectrum_over_pga": stood["beta_1"],
    }
    rows = []
    for name, values in inputs.items():
        present = (
            values[stood["support"] == "skirt"] if name.startswith(("skirt", "hopper", "outlet")) else values
        )
        own = error[present.index]
        fifths = own.groupby(pd.qcut(present.rank(method="first"), _CLASSES, labels=False)).mean()
        slope = np.polyfit(present.rank(pct=True), own, 1)[0]
        rows.append(
            {"input": name, **fifths.rename(lambda one: f"fifth_{one + 1}"), "lowest_to_highest": slope}
        )
    return (100 * pd.DataFrame(rows).set_index("input")).round(1).reset_index()
