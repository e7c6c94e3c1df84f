"""Gather a population's results into three small tables. They hold no sample of any record."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from silofit.files.table import write_table
from silofit.formula.general.model_reading import inputs_of
from silofit.model.stations import HOPPER
from silofit.motion.measures import significant_duration_s
from silofit.motion.record import load_record
from silofit.motion.spectra import response_spectrum_g
from silofit.results.population.population_folder import PopulationFolder
from silofit.results.population.population_plan import PlannedSilo, PopulationPlan

BETWEEN_STATIONS = (0.125, 0.375, 0.625, 0.875)
"""Heights that no fit sees, at which the formula's line from station to station is checked."""
PERIODS_S = np.geomspace(0.04, 5.12, 113)


def write_csv(table: pd.DataFrame, path: Path) -> None:
    def cell(value: object) -> object:
        if not isinstance(value, float):
            return value
        return None if np.isnan(value) else f"{value:.5g}"

    write_table(path, list(table), ([*map(cell, row)] for row in table.itertuples(index=False)))


def write_tables(folder: PopulationFolder, plan: PopulationPlan) -> None:
    """Of the silos that are finished."""
    silos, cases = [], []
    for silo, results in _finished(folder, plan.silos):
        solved = next((result for result in results if result["state"] != "failed"), None)
        at_rest = {"period_s": 1 / solved["frequency_hz"], **_pressures(solved, "static")} if solved else {}
        silos.append({"silo": silo.number, "group": silo.group, **inputs_of(silo.model), **at_rest})
        cases += _case_rows(silo, results)
    write_csv(pd.DataFrame(silos), folder.silo_table)
    write_csv(pd.DataFrame(cases).drop(columns="engine"), folder.case_table)
    write_csv(_spectra(folder, plan), folder.spectra)
    if twins := [row for pair in _finished(folder, plan.twins) for row in _case_rows(*pair)]:
        write_csv(pd.DataFrame(twins), folder.cross_check)


def _finished(folder: PopulationFolder, silos: list[PlannedSilo]) -> list[tuple[PlannedSilo, list[Any]]]:
    paths = ((silo, folder.case(silo.key)) for silo in silos)
    return [(silo, json.loads(path.read_bytes())) for silo, path in paths if path.exists()]


def _case_rows(silo: PlannedSilo, results: list[Any]) -> list[dict[str, Any]]:
    rows = []
    for case, result in zip(silo.cases, results, strict=True):
        row = {"silo": silo.number, "record": case.record, "pga_g": case.pga_g, "engine": case.engine}
        row["limit_state"] = result["state"]
        if result["state"] != "failed":
            row |= _pressures(result, "peak")
            row |= {name: result[name] for name in ("base_shear_kn", "overturning_knm", "roof_drift_ratio")}
        rows.append(row)
    return rows


def _pressures(result: dict[str, Any], kind: str) -> dict[str, float]:
    """`kind` is static or peak."""
    by_place = {one["station"]: one[f"{kind}_kpa"] for one in result["stations"]}
    if HOPPER in by_place:
        by_place["transition"] = result["stations"][0][f"transition_{kind}_kpa"]
    if kind == "peak":
        wall = [(ring["h_m"], ring["peak_kpa"]) for ring in result["rings"] if ring["part"] == "wall"]
        heights, peaks_kpa = np.transpose(wall)
        by_place |= {f"{h_m:g}": np.interp(h_m, heights, peaks_kpa) for h_m in BETWEEN_STATIONS}
    return {f"{kind}_{place}_kpa": round(float(kpa), 2) for place, kpa in by_place.items()}


def _spectra(folder: PopulationFolder, plan: PopulationPlan) -> pd.DataFrame:
    """Of each record as it was run, at 5 % damping and over its PGA. A column is named after its period."""
    rows = []
    for planned in plan.records:
        record = load_record(folder.samples(planned.samples))
        shape = response_spectrum_g(record, PERIODS_S) / record.pga_g
        rows.append(
            {"record": planned.name, "earthquake": planned.earthquake, "group": planned.group}
            | {"significant_duration_s": significant_duration_s(record)}
            | {f"{period_s:.4g}": ratio for period_s, ratio in zip(PERIODS_S, shape.round(3), strict=True)}
        )
    return pd.DataFrame(rows)
