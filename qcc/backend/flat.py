"""The text of the flat form: no subroutine and no assignment, so that Qiskit loads it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from qcc.backend.places import TARGET
from qcc.backend.stream.instructions import (
    Barrier,
    Branch,
    Gate,
    Instruction,
    Loop,
    Measure,
    Piece,
    Play,
    Reset,
    Size,
    Use,
    When,
)
from qcc.backend.stream.program import Stream
from qcc.backend.writer import Writer, branch, claimed, indented
from qcc.ir import classical
from qcc.ir.classical import Variable
from qcc.lower.lowered import Lowered

_STATEMENT_BYTES = 20
_LONG_LINE = 200


class FlatWriter(Writer):
    def __init__(self, lowered: Lowered, basis: str) -> None:
        super().__init__(lowered, basis)
        self.stream = Stream(self.places)
        self.piece = cache(self._piece)

    def _piece(self, piece: Piece) -> str:
        parts = list(filter(None, self._block(piece.body, {}, 0)))
        text = (" " if sum(map(len, parts)) < _LONG_LINE else "\n").join(parts)
        return claimed(piece.claim, text) if piece.claim else text

    def _test(self, condition: classical.Expression) -> str:
        return classical.render(condition, self.names.of)

    def _region(self, step: Branch | Loop, bound: Mapping[str, str], depth: int) -> Iterator[str]:
        if isinstance(step, Branch):
            head, sides = f"if ({self._test(step.condition)})", [step.then, step.otherwise][: 1 + bool(step.otherwise)]
        elif step.condition is None:
            head, sides = self.counted_loop(step.turns, depth), [step.body]
        else:
            head, sides = f"while ({self._test(step.condition)})", [step.body]
        for opening, side in zip((head, "} else"), sides):
            yield opening + " {"
            yield from indented(filter(None, self._block(side, bound, depth + 1)))
        yield "}"

    def _block(self, block: Iterable[Instruction], bound: Mapping[str, str], depth: int) -> Iterator[str]:
        def wire(name: str) -> str:
            return bound.get(name, name)

        for step in block:
            if type(step) is Use:
                piece, wires = step
                if piece.formals in ((), (TARGET,)):
                    yield self.piece(piece).replace(TARGET, wire(wires[0])) if wires else self.piece(piece)
                else:  # A routine may be far too long to keep.
                    yield from self._block(piece.body, dict(zip(piece.formals, map(wire, wires))), depth)
            elif type(step) is Gate:
                yield f"{self.gate(step.name)} {', '.join(map(wire, step.wires))};"
            elif type(step) is Play:
                yield from self.apply_word(step.role, step.word, wire(step.wire))
            elif type(step) is Measure:
                yield f"{step.bit} = measure {wire(step.wire)};"
            elif type(step) is Reset:
                yield f"reset {wire(step.wire)};"
            elif type(step) is Barrier:
                yield f"barrier {', '.join(map(wire, step.wires))};"
            elif type(step) is When:
                yield branch(step.bit, *(self._block(side, bound, depth) for side in (step.then, step.otherwise)))
            else:
                assert isinstance(step, (Branch, Loop)), "the flat form has no assignment"
                yield from self._region(step, bound, depth)

    def statements(self) -> Iterator[str]:
        return self._block(self.stream.after_resets(), {}, 0)

    def type_of(self, variable: Variable) -> str:
        return "bit"

    def own_declarations(self) -> Iterator[str]:
        return (f"bit[{size}] {name};" for name, size in self.stream.own_bits().items())

    def notes(self) -> list[str]:
        return ["This is the flat form."]

    def estimated_bytes(self) -> int:
        """Known before any of the file is written, which may take long."""
        return Size(lambda _: _STATEMENT_BYTES)(self.stream)
