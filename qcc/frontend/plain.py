"""Runs plain statements without the reference parser, and remembers those that repeat."""

from __future__ import annotations

import re
from functools import cache

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import expressions, fast, gates, library, reference
from qcc.frontend.context import Context
from qcc.frontend.emitter import ProgramEmitter, lowered
from qcc.frontend.source import Chunk, SourceFile
from qcc.frontend.templates import Template
from qcc.ir import angles, ops
from qcc.ir.ops import Op

_CACHED_STATEMENTS = 50_000
_ROTATIONS = frozenset({"rz", "rx", "ry", "p", "u1"})


@cache
def _rotation_pattern(name: str) -> tuple[list[Op], int]:
    template = Template(name, 1, library.STANDARD[name].build(angles.EIGHTH))
    return lowered(template), template.size


class PlainReader:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.placed: dict[str, tuple[list[Op], int, int]] = {}
        self.templates: dict[tuple[str, str | None, int], Template] = {}
        self.wires: dict[str, tuple[int, ...]] = {}

    def read_gates(self, file: SourceFile, code: str, offset: int, out: ProgramEmitter) -> int:
        """The inner loop for big files. It stops before the first statement that needs more care."""
        match_gate, known, block, base = fast.GATE.match, self.placed, out.block, file.base
        before, executed, count = len(block), 0, 0
        while match := match_gate(code, offset):
            start = match.start(1)
            entry = known.get(match[1])
            if entry is None:
                entry = self._place(match, file, out)
                if entry is None:
                    break
            position = base + start
            for kind, wires, argument, _ in entry[0]:
                block.append(Op(kind, wires, argument, position))
            executed += entry[1]
            count += entry[2]
            offset = match.end()
            if executed > limits.EXECUTED_GATES or len(block) > limits.STORED_GATES:
                break
        try:
            out.count(len(block) - before, executed, count)
        except CompileError as error:
            error._place(file.locate(start))
            raise
        return offset

    def _place(self, match: re.Match[str], file: SourceFile, out: ProgramEmitter) -> tuple[list[Op], int, int] | None:
        name, arguments, operands = match.group(2, 3, 4)
        try:
            wires = self.wires.get(operands) or self._plain_wires(match, file)
            if wires is None:
                return None
            self.wires[operands] = wires
            if arguments and len(wires) == 1 and (rotation := self._literal_rotation(name, arguments, wires)):
                return rotation
            template = self.templates.get((name, arguments, len(wires))) or self._plain_template(
                match, file, len(wires)
            )
        except CompileError:
            return None
        if template is None or len(wires) != template.width or template.varying:
            return None
        if len(self.placed) >= _CACHED_STATEMENTS:
            self.forget()
        self.templates[name, arguments, len(wires)] = template
        entry = self.placed[match[1]] = (out.place(template, wires), template.size, template.gates)
        return entry

    def _literal_rotation(self, name: str, argument: str, wires: tuple[int, ...]) -> tuple[list[Op], int, int] | None:
        """In a file of different angles nothing repeats, so this skips the template and the caches."""
        if name not in _ROTATIONS or name not in self.context.included or name in self.context.gates:
            return None
        angle = fast.literal_angle(argument)
        if angle is None or not angle & angles.QUARTER_MASK:
            return None
        pattern, size = _rotation_pattern(name)
        return (
            [Op(kind, wires, angle & angles.MASK if kind == ops.RZ else own, 0) for kind, _, own, _ in pattern],
            size,
            1,
        )

    def _plain_template(self, match: re.Match[str], file: SourceFile, width: int) -> Template | None:
        context, name = self.context, match[2]
        if (builtin := context.included.get(name)) and name not in context.gates and builtin.width and match[3]:
            literals = [angle for part in match[3].split(",") if (angle := fast.literal_angle(part)) is not None]
            if len(literals) == builtin.parameters == match[3].count(",") + 1:
                return Template(name, builtin.width, builtin.build(*literals))
        arguments = fast.arguments(match[3])
        if arguments is None or name in reference.KEYWORDS:
            return None
        context.chunk = Chunk(file, match.start(1))
        return gates.template_of(context, ast.Identifier(name), arguments, width)

    def _plain_wires(self, match: re.Match[str], file: SourceFile) -> tuple[int, ...] | None:
        self.context.chunk = Chunk(file, match.start(1))
        found = [expressions.qubits(self.context, node) for node in fast.operands(match[4]) or []]
        wires = tuple([operand.wires[0] for operand in found if len(operand.wires) == 1])
        return wires if wires and len(set(wires)) == len(found) else None

    def forget(self) -> None:
        self.placed.clear()
        self.templates.clear()

    def run_statement(self, text: str) -> bool:
        """A broadcast or a measurement. If it fails, the reference parser's node fails too, at the right column."""
        match = fast.GATE.fullmatch(text)
        node = fast.gate(match) if match else fast.measurement(text)
        if node is None:
            return False
        try:
            self.context.run(node)
        except CompileError:
            return False
        if not match:
            self.forget()
        return True

    def read_definition(self, file: SourceFile, code: str, offset: int, end: int) -> bool:
        match = fast.GATE_DEFINITION.fullmatch(code, offset, end)
        body = match and fast.gate_body(code, *match.span(2))
        if not match or not body or "ancilla" in match[2]:  # A declaration of staq's looks like a gate.
            return False
        try:
            (header,) = reference.parse(match[1] + "{}", self.context.chunk, self.context.version, self.context.warn_at)
            assert isinstance(header, ast.QuantumGateDefinition)
            gates.define(self.context, header, [(Chunk(file, start), node) for start, node in body])
        except CompileError as error:
            error._place(file.locate(offset))
            raise
        self.forget()
        return True
