"""The regressions, the paper's figures 8 to 16, and the test of the whole formula."""

from functools import partial

from silofit.formula import Coefficients
from silofit.formula.description import quality_tables
from silofit.formula.export.code_exports import calculator_fragment
from silofit.model.stations import HOPPER
from silofit.report.figures.factor_fits import accuracy_figure, factor_fit_figure, height_fit_figure
from silofit.report.figures.families import factor_family, height_factor_figure
from silofit.report.findings import Findings
from silofit.report.page import Block, Fragment, Heading, Paragraph, Picture, Section, Table
from silofit.report.sections.headline import reference_caveat
from silofit.report.wording import FORM_NAMES, drawn_place, paper_caption, place, signed_percent

_MU_BREAK_H_M = 0.7
"""Above it the paper's C_μ varies with height."""


def section(findings: Findings) -> Section | None:
    fitted = findings.fitted
    if not fitted:
        return None
    blocks: list[Block] = [
        Paragraph(
            f"C_h is the peak at the reference point ({fitted.reference}) divided by "
            f"{findings.base_kpa:.2f} kPa. Each other factor is the peak with one input changed, divided by "
            "the peak at the reference point. The refined form is straight from each simulated value to the "
            "next, at every station. The paper's form uses the same piecewise curves as the paper, so that "
            "its coefficients can be compared directly with the published ones. The fit takes the "
            f"{findings.records_combined}, and this study chose the {FORM_NAMES[fitted.default_form]}. "
            f"{reference_caveat(findings)}"
        ),
        *(Table(table.title, table.header, table.rows, table.note) for table in quality_tables(fitted)),
        *_accuracy(findings, fitted),
        *_factor_figures(findings, fitted),
    ]
    return Section("fits", "Fits", blocks)


def _accuracy(findings: Findings, fitted: Coefficients) -> list[Block]:
    checks = {name: form.quality.checks for name, form in fitted.forms.items() if form.quality}
    rows = [
        [
            f"{first.pga_g:g} g, {first.phi_deg:g}°, {first.mu:g}",
            place(first.station),
            str(first.records),
            f"{first.simulated_kpa:.1f}",
            *(signed_percent(check.error) for check in (first, *others)),
        ]
        for first, *others in zip(*checks.values(), strict=True)
    ]
    text = "The formula assumes that its factors multiply. " + (
        (
            "The check cases test this assumption. They change several inputs together, and are not used in "
            "the fit. If a check case is run with fewer records than the fit, its error also includes the "
            "difference between records."
        )
        if rows
        else "This study has no check case, so that assumption is untested. Add some under check_cases."
    )
    blocks: list[Block] = [
        Heading("The whole formula"),
        Paragraph(text),
        Picture(
            "formula-against-simulation",
            partial(accuracy_figure, findings, fitted),
            "Every simulated peak is compared with the formula. There is one point for each record, case "
            "and station. Above the solid line, the formula without its margin is unsafe.",
        ),
    ]
    if rows:
        header = [
            "PGA, φ, μ",
            "station",
            "records",
            "simulated (kPa)",
            *(FORM_NAMES[name] for name in checks),
        ]
        title = "The error in each check case"
        blocks.append(
            Table(
                title,
                header,
                rows,
                "The error is formula ÷ simulated − 1. A negative error is unsafe.",
                folded=True,
            )
        )
    return blocks


def _factor_figures(findings: Findings, fitted: Coefficients) -> list[Block]:
    hopper = {HOPPER: [HOPPER]} if fitted.has_hopper else {}
    wall = [station for station in fitted.stations if station != HOPPER]
    lower = [station for station in wall if float(station) < _MU_BREAK_H_M]
    each = {drawn_place(station): [station] for station in fitted.stations}
    mu_wall = {f"$h_m$ below {_MU_BREAK_H_M:g}": lower}
    mu_wall |= {drawn_place(station): [station] for station in wall if station not in lower}
    family, fit = partial(factor_family, findings), partial(factor_fit_figure, findings, fitted)
    figures = {
        "Height: C_h": [
            (
                8,
                "c-h",
                partial(height_factor_figure, findings),
                "C_h over the height, including the heights between the stations.",
            ),
            (
                9,
                "c-h-fit",
                partial(height_fit_figure, findings, fitted),
                "The fit of C_h to the wall's stations.",
            ),
        ],
        "Shaking: C_g": [
            (10, "c-g", partial(family, "c_g"), "C_g over the height, at each PGA."),
            (11, "c-g-fit", partial(fit, "c_g", each), "The fit of C_g at each station."),
        ],
        "Internal friction: C_φ": [
            (12, "c-phi", partial(family, "c_phi"), "C_φ over the height, for each angle."),
            (
                13,
                "c-phi-fit",
                partial(fit, "c_phi", hopper | {"wall, all stations": wall}),
                "The fit of C_φ. The refined form has a curve for each of the wall's stations.",
            ),
        ],
        "Wall friction: C_μ": [
            (14, "c-mu", partial(family, "c_mu"), "C_μ over the height, for each wall friction coefficient."),
            *[(15, "c-mu-fit-hopper", partial(fit, "c_mu", hopper), "The fit of C_μ in the hopper.")]
            * len(hopper),
            (
                16,
                "c-mu-fit-wall",
                partial(fit, "c_mu", mu_wall),
                "The fit of C_μ on the wall. The paper's middle panel is at h_m = 0.7, which is not a "
                "station here.",
            ),
        ],
    }
    blocks: list[Block] = []
    for heading, pictures in figures.items():
        blocks.append(Heading(heading))
        for number, name, draw, caption in pictures:
            blocks.append(Picture(f"paper-{number:02}-{name}", draw, paper_caption(number, caption)))
    return blocks


def calculator_section(findings: Findings) -> Section | None:
    if not findings.fitted:
        return None
    return Section("calculator", "Calculator", [Fragment(calculator_fragment(findings.fitted))], prints=False)
