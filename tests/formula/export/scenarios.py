"""Inputs on which every live export must agree with the API, in its numbers and in its refusals."""

import numpy as np
import pytest

from silofit.errors import InputError
from silofit.formula import peak_pressure

UNDER_TRANSITION = "under transition"
_START = {"radius_m": 6, "unit_weight_kn_m3": 8, "pga_g": 0.1, "phi_deg": 28, "mu": 0.4}
_CHOICES = {"form": "paper", "sa": "reference", "margin": False, "extrapolate": False}

SCENARIOS = [
    (name, _START | _CHOICES | changed)
    for name, changed in [
        ("published", {"pga_g": 0.45, "phi_deg": 30, "mu": 0.3}),
        ("published", {"pga_g": 0.55, "phi_deg": 26.5, "mu": 0.5, "sa": "pga", "radius_m": 9}),
        ("published", {"pga_g": 1.2}),
        ("published", {"pga_g": 2.9, "extrapolate": True}),
        ("published", {"phi_deg": 0.49, "extrapolate": True}),
        ("published", {"mu": "", "extrapolate": True}),
        ("fitted", {"pga_g": 0.22, "phi_deg": 33, "mu": 0.33, "margin": True, "unit_weight_kn_m3": 7.5}),
        ("fitted", {"pga_g": 0.83, "phi_deg": 25, "mu": 0.47, "margin": True, "form": "refined"}),
        ("fitted", {"pga_g": 1.2, "phi_deg": 24, "extrapolate": True, "form": "refined"}),
        ("weak", {"pga_g": 0.59, "extrapolate": True}),
        ("weak", {"pga_g": 0.6, "extrapolate": True}),
        ("flat", {"pga_g": 0.57, "phi_deg": 35, "mu": 0.31, "form": "refined"}),
    ]
]


def assert_agrees(coefficients, inputs, station, pressure_kpa, status):
    """`pressure_kpa` is None where the export gave no number; `status` is whatever it said."""
    places = np.atleast_1d(np.array(station, object))
    is_largest = places == UNDER_TRANSITION
    try:
        expected = peak_pressure(
            coefficients, station=np.where(is_largest, "hopper", places).tolist(), warn=False, **inputs
        )
    except InputError:
        assert pressure_kpa is None, (inputs, station)
        return
    expected_kpa = np.where(is_largest, expected.transition_kpa, expected.pressure_kpa).astype(float)
    assert pressure_kpa is not None, (inputs, station)
    assert np.atleast_1d(pressure_kpa) == pytest.approx(expected_kpa, rel=1e-8), (inputs, station)
    for word in ("extrapolated", "unlike", "fitted to"):
        assert (word in status.lower()) == any(word in warning for warning in expected.warnings), inputs
