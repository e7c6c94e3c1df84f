"""What every method must do."""

import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

from silofit.errors import InputError
from silofit.model.model_file import load_model
from silofit.report.figures.statics import draw_profiles
from silofit.statics import static_pressure
from silofit.statics.comparison import model_profiles
from silofit.statics.methods import METHODS

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

SILO = dict(diameter_m=12, height_m=22.5, unit_weight_kn_m3=8, phi_deg=28, mu=0.4)


def horizontal(method, depth_m, **changes):
    return static_pressure(method, depth_m, **SILO | changes).pressures.horizontal_kpa


@pytest.mark.parametrize("method", METHODS)
def test_limits(method):
    assert horizontal(method, 0) == 0
    assert horizontal(method, 9, mu=0) == pytest.approx(horizontal(method, 9, mu=1e-9), rel=1e-7)
    steepest = horizontal(method, 9, repose_deg=28)
    assert steepest == pytest.approx(horizontal(method, 9, repose_deg=28 - 1e-10), rel=1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_random_bins_as_arrays(method):
    rng = np.random.default_rng(3)
    diameter, slenderness, phi, mu, cone = rng.uniform([1, 0.1, 15, 0, 0.1], [50, 6, 45, 0.8, 1], (200, 5)).T
    silos = dict(
        diameter_m=diameter, height_m=diameter * slenderness, phi_deg=phi, mu=mu, repose_deg=cone * phi
    )
    depths_m = np.linspace(0, 1, 21)[:, None] * silos["height_m"]
    together = horizontal(method, depths_m, **silos)
    assert np.isfinite(together).all() and (together >= 0).all()
    assert (np.diff(together, axis=0) > 0).all()
    for index in range(5):
        alone = horizontal(method, depths_m[:, index], **{name: silos[name][index] for name in silos})
        assert together[:, index] == pytest.approx(alone)
    half = silos | {"diameter_m": diameter / 2, "height_m": silos["height_m"] / 2, "unit_weight_kn_m3": 16}
    assert horizontal(method, depths_m / 2, **half) == pytest.approx(together)


@pytest.mark.parametrize(
    ("method", "inside", "outside"),
    [
        ("janssen", (12, 18), (12, 17.9)),
        ("rankine", (12, 17.9), (12, 18)),
        ("coulomb", (12, 17.9), (12, 18)),
        ("modified-coulomb", (12, 17.9), (12, 18)),
        ("reimbert", (14.4, 10), (14.3, 10)),
        ("gb50077-appendix-c", (24, 12), (24, 12.1)),
        ("gb50077-appendix-c", (24, 8), (23.9, 8)),
        ("en1991-4", (30, 12.1), (30, 12)),
        ("en1991-4", (59, 40), (60, 40)),
    ],
)
def test_use_outside_the_range_is_said(method, inside, outside):
    within, beyond = (
        static_pressure(method, 1, **SILO | {"diameter_m": d, "height_m": h}) for d, h in (inside, outside)
    )
    assert within.outside_range is None
    assert beyond.outside_range in beyond.notes[0]


@pytest.mark.parametrize("method", METHODS)
def test_each_code_says_how_far_it_is_checked(method):
    profile = static_pressure(method, 1, **SILO)
    assert profile.unchecked == ("unchecked" in profile.label) == (method in ("gb50077", "aci313"))
    assert any("second hand" in note for note in profile.notes) == (
        method in ("en1991-4", "gb50077-appendix-c")
    )


@pytest.mark.parametrize(
    ("method", "depth_m", "changes", "message"),
    [
        ("jansen", 1, {}, "Choose from janssen"),
        ("janssen", -1, {}, "depth"),
        ("janssen", 23, {}, "below the foot"),
        ("janssen", [1, np.nan], {}, "depth"),
        ("janssen", "deep", {}, "expected a number"),
        ("janssen", [1, 2], {"mu": [0.1, 0.2, 0.3]}, "broadcast"),
        ("rankine", [1, 2], {"k": [0.1, 0.2, 0.3]}, "broadcast"),
        ("rankine", 1, {"k": "unified", "b": [0, 1], "phi_deg": [25, 30, 35]}, "broadcast"),
        ("janssen", 1, {"unit_weight_kn_m3": 8000}, "kN/m³"),
        ("janssen", 1, {"diameter_m": 0}, "diameter"),
        ("janssen", 1, {"mu": 21.8}, "tangent"),
        ("janssen", 1, {"k": -0.3}, "k: -0.3 is outside"),
        ("janssen", 1, {"b": 0.5}, "unified"),
        ("janssen", 1, {"repose_deg": 0.41}, "degrees"),
        ("airy", 1, {"k": 0.4}, "its own ratio"),
        ("gb50077-appendix-c", 1, {"repose_deg": 29}, "steeper than phi"),
        ("gb50077", 1, {"gb_flow_factor": 2}, "0.9 to 1.4"),
        ("aci313", 1, {"aci_edition": 1991}, "1997 or 2016"),
        ("en1991-4", 1, {"height_m": 5, "k": 2, "mu": 1, "repose_deg": 40}, "no solution"),
    ],
)
def test_bad_input(method, depth_m, changes, message):
    with pytest.raises(InputError, match=message):
        static_pressure(method, depth_m, **SILO | changes)


def test_a_models_profiles_are_filling_pressures_drawn_against_relative_height():
    profiles = model_profiles(load_model("paper-silo"))
    assert [each.method for each in profiles] == ["janssen", "airy", "gb50077", "en1991-4", "aci313"]
    axes = Figure().subplots()
    draw_profiles(axes, profiles)
    lines = {line.get_label(): line.get_xydata() for line in axes.lines}
    assert lines["GB 50077 (unchecked)"][[0, -1]] == pytest.approx(np.array([[0, 1], [39.69, 0]]), abs=0.005)


def test_the_package_imports_numpy_alone():
    code = (
        "import sys, numpy; before = set(sys.modules); import silofit.statics;"
        "loaded = {name.split('.')[0] for name in set(sys.modules) - before};"
        "print(loaded - sys.stdlib_module_names - {'numpy'})"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "{'silofit'}"
