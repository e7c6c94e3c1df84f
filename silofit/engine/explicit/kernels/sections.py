"""Wall sections as tables for the kernels."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from silofit.engine.concrete_law import RotatingCrackConcrete
from silofit.engine.explicit.simd.arrays import Singles
from silofit.engine.shell_sections import ShellSection
from silofit.units import Floats

CONCRETE, HOOP, VERTICAL, PLATE = range(4)
TENSION, COMPRESSION = range(2)
KNOTS = 15
_MATERIALS = {"concrete": CONCRETE, "hoop": HOOP, "vertical": VERTICAL, "plate": PLATE}

_LAYER = np.dtype([("material", np.int32), ("height_m", np.float32), ("thickness_m", np.float32)])
_CONSTANTS = np.dtype(
    [("layers", np.int32)]
    + [
        (name, np.float32)
        for name in (
            "half_thickness_m",
            "linear_tension",
            "linear_compression",
            "cracking_strain",
            "crushing_strain",
            "steel_pa",
            "hardening_pa",
            "yield_strain",
            "yield_pa",
            "plate_bulk",
            "plate_shear",
            "plate_hardening",
        )
    ]
)


class Sections(NamedTuple):
    stiffness: Singles
    """(sections, 9, 9) before any damage."""
    constants: NDArray[Any]
    """A section that stays elastic counts no layers. Between its `linear_` strains any other is undamaged.
    The `plate_` moduli are over the yield stress."""
    layers: NDArray[Any]
    """(sections, layers), with heights from the middle surface."""


def pack_sections(sections: tuple[ShellSection, ...]) -> Sections:
    most_layers = max((len(each.layers) for each in sections), default=0)
    packed = Sections(
        stiffness=np.array([each.stiffness() for each in sections], np.float32).reshape(-1, 9, 9),
        constants=np.zeros(len(sections), _CONSTANTS),
        layers=np.zeros((len(sections), most_layers), _LAYER),
    )
    for index, each in enumerate(sections):
        layers = zip(each.layers, each.layer_heights_m, strict=True)
        packed.layers[index, : len(each.layers)] = [(_MATERIALS[name], z, t) for (name, t), z in layers]
        if constants := each.kernel_constants():
            constants |= {"layers": len(each.layers), "half_thickness_m": np.abs(each.layer_heights_m).max()}
        for name, value in constants.items():
            packed.constants[name][index] = value
    return packed


@lru_cache(maxsize=1000)
def curve_table(concrete: RotatingCrackConcrete | None, length_m: float) -> Floats:
    """(tension or compression, knots, 3): each knot's strain, and the bends of stress and residual strain."""
    table = np.zeros((2, KNOTS, 3))
    for side, curve in enumerate((concrete.tension, concrete.compression(length_m)) if concrete else ()):
        table[side, :, 0] = np.pad(curve.strain, (0, KNOTS - len(curve.strain)), "edge")
        for column, values in enumerate((curve.stress_pa, curve.residual_strain), 1):
            slopes = np.diff(values) / np.diff(curve.strain)
            table[side, : len(slopes), column] = np.diff(slopes, prepend=0)
    return table
