"""The time loop: the engine's one entry into compiled code."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from silofit.engine.explicit.contact import ContactPairs, step_pairs
from silofit.engine.explicit.fill.bricks import Bricks, step_bricks
from silofit.engine.explicit.links import PackedLinks, step_links
from silofit.engine.explicit.nodes import Nodes, step_nodes
from silofit.engine.explicit.simd.arrays import Singles
from silofit.engine.explicit.simd.compiling import cached, kernel
from silofit.engine.explicit.wall.inertia import WallInertia
from silofit.engine.explicit.wall.segments import PackedSegments, step_segments
from silofit.engine.explicit.wall.shells import Shells, step_shells
from silofit.engine.explicit.wall.tie_springs import PackedTies, step_ties
from silofit.units import Floats, Ints

ENERGY_BALANCE = np.dtype(
    [(name, np.float64) for name in ("supplied_j", "absorbed_j", "most_supplied_j", "imbalance_j")]
)
"""Work of the loads and work taken by elements and damping, so far; then two largest values so far."""


class PackedProblem(NamedTuple):
    nodes: Nodes
    inertia: WallInertia
    bricks: Bricks
    shells: Shells
    segments: PackedSegments
    ties: PackedTies
    links: PackedLinks
    pairs: ContactPairs
    energy_balance: NDArray[Any]
    """One record of `ENERGY_BALANCE`."""


class OutputBuffers(NamedTuple):
    displacement_m: Floats
    """A nodal field, at the latest output."""
    recorded: Ints
    supports: Ints
    """Like `recorded`, offsets into a nodal field."""
    pressure_pa: Singles
    recorded_m: Floats
    reaction_n: Floats
    tensile_m3: Floats
    """Of the fill past the apex, on average over each output's steps."""
    offsets: tuple[Ints, Ints, Ints, Ints, Ints]
    """Of each array of `Frames` in its source: displacements, forces, shells, contacts and segments."""
    samples: tuple[Singles, Singles, Singles, Singles, Singles]
    """Those arrays as (samples, values), written from the first sample in each call."""
    sample_every: int


@cached
def advance(
    model: PackedProblem, factors: Singles, damping_per_s: float, histories: OutputBuffers, first_output: int
) -> None:
    """Take the (outputs, steps, loads) `factors`, and record each output unless `first_output` is −1."""
    energy_balance = model.energy_balance[0]
    for output in range(len(factors)):
        tensile_sum_m3 = 0.0
        for step in range(factors.shape[1]):
            increment, force = model.nodes.increment, model.nodes.force
            work, tensile_m3 = step_bricks(model.bricks, increment, force)
            work += step_pairs(model.pairs, increment, force) + step_shells(model.shells, increment, force)
            work += step_segments(model.segments, increment, force) + step_ties(model.ties, increment, force)
            work += step_links(model.links, increment, force)
            energies = step_nodes(model.nodes, model.inertia, factors[output, step], damping_per_s)
            energy_balance.supplied_j += energies.supplied
            energy_balance.absorbed_j += 0.5 * (work + energies.last_work) + energies.damped
            energy_balance.most_supplied_j = max(energy_balance.most_supplied_j, energy_balance.supplied_j)
            imbalance_j = abs(energy_balance.supplied_j - energy_balance.absorbed_j - energies.kinetic)
            energy_balance.imbalance_j = max(energy_balance.imbalance_j, imbalance_j)
            tensile_sum_m3 += tensile_m3
        if first_output >= 0:
            histories.tensile_m3[first_output + output] = tensile_sum_m3 / factors.shape[1]
            _record(model.nodes, model.pairs, histories, first_output + output, factors.shape[1])
            if (output + 1) % histories.sample_every == 0:
                row, offsets, samples = output // histories.sample_every, histories.offsets, histories.samples
                _pick(histories.displacement_m, offsets[0], samples[0][row])
                _pick(model.nodes.last_force, offsets[1], samples[1][row])
                _pick(model.shells.resultants.reshape(-1), offsets[2], samples[2][row])
                _pick(model.pairs.state.reshape(-1), offsets[3], samples[3][row])
                _pick(model.segments.forces.reshape(-1), offsets[4], samples[4][row])


@kernel
def _pick(source: NDArray[Any], offsets: Ints, picked: Singles) -> None:
    for index in range(len(picked)):
        picked[index] = source[offsets[index]]


@kernel
def _record(nodes: Nodes, pairs: ContactPairs, histories: OutputBuffers, output: int, steps: int) -> None:
    for index in range(len(nodes.travel)):
        histories.displacement_m[index] += nodes.travel[index]
        nodes.travel[index] = 0
    share = np.float32(1 / steps)
    for index in range(histories.pressure_pa.shape[1]):
        histories.pressure_pa[output, index] = pairs.pressure_sum_pa[index] * share
        pairs.pressure_sum_pa[index] = 0
    for axis in range(3):
        for index in range(len(histories.recorded)):
            histories.recorded_m[output, index, axis] = histories.displacement_m[
                histories.recorded[index] + axis
            ]
        reaction_n = 0.0
        for index in range(len(histories.supports)):
            reaction_n += nodes.last_force[histories.supports[index] + axis]
        histories.reaction_n[output, axis] = reaction_n
