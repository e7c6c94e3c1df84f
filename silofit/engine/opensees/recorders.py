"""What is recorded while a silo is shaken, and the histories and samples that are made of it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from silofit.engine.opensees.domain import Tags
from silofit.engine.opensees.recorder_file import RecorderFile
from silofit.engine.problem import Frames, Problem
from silofit.mesh.elements import nodal_volumes_m3
from silofit.units import Flags, Floats, Ints

_STRESS_EVERY = 10


@dataclass(frozen=True)
class _OnSupports:
    """The elements of one kind that touch a support."""

    forces: RecorderFile
    nodes: Ints
    supported: Flags

    def reaction_n(self, forces_n: Floats) -> Floats:
        return forces_n[:, self.supported, :3].sum(axis=1)


class Recorders:
    def __init__(self, ops: Any, problem: Problem, tags: Tags) -> None:
        self._ops, self._problem, self._steps_taken = ops, problem, 0
        supported = np.isin(np.arange(len(problem.points_m)), problem.base.nodes)
        self._on_supports, self._samplers = [], {}
        for name, family in problem.families.items():
            # The reactions come from the few elements on the supports: `reactions` would visit every element.
            nodes = family.opensees_nodes
            touching = supported[nodes].any(axis=1)
            forces = RecorderFile(ops, "force", tags[name][touching], (nodes.shape[1], family.node_dofs))
            self._on_supports.append(_OnSupports(forces, nodes[touching], supported[nodes[touching]]))
            if len(sampled := tags[name][: family.sampled_count(bool(problem.recording))]):
                self._samplers[name] = family.sampler(ops, sampled.tolist(), partial(self._record, sampled))
        self._pressures = RecorderFile(ops, "localForce", tags["contacts"], (3,))
        self._stresses = RecorderFile(ops, "stress", tags["bricks"], (6,), self._interval_s(_STRESS_EVERY))
        self._displacements = RecorderFile(ops, "disp", problem.recorded_nodes + 1, (3,))
        # An interval counts from the row before it, so each file starts with a row at rest.
        ops.record()

    def _record(self, tags: Ints, response: str, shape: tuple[int, ...]) -> Callable[[], Floats]:
        interval_s = self._interval_s(self._problem.sample_every)
        return RecorderFile(self._ops, response, tags, shape, interval_s).take

    def _interval_s(self, steps: int) -> float:
        return (steps - 0.5) * self._problem.time_step_s

    def close(self) -> None:
        """Wipes the model, which alone is sure to flush the files."""
        self._steps_taken = round(self._ops.getTime() / self._problem.time_step_s)
        self._ops.wipe()

    def _history(self, file: RecorderFile, keep: Callable[[Floats], Any]) -> NDArray[Any]:
        return file.history(keep, self._steps_taken, self._problem.outputs)

    def pressure_pa(self) -> NDArray[np.float32]:
        area = self._problem.contacts.area_m2
        return self._history(self._pressures, lambda forces_n: (-forces_n[:, :, 0] / area).astype(np.float32))

    def displacement_m(self) -> Floats:
        return self._history(self._displacements, np.asarray)

    def reaction_n(self) -> Floats:
        return np.sum([self._history(kind.forces, kind.reaction_n) for kind in self._on_supports], axis=0)

    def sample(self, frames: Frames, index: int) -> None:
        """Write the present forces into that sample."""
        for name, sampler in self._samplers.items():
            frames.forces[name][index] = sampler()
        for kind in self._on_supports:
            forces = kind.forces.latest()[kind.supported]
            places = self._problem.base.nodes.searchsorted(kind.nodes[kind.supported])
            np.add.at(frames.support_n[index, :, : forces.shape[1]], places, forces)

    def tension_share(self) -> Floats:
        """At each output. A sample of the stresses stands for the steps since the one before it."""
        problem = self._problem
        if problem.fill.criterion == "elastic" or not len(problem.bricks):
            return np.zeros(problem.outputs)
        volumes = nodal_volumes_m3(problem.points_m, problem.bricks).sum(axis=1)

        def tensile_m3(stress_pa: Floats) -> Floats:
            return (stress_pa[:, :, :3].mean(axis=2) >= problem.fill.apex_pa) @ volumes

        rows = self._steps_taken // _STRESS_EVERY
        shares = np.repeat(self._stresses.history(tensile_m3, rows, rows) / volumes.sum(), _STRESS_EVERY)
        return np.pad(shares, (0, problem.outputs - len(shares)))
