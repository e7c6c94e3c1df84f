"""The contact of the fill with the wall."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from silofit.engine.elements import Family, Record
from silofit.units import Floats, Ints


@dataclass(frozen=True)
class Contacts(Family):
    """Node-to-node penalty contact with Coulomb friction, closed and stuck at the start."""

    fill_node: Ints
    wall_node: Ints
    normal: Floats
    """(contacts, 3) unit vectors from the fill into the wall. They do not turn."""
    area_m2: Floats
    normal_stiffness_pa_m: float
    tangential_stiffness_pa_m: float
    friction: float
    node_dofs = sampled_forces = 3
    """The force of the fill on the wall is sampled."""

    @property
    def nodes(self) -> Ints:
        return np.column_stack([self.fill_node, self.wall_node]).astype(np.int64)

    def matrices_n_m(self) -> Floats:
        """Closed and without slip."""
        across = self.normal[:, :, None] * self.normal[:, None]
        spring = self.normal_stiffness_pa_m * across + self.tangential_stiffness_pa_m * (np.eye(3) - across)
        spring = spring * self.area_m2[:, None, None]
        return np.block([[spring, -spring], [-spring, spring]])

    def create(self, ops: Any, tags: list[int], spare: Iterator[int], for_modes: bool) -> None:
        """The modes take the lagged form, which starts with its true stiffness.

        The implicit form differentiates across the closed gap: `eigen` gets half its normal stiffness and no
        tangential stiffness, which lowers the first frequency by 6 %.
        """
        rows = zip(tags, (self.nodes + 1).tolist(), self.area_m2.tolist(), self.normal.tolist(), strict=True)
        for tag, nodes, area, normal in rows:
            law = (self.normal_stiffness_pa_m * area, self.tangential_stiffness_pa_m * area, self.friction)
            options = ("-orient", *normal, "-intType", int(for_modes))
            ops.element("zeroLengthContactASDimplex", tag, *nodes, *law, *options)

    def sampler(self, ops: Any, tags: list[int], record: Record) -> Callable[[], Floats]:
        take = record("force", (2, 3))
        return lambda: take()[:, 0]


NO_CONTACTS = Contacts(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros((0, 3)), np.zeros(0), 1, 1, 0)


@dataclass(frozen=True)
class ContactGrid:
    """The contacts of the hopper or of the wall, by ring and meridian."""

    part: Literal["hopper", "wall"]
    contacts: Ints
    """(rings, meridians), rings upward. Where a ring lacks a contact, the nearest one stands for it."""
    height_m: Floats
    angles_deg: Floats
