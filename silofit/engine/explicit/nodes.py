"""Central differences at the nodes, and their side of the energy energies.

The state is each DOF's increment, its displacement over one step, so momentum is in kg m and a force
acts through Δt². All of it is single precision: a round-off is then relative to one step's movement, and
displacements are only ever summed, in double precision, for the output.
"""

from typing import NamedTuple

import numpy as np

from silofit.engine.explicit.elastic_system import DofMap
from silofit.engine.explicit.inertia import WallInertia, accelerate
from silofit.engine.explicit.simd.arrays import WIDTH, Singles, aligned, aligned_zeros
from silofit.engine.explicit.simd.compiling import inlined, kernel
from silofit.engine.explicit.simd.lanes import Lanes, spread, total
from silofit.engine.explicit.simd.memory import load, store
from silofit.units import Floats

LOOK_AHEAD = 0.1
"""Internal forces are extrapolated by this share of a step, which is Newmark's γ = 0.6. It damps the chatter
of contacts and cracks, does not resist steady flow, and vanishes with the step."""


class Nodes(NamedTuple):
    increment: Singles
    force: Singles
    """The elements add to it, and `step_nodes` clears it."""
    last_force: Singles
    travel: Singles
    """Displacement since it was last cleared."""
    loads: Singles
    """(loads, size)"""
    drag: Singles
    """Damping force per increment, at a damping of 1/s: the true mass over Δt."""
    mobility: Singles
    """Before the wall: change of increment per force, zero where fixed."""
    momentum: Singles
    """Of the wall, whose inertia is a matrix; before the wall, the mass. Both over Δt²."""
    unbalanced: Singles
    response: Singles
    wall_row: int
    implicit_damping_per_s: float
    """The damping that the inertia holds. Any more, or less, acts on the last increment."""


class StepEnergies(NamedTuple):
    """One step's energies, in joules."""

    supplied: float
    damped: float
    last_work: float
    """Of the last step's internal forces on this step's increments."""
    kinetic: float
    """At the present instant, with the work that `supplied` and `damped` count beyond it."""


def pack_nodes(dofs: DofMap, true_kg: Floats, mass_kg: Floats, damping_per_s: float, step_s: float) -> Nodes:
    """Without loads."""
    inertia, drag = mass_kg / step_s**2, true_kg / step_s
    lumped = dofs.free & (np.arange(dofs.size) < dofs.wall_start)
    resistance = inertia + damping_per_s * drag / 2
    return Nodes(
        increment=aligned_zeros(dofs.size),
        force=aligned_zeros(dofs.size),
        last_force=aligned_zeros(dofs.size),
        travel=aligned_zeros(dofs.size),
        loads=aligned_zeros(0, dofs.size),
        drag=aligned(drag),
        mobility=aligned(np.divide(1, resistance, out=np.zeros(dofs.size), where=lumped)),
        momentum=aligned(inertia * lumped),
        unbalanced=aligned_zeros(dofs.size),
        response=aligned_zeros(dofs.size),
        wall_row=dofs.wall_start // WIDTH,
        implicit_damping_per_s=float(damping_per_s),
    )


@kernel
def step_nodes(nodes: Nodes, inertia: WallInertia, factors: Singles, damping_per_s: float) -> StepEnergies:
    """Find the next increments from the forces at the end of these, with a factor for each load."""
    rows = len(nodes.force) // WIDTH
    for row in range(nodes.wall_row, rows):
        applied, resisting = _forces(nodes, factors, row)
        damping = load(nodes.drag, row) * load(nodes.increment, row) * damping_per_s
        store(nodes.unbalanced, row, applied - resisting - damping)
    accelerate(inertia, nodes.unbalanced, nodes.response)

    supplied = damped = last_work = kinetic = spread(0)
    for row in range(rows):
        applied, resisting = _forces(nodes, factors, row)
        before, drag, force = load(nodes.increment, row), load(nodes.drag, row), load(nodes.force, row)
        if row < nodes.wall_row:
            change = (applied - resisting - drag * before * damping_per_s) * load(nodes.mobility, row)
        else:
            change = load(nodes.response, row)
        now, after = before + 0.5 * change, before + change
        damping = (
            resisting
            - force
            + drag * (before * damping_per_s + change * (0.5 * nodes.implicit_damping_per_s))
        )
        if row < nodes.wall_row:
            momentum = load(nodes.momentum, row) * now
        else:
            half_impulse = 0.5 * (applied - damping - force)
            momentum = load(nodes.momentum, row) + half_impulse
            store(nodes.momentum, row, momentum + half_impulse)
        supplied += applied * now
        damped += damping * now
        last_work += load(nodes.last_force, row) * before
        kinetic += 0.5 * (momentum * now + (applied - damping) * after)
        store(nodes.travel, row, load(nodes.travel, row) + before)
        store(nodes.increment, row, after)
        store(nodes.last_force, row, force)
        store(nodes.force, row, 0)
    return StepEnergies(total(supplied), total(damped), total(last_work), total(kinetic))


@inlined
def _forces(nodes: Nodes, factors: Singles, row: int) -> tuple[Lanes, Lanes]:
    applied = spread(0)
    for index in range(len(factors)):
        applied += load(nodes.loads[index], row) * factors[index]
    force = load(nodes.force, row)
    return applied, force + LOOK_AHEAD * (force - load(nodes.last_force, row))
