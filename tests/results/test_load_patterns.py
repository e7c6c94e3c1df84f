"""A case's actions and load patterns, against statics and against one another."""

import numpy as np
import pandas as pd
import pytest

import silofit
from silofit.engine.action_watch import ActionWatch
from silofit.engine.filtering import low_pass
from silofit.engine.problem import Frames
from silofit.response.load_points import LoadPoints
from silofit.verification.silos import paper_analysis, problem_of
from silofit.verification.wall_forces import pattern_resultants

SHAKING = {
    "paper-silo": "el-centro",
    "squat-wheat-silo": "el-centro",
    "silo-on-columns": {"x": "el-centro", "y": "shw2-stand-in"},
}


def simulate(model, pga_g=0.1, **settings):
    settings = {"engine": "explicit", "mesh": "coarse", "duration_s": 1.5, "warn": False} | settings
    return silofit.simulate(model, SHAKING[model], pga_g, **settings)


@pytest.fixture(scope="module", params=SHAKING)
def case(request):
    return simulate(request.param)


def test_each_pattern_is_in_equilibrium_with_the_supports(case):
    assert list(case.patterns) == ["base-moment", "hoop-force", "hoop-bending"]
    assert case.patterns["base-moment"].overturning_knm == pytest.approx(case.overturning_knm)
    for pattern in case.patterns.values():
        shear_kn, moment_knm = pattern_resultants(pattern)
        assert shear_kn == pytest.approx(pattern.base_shear_kn, abs=0.03 * case.base_shear_kn)
        assert moment_knm == pytest.approx(pattern.overturning_knm, abs=0.03 * case.overturning_knm)


def test_the_walls_pressures_and_its_fourier_terms_give_its_forces(case):
    pattern = case.patterns["base-moment"]
    wall = pattern.points.query("part == 'wall'")
    terms = pattern.fourier.query("part == 'wall'").set_index(["load", "height_m"])
    angle = np.radians(wall["angle_deg"].to_numpy())

    def series(load):
        own = terms.loc[load].loc[wall["z_m"]]
        waves = (
            own[f"cos{n}_kpa"] * np.cos(n * angle) + own[f"sin{n}_kpa"] * np.sin(n * angle)
            for n in range(1, 5)
        )
        return (own["cos0_kpa"] + sum(waves)).to_numpy()

    def forces_kn(kpa):
        out, hoop = kpa("pressure"), kpa("friction_hoop")
        along = [
            out * np.cos(angle) - hoop * np.sin(angle),
            out * np.sin(angle) + hoop * np.cos(angle),
            kpa("friction_up"),
        ]
        inertia = [kpa(f"inertia_{axis}") for axis in "xyz"]
        return (np.add(along, inertia) * wall["area_m2"].to_numpy()).T

    listed_kn = wall[["fx_kn", "fy_kn", "fz_kn"]].to_numpy()
    assert forces_kn(lambda load: wall[f"{load}_kpa"].to_numpy()) == pytest.approx(listed_kn, abs=0.01)
    assert forces_kn(series).sum(axis=0) == pytest.approx(listed_kn.sum(axis=0), rel=1e-3, abs=0.1)
    assert series("pressure") == pytest.approx(wall["pressure_kpa"], abs=0.1 * wall["pressure_kpa"].max())
    assert listed_kn[:, 2].sum() < 0 < wall["pressure_kpa"].mean()


def test_envelopes_enclose_the_state_at_rest(case):
    rings = case.actions
    for force in ("hoop_kn_m", "meridional_kn_m"):
        assert (rings[f"least_{force}"] <= rings[f"static_{force}"]).all()
        assert (rings[f"static_{force}"] <= rings[f"peak_{force}"]).all()
    assert (rings["hoop_bar_force_kn_m"] >= rings["peak_hoop_kn_m"]).all()
    assert rings["hoop_bar_stress_ratio"].between(0, 1).all()
    assert rings["plate_stress_ratio"].isna().all()


def test_the_skirt_carries_the_weight_and_the_hopper_hangs():
    case = simulate("paper-silo", wall="elastic")
    foot = case.actions.iloc[0]
    points = case.patterns["base-moment"].points
    fill_kn = 8 * np.pi * (36 * 22.5 + 4.5 * (36 + 6 + 1) / 3)
    assert -foot["static_meridional_kn_m"] * 12 * np.pi == pytest.approx(
        fill_kn + points["weight_kn"].sum(), rel=0.015
    )
    assert (case.actions.query("part == 'hopper'")["static_meridional_kn_m"] > 0).all()
    assert case.actions["hoop_bar_stress_ratio"].isna().all()
    hopper = case.stations.iloc[0]
    assert hopper["transition_peak_kpa"] == case.rings.query("part == 'hopper'")["peak_kpa"].max()
    assert hopper["transition_peak_kpa"] > hopper["transition_static_kpa"] > hopper["static_kpa"]
    assert case.stations["transition_peak_kpa"][1:].isna().all()


def test_slow_shaking_moves_all_the_fill_of_a_hanging_silo_with_its_wall(tmp_path):
    time_s = np.arange(0, 4, 0.02)
    pd.Series(np.sin(np.pi * time_s / 4) ** 2).to_csv(tmp_path / "slow.txt", index=False, header=False)
    record = silofit.read_record(tmp_path / "slow.txt", dt_s=0.02, units="g")
    settings = {"engine": "explicit", "mesh": "coarse", "arias_window": None, "warn": False}
    case = silofit.simulate("paper-silo", record, 0.1, **settings)
    assert case.effective_mass_ratio == pytest.approx(1, abs=0.02)


def test_the_bars_stress_reaches_yield_with_the_limit_state_and_stops_at_a_collapse():
    case = simulate("paper-silo", 1.5, duration_s=3)
    assert case.outcome == "collapsed"
    for bars in ("hoop", "vertical"):
        has_yielded = f"{bars}-yielded" in set(case.limit_states["state"])
        assert (case.actions[f"{bars}_bar_stress_ratio"].max() >= 1) == has_yielded
    assert "vertical-yielded" in set(case.limit_states["state"])
    assert max(one.time_s for one in case.patterns.values()) <= case.limit_states["time_s"].max()


@pytest.mark.parametrize("seed", range(4))
def test_a_stream_of_any_strides_has_the_envelope_of_the_whole_history(seed):
    chance = np.random.default_rng(seed)
    count = int(chance.integers(40, 400))
    problem = problem_of(paper_analysis("explicit", mesh="coarse"), np.zeros(2 * count))
    frames = Frames.zeros(problem, count, np.float64)
    history = np.pad(chance.standard_normal(count - 30), (30, 0)) * np.linspace(1, 3, count)
    frames.forces["shells"][:] = history[:, None, None]
    watch, cuts = ActionWatch(problem, problem.recording), np.sort(chance.integers(0, count, 6))
    for start, end in zip([0, *cuts], [*cuts, count], strict=True):
        watch.look(frames[start:end], 0.0)
    loading, smooth = watch.finish(), low_pass(history, 0.01, 25.0)
    assert loading.largest == pytest.approx(smooth.max(), rel=0.01)
    assert loading.least == pytest.approx(smooth.min(), rel=0.01)
    assert loading.instants["hoop-force"].output == 2 * smooth.argmax() + 1


@pytest.mark.parametrize("text", ["", "AAAA", "not base64!"])
def test_damaged_loads_are_refused(text):
    with pytest.raises(ValueError, match=r"."):
        LoadPoints.unpacked(text)
