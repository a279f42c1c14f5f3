"""Where the statements' effects go: into the IR, into a gate's steps, or onto a simulator."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import library
from qcc.frontend.templates import INLINE_STEPS, Step, Template
from qcc.ir import angles, cliffords, ops
from qcc.ir.classical import Expression, Variable
from qcc.ir.ops import Op

Target = tuple[Variable, int | None]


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


def lowered(template: Template) -> list[Op]:
    found: list[Op] | None = template.derived.get("ops")
    if found is None:
        found = [op for step in template.steps for op in _lower_step(step)]
        found = template.derived["ops"] = ops.fuse_cliffords(found) if len(found) > 1 else found
    return found


def routine(template: Template) -> ops.Routine:
    if "routine" not in template.derived:
        template.derived["routine"] = ops.Routine(template.name, template.width, lowered(template))
    found: ops.Routine = template.derived["routine"]
    return found


class Emitter:
    """Inside a gate definition, which is the default, only gates are allowed."""

    keeps_loops = True

    def __init__(self) -> None:
        self.position = 0
        self.gates = self.stored = 0

    def apply(self, template: Template, wires: tuple[int, ...]) -> None:
        raise NotImplementedError

    def repeat(self, count: int, body: Callable[[], None], condition: Expression | None = None) -> None:
        raise NotImplementedError

    def measure(self, wire: int, target: Callable[[], Target] | None) -> bool | None:
        """The outcome, if it is known now."""
        raise CompileError("a gate cannot measure")

    def reset(self, wire: int) -> None:
        raise CompileError("a gate cannot reset a qubit")

    def barrier(self, wires: tuple[int, ...]) -> None:
        pass

    def assign(self, target: Callable[[], Target], value: Expression) -> None:
        raise CompileError("a gate cannot depend on run-time values other than its parameters")

    def branch(self, condition: Expression, then: Callable[[], None], otherwise: Callable[[], None]) -> None:
        raise CompileError("a gate cannot branch on a run-time value")

    def settle(self) -> None:
        """Called when a subroutine returns, and after each `if` of the main program."""


class GateEmitter(Emitter):
    def __init__(self, name: str, width: int) -> None:
        super().__init__()
        self.name, self.width = name, width
        self.steps: list[Step] = []

    def apply(self, template: Template, wires: tuple[int, ...]) -> None:
        self.steps += template.placed(wires)
        self.gates += template.gates
        self.stored = len(self.steps)
        limits.check(self.stored, limits.STORED_GATES, "gates after expansion")

    def repeat(self, count: int, body: Callable[[], None], condition: Expression | None = None) -> None:
        if condition is not None:
            raise CompileError("a gate cannot loop on a run-time value")
        steps, gates, self.steps, self.gates = self.steps, self.gates, [], 0
        body()
        turn = self.template()
        self.steps, self.gates = steps + turn.placed(range(self.width), count), gates + turn.gates * count

    def barrier(self, wires: tuple[int, ...]) -> None:
        self.steps.append(("barrier", tuple(wire for wire in wires if wire < self.width), None))

    def template(self) -> Template:
        return Template(self.name, self.width, self.steps, self.gates)


class ProgramEmitter(Emitter):
    def __init__(self) -> None:
        super().__init__()
        self.block: list[Op] = []
        self.executed = 0
        self.times = 1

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

    def _capture(self, body: Callable[[], None], times: int = 1) -> list[Op]:
        outer, self.block = self.block, []
        self.times *= times
        body()
        self.times //= times
        inner, self.block = self.block, outer
        return inner

    def repeat(self, count: int, body: Callable[[], None], condition: Expression | None = None) -> None:
        inner = self._capture(body, count)
        if inner or condition is not None:
            self._add(ops.LOOP, ops.touched(inner), ops.Loop(count, inner, condition))

    def branch(self, condition: Expression, then: Callable[[], None], otherwise: Callable[[], None]) -> None:
        sides = self._capture(then), self._capture(otherwise)
        if any(sides):
            self._add(ops.IF, ops.touched(*sides), ops.Branch(condition, *sides))

    def measure(self, wire: int, target: Callable[[], Target] | None) -> bool | None:
        self._add(ops.MEASURE, (wire,), target and target())
        return None

    def reset(self, wire: int) -> None:
        self._add(ops.RESET, (wire,), None)

    def barrier(self, wires: tuple[int, ...]) -> None:
        self._add(ops.BARRIER, wires, None)

    def assign(self, target: Callable[[], Target], value: Expression) -> None:
        self._add(ops.ASSIGN, (), (*target(), value))
