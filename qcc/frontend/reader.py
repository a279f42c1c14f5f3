"""Reads a source, statement by statement, with its includes."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import finish, inputs, library, reference, scanner, statements, subroutines
from qcc.frontend.classical.flow import Jumped
from qcc.frontend.context import Context, suggestion
from qcc.frontend.dialects import pragmas, table
from qcc.frontend.emitter import Emitter, ProgramEmitter
from qcc.frontend.plain import PlainReader
from qcc.frontend.source import Chunk, SourceFile, Sources, read_text
from qcc.ir.ops import Program
from qcc.options import Options

Parsed = dict[str, list[ast.Statement]]
"""The statements of each piece of text, which several readings of one version can share."""
_TEXT = re.compile(r"[^ \t\n]")
_VERSION = re.compile(r"\s*OPENQASM\s+([0-9.]+)\s*;")
_OPAQUE = re.compile(r"opaque\s+(\w+)[^;{}]*;")
_VERSION_2_INCLUDE = re.compile(r"""include\s*["'](qelib1|hqslib1(_dev)?)\.inc""")
_PULSE = re.compile(r"(defcalgrammar|defcal|cal)\b(?!\s*[=\[(])")
_INPUT_OR_INCLUDE = re.compile(r"(input|include)\b")
_DECLARATIONS = (
    *(ast.QubitDeclaration, ast.ClassicalDeclaration, ast.ConstantDeclaration, ast.IODeclaration),
    *(ast.QuantumGateDefinition, ast.SubroutineDefinition),
)


@dataclass(eq=False)
class Source:
    program: Program
    gates: int
    warnings: list[str]
    files: Sources


class Reader:
    def __init__(self, text: str, path: Path | None, name: str, options: Options, out: Emitter) -> None:
        self.context = context = Context(options, out, name, text)
        context.run = partial(statements.run, context)
        context.call = partial(subroutines.call, context)
        self.path = path
        self.plain: PlainReader | None = PlainReader(context)
        self.including: list[Path] = [path.resolve()] if path else []
        self.includes = 0
        self.parsed: Parsed = {}
        self.has_ended = False
        """Whether every path has met an `end`. From there on, only declarations count."""
        self.unbound: list[inputs.Unbound] = []
        """From the first of these on, the reader only looks for more."""

    def read(self) -> None:
        context = self.context
        if not context.chunk.file.text.strip():
            raise CompileError(f"{context.chunk.file.name} is empty")
        try:
            self._read_file(context.chunk.file, self.path)
        except RecursionError:
            raise CompileError("this statement is nested too deeply", location=context.chunk.locate()) from None
        if self.unbound:
            raise inputs.missing(context, self.unbound)
        inputs.check_all_are_used(context)
        if context.end.is_reached:
            if not self.has_ended:
                context.end.arrive()
            context.end.resume()

    def _read_version(self, file: SourceFile, code: str) -> int:
        """Sets the version from the main file, and returns the offset past its line."""
        match, is_main = _VERSION.match(code), file.base == 0
        if match and not re.fullmatch(r"2(\.0)?|3(\.[01])?", match[1]):
            message = f"OpenQASM {match[1]} is not supported"
            raise CompileError(message, "qcc reads versions 2.0, 3.0 and 3.1", file.locate(match.start(1)))
        if is_main:
            self.context.version = int(match[1][0]) if match else 2 if _VERSION_2_INCLUDE.search(code) else 3
            if self.context.version == 2:
                self.context.included["CX"] = library.STANDARD["CX"]
            if (offset := table.find_phaseless_u(file.text, code)) is not None:
                self.context.included["U"] = library.QELIB["u"]
                self.context.warn_at(table.FORMS["controlled U"], file.locate(offset))
        return match.end() if match else 0

    def _directive(self, file: SourceFile, text: str, offset: int) -> str:
        """The code that a pragma or an annotation stands for."""
        context, indent = self.context, len(text) - len(text.lstrip())
        context.origin.is_braket |= pragmas.is_brakets(text)
        try:
            if found := pragmas.unitary(text):
                name = f"pragma_unitary_{len(context.included)}"
                context.included[name] = found[0]
                return f"{text[:indent]}{name} {found[1]};"
            pragmas.check_it_is_harmless(text)
        except CompileError as error:
            error._place(file.locate(offset + indent))
            raise
        if (message := "pragmas and annotations are dropped") not in context.warnings:
            context.warn_at(message, file.locate(offset + indent))
        return ""

    def _read_file(self, file: SourceFile, path: Path | None) -> None:
        context, out = self.context, self.context.out
        code = scanner.without_comments(file, partial(self._directive, file))
        offset = self._read_version(file, code)
        while True:
            plain = None if self.has_ended or self.unbound else self.plain
            if plain and isinstance(out, ProgramEmitter):
                offset = plain.read_gates(file, code, offset, out)
            if (start := _TEXT.search(code, offset)) is None:
                return
            context.chunk, out.position = Chunk(file, start.start()), file.base + start.start()
            offset = self._read_statement(file, code, start.start(), path, plain)

    def _read_statement(
        self, file: SourceFile, code: str, offset: int, path: Path | None, plain: PlainReader | None
    ) -> int:
        context = self.context
        if context.version == 2 and (opaque := _OPAQUE.match(code, offset)):
            context.origin.opaque.add(opaque[1])
            return opaque.end()
        if context.version == 3 and (pulse := _PULSE.match(code, offset)):
            raise CompileError(f"qcc does not compile pulse-level code ({pulse[1]})", location=file.locate(offset))
        end = max(scanner.statement_end(file, code, offset), offset + 1)
        text = code[offset:end]
        if plain and (plain.read_definition(file, code, offset, end) or plain.run_statement(text)):
            return end
        if self.unbound and not _INPUT_OR_INCLUDE.match(text):
            return end
        if text not in self.parsed:
            self.parsed[text] = reference.parse(text, context.chunk, context.version, context.warn_at)
        for node in self.parsed[text]:
            self._run(node, path)
            if plain and (isinstance(node, _DECLARATIONS) or (plain.reads_variables and self._may_write(node))):
                plain.forget()
        return end

    def _may_write(self, node: ast.Statement) -> bool:
        effects = self.context.effects(node)
        return bool(effects.writes or (effects.calls and self.context.calls_reach_out))

    def _run(self, node: ast.Statement, path: Path | None) -> None:
        context = self.context
        if isinstance(node, ast.Include):
            self._include(node, path)
        elif isinstance(node, ast.IODeclaration) and (unbound := inputs.note(context, node)):
            self.unbound.append(unbound)
        elif self.unbound:
            return
        elif self.has_ended:
            if isinstance(node, _DECLARATIONS):
                context.run(replace(node, init_expression=None) if isinstance(node, ast.ClassicalDeclaration) else node)
        else:
            try:
                context.run(node)
            except Jumped:
                self.has_ended = True

    def _include(self, node: ast.Include, path: Path | None) -> None:
        context, name = self.context, node.filename
        if name in table.INCLUDES:
            context.included |= table.INCLUDES[name]
            context.origin.includes.add(name)
            return
        where = context.locate(node)
        folders = [path.parent if path else Path(), *map(Path, context.options.include_dirs)]
        try:
            found = next((folder / name for folder in folders if (folder / name).is_file()), None)
        except (OSError, ValueError):
            found = None
        if found is None:
            hint = suggestion(name, table.INCLUDES) or "put it beside the source, or name its folder with -I"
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
    reader.plain = reader.plain if fast_path else None
    reader.read()
    context = reader.context
    return Source(finish.finish(context, out), out.gates, context.messages(), context.sources)
