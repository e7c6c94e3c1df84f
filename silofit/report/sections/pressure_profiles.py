"""Pressure profiles: at rest, banded beside raw, the paper's figures 5 to 7, and the unrolled wall."""

from functools import partial

from silofit.engine.support import low_pass_hz
from silofit.formula.transition_factors import beside_hopper
from silofit.mesh.sector import Sector
from silofit.report.figures.families import pressure_family
from silofit.report.figures.wall_pressures import raw_figure, static_figure, unrolled_figure
from silofit.report.findings import Findings
from silofit.report.page import Block, Heading, Paragraph, Picture, Section, Table
from silofit.report.wording import paper_caption, place
from silofit.results.peak_profiles import Variable

_FAMILIES: dict[Variable, tuple[int, str, str]] = {
    "pga_g": (5, "pga", "at each PGA"),
    "phi_deg": (6, "phi", "for each angle of internal friction, at 0.1 g"),
    "mu": (7, "mu", "for each wall friction, at 0.1 g"),
}
_GAP = (
    " At the top of the hopper, the fill in the model slides away from the wall and leaves a gap that real "
    "grain would fill. The lowest ring of nodes on the wall is therefore given the pressure of the ring "
    "above it."
)


def section(findings: Findings) -> Section:
    response, records = findings.run.study.response, findings.records_combined
    cutoff_hz = low_pass_hz(findings.run.cases[0].analysis)
    blocks: list[Block] = [
        Heading("At rest"),
        Picture(
            "static",
            partial(static_figure, findings),
            "The simulated pressure under gravity is compared with the classical theories and the codes' "
            "filling pressures, without load factors. A code that is marked unchecked has clauses that were "
            "not confirmed from any source.",
        ),
        Heading("Banded and raw peaks"),
        Paragraph(
            "In strong shaking the fill separates from the wall and strikes it again. The peak at a single "
            "node, called the raw peak, then does not converge as the analysis is refined. This report "
            f"therefore gives the banded peak. It is the mean over a band of ±{response.band_half_height:g} "
            f"of the fill height on the wall, or of the hopper's height, filtered at {cutoff_hz:.4g} Hz, on "
            "the worst meridian. At h_m = 0 and 1, only the half of the band that lies on the wall is used. "
            "The raw peak shows how much the averaging and the filter remove."
            + _GAP
            * bool(findings.model.geometry.hopper)
        ),
        Picture(
            "banded-and-raw",
            partial(raw_figure, findings),
            f"Banded and raw peaks at every ring of nodes ({records}).",
        ),
        _raw_table(findings),
        Heading("One input at a time"),
        Paragraph(
            "Solid lines are simulated. Dashed lines are the published formula for this silo's radius and "
            "unit weight, with S_a fixed at 0.1 g. They are not the paper's own simulated curves, and are "
            "left out where an input lies outside the published range."
        ),
    ]
    for variable, (number, name, words) in _FAMILIES.items():
        if variable == "pga_g" or len(findings.series[variable]) > 1:
            draw = partial(pressure_family, findings, variable)
            caption = paper_caption(number, f"Peak pressure {words} ({records}).")
            blocks.append(Picture(f"paper-{number:02}-pressure-by-{name}", draw, caption))
    return Section("pressures", "Pressure profiles", blocks)


def _raw_table(findings: Findings) -> Table:
    rows, places = [], beside_hopper(findings.weakest.stations)
    has_hopper = bool(findings.model.geometry.hopper)
    for pga_g, profile in findings.series["pga_g"].items():
        pairs = list(zip(profile.at_stations(), profile.at_stations("raw_peak_kpa"), strict=True))
        if has_hopper:
            pairs.insert(1, (profile.transition_kpa(), profile.transition_kpa("raw_peak_kpa")))
        rows.append([f"{pga_g:g} g", *(f"{banded:.1f} / {raw:.1f}" for banded, raw in pairs)])
    header = ["PGA", *map(place, places)]
    return Table("Banded / raw peak at each station (kPa)", header, rows, folded=True)


def unrolled_section(findings: Findings) -> Section:
    cases = [
        profile.cases[profile.rings_by_record().max(axis=0).argmax()] for profile in findings.headline_levels
    ]
    angles = (
        "The shaking runs from 0° to 180°, and the negative angles mirror the modelled half."
        if all(case.result.sector is Sector.HALF for case in cases)
        else "Angles are anticlockwise from the model's x axis."
    )
    picture = Picture(
        "unrolled-wall",
        partial(unrolled_figure, findings, cases),
        "Banded peak pressure on the unrolled wall"
        + ", under the record that gives the highest pressure at that PGA"
        * (len(findings.run.fitted_records) > 1)
        + f". The circle marks the largest value. {angles} Peaks at different places occur at different "
        "times, so this is an envelope and not a load case.",
    )
    return Section("wall", "Unrolled wall", [picture])
