"""From a source to the plan that is carried out."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from qcc import pipeline
from qcc.driver.job import Job
from qcc.errors import CompileError
from qcc.frontend.reader import Source
from qcc.lower.layout import Layout
from qcc.lower.lowered import Lowered
from qcc.optimize.stage import Optimized
from qcc.options import Options
from qcc.pipeline import Observer, ignore
from qcc.planner import plans
from qcc.ways.base import Plan

_ANGLES_WORTH_A_RACE = 300


@dataclass(frozen=True)
class Planned:
    optimized: Optimized
    frontier: list[Plan]


def plan(source: Source, options: Options, observe: Observer = ignore) -> Planned:
    optimized = pipeline.run(pipeline.OPTIMISE, Optimized(source.program, options, source.files.locate), observe)
    return Planned(optimized, plans.frontier(optimized.program, options))


def lay_out(optimized: Optimized, chosen: Plan, observe: Observer = ignore) -> Layout:
    return pipeline.run(pipeline.LAY_OUT, Layout(Lowered(optimized.program), chosen, optimized.options), observe)


def _first_that_fits(planned: Planned, observe: Observer = ignore) -> Layout | None:
    """A plan's ancillas are an estimate, so the real layout has the last word."""
    optimized, asked = planned.optimized, planned.optimized.options.max_ancillas
    cap = math.inf if asked is None else asked
    ranked = plans.ranked(planned.frontier, cap - optimized.program.scratch, optimized.fixed_cost)
    layouts = (lay_out(optimized, chosen, observe) for chosen in ranked or planned.frontier[:1])
    return next((layout for layout in layouts if layout.lowered.ancillas <= cap), None)


def _conflict(source: Source, planned: Planned) -> CompileError:
    options = planned.optimized.options
    needed = options.max_ancillas or 0
    while True:
        needed = max(needed + 1, lay_out(planned.optimized, planned.frontier[0]).lowered.ancillas)
        planned = plan(source, replace(options, max_ancillas=needed))
        if _first_that_fits(planned):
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


def _no_dearer_than_direct(planned: Planned, chosen: Layout) -> Layout:
    """Word lengths scatter around the model's, so a close call is settled on real words."""
    optimized, options, direct = planned.optimized, chosen.options, planned.frontier[0]
    free_choice = options.method == "auto" and options.base is None and options.catalysts in ("auto", "direct")
    close = direct.t_count + optimized.fixed_cost < 1.3 * chosen.t_count + 40
    if not (free_choice and close and chosen.states and len(optimized.program.uses) <= _ANGLES_WORTH_A_RACE):
        return chosen
    rival = pipeline.run(pipeline.FINISH, replace(lay_out(optimized, direct), workers=chosen.workers))
    return rival if rival.t_count <= plans.NEAR_BEST * chosen.t_count else chosen


def best(source: Source, job: Job) -> tuple[Optimized, Layout]:
    planned = plan(source, job.options, job.observe)
    layout = _first_that_fits(planned, job.observe)
    if layout is None:
        raise _conflict(source, planned)
    layout = pipeline.run(pipeline.FINISH, replace(layout, workers=job.workers), job.observe)
    return planned.optimized, _no_dearer_than_direct(planned, layout)
