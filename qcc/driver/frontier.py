"""The cost of a source at each number of ancillas, for `qcc explore`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from qcc import pipeline
from qcc.driver import candidates
from qcc.driver.candidates import Candidate
from qcc.driver.job import Job
from qcc.frontend.reader import Source
from qcc.lower.layout import Layout
from qcc.optimize import prices
from qcc.options import Options

_LEAST_STEP = 0.99
_ESTIMATES_HOLD, _FEW_ANGLES = 3000, 40
"""Above this many T gates and this many angles, the scatter of single words has averaged out."""
_WORDS_WORTH_FINDING = 3000


@dataclass(frozen=True)
class Point:
    candidate: Candidate
    ancillas: int
    """The least cap under which `qcc compile` would consider the plan."""
    finished: Layout | None = None
    """Where the plan was small enough to carry out."""

    @property
    def t_count(self) -> float:
        return (self.finished or self.candidate).t_count

    @property
    def volume(self) -> float:
        return (self.finished or self.candidate).volume


def _estimated(source: Source, options: Options) -> Iterator[Point]:
    """The optimiser's prices change with the cap, so each range of caps has plans of its own."""
    for low, above in zip(prices.STEPS, (*prices.STEPS[1:], None)):
        own = replace(options, max_ancillas=None if above is None else above - 1)
        found = candidates.of_split(source, own)
        found += candidates.other_splits(source, own, candidates.most_scratch(found))
        fitting = [candidate for candidate in candidates.frontier(found) if candidate.ancillas <= own.cap]
        first = max((index for index, candidate in enumerate(fitting) if candidate.ancillas <= low), default=0)
        yield from (Point(candidate, max(candidate.ancillas, low)) for candidate in fitting[first:])


def _falling(found: list[Point]) -> list[Point]:
    kept: list[Point] = []
    for point in sorted(found, key=lambda point: (point.ancillas, point.t_count)):
        if not kept or point.t_count < _LEAST_STEP * kept[-1].t_count:
            kept.append(point)
    return kept


def points(source: Source, job: Job) -> list[Point]:
    """Each is at least 1% cheaper than the last. Small plans are carried out, and the others estimated."""
    found, effort = _falling(list(_estimated(source, job.options))), 0
    for index, point in enumerate(found):
        scatters = point.t_count < _ESTIMATES_HOLD or len(point.candidate.optimized.program.uses) <= _FEW_ANGLES
        if scatters and effort < _WORDS_WORTH_FINDING:
            layout = replace(point.candidate.lay_out(), workers=job.workers)
            effort += 20 + len(layout.order.word_uses) + layout.lowered.bank.size
            layout = replace(layout, options=replace(layout.options, max_ancillas=point.ancillas))
            found[index] = replace(point, finished=pipeline.run(pipeline.FINISH, layout))
    return _falling(found)
