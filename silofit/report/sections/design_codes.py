"""The fitted and the published formula against the design codes."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby

from silofit.design.validation import Validation
from silofit.design.validation_tables import summary_table
from silofit.report.figures.code_comparison import validation_figure
from silofit.report.findings import Findings
from silofit.report.page import Notes, Paragraph, Picture, Section, Table
from silofit.report.wording import paper_caption


def section(findings: Findings) -> Section | None:
    validation = findings.validation
    if not validation:
        return None
    return Section(
        "codes",
        "Design codes",
        [
            Paragraph(
                "Zhou et al. find that at 0.10 g the design pressure of GB 50077 is safe on the lower wall "
                "and unsafe on the upper wall. At 0.22 and 0.40 g they find it unsafe everywhere. Their "
                "formula has two interpretations. Their figures require S_a to be fixed at 0.1 g, so that "
                "C_g alone describes the intensity. Their verdict on the code takes S_a = PGA. Both "
                "interpretations are tested here."
            ),
            *(Paragraph(verdict.text) for verdict in validation.verdicts),
            Picture(
                "paper-18-codes",
                partial(validation_figure, validation, brief=True),
                paper_caption(
                    18, "The formulas, without margin, are compared with each code's design pressure."
                ),
            ),
            *_tables(validation),
            Notes("Further assumptions of this comparison", validation.notes),
        ],
    )


def _tables(validation: Validation) -> Iterator[Table]:
    header, rows = summary_table(validation)
    for label, own in groupby(rows, key=lambda row: row[0]):
        title = f"{label}: formula ÷ code, and where the code is exceeded"
        cells = [["–" if cell == "-" else cell for cell in row[1:]] for row in own]
        yield Table(title, header[1:], cells, folded=label != validation.label("fitted"))
