import numpy as np
import pytest

from silofit.formula import load_coefficients
from silofit.model.analysis import Analysis
from silofit.model.model_file import load_model
from silofit.report.figures.silo_drawing import outer_faces
from silofit.report.figures.wall_pressures import unrolled
from silofit.report.findings import factor_at
from silofit.report.style import drawable
from tests.report.made_up_run import made_up_result


def test_the_unrolled_wall_mirrors_the_modelled_half():
    angles_deg, h_m, peaks_kpa = unrolled(made_up_result(Analysis(model=load_model("paper-silo"), pga_g=0.1)))
    assert angles_deg == pytest.approx(np.linspace(-180, 180, 17))
    shares = 1 - 0.3 * np.abs(np.sin(np.radians(angles_deg))) - 0.1 * np.abs(angles_deg) / 180
    assert peaks_kpa == pytest.approx(np.outer(50 - 20 * h_m, shares))
    assert (h_m[0], h_m[-1]) == (0, 1)


def test_two_stacked_bricks_show_ten_faces():
    faces = {frozenset(face) for face in outer_faces(np.array([range(8), range(4, 12)])).tolist()}
    assert len(faces) == 10
    assert frozenset(range(4, 8)) not in faces


def test_no_published_curve_is_drawn_outside_its_range():
    factors = factor_at(load_coefficients("published"), "c_phi", [24, 35, 40], 0.5)
    assert factors == pytest.approx([np.nan, 0.975, np.nan], nan_ok=True)


def test_a_name_that_the_font_cannot_draw_is_replaced():
    assert [drawable(name, "record 1") for name in ("Düzce φ", "汶川", "x" * 41)] == [
        "Düzce φ",
        *["record 1"] * 2,
    ]
