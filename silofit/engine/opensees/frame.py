"""State the columns in OpenSees.

A segment is a `zeroLengthSection`, which sees the segment's whole deformation and not a strain, between two
stiff beams. `forceBeamColumn` would iterate, which fails as concrete crushes. `twoNodeLinkSection` divides
only some deformations by its length, and its initial stiffness by none.
"""

from itertools import count
from typing import Any

import numpy as np

from silofit.engine.column_sections import ColumnSection
from silofit.engine.columns import Columns
from silofit.units import Floats, Ints

_FORCES = ("P", "Vy", "Vz", "T", "My", "Mz")
_ARM_STIFFENING = 1e4


def add_columns(ops: Any, columns: Columns, points_m: Floats, tags: Ints, spare: "count[int]") -> None:
    """`tags` are the sections'. The arms' inner nodes follow the problem's own."""
    segments, inner_nodes = columns.segments(points_m), count(len(points_m) + 1)
    axial, _, _, *others = (_ARM_STIFFENING * columns.section.rigidities).tolist()
    for index, tag in enumerate(tags.tolist()):
        length_m, share = float(segments.length_m[index]), segments.section_share[index]
        if index % len(columns.nodes) == 0:
            section = _section(ops, columns.section, length_m, bool(segments.in_joint[index]), spare)
        up, outward, along = segments.axes[index].tolist()
        ops.geomTransf("Linear", turn := next(spare), *along)
        ends, place_m = (
            (segments.nodes[index] + 1).tolist(),
            np.array([1 - share, share]) @ points_m[segments.nodes[index]],
        )
        for end in (0, 1):
            if not np.isclose(share, end):
                ops.node(inner := next(inner_nodes), *place_m.tolist())
                ops.element(
                    "elasticBeamColumn", next(spare), ends[end], inner, axial, 1.0, 1.0, *others, turn
                )
                ends[end] = inner
        ops.element("zeroLengthSection", tag, *ends, section, "-orient", *up, *outward)


def _section(ops: Any, section: ColumnSection, length_m: float, is_elastic: bool, spare: "count[int]") -> int:
    stiffness = dict(zip(_FORCES, (section.rigidities / length_m).tolist(), strict=True))
    base: tuple[str | int, ...] = ()
    if section.steel and not is_elastic:
        concrete, steel, fibres = next(spare), next(spare), next(spare)
        if section.reinforced:
            section.reinforced.concrete.define(ops, concrete, length_m, gauge_m=length_m)
        section.steel.define(ops, steel, gauge_m=length_m)
        ops.section("Fiber", fibres, "-GJ", stiffness["T"])
        for material, rows in ((concrete, section.concrete_fibres), (steel, section.steel_fibres)):
            for row in rows.tolist():
                ops.fiber(*row, material)
        stiffness, base = {force: stiffness[force] for force in ("Vy", "Vz")}, ("-section", fibres)
    springs: list[str | int] = []
    for force, value in stiffness.items():
        ops.uniaxialMaterial("Elastic", material := next(spare), value)
        springs += [material, force]
    ops.section("Aggregator", tag := next(spare), *springs, *base)
    return tag
