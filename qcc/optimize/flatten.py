"""Rewrites the source's classical code into what Qiskit loads: tests of one bit, and no assignment.

A bit is set by measuring a scratch qubit that holds the value.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from qcc.errors import CompileError, Location
from qcc.ir import classical, cliffords, ops
from qcc.ir.classical import Node, Variable
from qcc.ir.ops import Branch, Op, Program

_PEN = (-1,)
_DEEPEST_TEST = 6
_DEEPEST_NESTING = 34
"""Qiskit fails at 50 levels and works at 40, and the gadgets need a few of their own."""


class _BeyondQiskit(Exception):
    pass


def _is_literal(expression: Node) -> bool:
    return bool((expression[1] if expression[0] == "!" else expression)[0] == "bit")


def _branch(literal: Node, then: list[Op], otherwise: list[Op], position: int) -> list[Op]:
    if literal[0] == "!":
        literal, then, otherwise = literal[1], otherwise, then
    return [Op(ops.IF, ops.touched(then, otherwise), Branch(literal, then, otherwise), position)]


class _Flattener:
    def __init__(self, locate: Callable[[int], Location]) -> None:
        self.locate = locate
        self.flags: list[Variable] = []
        self.uses_pen = False
        self.position = 0

    def _set(self, bit: Node, value: bool) -> list[Op]:
        self.uses_pen = True
        measure = Op(ops.MEASURE, _PEN, bit[1:], self.position)
        flip = Op(ops.CLIFFORD, _PEN, cliffords.X, self.position)
        return [flip, measure, Op(ops.RESET, _PEN, None, self.position)] if value else [measure]

    def _literal(self, expression: Node) -> tuple[list[Op], Node]:
        """Ops after which one bit, or its negation, equals the expression."""
        if _is_literal(expression):
            return [], expression
        if expression[0] == "!":
            found, literal = self._literal(expression[1])
            return found, classical.negate(literal)
        if expression[0] not in ("&&", "||", "xor"):
            raise _BeyondQiskit
        self.flags.append(Variable("test", "bit", 1))
        flag: Node = ("bit", self.flags[-1], 0)
        parts = [self._literal(operand) for operand in expression[1:]]
        found = [op for own, _ in parts for op in own]
        if expression[0] == "xor":
            first, second = parts[0][1], parts[1][1]
            sides = [self._copy(flag, literal) for literal in (classical.negate(second), second)]
            return found + _branch(first, sides[0], sides[1], self.position), flag
        decisive = expression[0] == "||"
        found += self._set(flag, not decisive)
        for _, literal in parts:
            found += _branch(
                literal if decisive else classical.negate(literal), self._set(flag, decisive), [], self.position
            )
        return found, flag

    def _copy(self, bit: Node, literal: Node) -> list[Op]:
        return _branch(literal, self._set(bit, True), self._set(bit, False), self.position)

    def _lower(self, op: Op) -> list[Op]:
        kind, wires, argument, position = op
        if kind == ops.ASSIGN:
            variable, index, value = argument
            if variable.kind not in ("bit", "bool"):
                raise _BeyondQiskit
            if not isinstance(value, tuple):
                return self._set(("bit", variable, index), value)
            found, literal = self._literal(value)
            return found + self._copy(("bit", variable, index), literal)
        condition = argument.condition
        if kind == ops.LOOP:
            if not isinstance(condition, tuple):
                return [op]
            found, literal = self._literal(condition)
            return [*found, Op(kind, wires, replace(argument, body=argument.body + found, condition=literal), position)]
        is_short = condition[0] == "&&" and len(condition) <= _DEEPEST_TEST
        if is_short and not argument.otherwise and all(map(_is_literal, condition[1:])):
            nested: list[Op] = argument.then
            for literal in reversed(condition[1:]):
                nested = _branch(literal, nested, [], position)
            return nested
        found, literal = self._literal(condition)
        return found + _branch(literal, argument.then, argument.otherwise, position)

    def rewrite(self, block: list[Op], _: int) -> list[Op]:
        flat: list[Op] = []
        for op in block:
            self.position = op.position
            try:
                flat += self._lower(op) if op.kind in (ops.ASSIGN, ops.IF, ops.LOOP) else [op]
            except _BeyondQiskit:
                raise CompileError(
                    "this classical code is beyond Qiskit, which has no run-time integers, so --flat cannot hold it",
                    "drop --flat and run the compact form on QDK, or test single bits and whole registers with ==",
                    self.locate(op.position),
                ) from None
        return flat


def _depth(block: list[Op], known: dict[object, int]) -> int:
    for op in ops.regions(block):
        if op.region not in known:
            known[op.region] = (op.kind != ops.CALL) + max(_depth(inner, known) for inner, _ in ops.children(op))
    return max((known[op.region] for op in ops.regions(block)), default=0)


def flatten(program: Program, locate: Callable[[int], Location]) -> Program:
    flattener = _Flattener(locate)
    program = ops.map_blocks(program, flattener.rewrite)
    known: dict[object, int] = {}
    for op in ops.regions(program.body):
        if _depth([op], known) > _DEEPEST_NESTING:
            message = f"this nests deeper than Qiskit can load: --flat allows {_DEEPEST_NESTING} levels"
            raise CompileError(message, "drop --flat", locate(op.position))
    for declared in program.declarations:
        if isinstance(declared, Variable) and declared.kind not in ("bit", "bool"):
            message = f"'{declared.name}' is beyond Qiskit, which has no run-time integers, so --flat cannot hold it"
            raise CompileError(message, "drop --flat", locate(declared.position))
    scratch = max(program.scratch, int(flattener.uses_pen))
    return replace(program, declarations=[*program.declarations, *flattener.flags], scratch=scratch)
