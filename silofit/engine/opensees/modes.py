"""The frequency of the silo's sway."""

from typing import Any

import numpy as np

from silofit.engine.opensees.domain import build_domain
from silofit.engine.opensees.transient import choose_analysis
from silofit.engine.problem import Problem
from silofit.engine.sway_modes import free_masses_kg, sway_modes
from silofit.errors import RepeatableError

_MODE_COUNTS = (4, 16, 64, 160)
"""For each axis of sway."""
_LEAST_MASS_SHARE = 0.1


def lateral_frequency_hz(ops: Any, problem: Problem) -> float:
    build_domain(ops, problem, for_modes=True)
    choose_analysis(ops)
    mass_kg, free_kg = problem.mass_kg, free_masses_kg(problem)
    for count in np.multiply(_MODE_COUNTS, len(free_kg)).tolist():
        squares, participation = np.array(ops.eigen(count)), []
        for mode in range(1, count + 1):
            shape = np.array([ops.nodeEigenvector(node + 1, mode)[:3] for node in range(len(mass_kg))])
            moved_kg = (free_kg * shape.T[: len(free_kg)]).sum(axis=1)
            participation.append(moved_kg / np.sqrt(mass_kg @ (shape**2).sum(axis=1) * free_kg.sum(axis=1)))
        if (sway := sway_modes(np.array(participation))).are_sure:
            break
    if np.square(participation).sum() < _LEAST_MASS_SHARE:
        raise RepeatableError(
            f"OpenSees finds no sway among the silo's lowest {count} modes, which belong to its thin parts. "
            "Thicken the roof or the empty top of the wall, or use engine: explicit."
        )
    return sway.frequency_hz(squares)
