"""What a silo stands on: its supports, their reactions, and the sway above them.

The engines give the silo's state relative to its base. So a displacement is a deformation of the silo, and a
drift holds no movement of the base.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from silofit.engine.raft import Raft
from silofit.mesh.sector import Sector
from silofit.units import GRAVITY_M_S2, Flags, Floats, Ints

_RIGID_MOTIONS = 3
"""Of a section in its plane: along x, along y, and a twist."""


@dataclass(frozen=True)
class Base:
    nodes: Ints
    """The supports, in rising order: the nodes of the wall whose forces add up to the reaction."""
    fixed: Flags
    """(nodes of the silo, 6) held to the base or by symmetry: three translations, then three rotations."""
    raft: Raft | None = None
    """None is rigid ground."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "nodes", np.unique(self.nodes).astype(np.int64))

    def holding(self, more: Flags) -> Self:
        return replace(self, fixed=self.fixed | more)

    def moves(self, axis: int | slice) -> Flags:
        """Whether each node can move along an axis. The base takes the load on any other directly."""
        return ~self.fixed[:, axis]

    def swaying_kg(self, mass_kg: Floats) -> Floats:
        """(2, nodes): the masses that can move along x and y."""
        return mass_kg * self.moves(slice(2)).T

    def carried_weight_n(self, mass_kg: Floats) -> float:
        """What the reaction adds up to at rest."""
        return GRAVITY_M_S2 * mass_kg[self.moves(2)].sum()

    def inertia_n(self, mass_kg: Floats, axis: int) -> Floats:
        """(nodes, 3): the load on the silo when the base accelerates at 1 g along an axis."""
        return -GRAVITY_M_S2 * mass_kg[:, None] * np.eye(3)[axis]

    def reaction_n(self, support_n: NDArray[Any]) -> Floats:
        """(samples, 3) from the (samples, supports, 6) forces and moments."""
        return support_n[:, :, :3].sum(axis=1, dtype=np.float64)

    def about_origin(self, points_m: Floats) -> Floats:
        """From the (supports × 6) forces and moments to their six resultants."""
        blocks = np.tile(np.eye(6), (len(self.nodes), 1, 1))
        blocks[:, :3, 3:] = np.cross(points_m[self.nodes, None], np.eye(3))
        return blocks.reshape(-1, 6)

    def sway(self, recorded_m: Floats, sector: Sector) -> "SectionSway":
        """Relative to the base, of the nodes at these places."""
        return SectionSway(recorded_m, sector)


class SectionSway:
    """The horizontal movement of the cross-sections as rigid bodies, from the recorded nodes at each height.

    A whole ring's rigid motion is fitted to its nodes' movement along the hoop. The wall is stiff that way,
    so neither ovalling nor a bulge under the fill's pressure passes for sway. A half records the meridian
    at 90°, where x is the hoop's direction.
    """

    def __init__(self, points_m: Floats, sector: Sector) -> None:
        self.axes = np.array([1.0, sector is Sector.WHOLE])
        """1 for each of x and y along which the silo can sway. A half's mirror image cancels its y."""
        self.height_m, weights = _weights_by_height(tuple(points_m.ravel().tolist()))
        self._weights = (weights * self.axes[:, None, None]).reshape(-1, points_m.size).T

    def of(self, displacement_m: NDArray[Any]) -> Floats:
        """(instants, heights, 2) along x and y, from the (instants, recorded nodes, 3 or 6) displacements."""
        flat_m = displacement_m[..., :3].reshape(len(displacement_m), len(self._weights))
        return (flat_m @ self._weights).reshape(len(flat_m), len(self.height_m), 2)


@lru_cache(maxsize=1)
def _weights_by_height(coordinates_m: tuple[float, ...]) -> tuple[Floats, Floats]:
    """The heights, and (heights, 2, nodes, 3) weights. The cases of one mesh share them."""
    points_m = np.reshape(coordinates_m, (-1, 3))
    heights_m, level = np.unique(points_m[:, 2].round(6), return_inverse=True)
    weights = np.zeros((len(heights_m), 2, len(points_m), 3))
    for index, own in enumerate(weights):
        own[:, level == index, :2] = _translation_weights(points_m[level == index, :2])
    return heights_m, weights


def _translation_weights(plan_m: Floats) -> Floats:
    """(2, nodes, 2): the section's translation from each node's."""
    if len(plan_m) < _RIGID_MOTIONS:
        return np.eye(2)[:, None].repeat(len(plan_m), axis=1) / len(plan_m)
    angle = np.arctan2(plan_m[:, 1], plan_m[:, 0])
    hoop = np.column_stack([-np.sin(angle), np.cos(angle)])
    return np.linalg.pinv(np.column_stack([hoop, np.hypot(*plan_m.T)]))[:2, :, None] * hoop
