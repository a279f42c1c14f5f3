"""Instructions of the stream as LLVM code.

A bit that is only measured into lives in a result, which any function can read. So a piece needs no classical
arguments, however many flags the bank has. The variables that the source assigns to are values of the entry point.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial

from qcc.backend.qir.expressions import Evaluator
from qcc.backend.qir.function import Function
from qcc.backend.stream.instructions import (
    Assign,
    Block,
    Branch,
    Gate,
    Instruction,
    Loop,
    Measure,
    Piece,
    Play,
    Reset,
    Use,
    When,
)
from qcc.backend.stream.program import Stream
from qcc.backend.stream.spelling import Spelling
from qcc.ir.classical import Variable

ITERATIONS, CONDITIONAL_LOOPS = 1, 2
"""The bits of the module flag `backwards_branching`."""
_GATES = {"cx": "cnot__body", "sdg": "s__adj", "tdg": "t__adj"}
_SHORTEST_FUNCTION = 3
Bound = Mapping[str, str]
"""The pointer that each formal of the current piece stands for."""


@dataclass(frozen=True)
class Style:
    """The profile's optional features that may be used to shorten the code."""

    functions: bool = False
    iterations: bool = False


def pointer(index: int) -> str:
    return f"ptr inttoptr (i64 {index} to ptr)" if index else "ptr null"


def _written(block: Block, stream: Stream) -> Iterator[str]:
    for step in block:
        if isinstance(step, (Measure, Assign)):
            yield step.bit if isinstance(step, Measure) else stream.places.element(step.variable, step.place)
        elif isinstance(step, (Branch, Loop)):
            yield from _written(step.body if isinstance(step, Loop) else [*step.then, *step.otherwise], stream)


class Code:
    def __init__(self, stream: Stream, spelling: Spelling, style: Style, held: Mapping[str, str]) -> None:
        """`held` has the type of each bit or variable that is a value, not a result."""
        self.stream, self.places, self.spelling, self.style = stream, stream.places, spelling, style
        wires = self.places.source_wires() + self.places.ancilla_wires()
        self.qubits = {wire: pointer(index) for index, wire in enumerate(wires)}
        self.results: dict[str, str] = {}
        self.function = self.main = Function(held)
        self.definitions: list[str] = []
        self.declarations: dict[str, str] = {}
        self.loops = 0
        self.size = spelling.size()
        self.outlined = cache(self._outlined)
        self.straight: dict[tuple[Piece, tuple[str, ...]], str] = {}

    def call(self, name: str, *arguments: str, returns: str = "void") -> str:
        if name not in self.declarations:
            kinds = [argument.split()[0] for argument in arguments]
            if name == "qis__mz__body":
                kinds[1] += " writeonly"
            elif name == "rt__read_result":
                kinds[0] += " readonly"
            marks = " #1" if name in ("qis__mz__body", "qis__reset__body") else ""
            self.declarations[name] = f"declare {returns} @__quantum__{name}({', '.join(kinds)}){marks}"
        return f"call {returns} @__quantum__{name}({', '.join(arguments)})"

    def result(self, bit: str) -> str:
        if bit not in self.results:
            self.results[bit] = pointer(len(self.results))
        return self.results[bit]

    def _read(self, bit: str) -> str:
        return self.function.compute(self.call("rt__read_result", self.result(bit), returns="i1"))

    def _value(self, variable: Variable, index: int | None) -> str:
        name = self.places.element(variable, index)
        return self.function.values.get(name) or self._read(name)

    def _outlined(self, piece: Piece) -> str:
        outer, self.function = self.function, Function({})
        bound = {formal: f"ptr %q{place}" for place, formal in enumerate(piece.formals)}
        self.block(piece.body, bound)
        name = f"@{piece.name}.{len(self.definitions)}"
        head = f"define internal void {name}({', '.join(bound.values())}) {{"
        self.definitions.append("\n".join([head, *self.function.lines, "ret void", "}"]))
        self.function = outer
        return name

    def _use(self, piece: Piece, pointers: tuple[str, ...]) -> None:
        function = self.function
        if self.style.functions and self.size([Use(piece)]) >= _SHORTEST_FUNCTION:
            function.lines.append(f"call void {self.outlined(piece)}({', '.join(pointers)})")
        elif (text := self.straight.get((piece, pointers))) is not None:
            function.lines.append(text)
        else:
            start, issued = len(function.lines), function.issued
            self.block(piece.body, dict(zip(piece.formals, pointers)))
            if function.issued == issued:  # It names no value or label, so its text serves again.
                self.straight[piece, pointers] = "\n".join(function.lines[start:])

    def _branch(self, test: str, step: When | Branch, bound: Bound) -> None:
        then, otherwise = (partial(self.block, side, bound) for side in (step.then, step.otherwise))
        self.function.branch(test, then, otherwise if step.otherwise else None)

    def _loop(self, loop: Loop, bound: Bound) -> None:
        function, counted = self.function, loop.condition is None
        if counted and not self.style.iterations:
            for _ in range(loop.turns):
                self.block(loop.body, bound)
            return

        def test(turns: str) -> str:
            if loop.condition is None:
                return function.compute(f"icmp slt i64 {turns}, {loop.turns}")
            return Evaluator(function, self._value).truth(loop.condition)

        self.loops |= ITERATIONS if counted else CONDITIONAL_LOOPS
        changing = [name for name in dict.fromkeys(_written(loop.body, self.stream)) if name in function.types]
        function.loop(changing, test, partial(self.block, loop.body, bound), counted)

    def block(self, block: Iterable[Instruction], bound: Bound) -> None:
        function, qubits = self.function, self.qubits

        def wire(name: str) -> str:
            return bound.get(name) or qubits[name]

        for step in block:
            if type(step) is Use:
                self._use(step.piece, tuple(map(wire, step.wires)))
            elif isinstance(step, (Gate, Play)) and (spelled := self.spelling.of(step)) is not None:
                self.block(spelled, bound)
            elif type(step) is Gate:
                name = _GATES.get(step.name, f"{step.name}__body")
                function.lines.append(self.call(f"qis__{name}", *map(wire, step.wires)))
            elif type(step) is Measure:
                function.lines.append(self.call("qis__mz__body", wire(step.wire), self.result(step.bit)))
                if step.bit in function.types:
                    function.assign(step.bit, self._read(step.bit))
            elif type(step) is Reset:
                function.lines.append(self.call("qis__reset__body", wire(step.wire)))
            elif type(step) is When:
                self._branch(self._read(step.bit), step, bound)
            elif type(step) is Branch:
                self._branch(Evaluator(function, self._value).truth(step.condition), step, bound)
            elif type(step) is Loop:
                self._loop(step, bound)
            elif type(step) is Assign:
                value = Evaluator(function, self._value).stored(step.value, step.variable)
                function.assign(self.places.element(step.variable, step.place), value)
