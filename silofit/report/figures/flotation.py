"""Draw the level at which a buried silo floats, over depth and surcharge."""

import numpy as np
from matplotlib.figure import Figure

from silofit.report import style
from silofit.statics.uplift_study import Balance, Measurements, UpliftStudy


def uplift_figure(balance: Balance, study: UpliftStudy, seen: Measurements | None, *, bed_m: float) -> Figure:
    """A curve for each surcharge that was asked for or tested."""
    cases = np.array([(point["depth_m"], point["surcharge_kpa"]) for point in study.points], dtype=float)
    if seen:
        cases = np.vstack([cases, np.column_stack([seen.depth_m, seen.surcharge_kpa])])
    depths_m = np.linspace(0, cases[:, 0].max(), 100)
    figure, (axes,) = style.panels(height_in=5)
    for surcharge_kpa in np.unique(cases[:, 1]):
        heads_m = balance(depth_m=depths_m, surcharge_kpa=surcharge_kpa).float_head_m / study.reduction
        (curve,) = axes.plot(depths_m, heads_m + bed_m, label=f"q = {surcharge_kpa:g} kPa")
        if seen:
            tested = seen.surcharge_kpa == surcharge_kpa
            axes.plot(seen.depth_m[tested], seen.head_m[tested] + bed_m, "o", color=curve.get_color())
    if seen:
        axes.plot([], [], "o", color=style.GREY, label="measured")
    axes.plot(depths_m, depths_m + bed_m, ":", color=style.GREY, label="water at the ground surface")
    axes.set_xlabel("Burial depth (m)")
    axes.set_ylabel("Water level (m)")
    axes.set_title(f"The silo floats above its curve; reduction factor {study.reduction:.3f}")
    axes.set_xlim(left=0)
    axes.legend()
    return figure
