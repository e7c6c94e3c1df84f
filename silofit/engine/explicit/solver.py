"""Run problems through the explicit engine."""

import math
import time
from dataclasses import replace

import numpy as np

from silofit.engine import Progress
from silofit.engine.elements.bricks import Bricks
from silofit.engine.explicit.kernels import contacts
from silofit.engine.explicit.packing import SetUp, copied, pack_problem, set_up
from silofit.engine.explicit.stepper import Stepper
from silofit.engine.explicit.time_loop import PackedProblem
from silofit.engine.problem import WEIGHTLESS, Load, Problem, Settled, Solution
from silofit.engine.settling import ramped, settle
from silofit.engine.time_history import run_outputs


class ExplicitSolver:
    def __init__(self) -> None:
        self._set_up: dict[object, SetUp] = {}
        self._at_rest: dict[object, tuple[Stepper, Settled]] = {}

    def solve(self, problem: Problem, progress: Progress | None = None) -> Solution:
        started = time.process_time()
        # The interval between outputs decides the step.
        elastic_key, rest_key = (
            (key, problem.time_step_s) for key in (problem.elastic_key, problem.rest_key)
        )
        if elastic_key not in self._set_up:
            self.close()  # Frees the last problem's memory first.
            self._set_up = {elastic_key: set_up(problem)}
        shared = self._set_up[elastic_key]
        if rest_key not in self._at_rest:
            self._at_rest = {rest_key: _settled(problem, shared)}
        resting, settled = self._at_rest[rest_key]

        weight = [Load(problem.gravity.force_n, np.zeros(1), np.ones(1))] if problem.gravity else []
        stepper = Stepper(problem, shared, copied(resting.packed), [*weight, *problem.loads], problem.outputs)
        stepper.buffers.displacement_m[:] = resting.buffers.displacement_m
        if not problem.gravity:
            stepper.start_from_rest()
        stepping = time.process_time()
        outputs, trace = run_outputs(
            problem, shared.frequency_hz, shared.limits, stepper.take_outputs, progress
        )

        packed, buffers, ended = stepper.packed, stepper.buffers, time.process_time()
        volume_m3 = Bricks(problem.points_m, problem.bricks, problem.fill).hexahedra.volume_m3.sum()
        buffers.tensile_m3[:] /= volume_m3 or math.inf  # In place, since a history may be long.
        return Solution(
            **vars(trace),
            pressure_pa=buffers.pressure_pa[:outputs],
            raw_peak_pa=stepper.raw_peak_pa(outputs),
            displacement_m=buffers.recorded_m[:outputs],
            reaction_n=buffers.reaction_n[:outputs],
            frequency_hz=shared.frequency_hz,
            tension_share=buffers.tensile_m3[:outputs],
            time_step_s=shared.step.seconds,
            seconds=ended - started,
            stepping_seconds=ended - stepping,
            settled=settled,
            energy_error=_energy_error(packed),
            added_mass_ratio=shared.added_mass_ratio,
        )

    def close(self) -> None:
        self._set_up, self._at_rest = {}, {}


SOLVER = ExplicitSolver


def _settled(problem: Problem, shared: SetUp) -> tuple[Stepper, Settled]:
    gravity = problem.gravity
    stepper = Stepper(problem, shared, pack_problem(problem, shared), [ramped(gravity)] if gravity else [], 1)
    if not gravity:
        return stepper, WEIGHTLESS
    settled = settle(gravity, problem.mass_kg, shared.step.seconds, stepper.take_steps)
    stepper.peak_pa[:] = 0
    state, offsets = contacts.sampled(stepper.packed.elements.contacts)
    forces_n = state[offsets[: len(problem.contacts.area_m2)]].astype(np.float64)
    return stepper, replace(settled, contact_force_n=forces_n)


def _energy_error(packed: PackedProblem) -> float:
    balance = packed.energy_balance[0]
    if not math.isfinite(balance["absorbed_j"]):
        return math.inf
    imbalance_j, supplied_j = float(balance["imbalance_j"]), float(balance["most_supplied_j"])
    return imbalance_j / max(supplied_j, imbalance_j) if imbalance_j else 0.0
