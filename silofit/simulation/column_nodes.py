"""Stand the columns under the ring beam. They have nodes of their own, so any count suits any mesh."""

from dataclasses import dataclass

import numpy as np

from silofit.engine.column_sections import ColumnSection
from silofit.engine.elements.columns import NODE_SHARES, Columns
from silofit.mesh.silo_mesh import SiloMesh
from silofit.model.silo import Model
from silofit.units import Floats, Ints

_SAMPLES = 200
"""Across a column's width."""


@dataclass(frozen=True)
class PlacedColumns:
    columns: Columns
    points_m: Floats
    weight_kn: Floats
    """Of each of the new nodes."""
    followers: dict[int, tuple[Ints, Floats]]
    """For each node within the ring beam: the mesh's nodes that it bears on, and their shares."""


def place_columns(model: Model, mesh: SiloMesh, section: ColumnSection, first_node: int) -> PlacedColumns:
    """Each column runs on through the ring beam, and bears on each of its rings over its own width."""
    geometry, ring = model.geometry, model.geometry.columns
    assert ring
    beam_rings = mesh.rings["ring_beam"]
    beam_m = mesh.points_m[beam_rings[:, 0], 2]
    heights_m = np.concatenate([NODE_SHARES[:-1] * beam_m[0], beam_m])
    nodes = first_node + np.arange(ring.count * len(heights_m)).reshape(ring.count, -1)
    head = len(NODE_SHARES) - 1

    shares = [_bearing_shares(mesh, angle, geometry.span_deg(ring.width_m)) for angle in ring.angles_deg]
    plan_m = np.array(shares) @ mesh.points_m[beam_rings[0], :2]
    followers = {
        int(node): (masters[share > 0], share[share > 0])
        for chain, share in zip(nodes, shares, strict=True)
        for node, masters in zip(chain[head:], beam_rings, strict=True)
    }

    hollow_m = 2 * ring.thickness_m if ring.thickness_m else min(ring.width_m, ring.depth_m)
    area_m2 = ring.width_m * ring.depth_m - (ring.width_m - hollow_m) * (ring.depth_m - hollow_m)
    lengths_m = np.convolve(np.diff(heights_m), [0.5, 0.5])
    angles = np.radians(ring.angles_deg)
    outward = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    return PlacedColumns(
        Columns(nodes[:, : head + 1], nodes[:, head + 1 :], outward, section),
        np.column_stack([np.repeat(plan_m, len(heights_m), axis=0), np.tile(heights_m, ring.count)]),
        np.tile(model.wall_material.unit_weight_kn_m3 * area_m2 * lengths_m, ring.count),
        followers,
    )


def _bearing_shares(mesh: SiloMesh, centre_deg: float, span_deg: float) -> Floats:
    """Each meridian's share of a load that is spread evenly over this span."""
    across_deg = centre_deg + span_deg * ((np.arange(_SAMPLES) + 0.5) / _SAMPLES - 0.5)
    apart_deg = np.abs((across_deg[:, None] - mesh.angles_deg + 180) % 360 - 180)
    shares = np.maximum(1 - apart_deg * len(mesh.angles_deg) / 360, 0).mean(axis=0).round(12)
    return shares / shares.sum()
