"""Shorthands, composites and words in the gates of the basis, for readers that define no gates."""

from __future__ import annotations

from functools import cache

from qcc.backend.stream.instructions import Block, Gate, Instruction, Piece, Play, Size, Use
from qcc.ir import cliffords, gadgets
from qcc.ir.words import SYLLABLES

_PHRASE = 8
"""Words share phrases of this many T gates."""


class Spelling:
    def __init__(self, basis: str) -> None:
        self.pieces: dict[str, Piece] = {}
        for name, (formals, body) in ((gadgets.SHORTHANDS if basis == "htcx" else {}) | gadgets.COMPOSITES).items():
            gates = [Gate(step.name, tuple(map(str, step.wires))) for step in body if isinstance(step, gadgets.Gate)]
            self.pieces[name] = Piece(name, tuple(formals), gates)
        self.phrase = cache(self._phrase)

    def _phrase(self, syllables: tuple[int, ...], tail: int) -> Piece:
        names = [*(name for part in syllables for name in SYLLABLES[part]), *cliffords.WORDS[tail]]
        return Piece("phrase", ("a",), [Gate(name, ("a",)) for name in names])

    def of(self, step: Gate | Play) -> Block | None:
        """None for a gate of the basis."""
        if type(step) is Gate:
            return [Use(self.pieces[step.name], step.wires)] if step.name in self.pieces else None
        assert type(step) is Play
        syllables, tail = step.word
        phrases = [self.phrase(syllables[at : at + _PHRASE], 0) for at in range(0, len(syllables), _PHRASE)]
        return [Use(phrase, (step.wire,)) for phrase in (*phrases, self.phrase((), tail)) if phrase.body]

    def size(self, unrolled: bool = False) -> Size:
        """Counts gates of the basis, and one for any other instruction."""

        def weight(step: Instruction) -> int:
            spelled = self.of(step) if isinstance(step, (Gate, Play)) else None
            return 1 if spelled is None else size(spelled)

        size = Size(weight, unrolled)
        return size
