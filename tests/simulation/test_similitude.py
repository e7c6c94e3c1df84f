"""A small model in exact similitude gives its prototype's numbers, with no setting changed."""

import math
from dataclasses import replace

import pytest

import silofit
from silofit.engine.support import estimate_cost, resolved
from silofit.errors import InputError
from silofit.mesh.sizes import mesh_size
from silofit.model.analysis import Analysis
from silofit.model.model_file import load_model
from silofit.workflow.planner import plan_study


def scaled(model, length, stress):
    """Lengths and stresses times those factors, and unit weights so as to keep the similitude."""
    factors = {"_m": length, "pa": stress, "m3": stress / length}

    def times(value, factor=None):
        if isinstance(value, dict):
            return {key: times(each, factors.get(key[-2:])) for key, each in value.items()}
        if isinstance(value, tuple):
            return [times(each) for each in value]
        return value * factor if value and factor else value

    full = load_model(model)
    return load_model(times(full.model_dump() | {"fill": full.fill.as_numbers().model_dump()}))


def small_over_full(model, length, stress, pga_g, duration_s, **settings):
    """The peaks and the pressures at rest of the small model over its prototype's, at the same scale."""
    record, time = silofit.read_record("el-centro"), math.sqrt(length)
    settings = {"mesh": "coarse", "warn": False} | settings
    full = silofit.simulate(model, record, pga_g, duration_s=duration_s, **settings)
    small = silofit.simulate(
        scaled(model, length, stress),
        replace(record, dt_s=record.dt_s * time),
        pga_g,
        duration_s=duration_s * time,
        **settings,
    )
    columns = ["static_kpa", "peak_kpa"]
    return (small.stations[columns] / stress / full.stations[columns]).to_numpy()


@pytest.mark.parametrize(
    ("engine", "model", "stress", "wall", "duration_s"),
    [
        ("explicit", "paper-silo", 1, "rc", 3),
        ("explicit", "squat-wheat-silo", 0.1, "elastic", 3),
        ("explicit", "paper-silo-with-openings", 1, "elastic", 1),
        ("explicit", "silo-on-columns", 1, "elastic", 1),
        ("explicit", "steel-silo", 1, "rc", 1),
        pytest.param("opensees", "paper-silo", 0.1, "elastic", 0.6, marks=pytest.mark.slow),
    ],
)
def test_a_tenth_scale_model_gives_the_prototypes_pressures(engine, model, stress, wall, duration_s):
    ratios = small_over_full(model, 0.1, stress, 0.4, duration_s, engine=engine, wall=wall)
    assert ratios == pytest.approx(1, abs=0.02)


def defaults(model, **settings):
    analysis = resolved(Analysis(model=load_model(model), **{"pga_g": 0.1} | settings))
    solver = analysis.solver
    return solver.contact_stiffness_factor, solver.time_step_s, analysis.response.low_pass_hz


def test_defaults_follow_a_small_silo_and_never_grow_coarser_for_a_large_one():
    assert defaults("paper-silo") == defaults(scaled("paper-silo", 2, 1)) == (5, 0.005, 25)
    assert defaults("paper-silo", pga_g=0.4) == (5, 0.00125, 25)
    assert defaults(scaled("paper-silo", 1 / 16, 1 / 16)) == pytest.approx((80, 0.00125, 100))


def test_a_stated_value_is_not_scaled():
    stated = {
        "solver": {"contact_stiffness_factor": 5, "time_step_s": 0.004},
        "response": {"low_pass_hz": 25},
    }
    assert defaults(scaled("paper-silo", 0.1, 0.1), **stated) == (5, 0.004, 25)


@pytest.mark.parametrize("engine", ["opensees", "explicit"])
@pytest.mark.parametrize("solver", [{}, {"time_step_s": 0.02}])
def test_a_model_costs_what_its_prototype_does(engine, solver):
    def cost(model, time):
        step = {key: value * time for key, value in solver.items()}
        analysis = Analysis(model=model, pga_g=0.4, engine=engine, solver=step, paraview="envelope")
        estimate = estimate_cost(analysis, 10 * time)
        return estimate.seconds, estimate.memory_mb

    assert cost(scaled("paper-silo", 1 / 16, 1 / 16), 1 / 4) == pytest.approx(
        cost(load_model("paper-silo"), 1)
    )


def test_a_model_keeps_a_strip_of_wall_that_is_under_a_centimetre():
    values = load_model("paper-silo").model_dump()
    values["geometry"]["height_m"] = 30.55
    full, small = load_model(values), scaled(values, 0.1, 0.1)
    assert mesh_size(small.geometry, "coarse") == mesh_size(full.geometry, "coarse")


@pytest.mark.parametrize(
    ("block", "key", "value"),
    [
        ("reinforcement", "yield_strength_mpa", 60),
        ("concrete", "compressive_strength_mpa", 4),
        ("fill", "unit_weight_kn_m3", 50),
        ("geometry", "roof_thickness_m", 0.002),
    ],
)
def test_only_a_laboratory_model_may_have_a_models_materials(block, key, value):
    def load(model):
        values = model.model_dump()
        return load_model(values | {block: values[block] | {key: value}})

    assert getattr(getattr(load(scaled("paper-silo", 0.1, 1)), block), key) == value
    with pytest.raises(InputError, match=rf"{block}\.{key}: {value} is outside.*Only a model up to 6 m"):
        load(load_model("paper-silo"))


def test_a_study_of_a_model_tapers_its_records_over_the_models_time():
    def kept_s(model):
        study = {
            "model": model.model_dump(),
            "records": "el-centro",
            "pga_g": 0.1,
            "arias_window": [0.2, 0.8],
        }
        return plan_study(study).motions[0].x.duration_s

    shorter_s = kept_s(load_model("paper-silo")) - kept_s(scaled("paper-silo", 1 / 25, 0.2))
    assert shorter_s == pytest.approx(2 * (0.5 - 0.1))
