import builtins
import math
import sys
from dataclasses import replace

import meshio
import numpy as np
import pytest

from silofit.errors import MissingLibraryError, SilofitError
from silofit.mesh.build import build_mesh
from silofit.mesh.elements import check_mesh, corner_jacobians, nodal_areas_m2, nodal_volumes_m3
from silofit.mesh.gmsh_loader import load_gmsh
from silofit.mesh.silo_mesh import read_mesh
from silofit.mesh.sizes import mesh_size
from silofit.model.analysis import Analysis
from silofit.model.model_file import load_model
from silofit.model.silo import Geometry
from silofit.simulation.structure import assemble

PAPER = load_model("paper-silo")


def random_geometry(seed):
    random = np.random.default_rng(seed)
    diameter = random.uniform(3, 50)
    wall_fill = min(diameter * math.exp(random.uniform(math.log(0.15), math.log(7))), 90)
    values = {"inner_diameter_m": diameter, "wall_thickness_m": 0.25, "fill_height_m": wall_fill}
    foot = 0.0
    if seed % 3 == 0:
        height = diameter * random.uniform(0.1, 0.9)
        outlet = diameter * random.uniform(0.02, 0.4)
        values["hopper"] = {"height_m": height, "outlet_radius_m": outlet, "thickness_m": 0.3}
        values["fill_height_m"] += height
        foot = height + random.choice([0, random.uniform(0, 5)])
    elif seed % 3 == 1:
        foot, values["floor_thickness_m"] = random.uniform(1, 10), 1.0
    if foot:
        values["skirt"] = {"height_m": foot, "thickness_m": 0.3}
        if random.random() < 0.6:
            values["ring_beam"] = {"width_m": 0.5, "depth_m": foot * random.uniform(0.05, 0.999)}
    if random.random() < 0.6:
        values["roof_thickness_m"] = 0.15
    return Geometry(**values, height_m=foot + wall_fill + random.choice([0, 0.004, random.uniform(0, 8)]))


def meshed(geometry, level, folder):
    build_mesh(geometry, level, folder / "silo.msh")
    return read_mesh(folder / "silo.msh")


@pytest.mark.parametrize("seed", range(24))
def test_any_silo_meshes_soundly(seed, tmp_path):
    geometry, level = random_geometry(seed), ("coarse", "medium", "coarse", "fine")[seed % 4]
    mesh = meshed(geometry, level, tmp_path)

    heights = np.linspace(0, geometry.fill_height_m, 20001)
    outlet = geometry.hopper.outlet_radius_m if geometry.hopper else geometry.radius_m
    radii = np.interp(heights, [0, geometry.hopper_height_m], [outlet, geometry.radius_m])
    volume = 2 * nodal_volumes_m3(mesh.points_m, mesh.bricks).sum()
    assert volume == pytest.approx(np.trapezoid(np.pi * radii**2, heights), rel=1e-5)
    assert corner_jacobians(mesh.points_m, mesh.bricks).min() > 0
    assert mesh.points_m[:, 2].max() == pytest.approx(geometry.height_m, abs=0.01)
    for part, quads in mesh.shells.items():
        assert np.linalg.norm(nodal_areas_m2(mesh.points_m, quads), axis=2).min() > 0
        if part != "floor":
            start, end = mesh.points_m[quads[:, 0]], mesh.points_m[quads[:, 1]]
            np.testing.assert_allclose(np.hypot(*start[:, :2].T), np.hypot(*end[:, :2].T), rtol=1e-6)
            np.testing.assert_allclose(start[:, 2], end[:, 2], atol=1e-9)

    structure = assemble(Analysis(model=PAPER.model_copy(update={"geometry": geometry}), pga_g=0.1), mesh)
    size = mesh_size(geometry, level)
    assert (size.bricks, size.shells) == (len(mesh.bricks), sum(map(len, mesh.shells.values())))
    assert size.contacts == len(structure.contacts.area_m2)
    # A uniform pressure on all the contacts must add up to the pressure on the plan area.
    downward = -structure.contacts.normal[:, 2] @ structure.contacts.area_m2
    assert 2 * downward == pytest.approx(np.pi * geometry.radius_m**2, rel=1e-6)
    # Only the foot of the wall or skirt, or a floor on the ground, is a support.
    supports = structure.points_m[structure.base.nodes]
    assert np.abs(supports[:, 2]).max() < 1e-6
    if geometry.skirt:
        assert np.hypot(*supports[:, :2].T).min() >= geometry.radius_m


def test_the_file_has_a_physical_group_for_each_part(tmp_path):
    meshed(PAPER.geometry, "coarse", tmp_path)
    groups = set(meshio.gmsh.read(tmp_path / "silo.msh").field_data)
    assert groups == {"fill", "skirt", "ring_beam", "hopper", "wall", "roof", "floor"}


def test_each_fault_of_a_mesh_is_caught(tmp_path):
    mesh = meshed(PAPER.geometry, "coarse", tmp_path)
    inverted = mesh.bricks.copy()
    inverted[7] = np.roll(inverted[7], 4)
    flipped = mesh.shells["hopper"].copy()
    flipped[3] = flipped[3, ::-1]
    for faulty, cause in (
        (replace(mesh, bricks=inverted), "Jacobian"),
        (replace(mesh, bricks=mesh.bricks[1:]), "m³ of fill"),
        (replace(mesh, shells=mesh.shells | {"hopper": flipped}), "normals"),
    ):
        with pytest.raises(SilofitError, match=cause):
            check_mesh(faulty, PAPER.geometry)


def test_without_gmsh_the_cure_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "gmsh", None)
    with pytest.raises(MissingLibraryError, match=r"pip install gmsh.*ARM"):
        load_gmsh()


def test_a_missing_library_names_its_package(monkeypatch):
    real_import = builtins.__import__

    def failing(name, *arguments, **keywords):
        if name == "gmsh":
            raise OSError("libGLU.so.1: cannot open shared object file: No such file or directory")
        return real_import(name, *arguments, **keywords)

    monkeypatch.setattr(builtins, "__import__", failing)
    with pytest.raises(MissingLibraryError, match=r"(?s)cannot load libGLU.*apt-get install libglu1-mesa"):
        load_gmsh()
