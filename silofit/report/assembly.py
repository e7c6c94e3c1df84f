"""Write a run's report.html and figures/."""

from pathlib import Path

from silofit.engine.support import engine_named
from silofit.files.atomic import atomic_path, write_text
from silofit.report.blocks import Picture, Section
from silofit.report.findings import Findings
from silofit.report.page import Masthead, render_page
from silofit.report.rendering import render_pictures
from silofit.report.sections import (
    answer_page,
    damage_states,
    design_codes,
    engine_agreement,
    failed_cases,
    ground_motions,
    headline,
    model_and_mesh,
    offline_calculator,
    pressure_profiles,
    regressions,
    run_provenance,
    sensitivity,
    structural_response,
    unrolled_wall,
    wall_actions,
)
from silofit.report.wording import counted
from silofit.results.finished_study import FinishedStudy
from silofit.results.notices import incomplete_mark

_PARTS = (
    answer_page,
    headline,
    failed_cases,
    wall_actions,
    sensitivity,
    model_and_mesh,
    ground_motions,
    pressure_profiles,
    structural_response,
    damage_states,
    engine_agreement,
    unrolled_wall,
    regressions,
    design_codes,
    run_provenance,
    offline_calculator,
)


def write_report(folder: Path, cores: int = 1) -> None:
    """The figures, which take most of the time, are drawn on `cores` at once."""
    findings = Findings(FinishedStudy(folder))
    sections = report_sections(findings)
    pictures = [block for section in sections for block in section.blocks if isinstance(block, Picture)]
    images = render_pictures(pictures, findings.caveats, cores)
    for name, image in images.items():
        with atomic_path(findings.run.paths.figures / f"{name}.png") as scratch:
            scratch.write_bytes(image)
    write_text(findings.run.paths.report, render_page(_masthead(findings), sections, images))


def report_sections(findings: Findings) -> list[Section]:
    """Those that this run has something for."""
    parts = (
        _PARTS
        if findings.run.has_levels
        else (
            answer_page,
            failed_cases,
            wall_actions,
            damage_states,
            engine_agreement,
            sensitivity,
            run_provenance,
        )
    )
    return [section for part in parts if (section := part.section(findings))]


def _masthead(findings: Findings) -> Masthead:
    study = findings.run.study
    parts = [
        incomplete_mark(findings.run.plan.shortfall),
        f"Study “{study.name}”",
        counted(len(findings.all_cases), "case"),
        counted(len(findings.run.records), "record"),
        engine_named(study.engine).title,
        f"{study.mesh} mesh",
    ]
    subtitle = " · ".join(filter(None, parts))
    return Masthead(study.report.title or study.model.name, subtitle, study.report.notes, findings.caveats)
