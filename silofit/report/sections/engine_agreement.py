"""The governing cases of an explicit study, beside the same cases in OpenSees."""

from collections.abc import Sequence

import pandas as pd

from silofit.report.findings import Findings
from silofit.report.page import Cell, Marked, Paragraph, Section, Table
from silofit.report.wording import number, place
from silofit.results.case_tables import CASE
from silofit.results.cross_check import (
    QUANTITY_NAMES,
    agreement_summary,
    case_label,
    cross_check_notices,
    shown_share,
)


def section(findings: Findings) -> Section | None:
    if not findings.run.governing:
        return None
    table, mesh = findings.run.cross_check, findings.run.study.mesh
    verdict: Sequence[str] = cross_check_notices(table) or [
        "Both engines give each case the same outcome, and no difference exceeds its tolerance."
    ]
    other = table["mesh"].iloc[0]
    how = (
        "in OpenSees, on the same mesh"
        if other == mesh
        else f"in both engines on the {other} mesh, which tests the engine but not the study's mesh"
    )
    text = (
        f"The governing cases were solved again {how}. These repeated cases are not used in any other table "
        "or in the fit."
    )
    note = (
        "The tolerances come from measured differences. Peaks are not compared if the silo collapses in "
        "either engine. The last two columns give the worst limit state. cross_check.csv lists every "
        "quantity."
    )
    _, first = next(iter(table.groupby(CASE, sort=False)))
    return Section(
        "cross-check",
        "Cross-check",
        [
            Paragraph(" ".join([text, *verdict])),
            Table("Explicit ÷ OpenSees − 1", *agreement_summary(table), note),
            _one_case(first, mesh, other),
        ],
    )


def _one_case(table: pd.DataFrame, mesh: str, other: str) -> Table:
    differs, rows = other != mesh, list[list[Cell]]()
    for row in table.itertuples():
        difference = shown_share(row.difference)
        rows.append(
            [
                QUANTITY_NAMES.get(row.quantity) or f"pressure at {place(row.station)} (kPa)",
                *[number(row.study)] * differs,
                *map(number, (row.explicit, row.opensees)),
                Marked(difference) if abs(row.difference) > row.tolerance else difference,
                shown_share(row.tolerance, ""),
            ]
        )
    header = ["peak", *[f"explicit, {mesh}"] * differs, f"explicit, {other}", f"OpenSees, {other}"]
    note = (
        "A difference that exceeds its tolerance is marked. Rows without a tolerance are not used to size "
        "any member."
    )
    note += " The first two columns of values show the effect of the mesh." * differs
    return Table(case_label(next(table.itertuples())), [*header, "difference", "tolerance"], rows, note)
