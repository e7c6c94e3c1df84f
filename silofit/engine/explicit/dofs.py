"""Where each node's degrees of freedom (DOFs) lie in a nodal field, the flat array that the kernels step."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from silofit.engine.explicit.simd.arrays import NODE_WIDTH, WIDTH, whole_rows
from silofit.engine.problem import Problem
from silofit.units import Flags, Floats, Ints


@dataclass(frozen=True)
class DofMap:
    """First a row of zeros for spare lanes to point at, then the nodes that cannot turn, then the rest."""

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

    def assemble(self, matrices: Floats, offsets: Ints) -> sparse.csr_array:
        """From (elements, n, n) matrices, whose DOFs lie at `offsets`."""
        width = matrices.shape[1]
        offsets = offsets.reshape(-1, width).astype(np.int32)
        places = (np.repeat(offsets, width, axis=1).ravel(), np.tile(offsets, width).ravel())
        return sparse.csr_array((matrices.ravel(), places), shape=(self.size, self.size))


def number_dofs(problem: Problem) -> DofMap:
    in_columns = (problem.columns.nodes, problem.columns.joint_nodes) if problem.columns else ()
    wall_nodes = np.unique(np.concatenate([problem.shells, *in_columns], axis=None)).astype(np.int64)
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
