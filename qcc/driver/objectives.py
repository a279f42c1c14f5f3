"""Chooses a plan for the least volume or T depth. Plans are ranked on estimates, and close ones raced on real words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from qcc import pipeline
from qcc.cost.volume import volume
from qcc.driver import candidates, choose
from qcc.driver.candidates import NEAR_BEST, Candidate
from qcc.driver.choose import Choice
from qcc.driver.job import Job
from qcc.frontend.reader import Source
from qcc.lower import lanes
from qcc.lower.forecast import forecast
from qcc.lower.layout import Layout
from qcc.optimize import prices
from qcc.options import Options
from qcc.pipeline import Observer, ignore

_SCATTER = 1.25
"""An estimate this far over the best result may still beat it."""
_SPACING = 1.2
"""Plans whose ancillas differ by less are too alike to race."""
WORDS_WORTH_A_RACE, _EFFORT_OF_A_PLAN = 600, 40


class Contender(NamedTuple):
    estimate: float
    candidate: Candidate


def _spaced(found: Iterable[Candidate]) -> list[Candidate]:
    """The earlier wins."""
    kept: list[Candidate] = []
    for candidate in found:
        alike = (other.ancillas for other in kept if other.optimized is candidate.optimized)
        if not any(other / _SPACING <= candidate.ancillas <= other * _SPACING for other in alike):
            kept.append(candidate)
    return kept


def scratch_matters(candidate: Candidate, factor: float) -> bool:
    """Whether its scratch qubits alone make the machine larger by this factor."""
    program, tiles = candidate.optimized.program, candidate.optimized.options.factory_tiles
    qubits = program.width + candidate.ancillas
    return volume(qubits, 1, tiles) > factor * volume(qubits - program.scratch, 1, tiles)


def _by_volume(source: Source, options: Options, observe: Observer) -> tuple[list[Contender], list[Candidate]]:
    def fitting(found: list[Candidate]) -> list[Candidate]:
        return sorted((each for each in found if each.ancillas <= options.cap), key=lambda each: each.volume)

    found = candidates.of_split(source, options, observe)
    fewest_t = candidates.ranked(candidates.frontier(found), float("inf"))[0]
    if fewest_t.ancillas >= options.cap or scratch_matters(fewest_t, NEAR_BEST):
        found += candidates.other_splits(source, options, candidates.most_scratch(found))
    elif candidates.most_scratch(found):  # An AND saves T gates, but its erasure is a step too.
        found += candidates.of_split(source, replace(options, scratch_cap=0))
    serial = candidates.frontier(found)
    # The optimiser has counted on a bank that the best plan may well lack.
    if (best := fitting(found)[:1]) and (above := [s for s in prices.STEPS[2:] if best[0].ancillas < s <= options.cap]):
        found += candidates.of_split(source, replace(options, max_ancillas=above[0] - 1))
    return [Contender(candidate.volume, candidate) for candidate in _spaced(fitting(found))], serial


def _layered(source: Source, options: Options, observe: Observer) -> Iterator[Candidate]:
    """With no bank, for a bank is serial. So are ANDs that share scratch qubits: the program is also tried without."""
    found = candidates.of_split(source, options, observe)
    if candidates.most_scratch(found):
        found += candidates.of_split(source, replace(options, scratch_cap=0))
    return (candidate for candidate in found if not candidate.plan.slots)


def _by_depth(source: Source, options: Options, observe: Observer) -> tuple[list[Contender], list[Candidate]]:
    layered = list(_layered(source, options, observe))
    serial = candidates.gather(source, replace(options, minimize="t"))
    fitting = [candidate for candidate in reversed(serial) if candidate.ancillas <= options.cap]
    # More qubits in a bank seldom make it deeper, so its smaller plans are not tried.
    contenders = []
    for candidate in dict.fromkeys([*layered, *candidates.ranked(serial, options.cap)[:1], *fitting[:1]]):
        if (layout := candidate.lay_out()).lowered.ancillas <= options.cap:
            contenders.append(Contender(lanes.widest(forecast(layout), options.cap).t_depth, candidate))
    return sorted(contenders, key=lambda contender: contender.estimate), serial


def contenders(source: Source, options: Options, observe: Observer = ignore) -> tuple[list[Contender], list[Candidate]]:
    """Those that seem to fit, the best first; and the frontier by T count."""
    return (_by_volume if options.minimize == "volume" else _by_depth)(source, options, observe)


def _cost(layout: Layout, objective: str) -> float:
    return layout.volume if objective == "volume" else layout.lowered.t_depth


def _race(ranked: list[Contender], job: Job) -> Iterator[tuple[Candidate, Layout]]:
    options, least, effort = job.options, float("inf"), 0
    for estimate, candidate in ranked:
        if estimate > _SCATTER * least + 5:
            return
        observe = job.observe if not effort else ignore
        layout = replace(candidate.lay_out(observe), options=options, workers=job.workers)
        if layout.lowered.ancillas > options.cap:
            continue
        own = _EFFORT_OF_A_PLAN + len(layout.order.word_uses) + layout.lowered.bank.size
        if effort and effort + own > WORDS_WORTH_A_RACE:
            return
        layout, effort = pipeline.run(pipeline.FINISH, layout, observe), effort + own
        least = min(least, _cost(layout, options.minimize))
        yield candidate, layout


def best(source: Source, job: Job) -> Choice:
    options = job.options
    if options.minimize == "t":
        return choose.best(source, job)
    ranked, serial = contenders(source, options, job.observe)
    finished = [(candidate.optimized, layout) for candidate, layout in _race(ranked, job)]
    by_t = replace(job, options=replace(options, minimize="t"), observe=ignore if finished else job.observe)
    if not finished:  # Either the T count's smaller plans fit, or the options conflict.
        return choose.best(source, by_t)
    # What the default picks joins a quick race, so that asking for an objective never makes it worse.
    if len(serial[-1].optimized.program.uses) <= WORDS_WORTH_A_RACE and (usual := choose.settle(serial, by_t)):
        finished.append((usual[0], lanes.spread(replace(usual[1], options=options))))
    optimized, layout = min(finished, key=lambda pair: (_cost(pair[1], options.minimize), pair[1].volume))
    return Choice(optimized, layout, serial)
