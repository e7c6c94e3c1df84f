"""The whole ring against the half, against itself when the record is turned, and between the engines."""

from collections.abc import Iterator
from pathlib import Path

from silofit.mesh.build import mesh_of
from silofit.model.analysis import EngineName, MeshLevel
from silofit.motion.components import GroundMotion, combine
from silofit.motion.library import resolve_record
from silofit.response.case_result import CaseResult
from silofit.results.cross_check import agreement_tolerance
from silofit.simulation import simulate
from silofit.verification.check import VerificationCheck
from silofit.verification.comparisons import CONVERGED_STEP_S, worst_station
from silofit.verification.silos import paper_analysis

_DURATION_S = 3.0
_GB_50011_RATIOS = (1.0, 0.85, 0.65)
_AS_THE_HALF, _AS_UNTURNED = 0.01, 0.03


def check_whole_ring(engine: EngineName) -> list[VerificationCheck]:
    """At 0.4 g the fill pounds the wall, and round-off alone moves a peak by 2 %. Those are only reported."""
    motion = _motion("el-centro")
    levels: dict[float, MeshLevel] = (
        {0.1: "coarse", 0.4: "medium"} if engine == "explicit" else {0.1: "coarse"}
    )
    checks: list[VerificationCheck] = []
    for pga_g, mesh in levels.items():
        half, whole, turned = (
            _run(engine, motion, pga_g=pga_g, mesh=mesh, **change)
            for change in ({}, {"symmetry": "none"}, {"direction_deg": 45})
        )
        for name, reference, result, tolerance in (
            ("whole ring against the half", half, whole, _AS_THE_HALF),
            ("record turned by 45°", whole, turned, _AS_UNTURNED),
        ):
            of_peaks = tolerance if pga_g == 0.1 else None
            checks += _compared(f"{name} at {pga_g:g} g", reference, result, tolerance, of_peaks)
    return checks


def check_three_components(engine: EngineName) -> list[VerificationCheck]:
    """The explicit engine against OpenSees at a converged step. The y and the z are synthetic."""
    if engine != "explicit":
        return []
    motion = _motion("el-centro", "shw2-stand-in", "nga-178-stand-in")
    checks: list[VerificationCheck] = []
    for pga_g in (0.1, 0.4):
        reference = _run(
            "opensees", motion, pga_g=pga_g, mesh="coarse", solver={"time_step_s": CONVERGED_STEP_S}
        )
        result = _run(engine, motion, pga_g=pga_g, mesh="coarse")
        tolerance = agreement_tolerance("peak_kpa", pga_g, (reference.limit_state, result.limit_state))
        name = f"x, y and z at {pga_g:g} g against OpenSees"
        checks += _compared(name, reference, result, tolerance, tolerance)
    return checks


def _motion(*names: str) -> GroundMotion:
    """Each is cut to its own strongest seconds, so that all shake hard at once."""
    records = (GroundMotion(resolve_record(name, base_dir=Path())) for name in names)
    return combine(*(one.trimmed(duration_s=_DURATION_S).x for one in records), ratios=_GB_50011_RATIOS)


def _run(engine: EngineName, motion: GroundMotion, **changes: object) -> CaseResult:
    analysis = paper_analysis(engine, **changes).under(motion.records)
    return simulate(analysis, mesh_of(analysis), motion)


def _compared(
    name: str, reference: CaseResult, result: CaseResult, tolerance: float, of_peaks: float | None
) -> Iterator[VerificationCheck]:
    yield worst_station(f"{name}, peaks", reference, result, "peak_kpa", of_peaks)
    drifts = (100 * one.roof_drift_ratio for one in (reference, result))
    yield VerificationCheck(f"{name}, drift", next(drifts), next(drifts), "%", tolerance)
    yield VerificationCheck(
        f"{name}, base shear", reference.base_shear_kn, result.base_shear_kn, "kN", tolerance
    )
