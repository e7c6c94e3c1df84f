"""Where the simulated peaks of a population exceed GB 50077, EN 1998-4 and the published factors."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from silofit.design.code_curves import en1998_4_curve, static_design_curve
from silofit.design.formula_check import Formula
from silofit.design.validation import PressureCurve
from silofit.formula import load_coefficients
from silofit.model.silo import Model
from silofit.model.stations import HOPPER, WALL_STATIONS, station_name
from silofit.results.population.formula_fit import PopulationTable
from silofit.statics.from_model import model_options

METHODS = {"gb50077": "GB 50077", "en1998-4": "EN 1998-4", "published": "Published factors"}
ZONES = {"upper wall": ("0.75",), "lower wall": ("0", "0.25", "0.5"), HOPPER: (HOPPER,)}
"""The surface is left out: GB 50077 gives no pressure there, so any peak would exceed it without limit."""
SLENDERNESS_EDGES = (0.5, 1.0, 2.0, 4.0)
PGA_EDGES_G = (0.05, 0.1, 0.2, 0.3, 0.5, 1.0)
_H_M = np.array(WALL_STATIONS)


def shortfall_table(table: PopulationTable, models: Mapping[int, Model]) -> pd.DataFrame:
    """For each class of silo and level: the simulated peak over the method's, at a zone's worst station."""
    cases = table.cases[~table.cases["collapsed"]]
    cases = cases.assign(response_g=cases["pga_g"] * table.shapes(cases, cases["period_s"].to_numpy()))
    ratios = pd.DataFrame(_ratios(cases, models)).join(cases[["support", "pga_g"]], on="case")
    slenderness = (cases["wall_fill_height_m"] / cases["diameter_m"])[ratios["case"]].to_numpy()
    ratios["slenderness_from"] = _class_of(slenderness, SLENDERNESS_EDGES)
    ratios["pga_from_g"] = _class_of(ratios["pga_g"], PGA_EDGES_G)
    return (
        ratios.groupby(["method", "zone", "support", "slenderness_from", "pga_from_g"])["ratio"]
        .agg(
            cases="size",
            median_ratio="median",
            ratio_95=lambda ratio: ratio.quantile(0.95),
            unsafe_share=lambda ratio: (ratio > 1).mean(),
        )
        .round(3)
        .reset_index()
    )


def _class_of(values: Any, edges: tuple[float, ...]) -> Any:
    return np.array(edges)[np.searchsorted(edges[1:-1], values, side="right")]


def _ratios(cases: pd.DataFrame, models: Mapping[int, Model]) -> Iterator[dict[str, Any]]:
    published = Formula("published", METHODS["published"], load_coefficients("published"))
    for number, own in cases.groupby("silo"):
        model = models[int(str(number))]
        options, fill = model_options(model), model.fill
        static = static_design_curve("gb50077", model, 0.0, _H_M, options)
        for index, case in own.to_dict("index").items():
            pga_g, response_g = case["pga_g"], np.full_like(_H_M, case["response_g"])
            curves = [static, en1998_4_curve(model, pga_g, _H_M, response_g, "the record", options)]
            if not published.shortfall(False, pga_g=pga_g, phi_deg=fill.phi_deg, mu=fill.mu):
                curves.append(published.curve(model, pga_g, _H_M))
            for curve in curves:
                given = _by_station(curve)
                for zone, stations in ZONES.items():
                    if given.keys() >= set(stations):
                        ratio = max(case[f"peak_{one}_kpa"] / given[one] for one in stations)
                        yield {"case": index, "method": curve.name, "zone": zone, "ratio": ratio}


def _by_station(curve: PressureCurve) -> dict[str, float]:
    wall = dict(zip(map(station_name, curve.h_m), curve.wall_kpa, strict=True))
    return wall | ({HOPPER: curve.hopper_kpa} if curve.hopper_kpa else {})
