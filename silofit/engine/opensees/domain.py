"""State a `Problem` in OpenSees. A tag is an index plus one, for bricks, shells, contacts and the rest."""

from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from silofit.engine.materials import Reinforced, ShellSection
from silofit.engine.opensees.fill import define_fill
from silofit.engine.opensees.frame import add_columns
from silofit.engine.opensees.uniaxial import define_concrete, define_steel
from silofit.engine.problem import Links, Load, Problem
from silofit.engine.ties import Ties
from silofit.units import Ints

_FILL = 1
_NEVER_S, _NEVER_PA = 1e9, 1e15
_SKIN = 1e-4
"""Share of a layered section that stays elastic. ShellMITC4 takes its drilling stiffness from the
section before any strain is set, when the layers' tangents are still zero. The explicit engine's
drilling stiffness is the same share: change both together."""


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
        kind = (index, length_m if section.reinforced else 0.0)
        if kind not in section_tags:
            section_tags[kind] = len(section_tags) + 1
            _section(ops, section_tags[kind], section, length_m, spare)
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


def _section(ops: Any, tag: int, section: ShellSection, length_m: float, spare: "count[int]") -> None:
    modulus, poisson = section.elastic_modulus_pa, section.poisson_ratio
    if not section.layers:
        ops.section("ElasticMembranePlateSection", tag, modulus, poisson, section.thickness_m, 0.0)
        return
    shear_pa = modulus / (2 * (1 + poisson))
    plates = {}
    if section.reinforced:
        plates = _plates(ops, section.reinforced, length_m, 5 / 6 * shear_pa, spare)
    if steel := section.plate:
        plane, plates["plate"], bulk_pa = next(spare), next(spare), modulus / (3 * (1 - 2 * poisson))
        strength = (min(steel.yield_pa, _NEVER_PA), steel.plastic_modulus_pa, 0.0)
        ops.nDMaterial("PlaneStressSimplifiedJ2", plane, shear_pa, bulk_pa, *strength)
        ops.nDMaterial("PlateFromPlaneStress", plates["plate"], plane, 5 / 6 * shear_pa)
    layers = [(plates[layer.material], layer.thickness_m) for layer in section.layers]
    skin = next(spare)
    ops.nDMaterial("ElasticIsotropic", skin, modulus, poisson)
    layers.insert(len(layers) // 2, (skin, _SKIN * section.thickness_m))
    ops.section("LayeredShell", tag, len(layers), *(each for layer in layers for each in layer))


def _plates(
    ops: Any, reinforced: Reinforced, length_m: float, shear_pa: float, spare: "count[int]"
) -> dict[str, int]:
    concrete, steel = reinforced.concrete, reinforced.steel
    uniaxial, plane, plate, bar, hoop, vertical = (next(spare) for _ in range(6))
    define_concrete(ops, uniaxial, concrete, length_m)
    peaks = (concrete.cracking_strain, -concrete.crushing_strain)
    # The curves already hold the damage, so the material's own cyclic damage is switched off.
    ops.nDMaterial("OrthotropicRAConcrete", plane, uniaxial, *peaks, 0.0, "-damageCte1", 0.0)
    ops.nDMaterial("PlateFromPlaneStress", plate, plane, shear_pa)
    define_steel(ops, bar, steel)
    ops.nDMaterial("PlateRebar", hoop, bar, 0.0)
    ops.nDMaterial("PlateRebar", vertical, bar, 90.0)
    return {"concrete": plate, "hoop": hoop, "vertical": vertical}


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
