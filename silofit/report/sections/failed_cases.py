"""The cases that an incomplete study lacks."""

from silofit.errors import FAILS_AGAIN
from silofit.report.blocks import Block, Notes, Section, Table
from silofit.report.findings import Findings

_MAX_ROWS = 200
_NO_LEVEL = (
    "There are no pressure profiles, because at every level at least one record failed or caused collapse "
    "at the model's own φ and μ. The tables contain the cases that finished."
)


def section(findings: Findings) -> Section | None:
    plan = findings.run.plan
    failed = [case for case in plan.cases if case.key in plan.failed]
    blocks: list[Block] = []
    if not findings.run.has_levels:  # Then no other section bears these notices.
        blocks.append(Notes("There is no result", [_NO_LEVEL, *findings.other_notices]))
    if failed:
        has_variants = bool(findings.sweep)
        blocks.append(
            Table(
                f"This study is incomplete: {plan.shortfall}",
                [*["variant"] * has_variants, "case", "cause"],
                [
                    [*[one.variant] * has_variants, one.label, plan.failed[one.key]]
                    for one in failed[:_MAX_ROWS]
                ],
                f"These are the first {_MAX_ROWS}; plan.json lists all of them. " * (len(failed) > _MAX_ROWS)
                + _advice([plan.failed[one.key] for one in failed]),
                folded=len(failed) > 12,
            )
        )
    return Section("failed", "Failed cases" if failed else "Result", blocks) if blocks else None


def _advice(causes: list[str]) -> str:
    repeats = [cause.endswith(FAILS_AGAIN) for cause in causes]
    if not any(repeats):
        return "Run the same command to try them again."
    others = " The same command tries the others again." * (not all(repeats))
    return f"A case that will fail again needs a change to the study or the model: see its cause.{others}"
