import io
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

from silofit.motion.library import resolve_record
from silofit.motion.record import Record
from silofit.motion.targets import site_target
from silofit.report.figures.accelerograms import draw_spectra


def test_spectra_are_drawn_at_one_pga_with_their_mean_the_code_and_the_silo():
    el_centro = resolve_record("el-centro", base_dir=Path())
    backwards = Record(
        r"_$\odd$", 0.02, el_centro.acceleration_g[::-1] * 981, units_known=False, synthetic=True
    )
    figure = Figure()
    axes = figure.subplots()
    draw_spectra(
        axes, [el_centro, backwards], pga_g=0.2, site=site_target(0.9, 0.2, None), silo_period_s=0.38
    )
    figure.savefig(io.BytesIO())

    first, second, mean, design, silo = axes.get_lines()
    assert [first.get_ydata()[0], second.get_ydata()[0]] == pytest.approx([0.2, 0.2], rel=0.1)
    np.testing.assert_allclose(mean.get_ydata(), (first.get_ydata() + second.get_ydata()) / 2)
    assert design.get_ydata().max() == pytest.approx(0.45)
    assert silo.get_xdata()[0] == 0.38
    assert axes.get_legend().get_texts()[1].get_text().endswith("(synthetic)")
