"""The problem's elements and their elastic matrices, from which the step and the first mode follow."""

from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np
from scipy import sparse

from silofit.engine.elements import Family
from silofit.engine.explicit.simd.arrays import NODE_WIDTH, WIDTH, whole_rows
from silofit.engine.problem import Problem
from silofit.units import Flags, Floats, Ints


@dataclass(frozen=True)
class DofMap:
    """Where each node's degrees of freedom (DOFs) lie in a nodal field, the flat array that is stepped.

    First comes a row of zeros for spare lanes to point at, then the nodes that cannot turn, then the rest.
    """

    offset: Ints
    """(nodes,) of the x translation. A node of the wall has its rotations `NODE_WIDTH` further on."""
    wall_nodes: Ints
    """Those of shells and of columns."""
    wall_start: int
    free: Flags
    """(size,)"""

    @property
    def size(self) -> int:
        return len(self.free)

    def translations(self, nodes: Ints | slice = slice(None)) -> Ints:
        return self.offset[nodes][..., None] + np.arange(3)

    def with_rotations(self, nodes: Ints) -> Ints:
        return np.concatenate([self.translations(nodes), self.translations(nodes) + NODE_WIDTH], axis=-1)

    def field(self, values: Floats) -> Floats:
        """From (nodes, 3) or (nodes, 1) values on the translations."""
        field = np.zeros(self.size)
        field[self.translations()] = values
        return field

    def assemble(self, family: Family) -> sparse.csr_array:
        matrices, offsets = family.matrices_n_m(), self.with_rotations(family.nodes)[..., : family.node_dofs]
        width = matrices.shape[1]
        offsets = offsets.reshape(-1, width).astype(np.int32)
        places = (np.repeat(offsets, width, axis=1).ravel(), np.tile(offsets, width).ravel())
        return sparse.csr_array((matrices.ravel(), places), shape=(self.size, self.size))


def _number_dofs(problem: Problem, in_wall: list[Ints]) -> DofMap:
    wall_nodes = np.unique(np.concatenate(in_wall, axis=None)).astype(np.int64)
    others = np.setdiff1d(np.arange(len(problem.points_m)), wall_nodes)
    wall_start = WIDTH * (1 + whole_rows(NODE_WIDTH * len(others)))
    offset = np.zeros(len(problem.points_m), dtype=np.int64)
    offset[others] = WIDTH + NODE_WIDTH * np.arange(len(others))
    offset[wall_nodes] = wall_start + 2 * NODE_WIDTH * np.arange(len(wall_nodes))
    free = np.zeros(wall_start + WIDTH * whole_rows(2 * NODE_WIDTH * len(wall_nodes)), dtype=bool)
    dofs = DofMap(offset, wall_nodes, wall_start, free)
    fill_nodes = np.unique(problem.bricks).astype(np.int64)
    free[dofs.translations(fill_nodes)] = ~problem.base.fixed[fill_nodes, :3]
    free[dofs.with_rotations(wall_nodes)] = ~problem.base.fixed[wall_nodes]
    return dofs


@dataclass(frozen=True)
class ElasticSystem:
    """Matrices and masses are over a whole nodal field, fixed and spare entries included."""

    dofs: DofMap
    families: list[Family]
    """Those that have an elastic stiffness."""
    mass_kg: Floats
    fill_n_m: sparse.csr_array
    """Of the families with three DOFs to a node."""
    wall_n_m: sparse.csr_array


def describe_elastic(problem: Problem) -> ElasticSystem:
    families = [family for family in problem.families.values() if family.is_elastic]
    dofs = _number_dofs(problem, [family.nodes for family in families if family.node_dofs == 6])
    fill_n_m, wall_n_m = (
        reduce(add, (dofs.assemble(family) for family in families if family.node_dofs == width))
        for width in (3, 6)
    )
    return ElasticSystem(dofs, families, dofs.field(problem.mass_kg[:, None]), fill_n_m, wall_n_m)
