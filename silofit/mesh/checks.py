"""Refuse a mesh that is inside out or is not the silo that was asked for."""

import math

import numpy as np

from silofit.errors import RepeatableError
from silofit.mesh.elements import corner_jacobians, nodal_areas_m2, nodal_volumes_m3
from silofit.mesh.silo_mesh import SiloMesh
from silofit.model.silo import Geometry

_TOLERANCE = 1e-6


def fill_volume_m3(geometry: Geometry) -> float:
    radius = geometry.radius_m
    volume = math.pi * radius**2 * geometry.levelled_wall_fill_height_m
    if hopper := geometry.hopper:
        outlet = hopper.outlet_radius_m
        volume += math.pi * hopper.height_m * (radius**2 + radius * outlet + outlet**2) / 3
    return volume


def check_mesh(mesh: SiloMesh, geometry: Geometry) -> None:
    if (corner_jacobians(mesh.points_m, mesh.bricks) <= 0).any():
        raise RepeatableError("The mesh has a brick with a Jacobian that is not positive.")
    expected = fill_volume_m3(geometry)
    volume = mesh.sector.copies * nodal_volumes_m3(mesh.points_m, mesh.bricks).sum()
    if abs(volume / expected - 1) > _TOLERANCE:
        raise RepeatableError(
            f"The mesh contains {volume:.6g} m³ of fill, but the silo contains {expected:.6g} m³."
        )
    # By the divergence theorem, from the point of the axis that is level with the fill's edge, so that
    # only the wetted faces count. A face that is missing or turned inward changes the sum.
    quads = np.concatenate(list(mesh.wetted_quads.values()))
    arms = mesh.points_m[quads] - [0, 0, geometry.wall_foot_m + geometry.wall_fill_height_m]
    enclosed = mesh.sector.copies * (arms * nodal_areas_m2(mesh.points_m, quads)).sum() / 3
    heap_m3 = math.pi * geometry.radius_m**2 * geometry.heap_height_m / 3
    if abs((enclosed + heap_m3) / expected - 1) > _TOLERANCE:
        raise RepeatableError("The shell's normals do not all point out of the fill, or it has a hole.")
