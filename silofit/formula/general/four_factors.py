"""The estimate for one silo as an ordinary set of C_h, C_g, C_φ and C_μ, in straight pieces."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from silofit import __version__
from silofit.formula.coefficients import Coefficients, Form, Point, Provenance, Ranges
from silofit.formula.evaluate import base_pressure_kpa
from silofit.formula.fitted_silo import Silo, build_of
from silofit.formula.general import scope
from silofit.formula.general.definition import WALL_PLACES
from silofit.formula.general.estimation import Estimate, estimate_from
from silofit.formula.general.fitted_formula import GeneralFormula
from silofit.formula.general.model_reading import inputs_of
from silofit.formula.general.program import Shape
from silofit.formula.pieces import Factor, between_stations, line_through
from silofit.formula.transition_factors import TRANSITION, TransitionFactors
from silofit.model.silo import Model
from silofit.model.stations import HOPPER, WALL_STATIONS
from silofit.notices import NoticeCode, as_notice
from silofit.statics.rigid_ground import usual_raft_notice

_LEVELS_G = (0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0)
_NEAR = {"phi_deg": 3.0, "mu": 0.075}
"""How far the set reaches from the silo's own friction, since C_φ and C_μ are taken at one level."""


def estimated_coefficients(
    formula: GeneralFormula, model: Model, shape: Shape, notices: Sequence[str], *, margin: bool
) -> Coefficients:
    """At the model's own φ and μ, it gives the estimate exactly at each station and each of its levels."""
    fill, geometry = model.fill, model.geometry
    reference = Point(phi_deg=fill.phi_deg, mu=fill.mu)

    def at(**changed: float) -> Estimate:
        return estimate_from(formula, inputs_of(model) | dict(reference) | changed, shape, margin=margin)

    values = {"pga_g": list(_LEVELS_G)}
    for name, span in (("phi_deg", scope.PHI_DEG), ("mu", scope.MU)):
        near = getattr(reference, name) + _NEAR[name] * np.array([-1, -0.5, 0, 0.5, 1])
        values[name] = np.unique(near.clip(*span).round(9)).tolist()
    own_kpa = at().pressure_kpa
    estimates = {name: [at(**{name: value}) for value in some] for name, some in values.items()}
    base_kpa = float(base_pressure_kpa(geometry.radius_m, fill.unit_weight_kn_m3, reference.pga_g))

    pieces: dict[str, dict[str, Any]] = {
        "c_h": {place: line_through([0], [kpa / base_kpa]) for place, kpa in own_kpa.items()}
    }
    pieces["c_h"]["wall"] = line_through(WALL_STATIONS, [own_kpa[place] / base_kpa for place in WALL_PLACES])
    for factor, name in (("c_g", "pga_g"), ("c_phi", "phi_deg"), ("c_mu", "mu")):
        pieces[factor] = {
            place: line_through(values[name], [one.pressure_kpa[place] / kpa for one in estimates[name]])
            for place, kpa in own_kpa.items()
        }
        lines = (pieces[factor][place] for place in WALL_PLACES)
        pieces[factor]["wall"] = between_stations(dict(zip(WALL_STATIONS, lines, strict=True)))

    form = {name: Factor(hopper=own.get(HOPPER), wall=own["wall"]) for name, own in pieces.items()}
    under = {name: own.get(TRANSITION) for name, own in pieces.items()}
    return Coefficients(
        format_version=3,
        kind="fitted",
        collapse=None,
        intervals=None,
        silo=Silo(
            name=model.name,
            radius_m=geometry.radius_m,
            unit_weight_kn_m3=fill.unit_weight_kn_m3,
            fill_height_m=geometry.wall_fill_height_m,
            hopper_height_m=geometry.hopper_height_m,
            wall_thickness_m=geometry.mean_wall_thickness_m,
            build=build_of(model),
        ),
        reference=reference,
        ranges=Ranges(h_m=(0, 1), **{name: (some[0], some[-1]) for name, some in values.items()}),
        stations=tuple(place for place in own_kpa if place != TRANSITION),
        default_form="refined",
        forms={"refined": Form.model_validate(form)},
        transition=TransitionFactors.model_validate(under) if geometry.hopper else None,
        provenance=Provenance(
            source="Estimated by silofit's general formula; this silo was not simulated",
            silofit_version=__version__,
            shaking=None,
            notices=tuple(map(as_notice, (*_own_notices(estimates["pga_g"], margin), *notices))),
        ),
    )


def _own_notices(levels: list[Estimate], margin: bool) -> list[str]:
    notices = [
        "These factors are an estimate, and this silo was not simulated. "
        + ("They include the margin already." if margin else "They include no margin."),
        *levels[0].warnings,
    ]
    if risky := [one.pga_g for one in levels if one.collapse_risk >= scope.COLLAPSE_WARNING_RISK]:
        share = f"{100 * scope.COLLAPSE_WARNING_RISK:g} %"
        notices.append(f"Of silos like this one, {share} or more collapsed at {risky[0]:g} g and above.")
    for code in (NoticeCode.LIFTS, NoticeCode.TIPS):
        reached = (one for one in levels[1:] if code in {warning.code for warning in one.warnings})
        if first := next(reached, None):
            when = f" from {first.pga_g:g} g"
            notices += filter(None, [usual_raft_notice(first.steps["R"], first.eccentricity_m, when)])
    return notices
