"""Test both forms of the fit on random silos under your own records, at levels that they were not given.

python scripts/score_regression.py SUITE SILOS FOLDER

It writes one table of pressures for each silo into the folder, so it resumes. It then prints the errors.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

import silofit
from silofit.formula import peak_pressure
from silofit.formula.fit import fit_pressures
from silofit.mesh.build import mesh_of
from silofit.model.silo import Model
from silofit.motion.processing import trim
from silofit.simulation.simulator import Simulator
from silofit.study.population.draws import population_records
from silofit.study.population.sampling import Dice, draw_silo
from silofit.study.population.study import PopulationStudy
from silofit.study.study import CaseSettings

SEED = 3
RECORDS = 3
SETTINGS = CaseSettings(engine="explicit", mesh="medium", arias_window=(0.01, 0.95), duration_s=5)
TENTHS_G = [tenths / 10 for tenths in range(1, 11)]
LEVELS_G = sorted([*TENTHS_G, 0.15, 0.25, 0.45, 0.75])
GRIDS_G = {
    "every tenth": TENTHS_G,
    "0.1, 0.2, 0.4, ...": [0.1, 0.2, 0.4, 0.6, 0.8, 1.0],
    "0.1, 0.4, 0.6, ...": [0.1, 0.4, 0.6, 0.8, 1.0],
}


def simulated(model: Model, records: list[silofit.Record]) -> Iterator[dict[str, Any]]:
    """Up to the first level at which a case collapses or fails."""
    phi_deg, mu = model.fill.phi_deg, model.fill.mu
    points = [(0.1, other, mu) for other in sorted({22.0, 26.0, 30.0, 35.0} - {phi_deg})]
    points += [(0.1, phi_deg, round(mu * share, 3)) for share in (0.8, 1.2)]
    points += [(pga_g, phi_deg, mu) for pga_g in LEVELS_G]
    kept = [trim(one, arias_window=SETTINGS.arias_window, duration_s=SETTINGS.duration_s) for one in records]
    mesh = mesh_of(SETTINGS.analysis(model, *points[0]))
    with Simulator() as simulator:
        for point in points:
            try:
                results = [simulator.simulate(SETTINGS.analysis(model, *point), mesh, one) for one in kept]
            except silofit.UnhealthyCaseError:
                return
            for record, result in zip(kept, results, strict=True):
                case = dict(zip(("pga_g", "phi_deg", "mu"), point, strict=True), record=record.name)
                yield from (case | dict(one) | {"outcome": result.outcome} for one in result.stations)
            if any(result.outcome == "collapsed" for result in results):
                return


def scores(model: Model, peaks: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """One for each grid and form that can be fitted, and has a level left out inside its range."""
    silo: dict[str, Any] = {
        "radius_m": model.geometry.radius_m,
        "unit_weight_kn_m3": model.fill.unit_weight_kn_m3,
    }
    friction = {"phi_deg": model.fill.phi_deg, "mu": model.fill.mu}
    for grid, levels_g in GRIDS_G.items():
        is_given = peaks["pga_g"].isin(levels_g) | (peaks["outcome"] == "collapsed")
        with TemporaryDirectory() as folder:
            peaks[is_given].to_csv(table := Path(folder, "pressures.csv"), index=False)
            try:
                fitted = fit_pressures(table, reference={"pga_g": 0.1, **friction}, **silo)
            except silofit.InputError:
                continue
        unseen = peaks[~is_given & (peaks["pga_g"] < fitted.ranges.pga_g[1])]
        means = unseen.groupby(["pga_g", "station"], as_index=False)["peak_kpa"].mean()
        for name, form in fitted.forms.items() if len(means) else ():
            asked = {"pga_g": means["pga_g"], "station": means["station"].tolist(), **silo, **friction}
            errors = peak_pressure(fitted, form=name, **asked).pressure_kpa / means["peak_kpa"] - 1
            assert form.quality
            yield {
                "grid": grid,
                "form": name,
                "below": -form.quality.fitted_cases.lowest,
                "above": form.quality.fitted_cases.highest,
                "rms": np.sqrt(np.mean(errors**2)),
                "unseen_below": -errors.min(),
            }


def main(suite: str, silos: str, out: str) -> None:
    records, _ = population_records(PopulationStudy(silos=int(silos), records=suite), Path())
    Path(out).mkdir(parents=True, exist_ok=True)
    rows: list[dict[str, Any]] = []
    for number in range(int(silos)):
        model, dice, table = (
            draw_silo(SEED, number),
            Dice(SEED, "records", number),
            Path(out, f"{number}.csv"),
        )
        if not table.exists():
            own = sorted(records, key=lambda _: dice.share())[:RECORDS]
            table.write_text(pd.DataFrame(simulated(model, own)).to_csv(index=False))
        if table.stat().st_size > 1:
            rows += scores(model, pd.read_csv(table, dtype={"station": str}))
    summary = pd.DataFrame(rows).groupby(["grid", "form"], sort=False)
    percent = {
        "most below a fitted mean": summary["below"].max(),
        "most above": summary["above"].max(),
        "left out: rms": summary["rms"].agg(lambda rms: np.sqrt(np.mean(rms**2))),
        "rms of the worst silo": summary["rms"].max(),
        "most below": summary["unseen_below"].max(),
    }
    print((100 * pd.DataFrame(percent)).round(1).assign(silos=summary.size()).to_string())


if __name__ == "__main__":
    main(*sys.argv[1:])
