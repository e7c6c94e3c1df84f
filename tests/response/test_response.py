"""Histories made by formula go in, so that every figure that comes out is known beforehand."""

from dataclasses import replace
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

from silofit.engine.problem import Settled, Solution
from silofit.errors import UnhealthyCaseError
from silofit.response.health import check_health
from silofit.response.paraview import peak_strains, write_envelope, write_series
from silofit.response.reduction import summarise
from silofit.response.wall_pressures import band_weights
from silofit.verification.silos import paper_analysis, problem_of

ANALYSIS = paper_analysis("opensees", mesh="coarse")
GROUND_G = np.zeros(400)
OMEGA = 2 * np.pi * 2.5


@pytest.fixture(scope="module")
def made():
    """2 kPa a metre of depth at rest; then 10 kPa cos θ at 2.5 Hz, with a rattle of 30 kPa at 80 Hz."""
    problem = problem_of(ANALYSIS, GROUND_G)
    x, y, z = problem.points_m[problem.contacts.wall_node].T
    since = np.maximum(problem.time_s - 0.1, 0)[:, None]
    swell = np.sin(np.pi * since / 2) ** 2
    pressure = 2e3 * (30.5 - z) + 10e3 * np.sin(OMEGA * since) * np.cos(np.arctan2(y, x))
    pressure += 30e3 * swell * np.cos(2 * np.pi * 80 * since)
    heights = problem.points_m[problem.recorded_nodes, 2]
    sway = (0.0175 * (1 - np.cos(OMEGA * since)) * heights / 35)[:, :, None] * [1, 0, 0]
    weight = 9.80665 * problem.mass_kg[problem.base.moves(2)].sum()
    solution = Solution(
        pressure_pa=pressure.astype(np.float32),
        raw_peak_pa=pressure.max(axis=0),
        displacement_m=sway,
        reaction_n=[0, 0, weight] + np.sin(OMEGA * since) * [3e6, 0, 0],
        frequency_hz=2.5,
        tension_share=np.zeros(problem.outputs),
        frames_m=np.zeros((0, len(problem.points_m), 3), np.float32),
        time_step_s=0.005,
        seconds=1,
        stepping_seconds=1,
    )
    return problem, solution


def summary(made, **changes):
    problem, solution = made
    return summarise(ANALYSIS, problem, replace(solution, **changes), GROUND_G)


def test_stations_are_banded_and_filtered_with_the_raw_peak_beside_them(made):
    stations = {each.station: each for each in summary(made).stations}
    assert list(stations) == ["hopper", "0", "0.25", "0.5", "0.75", "1"]
    # The band at the surface is cut short there, so its middle is a sixteenth of the height down.
    for name, depth_m in {"hopper": 24.75, "0.25": 16.875, "0.5": 11.25, "1": 22.5 / 16}.items():
        assert stations[name].static_kpa == pytest.approx(2 * depth_m, rel=1e-5)
        assert stations[name].peak_kpa == pytest.approx(2 * depth_m + 10, abs=0.05)
        assert stations[name].raw_peak_kpa > 2 * depth_m + 38


def test_the_node_that_slides_off_the_transition_does_not_lower_the_foot(made):
    problem, solution = made
    _, wall = problem.contact_grids
    slid = solution.pressure_pa.copy()
    slid[:, wall.contacts[0]] = 0
    assert summary(made, pressure_pa=slid).stations == summary(made).stations


def test_sway_and_shear_are_those_of_the_whole_silo(made):
    result = summary(made)
    assert result.roof_drift_ratio == pytest.approx(0.001)
    assert not result.beyond_small_displacement
    assert result.base_shear_kn == pytest.approx(6000, rel=0.005)
    assert result.levels[0].peak_acceleration_g == 0
    # The sway starts with a step in acceleration, which the filter overshoots by a few per cent.
    assert result.levels[-1].peak_acceleration_g == pytest.approx(0.0175 * OMEGA**2 / 9.80665, rel=0.1)


def test_band_weights_match_a_dense_average():
    random = np.random.default_rng(2)
    for _ in range(50):
        rings, values = np.sort(random.uniform(0, 10, 9)), random.normal(size=9)
        centre, half = random.uniform(rings[0], rings[-1]), random.uniform(0.01, 4)
        dense = np.linspace(max(rings[0], centre - half), min(rings[-1], centre + half), 200001)
        expected = np.interp(dense, rings, values).mean()
        assert band_weights(rings, centre, half) @ values == pytest.approx(expected, abs=1e-4)


FAULTS = {
    "not finite": lambda s: {
        "pressure_pa": np.where(s.pressure_pa == s.pressure_pa.max(), np.nan, s.pressure_pa)
    },
    "weight against reactions": lambda s: {"reaction_n": s.reaction_n * 1.01},
    "swing": lambda s: {"reaction_n": s.reaction_n * (1 + 0.05 * (-1) ** np.arange(420))[:, None]},
    "in shaking": lambda s: {"reaction_n": s.reaction_n * np.repeat([1, 0.9], [20, 400])[:, None]},
    "unsupported": lambda s: {"settled": Settled(60, 0.01)},
    "penetration": lambda s: {"raw_peak_pa": s.raw_peak_pa * 100},
    "in tension": lambda s: {"tension_share": s.tension_share + 0.11},
    "sways too far": lambda s: {"displacement_m": s.displacement_m * 200},
    "energy": lambda s: {"energy_error": float("nan")},
}


@pytest.mark.parametrize("cause", FAULTS)
def test_an_unhealthy_case_gives_no_result(made, cause):
    with pytest.raises(UnhealthyCaseError, match=cause):
        summary(made, **FAULTS[cause](made[1]))


@pytest.mark.parametrize("calm_outputs", [0, 4000])
def test_tension_counts_by_how_long_it_lasts_however_long_the_record_is(made, calm_outputs):
    problem, solution = made
    shares = np.pad(np.full(4, 0.5), (100, 316 + calm_outputs))
    checks = {one.name: one.value for one in check_health(problem, replace(solution, tension_share=shares))}
    expected = 0.5 * 4 * problem.time_step_s / problem.gravity.period_s
    assert checks["share of the fill in tension"] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(("strain", "state"), [(5e-5, 0), (5e-4, 1), (3e-3, 2), (-3e-3, 3)])
def test_damage_follows_from_a_uniform_stretch_whatever_the_rigid_motion(made, strain, state):
    problem, solution = made
    frame = strain * problem.points_m + np.cross([0.01, 0.02, 0.03], problem.points_m) + 0.1
    peaks = peak_strains(problem, replace(solution, frames_m=frame[None]))
    np.testing.assert_allclose(peaks["tensile_strain" if strain > 0 else "compressive_strain"], abs(strain))
    reinforced = np.array([each.softening is not None for each in problem.sections])[problem.shell_section]
    np.testing.assert_array_equal(peaks["damage"], state * reinforced)


def test_paraview_files_read_back(made, tmp_path):
    problem, solution = made
    frames = np.arange(1.0, 11)[:, None, None] * np.full_like(problem.points_m, 0.01)
    problem, solution = (
        replace(problem, frame_every=42),
        replace(solution, frames_m=frames.astype(np.float32)),
    )
    write_envelope(tmp_path / "envelope.vtu", problem, solution, summary(made))
    envelope = meshio.read(tmp_path / "envelope.vtu")
    x, y, z = envelope.points.T
    middle = (z > 12) & (z < 26)
    expected = 2 * (30.5 - z) + 10 * np.abs(x) / np.maximum(np.hypot(x, y), 1e-9)
    np.testing.assert_allclose(envelope.point_data["peak_kpa"][middle], expected[middle], atol=0.1)
    assert not envelope.cell_data["damage"][0].any()

    write_series(tmp_path / "series.pvd", problem, solution)
    steps = ElementTree.parse(tmp_path / "series.pvd").findall("Collection/DataSet")
    assert [float(step.get("timestep")) for step in steps] == [1.05, 2.1]
    np.testing.assert_allclose(meshio.read(tmp_path / steps[1].get("file")).point_data["displacement_m"], 0.1)
