"""The silos that the checks use, meshed and assembled as a study's are."""

from dataclasses import replace

import numpy as np

from silofit.engine.base import Base
from silofit.engine.elements.contacts import NO_CONTACTS
from silofit.engine.elements.springs import NO_LINKS, NO_TIES
from silofit.engine.problem import Problem
from silofit.mesh.build import mesh_of
from silofit.model.analysis import Analysis, EngineName
from silofit.model.model_file import load_model
from silofit.model.silo import Geometry
from silofit.simulation.loading import load_structure
from silofit.simulation.structure import assemble
from silofit.units import Floats

TALL = Geometry(inner_diameter_m=6, height_m=30, wall_thickness_m=0.22, fill_height_m=30)
"""Open, flat-bottomed and five diameters tall, so that its middle is far from both ends."""


def paper_analysis(engine: EngineName, **changes: object) -> Analysis:
    return Analysis.model_validate(
        {"model": load_model("paper-silo"), "pga_g": 0.1, "engine": engine} | changes
    )


def tall_analysis(engine: EngineName, **changes: object) -> Analysis:
    model = load_model("paper-silo").model_copy(update={"geometry": TALL})
    return paper_analysis(engine, model=model, wall="elastic", **changes)


def problem_of(analysis: Analysis, ground_g: Floats | None = None) -> Problem:
    assembly = assemble(analysis, mesh_of(analysis))
    return load_structure(assembly, analysis, np.zeros(0) if ground_g is None else ground_g)


def emptied(problem: Problem) -> Problem:
    """The wall alone and unloaded. The fill's nodes come first, so the rest just move down."""
    first, ties, columns = int(problem.bricks.max()) + 1, problem.ties, problem.columns
    return replace(
        problem,
        points_m=problem.points_m[first:],
        mass_kg=problem.mass_kg[first:],
        base=Base(problem.base.nodes - first, problem.base.fixed[first:]),
        bricks=problem.bricks[:0],
        shells=problem.shells - first,
        contacts=NO_CONTACTS,
        gravity=None,
        stops_at_collapse=False,
        links=NO_LINKS,
        loads=(),
        recorded_nodes=problem.recorded_nodes - first,
        rings=tuple(ring - first for ring in problem.rings),
        contact_grids=(),
        recording=None,
        ties=replace(ties, node=ties.node - first, masters=ties.masters - first),
        columns=columns
        and replace(columns, nodes=columns.nodes - first, joint_nodes=columns.joint_nodes - first),
    )


def with_rigid_wall(problem: Problem) -> Problem:
    in_wall = np.arange(len(problem.points_m)) > problem.bricks.max()
    return replace(
        problem,
        base=Base(np.flatnonzero(in_wall), problem.base.fixed | in_wall[:, None]),
        shells=problem.shells[:0],
        shell_section=problem.shell_section[:0],
        sections=(),
        rings=(),
        ties=NO_TIES,
        columns=None,
        recording=None,
        links=NO_LINKS,
        stops_at_collapse=False,
    )
