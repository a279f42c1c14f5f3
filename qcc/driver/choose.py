"""From a source to the plan that is carried out."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from qcc import pipeline
from qcc.driver import candidates
from qcc.driver.candidates import NEAR_BEST, Candidate
from qcc.driver.job import Job
from qcc.errors import CompileError
from qcc.frontend.reader import Source
from qcc.lower.layout import Layout
from qcc.optimize.stage import Optimized
from qcc.options import Options
from qcc.pipeline import Observer, ignore

_WORDS_WORTH_A_RACE = 300
_SCATTER, _SMALL = 0.3, 3000


class Choice(NamedTuple):
    optimized: Optimized
    layout: Layout
    frontier: list[Candidate]
    """By T count, whatever the objective."""


def _first_that_fits(found: list[Candidate], cap: float, observe: Observer = ignore) -> tuple[Candidate, Layout] | None:
    """A plan's ancillas are an estimate, so the real layout has the last word."""
    layouts = ((candidate, candidate.lay_out(observe)) for candidate in candidates.ranked(found, cap) or found[:1])
    return next(((candidate, layout) for candidate, layout in layouts if layout.lowered.ancillas <= cap), None)


def _conflict(source: Source, options: Options, found: list[Candidate]) -> CompileError:
    needed = options.max_ancillas or 0
    while True:
        needed = max(needed + 1, found[0].lay_out().lowered.ancillas)
        found = candidates.gather(source, replace(options, max_ancillas=needed))
        if _first_that_fits(found, needed):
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


def _rivals(found: list[Candidate], chosen: Candidate, layout: Layout) -> list[Candidate]:
    """What lower caps would choose, where the scatter of real words around their estimates could make it the better."""
    options, t_count = layout.options, layout.t_count
    if options.legacy:
        free_choice = options.method == "auto" and options.base is None and options.catalysts in ("auto", "direct")
        return found[:1] if free_choice and layout.states and found[0].t_count < 1.3 * t_count + 40 else []
    caps = [0, *(2**power for power in range(chosen.ancillas.bit_length()))]
    lower = dict.fromkeys(first for cap in reversed(caps) for first in candidates.ranked(found, cap)[:1])
    close = (NEAR_BEST + _SCATTER / math.sqrt(1 + len(chosen.optimized.program.uses))) * t_count + 5
    if (
        t_count < _SMALL and chosen.ancillas <= options.cap
    ):  # Here the estimates cannot even tell that the cheapest plan is within 3%.
        lower = {[candidate for candidate in found if candidate.ancillas <= options.cap][-1]: None} | lower
    return [rival for rival in lower if rival is not chosen and rival.t_count < close]


def settle(found: list[Candidate], job: Job) -> tuple[Optimized, Layout] | None:
    """The finished plan that the frontier offers within the cap, if one fits."""
    cap, effort = job.options.cap, 0
    if (first := _first_that_fits(found, cap, job.observe)) is None:
        return None
    chosen, layout = first
    finished = [(chosen.optimized, pipeline.run(pipeline.FINISH, replace(layout, workers=job.workers), job.observe))]
    for rival in _rivals(found, chosen, finished[0][1]):
        layout = replace(rival.lay_out(), workers=job.workers)
        effort += len(layout.order.word_uses) + layout.lowered.bank.size
        if effort > _WORDS_WORTH_A_RACE:
            break
        if layout.lowered.ancillas <= cap:
            finished.append((rival.optimized, pipeline.run(pipeline.FINISH, layout)))
    good_enough = NEAR_BEST * min(layout.t_count for _, layout in finished)
    near = (pair for pair in finished if pair[1].t_count <= good_enough)
    return min(near, key=lambda pair: (pair[1].lowered.ancillas, pair[1].t_count))


def best(source: Source, job: Job) -> Choice:
    found = candidates.gather(source, job.options, job.observe)
    if (result := settle(found, job)) is None:
        raise _conflict(source, job.options, found)
    return Choice(*result, found)
