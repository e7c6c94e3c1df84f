"""The limit states of columns.

The end sections carry the end moments, so cracking and first yield are read there. Beyond that, damage
gathers in a hinge. It is judged on how far a line of fibres has stretched or shortened over the whole of the
column's foot, middle or head, which does not depend on how that length is divided.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from silofit.engine.column_sections import AXIAL, MOMENTS
from silofit.engine.columns import NODE_SHARES, SECTION_SHARES, Columns
from silofit.engine.limits.judgement import CRUSHED_SHARE, Judgement
from silofit.engine.materials import Steel
from silofit.model.limit_states import COLUMN_COLLAPSE_DRIFT
from silofit.units import Floats

_CORNERS = np.array([[1, 1], [1, -1], [-1, -1], [-1, 1]])
_HINGE_DEPTHS = 0.5
"""The length that a yielded bar's extension is spread over, in the column's smaller side."""


class ColumnCriteria:
    def __init__(self, columns: Columns, points_m: Floats, steel: Steel) -> None:
        segments, count, section = columns.segments(points_m), len(columns.nodes), columns.section
        own = ~segments.in_joint
        nodes, length_m, share = (
            segments.nodes[own],
            segments.length_m[own],
            segments.section_share[own, None],
        )
        self.parts = np.full(len(nodes), "columns")
        self.places_m = (1 - share) * points_m[nodes[:, 0]] + share * points_m[nodes[:, 1]]
        self.members, self.member_count = np.arange(len(nodes)) % count, count
        self.hardening_ratio = np.full(len(nodes), steel.hardening_ratio)
        self._section, self._steel = section, steel

        self._dofs = (6 * nodes[:, :, None] + np.arange(6)).reshape(-1, 12)
        strains = segments.deformations()[own][:, [AXIAL, *MOMENTS]] / length_m[:, None, None]
        outermost_m = np.abs(section.steel_fibres[:, :2]).max(axis=0)
        faces_m = np.array([section.depth_m, section.width_m]) / 2
        y, z = np.vstack(
            [_CORNERS * faces_m, _CORNERS * (outermost_m if section.reinforced else faces_m), [0, 0]]
        ).T
        self._operator = np.column_stack([np.ones(len(y)), z, -y]) @ strains
        # Each zone's sum stands at its end section, or at the middle one.
        zone = np.sign(SECTION_SHARES - 0.5)
        stands = np.isin(SECTION_SHARES, (0, 0.5, 1))[:, None] & (zone[:, None] == zone)
        self._zones = sparse.csr_array(np.kron(stands, np.eye(count)) * length_m)
        self._hinge_m = _HINGE_DEPTHS * min(section.depth_m, section.width_m)
        self._head_dofs = 6 * columns.nodes[:, -1] + np.arange(2)[:, None]
        self._drift_limit_m = COLUMN_COLLAPSE_DRIFT * length_m.sum() / count

    def judge(self, displacement_m: NDArray[Any]) -> Judgement:
        strains = self._operator @ displacement_m[self._dofs]
        corners, steel, centre = strains[:, :4], strains[:, 4:8], strains[:, 8]
        stretch, yielding = corners.max(axis=1), self._steel.yield_strain
        bars = self._section.reinforced
        over_yield = (steel if bars else np.abs(steel)).max(axis=1) / yielding
        judgement = Judgement(
            [("vertical-yielded" if bars else "yielded", None, over_yield)], {"column": over_yield}, stretch
        )
        shares = judgement.shares
        if bars:
            crushing, spent_m = bars.concrete.crushing_strain, bars.concrete.spent_shortening_m
            shares.append(("cracked", None, stretch / bars.concrete.cracking_strain))
            shares.append(("crushed", None, self._beyond_m(-corners, crushing) / (CRUSHED_SHARE * spent_m)))
            shares.append(("collapsed", "crushing", self._beyond_m(-steel, crushing) / spent_m))
        else:
            # Over the whole height: a hinge under load shortens its own axis past yield long before it fails.
            along = -centre.reshape(len(SECTION_SHARES), self.member_count, -1)
            squashed = np.tensordot(np.diff(NODE_SHARES), along, 1) / yielding * (along == along.max(axis=0))
            shares.append(("collapsed", "crushing", squashed.reshape(centre.shape)))
        rupture_m = (self._steel.rupture_strain - yielding) * self._hinge_m
        shares.append(("collapsed", "rupture", self._beyond_m(steel, yielding) / rupture_m))
        drift = np.hypot(*displacement_m[self._head_dofs]) / self._drift_limit_m
        shares.append(("collapsed", "drift", np.pad(drift, ((len(stretch) - len(drift), 0), (0, 0)))))
        return judgement

    def _beyond_m(self, strains: Floats, limit: float) -> Floats:
        """How far the worst of some lines of fibres has gone past that strain, in each zone."""
        beyond = np.maximum(strains - limit, 0).reshape(len(strains), -1)
        return (self._zones @ beyond).reshape(strains.shape).max(axis=1)
