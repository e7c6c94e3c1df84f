"""Two families of linear springs: ties, which hold a node to the edge of a shell, and links."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from silofit.engine.elements import Family
from silofit.units import Floats, Ints


@dataclass(frozen=True)
class Ties(Family):
    """Stiff springs hold all six DOFs of each node to the weighted mean of its masters'.

    A node lies at that mean of its masters' places, so a rigid motion strains no tie.
    """

    node: Ints
    masters: Ints
    """(ties, any). A short row is padded with any of its masters, at a weight of 0."""
    weights: Floats
    """(ties, any), each row summing to 1."""
    stiffness_n_m: float
    stiffness_nm_rad: float

    @property
    def nodes(self) -> Ints:
        """(ties, 1 + any): the node, then its masters."""
        return np.column_stack([self.node, self.masters]).astype(np.int64)

    @property
    def factors(self) -> Floats:
        """The stretch of a tie is the sum of these times the movements of its `nodes`."""
        return np.column_stack([np.ones(len(self.node)), -self.weights])

    def _pairs(self) -> tuple[Ints, Floats]:
        """The same as springs between (springs, 2) nodes, each with a share of the stiffness.

        Factors f that sum to nothing make (Σ f u)² the sum over all pairs of −f f′ (u − u′)².
        """
        places = np.array(list(combinations(range(self.nodes.shape[1]), 2)))
        nodes, shares = self.nodes[:, places], -self.factors[:, places].prod(axis=2)
        acting = (nodes[..., 0] != nodes[..., 1]) & (shares != 0)
        return nodes[acting], shares[acting]

    @property
    def opensees_nodes(self) -> Ints:
        return self._pairs()[0]

    def matrices_n_m(self) -> Floats:
        springs = np.diag(np.repeat([self.stiffness_n_m, self.stiffness_nm_rad], 3))
        size = 6 * self.factors.shape[1]
        return np.einsum("ta,tb,ij->taibj", self.factors, self.factors, springs).reshape(-1, size, size)

    def create(self, ops: Any, tags: list[int], spare: Iterator[int], for_modes: bool) -> None:
        pairs, shares = self._pairs()
        for tag, nodes, share in zip(tags, (pairs + 1).tolist(), shares.tolist(), strict=True):
            ops.uniaxialMaterial("Elastic", along := next(spare), share * self.stiffness_n_m)
            ops.uniaxialMaterial("Elastic", about := next(spare), share * self.stiffness_nm_rad)
            ops.element("zeroLength", tag, *nodes, "-mat", *[along] * 3, *[about] * 3, "-dir", *range(1, 7))


NO_TIES = Ties(np.zeros(0, np.int64), np.zeros((0, 2), np.int64), np.zeros((0, 2)), 0.0, 0.0)


@dataclass(frozen=True)
class Links(Family):
    """Linear springs between nodes of the wall. Their stiffness may be negative."""

    nodes: Ints
    """(links, 2)"""
    direction: Floats
    """(links, 3) horizontal unit vectors."""
    stiffness_n_m: Floats
    is_elastic = False

    def create(self, ops: Any, tags: list[int], spare: Iterator[int], for_modes: bool) -> None:
        rows = zip(tags, self.nodes + 1, self.direction, self.stiffness_n_m, strict=True)
        for tag, nodes, direction, stiffness in rows:
            ops.uniaxialMaterial("Elastic", material := next(spare), float(stiffness))
            axes = (*direction.tolist(), 0.0, 0.0, 1.0)
            ops.element("zeroLength", tag, *nodes.tolist(), "-mat", material, "-dir", 1, "-orient", *axes)


NO_LINKS = Links(np.zeros((0, 2), np.int64), np.zeros((0, 3)), np.zeros(0))
