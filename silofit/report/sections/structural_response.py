"""The structure's response, and the health of the analyses."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from silofit.mesh.sector import Sector
from silofit.report.figures.response_curves import demand_figure, sway_figure
from silofit.report.findings import Findings
from silofit.report.page import Cell, Heading, Marked, Paragraph, Picture, Section, Table
from silofit.report.wording import counted, fixed, number, percent
from silofit.response.case_result import DRIFT_LIMIT
from silofit.response.quantities import listed_outputs
from silofit.results.case_tables import FinishedCase

_CASE_HEADER = ("record", "role", "worst state", "PGA (g)", "φ (°)", "μ")


def section(findings: Findings) -> Section:
    run = findings.run
    standing = [case for case in run.cases if case.result.outcome == "stood"]
    worst = max(standing, key=lambda case: case.result.roof_drift_ratio)
    flagged = sum(case.result.beyond_small_displacement for case in standing)
    is_whole = any(case.result.sector is Sector.WHOLE for case in run.cases)
    resultants = " Each is the largest resultant in plan." * is_whole
    ground = " on rigid ground"
    if rigid_hz := run.cases[0].result.fixed_base_frequency_hz:
        ground = (
            f" on its raft, and {1 / rigid_hz:.3f} s on rigid ground. The drift leaves out the raft's rocking"
        )
    return Section(
        "response",
        "Response",
        [
            Paragraph(
                f"The full silo's first lateral frequency is {run.frequency_hz:.2f} Hz, a period of "
                f"{1 / run.frequency_hz:.3f} s{ground}. In the cases without collapse, the largest roof "
                "drift is "
                f"{percent(worst.result.roof_drift_ratio, 2)} of the height, at {worst.analysis.pga_g:g} g. "
                f"A drift of {percent(DRIFT_LIMIT)} counts as collapse in analyses that track collapse."
                + (
                    " Collapse is not tracked here, and the analysis continued beyond that drift in "
                    f"{counted(flagged, 'case')}."
                )
                * bool(flagged)
            ),
            Picture(
                "drift-and-shear",
                partial(demand_figure, findings),
                "Peak roof drift and base shear of the whole silo." + resultants,
            ),
            Picture(
                "acceleration",
                partial(sway_figure, findings),
                "Peak acceleration and displacement of the structure over its height"
                + ", as the mean of the records" * (len(run.fitted_records) > 1)
                + "."
                + resultants,
            ),
            Table(
                "Every case",
                [*_CASE_HEADER, "frequency (Hz)", "drift (%)", "shear (MN)", "solved in (s)"],
                [_case_row(case) for case in run.cases],
                f"A marked drift exceeds {percent(DRIFT_LIMIT)}. The peaks of a collapsed case are those "
                "before the collapse. No case at or above the lowest level of collapse is used.",
                folded=True,
            ),
            *_further_results(run.cases),
            Heading("Numerical health of the analyses"),
            _health_table(findings.all_cases),
        ],
    )


def _case_cells(case: FinishedCase) -> list[Cell]:
    result = case.result
    return [
        case.record,
        case.role,
        Marked("collapsed") if result.outcome == "collapsed" else result.limit_state,
        *(f"{value:g}" for value in (result.pga_g, result.phi_deg, result.mu)),
    ]


def _case_row(case: FinishedCase) -> list[Cell]:
    result = case.result
    drift = f"{100 * result.roof_drift_ratio:.3f}"
    return [
        *_case_cells(case),
        f"{result.frequency_hz:.3f}",
        Marked(drift) if result.beyond_small_displacement else drift,
        f"{result.base_shear_kn / 1e3:.2f}",
        fixed(result.solve_seconds, 0),
    ]


def _further_results(cases: Sequence[FinishedCase]) -> list[Table]:
    if not (outputs := listed_outputs(*(case.result for case in cases))):
        return []
    header = [*_CASE_HEADER, *(output.heading for output in outputs.values())]
    rows = [[*_case_cells(case), *(number(getattr(case.result, name)) for name in outputs)] for case in cases]
    return [Table("Further results of every case", header, rows, folded=True)]


def _health_table(cases: list[FinishedCase]) -> Table:
    by_name = defaultdict(list)
    for case in cases:
        for check in case.result.health:
            by_name[check.name].append(check)
    rows = []
    for name, checks in by_name.items():
        worst = max(checks, key=lambda check: check.value - check.limit)
        passed = f"{sum(check.passed for check in checks)} / {len(checks)}"
        rows.append(
            [name, f"{worst.value:.2g}", f"{worst.limit:g}", passed if worst.passed else Marked(passed)]
        )
    return Table(
        "The worst case for each check",
        ["check", "worst", "limit", "cases that pass"],
        rows,
        "A case that fails a check counts as failed, and is not used in any table or in the fit.",
    )
