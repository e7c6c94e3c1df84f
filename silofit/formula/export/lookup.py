"""The formula as a CSV table over a grid of PGA, φ, μ and station."""

import math
from itertools import chain, product, repeat
from pathlib import Path

import numpy as np

from silofit.files.table import write_table
from silofit.formula.coefficients import FACTORS
from silofit.formula.description import describe_sa
from silofit.formula.export.contents import Contents

_CODE_LEVELS_G = (0.15, 0.22, 0.31)
"""Design PGAs of GB 50011 that fall between the tenths."""
_MOST_STEPS = 15


def write_lookup(contents: Contents, path: Path) -> None:
    coefficients = contents.coefficients
    ranges, reference = coefficients.ranges, coefficients.reference
    points = list(
        product(
            _grid(ranges.pga_g, 0.1, reference.pga_g, *_CODE_LEVELS_G),
            _grid(ranges.phi_deg, 1.0, reference.phi_deg),
            _grid(ranges.mu, 0.05, reference.mu),
            coefficients.stations,
        )
    )
    pga_g, phi_deg, mu, stations = zip(*points, strict=True)
    result = contents.evaluate(stations, pga_g=pga_g, phi_deg=phi_deg, mu=mu)
    results = np.column_stack([getattr(result, name) for name in (*FACTORS, "pressure_kpa")])
    largest_kpa = np.full(len(points), np.nan) if result.transition_kpa is None else result.transition_kpa
    ends = np.empty((len(points), len(FACTORS), 2))
    for station in coefficients.stations:
        own = np.equal(stations, station)
        for index, (name, values) in enumerate(
            zip(FACTORS, ([0.0] * len(points), pga_g, phi_deg, mu), strict=True)
        ):
            ends[own, index] = np.transpose(coefficients.interval(name, station, np.array(values)[own]))
    bounds = (
        [f"{name}_{end}" for name in FACTORS for end in ("low", "high")] if coefficients.intervals else []
    )
    constants = {
        "radius_m": coefficients.silo.radius_m,
        "unit_weight_kn_m3": coefficients.silo.unit_weight_kn_m3,
        "form": result.form,
        "sa": result.sa,
        "margin": result.margin,
    }
    # The notes run down a column: lines above the header would defeat plain CSV readers.
    about = chain(
        coefficients.form_notices(contents.form),
        contents.notices,
        contents.about,
        [describe_sa(coefficients, contents.sa)],
        repeat(""),
    )
    write_table(
        path,
        (
            "pga_g",
            "phi_deg",
            "mu",
            "station",
            *FACTORS,
            "pressure_kpa",
            "transition_kpa",
            *constants,
            "about",
            *bounds,
        ),
        (
            (
                *point,
                *(f"{value:.8g}" for value in values),
                None if math.isnan(kpa) else f"{kpa:.8g}",
                *constants.values(),
                note,
                *(f"{end:.6g}" for end in interval.ravel()[: len(bounds)]),
            )
            for point, values, kpa, note, interval in zip(
                points, results, largest_kpa, about, ends, strict=False
            )
        ),
    )


def _grid(span: tuple[float, float], step: float, *landmarks: float) -> list[float]:
    """Round values across `span`, its ends, and the landmarks inside it."""
    low, high = span
    step *= max(1, math.ceil((high - low) / step / _MOST_STEPS))
    steps = (round(count * step, 9) for count in range(math.floor(low / step), math.ceil(high / step) + 1))
    return sorted(value for value in {low, high, *landmarks, *steps} if low <= value <= high)
