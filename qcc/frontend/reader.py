"""Reads a source, statement by statement, with its includes."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import analysis, control, expressions, fast, gates, library, reference, scanner, statements
from qcc.frontend.context import Context, suggestion
from qcc.frontend.emitter import Emitter, ProgramEmitter, lowered
from qcc.frontend.source import Chunk, SourceFile, Sources, read_text
from qcc.frontend.templates import Template
from qcc.ir import angles, ops
from qcc.ir.ops import Op, Program
from qcc.options import Options

_SPACE = re.compile(r"[ \t\n]*")
_VERSION = re.compile(r"\s*OPENQASM\s+([0-9.]+)\s*;")
_OPAQUE = re.compile(r"opaque\s+(\w+)[^;{}]*;")
_QELIB = re.compile(r"""include\s*["']qelib1\.inc""")
_END = re.compile(r"\bend\s*;")
_PULSE = re.compile(r"(defcalgrammar|defcal|cal)\b(?!\s*[=\[(])")
_CACHED_STATEMENTS = 50_000
_DECLARATIONS = (
    *(ast.QubitDeclaration, ast.ClassicalDeclaration, ast.ConstantDeclaration, ast.IODeclaration),
    *(ast.QuantumGateDefinition, ast.SubroutineDefinition, ast.AliasStatement),
)


_ROTATIONS = frozenset({"rz", "rx", "ry", "p", "u1"})


@cache
def _rotation_pattern(name: str) -> tuple[list[Op], int]:
    template = Template(name, 1, library.STANDARD[name].build(angles.EIGHTH))
    return lowered(template), template.size


@dataclass
class Source:
    program: Program
    gates: int
    warnings: list[str]
    files: Sources


class Reader:
    def __init__(self, text: str, path: Path | None, name: str, options: Options, out: Emitter) -> None:
        self.context = context = Context(options, out, name, text)
        context.run = partial(statements.run, context)
        context.call = partial(control.call, context)
        self.path = path
        self.use_fast_path = True
        self.including: list[Path] = [path.resolve()] if path else []
        self.includes = 0
        self.parsed: dict[str, list[Any]] = {}
        self.placed: dict[str, tuple[list[Op], int, int]] = {}
        self.templates: dict[tuple[str, str | None], Template] = {}
        self.wires: dict[str, tuple[int, ...]] = {}

    def read(self) -> None:
        context = self.context
        if not context.chunk.file.text.strip():
            raise CompileError(f"{context.chunk.file.name} is empty")
        try:
            self._read_file(context.chunk.file, self.path)
        except RecursionError:
            raise CompileError("this statement is nested too deeply", location=context.chunk.locate()) from None
        for name in sorted(context.options.params.keys() - context.inputs):
            raise CompileError(f"--param {name} names no input of the source", suggestion(name, context.inputs))
        if context.out.keeps_loops:
            for cell in context.outputs():
                if cell.name != analysis.END:
                    cell.store(context.out)

    def _warn_at(self, message: str, position: int) -> None:
        if message not in self.context.warnings:
            self.context.warnings[message] = self.context.sources.locate(position)

    def _read_version(self, file: SourceFile, code: str) -> int:
        """Sets the version from the main file, and returns the offset past its line."""
        match, is_main = _VERSION.match(code), file.base == 0
        if match and not re.fullmatch(r"2(\.0)?|3(\.[01])?", match[1]):
            message = f"OpenQASM {match[1]} is not supported"
            raise CompileError(message, "qcc reads versions 2.0, 3.0 and 3.1", file.locate(match.start(1)))
        if is_main:
            self.context.version = int(match[1][0]) if match else 2 if _QELIB.search(code) else 3
            if self.context.version == 2:
                self.context.included["CX"] = library.STANDARD["CX"]
        return match.end() if match else 0

    def _read_file(self, file: SourceFile, path: Path | None) -> None:
        context = self.context
        code = scanner.blank_comments(file, self._warn_at)
        offset = self._read_version(file, code)
        if context.version == 3 and analysis.END not in context.globals and _END.search(code):
            control.add_flag(context, analysis.END)
        while True:
            if self.use_fast_path and analysis.END not in context.globals and isinstance(context.out, ProgramEmitter):
                offset = self._read_plain_gates(file, code, offset, context.out)
            offset = _SPACE.match(code, offset).end()  # type: ignore[union-attr]
            if offset == len(code):
                return
            context.chunk, context.out.position = Chunk(file, offset), file.base + offset
            offset = self._read_statement(file, code, offset, path)

    def _read_plain_gates(self, file: SourceFile, code: str, offset: int, out: ProgramEmitter) -> int:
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
            template = self.templates.get((name, arguments)) or self._plain_template(match, file)
        except CompileError:
            return None
        if template is None or len(wires) != template.width or template.varying:
            return None
        if len(self.placed) >= _CACHED_STATEMENTS:
            self._forget_statements()
        self.templates[name, arguments] = template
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

    def _plain_template(self, match: re.Match[str], file: SourceFile) -> Template | None:
        context, name = self.context, match[2]
        if (builtin := context.included.get(name)) and name not in context.gates and builtin.width and match[3]:
            literals = [angle for part in match[3].split(",") if (angle := fast.literal_angle(part)) is not None]
            if len(literals) == builtin.parameters == match[3].count(",") + 1:
                return Template(name, builtin.width, builtin.build(*literals))
        arguments = fast.arguments(match[3])
        if arguments is None or name in reference.KEYWORDS:
            return None
        context.chunk = Chunk(file, match.start(1))
        return gates.template_of(context, ast.Identifier(name), arguments)

    def _plain_wires(self, match: re.Match[str], file: SourceFile) -> tuple[int, ...] | None:
        self.context.chunk = Chunk(file, match.start(1))
        found = [expressions.qubits(self.context, node) for node in fast.operands(match[4]) or []]
        wires = tuple([operand.wires[0] for operand in found if len(operand.wires) == 1])
        return wires if wires and len(set(wires)) == len(found) else None

    def _forget_statements(self) -> None:
        self.placed.clear()
        self.templates.clear()

    def _read_statement(self, file: SourceFile, code: str, offset: int, path: Path | None) -> int:
        context = self.context
        if context.version == 2 and (opaque := _OPAQUE.match(code, offset)):
            context.opaque.add(opaque[1])
            return opaque.end()
        if context.version == 3 and (pulse := _PULSE.match(code, offset)):
            raise CompileError(f"qcc does not compile pulse-level code ({pulse[1]})", location=file.locate(offset))
        end = scanner.statement_end(file, code, offset)
        if self.use_fast_path and self._read_plain_definition(file, code, offset, end):
            return end
        text = code[offset:end]
        if self.use_fast_path and self._run_plain(text):
            return end
        if text not in self.parsed:
            self.parsed[text] = reference.parse(text, context.chunk, context.version)
        for node in self.parsed[text]:
            if isinstance(node, ast.Include):
                self._include(node, path)
            elif isinstance(node, _DECLARATIONS):
                context.run(node)
            else:
                control.unless_jumped(context, node, partial(context.run, node))
            if self.templates and (isinstance(node, _DECLARATIONS) or analysis.of(context, node).writes):
                self._forget_statements()
        return end

    def _run_plain(self, text: str) -> bool:
        """A broadcast or a measurement. If it fails, the reference parser's node fails too, at the right column."""
        match = fast.GATE.fullmatch(text)
        node = fast.gate(match) if match else fast.measurement(text)
        if node is None or analysis.END in self.context.globals:
            return False
        try:
            self.context.run(node)
        except CompileError:
            return False
        if not match:
            self._forget_statements()
        return True

    def _read_plain_definition(self, file: SourceFile, code: str, offset: int, end: int) -> bool:
        match = fast.GATE_DEFINITION.fullmatch(code, offset, end)
        body = match and fast.gate_body(code, *match.span(2))
        if not match or not body:
            return False
        try:
            (header,) = reference.parse(match[1] + "{}", self.context.chunk, self.context.version)
            gates.define(self.context, header, [(Chunk(file, start), node) for start, node in body])
        except CompileError as error:
            error._place(file.locate(offset))
            raise
        self._forget_statements()
        return True

    def _include(self, node: ast.Include, path: Path | None) -> None:
        context, name = self.context, node.filename
        if name in library.INCLUDES:
            context.included |= library.INCLUDES[name]
            return
        where = context.locate(node)
        folders = [path.parent if path else Path(), *map(Path, context.options.include_dirs)]
        try:
            found = next((folder / name for folder in folders if (folder / name).is_file()), None)
        except (OSError, ValueError):
            found = None
        if found is None:
            hint = suggestion(name, library.INCLUDES) or "put it beside the source, or name its folder with -I"
            raise CompileError(f"cannot find the included file {name!r}", hint, where)
        if found.resolve() in self.including:
            raise CompileError(f"{name!r} includes itself, directly or through other files", location=where)
        self.includes += 1
        if len(self.including) > limits.INCLUDE_DEPTH or self.includes > limits.INCLUDES:
            message = f"too many includes: the limits are {limits.INCLUDE_DEPTH} deep and {limits.INCLUDES:,} in all"
            raise CompileError(message, location=where)
        self.including.append(found.resolve())
        self._read_file(context.sources.add(str(found), read_text(found)), found)
        self.including.pop()


def read(text: str, path: Path | None, name: str, options: Options, *, fast_path: bool = True) -> Source:
    out = ProgramEmitter()
    reader = Reader(text, path, name, options, out)
    reader.use_fast_path = fast_path
    reader.read()
    context = reader.context
    context.program.body = ops.fuse_cliffords(out.block)
    return Source(context.program, out.gates, context.messages(), context.sources)
