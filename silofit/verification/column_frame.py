"""Columns alone: the sway of a frame against beam theory, and their strength against a stress block."""

import math
from dataclasses import replace

import numpy as np
from scipy import linalg, optimize

from silofit.engine import solve
from silofit.engine.base import Base
from silofit.engine.column_sections import ColumnSection, ReinforcedColumn
from silofit.engine.concrete_law import RotatingCrackConcrete
from silofit.engine.elements.columns import NODE_SHARES, Columns
from silofit.engine.elements.springs import Links, Ties
from silofit.engine.materials import Steel
from silofit.engine.problem import Load, Problem
from silofit.engine.shell_sections import ShellSection
from silofit.model.analysis import EngineName
from silofit.units import Floats
from silofit.verification.check import VerificationCheck

HEIGHT_M = 5.0
_MODULUS_PA, _POISSON, _STRENGTH_PA = 30e9, 0.2, 30e6
_STEEL, _BAR_RATIO, _COVER_M = Steel(200e9, 450e6, 0.0), 0.02, 0.06
_COLUMNS, _FACETS, _RADIUS_M, _CAP_KG = 6, 8, 4.0, 1e6
_MACHINE_N_M = 1e10
"""The stiffness of the jack, which is far above that of the falling branch."""


def reinforced_section(width_m: float, depth_m: float) -> ColumnSection:
    concrete = RotatingCrackConcrete(_MODULUS_PA, _STRENGTH_PA, 2.5e6)
    bars = ReinforcedColumn(concrete, _STEEL, _BAR_RATIO, _COVER_M)
    return ColumnSection(width_m, depth_m, _MODULUS_PA, _POISSON, bars)


def _standing(section: ColumnSection, plan_m: Floats, outward: Floats, joint_m: list[float]) -> Problem:
    """Unloaded and nearly massless columns, at those (columns, 2) places."""
    heights_m = np.append(HEIGHT_M * NODE_SHARES, HEIGHT_M + np.array(joint_m))
    points_m = np.array([[x, y, z] for x, y in plan_m for z in heights_m])
    nodes, head = np.arange(len(points_m)).reshape(len(plan_m), -1), len(NODE_SHARES) - 1
    return Problem(
        points_m=points_m,
        mass_kg=np.full(len(points_m), 10.0),
        base=Base(nodes[:, 0], np.repeat(points_m[:, 2:] == 0, 6, axis=1)),
        columns=Columns(nodes[:, : head + 1], nodes[:, head + 1 :], outward, section),
        loads=(),
        duration_s=0.005,
        time_step_s=0.005,
        damping_ratio=0.05,
        recorded_nodes=nodes[:, head],
    )


def capped_frame(section: ColumnSection) -> Problem:
    """Six columns, tied to a rigid ring of eight shells, whose mass lies at the level of their heads."""
    turns = np.exp(2j * np.pi * np.arange(_FACETS) / _FACETS)
    facet, share = np.divmod(np.arange(_COLUMNS) * _FACETS / _COLUMNS, 1)
    corners = np.column_stack([facet, facet + 1]).astype(np.int64) % _FACETS
    weights = np.column_stack([1 - share, share])
    places = (weights * turns[corners]).sum(axis=1)
    outward = np.column_stack([places.real, places.imag, 0 * share]) / np.abs(places)[:, None]
    frame = _standing(section, _RADIUS_M * np.column_stack([places.real, places.imag]), outward, [1.0])
    assert frame.columns
    ring_m = [[_RADIUS_M * at.real, _RADIUS_M * at.imag, HEIGHT_M + z] for z in (0, 1) for at in turns]
    lower, upper = len(frame.points_m) + np.arange(2 * _FACETS).reshape(2, -1)
    tied = np.concatenate([frame.columns.nodes[:, -1], frame.columns.joint_nodes[:, 0]])
    return replace(
        frame,
        points_m=np.vstack([frame.points_m, ring_m]),
        mass_kg=np.concatenate([frame.mass_kg, np.repeat([_CAP_KG / _FACETS, 10.0], _FACETS)]),
        base=Base(frame.base.nodes, np.pad(frame.base.fixed, ((0, 2 * _FACETS), (0, 0)))),
        shells=np.column_stack([lower, np.roll(lower, -1), np.roll(upper, -1), upper]),
        shell_section=np.zeros(_FACETS, np.int64),
        sections=(ShellSection(2.0, 300 * _MODULUS_PA, _POISSON),),
        rings=(lower, upper),
        ties=Ties(tied, np.vstack([lower[corners], upper[corners]]), np.vstack([weights] * 2), 1e13, 1e13),
    )


def _frame_frequency_hz(frame: Problem) -> float:
    """A rigid ring that sways along x and rocks, on Timoshenko beams that are fixed at both ends."""
    assert frame.columns
    section, length = frame.columns.section, HEIGHT_M
    area_m2, stiffness = section.width_m * section.depth_m, np.zeros((2, 2))
    for side_m, share in zip(
        (section.depth_m, section.width_m), (frame.columns.outward**2).sum(axis=0), strict=False
    ):
        rigidity = _MODULUS_PA * area_m2 * side_m**2 / 12
        shear = 12 * rigidity / length**2 / (5 / 6 * area_m2 * _MODULUS_PA / (2 + 2 * _POISSON))
        beam = np.array([[12, -6 * length], [-6 * length, (4 + shear) * length**2]])
        stiffness += share * rigidity / length**3 / (1 + shear) * beam
    stiffness[1, 1] += _MODULUS_PA * area_m2 / length * (frame.points_m[frame.base.nodes, 0] ** 2).sum()
    squares = linalg.eigvalsh(stiffness, _CAP_KG * np.diag([1, _RADIUS_M**2 / 2]))
    return math.sqrt(squares[0]) / (2 * math.pi)


def jacked_column(section: ColumnSection, axial_n: float, turn_deg: float, drifts: list[float]) -> Problem:
    """One column whose head cannot turn. It takes its load, and then a jack drives it through those drifts.

    The jack acts along x, and the depth lies at `turn_deg` to it.
    """
    turn = math.radians(turn_deg)
    column = _standing(section, np.zeros((1, 2)), np.array([[math.cos(turn), math.sin(turn), 0]]), [])
    head, anchor = len(column.points_m) - 1, len(column.points_m)
    fixed = np.vstack([column.base.fixed, np.ones(6, dtype=bool)])
    fixed[head, 3:] = True
    on_head = np.eye(anchor + 1)[head, :, None]
    time_s = np.arange(len(drifts) + 2.0)
    return replace(
        column,
        points_m=column.points_m[[*range(anchor), head]],
        mass_kg=10 + 2e4 * on_head[:, 0],
        base=Base(column.base.nodes, fixed),
        links=Links(np.array([[anchor, head]]), np.eye(3)[:1], np.array([_MACHINE_N_M])),
        loads=(
            Load(on_head * [0, 0, -axial_n], time_s, time_s.clip(0, 1)),
            Load(on_head * [_MACHINE_N_M * HEIGHT_M, 0, 0], time_s, np.array([0, 0, *drifts])),
        ),
        duration_s=time_s[-1],
        time_step_s=0.001,
        damping_ratio=1.0,
        damping_frequency_hz=10.0,
    )


def _capacity_nm(section: ColumnSection, axial_n: float, turn_deg: float) -> float:
    """By the stress block of GB 50010: f_c over 0.8 of the compressed depth, at a strain of 0.0033."""
    towards = np.array([math.cos(math.radians(turn_deg)), math.sin(math.radians(turn_deg))])
    sides_m = np.array([section.depth_m, section.width_m])

    def arms_m(shares: Floats, spans_m: Floats) -> Floats:
        return np.add.outer(*(shares * span * part for span, part in zip(spans_m, towards, strict=True)))

    concrete_m = arms_m((np.arange(400) + 0.5) / 400 - 0.5, sides_m).ravel()
    bars_m = np.delete(arms_m(np.linspace(-0.5, 0.5, 4), sides_m - 2 * _COVER_M), [5, 6, 9, 10])
    edge_m, area_m2 = sides_m @ towards / 2, sides_m.prod()

    def forces(compressed_m: float) -> Floats:
        block = concrete_m[edge_m - concrete_m < 0.8 * compressed_m]
        on_cell_n = _STRENGTH_PA * (1 - _BAR_RATIO) * area_m2 / len(concrete_m)
        stress_pa = _STEEL.elastic_modulus_pa * 0.0033 * (1 - (edge_m - bars_m) / compressed_m)
        bars_n = stress_pa.clip(-_STEEL.yield_pa, _STEEL.yield_pa) * _BAR_RATIO * area_m2 / len(bars_m)
        return on_cell_n * np.array([len(block), block.sum()]) + [bars_n.sum(), bars_n @ bars_m]

    return float(forces(optimize.brentq(lambda depth_m: forces(depth_m)[0] - axial_n, 1e-3, 3 * edge_m))[1])


def check_columns(engine: EngineName) -> list[VerificationCheck]:
    frame = capped_frame(ColumnSection(0.5, 0.8, _MODULUS_PA, _POISSON))
    name, found_hz = "six columns under a rigid ring: frequency", solve(engine, frame).frequency_hz
    checks = [VerificationCheck(name, _frame_frequency_hz(frame), found_hz, "Hz", 0.01)]
    for way, width_m, turn_deg, share in (
        ("its depth", 0.5, 0, 0.1),
        ("its width", 0.5, 90, 0.4),
        ("a square's diagonal", 0.8, 45, 0.25),
    ):
        section, axial_n = reinforced_section(width_m, 0.8), share * _STRENGTH_PA * width_m * 0.8
        shear_n = -solve(engine, jacked_column(section, axial_n, turn_deg, [0.015])).reaction_n[:, 0]
        name = f"column pushed along {way} at {share:g} f_c A: strength, against a stress block"
        capacity_n = 2 * _capacity_nm(section, axial_n, turn_deg) / HEIGHT_M
        checks.append(VerificationCheck(name, capacity_n / 1e3, shear_n.max() / 1e3, "kN", 0.05))
    return checks
