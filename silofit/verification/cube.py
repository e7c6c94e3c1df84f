"""One cubic metre of fill: its strength in the standard tests, and its friction on a floor."""

import math
from dataclasses import replace

import numpy as np

from silofit.engine import solve
from silofit.engine.base import Base
from silofit.engine.elements.contacts import Contacts
from silofit.engine.materials import FillMaterial
from silofit.engine.problem import Load, Problem
from silofit.engine.settling import smooth_ramp
from silofit.model.analysis import EngineName
from silofit.units import GRAVITY_M_S2, Floats
from silofit.verification.check import VerificationCheck

_CORNERS = np.array([[x, y, z] for z in (0.0, 1.0) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])
_FILL = FillMaterial("drucker-prager", 20e6, 0.2, 28.0, 1e3)
_MASS_KG, _FRICTION, _DAMPING_PER_S, _STEP_S = 800.0, 0.4, 40.0, 0.005


def _ramped(force_n: Floats, start_s: float, length_s: float) -> Load:
    """`force_n` on the cube's eight nodes, brought on smoothly."""
    time_s = np.arange(0, 10, _STEP_S)
    on_all = np.vstack([np.broadcast_to(force_n, (8, 3)), np.zeros((8, 3))])
    return Load(on_all, time_s, smooth_ramp(time_s, start_s, length_s))


def _contacts(area_m2: list[float], friction: float) -> Contacts:
    """Under the cube's first nodes, each of which has a fixed twin: four on the floor, then four on top."""
    nodes = np.arange(len(area_m2))
    return Contacts(
        nodes, nodes + 8, np.tile([0, 0, -1.0], (len(nodes), 1)), np.array(area_m2), 1e8, 2e7, friction
    )


def _cube_on_floor(loads: list[Load], duration_s: float) -> Problem:
    return Problem(
        points_m=np.vstack([_CORNERS, _CORNERS]),
        mass_kg=np.repeat([_MASS_KG / 8, 0], 8),
        base=Base(np.arange(8, 12), np.repeat([[False] * 6, [True] * 6], 8, axis=0)),
        bricks=np.arange(8)[None],
        fill=replace(_FILL, criterion="elastic"),
        contacts=_contacts([0.25] * 4, _FRICTION),
        loads=tuple(loads),
        duration_s=duration_s,
        time_step_s=_STEP_S,
        damping_ratio=1.0,
        damping_frequency_hz=_DAMPING_PER_S / (4 * math.pi),
        recorded_nodes=np.arange(8),
    )


def axial_strength_pa(engine: EngineName, fill: FillMaterial, confinement_pa: float, test: str) -> float:
    """Confine the cube on a smooth floor, then press or lift its top far past its strength.

    Soft springs at the top take what the cube cannot, so the flow stops and the floor reads the strength.
    """
    on_top = np.where(_CORNERS[:, 2:] == 1, [0, 0, -0.25], 0)
    all_round = on_top + (1 - 2 * _CORNERS) * [0.25, 0.25, 0]
    pressing = -2 if test == "triaxial extension" else 8
    loads = [
        _ramped(confinement_pa * all_round, 0, 0.5),
        _ramped(pressing * confinement_pa * on_top, 0.5, 1.5),
    ]
    problem = _cube_on_floor(loads, 3.0)
    fixed = np.zeros((16, 6), dtype=bool)
    fixed[:8, :2] = _CORNERS[:, :2] == 0
    fixed[:8, 1] |= test == "plane strain"
    contacts = _contacts([0.25] * 4 + [0.0125] * 4, 0)
    contacts.normal[4:] *= np.sign(pressing)
    problem = replace(problem, base=problem.base.holding(fixed), fill=fill, contacts=contacts)
    return float(solve(engine, problem).reaction_n[-1, 2])


def check_triaxial(engine: EngineName) -> list[VerificationCheck]:
    """Drucker-Prager meets Mohr-Coulomb in compression alone, and is stronger in the other two tests."""
    confinement_pa = 50e3
    passive = math.tan(math.radians(45 + _FILL.phi_deg / 2)) ** 2
    cohesive_pa = 2 * _FILL.cohesion_pa * math.sqrt(passive)
    pressed_pa, lifted_pa = passive * confinement_pa + cohesive_pa, (confinement_pa - cohesive_pa) / passive
    mohr_coulomb = replace(_FILL, criterion="mohr-coulomb")
    tests = [
        (_FILL, "triaxial compression", pressed_pa),
        (mohr_coulomb, "triaxial compression", pressed_pa),
        (mohr_coulomb, "triaxial extension", lifted_pa),
        (mohr_coulomb, "plane strain", pressed_pa),
    ]
    return [
        VerificationCheck(
            f"strength of {fill.criterion} in {test}, against Mohr-Coulomb",
            strength_pa / 1e3,
            axial_strength_pa(engine, fill, confinement_pa, test) / 1e3,
            "kPa",
            0.01,
        )
        for fill, test, strength_pa in tests
    ]


def check_block(engine: EngineName) -> list[VerificationCheck]:
    """Push the cube with 0.38, then 0.6 of its weight, then lift it with 1.2.

    Damping gives it a steady speed in each stage, from which the force that holds it back follows.
    """
    share_n = _MASS_KG * GRAVITY_M_S2 / 8
    loads = [
        _ramped(np.array([0, 0, -share_n]), 0, 0.5),
        _ramped(np.array([0.38 * share_n, 0, 0]), 0.5, 1),
        _ramped(np.array([0.22 * share_n, 0, 0]), 2.5, 0.5),
        _ramped(np.array([0, 0, 1.2 * share_n]), 4, 3),
    ]
    problem = _cube_on_floor(loads, 8.0)
    path_m = solve(engine, problem).displacement_m.mean(axis=1)

    def drag(end_s: float) -> Floats:
        """The damping force over the weight, in the quarter second before `end_s`."""
        last = round(end_s / _STEP_S) - 1
        return _DAMPING_PER_S * (path_m[last] - path_m[last - 50]) / (50 * _STEP_S) / GRAVITY_M_S2

    return [
        VerificationCheck("block at rest: friction over weight", 0.38, 0.38 - drag(2.5)[0], "", 0.01),
        VerificationCheck("block sliding: friction over weight", _FRICTION, 0.6 - drag(4)[0], "", 0.01),
        VerificationCheck(
            "block lifted: friction over weight", 0, 0.6 - drag(8)[0], "", 0.01, scale=_FRICTION
        ),
        VerificationCheck("block lifted: net lift over weight", 0.2, drag(8)[2], "", 0.01),
    ]
