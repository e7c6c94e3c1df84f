"""Whether a study's cases can be fitted, known before any of them runs."""

from collections.abc import Sequence

from silofit.formula.coefficients import FormName, Point
from silofit.formula.fit import cases_to_add
from silofit.model.analysis import Analysis
from silofit.results.plan import PlannedCase
from silofit.study.study import REFERENCE_PGA_G


def reference_point(first: Analysis) -> Point:
    """Of the variant whose first case is `first`, which has the model's own friction."""
    return Point(pga_g=REFERENCE_PGA_G, phi_deg=first.model.fill.phi_deg, mu=first.model.fill.mu)


def missing_for_fit(cases: Sequence[PlannedCase], form: FormName) -> str:
    """What one variant's cases lack, as "0.6, 1 to pga_g; 35 to phi_deg", or nothing."""
    fitted = [case.analysis for case in cases if case.role == "fit"]
    points = [Point(pga_g=one.pga_g, phi_deg=one.model.fill.phi_deg, mu=one.model.fill.mu) for one in fitted]
    reference = reference_point(fitted[0])
    additions: dict[str, list[str]] = {}
    for point in cases_to_add(points, reference, form=form):
        key = (
            "phi_deg" if point.phi_deg != reference.phi_deg else "mu" if point.mu != reference.mu else "pga_g"
        )
        additions.setdefault(key, []).append(f"{getattr(point, key):g}")
    return "; ".join(f"{', '.join(values)} to {key}" for key, values in additions.items())
