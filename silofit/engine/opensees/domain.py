"""State a `Problem` in OpenSees. A tag is an index plus one, for bricks, shells, contacts and the rest."""

from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from silofit.engine.opensees.fill import define_fill
from silofit.engine.opensees.frame import add_columns
from silofit.engine.problem import Links, Load, Problem
from silofit.engine.ties import Ties
from silofit.units import Ints

_FILL = 1
_NEVER_S = 1e9


@dataclass(frozen=True)
class Tags:
    bricks: Ints
    shells: Ints
    contacts: Ints
    links: Ints
    segments: Ints
    ties: Ints


def build_domain(ops: Any, problem: Problem, *, for_modes: bool = False) -> Tags:
    """`for_modes` picks the contact's lagged form, which starts with its true stiffness.

    The implicit form differentiates across the closed gap: `eigen` gets half its normal stiffness and no
    tangential stiffness, which lowers the first frequency by 6 %.
    """
    segments = problem.columns.segments(problem.points_m).nodes if problem.columns else ()
    kinds = (problem.bricks, problem.shells, problem.contacts.fill_node, problem.links.nodes, segments)
    ends = np.cumsum([len(each) for each in (*kinds, problem.ties.pairs()[0])])
    tags = Tags(*np.split(np.arange(1, ends[-1] + 1), ends[:-1]))
    ops.wipe()
    _nodes(ops, problem)
    define_fill(ops, _FILL, problem.fill)
    for tag, nodes in zip(tags.bricks.tolist(), (problem.bricks + 1).tolist(), strict=True):
        ops.element("SSPbrick", tag, *nodes, _FILL)
    spare = count(int(ends[-1]) + _FILL + 1)  # Past every element's tag, so that it serves any kind.
    section_tags: dict[tuple[int, float], int] = {}
    shells = zip(
        tags.shells, problem.shells + 1, problem.shell_section, problem.crushing_lengths_m, strict=True
    )
    for tag, nodes, index, length_m in shells:
        section = problem.sections[index]
        kind = (index, length_m if section.softening else 0.0)
        if kind not in section_tags:
            section_tags[kind] = len(section_tags) + 1
            section.define(ops, section_tags[kind], length_m, spare)
        ops.element("ShellMITC4", int(tag), *nodes.tolist(), section_tags[kind])
    if problem.columns:
        add_columns(ops, problem.columns, problem.points_m, tags.segments, spare)
    _ties(ops, problem.ties, tags.ties, spare)
    if not for_modes:
        _links(ops, problem.links, tags.links, spare)
    _contacts(ops, problem, tags.contacts, lagged=for_modes)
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


def _links(ops: Any, links: Links, tags: Ints, spare: "count[int]") -> None:
    for tag, nodes, direction, stiffness in zip(
        tags, links.nodes + 1, links.direction, links.stiffness_n_m, strict=True
    ):
        ops.uniaxialMaterial("Elastic", material := next(spare), float(stiffness))
        axes = (*direction.tolist(), 0.0, 0.0, 1.0)
        ops.element("zeroLength", int(tag), *nodes.tolist(), "-mat", material, "-dir", 1, "-orient", *axes)


def _ties(ops: Any, ties: Ties, tags: Ints, spare: "count[int]") -> None:
    pairs, shares = ties.pairs()
    for tag, nodes, share in zip(tags.tolist(), (pairs + 1).tolist(), shares.tolist(), strict=True):
        ops.uniaxialMaterial("Elastic", along := next(spare), share * ties.stiffness_n_m)
        ops.uniaxialMaterial("Elastic", about := next(spare), share * ties.stiffness_nm_rad)
        ops.element("zeroLength", tag, *nodes, "-mat", *[along] * 3, *[about] * 3, "-dir", *range(1, 7))


def _contacts(ops: Any, problem: Problem, tags: Ints, lagged: bool) -> None:
    contacts = problem.contacts
    for index, tag in enumerate(tags.tolist()):
        area = float(contacts.area_m2[index])
        ops.element(
            "zeroLengthContactASDimplex",
            tag,
            int(contacts.fill_node[index]) + 1,
            int(contacts.wall_node[index]) + 1,
            contacts.normal_stiffness_pa_m * area,
            contacts.tangential_stiffness_pa_m * area,
            contacts.friction,
            "-orient",
            *contacts.normal[index].tolist(),
            "-intType",
            int(lagged),
        )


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
