"""Small problems whose answers are known."""

from dataclasses import replace

import numpy as np

from silofit import engine
from silofit.engine.base import Base
from silofit.engine.concrete_law import RotatingCrackConcrete
from silofit.engine.explicit.packing import pack_problem, set_up
from silofit.engine.explicit.stepper import Stepper
from silofit.engine.materials import FillMaterial, Steel
from silofit.engine.problem import Load, Problem
from silofit.engine.shell_sections import ReinforcedSection, ShellSection
from silofit.mesh.sector import Sector

CUBE = np.array([[x, y, z] for z in (0.0, 1.0) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])
FILL = FillMaterial("elastic", 20e6, 0.2, 28.0, 1e3)
PLAIN = ShellSection(0.2, 30e9, 0.2)
CRACKING = ReinforcedSection(
    0.2, 30e9, 0.2, RotatingCrackConcrete(30e9, 20e6, 2e6), Steel(200e9, 400e6, 0.01), 0.04, 0.01, 0.006
)
NONE = np.zeros(0, np.int64)


def problem_on(points_m, **changes):
    count = len(points_m)
    problem = Problem(
        points_m=points_m,
        mass_kg=np.full(count, 100.0),
        base=Base(NONE, np.zeros((count, 6), bool)),
        fill=FILL,
        loads=(),
        duration_s=1.0,
        time_step_s=0.005,
        damping_ratio=0.0,
        damping_frequency_hz=1.0,
        recorded_nodes=np.arange(count),
    )
    return replace(problem, **changes)


def steady(force_n):
    return Load(force_n, np.array([0.0, 1e3]), np.ones(2))


def column(layers, **changes):
    """Unit cubes stacked on a fixed base."""
    points = np.vstack([CUBE[:4] + np.array([0, 0, z]) for z in range(layers + 1)])
    fixed = np.repeat(points[:, 2:] == 0, 6, axis=1)
    return problem_on(
        points,
        **{"bricks": 4 * np.arange(layers)[:, None] + np.arange(8), "base": Base(NONE, fixed)} | changes,
    )


def half_tube(around, rings, section=PLAIN, radius_m=3.0, **changes):
    """Rings a metre apart, fixed at the base and symmetric about y = 0."""
    angle, z = np.meshgrid(np.linspace(0, np.pi, around + 1), np.arange(rings, dtype=float))
    points = np.stack([radius_m * np.cos(angle), radius_m * np.sin(angle), z], axis=2).reshape(-1, 3)
    first = np.arange(len(points)).reshape(rings, -1)[:-1, :-1].reshape(-1, 1)
    fixed = np.zeros((len(points), 6), bool)
    fixed[np.abs(points[:, 1]) < 1e-9] = [0, 1, 0, 1, 0, 1]
    fixed[: around + 1] = True
    wall = {
        "base": Base(np.arange(around + 1), fixed),
        "shells": first + np.array([0, 1, around + 2, around + 1]),
        "shell_section": np.zeros(len(first), np.int64),
        "sections": (section,),
        "sector": Sector.HALF,
        "rings": tuple(np.arange(len(points)).reshape(rings, -1)),
    }
    return problem_on(points, **wall | changes)


class Rig:
    """Prescribes displacements to the engine's own elements, and reads their nodal forces."""

    def __init__(self, problem):
        shared = set_up(replace(problem, damping_frequency_hz=1.0))
        self.elastic, self.dofs = shared.elastic, shared.elastic.dofs
        self._stepper = Stepper(problem, shared, pack_problem(problem, shared), [], 1)
        self.model = self._stepper.packed

    def move(self, increment):
        self.model.nodes.increment[:] = increment
        self._stepper.take_steps(1, 0.0)
        return self.model.nodes.last_force.astype(float)


def solve(problem, progress=None):
    return engine.solve("explicit", problem, progress)
