"""The fill's bricks in OpenSees, which has no Mohr-Coulomb material.

Its `DruckerPrager` takes a new slope and intercept at any time. So after each step, every brick's surface is
moved to meet Mohr-Coulomb's at the Lode angle of that brick's stress.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any

import numpy as np

from silofit.engine.elements.bricks import Bricks
from silofit.engine.materials import FillMaterial
from silofit.engine.opensees.recorder_file import RecorderFile
from silofit.units import Floats, Ints

_FELT_CHANGE = 0.002
"""A surface that would move by a smaller share than this stays where it is."""
_UNREACHABLE_PA = 1e15
_FIRST_NEW_TAG = 10**8
"""Past that of any material of the domain."""


def size_over_compression(stress_pa: Floats, phi_deg: float) -> Floats:
    """Mohr-Coulomb's radius at the Lode angle of each (xx, yy, zz, xy, yz, zx), over that in compression."""
    xx, yy, zz = (stress_pa[:, :3] - stress_pa[:, :3].mean(axis=1, keepdims=True)).T
    xy, yz, zx = stress_pa[:, 3:].T
    j2 = (xx**2 + yy**2 + zz**2) / 2 + xy**2 + yz**2 + zx**2
    j3 = xx * yy * zz + 2 * xy * yz * zx - xx * yz**2 - yy * zx**2 - zz * xy**2
    triple_sine = np.divide(-1.5 * math.sqrt(3) * j3, j2**1.5, out=np.ones_like(j2), where=j2 > 1e-12)
    lode, sine = np.arcsin(triple_sine.clip(-1, 1)) / 3, math.sin(math.radians(phi_deg))
    return (3 - sine) / (2 * math.sqrt(3)) / (np.cos(lode) - np.sin(lode) * sine / math.sqrt(3))


def brick_responses(ops: Any, tags: Ints, response: str) -> Floats:
    return np.array([ops.eleResponse(tag, response) for tag in tags.tolist()])


def replace_bricks(ops: Any, bricks: Bricks, tags: Ints) -> Floats:
    """Give the domain's bricks the moduli of `bricks`, and keep their stresses.

    `SSPbrick` fixes its hourglass stiffness when it is made, so each is made anew, with an initial strain.
    That leaves out its hourglass forces. Returns the (nodes, 3) load that cancels their jump.
    """
    stress_pa, strain = (brick_responses(ops, tags, response) for response in ("stress", "strain"))
    poisson = bricks.fill.poisson_ratio
    elastic = (1 + poisson) * stress_pa * [1, 1, 1, 2, 2, 2]
    elastic[:, :3] -= poisson * stress_pa[:, :3].sum(axis=1, keepdims=True)
    elastic /= bricks.fill.elastic_modulus_pa * bricks.stiffness_factors[:, None]
    spare, load_n = count(_FIRST_NEW_TAG), np.zeros_like(bricks.points_m)
    rows = zip(tags.tolist(), bricks.nodes, bricks.materials(ops, spare), elastic - strain, strict=True)
    for tag, nodes, material, initial in rows:
        before_n, strained = np.array(ops.eleForce(tag)), next(spare)
        ops.remove("element", tag)
        ops.nDMaterial("InitStrain", strained, material, *initial.tolist())
        ops.element("SSPbrick", tag, *(nodes + 1).tolist(), strained)
        load_n[nodes] += (ops.eleForce(tag) - before_n).reshape(8, 3)
    return load_n


class YieldSurfaces:
    """A brick's slope is the parameter with twice its tag, and its intercept the next."""

    def __init__(self, ops: Any, fill: FillMaterial, bricks: Ints) -> None:
        self._ops, self._fill = ops, fill
        self._bricks = [] if fill.criterion == "elastic" else bricks.tolist()
        self._sizes = np.ones(len(self._bricks))
        self._attach()

    def _attach(self) -> None:
        ops, follows = self._ops, self._fill.criterion == "mohr-coulomb" and self._bricks
        self._stresses = RecorderFile(ops, "stress", np.array(self._bricks), (6,)) if follows else None
        for brick in self._bricks:
            ops.parameter(2 * brick, "element", brick, "frictionalStrength")
            ops.parameter(2 * brick + 1, "element", brick, "cohesiveIntercept")

    @contextmanager
    def detached(self) -> Iterator[None]:
        """The bricks may be replaced meanwhile. It ends every recorder."""
        self._ops.remove("recorders")
        for brick in self._bricks:
            self._ops.remove("parameter", 2 * brick)
            self._ops.remove("parameter", 2 * brick + 1)
        yield
        self._attach()

    def move(self) -> None:
        if not self._stresses:
            return
        sizes = size_over_compression(self._stresses.take(), self._fill.phi_deg)
        moved = np.flatnonzero(np.abs(sizes - self._sizes) > _FELT_CHANGE * sizes)
        self._sizes[moved] = sizes[moved]
        self._set(moved)

    @contextmanager
    def lifted(self) -> Iterator[None]:
        """Nothing yields meanwhile. `SSPbrick` gives its present tangent when it is asked for its first."""
        for brick in self._bricks:
            self._ops.updateParameter(2 * brick + 1, _UNREACHABLE_PA)
        yield
        self._set(np.arange(len(self._bricks)))

    def _set(self, chosen: Ints) -> None:
        update, slope = self._ops.updateParameter, self._fill.drucker_prager_slope
        intercept_pa = self._fill.drucker_prager_yield_pa
        for index, size in zip(chosen.tolist(), self._sizes[chosen].tolist(), strict=True):
            update(2 * self._bricks[index], slope * size)
            update(2 * self._bricks[index] + 1, intercept_pa * size)
