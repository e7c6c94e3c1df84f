"""The fast engine: central differences, with sixteen elements to an instruction."""

import math

from silofit.engine.support import Cost, Engine, time_step_s
from silofit.mesh.sector import Sector, sector_of
from silofit.mesh.sizes import MeshSize
from silofit.model.analysis import Analysis
from silofit.model.geometry import length_scale, time_scale
from silofit.model.quantities import TIME_STEP

_BROKEN_RINGS = 1.25
"""What a step takes longer where not all of the wall falls apart into harmonics."""
_FEWEST_STEPS = 4
"""To an output, so that shortening the interval between outputs always refines the solution too."""
_LONGEST_STEP_S = 1.25e-3
"""At full size. The wall's added inertia grows as the step's square, and a cracked wall feels it."""


def fewest_steps(interval_s: float, scale: float) -> int:
    """To an output, at that scale of time. Stability may ask for more."""
    return max(_FEWEST_STEPS, math.ceil(interval_s / (_LONGEST_STEP_S * scale) - 1e-9))


def in_opensees(analysis: Analysis) -> Analysis:
    """An explicit analysis in OpenSees, at this engine's own longest step.

    Each engine holds a cracking wall back by an inertia of about Δt² / 2 times its uncracked stiffness. At
    unlike steps the cracks spread differently, and a comparison would measure the steps, not the engines.
    """
    interval_s = time_step_s(analysis)
    step_s = max(interval_s / fewest_steps(interval_s, time_scale(analysis.model.geometry)), TIME_STEP.low)
    solver = analysis.solver.model_copy(update={"time_step_s": step_s})
    return analysis.model_copy(update={"engine": "opensees", "solver": solver})


def _cost(analysis: Analysis, size: MeshSize, settling_s: float, record_s: float) -> Cost:
    """The rates are rounded from `silofit benchmark`."""
    outputs, fill = record_s / time_step_s(analysis), analysis.model.fill
    geometry = analysis.model.geometry
    is_whole = sector_of(analysis, geometry) is Sector.WHOLE
    # The stable step is the time that a wave takes to cross a brick; the rate is for the paper's silo.
    wave_speed = (analysis.model.deep_modulus_mpa / fill.unit_weight_kn_m3 / 2.5) ** 0.5
    crossings_a_second = 83 * (size.bricks / (1 + is_whole)) ** (1 / 3) * wave_speed / length_scale(geometry)
    steps_a_second = max(4 / time_step_s(analysis), 800 / time_scale(geometry), crossings_a_second)
    step_s = 48e-9 * size.bricks + (65e-9 if analysis.wall == "rc" else 40e-9) * size.shells
    if geometry.openings or geometry.columns:
        step_s *= _BROKEN_RINGS
    # Memory peaks in the first mode's banded matrix, which is as wide as a layer of bricks.
    model_mb = 40 + size.bricks * (0.02 + 2.2e-4 * size.bricks_per_layer)
    shared_s = (
        size.bricks * (3e-4 + 1.5e-6 * size.bricks_per_layer * is_whole)
        + settling_s * steps_a_second * step_s
    )
    own_s = record_s * steps_a_second * step_s + outputs * size.contacts * 1e-7
    # A whole ring also keeps the motion of eight meridians.
    histories_mb = outputs * size.contacts * (40e-6 if is_whole else 12e-6)
    return Cost(shared_s + own_s, model_mb + histories_mb, shared_s)


ENGINE = Engine(
    title="explicit engine",
    max_elements=1_000_000,
    default_step_s=lambda _: 0.005,
    cost=_cost,
)
