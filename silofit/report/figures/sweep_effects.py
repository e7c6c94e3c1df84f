"""What a sweep shows: the ranking, the peaks against each input, and the factors against each input."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from silofit.formula import Coefficients
from silofit.formula.factor_samples import factor_samples
from silofit.report import style
from silofit.report.figures.families import DRAWN_SYMBOLS
from silofit.report.wording import drawn_place
from silofit.results.sweep_results import SweepResults
from silofit.study.sweep import BASE, SLENDERNESS, Variant

MAX_INPUTS = 12


def leading_inputs(results: SweepResults, pga_g: float) -> list[str]:
    """Those with the largest effect at any station, largest first."""
    effects = [one for (level, _), ranking in results.rankings.items() if level == pga_g for one in ranking]
    return list(dict.fromkeys(one.input for one in sorted(effects, key=lambda one: -one.size)))[:MAX_INPUTS]


def ranking_figure(results: SweepResults, pga_g: float) -> Figure:
    names, stations = leading_inputs(results, pga_g), _stations(results)
    figure, axes = style.wrapped_panels(
        len(stations),
        columns=4 if len(stations) > 6 else 3,
        row_in=0.7 + 0.25 * len(names),
        sharex=True,
        sharey=True,
    )
    trends = {"rises": style.RED, "falls": style.BLUE, "mixed": style.GREY}
    labels = {
        "rises": "peak rises with the input",
        "falls": "peak falls",
        "mixed": "mixed or unknown trend",
    }
    for panel, station in zip(axes, stations, strict=True):
        effects = {effect.input: effect for effect in results.rankings[pga_g, station]}
        for row, name in enumerate(names):
            effect = effects[name]
            trend = effect.trend if effect.trend in trends else "mixed"
            error: style.LineStyle = (
                {"xerr": effect.confidence, "error_kw": {"lw": 0.8}} if effect.confidence else {}
            )
            panel.barh(row, effect.size, 0.65, color=trends[trend], label=labels[trend], **error)
        panel.set(title=drawn_place(station), xlabel=f"Effect at {pga_g:g} g (kPa)")
        panel.tick_params(labelbottom=True)
        panel.grid(False, axis="y")
    axes[0].set_yticks(range(len(names)), [_label(results, name) for name in names])
    axes[0].set(ylim=(len(names) - 0.4, -0.6), xlim=(0, None))
    style.shared_legend(figure)
    return figure


def peaks_figure(results: SweepResults, pga_g: float) -> Figure:
    names = leading_inputs(results, pga_g)
    figure, axes = style.wrapped_panels(len(names), row_in=2.9, sharey=True)
    for panel, name in zip(axes, names, strict=True):
        variants = results.along(name)
        for station, colour in _coloured(results):
            peaks_kpa = [results.peaks_kpa.at[(pga_g, station), variant.name] for variant in variants]
            _draw_against(panel, results, name, variants, peaks_kpa, colour, drawn_place(station))
        style.label_left(panel, f"Peak pressure at {pga_g:g} g (kPa)")
    axes[0].set_ylim(bottom=0)
    style.shared_legend(figure, columns=7)
    return figure


def factors_figure(results: SweepResults, name: str, published: Coefficients) -> Figure:
    samples, variants, fits = (
        factor_samples(results.coefficients[BASE]),
        results.along(name),
        results.coefficients,
    )
    figure, axes = style.panels(2, 2, height_in=6.6)
    for panel, sample in zip(axes, samples, strict=True):
        for index, (station, colour) in enumerate(_coloured(results)):
            factors = [
                sample.read(fits[one.name], station) if one.name in fits else np.nan for one in variants
            ]
            _draw_against(panel, results, name, variants, factors, colour, drawn_place(station))
            for one in variants:
                if one.name in fits and fits[one.name].intervals:
                    ends = sample.interval(fits[one.name], station)
                    value = results.inputs[one.name][name]
                    panel.vlines(value, *ends, colors=colour, linewidth=0.8, alpha=0.5)
            if not results.sweep.is_sampled:
                # Stations often share a factor, so each marker is smaller than the one it may cover.
                panel.get_lines()[-1].set_markersize(10 - 1.3 * index)
            panel.axhline(sample.read(published, station), **style.published_in(colour))
        _, space, rest = sample.label.partition(" ")
        panel.set_ylabel(DRAWN_SYMBOLS[sample.factor] + space + rest)
    axes[0].set_ylim(bottom=0)
    axes[0].plot([], [], label="published", **style.published_in(style.INK))
    style.shared_legend(figure, columns=4 if len(_stations(results)) > 6 else 7)
    return figure


def _draw_against(
    axes: Axes,
    results: SweepResults,
    name: str,
    variants: list[Variant],
    responses: list[float],
    colour: str,
    label: str,
) -> None:
    """A point for each variant, and a line through their means unless the other inputs would bias it."""
    values = np.array([results.inputs[variant.name][name] for variant in variants])
    distinct, group = np.unique(values, return_inverse=True)
    is_line = not results.sweep.is_sampled
    if len(distinct) < len(values) or not is_line:
        alpha = 0.35 if is_line else 0.8
        axes.plot(
            values, responses, "o", color=colour, ms=3, mew=0, alpha=alpha, label=None if is_line else label
        )
    if is_line:
        axes.plot(
            distinct, np.bincount(group, responses) / np.bincount(group), "o-", color=colour, label=label
        )
    axes.set_xlabel("Slenderness $h/d$" if name == SLENDERNESS else _label(results, name))


def _stations(results: SweepResults) -> list[str]:
    return list(dict.fromkeys(station for _, station in results.rankings))


def _coloured(results: SweepResults) -> list[tuple[str, str]]:
    return list(zip(_stations(results), style.DISTINCT, strict=False))


def _label(results: SweepResults, name: str) -> str:
    return style.literal(style.drawable(name, f"input {list(results.sweep.inputs).index(name) + 1}"))
