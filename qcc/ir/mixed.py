"""A mixed word as the backends print it and the cost model counts it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate

from qcc.ir.gadgets import Gate, Measure, Play, Reset, Step
from qcc.ir.words import Word

DATA, SPARE = "u", "k"
"""Its wires. SPARE is at zero before and after."""
FAILED = "failed"
"""The bit that a rung measures into."""


@dataclass(frozen=True, eq=False, slots=True)
class Rung:
    """A projective word; or, at the end of a ladder, an exact phase, which cannot fail."""

    word: Word
    failure: float

    @property
    def t_count(self) -> int:
        return len(self.word.syllables)

    @property
    def steps(self) -> list[Step]:
        """Either outcome leaves an exact Z rotation on DATA, with chances that do not depend on it."""
        if not self.failure:
            return [Play(self.word, DATA)]
        copy = Gate("cx", (DATA, SPARE))
        return [copy, Play(self.word, SPARE), copy, Measure(SPARE, FAILED), Reset(SPARE)]


Ladder = tuple[Rung, ...]
"""The first rung runs, and each later one only if FAILED is set. So they stand side by side, with no nesting."""


@dataclass(frozen=True, eq=False, slots=True)
class MixedWord:
    """Runs `heads` with a chance of coin / 2^digits, else `tails`. With no digits, no coin is tossed."""

    angle: int
    error: float
    heads: Ladder
    tails: Ladder = ()
    coin: int = 1
    digits: int = 0

    @property
    def sides(self) -> list[tuple[float, Ladder]]:
        """Each ladder, with its chance."""
        whole = 1 << self.digits
        return [(self.coin / whole, self.heads), ((whole - self.coin) / whole, self.tails)][: 1 + bool(self.digits)]

    @property
    def least(self) -> int:
        """The T gates that every run pays."""
        return min(ladder[0].t_count if ladder else 0 for _, ladder in self.sides)

    def calls(self, ladder: Ladder) -> list[int]:
        """What a run that ends on each rung counts towards the cutoff: a call for every 2 T beyond the least."""
        totals, least = accumulate(rung.t_count for rung in ladder), self.least
        return [max((total - least + 1) // 2, index) for index, total in enumerate(totals)]

    def outcomes(self) -> Iterator[tuple[float, int]]:
        """The chance of ending on each rung, and the calls that this counts."""
        for reach, ladder in self.sides:
            for number, (rung, calls) in enumerate(zip(ladder, self.calls(ladder)), 1):
                yield reach * (1 if number == len(ladder) else 1 - rung.failure), calls
                reach *= rung.failure
            if not ladder:
                yield reach, 0


Rotations = Mapping[int, Word | MixedWord]
"""What applies each canonical angle that does not go through the bank."""


def least_t_count(word: Word | MixedWord) -> int:
    return word.least if isinstance(word, MixedWord) else len(word.syllables)
