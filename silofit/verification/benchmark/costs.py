"""What a case costs: in both engines, as the mesh is refined, and in memory; and on which machine."""

import platform
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from silofit.engine.problem import Problem
from silofit.model.analysis import EngineName, MeshLevel, WallKind
from silofit.response.health import check_health
from silofit.response.reduction import summarise
from silofit.verification.benchmark.timing import Timing, benchmark_analysis, el_centro_g, time_solve
from silofit.verification.comparisons import worst_station
from silofit.verification.silos import problem_of, with_rigid_wall
from silofit.workflow.provenance import installed_versions


def describe_machine() -> dict[str, str]:
    versions = installed_versions()
    return {
        "processor": _processor(),
        **{name: versions[name] for name in ("python", "numba", "openseespy")},
    }


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


_ENGINES: tuple[EngineName, ...] = ("opensees", "explicit")


@dataclass(frozen=True)
class EngineComparison:
    wall: WallKind
    mesh: MeshLevel
    simulated_s: float
    opensees_seconds: float
    explicit_seconds: float
    speed_up: float
    """With each engine's import and set-up."""
    stepping_speed_up: float
    peak_difference: float
    """At the worst station. Most of it is OpenSees's long step; `silofit verify` compares converged runs."""


def compare_engines(wall: WallKind, mesh: MeshLevel, record_s: float) -> EngineComparison:
    """Both runs must pass the health checks: one that blew up early would look fast."""
    analysis = benchmark_analysis("opensees", wall=wall, mesh=mesh)
    ground_g = el_centro_g(analysis, record_s)
    problem = problem_of(analysis, ground_g)
    slow, fast = (time_solve(engine, problem) for engine in _ENGINES)
    reference, result = (summarise(analysis, problem, run.solution, ground_g) for run in (slow, fast))
    return EngineComparison(
        wall=wall,
        mesh=mesh,
        simulated_s=problem.duration_s,
        opensees_seconds=slow.seconds,
        explicit_seconds=fast.seconds,
        speed_up=slow.seconds / fast.seconds,
        stepping_speed_up=slow.solution.stepping_seconds / fast.solution.stepping_seconds,
        peak_difference=float(worst_station("peaks", reference, result, "peak_kpa", None).error),
    )


_RECORD_S = 3.0
"""Past El Centro's strongest pulse, so that the wall has cracked."""


@dataclass(frozen=True)
class Scaling:
    mesh: MeshLevel
    bricks: int
    shells: int
    time_step_s: float
    fill_ns: float
    """Per brick and step in a rigid wall: bricks, contacts, nodes, energy account and output."""
    silo_ns: float
    """Per brick or shell and step, with the reinforced-concrete wall."""
    seconds_per_simulated_s: float
    set_up_seconds: float
    added_mass_ratio: float


def measure_scaling(mesh: MeshLevel) -> Scaling:
    analysis = benchmark_analysis("explicit", mesh=mesh, wall="rc", fill_criterion="mohr-coulomb")
    ground_g = el_centro_g(analysis, _RECORD_S)
    problem = problem_of(analysis, ground_g)
    silo = time_solve("explicit", problem)
    check_health(problem, silo.solution)
    rigid = replace(with_rigid_wall(problem), damping_frequency_hz=silo.solution.frequency_hz)
    return Scaling(
        mesh=mesh,
        bricks=len(problem.bricks),
        shells=len(problem.shells),
        time_step_s=silo.solution.time_step_s,
        fill_ns=_element_step_ns(rigid, time_solve("explicit", rigid)),
        silo_ns=_element_step_ns(problem, silo),
        seconds_per_simulated_s=silo.solution.stepping_seconds / problem.duration_s,
        set_up_seconds=silo.seconds - silo.solution.stepping_seconds,
        added_mass_ratio=silo.solution.added_mass_ratio,
    )


def _element_step_ns(problem: Problem, timing: Timing) -> float:
    steps = problem.duration_s / timing.solution.time_step_s
    return 1e9 * timing.solution.stepping_seconds / steps / (len(problem.bricks) + len(problem.shells))


LENGTH_FACTORS = (1, 3, 10)


@dataclass(frozen=True)
class Memory:
    mesh: MeshLevel
    record_s: float
    resident_mb: float
    output_mb: float
    other_mb: float


def measure_memory(mesh: MeshLevel, record_s: float) -> Memory:
    # Gentle, so that the silo stands however often the record repeats.
    analysis = benchmark_analysis("explicit", mesh=mesh, pga_g=0.1)
    timing = time_solve("explicit", problem_of(analysis, el_centro_g(analysis, record_s)))
    solution = timing.solution
    output_mb = (
        sum(each.nbytes for each in (solution.pressure_pa, solution.displacement_m, solution.reaction_n))
        / 1e6
    )
    return Memory(mesh, record_s, timing.resident_mb, output_mb, timing.resident_mb - output_mb)
