"""The fitted formula as a calculator that works offline."""

from silofit.formula.export.code_exports import calculator_fragment
from silofit.report.blocks import Fragment, Section
from silofit.report.findings import Findings


def section(findings: Findings) -> Section | None:
    if not findings.fitted:
        return None
    return Section("calculator", "Calculator", [Fragment(calculator_fragment(findings.fitted))], prints=False)
