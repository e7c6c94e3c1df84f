"""Gather a population's results into three small tables. They hold no sample of any record."""

from typing import Any

import numpy as np
import pandas as pd

from silofit.formula.general.model_reading import inputs_of
from silofit.model.stations import HOPPER
from silofit.motion.measures import significant_duration_s
from silofit.motion.record import load_record
from silofit.motion.spectra import response_spectrum_g
from silofit.results.case_tables import write_frame
from silofit.results.population.plan import PlannedSilo, PopulationPlan
from silofit.results.run_folder import PopulationFolder
from silofit.results.stored_json import read_stored

BETWEEN_STATIONS = (0.125, 0.375, 0.625, 0.875)
"""Heights that no fit sees, at which the formula's line from station to station is checked."""
PERIODS_S = np.geomspace(0.04, 5.12, 113)


def five_digits(table: pd.DataFrame) -> pd.DataFrame:
    """As every table of a population is written."""
    return table.map(lambda cell: f"{cell:.5g}" if isinstance(cell, float) else cell, na_action="ignore")


def write_tables(folder: PopulationFolder, plan: PopulationPlan) -> None:
    """Of the cases that are finished, and of the twins that are so in both engines."""
    silos, cases, twins = [], [], []
    for silo in plan.silos:
        if results := _results(folder, plan, silo):
            solved = next((result for result in results.values() if result["state"] != "failed"), None)
            at_rest = (
                {"period_s": 1 / solved["frequency_hz"], **_pressures(solved, "static")} if solved else {}
            )
            silos.append({"silo": silo.number, "group": silo.group, **inputs_of(silo.model), **at_rest})
            cases += _case_rows(silo, results)
    for twin in plan.twins:
        if len(results := _results(folder, plan, twin)) == len(twin.cases):
            twins += _case_rows(twin, results)
    if twins:
        write_frame(folder.cross_check, five_digits(pd.DataFrame(twins)), plan.shortfall)
    write_frame(folder.silo_table, five_digits(pd.DataFrame(silos)), plan.shortfall)
    write_frame(folder.case_table, five_digits(pd.DataFrame(cases).drop(columns="engine")), plan.shortfall)
    write_frame(folder.spectra, five_digits(_spectra(folder, plan)), "")


def _results(folder: PopulationFolder, plan: PopulationPlan, silo: PlannedSilo) -> dict[str, Any]:
    return {key: read_stored(folder.case(key)) for key in silo.by_key if key not in plan.failed}


def _case_rows(silo: PlannedSilo, results: dict[str, Any]) -> list[dict[str, Any]]:
    rows = []
    for key, result in results.items():
        case = silo.by_key[key]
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
        record = load_record(folder.record(planned.samples))
        shape = response_spectrum_g(record, PERIODS_S) / record.pga_g
        rows.append(
            {"record": planned.name, "earthquake": planned.earthquake, "group": planned.group}
            | {"significant_duration_s": significant_duration_s(record)}
            | {f"{period_s:.4g}": ratio for period_s, ratio in zip(PERIODS_S, shape.round(3), strict=True)}
        )
    return pd.DataFrame(rows)
