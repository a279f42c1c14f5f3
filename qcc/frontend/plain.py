"""Runs plain statements without the reference parser, and remembers those that repeat."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import expressions, fast, gates, library, reference
from qcc.frontend.context import Context
from qcc.frontend.emitter import ProgramEmitter, lowered
from qcc.frontend.source import Chunk, SourceFile
from qcc.frontend.templates import INLINE_STEPS, Template
from qcc.ir import angles, ops
from qcc.ir.ops import Op

_CACHED_STATEMENTS = 50_000
_FINER_THAN_REPEATS = (angles.TURN >> 64) - 1
"""An angle π/2^k tends to repeat, so it is worth remembering."""
_VARIABLE = re.compile(r"(?<![\w.])(?!pi\b)[^\W\d]")
_Fields = tuple[str, tuple[int, ...], object, int]
_Placed = tuple[Sequence[_Fields], int, int, int]
"""A statement's ops, its size, its count of standard gates, and the space before it."""
_ROTATIONS = frozenset({"rz", "rx", "ry", "p", "u1"})


@cache
def _rotation_pattern(name: str) -> tuple[list[Op], int]:
    template = Template(name, 1, library.STANDARD[name].build(angles.EIGHTH))
    return lowered(template), template.size


class PlainReader:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.placed: dict[str, _Placed] = {}
        self.reads_variables = False
        """Whether a remembered statement may change its meaning when a variable is written."""
        self.templates: dict[tuple[str, str | None, int], Template] = {}
        self.wires: dict[str, tuple[int, ...]] = {}

    def read_gates(self, file: SourceFile, code: str, offset: int, out: ProgramEmitter) -> int:
        """The inner loop for big files. It stops before the first statement that needs more care."""
        find, known, append, base, new = code.find, self.placed, out.block.append, file.base, tuple.__new__
        stored = executed = count = 0
        while (end := find(";", offset)) >= 0:
            entry = known.get(text := code[offset:end]) or self._place(text, file, code, offset, out)
            if entry is None:
                break
            placed, size, gates, indent = entry
            position = base + offset + indent
            for kind, wires, argument, _ in placed:
                append(new(Op, (kind, wires, argument, position)))  # Twice as fast as Op(...).
            stored += len(placed)
            executed += size
            count += gates
            offset = end + 1
            if executed > limits.EXECUTED_GATES or stored > limits.STORED_GATES:
                break
        try:
            out.count(stored, executed, count)
        except CompileError as error:
            error._place(file.locate(position - base))
            raise
        return offset

    def _place(self, text: str, file: SourceFile, code: str, offset: int, out: ProgramEmitter) -> _Placed | None:
        match = fast.GATE.match(code, offset)
        if match is None:
            return None
        name, arguments, operands = match.group(2, 3, 4)
        try:
            wires = self.wires.get(operands) or self._plain_wires(match, file)
            if wires is None:
                return None
            self.wires[operands] = wires
            if arguments and len(wires) == 1 and (rotation := self._literal_rotation(name, arguments, wires)):
                return *rotation, 1, match.start(1) - offset
            key = name, arguments, len(wires)
            template = self.templates.get(key) or self._plain_template(match, file, len(wires))
        except CompileError:
            return None
        if template is None or len(wires) != template.width or template.varying:
            return None
        if len(self.placed) >= _CACHED_STATEMENTS:
            self.forget()
        self.templates[key] = template
        if arguments and not self.reads_variables:
            self.reads_variables = "pi" in self.context.globals or bool(_VARIABLE.search(arguments))
        placed: Sequence[_Fields]
        if len(wires) == 1 and template.size <= INLINE_STEPS:
            placed = [(kind, wires, argument, 0) for kind, _, argument, _ in lowered(template)]
        else:
            placed = out.place(template, wires)
        entry = self.placed[text] = placed, template.size, template.gates, match.start(1) - offset
        return entry

    def _literal(self, text: str) -> int | None:
        angle = fast.literal_angle(text)
        return fast.multiple_of_pi(text) if angle is None and "pi" not in self.context.globals else angle

    def _literal_rotation(self, name: str, argument: str, wires: tuple[int, ...]) -> tuple[list[_Fields], int] | None:
        """In a file of different angles nothing repeats, so this skips the template and the caches."""
        if name not in _ROTATIONS or name not in self.context.included or name in self.context.gates:
            return None
        angle = self._literal(argument)
        if angle is None or not angle & _FINER_THAN_REPEATS:
            return None
        pattern, size = _rotation_pattern(name)
        if len(pattern) == 1:
            return [(ops.RZ, wires, angle & angles.MASK, 0)], size
        return [(kind, wires, angle & angles.MASK if kind == ops.RZ else own, 0) for kind, _, own, _ in pattern], size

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
        self.reads_variables = False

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
        if not match and self.reads_variables:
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
