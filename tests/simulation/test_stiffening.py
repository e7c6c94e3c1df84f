"""A fill with one modulus for filling and another for shaking, from the model file to both engines."""

from dataclasses import replace

import numpy as np
import pytest

from silofit.engine import solve
from silofit.mesh.build import mesh_of
from silofit.model.model_file import load_model
from silofit.simulation.simulator import Simulator
from silofit.verification.shear_column import check_shear_column
from silofit.verification.silos import paper_analysis, problem_of
from silofit.verification.suite import strong_el_centro

MODULI = {"elastic_modulus_mpa": 50, "loading_modulus_mpa": 5, "modulus_exponent": 0.5}


def values_of(name="squat-wheat-silo", **fill):
    return load_model(name).model_dump() | {"fill": {"solid": "wheat"} | MODULI | fill}


def analysis_of(engine="explicit", **fill):
    return paper_analysis(engine, model=load_model(values_of(**fill)), mesh="coarse", wall="elastic")


@pytest.mark.parametrize("engine", ["explicit", "opensees"])
def test_a_shear_column_follows_its_closed_forms(engine):
    assert [check.verdict for check in check_shear_column(engine)] == ["pass"] * 5


def test_stiffening_moves_nothing_and_keeps_the_pressures_of_the_loading_modulus():
    problem = problem_of(analysis_of(), np.zeros(100))
    stiffened = solve("explicit", problem)
    soft = solve("explicit", replace(problem, fill=replace(problem.fill, stiffening=None)))
    assert np.abs(stiffened.pressure_pa - soft.pressure_pa[0]).max() < 0.005 * soft.pressure_pa.max()
    assert stiffened.frequency_hz > 2 * soft.frequency_hz
    assert stiffened.energy_error < 1e-3


def test_a_case_does_not_take_the_stiffness_of_another_friction():
    record, rough, smooth = strong_el_centro(0.5), analysis_of(), analysis_of(mu=0.2)
    mesh = mesh_of(rough)
    with Simulator() as shared, Simulator() as alone:
        first, second = (shared.simulate(one, mesh, record) for one in (rough, smooth))
        assert second.stations == alone.simulate(smooth, mesh, record).stations
    assert second.frequency_hz != pytest.approx(first.frequency_hz, rel=1e-3)


@pytest.mark.slow
def test_the_engines_agree():
    record, mesh = strong_el_centro(1.0), mesh_of(analysis_of())
    with Simulator() as simulator:
        ours, theirs = (
            simulator.simulate(analysis_of(one), mesh, record) for one in ("explicit", "opensees")
        )
    assert ours.frequency_hz == pytest.approx(theirs.frequency_hz, rel=0.005)
    for field, share in (("static_kpa", 0.02), ("peak_kpa", 0.05)):
        found, expected = ([getattr(one, field) for one in each.stations] for each in (ours, theirs))
        assert found == pytest.approx(expected, abs=share * max(expected))


def test_the_surface_keeps_the_modulus_of_one_kilopascal():
    moduli_pa = problem_of(analysis_of()).fill.stiffening.moduli_pa(np.array([-5e3, 0, 1e3, 25e3, 100e3]))
    assert moduli_pa == pytest.approx([5e6, 5e6, 5e6, 25e6, 50e6])
