"""Over the records' IDA curves: fractiles after Vamvatsikos and Cornell (2002), and lognormal fragility."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from silofit.formula.fit.resampling import draws
from silofit.formula.quality import CONFIDENCE
from silofit.units import Floats

PERCENTS = (16, 50, 84)
FEWEST_FOR_FRACTILES = 3
FEWEST_FOR_FRAGILITY = 7
_FEWEST_REACHING = 3
_WIDEST_DISPERSION = 1.5
"""Beyond it the levels show no trend: records differ by 0.2 to 0.6 in practice."""


def fractile(demands: Floats, percent: int) -> Floats:
    """Along the last axis, on which infinity is a collapse. NaN once 100 − `percent` % have collapsed.

    It is the order statistic, or the mean of two where the share falls exactly between them. An interpolated
    percentile would reach for a collapsed neighbour, and end too soon.
    """
    ordered, position = np.sort(demands), demands.shape[-1] * percent / 100
    middle = (ordered[..., math.ceil(position) - 1] + ordered[..., math.floor(position)]) / 2
    return np.where(np.isfinite(middle), middle, np.nan)


def demand_along(curve: pd.DataFrame, measure: str, demand: str, at_rest: float, grid_g: Floats) -> Floats:
    """One record's demand at each intensity, straight between its levels.

    Past its last standing level that is infinite if the next collapsed, and otherwise unknown: NaN.
    """
    standing = curve.dropna(subset=demand)
    levels_g, values = np.append(0.0, standing[measure]), np.append(at_rest, standing[demand])
    beyond = np.inf if len(standing) < len(curve) else np.nan
    return np.where(grid_g > levels_g[-1] * (1 + 1e-9), beyond, np.interp(grid_g, levels_g, values))


def fractile_rows(curves: pd.DataFrame, measure: str, demand: str, at_rest: float) -> pd.DataFrame:
    """At each intensity that any record was run at, as long as the fate of every record is known."""
    grid_g = np.unique(curves[measure].to_numpy(float))
    by_record = [demand_along(own, measure, demand, at_rest, grid_g) for _, own in curves.groupby("record")]
    demands = np.transpose(by_record)
    rows = pd.DataFrame({"measure": measure, "demand": demand, "intensity_g": grid_g})
    rows = rows.assign(**{f"p{percent}": fractile(demands, percent) for percent in PERCENTS})
    rows = rows.assign(records=len(by_record), collapsed=np.isinf(demands).sum(axis=1))
    return rows[~np.isnan(demands).any(axis=1)]


@dataclass(frozen=True)
class Fragility:
    """P = Φ(ln(intensity / median_g) / dispersion). Both are NaN where `note` says what they need."""

    median_g: float = math.nan
    dispersion: float = math.nan
    note: str = ""


def fit_fragility(below_g: Floats, reached_g: Floats) -> Fragility:
    """Each record's capacity lies above `below_g`, which may be 0, and at most at `reached_g`, or infinity.

    A level shows only on which side of it a capacity lies, so every record is a censored observation.
    """
    if need := _needed(below_g, reached_g):
        return Fragility(note=need)
    from scipy.stats import CensoredData, norm  # Slow to import, and most studies have too few records.

    with np.errstate(divide="ignore", invalid="ignore"):
        bounds = np.log([below_g, reached_g])
        finite = bounds[np.isfinite(bounds)]
        data = CensoredData.interval_censored(*bounds)
        mean, dispersion = norm.fit(data, loc=finite.mean(), scale=finite.std())
    if not dispersion < _WIDEST_DISPERSION:
        return Fragility(note="The levels show no trend. Add levels over a wider range.")
    return Fragility(round(math.exp(mean), 3), round(float(dispersion), 3))


@dataclass(frozen=True)
class ResampledFragility:
    """Curves that scatter about the fitted one as the true curve may."""

    medians_g: Floats
    dispersions: Floats

    @staticmethod
    def ends(values: Floats) -> Floats:
        """Of the 90 % interval, from a row for each curve."""
        return np.quantile(values, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2], axis=0)

    def band(self, intensities_g: Floats) -> Floats:
        """The ends of the probability's interval at each intensity."""
        from scipy.special import ndtr

        return self.ends(ndtr(np.log(intensities_g / self.medians_g[:, None]) / self.dispersions[:, None]))


def resample_fragility(below_g: Floats, reached_g: Floats, curve: Fragility) -> ResampledFragility:
    """Each resample takes the likeliest curve of a grid about `curve`.

    An optimiser would take minutes. A resample that determines no curve is left out, as such a study is.
    """
    from scipy.special import ndtr

    steps = np.sinh(np.linspace(-3.5, 3.5, 141)) / 2  # Finest near the fitted median.
    grid = np.meshgrid(
        math.log(curve.median_g) + curve.dispersion * steps, curve.dispersion * np.geomspace(1 / 8, 4, 51)
    )
    means, dispersions = (axis.ravel() for axis in grid)
    with np.errstate(divide="ignore"):
        lower, upper = ndtr((np.log([below_g, reached_g])[..., None] - means) / dispersions)
    likelihoods = np.log(np.maximum(upper - lower, 1e-300))
    records = len(reached_g)
    drawn = np.array([one for one in draws(records) if not _needed(below_g[one], reached_g[one])])
    counts = (drawn[..., None] == np.arange(records)).sum(axis=1)
    best = np.concatenate([(some @ likelihoods).argmax(axis=1) for some in np.array_split(counts * 1.0, 10)])
    # The fit stands to the truth as a resample stands to the fit. Taken as they are, the resamples would
    # double the fit's own underestimate of the dispersion.
    shrinkage = dispersions[best] / curve.dispersion
    shifts = (math.log(curve.median_g) - means[best]) / shrinkage
    return ResampledFragility(curve.median_g * np.exp(shifts), curve.dispersion / shrinkage)


def _needed(below_g: Floats, reached_g: Floats) -> str:
    count, reaching = len(reached_g), int(np.isfinite(reached_g).sum())
    if count < FEWEST_FOR_FRAGILITY:
        return f"It needs at least {FEWEST_FOR_FRAGILITY} records, and the study has {count}."
    if reaching < _FEWEST_REACHING:
        return f"It needs at least {_FEWEST_REACHING} records that reach it. Add higher levels."
    if not below_g.any():
        return "Every record reaches it at the lowest level. Add lower levels."
    if below_g.max() <= reached_g.min():  # The likelihood then grows without end as the dispersion shrinks.
        return (
            "One capacity would explain every record, so the dispersion is unknown. Add levels near "
            f"{reached_g.min():.2g} g."
        )
    return ""
