"""Test `silofit.estimate` on new silos under your own records, against `silofit.simulate`.

python scripts/score_estimate.py SUITE SILOS TABLE.csv

It adds one row for each case and result to the table, so it resumes. It then prints the errors.
"""

import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import silofit
from silofit.formula.general.scope import COLLAPSE_WARNING_RISK
from silofit.study.population.draws import PGA_STEPS_G, population_records
from silofit.study.population.sampling import Dice, draw_silo
from silofit.study.population.study import PopulationStudy

SEED = 2
"""The included formula was fitted to the silos of seed 1."""
FORCES = ("base_shear_kn", "overturning_knm")


def rows_of(number: int, records: list[silofit.Record]) -> Iterator[dict[str, Any]]:
    model, dice = draw_silo(SEED, number), Dice(SEED, "cases", number)
    for step in pairwise(PGA_STEPS_G):
        record, pga_g = records[dice.below(len(records))], dice.between(*step, 3)
        row = {"silo": number, "record": record.name, "pga_g": pga_g}
        try:
            case = silofit.simulate(
                model, record, pga_g, engine="explicit", arias_window=(0.01, 0.95), warn=False
            )
            plain, safe = (
                silofit.estimate(model, pga_g, record=record, margin=margin, warn=False)
                for margin in (False, True)
            )
        except (silofit.UnhealthyCaseError, silofit.InputError) as refusal:
            yield row | {"result": type(refusal).__name__}
            continue
        if case.outcome == "collapsed":
            is_warned = plain.collapse_risk >= COLLAPSE_WARNING_RISK
            yield row | {"result": "collapse, warned" if is_warned else "collapse, not warned"}
            continue
        for station, kpa in zip(case.stations["station"], case.stations["peak_kpa"], strict=True):
            error = plain.pressure_kpa[station] / kpa - 1
            yield row | {"result": station, "error": error, "covered": safe.pressure_kpa[station] >= kpa}
        for name in FORCES:
            simulated = getattr(case, name)
            error = getattr(plain, name) / simulated - 1
            yield row | {"result": name, "error": error, "covered": getattr(safe, name) >= simulated}


def print_errors(table: pd.DataFrame) -> None:
    scored = table.dropna(subset="error").astype({"covered": float})
    stations = scored[~scored["result"].isin(FORCES)].assign(result="all stations")
    every = pd.concat([stations, scored]).assign(strong=lambda rows: rows["pga_g"] > 0.5)
    summary = every.groupby(["result", "strong"]).agg(
        rms=("error", lambda error: np.sqrt((error**2).mean())),
        mean=("error", "mean"),
        covered=("covered", "mean"),
    )
    print((100 * summary).round(1).unstack().to_string())
    print(table[table["error"].isna()]["result"].value_counts().to_string())


def main(suite: str, silos: str, out: str) -> None:
    records, _ = population_records(PopulationStudy(silos=int(silos), records=suite), Path())
    columns = ["silo", "record", "pga_g", "result", "error", "covered"]
    if not Path(out).exists():
        pd.DataFrame(columns=columns).to_csv(out, index=False)
    for number in sorted(set(range(int(silos))) - set(pd.read_csv(out)["silo"])):
        pd.DataFrame(rows_of(number, records), columns=columns).to_csv(
            out, mode="a", header=False, index=False
        )
    print_errors(pd.read_csv(out, dtype={"result": str}))


if __name__ == "__main__":
    main(*sys.argv[1:])
