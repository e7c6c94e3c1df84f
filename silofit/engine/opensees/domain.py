"""State a `Problem` in OpenSees. A node's tag is its index plus one."""

from itertools import count
from typing import Any

import numpy as np

from silofit.engine.problem import Load, Problem
from silofit.units import Ints

_NEVER_S = 1e9


Tags = dict[str, Ints]
"""Of each family's elements."""


def build_domain(ops: Any, problem: Problem, *, for_modes: bool = False) -> Tags:
    families = problem.families
    ends = np.cumsum([len(family.opensees_nodes) for family in families.values()])
    tags = dict(zip(families, np.split(np.arange(1, ends[-1] + 1), ends[:-1]), strict=True))
    ops.wipe()
    _nodes(ops, problem)
    spare = count(int(ends[-1]) + 1)  # Past every element's tag, so that it serves any kind.
    for name, family in families.items():
        if family.is_elastic or not for_modes:
            family.create(ops, tags[name].tolist(), spare, for_modes)
    # Asking for forces sets a zero strain, which gives the layered shells their elastic tangent.
    ops.reactions()
    return tags


def _nodes(ops: Any, problem: Problem) -> None:
    in_fill = np.isin(np.arange(len(problem.points_m)), problem.bricks)
    for dofs, chosen in ((3, in_fill), (6, ~in_fill)):
        ops.model("basic", "-ndm", 3, "-ndf", dofs)
        for node in np.flatnonzero(chosen).tolist():
            ops.node(node + 1, *problem.points_m[node].tolist())
            ops.mass(node + 1, *([float(problem.mass_kg[node])] * 3 + [0.0] * (dofs - 3)))
            if problem.base.fixed[node, :dofs].any():
                ops.fix(node + 1, *problem.base.fixed[node, :dofs].astype(int).tolist())


def add_load(ops: Any, tag: int, load: Load) -> None:
    """Its time is the domain's, and it keeps its last factor beyond its last sample."""
    series = (
        "-time",
        *load.time_s.tolist(),
        _NEVER_S,
        "-values",
        *load.factor.tolist(),
        float(load.factor[-1]),
    )
    ops.timeSeries("Path", tag, *series)
    ops.pattern("Plain", tag, tag)
    for node in np.flatnonzero(load.force_n.any(axis=1)).tolist():
        moments = [0.0] * (ops.getNDF(node + 1)[0] - 3)
        ops.load(node + 1, *load.force_n[node].tolist(), *moments)
