"""Joins the front end, the passes and the backends."""

from __future__ import annotations

import gc
import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from qcc.backend.output import Output
from qcc.budget.ledger import Ledger
from qcc.budget.shares import Budget
from qcc.cost.vectors import Meter
from qcc.errors import CompileError
from qcc.frontend import reader
from qcc.gradient import choice
from qcc.ir import angles, ops, printer, verifier
from qcc.ir.bank import Bank
from qcc.ir.ops import Program
from qcc.lower.lowered import Lowered
from qcc.lower.lowering import Lowering, Observer
from qcc.optimize import drop, flatten, fold, inline, prices, rounds, schedule, snap
from qcc.options import Options, check_error
from qcc.planner import plans, survey
from qcc.report import build
from qcc.report.header import Report
from qcc.synthesis.jobs import Workers

_RECURSION_LIMIT = 8000
_FLOAT_NOISE = angles.from_radians(1e-13)
_ANGLES_WORTH_A_RACE = 300
_LARGEST_GRADIENT, _FINEST_GRADIENT = 1000, 2.0**-1000


@contextmanager
def roomy() -> Iterator[None]:
    """Nested source needs a deep stack, and the collector would walk millions of ops that form no cycles."""
    limit, collecting = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(max(limit, _RECURSION_LIMIT))
    gc.disable()
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        if collecting:
            gc.enable()


def _ignore(stage: str, program: Program, bank: Bank | None) -> None:
    pass


@dataclass(frozen=True)
class Job:
    text: str
    options: Options
    path: Path | None = None
    name: str = "<source>"
    workers: Workers = field(default_factory=Workers)
    observe: Observer = _ignore


@dataclass
class Compilation:
    lowered: Lowered
    report: Report
    warnings: list[str]
    basis: str
    flat: bool = False
    lowering: Lowering | None = None

    def output(self) -> Output:
        return Output(self.lowered, self.report, self.basis, self.flat)


def dumping(stage: str, write: Callable[[Iterator[str]], None]) -> Observer:
    """Verifies the IR after every stage, and prints it after one."""
    done: list[str] = []

    def observe(reached: str, program: Program, bank: Bank | None) -> None:
        verifier.verify(program)
        if reached == stage and not done:
            done.append(stage)
            write(printer.lines(program, bank))

    return observe


def _source_rotations(program: Program) -> int:
    """As the source's gates would be lowered plainly: a controlled phase is three rotations by half its angle."""
    total = 0
    for block, times in program.blocks:
        turns = [op.angle for op in block if op.kind == ops.RZ] + 3 * [
            op.angle // 2 for op in block if op.kind == ops.MCP
        ]
        total += times * sum([(angle + _FLOAT_NOISE) & angles.EIGHTH_MASK > 2 * _FLOAT_NOISE for angle in turns])
    return total


class Planning:
    """The passes that come before a plan is chosen, and the plans to choose from."""

    def __init__(self, source: reader.Source, options: Options, observe: Observer) -> None:
        program = source.program
        observe("frontend", program, None)
        program = inline.inline(program)
        observe("inline", program, None)
        program = rounds.optimize(program, options)
        if options.flat:
            program = flatten.flatten(program, source.files.locate)
        observe("optimize", program, None)
        self.rotations = sum(program.uses.values())
        self.fixed_cost = prices.exact_cost(program)
        program = snap.snap(program, options.epsilon, link=True)
        program = fold.fold(drop.drop(program, options.epsilon))
        observe("fold", program, None)
        if options.optimize and options.method in ("auto", "chain"):
            program = schedule.schedule(program)
        observe("schedule", program, None)
        self.program, self.options = program, options
        self.survey = survey.Survey(program)
        self.frontier = plans.frontier(self.survey, Budget(options.epsilon, program.snapping), options)
        self.cap = math.inf if options.max_ancillas is None else options.max_ancillas

    def lowering(self, plan: plans.Plan, observe: Observer) -> Lowering:
        return Lowering(self.program, plan, self.options, observe)

    def first_that_fits(self, observe: Observer) -> Lowering | None:
        """A plan's ancillas are an estimate, so the real layout has the last word."""
        ranked = plans.ranked(self.frontier, self.cap - self.program.scratch, self.fixed_cost)
        candidates = (self.lowering(plan, observe) for plan in ranked or self.frontier[:1])
        return next((candidate for candidate in candidates if candidate.lowered.ancillas <= self.cap), None)


def _conflict(source: reader.Source, planning: Planning) -> CompileError:
    options = planning.options
    needed = options.max_ancillas or 0
    while True:
        needed = max(needed + 1, planning.lowering(planning.frontier[0], _ignore).lowered.ancillas)
        planning = Planning(source, replace(options, max_ancillas=needed), _ignore)
        if planning.first_that_fits(_ignore):
            break
    forced = [
        f"--{name} {value}"
        for name in ("method", "base", "catalysts")
        if (value := getattr(options, name)) not in (None, "auto")
    ]
    cause = " ".join(forced) or "--flat"
    return CompileError(
        f"--max-ancillas {options.max_ancillas} conflicts with {cause}, which needs {needed} ancillas for this circuit",
        f"use --max-ancillas {needed}, or drop {cause}",
    )


def _no_dearer_than_direct(planning: Planning, chosen: Lowering, job: Job) -> Lowering:
    """Word lengths scatter around the model's, so a close call is settled on real words."""
    options, direct = planning.options, planning.frontier[0]
    free_choice = options.method == "auto" and options.base is None and options.catalysts in ("auto", "direct")
    close = direct.t_count + planning.fixed_cost < 1.3 * chosen.t_count + 40
    if not (free_choice and close and chosen.heights and len(planning.survey.uses) <= _ANGLES_WORTH_A_RACE):
        return chosen
    rival = planning.lowering(direct, _ignore)
    rival.finish(job.workers)
    return rival if rival.t_count <= plans.NEAR_BEST * chosen.t_count else chosen


def compile_source(job: Job) -> Compilation:
    options = job.options
    source = reader.read(job.text, job.path, job.name, options)
    planning = Planning(source, options, job.observe)
    lowering = planning.first_that_fits(job.observe)
    if lowering is None:
        raise _conflict(source, planning)
    lowering.finish(job.workers)
    lowering = _no_dearer_than_direct(planning, lowering, job)
    given = build.Input(source.program.width, source.gates, _source_rotations(source.program))
    ledger, warnings = lowering.ledger, list(source.warnings)
    if ledger.total > options.epsilon:
        if options.t_max is None:
            raise CompileError(f"an error of {options.epsilon:g} is finer than qcc can reach for this circuit")
        warnings.append(
            f"--t-max {options.t_max} is too low for -e {options.epsilon:g}: the error is up to {ledger.total:.3g}"
        )
    summary = build.build(
        options.epsilon, given, planning.rotations, lowering.lowered, lowering.cost, lowering.meter, ledger
    )
    return Compilation(lowering.lowered, summary, warnings, options.basis, options.flat, lowering)


def explore(job: Job) -> tuple[list[dict[str, float]], list[str]]:
    """The frontier by the cost model, each point at least 1% cheaper than the last, and the source's warnings."""
    source = reader.read(job.text, job.path, job.name, job.options)
    free = Planning(source, job.options, _ignore)
    # Scratch qubits for ANDs come first out of any cap, so the point with none needs a run of its own.
    plannings = (
        [Planning(source, replace(job.options, max_ancillas=0), _ignore), free] if free.program.scratch else [free]
    )
    found = sorted(
        (plan.ancillas + planning.program.scratch, plan.t_count + planning.fixed_cost)
        for planning in plannings
        for plan in (planning.frontier if planning is free else planning.frontier[:1])
    )
    points: list[dict[str, float]] = []
    for ancillas, t_count in found:
        if not points or t_count < 0.99 * points[-1]["t_count"]:
            points.append({"ancillas": ancillas, "t_count": round(t_count, 1)})
    return points, source.warnings


def gradient(size: int, epsilon: float | None, method: str | None, workers: Workers | None = None) -> Compilation:
    if not 1 <= size <= _LARGEST_GRADIENT:
        hint = "the method 'jones' serves every size in that range"
        raise CompileError(f"N must be from 1 to {_LARGEST_GRADIENT}, but is {size}", hint)
    epsilon = 2.0**-size if epsilon is None else epsilon
    check_error(epsilon, _FINEST_GRADIENT)
    workers = workers or Workers()
    prepared = (
        choice.prepare(method, size, epsilon, workers, as_catalysts=False)
        if method
        else choice.cheapest(size, epsilon, workers)
    )
    lowered = Lowered(Program([ops.Register("grad", size, 0)], size), gradient=prepared)
    state_error, retry_error = choice.charge(prepared, as_catalysts=False)
    meter, rotations = Meter("htcx", flat=False), max(size - 3, 0)
    ledger = Ledger(catalysts=state_error, cutoff=retry_error)
    summary = build.build(
        epsilon, build.Input(size, 2 * size, rotations), rotations, lowered, prepared.cost(meter), meter, ledger
    )
    return Compilation(lowered, summary, [], "htcx")
