"""Draw static pressures over the height of the wall."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from silofit.report import style
from silofit.statics.methods import METHODS
from silofit.statics.pressures import Profile


def draw_profiles(axes: Axes, profiles: Sequence[Profile]) -> None:
    """Horizontal pressure against h_m, with labels. The caller adds its own lines, then the legend."""
    for profile in profiles:
        colour, dashes, _ = style.METHOD_LINES[profile.method]
        axes.plot(
            profile.pressures.horizontal_kpa,
            profile.h_m,
            color=colour,
            linestyle=dashes,
            linewidth=1.8 if METHODS[profile.method].is_code else 1.4,
            label=profile.label + (", outside its range" if profile.outside_range else ""),
        )
    axes.set_xlabel("Pressure normal to the wall (kPa)")
    axes.set_ylabel(style.H_M_LABEL)


def profiles_figure(profiles: Sequence[Profile], *, height_m: float, title: str) -> Figure:
    figure, (axes,) = style.panels(height_in=5.5)
    draw_profiles(axes, profiles)
    axes.set_xlim(left=0)
    axes.set_ylim(0, 1)
    depth_axis = axes.secondary_yaxis(
        "right",
        functions=(
            lambda h_m: np.subtract(1, h_m) * height_m,
            lambda depth_m: 1 - np.divide(depth_m, height_m),
        ),
    )
    depth_axis.set_ylabel("Depth (m)")
    axes.set_title(title, parse_math=False)
    axes.legend(loc="upper right")
    return figure
