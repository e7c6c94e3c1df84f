"""The layered section, through a whole shell, against a plain second implementation."""

import numpy as np
import pytest

from tests.engine.explicit.problems import CRACKING, CUBE, Rig, problem_on

CONCRETE, STEEL = CRACKING.concrete, CRACKING.steel
COMPRESSION = CONCRETE.compression(1.0)


class Concrete:
    def __init__(self):
        self.cracked, self.furthest = False, np.full((2, 2), 1e-12)

    def stress(self, strain):
        values, axes = np.linalg.eigh([[strain[0], strain[2] / 2], [strain[2] / 2, strain[1]]])
        self.cracked |= values[1] > CONCRETE.cracking_strain or values[0] < -CONCRETE.crushing_strain
        poisson = 0 if self.cracked else 0.2
        stresses = []
        for direction, value in enumerate((values + poisson * values[::-1]) / (1 - poisson**2)):
            pressed = self.furthest[direction, 1] = max(self.furthest[direction, 1], -value)
            residual = np.interp(pressed, COMPRESSION.strain, COMPRESSION.residual_strain)
            pulled = self.furthest[direction, 0] = max(self.furthest[direction, 0], value + residual)
            if value + residual > 0:
                modulus = np.interp(pulled, CONCRETE.tension.strain, CONCRETE.tension.stress_pa) / pulled
            else:
                modulus = np.interp(pressed, COMPRESSION.strain, COMPRESSION.stress_pa) / (pressed - residual)
            stresses.append(modulus * (value + residual))
        return (axes * stresses @ axes.T)[[0, 1, 0], [0, 1, 1]]


class Bar:
    def __init__(self, direction):
        self.direction, self.strain, self.stress_pa = np.eye(3)[direction], 0, 0

    def stress(self, strain):
        strain = strain @ self.direction
        centre = STEEL.hardening_ratio * STEEL.elastic_modulus_pa * strain
        half_width = STEEL.yield_pa * (1 - STEEL.hardening_ratio)
        trial = self.stress_pa + STEEL.elastic_modulus_pa * (strain - self.strain)
        self.strain, self.stress_pa = strain, np.clip(trial, centre - half_width, centre + half_width)
        return self.stress_pa * self.direction


def expected_resultants(path):
    layers = CRACKING.layers
    thickness = np.array([layer.thickness_m for layer in layers])
    heights = np.cumsum(thickness) - (thickness + thickness.sum()) / 2
    points = [
        Concrete() if each.material == "concrete" else Bar(int(each.material == "vertical"))
        for each in layers
    ]
    for strain in path:
        stress = [point.stress(strain[:3] + z * strain[3:]) for point, z in zip(points, heights, strict=True)]
        yield np.concatenate([thickness @ stress, thickness * heights @ stress])


def resultants(paths, section=CRACKING):
    """Take a unit square along each (steps, 6) path of uniform membrane strain and curvature."""
    count = len(paths)
    shells = np.arange(4 * count).reshape(-1, 4)
    wall = {"shells": shells, "sections": (section,), "shell_section": np.zeros(count, int)}
    rig = Rig(problem_on(np.tile(CUBE[:4], (count, 1)), **wall))
    x, y, _ = (CUBE[:4] - 0.5).T
    o = np.zeros(4)
    modes = np.array(
        [
            [x, o, o, o, o, o],
            [o, y, o, o, o, o],
            [y / 2, x / 2, o, o, o, o],
            [o, o, o, o, x, o],
            [o, o, o, -y, o, o],
            [o, o, -x * y / 2, -x / 2, y / 2, o],
        ]
    )
    modes, offsets = modes.swapaxes(1, 2).reshape(6, 24), rig.dofs.with_rotations(shells).reshape(-1, 24)
    history = []
    for change in np.diff(paths, axis=1, prepend=0).swapaxes(0, 1):
        increment = np.zeros(rig.dofs.size)
        increment[offsets] = change @ modes
        history.append(rig.move(increment)[offsets] @ modes.T)
    return np.swapaxes(history, 0, 1)


@pytest.mark.parametrize("count", [1, 18])
def test_wandering_strains_that_crack_crush_and_yield_match_a_second_implementation(count):
    """Alone, a shell decides for itself when to leave the linear shortcut; in a block, the first does."""
    growth = np.geomspace(2e-6, 2e-3, 60)[:, None] * [1, 1, 1, 8, 8, 8]
    paths = np.cumsum(np.random.default_rng(count).normal(size=(count, 60, 6)) * growth, axis=1)
    expected = [list(expected_resultants(path)) for path in paths]
    np.testing.assert_allclose(resultants(paths), expected, atol=40)


def test_once_the_concrete_is_spent_the_bars_carry_their_hardened_strength():
    strain = 0.02
    force_n_m = resultants(np.array([[[strain, 0, 0, 0, 0, 0]]]))[0, 0, 0]
    bars_pa = STEEL.yield_pa + STEEL.hardening_ratio * (STEEL.elastic_modulus_pa * strain - STEEL.yield_pa)
    residual_n_m = CONCRETE.tension.stress_pa[-1] * 0.2 * (1 - 0.016)
    assert force_n_m == pytest.approx(0.01 * 0.2 * bars_pa + residual_n_m, rel=1e-3)
