"""Where the statements' effects go: into the IR, into a gate's steps, or onto a simulator."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import library
from qcc.frontend.templates import INLINE_STEPS, Step, Template
from qcc.ir import angles, cliffords, ops
from qcc.ir.classical import Expression, Variable
from qcc.ir.ops import Op

Target = tuple[Variable, int | None]


class Point(NamedTuple):
    """A place between two ops. Blocks only grow at their ends, so it stays valid."""

    block: list[Op]
    offset: int
    serial: int
    position: int


@dataclass
class Recording:
    """What a piece of code emitted, held back until it is known to be wanted, and how it counts."""

    block: list[Op] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    stored: int = 0
    executed: int = 0
    gates: int = 0


def _lower_step(step: Step) -> list[Op]:
    kind, wires, argument = step
    if kind == "call":
        call = Op(ops.CALL, wires, routine(argument[0]), 0)
        return [call if argument[1] == 1 else Op(ops.LOOP, wires, ops.Loop(argument[1], [call]), 0)]
    if kind == "barrier":
        return [Op(ops.BARRIER, wires, None, 0)]
    if kind == "when":
        body = _lower_step(("p", wires, argument[1]))
        return [Op(ops.IF, wires, ops.Branch(argument[0], body, []), 0)] if body else []
    if len(wires) == 1:
        if kind == "p":
            return ops.phase_op(wires[0], argument, 0)
        return [Op(ops.CLIFFORD, wires, cliffords.NAMED[kind], 0)]
    if kind == "x":
        return [Op(ops.CX if len(wires) == 2 else ops.MCX, wires, None, 0)]
    if kind == "h":
        steps = library.around(library.ry(-angles.EIGHTH, wires[-1]), library.p(angles.HALF, *wires))
    elif not wires or not argument & angles.MASK:
        return []
    elif argument & angles.MASK == angles.HALF:
        steps = library.around(library.h(wires[-1]), library.x(*wires))
    else:
        return [Op(ops.MCP, wires, argument & angles.MASK, 0)]
    return [op for inner in steps for op in _lower_step(inner)]


_lower_common_step = lru_cache(maxsize=1024)(_lower_step)


def lowered(template: Template) -> list[Op]:
    if template.ops is None:
        found: list[Op] = []
        for step in template.steps:
            kind, wires, argument = step
            if wires or kind != "p":
                is_common = argument is None or (kind == "p" and not argument & angles.EIGHTH_MASK)
                found += _lower_common_step(step) if is_common else _lower_step(step)
        template.ops = ops.fuse_cliffords(found) if len(found) > 1 else found
    return template.ops


def routine(template: Template) -> ops.Routine:
    if template.routine is None:
        template.routine = ops.Routine(template.name, template.width, lowered(template))
    return template.routine


class Emitter:
    """Inside a gate definition, which is the default, only gates are allowed."""

    keeps_loops = True

    def __init__(self) -> None:
        self.position = 0
        self.block: list[Op] = []
        self.steps: list[Step] = []
        self.stored = self.executed = self.gates = 0
        self.times = 1

    def apply(self, template: Template, wires: tuple[int, ...]) -> None:
        raise NotImplementedError

    @contextmanager
    def recording(self, times: int = 1) -> Iterator[Recording]:
        found, outer = Recording(), Recording(self.block, self.steps, self.stored, self.executed, self.gates)
        self.block, self.steps = found.block, found.steps
        self.times *= times
        try:
            yield found
        finally:
            self.times //= times
            found.stored, found.executed = self.stored - outer.stored, self.executed - outer.executed
            found.gates = self.gates - outer.gates
            self.block, self.steps = outer.block, outer.steps
            self.stored, self.executed, self.gates = outer.stored, outer.executed, outer.gates

    def repeat(self, count: int, body: Recording, condition: Expression | None = None) -> None:
        raise NotImplementedError

    def measure(self, wire: int, target: Callable[[], Target] | None) -> bool | None:
        """The outcome, if it is known now."""
        raise CompileError("a gate cannot measure")

    def reset(self, wire: int) -> None:
        raise CompileError("a gate cannot reset a qubit")

    def barrier(self, wires: tuple[int, ...]) -> None:
        pass

    def assign(self, target: Target, value: Expression) -> None:
        raise CompileError("a gate cannot depend on run-time values other than its parameters")

    def point(self) -> Point | None:
        """Where the next op goes, if assignments can be put in later."""
        return None

    def assign_at(self, point: Point | None, target: Target, value: int) -> None:
        pass

    def branch(self, condition: Expression, then: Recording, otherwise: Recording) -> None:
        raise CompileError("a gate cannot branch on a run-time value")

    def guard(self, block: list[Op], condition: Expression) -> None:
        """Ends `block` with an `if`, and goes on inside that."""
        raise CompileError("a gate cannot branch on a run-time value")

    def settle(self) -> None:
        """Called when a subroutine returns, and after each `if` of the main program."""


class GateEmitter(Emitter):
    def __init__(self, name: str, width: int) -> None:
        super().__init__()
        self.name, self.width = name, width

    def apply(self, template: Template, wires: tuple[int, ...]) -> None:
        self.steps += template.placed(wires)
        self.gates += template.gates
        self.stored = len(self.steps)
        limits.check(self.stored, limits.STORED_GATES, "gates after expansion")

    def repeat(self, count: int, body: Recording, condition: Expression | None = None) -> None:
        if condition is not None:
            raise CompileError("a gate cannot loop on a run-time value")
        self.steps += Template(self.name, self.width, body.steps, body.gates).placed(range(self.width), count)
        self.gates += body.gates * count

    def barrier(self, wires: tuple[int, ...]) -> None:
        self.steps.append(("barrier", tuple(wire for wire in wires if wire < self.width), None))

    def template(self) -> Template:
        return Template(self.name, self.width, self.steps, self.gates)


class ProgramEmitter(Emitter):
    """Its regions list no wires, and lack the assignments in `late`, until `finish.py` has been over them."""

    def __init__(self) -> None:
        super().__init__()
        self.body = self.block
        self.late: list[tuple[Point, Op]] = []
        self.points = 0
        self.has_classical_code = False

    def place(self, template: Template, wires: Sequence[int]) -> list[Op]:
        if template.size > INLINE_STEPS and not template.varying:
            return [Op(ops.CALL, tuple(wires), routine(template), self.position)]
        return ops.rewire(lowered(template), wires, self.position)

    def count(self, stored: int, executed: int, gates: int) -> None:
        self.stored += stored
        self.executed += executed * self.times
        self.gates += gates * self.times
        limits.check(self.stored, limits.STORED_GATES, "gates after expansion")
        limits.check(self.executed, limits.EXECUTED_GATES, "gates after expansion")

    def apply(self, template: Template, wires: tuple[int, ...]) -> None:
        placed = self.place(template, wires)
        self.count(len(placed), template.size, template.gates)
        self.block += placed

    def _add(self, kind: str, wires: tuple[int, ...], argument: object) -> None:
        self.count(1 + len(wires) // 4, 1, 0)
        self.block.append(Op(kind, wires, argument, self.position))

    def _add_classical(self, kind: str, argument: object, *recordings: Recording) -> None:
        for recording in recordings:
            self.stored += recording.stored
            self.executed += recording.executed
            self.gates += recording.gates
        self.has_classical_code = True
        self._add(kind, (), argument)

    def repeat(self, count: int, body: Recording, condition: Expression | None = None) -> None:
        self._add_classical(ops.LOOP, ops.Loop(count, body.block, condition), body)

    def branch(self, condition: Expression, then: Recording, otherwise: Recording) -> None:
        self._add_classical(ops.IF, ops.Branch(condition, then.block, otherwise.block), then, otherwise)

    def guard(self, block: list[Op], condition: Expression) -> None:
        self.block, inner = block, Recording()
        self.branch(condition, inner, Recording())
        self.block = inner.block

    def measure(self, wire: int, target: Callable[[], Target] | None) -> bool | None:
        self._add(ops.MEASURE, (wire,), target and target())
        return None

    def reset(self, wire: int) -> None:
        self._add(ops.RESET, (wire,), None)

    def barrier(self, wires: tuple[int, ...]) -> None:
        self._add(ops.BARRIER, wires, None)

    def assign(self, target: Target, value: Expression) -> None:
        self._add_classical(ops.ASSIGN, (*target, value))

    def point(self) -> Point:
        self.points += 1
        return Point(self.block, len(self.block), self.points, self.position)

    def assign_at(self, point: Point | None, target: Target, value: int) -> None:
        if point is not None:
            self.has_classical_code = True
            self.late.append((point, Op(ops.ASSIGN, (), (*target, value), point.position)))
