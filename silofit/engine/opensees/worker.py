"""The process that holds one silo in OpenSees.

Pickled problems come in, all with that silo. For each, shares done and then a solution or an error go out.
The silo settles once, and each problem is stepped in a fork of that state.
"""

import os
import pickle
import signal
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from silofit.engine.limit_criteria import Criteria
from silofit.engine.limit_watch import silo_limits
from silofit.engine.opensees import SETTLING_STEPS_A_PERIOD
from silofit.engine.opensees.analyses import Transient, lateral_frequency_hz
from silofit.engine.opensees.domain import Tags, add_load, build_domain
from silofit.engine.opensees.fill import YieldSurfaces
from silofit.engine.opensees.loader import load_opensees
from silofit.engine.opensees.recorders import Recorders
from silofit.engine.problem import WEIGHTLESS, Frames, Problem, Settled, Solution
from silofit.engine.settling import ramped, settle
from silofit.engine.time_history import run_outputs
from silofit.errors import SilofitError, UnhealthyCaseError

Send = Callable[[object], None]


def main() -> None:
    # With no caller, the next message or the end of the input ends this process and its fork.
    for number in (signal.SIGINT, signal.SIGPIPE, signal.SIGVTALRM):
        signal.signal(number, signal.SIG_DFL)
    messages = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # OpenSees prints to both.

    def send(message: object) -> None:
        pickle.dump(message, messages, protocol=5)  # Which does not copy the histories on their way.
        messages.flush()

    try:
        _serve(send)
    except SilofitError as error:
        send(error)
    except EOFError:
        pass


def _serve(send: Send) -> None:
    ops = load_opensees()
    problem = pickle.load(sys.stdin.buffer)
    frequency_hz = problem.damping_frequency_hz or lateral_frequency_hz(ops, problem)
    tags = build_domain(ops, problem)
    surfaces = YieldSurfaces(ops, problem.fill, tags["bricks"])
    settled = _settle(ops, problem, surfaces, send)
    forces_n = np.array([ops.eleForce(tag)[:3] for tag in tags["contacts"].tolist()])
    settled = replace(settled, contact_force_n=forces_n.reshape(-1, 3))
    limits = silo_limits(problem)
    shared_seconds = time.process_time()
    while True:
        if not (child := os.fork()):
            try:
                solution = _solve(ops, problem, tags, surfaces, frequency_hz, limits, send)
                send(replace(solution, settled=settled, seconds=solution.seconds + shared_seconds))
            except SilofitError as error:
                send(error)
            os._exit(0)
        if code := os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]):
            sys.exit(128 - code if code < 0 else code)
        problem, shared_seconds = pickle.load(sys.stdin.buffer), 0.0


def _settle(ops: Any, problem: Problem, surfaces: YieldSurfaces, send: Send) -> Settled:
    """At a step of its own, so that cases with different steps share the state."""
    if not problem.gravity:
        return WEIGHTLESS
    add_load(ops, 1, ramped(problem.gravity))
    step_s = problem.gravity.period_s / SETTLING_STEPS_A_PERIOD
    transient = Transient(ops, problem, surfaces, step_s)

    def advance(steps: int, damping_per_s: float) -> Any:
        send(0.0)
        return transient.advance(steps, damping_per_s)[:, :3]

    settled = settle(problem.gravity, problem.mass_kg, step_s, advance)
    if transient.diverged:
        raise UnhealthyCaseError("The silo does not come to rest: it may collapse under its own weight.")
    ops.loadConst("-time", 0.0)
    return settled


def _solve(
    ops: Any,
    problem: Problem,
    tags: Tags,
    surfaces: YieldSurfaces,
    frequency_hz: float,
    limits: list[Criteria],
    send: Send,
) -> Solution:
    for tag, load in enumerate(problem.loads, 2):
        add_load(ops, tag, load)
    transient = Transient(ops, problem, surfaces, problem.time_step_s)
    recorders = Recorders(ops, problem, tags)

    def take_outputs(outputs: int, damping_per_s: float) -> Frames:
        count, rest = divmod(outputs, problem.sample_every)
        frames = Frames.zeros(problem, count, np.float64)
        for index in range(count):
            frames.displacement_m[index] = transient.advance(problem.sample_every, damping_per_s)
            if not transient.diverged:
                recorders.sample(frames, index)
        transient.advance(rest, damping_per_s)
        return frames

    stepping = time.process_time()
    outputs, trace = run_outputs(problem, frequency_hz, limits, take_outputs, send)
    stepping_seconds = time.process_time() - stepping
    recorders.close()
    pressure_pa = recorders.pressure_pa()[:outputs]
    return Solution(
        **vars(trace),
        pressure_pa=pressure_pa,
        raw_peak_pa=pressure_pa.max(axis=0).astype(np.float64),
        displacement_m=recorders.displacement_m()[:outputs],
        reaction_n=recorders.reaction_n()[:outputs],
        frequency_hz=frequency_hz,
        tension_share=recorders.tension_share()[:outputs],
        time_step_s=problem.time_step_s,
        seconds=time.process_time(),
        stepping_seconds=stepping_seconds,
    )


if __name__ == "__main__":
    main()
