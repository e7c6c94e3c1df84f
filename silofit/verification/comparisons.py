"""Compare whole analyses with one another: under refinement, and between the engines."""

from collections.abc import Callable, Iterator, Sequence

from silofit.engine.support import contact_stiffness_factor
from silofit.model.analysis import Analysis, EngineName
from silofit.response.case_result import CaseResult
from silofit.results.cross_check import agreement_tolerance
from silofit.verification.check import VerificationCheck
from silofit.verification.silos import paper_analysis

RunCases = Callable[[Sequence[Analysis]], list[CaseResult]]

_REFINEMENT_TOLERANCES = {0.1: 0.05, 0.4: 0.10, 1.0: None}
_STATIC_TOLERANCE = 0.02
_ACTION_TOLERANCE = 0.05
_ACTIONS = {
    "hoop force": ("kN/m", ("peak_hoop_kn_m", "least_hoop_kn_m")),
    "hoop moment": ("kN m/m", ("most_hoop_moment_knm_m", "least_hoop_moment_knm_m")),
    "meridional force": ("kN/m", ("peak_meridional_kn_m", "least_meridional_kn_m")),
    "shear": ("kN/m", ("peak_shear_kn_m",)),
}
CONVERGED_STEP_S = 0.00125


def worst_station(
    name: str, reference: CaseResult, result: CaseResult, field: str, tolerance: float | None
) -> VerificationCheck:
    checks = [
        VerificationCheck(
            f"{name}: worst at {old.station}", getattr(old, field), getattr(new, field), "kPa", tolerance
        )
        for old, new in zip(reference.stations, result.stations, strict=True)
    ]
    return max(checks, key=lambda check: abs(check.error))


def compare_actions(name: str, reference: CaseResult, result: CaseResult) -> Iterator[VerificationCheck]:
    """Each force at its worst ring. The error is a share of its largest value, since it passes through 0."""
    rings = list(zip(reference.actions or (), result.actions or (), strict=True))
    for label, (unit, fields) in _ACTIONS.items():
        rows = [(old, getattr(old, field), getattr(new, field)) for old, new in rings for field in fields]
        ring, expected, found = max(rows, key=lambda row: abs(row[2] - row[1]))
        title, scale = f"{label} {name}: worst at {ring.height_m:.1f} m", max(abs(row[1]) for row in rows)
        yield VerificationCheck(title, expected, found, unit, _ACTION_TOLERANCE, scale)
    for label, field, unit in (
        ("overturning moment", "overturning_knm", "kN m"),
        ("effective mass", "effective_mass_ratio", ""),
    ):
        values = getattr(reference, field), getattr(result, field)
        yield VerificationCheck(f"{label} {name}", *values, unit, _ACTION_TOLERANCE)


def check_convergence(engine: EngineName, run: RunCases) -> Iterator[VerificationCheck]:
    """The paper's study's own settings, then one of them refined at a time."""
    bases = [paper_analysis(engine, pga_g=pga_g) for pga_g in _REFINEMENT_TOLERANCES]
    base_results = run(bases)
    labelled = []
    for base, result in zip(bases, base_results, strict=True):
        refinements: dict[str, dict[str, object]] = {
            "half the time step": {"solver": {"time_step_s": result.time_step_s / 2}},
            "the fine mesh": {"mesh": "fine"},
            "twice the contact stiffness": {
                "solver": {"contact_stiffness_factor": 2 * contact_stiffness_factor(base)}
            },
        }
        for label, change in refinements.items():
            labelled.append((label, result, paper_analysis(engine, pga_g=base.pga_g, **change)))
    for (label, base_result, _), result in zip(labelled, run([each[2] for each in labelled]), strict=True):
        name, tolerance = f"peaks at {result.pga_g:g} g with {label}", _REFINEMENT_TOLERANCES[result.pga_g]
        yield worst_station(name, base_result, result, "peak_kpa", tolerance)


def check_agreement(run: RunCases) -> Iterator[VerificationCheck]:
    """Compare the explicit engine with OpenSees at a converged step, on the same mesh and fill material."""
    cases = [(wall, pga_g) for wall in ("elastic", "rc") for pga_g in (0.1, 0.4, 1.0)]
    converged = {"time_step_s": CONVERGED_STEP_S}
    references = run(
        [paper_analysis("opensees", mesh="coarse", wall=w, pga_g=g, solver=converged) for w, g in cases]
    )
    results = run([paper_analysis("explicit", mesh="coarse", wall=w, pga_g=g) for w, g in cases])
    for (wall, pga_g), reference, result in zip(cases, references, results, strict=True):
        if pga_g == 0.1:
            name = f"static pressure, {wall} wall, against OpenSees"
            yield worst_station(name, reference, result, "static_kpa", _STATIC_TOLERANCE)
            yield from compare_actions(f"at 0.1 g, {wall} wall, against OpenSees", reference, result)
        name = f"peaks at {pga_g:g} g, {wall} wall, against OpenSees"
        tolerance = agreement_tolerance("peak_kpa", pga_g, (reference.limit_state, result.limit_state))
        yield worst_station(name, reference, result, "peak_kpa", tolerance)
