"""The plans to choose from. The optimiser's scratch qubits and a plan's share one cap, so several splits are tried."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

from qcc import pipeline
from qcc.cost.volume import volume
from qcc.frontend.reader import Source
from qcc.lower.layout import Layout
from qcc.lower.lowered import Lowered
from qcc.optimize.stage import Optimized, may_do_better_unlifted
from qcc.options import Options
from qcc.pipeline import Observer, ignore
from qcc.planner import plans
from qcc.planner.survey import Survey
from qcc.ways.base import Plan

NEAR_BEST = 1.03
"""A plan within this factor of the best wins if it has fewer ancillas."""
_OPS_WORTH_A_SECOND_TRY = 3000
_OPTIMIZED: WeakKeyDictionary[Source, list[Optimized]] = WeakKeyDictionary()
"""The objectives and `explore` ask for the same runs again. Only depth needs one of its own."""


@dataclass(frozen=True, eq=False)
class Candidate:
    optimized: Optimized
    plan: Plan

    @property
    def ancillas(self) -> int:
        return self.optimized.program.scratch + self.plan.ancillas

    @property
    def t_count(self) -> float:
        """Estimated."""
        return self.optimized.fixed_cost + self.plan.t_count

    @property
    def steps(self) -> float:
        return self.t_count + self.optimized.fixed_measurements + self.plan.measurements

    @property
    def volume(self) -> float:
        optimized = self.optimized
        return volume(optimized.program.width + self.ancillas, self.steps, optimized.options.factory_tiles)

    def lay_out(self, observe: Observer = ignore) -> Layout:
        layout = Layout(Lowered(self.optimized.program), self.plan, self.optimized.options)
        return pipeline.run(pipeline.LAY_OUT, layout, observe)


def _optimized(source: Source, options: Options, observe: Observer = ignore, lifts: bool = True) -> Optimized:
    own = replace(options, minimize="t") if options.minimize == "volume" else options
    done = _OPTIMIZED.setdefault(source, [])
    found = next((earlier for earlier in done if (earlier.options, earlier.lifts) == (own, lifts)), None)
    if found is None or observe is not ignore:
        found = pipeline.run(
            pipeline.OPTIMISE, Optimized(source.program, own, source.files.locate, lifts=lifts), observe
        )
        done.append(found)
    return replace(found, options=options)


def _planned(optimized: Optimized) -> list[Candidate]:
    return [Candidate(optimized, plan) for plan in plans.frontier(optimized.program, optimized.options)]


def _needs(optimized: Optimized) -> tuple[object, ...]:
    """What its plans' costs depend on."""
    program = optimized.program
    return optimized.fixed_cost, program.scratch, program.uses, Survey(program).groups


def of_split(source: Source, options: Options, observe: Observer = ignore) -> list[Candidate]:
    """With the room for scratch qubits that the options give."""
    optimized = _optimized(source, options, observe)
    found = _planned(optimized)
    if may_do_better_unlifted(source.program, optimized):
        found += _planned(_optimized(source, options, lifts=False))
    small = sum(len(block) for block, _ in source.program.blocks) <= _OPS_WORTH_A_SECOND_TRY
    if small and options.optimize and options.allows_mixed:
        # The optimiser's prices are rough. Dear words push it towards rewrites that cheap ones do not.
        wary = replace(_optimized(source, replace(options, legacy=True)), options=options)
        found += _planned(wary) if _needs(wary) != _needs(optimized) else []
    return found


def most_scratch(found: list[Candidate]) -> int:
    return max(candidate.optimized.program.scratch for candidate in found)


def other_splits(source: Source, options: Options, scratch: int) -> Iterable[Candidate]:
    """With less room than `scratch`. Powers of two make a higher cap try all that a lower one does."""
    rooms = {0, scratch - 1, *(2**power - less for power in range(scratch.bit_length()) for less in (0, 1))}
    for room in sorted(rooms, reverse=True):
        if 0 <= room < scratch:
            found = of_split(source, replace(options, scratch_cap=room))
            scratch = min(scratch, most_scratch(found))
            yield from found


def frontier(candidates: Iterable[Candidate]) -> list[Candidate]:
    kept: list[Candidate] = []
    for candidate in sorted(candidates, key=lambda candidate: (candidate.ancillas, candidate.t_count)):
        if not kept or candidate.t_count < kept[-1].t_count:
            kept.append(candidate)
    return kept


def ranked(candidates: list[Candidate], cap: float) -> list[Candidate]:
    """Of a frontier, those that fit, in the order to try them: the chosen one, then each smaller one."""
    fitting = [candidate for candidate in candidates if candidate.ancillas <= cap]
    near = (index for index, candidate in enumerate(fitting) if candidate.t_count <= NEAR_BEST * fitting[-1].t_count)
    return fitting[next(near, 0) :: -1]


def gather(source: Source, options: Options, observe: Observer = ignore) -> list[Candidate]:
    """A frontier. Other splits are tried only where the cap is in the way, so no cap is the same as a huge one."""
    found = of_split(source, options, observe)
    if options.legacy or ranked(frontier(found), math.inf)[0].ancillas < options.cap:
        return frontier(found)
    return frontier([*found, *other_splits(source, options, most_scratch(found))])
