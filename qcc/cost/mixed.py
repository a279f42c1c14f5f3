"""What mixed words cost, and the distribution of the calls that they count towards the cutoff."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from qcc.cost.demand import Demand
from qcc.cost.vectors import EXPECTED, WORST, Meter
from qcc.ir import angles, ops
from qcc.ir.mixed import MixedWord, Rotations, Rung
from qcc.ir.words import Word
from qcc.maths.arrays import Array


class Cost(NamedTuple):
    whole: Array
    """Expected and worst."""
    uncounted: Array
    """At most what a run pays that counts no call."""
    per_call: Array
    """At most what each call adds to that."""

    @property
    def excess(self) -> Array:
        return np.asarray(self.whole[WORST] - self.uncounted)


def cost(word: MixedWord, coin: Array, of_rung: Callable[[Rung], Array]) -> Cost:
    """`coin` is the cost of its toss."""
    expected, paths, calls = coin[EXPECTED], [], []
    for reach, ladder in word.sides:
        rungs = np.array([of_rung(rung) for rung in ladder] or [0 * coin[WORST]])
        reaches = np.cumprod([reach, *(rung.failure for rung in ladder[:-1])])
        expected = expected + (reaches[:, None] * rungs).sum(axis=0)
        paths.append(rungs.cumsum(axis=0))
        calls += word.calls(ladder) or [0]
    totals, counted = np.vstack(paths) + coin[WORST], np.array(calls)
    worst, uncounted = totals.max(axis=0), totals[counted == 0].max(axis=0)
    per_call = ((totals - uncounted) / np.maximum(counted, 1)[:, None]).max(axis=0)
    return Cost(np.array([expected, worst]), uncounted, per_call)


def rung_cost(meter: Meter) -> Callable[[Rung], Array]:
    around = meter.of(Rung(Word((), 0), 1).steps)[WORST]
    return cache(lambda rung: meter.of_word(rung.word)[WORST] + around * bool(rung.failure))


class Calls:
    """One row for each mixed word."""

    def __init__(self, rotations: Rotations, demand: Demand) -> None:
        words = [word for word in rotations.values() if isinstance(word, MixedWord)]
        self.rows = {word.angle: row for row, word in enumerate(words)}
        outcomes = [list(word.outcomes()) for word in words]
        width = max(map(len, outcomes), default=1)
        padded = np.array([own + [(0, 0)] * (width - len(own)) for own in outcomes], float).reshape(-1, width, 2)
        self.chances, self.calls = padded[:, :, 0], padded[:, :, 1]
        self.logs = np.log(self.chances, out=np.full(self.chances.shape, -np.inf), where=self.chances > 0)
        self.uses = np.zeros(len(words))
        """Those that are certain: the words that close chains are left out."""
        plain = ((angle, count) for (kind, angle), count in demand.items.items() if kind == ops.WORD)
        for angle, count in (*plain, *demand.rotations()) if words else ():
            if (row := self.rows.get(angles.canonical(angle))) is not None:
                self.uses[row] += count

    @property
    def most(self) -> Array:
        return np.asarray(self.calls.max(axis=1))

    @property
    def means(self) -> Array:
        return np.asarray((self.chances * self.calls).sum(axis=1))

    def log_moments(self, rate: float) -> Array:
        """log E[exp(rate·calls)]. Near 0 it is a sum of small terms, which many uses multiply."""
        if rate * self.calls.max(initial=0) < 30:
            return np.asarray(np.log1p((self.chances * np.expm1(rate * self.calls)).sum(axis=1)))
        return np.asarray(np.logaddexp.reduce(self.logs + rate * self.calls, axis=1))

    def of(self, angle: int, values: Array) -> float:
        """The angle's entry, or 0 if it has no mixed word."""
        return float(values[self.rows[angle]]) if angle in self.rows else 0.0
