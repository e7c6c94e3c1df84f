"""The one-point hexahedron with assumed-strain hourglass control, of which the fill is made.

A nodal field is taken apart into its sums against the seven patterns s, t, u, st, tu, us and stu of the
corners' natural coordinates. The first six give the mean gradient. What the last four hold beyond a linear
field is hourglassing, which an elastic stiffness resists.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np

from silofit.engine.elements import Family
from silofit.engine.materials import FillMaterial
from silofit.units import Floats, Ints

_CORNERS = np.array([[s, t, u] for u in (-1.0, 1.0) for s, t in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
_POWERS = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [0, 1, 1], [1, 0, 1], [1, 1, 1]])
_PATTERNS = (_CORNERS ** _POWERS[:, None]).prod(axis=2)
_GAUSS_AT, _GAUSS_WEIGHT = (np.array(list(product(x, repeat=3))) for x in np.polynomial.legendre.leggauss(3))


@dataclass(frozen=True)
class Hexahedra:
    volume_m3: Floats
    gradient: Floats
    """(bricks, 6, 3): the mean gradient of a field, for a unit of each of its first six sums."""
    warp_m: Floats
    """(bricks, 4, 3): the last four sums of the coordinates, all zero in a parallelepiped."""
    bending_n_m: Floats
    """(bricks, 3, 3, 3, 3): stiffness by (pattern, axis, pattern, axis), for st, tu and us."""
    twisting_n_m: Floats
    """(bricks, 3, 3): stiffness for stu."""


@dataclass(frozen=True)
class Bricks(Family):
    points_m: Floats
    nodes: Ints
    fill: FillMaterial
    moduli_pa: Floats | None = None
    """Each brick's own, in place of the fill's."""
    node_dofs = 3

    @property
    def stiffness_factors(self) -> Floats:
        """Each brick's modulus over the fill's, for which `hexahedra` holds."""
        if self.moduli_pa is None:
            return np.ones(len(self.nodes))
        return self.moduli_pa / self.fill.elastic_modulus_pa

    @property
    def hexahedra(self) -> Hexahedra:
        corners_m = self.points_m[self.nodes].astype(np.float64)
        return _describe(corners_m.tobytes(), replace(self.fill, phi_deg=0.0))

    def matrices_n_m(self) -> Floats:
        hexahedra, fill = self.hexahedra, self.fill
        count = len(hexahedra.volume_m3)
        gradients = _PATTERNS[:6].T @ hexahedra.gradient
        weighted = gradients * hexahedra.volume_m3[:, None, None]
        uniform = _isotropic(weighted[:, :, :, None, None] * gradients[:, None, None], fill)
        hourglass = _PATTERNS[3:] - hexahedra.warp_m @ gradients.swapaxes(1, 2)
        modes = np.einsum("ekn,ij->ekinj", hourglass, np.eye(3)).reshape(count, 12, 24)
        modal = np.zeros((count, 12, 12))
        modal[:, :9, :9], modal[:, 9:, 9:] = (
            hexahedra.bending_n_m.reshape(count, 9, 9),
            hexahedra.twisting_n_m,
        )
        matrices = uniform.reshape(count, 24, 24) + modes.swapaxes(1, 2) @ modal @ modes
        matrices *= self.stiffness_factors[:, None, None]
        return matrices

    def create(self, ops: Any, tags: list[int], spare: Iterator[int], for_modes: bool) -> None:
        for tag, nodes, material in zip(tags, self.nodes + 1, self.materials(ops, spare), strict=True):
            ops.element("SSPbrick", tag, *nodes.tolist(), material)

    def materials(self, ops: Any, spare: Iterator[int]) -> list[int]:
        """Define them in OpenSees, and return each brick's tag."""
        fill, factors = self.fill, self.stiffness_factors.tolist()
        tags = {factor: next(spare) for factor in dict.fromkeys(factors)}
        for factor, tag in tags.items():
            if fill.criterion == "elastic":
                ops.nDMaterial("ElasticIsotropic", tag, factor * fill.elastic_modulus_pa, fill.poisson_ratio)
            else:
                moduli = (factor * fill.bulk_modulus_pa, factor * fill.shear_modulus_pa)
                cone = (fill.drucker_prager_yield_pa, fill.drucker_prager_slope)
                # No dilation, no hardening of any kind, no mass.
                ops.nDMaterial("DruckerPrager", tag, *moduli, *cone, *[0.0] * 8)
        return [tags[factor] for factor in factors]


@lru_cache(maxsize=1)
def _describe(corners_m: bytes, fill: FillMaterial) -> Hexahedra:
    """The cases of one silo share it, whatever their friction."""
    sums = _PATTERNS @ np.frombuffer(corners_m).reshape(-1, 8, 3)
    slopes = _pattern_slopes(_GAUSS_AT)
    # Rows are the tangents along s, t and u; their cofactors are the volume times ∇s, ∇t and ∇u.
    tangents = (slopes.reshape(-1, 7) @ sums / 8).reshape(len(sums), len(slopes), 3, 3)
    cofactors = np.cross(np.roll(tangents, -1, axis=2), np.roll(tangents, -2, axis=2))
    weights = _GAUSS_WEIGHT.prod(axis=1)
    volumes = (cofactors[:, :, 0] * tangents[:, :, 0]).sum(axis=2) * weights
    volume = volumes.sum(axis=1)
    integrals = np.einsum("pak,epai->eki", slopes * weights[:, None, None], cofactors, optimize=True)

    directions = np.linalg.inv(sums[:, :3] / 8).swapaxes(1, 2)
    # The incompatible modes s², t² and u² join the hourglass patterns, to be condensed out.
    slopes = np.concatenate([slopes[:, :, 3:], _GAUSS_AT[:, :, None] * np.eye(3)], axis=2)
    moments = np.tensordot(volumes, np.einsum("pak,pbl->pklab", slopes, slopes), 1)
    products = np.einsum("eai,eklab,ebj->ekilj", directions, moments, directions, optimize=True) / 64
    return Hexahedra(
        volume_m3=volume,
        gradient=integrals[:, :6] / (8 * volume[:, None, None]),
        warp_m=sums[:, 3:],
        bending_n_m=_bending(products, fill),
        twisting_n_m=_twisting(products[:, 3, :, 3], directions, fill),
    )


def _pattern_slopes(at: Floats) -> Floats:
    """(places, 3, 7): each pattern's derivatives along s, t and u."""
    lowered = (_POWERS - np.eye(3, dtype=int)[:, None]).clip(0)
    return _POWERS.T * (at[:, None, None] ** lowered).prod(axis=3)


def _isotropic(products: Floats, fill: FillMaterial) -> Floats:
    """The stiffness between shapes k and l, from the integrals of ∂ᵢNₖ ∂ⱼNₗ as (bricks, k, i, l, j)."""
    shear = fill.shear_modulus_pa
    stiffness = (fill.bulk_modulus_pa - 2 / 3 * shear) * products + shear * products.swapaxes(2, 4)
    traces = shear * np.einsum("ekili->ekl", products)
    for axis in range(3):
        stiffness[:, :, axis, :, axis] += traces
    return stiffness


def _bending(products: Floats, fill: FillMaterial) -> Floats:
    """With the incompatible modes free, a brick bends without locking in shear or in volume."""
    used = [0, 1, 2, 4, 5, 6]
    whole = _isotropic(products[:, used][:, :, :, used], fill).reshape(-1, 18, 18)
    condensed = whole[:, :9, :9] - whole[:, :9, 9:] @ np.linalg.solve(whole[:, 9:, 9:], whole[:, 9:, :9])
    return condensed.reshape(-1, 3, 3, 3, 3)


def _twisting(products: Floats, directions: Floats, fill: FillMaterial) -> Floats:
    """Only shear in the brick's own axes resists the last pattern: its normal strains would lock."""
    left, _, right = np.linalg.svd(directions / np.linalg.norm(directions, axis=2, keepdims=True))
    axes = left @ right
    local = axes @ products @ axes.swapaxes(1, 2)
    diagonal = np.einsum("eii->ei", local)
    local = local + (diagonal.sum(axis=1, keepdims=True) - 2 * diagonal)[:, :, None] * np.eye(3)
    return fill.shear_modulus_pa * axes.swapaxes(1, 2) @ local @ axes
