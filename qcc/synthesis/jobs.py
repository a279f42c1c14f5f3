"""Synthesises the words that a plan keeps, within the error that is left for them."""

from __future__ import annotations

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field

from qcc.budget import shares
from qcc.ir.words import Word
from qcc.synthesis import rotations, states

_WORD_OPTIMISM, _STATE_OPTIMISM = 1.25, 1.8
"""Words land well inside their targets on average, so the first targets are wider than their shares."""
_WORDS_WORTH_A_POOL, _STATES_PER_WORD = 60, 4

Job = tuple[bool, int, float]
"""Whether it is a state, its angle and its target."""


def _unwatched(results: Iterator[tuple[Word, float]], total: int) -> Iterable[tuple[Word, float]]:
    return results


@dataclass(frozen=True)
class Workers:
    """How the work is run. It never changes the result."""

    parallel: bool = False
    progress: Callable[[Iterator[tuple[Word, float]], int], Iterable[tuple[Word, float]]] = _unwatched


@dataclass
class Words:
    rotations: dict[int, Word] = field(default_factory=dict)
    states: dict[int, Word] = field(default_factory=dict)
    synthesis_error: float = 0.0
    catalyst_error: float = 0.0


def _solve(job: Job) -> tuple[Word, float]:
    is_state, angle, target = job
    return states.state(angle, target) if is_state else rotations.rotation(angle, target)


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _solve_all(jobs: list[Job], workers: Workers) -> list[tuple[Word, float]]:
    cores = min(os.cpu_count() or 1, 8)
    effort = sum(1 / _STATES_PER_WORD if is_state else 1 for is_state, _, _ in jobs)
    can_fork = "fork" in multiprocessing.get_all_start_methods()
    if not (workers.parallel and can_fork and cores > 1 and effort >= _WORDS_WORTH_A_POOL):
        return list(workers.progress(map(_solve, jobs), len(jobs)))
    _solve(jobs[-1])  # Tables that this builds are inherited by every worker.
    pool = ProcessPoolExecutor(cores, multiprocessing.get_context("fork"), _ignore_interrupts)
    try:
        return list(workers.progress(pool.map(_solve, jobs, chunksize=8), len(jobs)))
    finally:
        pool.shutdown(cancel_futures=True)


def synthesise(uses: dict[int, float], catalysts: list[int], budget: float, workers: Workers) -> Words:
    """A word is charged its error on each use, and a catalyst twice its infidelity."""
    word_share, state_share = shares.per_word_and_catalyst(budget, sum(uses.values()), len(catalysts))
    bold = len(uses) + len(catalysts) > 1
    jobs = [(False, angle, word_share * (_WORD_OPTIMISM if bold else 1)) for angle in uses]
    jobs += [(True, angle, state_share / 2 * (_STATE_OPTIMISM if bold else 1)) for angle in catalysts]
    weights = [*uses.values(), *[2.0] * len(catalysts)]
    fair = [state_share / 2 if is_state else word_share for is_state, _, _ in jobs]
    results = _solve_all(jobs, workers)
    excess = sum(weight * error for weight, (_, error) in zip(weights, results)) - budget
    for index in sorted(range(len(jobs)), key=lambda i: -results[i][1] / fair[i]):
        if excess <= 0:
            break
        before = results[index][1]
        results[index] = _solve((*jobs[index][:2], fair[index]))
        excess -= weights[index] * (before - results[index][1])
    words = Words()
    for (is_state, angle, _), weight, (word, error) in zip(jobs, weights, results):
        if is_state:
            words.states[angle] = word
            words.catalyst_error += weight * error
        else:
            words.rotations[angle] = word
            words.synthesis_error += weight * error
    return words
