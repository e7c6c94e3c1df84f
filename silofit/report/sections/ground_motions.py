"""The ground motions: where each comes from, its history and its spectrum."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from silofit.codes.site_spectrum import site_spectrum
from silofit.motion import measures
from silofit.motion.components import GroundMotion
from silofit.motion.processing import scale_to_pga
from silofit.motion.record import Record, load_record
from silofit.motion.spectra import response_spectrum_g
from silofit.motion.targets import spectrum_target
from silofit.report.figures.accelerograms import MAX_HISTORIES, histories_figure, spectra_figure
from silofit.report.findings import Findings
from silofit.report.page import Cell, Marked, Paragraph, Picture, Section, Table
from silofit.report.wording import fixed
from silofit.study.study import Study


def section(findings: Findings) -> Section:
    records, pga_g = findings.run.records, findings.reference.pga_g
    period_s, site = 1 / findings.run.frequency_hz, site_spectrum(findings.model.site)
    scaled = [scale_to_pga(record, pga_g) for record in records]
    spectral_g = [float(response_spectrum_g(record, period_s)) for record in scaled]
    text = f"{_trimming(findings.run.study)} Each record is scaled to the PGA of its case."
    if period_s <= site.longest_period_s:
        ratio = sum(spectral_g) / len(records) / float(site.acceleration_g(period_s, pga_g))
        text += (
            f" At the silo's period of {period_s:.2f} s the {'mean ' * (len(records) > 1)}spectrum is "
            f"{ratio:.2f} times {site.description}."
        )
    table = Table(
        f"The records as analysed, at a PGA of {pga_g:g} g",
        [
            "no.",
            "record",
            "kind",
            "length (s)",
            "5–95 % Arias (s)",
            "PGV (m/s)",
            "spectrum at the period (g)",
        ],
        [[str(index + 1), *_row(record), f"{spectral_g[index]:.3f}"] for index, record in enumerate(scaled)],
    )
    drawn = list(findings.drawn_records.values())
    shown = f"The first {MAX_HISTORIES} records" if len(records) > MAX_HISTORIES else "Ground acceleration"
    return Section(
        "records",
        "Ground motions",
        [
            Paragraph(text),
            table,
            Table("Origin of each record", ["record", "origin"], [[one.name, one.origin] for one in records]),
            *_component_blocks(findings),
            Picture(
                "records",
                partial(histories_figure, drawn[:MAX_HISTORIES], pga_g),
                f"{shown} at a PGA of {pga_g:g} g. The shading spans 5 to 95 % of the Arias intensity.",
                shows_results=False,
            ),
            Picture(
                "spectra",
                partial(_spectra_figure, findings, period_s),
                f"The response spectra at 5 % damping are compared with {site.description}, scaled to "
                f"{pga_g:g} g. The silo's period is that of its first lateral mode before cracking. "
                "Cracking lengthens the period.",
                shows_results=False,
            ),
        ],
    )


def _trimming(study: Study) -> str:
    cuts = []
    if study.arias_window:
        start, end = (100 * share for share in study.arias_window)
        cuts.append(f"to the part from {start:g} to {end:g} % of its Arias intensity")
    if study.duration_s:
        cuts.append(f"to at most {study.duration_s:g} s")
    return f"Each record is trimmed {' and '.join(cuts)}." if cuts else "Each record is run in full."


def _row(record: Record) -> list[Cell]:
    return [
        record.name,
        Marked("synthetic") if record.synthetic else "recorded",
        f"{record.duration_s:.1f}",
        f"{measures.significant_duration_s(record):.1f}",
        f"{measures.pgv_m_s(record):.3f}",
    ]


def _spectra_figure(findings: Findings, period_s: float) -> Figure:
    """The target is made here, since it cannot be pickled for the process that draws."""
    pga_g = findings.reference.pga_g
    target = spectrum_target(site_spectrum(findings.model.site), pga_g)
    return spectra_figure(list(findings.drawn_records.values()), pga_g, target, period_s)


def _component_blocks(findings: Findings) -> list[Paragraph | Table]:
    """None for shaking along the model's x alone."""
    run = findings.run
    blocks: list[Paragraph | Table] = []
    if run.study.direction_deg:
        angle = f"{run.study.direction_deg:g}°"
        blocks.append(
            Paragraph(
                f"The x component of each record acts at {angle}, anticlockwise from the model's x axis."
            )
        )
    if run.plan.components:
        rows = []
        for x in run.records:
            keys = run.plan.components.get(x.name, {})
            y, z = (load_record(run.paths.record(keys[axis])) if axis in keys else None for axis in "yz")
            rows.append(_component_row(GroundMotion(x, y, z)))
        blocks.append(
            Table(
                "The peak of each component, divided by the peak of x",
                ["record (x)", "y", "its peak", "z", "its peak", "peak in plan"],
                rows,
                "The components act together. The last column is the largest resultant of x and y. The rest "
                "of this section shows only the x component.",
            )
        )
    return blocks


def _component_row(motion: GroundMotion) -> list[Cell]:
    row: list[Cell] = [motion.name]
    for record in (motion.y, motion.z):
        row += [record.name, fixed(record.pga_g / motion.x.pga_g, 2)] if record else ["none", "–"]
    return [*row, fixed(np.hypot(*motion.turned_g(0).T[:2]).max() / motion.x.pga_g, 2)]
