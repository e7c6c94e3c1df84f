"""Whether a study's cases and stations determine every coefficient, and which to add if not."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

import numpy as np

from silofit.formula.coefficients import FACTORS, FactorName, FormName, Point
from silofit.formula.fit.shapes import HOPPER_SHAPES, WALL_SHAPES, Shape
from silofit.model.stations import WALL_STATIONS

_CANDIDATES: dict[FactorName, tuple[float, ...]] = {
    "c_g": (0.4, 0.6, 1.0, 0.8, 0.2, 0.7),
    "c_phi": (25.0, 35.0, 30.0, 28.0),
    "c_mu": (0.3, 0.5, 0.4),
}
"""Values of the paper's study, the most useful first."""


def varied_factors(point: Point, reference: Point) -> list[FactorName]:
    """The factors whose variable `point` moves away from the reference."""
    return [name for name in _CANDIDATES if value_of(point, name) != value_of(reference, name)]


def value_of(point: Point, factor: FactorName) -> float:
    return getattr(point, FACTORS[factor].variable)


def cases_to_add(
    points: Iterable[Point],
    reference: Point,
    *,
    has_hopper: bool = True,
    collapses: bool = False,
    form: FormName = "paper",
) -> list[Point]:
    """The cases that a fit still needs; none if it can go ahead.

    form: "refined" needs only one value of each input besides the reference. "paper" needs more.
    collapses: the silo falls above these points, so C_g makes do with one level besides the reference.
    """
    present = set(points)
    missing = [] if reference in present else [reference]
    for name in _CANDIDATES:
        values = [value_of(point, name) for point in present if varied_factors(point, reference) == [name]]
        if values and (form == "refined" or (collapses and name == "c_g")):
            continue
        at_one = value_of(reference, name)
        if form == "refined":
            added: Sequence[float] = [next(value for value in _CANDIDATES[name] if value != at_one)]
        else:
            added = _values_to_add(name, tuple(sorted(values)), at_one, has_hopper)
        missing += [reference.model_copy(update={FACTORS[name].variable: value}) for value in added]
    return missing


def stations_to_add(h_m: Sequence[float], form: FormName = "paper") -> list[float]:
    """The heights that the wall's pieces still need."""
    if form == "refined":
        return [end for end in (0.0, 1.0) if end not in h_m and len(h_m) < 2]

    def open_coefficients(heights: list[float]) -> int:
        profile = WALL_SHAPES["c_h"].undetermined(np.array(heights), np.array(heights), None)
        return profile + _open_on_grid(WALL_SHAPES["c_mu"], [0.3, 0.5], heights, 0.4)

    return _fill(list(h_m), WALL_STATIONS, open_coefficients)


@lru_cache(maxsize=256)  # A run asks the same for each variant and each choice of records.
def _values_to_add(
    name: FactorName, present: tuple[float, ...], reference: float, has_hopper: bool
) -> tuple[float, ...]:
    shapes = [WALL_SHAPES[name], *([HOPPER_SHAPES[name]] if has_hopper else [])]

    def open_coefficients(values: list[float]) -> int:
        return sum(_open_on_grid(shape, values, WALL_STATIONS, reference) for shape in shapes)

    return tuple(_fill(list(present), _CANDIDATES[name], open_coefficients))


def _open_on_grid(shape: Shape, values: Sequence[float], heights: Sequence[float], reference: float) -> int:
    value, h_m = np.meshgrid(np.array(values, float), np.array(heights, float))
    return shape.undetermined(value.ravel(), h_m.ravel(), reference)


def _fill(
    present: list[float], candidates: Sequence[float], open_coefficients: Callable[[list[float]], int]
) -> list[float]:
    """Take each candidate that settles another coefficient, until none is open."""
    added: list[float] = []
    still_open = open_coefficients(present)
    for candidate in candidates:
        if still_open and (left := open_coefficients([*present, *added, candidate])) < still_open:
            added.append(candidate)
            still_open = left
    return sorted(added)
