"""The raft in OpenSees: a node of the domain, to which rigid links tie the supports, on springs and dashpots.

So this engine solves for the silo's whole movement, where the explicit one solves relative to the raft, and
each checks the other. The raft's own movement is taken out of the results. Three things have no element, and
are loads that are renewed at each step: what lifting and sliding take from the ground's forces, the leaning
of the weight, and the part of the nodes' damping that would resist the raft's movement.
"""

import math
from itertools import count
from typing import Any

import numpy as np

from silofit.engine.problem import Problem
from silofit.engine.raft import COORDINATES, HISTORY_WIDTH, MOTION, TILT, UP, RigidBody
from silofit.units import GRAVITY_M_S2, Floats

_AS_DOFS = np.zeros((COORDINATES, 6))
_AS_DOFS[range(COORDINATES), [0, 1, 2, 4, 3]] = 1, 1, 1, 1, -1
_FIRST_TAG = 10_000_000
"""Past those of the silo."""


class LinkedRaft:
    """It takes over the supports of a silo that has settled, and whose time starts now."""

    def __init__(
        self, ops: Any, problem: Problem, body: RigidBody, frequency_hz: float, damping_per_s: float
    ) -> None:
        self._ops, self._problem, self._body, raft = ops, problem, body, body.raft
        self._dashpots = raft.dashpots_at(frequency_hz)
        self._gravity_m_s2 = GRAVITY_M_S2 * bool(problem.gravity)
        self._weight_n = body.weight_n * bool(problem.gravity)
        self._node, self._centroid, self._inner, self._ground = range(_FIRST_TAG, _FIRST_TAG + 4)
        self._create(damping_per_s)
        self._no_moments = [[0.0] * (ops.getNDF(node + 1)[0] - 3) for node in range(len(problem.points_m))]
        self._turns = np.array([bool(each) for each in self._no_moments])
        # The springs of the gravity moment would take the raft's tilt for a sway.
        links, self._link_forces_n = problem.links, np.zeros_like(body.shapes)
        for shape, force_n in zip(body.shapes, self._link_forces_n, strict=True):
            stretch_m = (np.diff(shape[links.nodes], axis=1)[:, 0] * links.direction).sum(axis=1)
            pull_n = (links.stiffness_n_m * stretch_m)[:, None] * links.direction
            np.add.at(force_n, links.nodes, np.stack([-pull_n, pull_n], axis=1))
        self._slip_m, self._steps = np.zeros(2), 0
        self._place, self._last_rate, self._momentum = np.zeros((3, COORDINATES))
        self.history = np.full((problem.outputs, HISTORY_WIDTH), np.nan)

    def _create(self, damping_per_s: float) -> None:
        ops, raft, tags = self._ops, self._body.raft, count(_FIRST_TAG)
        held = 1 - np.abs(_AS_DOFS[self._body.moving]).sum(axis=0).astype(int)
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for node in (self._node, self._inner, self._ground):
            ops.node(node, 0.0, 0.0, -raft.thickness_m)
        ops.node(self._centroid, 0.0, 0.0, -raft.thickness_m / 2)
        ops.mass(self._centroid, *[raft.mass_kg] * 3, *[raft.inertia_kg_m2] * 2, 0.0)
        # The nodes' damping reaches the raft a step late, which only a raft of this much inertia can follow.
        least = 0.6 * damping_per_s * self._problem.time_step_s * self._body.mass_matrix.diagonal()
        lacking = np.maximum(least - ([raft.mass_kg] * 3 + [raft.inertia_kg_m2] * 2), 0)
        ops.mass(self._node, *(lacking @ np.abs(_AS_DOFS)).tolist())
        ops.fix(self._node, *held.tolist())
        ops.fix(self._ground, *[1] * 6)
        ops.rigidLink("beam", self._node, self._centroid)
        for node in (self._problem.base.nodes + 1).tolist():
            for dof in range(1, 7):
                ops.remove("sp", node, dof)
            ops.rigidLink("beam", self._node, node)

        def join(first: int, springs: Floats, dashpots: Floats, dofs: range) -> None:
            materials = [next(tags) for _ in dofs]
            for material, spring, dashpot in zip(materials, springs.tolist(), dashpots.tolist(), strict=True):
                ops.uniaxialMaterial("Elastic", material, spring, dashpot)
            ops.element("zeroLength", next(tags), first, self._node, "-mat", *materials, "-dir", *dofs)

        join(self._ground, raft.stiffness, self._dashpots, range(1, 6))
        radiates = raft.rocking_dashpot_nms > 0
        ops.fix(self._inner, 1, 1, 1, *(held[3:].tolist() if radiates else [1] * 3))
        ops.mass(self._inner, 0.0, 0.0, 0.0, *[raft.rocking_dashpot_nms * raft.rocking_lag_s] * 2, 0.0)
        join(self._inner, np.zeros(2), np.full(2, raft.rocking_dashpot_nms), range(4, 6))
        ops.timeSeries("Constant", _FIRST_TAG)

    def load(self, damping_per_s: float, predictor_s2: float) -> None:
        """For the next step, from the state that the integrator will start it with."""
        ops, body, step_s = self._ops, self._body, self._problem.time_step_s
        place, rate, acceleration, inner_rate = self._state()
        place += step_s * rate + predictor_s2 * acceleration
        linear = body.raft.stiffness * place + self._dashpots * rate
        linear[TILT:] += body.raft.rocking_dashpot_nms * (rate[TILT:] - inner_rate)
        on_raft = linear - self._on_ground(place, rate, inner_rate)[0]
        # The nodes' damping acts between them and the raft. If extrapolated, it unsettles a light raft.
        on_raft += damping_per_s * self._momentum
        next_rate, self._last_rate = 2 * rate - self._last_rate, rate

        leaning_m_s2 = self._gravity_m_s2 * np.pad(place[TILT:], (0, 3))
        force_n = np.tensordot(leaning_m_s2 + damping_per_s * next_rate, body.masses_kg, 1)
        force_n += np.tensordot(place, self._link_forces_n, 1)
        raft_m_s2 = leaning_m_s2[:3] - [0, 0, self._gravity_m_s2]
        for one in self._problem.loads:
            raft_m_s2 += np.interp((self._steps + 1) * step_s, one.time_s, one.factor) * np.array(
                one.on_raft_n_kg
            )

        if self._steps:
            ops.remove("loadPattern", _FIRST_TAG)
        ops.pattern("Plain", _FIRST_TAG, _FIRST_TAG)
        ops.load(self._node, *(on_raft @ _AS_DOFS).tolist())
        ops.load(self._centroid, *(body.raft.mass_kg * raft_m_s2).tolist(), 0.0, 0.0, 0.0)
        for node, (own_n, moments) in enumerate(zip(force_n.tolist(), self._no_moments, strict=True), 1):
            ops.load(node, *own_n, *moments)

    def follow(self) -> None:
        """Take in the step that was made."""
        body, velocity = self._body, self._ops.nodeVel
        self._place, rate, _, inner_rate = self._state()
        force, self._slip_m, contact = self._on_ground(self._place, rate, inner_rate)
        speed_m_s = np.array([velocity(node + 1)[:3] for node in range(len(self._turns))])
        relative_m_s = speed_m_s - np.tensordot(rate, body.shapes, 1)
        self._momentum = np.tensordot(body.masses_kg, relative_m_s, 2)
        self.history[self._steps] = *self._place, *force, *self._slip_m, contact
        self._steps += 1

    def _state(self) -> tuple[Floats, Floats, Floats, Floats]:
        ops = self._ops
        place, rate, acceleration = (
            _AS_DOFS @ ask(self._node) for ask in (ops.nodeDisp, ops.nodeVel, ops.nodeAccel)
        )
        return place, rate, acceleration, _AS_DOFS[TILT:] @ ops.nodeVel(self._inner)

    def _on_ground(self, place: Floats, rate: Floats, inner_rate: Floats) -> tuple[Floats, Floats, float]:
        """The forces, how far the raft has then slid, and the share of its diameter that touches."""
        raft, dashpots, tilt = self._body.raft, self._dashpots, math.hypot(*place[TILT:])
        force, radius_m, contact = raft.stiffness * place, raft.radius_m, 1.0
        force[UP] -= self._weight_n
        downhill = place[TILT:] / (tilt or 1)
        bed_n_m = 3 * raft.stiffness[TILT] / radius_m**2
        if raft.lifts and -force[UP] < bed_n_m * radius_m * tilt:
            # The low edge sinks by the bed's compression there, and by that of the spring under the bed.
            edge_m = -force[UP] / raft.stiffness[UP] + radius_m * tilt
            square_m = radius_m * tilt * (bed_n_m / raft.stiffness[UP] - 1)
            half_m = radius_m * tilt
            contact = edge_m / (half_m + math.sqrt(half_m**2 + square_m * edge_m)) if edge_m > 0 else 0.0
            force[UP] = -bed_n_m * half_m * contact**2
            force[TILT:] = -force[UP] * radius_m * (1 - 2 * contact / 3) * downhill
        arm_m = radius_m * (1 - contact) * downhill
        drag_n = contact * dashpots[UP] * (rate[UP] - arm_m @ rate[TILT:])
        force[:UP] += contact * dashpots[:UP] * rate[:UP] - raft.stiffness[:UP] * self._slip_m
        force[UP] += drag_n
        rocking_nm = dashpots[TILT:] * rate[TILT:] + raft.rocking_dashpot_nms * (rate[TILT:] - inner_rate)
        force[TILT:] += contact**3 * rocking_nm - drag_n * arm_m
        stuck_n = force[:UP].copy()
        if raft.lifts:
            force[UP] = min(force[UP], 0.0)
            for pair, ratio in ((force[TILT:], radius_m), (force[:UP], raft.friction)):
                if ratio < math.inf and (size := math.hypot(*pair)) > -force[UP] * ratio:
                    pair *= -force[UP] * ratio / size
        yielding_n_m = raft.stiffness[0] + contact * dashpots[0] / self._problem.time_step_s
        return force, self._slip_m + (stuck_n - force[:UP]) / yielding_n_m, contact

    def make_relative(self, displacement_m: Floats, support_n: Floats) -> None:
        """Of the latest step's (nodes, 6) displacements and (supports, 6) forces."""
        displacement_m[:, :3] -= np.tensordot(self._place, self._body.shapes, 1)
        displacement_m[self._turns, 3:] -= (self._place @ _AS_DOFS)[3:]
        support_n[:, :3] -= np.tensordot(self._place, self._link_forces_n[:, self._problem.base.nodes], 1)

    def make_histories_relative(self, recorded_m: Floats, reaction_n: Floats) -> None:
        motion, problem = self.history[: len(recorded_m), MOTION], self._problem
        recorded_m -= np.tensordot(motion, self._body.shapes[:, problem.recorded_nodes], 1)
        reaction_n -= motion @ self._link_forces_n[:, problem.base.nodes].sum(axis=1)
