"""The problem's elements and their elastic matrices, from which the step and the first mode follow."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from silofit.engine.explicit.contact import stuck_stiffness_n_m
from silofit.engine.explicit.dofs import DofMap, number_dofs
from silofit.engine.explicit.fill import hexahedra
from silofit.engine.explicit.wall import quadrilaterals
from silofit.engine.explicit.wall.segments import segment_stiffness_n_m
from silofit.engine.explicit.wall.tie_springs import tie_stiffness_n_m
from silofit.engine.problem import Problem
from silofit.units import Floats, Ints


@dataclass(frozen=True)
class ElasticSystem:
    """Matrices and masses are over a whole nodal field, fixed and spare entries included."""

    dofs: DofMap
    brick_nodes: Ints
    shell_nodes: Ints
    pair_nodes: Ints
    hexahedra: hexahedra.Hexahedra
    quadrilaterals: quadrilaterals.Quadrilaterals
    mass_kg: Floats
    fill_n_m: sparse.csr_array
    """Of the bricks and the stuck contacts."""
    wall_n_m: sparse.csr_array
    """Of the shells, the ties and the columns."""


def describe_elastic(problem: Problem) -> ElasticSystem:
    dofs = number_dofs(problem)
    bricks = problem.bricks.astype(np.int64).reshape(-1, 8)
    shells = problem.shells.astype(np.int64).reshape(-1, 4)
    pairs = np.column_stack([problem.contacts.fill_node, problem.contacts.wall_node]).astype(np.int64)
    points_m = problem.points_m.astype(np.float64)
    solids = hexahedra.describe_hexahedra(points_m[bricks], problem.fill)
    plates = quadrilaterals.describe_quadrilaterals(points_m[shells])
    sections = np.array([section.stiffness() for section in problem.sections]).reshape(-1, 9, 9)
    shell_n_m = quadrilaterals.stiffness_n_m(plates, sections[problem.shell_section.astype(np.int64)])
    wall_n_m = dofs.assemble(shell_n_m, dofs.with_rotations(shells))
    wall_n_m += dofs.assemble(tie_stiffness_n_m(problem.ties), dofs.with_rotations(problem.ties.nodes))
    if problem.columns:
        segments = problem.columns.segments(points_m)
        segment_n_m = segment_stiffness_n_m(segments, problem.columns.section)
        wall_n_m += dofs.assemble(segment_n_m, dofs.with_rotations(segments.nodes))
    return ElasticSystem(
        dofs=dofs,
        brick_nodes=bricks,
        shell_nodes=shells,
        pair_nodes=pairs,
        hexahedra=solids,
        quadrilaterals=plates,
        mass_kg=dofs.field(problem.mass_kg[:, None]),
        fill_n_m=dofs.assemble(hexahedra.stiffness_n_m(solids, problem.fill), dofs.translations(bricks))
        + dofs.assemble(stuck_stiffness_n_m(problem.contacts), dofs.translations(pairs)),
        wall_n_m=wall_n_m,
    )
