"""The K that a fill reaches at rest, against elasticity and the active limit."""

from dataclasses import replace

import numpy as np
import pytest

import silofit
from silofit.engine import solve
from silofit.response.wall_pressures import reached_lateral_ratio
from silofit.verification.silos import problem_of, tall_analysis, with_rigid_wall


@pytest.mark.parametrize("engine", ["explicit", "opensees"])
def test_a_rough_rigid_wall_gives_the_elastic_ratio_and_carries_the_fill(engine):
    """Most of the weight hangs on the friction here, so a wrong friction force cannot pass."""
    problem = with_rigid_wall(problem_of(tall_analysis(engine, mesh="coarse", fill_criterion="elastic")))
    problem = replace(problem, damping_frequency_hz=1.0)
    solution = solve(engine, problem)
    weight_n = problem.gravity.force_n[np.unique(problem.bricks), 2].sum()
    assert solution.settled.contact_force_n[:, 2].sum() == pytest.approx(weight_n, rel=0.003)
    assert reached_lateral_ratio(problem, solution) == pytest.approx(0.2 / 0.8, rel=0.07)


def at_rest(model="slender-silo", **fill):
    values = silofit.load_model(model).model_dump() | {"fill": {"solid": "wheat", "cohesion_kpa": 0} | fill}
    settings = {"engine": "explicit", "fill_criterion": "mohr-coulomb", "mesh": "coarse", "duration_s": 0.1}
    return silofit.simulate(values, "el-centro", 0.01, warn=False, **settings)


@pytest.mark.parametrize("asked", [0.45, 0.8])
def test_a_ratio_above_the_active_one_is_reached(asked):
    case = at_rest(lateral_ratio=asked, mu=0.2)
    assert case.reached_lateral_ratio == pytest.approx(asked, rel=0.1)
    assert not any("was specified" in notice for notice in case.notices)


def test_a_ratio_below_the_active_one_is_not_and_a_notice_says_so():
    case = at_rest(lateral_ratio=0.2, mu=0.05)
    assert case.reached_lateral_ratio == pytest.approx(1 / 3, rel=0.02)
    assert any("0.33, but 0.2 was specified" in notice for notice in case.notices)


def test_a_cohesion_that_holds_up_much_of_the_fill_gets_a_notice():
    assert any("stand without a wall" in notice for notice in at_rest(cohesion_kpa=30).notices)
