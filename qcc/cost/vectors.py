"""Counts the gates in a gadget's steps. No cost is written down anywhere else."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from qcc.ir import cliffords, gadgets
from qcc.ir.gadgets import Gate, Measure, Note, Play, Retry, Step, When
from qcc.ir.words import SYLLABLES, Word
from qcc.maths.arrays import Array

COLUMNS = ("t_count", "h", "t", "cx", "measure", "tdg", "s", "sdg", "x", "z", "cz", "ands")
"""A cost has these columns, and two rows."""
EXPECTED, WORST = 0, 1
T_COUNT = 0


def zero() -> Array:
    return np.zeros((2, len(COLUMNS)))


def either(first: Array, second: Array, chance: float = 0.5) -> Array:
    """The cost of a branch that takes `first` with the chance given."""
    return np.array(
        [chance * first[EXPECTED] + (1 - chance) * second[EXPECTED], np.maximum(first[WORST], second[WORST])]
    )


class Meter:
    def __init__(self, basis: str, flat: bool) -> None:
        self.flat = flat
        self.reported = COLUMNS[1:5] if basis == "htcx" else COLUMNS[1:-1]
        self.gates: dict[str, Array] = {}
        for name in self.reported:
            self.gates[name] = zero()
            self.gates[name][:, COLUMNS.index(name)] = 1
            self.gates[name][:, T_COUNT] = name in ("t", "tdg")
        for name, (_, body) in gadgets.SHORTHANDS.items():
            if name not in self.gates:
                self.gates[name] = self.of(body)
                self.gates[name][:, T_COUNT] = name == "tdg"
        for name, (_, body) in gadgets.COMPOSITES.items():
            self.gates[name] = self.of(body)
            self.gates[name][:, COLUMNS.index("ands")] += name == "and"
        self.syllables = [self.of_names(names) for names in SYLLABLES]
        self.cliffords = [self.of_names(names) for names in cliffords.WORDS]

    def of_names(self, names: Iterable[str]) -> Array:
        return sum((count * self.gates[name] for name, count in Counter(names).items()), zero())

    def of_word(self, word: Word) -> Array:
        counts = map(word.syllables.count, range(len(SYLLABLES)))
        return sum((count * cost for count, cost in zip(counts, self.syllables)), self.cliffords[word.tail])

    def of(self, steps: Sequence[Step]) -> Array:
        """A Rotate is left to the caller, and the worst row takes a Retry as one attempt."""
        total = self.of_names(
            [step.name if type(step) is Gate else "measure" for step in steps if type(step) in (Gate, Measure)]
        )
        for step in steps:
            if type(step) is When:
                total += either(self.of(step.then), self.of(step.otherwise))
            elif type(step) is Note and self.flat:
                total += self.of(gadgets.spelled_out(step))
            elif type(step) is Play:
                total += self.of_word(step.word)
            elif type(step) is Retry:
                total += self.of_attempt(step) * [[1 / step.success], [1]]
        return total

    def of_attempt(self, retry: Retry) -> Array:
        return np.asarray(self.of(retry.body) + len(retry.checked) * self.gates["measure"])
