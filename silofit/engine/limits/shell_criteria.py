"""The limit states of shells of reinforced concrete and of steel plate.

A crack or a crushing band gathers in one row of elements, whose strain then grows as the elements shrink. So
cracks, bars and a yielded plate are judged on the mean strain over a gauge of fixed size, and crushing on how
far a band has shortened. Only a plate's first yield reads a single element, since nothing gathers before it.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.spatial import KDTree

from silofit.engine.limits.judgement import CRUSHED_SHARE, Judgement, steel_limits
from silofit.engine.materials import Steel
from silofit.engine.problem import Assembly
from silofit.engine.shell_strains import principal_strains, strain_operator
from silofit.mesh.elements import nodal_areas_m2
from silofit.units import Floats, Ints

_GAUGE_RADII = 0.5
"""The reach of the gauge on each side, over the silo's radius."""


class _GaugedShells:
    def __init__(self, assembly: Assembly, shells: Ints, steels: list[Steel]) -> None:
        self.members, self.member_count = shells, len(assembly.shells)
        self.parts = np.array([section.part for section in assembly.sections])[assembly.shell_section[shells]]
        self.places_m = assembly.points_m[assembly.shells[shells]].mean(axis=1)
        self._yielding, self._rupture, hardening = steel_limits(steels)
        self.hardening_ratio = hardening[:, 0]
        rows = np.arange(5)[:, None] * len(assembly.shells) + shells
        self._operator = strain_operator(assembly)[rows.ravel()].astype(np.float32)
        self._gauge, self._band = _gauges(assembly, shells)

    def _strains(self, displacement_m: NDArray[Any]) -> Floats:
        return (self._operator @ displacement_m).reshape(5, len(self.members), -1)


class ReinforcedCriteria(_GaugedShells):
    def __init__(self, assembly: Assembly, shells: Ints) -> None:
        kinds, kind = np.unique(assembly.shell_section[shells], return_inverse=True)
        reinforced = [one for index in kinds if (one := assembly.sections[index].reinforced)]
        super().__init__(assembly, shells, [reinforced[index].steel for index in kind])
        limits = [
            (
                one.concrete.cracking_strain,
                one.concrete.crushing_strain,
                one.concrete.spent_shortening_m,
                *(
                    max(one.heights_m()[[layer.material == bars for layer in one.layers]])
                    for bars in ("hoop", "vertical")
                ),
            )
            for one in reinforced
        ]
        self._limits = np.array(limits).T[:, kind, None]

    def judge(self, displacement_m: NDArray[Any]) -> Judgement:
        cracking, crushing, spent_m, hoop_arm_m, vertical_arm_m = self._limits
        hoop, vertical, shear, hoop_bend, vertical_bend = self._strains(displacement_m)
        stretch, shortening = principal_strains(hoop, vertical, shear)
        hoop_bar = self._gauge @ (hoop + np.abs(hoop_bend) * hoop_arm_m)
        vertical_bar = self._gauge @ (vertical + np.abs(vertical_bend) * vertical_arm_m)
        over_yield = {"hoop_bar": hoop_bar / self._yielding, "vertical_bar": vertical_bar / self._yielding}
        judgement, worst_bar = Judgement([], over_yield, stretch), np.maximum(hoop_bar, vertical_bar)
        if (worst_bar >= self._yielding).any():
            judgement.shares.append(("hoop-yielded", None, over_yield["hoop_bar"]))
            judgement.shares.append(("vertical-yielded", None, over_yield["vertical_bar"]))
            judgement.shares.append(("collapsed", "rupture", worst_bar / self._rupture))
        if (stretch >= cracking.min()).any():
            judgement.shares.append(("cracked", None, self._gauge @ stretch / cracking))
        if (shortening >= crushing).any():
            spent = self._band @ np.maximum(shortening - crushing, 0) / spent_m
            judgement.shares.extend(
                [("crushed", None, spent / CRUSHED_SHARE), ("collapsed", "crushing", spent)]
            )
        return judgement


class PlateCriteria(_GaugedShells):
    """On the middle surface: bending at a joint relieves itself, and no mesh of a thin wall resolves it.

    Buckling is not modelled. But no thin wall stands once it is squashed past its yield strain.
    """

    def __init__(self, assembly: Assembly, shells: Ints) -> None:
        sections = [assembly.sections[index] for index in assembly.shell_section[shells]]
        super().__init__(assembly, shells, [one.plate for one in sections if one.plate])
        self._poisson = np.array([one.poisson_ratio for one in sections])[:, None]

    def judge(self, displacement_m: NDArray[Any]) -> Judgement:
        hoop, vertical, shear, _, _ = self._strains(displacement_m)
        stretch, shortening = principal_strains(hoop, vertical, shear)
        # The principal stresses' mean and half their difference, over the modulus.
        mean, radius = (
            (stretch - shortening) / (2 - 2 * self._poisson),
            (stretch + shortening) / (2 + 2 * self._poisson),
        )
        over_yield = np.sqrt(mean**2 + 3 * radius**2) / self._yielding
        judgement = Judgement([("yielded", None, over_yield)], {"plate": over_yield}, stretch)
        if (over_yield >= 1).any():
            judgement.shares.append(("collapsed", "crushing", self._gauge @ (-vertical / self._yielding)))
            judgement.shares.append(("collapsed", "rupture", self._gauge @ (stretch / self._rupture)))
        return judgement


def _gauges(assembly: Assembly, shells: Ints) -> tuple[sparse.csr_array, sparse.csr_array]:
    """From a strain in each shell: its mean round each, and the shortening of a band through each, in m.

    The weights fall off as a bell. The hopper and the cylinder do not count towards each other.
    """
    quads = assembly.shells[shells]
    centres_m, area_m2 = (
        assembly.points_m[quads].mean(axis=1),
        np.linalg.norm(nodal_areas_m2(assembly.points_m, quads).sum(axis=1), axis=1),
    )
    reach_m = _GAUGE_RADII * np.hypot(*assembly.points_m[:, :2].T).max()
    in_hopper = np.array([section.part == "hopper" for section in assembly.sections])[
        assembly.shell_section[shells]
    ]
    tree = KDTree(np.column_stack([centres_m, 2 * reach_m * in_hopper]))
    near = tree.sparse_distance_matrix(tree, reach_m, output_type="ndarray")
    own, other = near["i"], near["j"]
    weight_m2 = (1 - (near["v"] / reach_m) ** 2) ** 2 * area_m2[other]
    same_ring = np.isclose(centres_m[own, 2], centres_m[other, 2])
    ring_m = np.bincount(own, same_ring * weight_m2 / assembly.crushing_lengths_m[shells][other])
    mean, band = (
        sparse.csr_array((weight_m2 / whole[own], (own, other)))
        for whole in (np.bincount(own, weight_m2), ring_m)
    )
    return mean, band
