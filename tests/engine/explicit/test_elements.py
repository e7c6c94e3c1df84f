from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from silofit.engine.elements.contacts import Contacts
from silofit.engine.explicit.elastic_system import describe_elastic
from silofit.engine.shell_sections import Layer, ReinforcedSection
from silofit.mesh.elements import nodal_volumes_m3
from tests.engine.explicit.problems import CRACKING, CUBE, FILL, PLAIN, Rig, problem_on


class Lopsided(ReinforcedSection):
    layers = (Layer("hoop", 0.01), *CRACKING.layers)


LOPSIDED = Lopsided(**vars(CRACKING))


def distorted_bricks(count, seed=0):
    rng = np.random.default_rng(seed)
    corners = (CUBE + rng.uniform(-0.15, 0.15, (count, 8, 3))) * rng.uniform(0.3, 2, (count, 1, 3))
    points = (corners @ Rotation.random(count, random_state=seed).as_matrix()).reshape(-1, 3)
    return problem_on(points, bricks=np.arange(8 * count).reshape(-1, 8))


def distorted_shells(count, sections, seed=0):
    corners = CUBE[:4] + np.random.default_rng(seed).uniform(-0.2, 0.2, (count, 4, 3)) * [1, 1, 0]
    return problem_on(
        (corners @ Rotation.random(count, random_state=seed).as_matrix()).reshape(-1, 3),
        shells=np.arange(4 * count).reshape(-1, 4),
        sections=sections,
        shell_section=np.arange(count) % len(sections),
    )


def dense_stiffness(problem):
    elastic = describe_elastic(problem)
    free = elastic.dofs.free
    return (elastic.fill_n_m + elastic.wall_n_m).toarray()[free][:, free]


@pytest.mark.parametrize("problem", [distorted_bricks(21), distorted_shells(53, (PLAIN, CRACKING, LOPSIDED))])
def test_the_kernels_forces_are_those_of_the_stiffness_matrices(problem):
    rig = Rig(problem)
    moves = 1e-6 * np.random.default_rng(1).normal(size=(2, rig.dofs.size)) * rig.dofs.free
    rig.move(moves[0])
    expected = (rig.elastic.fill_n_m + rig.elastic.wall_n_m) @ moves.sum(axis=0)
    np.testing.assert_allclose(rig.move(moves[1]), expected, atol=2e-6 * np.abs(expected).max())


@pytest.mark.parametrize("problem", [distorted_bricks(1), distorted_shells(1, (PLAIN,))])
def test_only_the_six_rigid_motions_cost_nothing(problem):
    stiffness = dense_stiffness(problem)
    values = np.linalg.eigvalsh(stiffness)
    assert values[0] > -1e-12 * values[-1]
    assert (values < 1e-9 * values[-1]).sum() == 6
    spin = np.array([0.3, -0.5, 0.8])
    rigid = np.hstack([np.cross(spin, problem.points_m) + 1, np.tile(spin, (len(problem.points_m), 1))])
    motion = rigid[:, : 24 // len(rigid)].ravel()
    assert np.abs(stiffness @ motion).max() < 1e-12 * values[-1]


def test_a_distorted_brick_holds_the_exact_energy_of_a_uniform_strain():
    problem = distorted_bricks(1, seed=3)
    strain = np.array([[1.0, 0.2, -0.4], [0.2, -2, 0.5], [-0.4, 0.5, 0.3]])
    deviator = strain - np.trace(strain) / 3 * np.eye(3)
    density = FILL.bulk_modulus_pa * np.trace(strain) ** 2 + 2 * FILL.shear_modulus_pa * (deviator**2).sum()
    motion = (problem.points_m @ strain).ravel()
    volume_m3 = nodal_volumes_m3(problem.points_m, problem.bricks).sum()
    assert motion @ dense_stiffness(problem) @ motion == pytest.approx(density * volume_m3)


@pytest.mark.parametrize("poisson", [0, 0.2, 0.49])
def test_a_long_brick_bends_as_a_plate_in_plane_strain_does_without_locking(poisson):
    length, width, depth = 5.0, 1.0, 0.4
    points = (CUBE - 0.5) * [length, width, depth]
    problem = problem_on(points, bricks=np.arange(8)[None], fill=replace(FILL, poisson_ratio=poisson))
    unit_curvature = np.outer(points[:, 0] * points[:, 2], [1, 0, 0]).ravel()
    rigidity = FILL.elastic_modulus_pa / (1 - poisson**2) * width * depth**3 / 12
    assert unit_curvature @ dense_stiffness(problem) @ unit_curvature == pytest.approx(rigidity * length)


def test_a_thin_distorted_shell_bends_as_kirchhoff_says():
    points = CUBE[:4] + np.array([[0, 0, 0], [0.3, 0.1, 0], [-0.1, 0.2, 0], [0.2, -0.1, 0]])
    thin = replace(PLAIN, thickness_m=0.002)
    problem = problem_on(points, shells=np.arange(4)[None], sections=(thin,), shell_section=np.zeros(1, int))
    x, zero = points[:, 0], np.zeros(4)
    unit_curvature = np.column_stack([zero, zero, x**2 / 2, zero, -x, zero]).ravel()
    area_m2 = np.cross(points[2] - points[0], points[3] - points[1])[2] / 2
    rigidity = 30e9 * 0.002**3 / 12 / (1 - 0.2**2)
    assert unit_curvature @ dense_stiffness(problem) @ unit_curvature == pytest.approx(rigidity * area_m2)


def test_a_contact_sticks_slips_opens_and_closes_without_its_old_friction():
    normal, along = np.array([0.6, 0, -0.8]), np.array([0, 1.0, 0])
    contacts = Contacts(np.array([0]), np.array([8]), normal[None], np.array([0.5]), 1e8, 2e7, 0.4)
    rig = Rig(problem_on(np.vstack([CUBE, CUBE[:1]]), bricks=np.arange(8)[None], contacts=contacts))

    def on_wall(closing_m, sliding_m):
        move = np.zeros((9, 3))
        move[:8] = closing_m * normal + sliding_m * along
        force_n = -rig.move(rig.dofs.field(move))[rig.dofs.translations(8)]
        return [force_n @ normal, force_n @ along]

    assert on_wall(1e-3, 1e-3) == pytest.approx([50e3, 10e3], abs=0.1)
    assert on_wall(0, 5e-3) == pytest.approx([50e3, 20e3], abs=0.1)
    assert on_wall(0, -1e-3) == pytest.approx([50e3, 10e3], abs=0.1)
    assert on_wall(-3e-3, 0) == [0, 0]
    assert on_wall(1e-3, 1e-3) == [0, 0]
    assert on_wall(2e-3, 0) == pytest.approx([50e3, 0], abs=0.1)
