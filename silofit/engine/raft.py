"""A rigid circular raft and the ground under it, as both engines take them.

The raft has five coordinates, at the centre of its underside and relative to the free field: its movement
along x, y and z, and the tilts that carry the silo's top towards +x and +y. It does not twist.

The ground is a bed that takes no tension, with the stiffness spread as under a rigid disc on a half-space, as
1 / √(a² − r²). Seen from the side that is even, so the bed acts like a strip of length 2a, and its edge lifts
at M = N a / 3. It has the rocking stiffness, and one more spring under it makes up the vertical stiffness.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from silofit.mesh.sector import Sector
from silofit.model.limit_states import COLLAPSE_TILT_RAD
from silofit.units import GRAVITY_M_S2, Floats, Ints

COORDINATES = 5
UP, TILT = 2, 3
"""The vertical coordinate, and the first of the two tilts."""
MOTION, FORCE, SLIP, CONTACT = slice(0, 5), slice(5, 10), slice(10, 12), 12
"""A row of a raft's history: its coordinates, its forces and moments on the ground along each, how far it has
slid, and the share of its diameter that touches."""
HISTORY_WIDTH = 13


@dataclass(frozen=True)
class Raft:
    """Masses, springs and dashpots are the share of the modelled sector."""

    radius_m: float
    thickness_m: float
    mass_kg: float
    stiffness: Floats
    """Along each coordinate, as are the dashpots."""
    dashpots: Floats
    lifts: bool
    friction: float = math.inf
    material_damping: float = 0.0
    """Of the soil, in sliding and rocking."""
    rocking_dashpot_nms: float = 0.0
    rocking_lag_s: float = 1.0
    """Rocking radiates little at long periods. So this dashpot leads to a free inertia, which follows the
    raft with that lag."""

    def dashpots_at(self, frequency_hz: float) -> Floats:
        """With those that give the material's damping at that frequency."""
        sways = np.arange(COORDINATES) != UP
        return self.dashpots + sways * self.stiffness * self.material_damping / (math.pi * frequency_hz)

    @property
    def inertia_kg_m2(self) -> float:
        """About a horizontal axis through its centroid."""
        return self.mass_kg * (self.radius_m**2 / 4 + self.thickness_m**2 / 12)

    def carrying(self, points_m: Floats) -> Floats:
        """(coordinates, points, 3): how each point moves with the raft."""
        shapes = np.zeros((COORDINATES, len(points_m), 3))
        shapes[:TILT] = np.eye(3)[:, None]
        for axis in range(2):
            shapes[TILT + axis, :, axis] = points_m[:, 2] + self.thickness_m
            shapes[TILT + axis, :, 2] = -points_m[:, axis]
        return shapes


class RigidBody:
    """The raft with the silo frozen on it. Vectors follow the coordinates, with 0 where a half is held."""

    def __init__(self, raft: Raft, points_m: Floats, mass_kg: Floats, sector: Sector) -> None:
        self.raft = raft
        self.moving: Ints = np.array([0, UP, TILT]) if sector is Sector.HALF else np.arange(COORDINATES)
        self._moves = np.isin(np.arange(COORDINATES), self.moving)
        self.shapes = raft.carrying(points_m) * self._moves[:, None, None]
        self.masses_kg = self.shapes * mass_kg[:, None]
        """Minus the load on each node, when the raft accelerates along a coordinate."""
        self._centroid = raft.carrying(np.array([[0, 0, -raft.thickness_m / 2]]))[:, 0] * self._moves[:, None]
        self.mass_matrix = np.einsum("inx,jnx->ij", self.masses_kg, self.shapes)
        self.mass_matrix += raft.mass_kg * self._centroid @ self._centroid.T
        self.mass_matrix[TILT:, TILT:] += raft.inertia_kg_m2 * np.diag(self._moves[TILT:])
        self.weight_n = GRAVITY_M_S2 * float(self.mass_matrix[UP, UP])
        self.leaning_nm = GRAVITY_M_S2 * float(self.mass_matrix[0, TILT])
        """The weight's moment for each radian of tilt."""

    def resultant(self, force_n: Floats, on_raft_n_kg: tuple[float, float, float]) -> Floats:
        """Of (nodes, 3) forces on the silo, and a force on each kilogram of the raft."""
        return (
            np.einsum("inx,nx->i", self.shapes, force_n) + self.raft.mass_kg * self._centroid @ on_raft_n_kg
        )

    @property
    def overturning_rad(self) -> float:
        """The tilt at which the weight passes over the edge, or at which small rotations end."""
        over_edge_rad = self.weight_n * self.raft.radius_m / self.leaning_nm if self.raft.lifts else math.inf
        return min(over_edge_rad, COLLAPSE_TILT_RAD)

    def frequency_hz(self, fixed_base_hz: float, mode_m: Floats, mass_kg: Floats) -> float:
        """The lowest of the raft's sliding and rocking, coupled with the silo's (nodes, 3) mode of sway."""
        sways = self.moving[self.moving != UP]
        coupling = np.einsum("inx,nx->i", self.masses_kg[sways], mode_m)
        modal_kg = mass_kg @ (mode_m**2).sum(axis=1)
        masses = np.block([[modal_kg, coupling], [coupling[:, None], self.mass_matrix[np.ix_(sways, sways)]]])
        springs = np.diag([modal_kg * (2 * math.pi * fixed_base_hz) ** 2, *self.raft.stiffness[sways]])
        return float(linalg.eigvalsh(masses, springs)[-1] ** -0.5 / (2 * math.pi))
