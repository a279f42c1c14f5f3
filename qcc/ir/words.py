"""One-qubit Clifford+T words in Matsumoto-Amano normal form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from qcc.ir import cliffords
from qcc.ir.cliffords import THEN

SYLLABLES = (("t",), ("h", "t"), ("s", "h", "t"))
_OPENINGS = (0, cliffords.H, THEN[cliffords.S][cliffords.H])


def _split(clifford: int) -> tuple[int, int]:
    """(syllable, rest): the Clifford and a T equal that syllable and then `rest`."""
    for syllable, opening in enumerate(_OPENINGS):
        rest = THEN[cliffords.INVERSE[opening]][clifford]
        if sign := cliffords.MATRICES[rest][2][2]:
            return syllable, rest if sign > 0 else THEN[cliffords.SDG][rest]
    raise AssertionError("every Clifford takes one of three axes to Z")


_SPLITS = [_split(clifford) for clifford in range(len(THEN))]


class Word(NamedTuple):
    """Syllables in the order they run, then a Clifford. Only the first syllable can be a bare T."""

    syllables: tuple[int, ...]
    tail: int

    @staticmethod
    def of(gates: Iterable[str]) -> Word:
        syllables: list[int] = []
        waiting = 0
        for name in gates:
            if name not in ("t", "tdg"):
                waiting = THEN[waiting][cliffords.NAMED[name]]
                continue
            syllable, waiting = _SPLITS[waiting]
            if syllable or not syllables:
                syllables.append(syllable)
            else:
                waiting = THEN[THEN[_OPENINGS[syllables.pop()]][cliffords.S]][waiting]
            if name == "tdg":
                waiting = THEN[waiting][cliffords.SDG]
        return Word(tuple(syllables), waiting)

    def gates(self) -> Iterator[str]:
        for syllable in self.syllables:
            yield from SYLLABLES[syllable]
        yield from cliffords.WORDS[self.tail]
