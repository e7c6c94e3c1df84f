"""The raft against closed forms and published values, against rigid ground, and between the engines.

The closed forms use one mass on a spring, at the end of a rigid arm that stands on the raft.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from silofit.engine import solve
from silofit.engine.base import Base
from silofit.engine.elements.springs import Ties
from silofit.engine.problem import SYMMETRY_FIXED, Gravity, Load, Problem
from silofit.engine.raft import CONTACT, FORCE, MOTION, SLIP, TILT, UP
from silofit.engine.settling import smooth_ramp
from silofit.mesh.build import mesh_of
from silofit.mesh.sector import Sector
from silofit.model.analysis import EngineName
from silofit.model.foundation import Foundation, Soil
from silofit.model.model_file import load_model
from silofit.model.silo import Model
from silofit.motion.components import GroundMotion, combine
from silofit.motion.library import resolve_record
from silofit.response.case_result import CaseResult
from silofit.simulation import simulate
from silofit.simulation.raft_springs import raft_of
from silofit.units import GRAVITY_M_S2, Floats
from silofit.verification.check import VerificationCheck
from silofit.verification.comparisons import CONVERGED_STEP_S, worst_station
from silofit.verification.silos import paper_analysis

# Veletsos and Meek's example, as the benchmarks of sassi-edu work it out.
_RADIUS_M = _HEIGHT_M = 10.0
_MASS_KG, _PERIOD_S, _SPEED_M_S, _DENSITY_KG_M3, _POISSON = 942_480.0, 0.5, 100.0, 2000.0, 1 / 3
_PERIOD_RATIO = 1.15805
_PEAKS = (5.56, 6.71)
"""At resonance with 5 % of damping: by boundary elements, and with Veletsos and Verbic's impedances."""
_FRICTION = 0.4
_STEP_S = 0.002


def _mass_on_raft(
    *,
    lifts: bool = False,
    speed_m_s: float = _SPEED_M_S,
    height_m: float = _HEIGHT_M,
    period_s: float = _PERIOD_S,
    damping_ratio: float = 0.0,
) -> Problem:
    """Unloaded. The raft is almost massless, and the soil elastic. Weight acts only if it `lifts`."""
    soil = Soil(
        shear_wave_speed_m_s=speed_m_s,
        density_kg_m3=_DENSITY_KG_M3,
        poisson_ratio=_POISSON,
        modulus_ratio=1,
        damping_ratio=0,
        friction=_FRICTION,
    )
    foundation = Foundation(radius_m=_RADIUS_M, thickness_m=1, soil=soil, uplift=lifts)
    raft = replace(raft_of(foundation, Sector.WHOLE), thickness_m=0.0, mass_kg=1e-4 * _MASS_KG)
    spring_n_m, mass_kg = _MASS_KG * (2 * math.pi / period_s) ** 2, np.array([0, _MASS_KG, 0])
    weight_n = np.outer(mass_kg, [0, 0, -GRAVITY_M_S2])
    return Problem(
        points_m=np.outer([height_m, height_m, 0], [0, 0, 1]),
        mass_kg=mass_kg,
        base=Base(np.array([0, 2]), np.array([[True] * 6, SYMMETRY_FIXED, [True] * 6]), raft),
        ties=Ties(np.array([1]), np.array([[0]]), np.ones((1, 1)), spring_n_m, spring_n_m),
        recorded_nodes=np.array([1]),
        gravity=Gravity(weight_n, period_s, 3 * period_s) if lifts else None,
        loads=(),
        duration_s=0.0,
        time_step_s=_STEP_S,
        damping_ratio=damping_ratio,
        damping_frequency_hz=1 / period_s,
        frame_every=10,
    )


def _pushed(
    engine: EngineName,
    problem: Problem,
    force_n: tuple[float, float, float],
    factor: Callable[[Floats], Floats],
    duration_s: float,
) -> tuple[Floats, Floats, Floats]:
    """The times, the raft's history, and the mass's whole movement along x."""
    problem = replace(problem, duration_s=duration_s)
    time_s = np.append(0, problem.time_s)
    solution = solve(
        engine, replace(problem, loads=(Load(np.outer([0, 1, 0], force_n), time_s, factor(time_s)),))
    )
    history = solution.raft_history
    assert history is not None
    carried_m = history[:, 0] + problem.points_m[1, 2] * history[:, TILT]
    return problem.time_s[: len(history)], history, carried_m + solution.displacement_m[:, 0, 0]


def _crossings_s(time_s: Floats, values: Floats) -> Floats:
    before = np.flatnonzero(values[:-1] * values[1:] < 0)
    return time_s[before] + np.diff(time_s)[before] * values[before] / (values[before] - values[before + 1])


def check_raft(engine: EngineName) -> list[VerificationCheck]:
    return [
        check
        for group in (_stiffness, _period, _resonance, _lifting, _sliding, _rocking)
        for check in group(engine)
    ]


def _stiffness(engine: EngineName) -> Iterator[VerificationCheck]:
    force_n, shear_pa = 1e6, _DENSITY_KG_M3 * _SPEED_M_S**2
    problem = _mass_on_raft(damping_ratio=0.2)
    place = _pushed(engine, problem, (force_n, 0, force_n), lambda t: smooth_ramp(t, 0, 2), 3)[1][-1, MOTION]
    for name, theory, found, unit in (
        ("sliding", 8 * shear_pa * _RADIUS_M / (2 - _POISSON), force_n / place[0], "MN/m"),
        ("vertical", 4 * shear_pa * _RADIUS_M / (1 - _POISSON), force_n / place[UP], "MN/m"),
        (
            "rocking",
            8 * shear_pa * _RADIUS_M**3 / (3 - 3 * _POISSON),
            force_n * _HEIGHT_M / place[TILT],
            "MN·m",
        ),
    ):
        yield VerificationCheck(f"raft's {name} stiffness", theory / 1e6, found / 1e6, unit, 0.01)


def _period(engine: EngineName) -> Iterator[VerificationCheck]:
    """On the static springs alone, as the closed form has them."""
    problem = _mass_on_raft()
    raft = problem.base.raft
    assert raft
    problem = replace(
        problem,
        base=replace(problem.base, raft=replace(raft, dashpots=0 * raft.dashpots, rocking_dashpot_nms=0.0)),
    )
    time_s, _, moved_m = _pushed(
        engine, problem, (1e6, 0, 0), lambda t: np.sin(np.pi * np.minimum(t / 0.2, 1)), 2
    )
    period_s = 2 * np.diff(_crossings_s(time_s[time_s > 0.2], moved_m[time_s > 0.2])).mean()
    yield VerificationCheck(
        "period on soil over that on rock, in free vibration", _PERIOD_RATIO, period_s / _PERIOD_S, "", 0.01
    )
    body = problem.rigid_body
    assert body
    reported_hz = body.frequency_hz(1 / _PERIOD_S, np.outer([0, 1, 0], [1.0, 0, 0]), problem.mass_kg)
    yield VerificationCheck(
        "the same, from the reported frequency", _PERIOD_RATIO, 1 / (reported_hz * _PERIOD_S), "", 0.01
    )


def _resonance(engine: EngineName) -> Iterator[VerificationCheck]:
    """The published damping is hysteretic, so the dashpot is tuned to give the same at the resonance."""
    tuned_hz, shaken_hz = 1 / (_PERIOD_S * _PERIOD_RATIO), np.array([1.66, 1.70, 1.74])
    problem = replace(
        _mass_on_raft(damping_ratio=0.05),
        damping_ratio=0.05 * _PERIOD_RATIO**2,
        damping_frequency_hz=tuned_hz,
    )

    def amplification(frequency_hz: float) -> float:
        """Of the mass's absolute movement, under a ground acceleration of sin ωt."""
        omega = 2 * math.pi * frequency_hz
        time_s, _, moved_m = _pushed(engine, problem, (-_MASS_KG, 0, 0), lambda t: np.sin(omega * t), 8)
        return float(np.abs(omega**2 * moved_m - np.sin(omega * time_s))[time_s > 7].max())

    curve = np.polynomial.Polynomial.fit(shaken_hz, [amplification(each) ** -2 for each in shaken_hz], 2)
    peak, middle = float(curve(curve.deriv().roots()[0])) ** -0.5, sum(_PEAKS) / 2
    name = f"resonant peak, between the published {_PEAKS[0]} and {_PEAKS[1]}"
    yield VerificationCheck(name, middle, peak, "", _PEAKS[1] / middle - 1)


def _lifting(engine: EngineName) -> Iterator[VerificationCheck]:
    """A slow push. Past lift-off, a disc on a half-space has M = M₀ (3 − 2 √(θ₀ / θ))."""
    height_m, weight_n = 3 * _RADIUS_M, _MASS_KG * GRAVITY_M_S2
    problem = _mass_on_raft(
        lifts=True, speed_m_s=4 * _SPEED_M_S, height_m=height_m, period_s=0.1, damping_ratio=0.05
    )
    lifting_nm = weight_n * _RADIUS_M / 3
    history = _pushed(engine, problem, (2 * lifting_nm / height_m, 0, 0), lambda t: smooth_ramp(t, 0, 5), 6)[
        1
    ]
    tilt_rad, moment_nm = history[:, TILT], history[:, FORCE][:, TILT]
    first = int((history[:, CONTACT] < 1).argmax())
    yield VerificationCheck("moment at lift-off", lifting_nm / 1e6, moment_nm[first] / 1e6, "MN·m", 0.01)
    theory_nm = lifting_nm * (3 - 2 * math.sqrt(tilt_rad[first] / tilt_rad[-1]))
    yield VerificationCheck(
        "moment with half the raft lifted", theory_nm / 1e6, moment_nm[-1] / 1e6, "MN·m", 0.01
    )


def _sliding(engine: EngineName) -> Iterator[VerificationCheck]:
    """Newmark's block, under half a sine that passes its friction."""
    problem = _mass_on_raft(
        lifts=True, speed_m_s=1.5 * _SPEED_M_S, height_m=0.1, period_s=0.05, damping_ratio=0.05
    )
    problem, push_g = replace(problem, time_step_s=_STEP_S / 10), 0.8

    def pulse(time_s: Floats) -> Floats:
        return np.sin(np.pi * np.minimum(time_s, 1))

    time_s, history, _ = _pushed(engine, problem, (push_g * _MASS_KG * GRAVITY_M_S2, 0, 0), pulse, 1.5)
    excess_m_s2 = GRAVITY_M_S2 * (push_g * pulse(time_s) - _FRICTION)
    speed_m_s = np.cumsum(excess_m_s2[(excess_m_s2 > 0).argmax() :]) * problem.time_step_s
    theory_m = np.maximum(speed_m_s, 0).sum() * problem.time_step_s
    yield VerificationCheck("distance that a block slides", theory_m, history[-1, SLIP][0], "m", 0.02)


def _rocking(engine: EngineName) -> Iterator[VerificationCheck]:
    """Housner's slender block falls from a tilt θ in the time acosh(1 / (1 − θ / α)) / p."""
    height_m = 12 * _RADIUS_M
    problem = _mass_on_raft(
        lifts=True, speed_m_s=20 * _SPEED_M_S, height_m=height_m, period_s=0.05, damping_ratio=0.02
    )
    slenderness, weight_n = _RADIUS_M / height_m, _MASS_KG * GRAVITY_M_S2
    rate_per_s = math.sqrt(GRAVITY_M_S2 * height_m / (height_m**2 + _RADIUS_M**2))
    problem = replace(problem, time_step_s=_STEP_S / 4)
    force_n = (3 * slenderness * weight_n, 0, 0)
    time_s, history, _ = _pushed(
        engine, problem, force_n, lambda t: smooth_ramp(t, 0, 0.2) - smooth_ramp(t, 0.8, 0.2), 6
    )
    landing_s = _crossings_s(time_s[time_s > 1], history[time_s > 1, TILT])[0]
    top = int(history[time_s < landing_s, TILT].argmax())
    theory_s = math.acosh(1 / (1 - history[top, TILT] / slenderness)) / rate_per_s
    yield VerificationCheck(
        "time in which a rocking block falls back", theory_s, landing_s - time_s[top], "s", 0.01
    )


def on_soil(model: Model, speed_m_s: float) -> Model:
    """On a raft of usual size."""
    radius_m = 1.25 * model.geometry.radius_m + 0.5
    raft = {"radius_m": radius_m, "thickness_m": radius_m / 6, "soil": {"shear_wave_speed_m_s": speed_m_s}}
    return load_model(model.model_dump() | {"foundation": raft})


def _motion(*names: str) -> GroundMotion:
    records = [GroundMotion(resolve_record(name, base_dir=Path())).trimmed(duration_s=2.0) for name in names]
    return combine(*(one.x for one in records), ratios=(1.0, 0.85, 0.65)) if names[1:] else records[0]


def _run(engine: EngineName, model: Model, motion: GroundMotion, **changes: object) -> CaseResult:
    analysis = paper_analysis(engine, model=model, mesh="coarse", **changes).under(motion.records)
    return simulate(analysis, mesh_of(analysis), motion)


def _compared(
    name: str, reference: CaseResult, result: CaseResult, tolerance: float, *more: tuple[str, str]
) -> Iterator[VerificationCheck]:
    yield worst_station(f"{name}, peaks", reference, result, "peak_kpa", tolerance)
    for key, unit in (("frequency_hz", "Hz"), ("base_shear_kn", "kN"), ("overturning_knm", "kN·m"), *more):
        words = key.rpartition("_")[0].replace("_", " ")
        yield VerificationCheck(
            f"{name}, {words}", getattr(reference, key), getattr(result, key), unit, tolerance
        )


def check_stiff_soil(engine: EngineName) -> list[VerificationCheck]:
    rigid, motion = load_model("paper-silo"), _motion("el-centro")
    results = (_run(engine, model, motion, pga_g=0.05) for model in (rigid, on_soil(rigid, 5000)))
    return list(_compared("soil of 5,000 m/s against rigid ground", next(results), next(results), 0.02))


def check_engines_on_soil(engine: EngineName) -> list[VerificationCheck]:
    """The explicit engine against OpenSees at a converged step, at 0.1 g. The y and the z are synthetic."""
    checks: list[VerificationCheck] = []
    for name, silo, records in (
        ("on a skirt", "paper-silo", ("el-centro",)),
        ("on the ground", "squat-wheat-silo", ("el-centro",)),
        ("on columns, x, y and z", "silo-on-columns", ("el-centro", "shw2-stand-in", "nga-178-stand-in")),
    ) * (engine == "explicit"):
        model, motion = on_soil(load_model(silo), 270), _motion(*records)
        reference = _run("opensees", model, motion, solver={"time_step_s": CONVERGED_STEP_S})
        more = ("tilt_rad", "rad"), ("eccentricity_m", "m"), ("bearing_kpa", "kPa")
        checks += _compared(
            f"on soil against OpenSees, {name}", reference, _run(engine, model, motion), 0.05, *more
        )
    return checks
