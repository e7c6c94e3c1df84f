"""Openings, courses, a heap and columns have their true size and place on every mesh."""

import math

import numpy as np
import pytest

from silofit.errors import InputError
from silofit.mesh.build import build_mesh, mesh_of
from silofit.mesh.elements import nodal_areas_m2
from silofit.mesh.sector import Sector
from silofit.mesh.sizes import mesh_size
from silofit.model.analysis import Analysis
from silofit.model.model_file import load_model
from silofit.simulation.structure import assemble
from silofit.units import GRAVITY_M_S2
from tests.model.variants import COLUMNS, DOOR, changed
from tests.simulation.silos import varied_silo


def built(model, level="coarse", **settings):
    analysis = Analysis(model=model, pga_g=0.1, mesh=level, **settings)
    mesh = mesh_of(analysis)
    return mesh, assemble(analysis, mesh)


def area_m2(mesh, part):
    return mesh.sector.copies * np.linalg.norm(nodal_areas_m2(mesh.points_m, mesh.shells[part]), axis=2).sum()


@pytest.mark.parametrize("seed", range(32))
def test_any_silo_is_meshed_and_assembled_soundly(seed):
    model, level = varied_silo(seed), ("coarse", "medium", "fine")[seed % 3]
    geometry, (mesh, assembly) = model.geometry, built(model, level, symmetry=("auto", "none")[seed // 16])
    size = mesh_size(geometry, level, mesh.sector)
    assert (size.bricks, size.shells) == (len(mesh.bricks), sum(map(len, mesh.shells.values())))
    assert size.contacts == len(assembly.contacts.area_m2)
    apex_m = geometry.wall_foot_m + geometry.wall_fill_height_m + geometry.heap_height_m
    assert mesh.points_m[mesh.bricks, 2].max() == pytest.approx(
        apex_m, abs=0.04 * geometry.heap_height_m + 1e-9
    )

    # The polygon is a little longer than the circle.
    round_m = area_m2(mesh, "wall") / (geometry.height_m - geometry.wall_foot_m)
    stretch = round_m / (2 * math.pi * geometry.radius_m)
    thickness_m = np.array([section.thickness_m for section in assembly.sections])[assembly.shell_section]
    in_wall = np.array([section.part == "wall" for section in assembly.sections])[assembly.shell_section]
    areas_m2 = np.linalg.norm(nodal_areas_m2(assembly.points_m, assembly.shells), axis=2).sum(axis=1)
    mean_m = np.average(thickness_m[in_wall], weights=areas_m2[in_wall])
    assert mean_m == pytest.approx(geometry.mean_wall_thickness_m, rel=0.002)
    if geometry.openings:
        holes_m2 = stretch * sum(one.width_m * one.height_m for one in geometry.openings)
        assert round_m * geometry.clear_height_m - area_m2(mesh, "skirt") == pytest.approx(holes_m2, rel=0.02)

    ties = assembly.ties
    stretched_m = np.einsum("tn,tnx->tx", ties.factors, assembly.points_m[ties.nodes])
    assert np.abs(stretched_m).max(initial=0) < 1e-6
    assert not assembly.base.fixed[ties.node].any()
    assert np.abs(assembly.points_m[assembly.base.nodes, 2]).max() < 1e-6
    assert assembly.mass_kg[~assembly.base.fixed.all(axis=1)].min() > 0


@pytest.mark.parametrize("level", ["coarse", "fine", "finest"])
def test_an_opening_has_its_true_corners_and_ties_at_its_jambs(level):
    window = {"angle_deg": 100, "sill_m": 1.3, "width_m": 0.9, "height_m": 1.5}
    mesh, assembly = built(changed("paper-silo", openings=[window]), level)
    x, y, z = mesh.points_m[np.unique(mesh.shells["skirt"])].T
    along_m = 6 * (np.arctan2(y, x) - math.radians(100))
    for corner in ((side * 0.45, height_m) for side in (-1, 1) for height_m in (1.3, 2.8)):
        assert np.hypot(along_m - corner[0], z - corner[1]).min() < 0.007
    assert not ((np.abs(along_m) < 0.44) & (z > 1.31) & (z < 2.79)).any()
    assert len(assembly.ties.node) >= 2


def test_a_jamb_beside_a_meridian_leaves_no_sliver_in_the_lintel_or_under_the_sill():
    mesh, assembly = built(changed("paper-silo", openings=[DOOR | {"width_m": 4.66, "sill_m": 1.0}]))
    corners_m = mesh.points_m[mesh.shells["skirt"]]
    narrow = np.linalg.norm(corners_m[:, 1] - corners_m[:, 0], axis=1) < 0.3
    assert (corners_m[narrow, :, 2].min(), corners_m[narrow, :, 2].max()) == (1.0, 3.7)
    assert sorted(assembly.points_m[assembly.ties.node, 2]) == [1.0, 3.7]


def test_a_whole_silo_with_openings_is_its_half_and_the_mirror_image():
    model = changed(
        "paper-silo", openings=[DOOR, *(DOOR | {"angle_deg": at, "sill_m": 1} for at in (70, -70))]
    )
    (half, _), (whole, _) = (built(model, symmetry=symmetry) for symmetry in ("auto", "none"))
    assert (half.sector, whole.sector) == (Sector.HALF, Sector.WHOLE)
    folded, of_half = (
        set(map(tuple, np.abs(mesh.points_m[:, 1:]).round(5) + mesh.points_m[:, :1].round(5)))
        for mesh in (whole, half)
    )
    assert folded == of_half


def test_a_half_is_refused_where_it_would_be_wrong(tmp_path):
    model = changed("paper-silo", openings=[DOOR | {"angle_deg": 90}])
    with pytest.raises(InputError, match="whole ring"):
        build_mesh(model.geometry, "coarse", tmp_path / "silo.msh", Sector.HALF)
    with pytest.raises(InputError, match="whole ring"):
        assemble(Analysis(model=model, pga_g=0.1), built(load_model("paper-silo"))[0])


@pytest.mark.parametrize("count", [3, 7, 8, 20])
def test_columns_stand_evenly_whatever_their_count(count):
    _, assembly = built(changed("silo-on-columns", columns=COLUMNS | {"count": count, "angle_deg": 10}))
    x, y, _ = assembly.points_m[assembly.base.nodes].T
    places = 5 * np.exp(1j * np.radians(10 + 360 * np.arange(count) / count))
    assert np.abs(x + 1j * y - places).max() < 0.06
    weight_kn = GRAVITY_M_S2 * assembly.mass_kg[assembly.columns.nodes[:, :-1]].sum() / 1e3
    assert weight_kn == pytest.approx(count * 25 * 0.64 * 5.8, rel=0.03)


@pytest.mark.parametrize("seed", [0, 4, 8, 13])
def test_the_gravity_moment_is_that_of_the_weight_in_any_direction(seed):
    """A silo that leans as a whole by θ lowers each weight W at the height z by z θ² / 2."""
    model = varied_silo(seed)
    _, assembly = built(model, symmetry="none")
    links, heights_m = assembly.links, assembly.points_m[:, 2]
    hanging_m = np.where(heights_m < model.geometry.wall_foot_m, model.geometry.wall_foot_m, heights_m)
    # The top of a heap or a roof lies above the last storey.
    expected_nm = GRAVITY_M_S2 * assembly.mass_kg @ np.minimum(hanging_m, model.geometry.height_m)
    rise_m = np.diff(heights_m[links.nodes])[:, 0]
    tensor_nm = np.einsum("l,li,lj->ij", -links.stiffness_n_m * rise_m**2, links.direction, links.direction)
    np.testing.assert_allclose(tensor_nm[:2, :2] / expected_nm, np.eye(2), atol=0.005)
