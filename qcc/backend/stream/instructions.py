"""The instructions of the flat form. Qubits and bits go by their names in the text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Union

from qcc.ir.classical import Expression, Variable
from qcc.ir.mixed import MixedWord
from qcc.ir.words import Word


class Gate(NamedTuple):
    """Of the basis, or a shorthand or composite of gadgets.py."""

    name: str
    wires: tuple[str, ...]


class Play(NamedTuple):
    word: Word
    wire: str
    role: str = "word"
    """What the text calls it."""


class Measure(NamedTuple):
    wire: str
    bit: str


class Reset(NamedTuple):
    wire: str


class Barrier(NamedTuple):
    wires: tuple[str, ...]


class When(NamedTuple):
    """A gadget's branch on one of qcc's own bits."""

    bit: str
    then: Block
    otherwise: Block = ()


@dataclass(frozen=True, eq=False)
class Piece:
    """Instructions that recur, so that a reader need translate them only once. They touch no bit of the source."""

    name: str
    formals: tuple[str, ...]
    body: Block
    claim: MixedWord | None = None
    """The mixed word that it is, which the text marks for `qcc verify`."""


class Use(NamedTuple):
    piece: Piece
    wires: tuple[str, ...] = ()


class Branch(NamedTuple):
    """The source's `if`. Except in QIR, its condition is one bit."""

    condition: Expression
    then: Block
    otherwise: Block


class Loop(NamedTuple):
    """So many `turns`, if there is no condition. Except in QIR, a condition is one bit or its negation."""

    turns: int
    condition: Expression | None
    body: Block


class Assign(NamedTuple):
    """Only in QIR."""

    variable: Variable
    place: int | None
    value: Expression


Instruction = Union[Gate, Play, Measure, Reset, Barrier, When, Use, Branch, Loop, Assign]  # noqa: UP007 (the classes refer to it)
Block = Sequence[Instruction]


class Size:
    """Adds up a weight over instructions, as if every piece were written out where it is used."""

    def __init__(self, weight: Callable[[Instruction], int], unrolled: bool = False) -> None:
        self.weight, self.unrolled = weight, unrolled
        self.pieces: dict[Piece, int] = {}

    def __call__(self, block: Iterable[Instruction]) -> int:
        total = 0
        for step in block:
            if type(step) is Use:
                if step.piece not in self.pieces:
                    self.pieces[step.piece] = self(step.piece.body)
                total += self.pieces[step.piece]
                continue
            total += self.weight(step)
            if type(step) is When or type(step) is Branch:
                total += self(step.then) + self(step.otherwise)
            elif type(step) is Loop:
                total += self(step.body) * (step.turns if self.unrolled and step.condition is None else 1)
        return total
