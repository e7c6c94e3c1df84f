"""One shell of plain concrete, shortened until it is crushed, and let go."""

import numpy as np

from silofit.engine import solve
from silofit.engine.base import Base
from silofit.engine.concrete_law import RotatingCrackConcrete
from silofit.engine.elements.springs import Links
from silofit.engine.materials import Steel
from silofit.engine.problem import Load, Problem
from silofit.engine.shell_sections import ReinforcedSection
from silofit.model.analysis import EngineName
from silofit.units import Floats
from silofit.verification.check import VerificationCheck

_MODULUS_PA, _STRENGTH_PA, _THICKNESS_M = 30e9, 30e6, 0.2
_PEAK_STRAIN = 1640e-6
"""Table C.2.4 of GB 50010, for that strength."""
_MACHINE_N_M = 1e13
"""The stiffness of the testing machine, which is far above that of the falling branch."""


def _press(engine: EngineName, length_m: float, shortening_m: list[float]) -> tuple[Floats, Floats]:
    """Shortening in m and stress in Pa of a shell 1 m wide, whose top is driven through those values."""
    concrete = RotatingCrackConcrete(_MODULUS_PA, _STRENGTH_PA, 3e6)
    # The bars are of a steel too weak to count.
    section = ReinforcedSection(
        _THICKNESS_M, _MODULUS_PA, 0.2, concrete, Steel(200e9, 1.0, 0), 0.04, 1e-4, 1e-4
    )
    corners = np.array([[0, 0, 0], [1, 0, 0], [1, length_m, 0], [0, length_m, 0.0]])
    fixed = np.ones((8, 6), dtype=bool)
    fixed[[2, 3], 1] = fixed[[1, 2], 0] = False
    force_n = np.zeros((8, 3))
    force_n[[2, 3], 1] = -_MACHINE_N_M
    problem = Problem(
        points_m=np.vstack([corners, corners]),
        mass_kg=np.full(8, 1e7),
        base=Base(np.array([0, 1]), fixed),
        shells=np.arange(4)[None],
        shell_section=np.zeros(1, np.int64),
        sections=(section,),
        links=Links(np.array([[6, 2], [7, 3]]), np.tile([0, 1.0, 0], (2, 1)), np.full(2, _MACHINE_N_M)),
        loads=(Load(force_n, np.arange(len(shortening_m), dtype=float), np.array(shortening_m)),),
        duration_s=len(shortening_m) - 1,
        time_step_s=0.001,
        damping_ratio=1.0,
        damping_frequency_hz=10.0,
        recorded_nodes=np.array([2]),
    )
    solution = solve(engine, problem)
    return -solution.displacement_m[:, 0, 1], solution.reaction_n[:, 1] / _THICKNESS_M


def check_crushing(engine: EngineName) -> list[VerificationCheck]:
    checks = []
    for length_m in (0.5, 2.0):
        shortening_m, stress_pa = _press(engine, length_m, [0, _PEAK_STRAIN * length_m + 0.005])
        falling = (shortening_m >= _PEAK_STRAIN * length_m) & (stress_pa >= 0.2 * _STRENGTH_PA)
        energy_kn_m = float(np.trapezoid(stress_pa[falling], shortening_m[falling])) / 1e3
        name = f"crushing energy of an element {length_m:g} m long, against 8.8 √f_c"
        checks.append(VerificationCheck(name, 8.8 * np.sqrt(_STRENGTH_PA / 1e6), energy_kn_m, "kN/m", 0.03))

    strain, stress_pa = _press(engine, 1.0, [0, _PEAK_STRAIN, 0])
    unloading = slice(np.argmax(strain), None)
    left = strain[unloading][np.argmax(stress_pa[unloading] <= 0)]
    # Clause C.2.5 at the peak, where its additional strain is half the peak's.
    code = _PEAK_STRAIN * (1 - 1.5 * _STRENGTH_PA / (_STRENGTH_PA + _MODULUS_PA * _PEAK_STRAIN / 2))
    name = "strain left after unloading from the peak, against GB 50010 C.2.5"
    return [*checks, VerificationCheck(name, 1e6 * code, 1e6 * left, "1e-6", 0.05)]
