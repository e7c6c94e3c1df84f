"""What a reader must be told of shaking in more than one direction."""

from collections import Counter
from collections.abc import Sequence

from silofit.model.analysis import AnalysisSettings
from silofit.motion.components import GroundMotion
from silofit.notices import Notice, NoticeCode
from silofit.study.cases import expand_cases
from silofit.study.study import Study


def shaking_notices(settings: AnalysisSettings, motions: Sequence[GroundMotion]) -> list[Notice]:
    present = {axis for motion in motions for axis in motion.records}
    asked = dict(zip("xyz", settings.component_ratios or (), strict=False))
    notices = [_several_components(asked, motions)] if len(present) > 1 else []
    if absent := [axis for axis, share in asked.items() if share and axis not in present]:
        notices.append(
            NoticeCode.DOUBT(f"component_ratios has no effect on {' or '.join(absent)}, which no record has.")
        )
    return notices + _lifted_fill(settings, motions)


def _lifted_fill(settings: AnalysisSettings, motions: Sequence[GroundMotion]) -> list[Notice]:
    """`settings` are a single case's or a study's, whose check cases and variants have their own shaking."""
    shakings = {(0, getattr(settings, "pga_g", 0.0), settings.component_ratios)}
    if isinstance(settings, Study):
        cases = expand_cases(settings, len(motions)) if any(motion.z for motion in motions) else []
        shakings = {(one.record_index, one.analysis.pga_g, one.analysis.component_ratios) for one in cases}
    scaled = ((pga_g, motions[index].at_ratios(ratios)) for index, pga_g, ratios in shakings)
    if not (lifting_g := [g for g, one in scaled if one.z and g * one.z.pga_g >= one.x.pga_g > 0]):
        return []
    return [
        NoticeCode.LIFTED_FILL(
            f"From a PGA of {min(lifting_g):g} g, the vertical shaking reaches 1 g and can lift the fill. "
            "The pressure at the surface then depends on how the fill parts, and may be too low by a quarter "
            "or more."
        )
    ]


def _several_components(ratios: dict[str, float], motions: Sequence[GroundMotion]) -> Notice:
    counts = Counter(_listed_axes(list(motion.records)) for motion in motions)
    if len(counts) > 1:
        kinds = "; ".join(f"{count} with {axes}" for axes, count in counts.items())
        which = (
            f"The records have different components ({kinds}), so their results are not directly comparable."
        )
    else:
        which = f"{'The' if len(motions) == 1 else 'Every'} record has {next(iter(counts))}."
    shares = " : ".join(f"{share:g}" for share in ratios.values())
    sizes = (
        f"x : y : z is {shares} unless a sweep changes it"
        if ratios
        else "the other components keep their recorded proportion to it"
    )
    return NoticeCode.COMPONENTS(
        f"Several components shake the silo together. {which} The PGA is that of x alone, and {sizes}. The "
        "peaks, and any factors fitted to them, already include the effect of these components, so do not "
        "add it again. The published factors and the codes' seismic pressures are for one horizontal "
        "direction."
    )


def _listed_axes(axes: Sequence[str]) -> str:
    return f"{', '.join(axes[:-1])} and {axes[-1]}" if axes[1:] else "x alone"
