"""Fit the general formula to a population's tables: to all cases, and without each group in turn."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from silofit.files.checksums import require_unchanged
from silofit.files.table import unguarded
from silofit.formula.general.definition import HOPPER_PLACES, PARTS, FormulaPart
from silofit.formula.general.expressions import evaluate_expression
from silofit.formula.general.fitted_formula import SUPPORTS, Support, SupportFit
from silofit.formula.general.program import Equation, by_symbol, lines, name_at, run_lines
from silofit.formula.general.scope import CHOSEN
from silofit.results.run_folder import PopulationFolder
from silofit.study.population.draws import GROUPS
from silofit.units import Floats

MARGIN_QUANTILE = 0.97
"""Of the errors in cross-validation. It is above the 95 % aimed at, since few earthquakes set it."""
_PULL = 0.1
"""Towards a coefficient's start, which decides one that the cases leave open."""
_LEAST_POSITIVE = 0.01
_FEWEST_SILOS = 5
_STATIC_FLOOR_KPA = 1.0
"""Added to both sides of an error at rest, since the pressure at the surface can be nothing."""
_SCATTER_PER_G = 0.5
"""Peaks scatter more in strong shaking, so those cases weigh less in the fit."""
_PEAK_COLUMNS = ("peak", "base_shear", "overturning")

Coefficients = dict[str, float]


@dataclass(frozen=True, eq=False)
class PopulationTable:
    cases: pd.DataFrame
    """Each case that was solved, with its silo's columns, `support`, `earthquake` and `collapsed`."""
    spectra: pd.DataFrame
    failed: int

    @cached_property
    def _log_spectra(self) -> pd.DataFrame:
        columns = [name for name in self.spectra if str(name)[0].isdigit()]
        return self.spectra.set_index("record")[columns].rename(columns=float).map(np.log)

    def of(self, support: Support) -> pd.DataFrame:
        return self.cases[self.cases["support"] == support]

    def shapes(self, cases: pd.DataFrame, periods_s: Floats) -> Floats:
        """Each case's own spectrum at its own period, straight on log-log axes."""
        table = self._log_spectra
        count, rows = table.shape[1], np.asarray(table.index.get_indexer(pd.Index(cases["record"])))
        places = np.interp(np.log(periods_s), np.log(table.columns.to_numpy(float)), np.arange(count))
        return np.exp(np.interp(rows * count + places, np.arange(table.size), table.to_numpy().ravel()))

    def given(self, cases: pd.DataFrame) -> dict[str, Any]:
        """What the lines start from, for cases of one support."""
        inputs = by_symbol({str(name): column.to_numpy() for name, column in cases.items()})
        raised = bool((cases["support"] == "skirt").any())
        return inputs | {"raised": raised, "spectrum": lambda periods_s: self.shapes(cases, periods_s)}

    def estimated(self, cases: pd.DataFrame, coefficients: Coefficients) -> pd.DataFrame:
        """Every line of the formula for those cases."""
        values = run_lines(lines(), self.given(cases) | coefficients)
        return pd.DataFrame({line.name: values[line.name] for line in lines()}, index=cases.index)


def read_population(path: Path) -> PopulationTable:
    folder = PopulationFolder(path)
    spectra, every, silos = map(_read_table, (folder.spectra, folder.case_table, folder.silo_table))
    every = every.merge(silos)
    cases = every[every["limit_state"] != "failed"].merge(spectra[["record", "earthquake"]])
    cases["support"] = np.where(cases["skirt_height_m"] > 0, "skirt", "ground")
    cases["collapsed"] = cases["limit_state"] == "collapsed"
    return PopulationTable(cases, spectra, len(every) - len(cases))


def _read_table(path: Path) -> pd.DataFrame:
    """A record or an earthquake may be called NA or 001."""
    require_unchanged(path)
    names = dict.fromkeys(("record", "earthquake"), unguarded)
    return pd.read_csv(path, converters=names, keep_default_na=False, na_values=[""])


def fitted_results(support: Support) -> list[tuple[FormulaPart, str, str, str]]:
    """Each part and place that has coefficients, with the name of its result and the column that it fits."""
    return [
        (part, place, name_at(part.steps[-1].symbol, place), part.column.format(place))
        for part in PARTS
        for place in part.places
        if part.column and (support == "skirt" or place not in HOPPER_PLACES)
    ]


def peak_results(support: Support) -> dict[str, str]:
    """The columns of the results that take a margin, by the names of their lines."""
    return {
        name: column for _, _, name, column in fitted_results(support) if column.startswith(_PEAK_COLUMNS)
    }


def fit_coefficients(
    table: PopulationTable, cases: pd.DataFrame, starts: Coefficients | None = None
) -> Coefficients:
    """Part by part, to cases of one support. Only the risk is fitted to the collapsed cases too."""
    values = table.given(cases)
    fitted: Coefficients = {}
    for part in PARTS:
        for place in part.places:
            own = [line for line in lines() if line.part is part and line.place == place]
            names = [name_at(symbol, place) for symbol in part.starts]
            if names and (values["raised"] or place not in HOPPER_PLACES):
                first = [starts[name] for name in names] if starts else list(part.starts.values())
                found = _fit_part(part, own, names, first, values, cases)
                fitted |= found
                values |= found
            run_lines(own, values)
    return fitted


def _fit_part(
    part: FormulaPart,
    own: list[Equation],
    names: list[str],
    first: list[float],
    values: dict[str, Any],
    cases: pd.DataFrame,
) -> Coefficients:
    observed = cases[part.column.format(own[0].place)].to_numpy(float)
    stood, usual = ~cases["collapsed"].to_numpy(), np.array(list(part.starts.values()))
    floor = _STATIC_FLOOR_KPA * part.column.startswith("static")
    scatter = 1 + _SCATTER_PER_G * values["pga"] * part.column.startswith(_PEAK_COLUMNS)

    def residuals(coefficients: Floats) -> Floats:
        result = run_lines(own, values | dict(zip(names, coefficients, strict=True)))[own[-1].name]
        if part.column == "collapsed":  # Their squares add up to the deviance of a logistic regression.
            misses = np.sqrt(-2 * np.log(np.clip(np.where(stood, 1 - result, result), 1e-12, 1)))
        else:
            misses = (np.log((result + floor) / (observed + floor)) / scatter)[stood]
        return np.append(misses, _PULL * (coefficients - usual))

    least = [_LEAST_POSITIVE if symbol in part.positive else -np.inf for symbol in part.starts]
    with np.errstate(all="ignore"):
        found = least_squares(residuals, first, bounds=(least, np.inf), ftol=1e-7).x
    return dict(zip(names, found.round(3).tolist(), strict=True))


def cross_validated(table: PopulationTable, cases: pd.DataFrame, starts: Coefficients) -> pd.DataFrame:
    """`cases` with the formula's lines beside them. Each group's come from a fit to the other groups."""
    parts = [
        table.estimated(own, fit_coefficients(table, cases.drop(own.index), starts))
        for _, own in cases.groupby("group")
    ]
    return cases.join(pd.concat(parts))


def margins_of(left_out: pd.DataFrame, support: Support) -> dict[str, float]:
    """From cross-validated cases. A result is multiplied by its margin to the power `intensity`."""
    stood = left_out[~left_out["collapsed"]]
    needed = {
        name: (stood[column] / stood[name]) ** (1 / stood["intensity"])
        for name, column in peak_results(support).items()
    }
    return {name: max(1.0, round(float(one.quantile(MARGIN_QUANTILE)), 3)) for name, one in needed.items()}


def fit_support(table: PopulationTable, support: Support) -> tuple[SupportFit, pd.DataFrame]:
    """The fit to all cases of one support, and those cases cross-validated."""
    cases = table.of(support)
    coefficients = fit_coefficients(table, cases)
    left_out = cross_validated(table, cases, coefficients)
    values = run_lines(lines(), table.given(cases) | coefficients)
    seen = {}
    for expression, _ in CHOSEN.values():
        chosen = evaluate_expression(expression, values)
        seen[expression] = (_outward(np.min(chosen), np.floor), _outward(np.max(chosen), np.ceil))
    return SupportFit(coefficients=coefficients, margins=margins_of(left_out, support), seen=seen), left_out


def _outward(value: float, rounding: Any) -> float:
    """To two figures."""
    unit = 10.0 ** (np.floor(np.log10(value)) - 1) if value > 0 else 1.0
    return float(f"{rounding(round(value / unit, 6)) * unit:.2g}")


def too_few_to_fit(table: PopulationTable) -> bool:
    """Whether any group lacks standing silos on the ground, or on a skirt."""
    counts = table.cases[~table.cases["collapsed"]].groupby(["support", "group"])["silo"].nunique()
    return len(counts) < GROUPS * len(SUPPORTS) or counts.min() < _FEWEST_SILOS
