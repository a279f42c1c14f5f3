"""What is in scope while a source is read."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError, Location
from qcc.frontend import analysis, library
from qcc.frontend.classical import cells, reals
from qcc.frontend.classical.cells import Cell
from qcc.frontend.classical.datatypes import Type
from qcc.frontend.classical.flow import Flow, Label
from qcc.frontend.classical.places import Meaning, Place
from qcc.frontend.classical.values import Qubits, Value
from qcc.frontend.dialects import table
from qcc.frontend.emitter import Emitter
from qcc.frontend.library import Builtin
from qcc.frontend.source import Chunk, Sources
from qcc.frontend.templates import Template
from qcc.ir.ops import Program, Register
from qcc.options import Options

Scope = dict[str, Meaning]
Body = list[tuple[Chunk, ast.Statement]]


@dataclass(eq=False)
class Gate:
    node: ast.QuantumGateDefinition
    body: Body
    least_work: int
    """A lower bound on the statements that one call runs, to refuse a blow-up before it starts."""
    visible_gates: dict[str, Gate]
    """Its body means what it meant when it was defined, whatever is defined later."""
    resets: bool
    reads_parameters: bool
    standard: Builtin | None = None
    """The standard gate that it only restates."""
    instances: dict[tuple[Value, ...], Template] = field(default_factory=dict)


@dataclass(eq=False)
class Subroutine:
    node: ast.SubroutineDefinition
    chunk: Chunk
    least_work: int
    running: int = 0


@dataclass(slots=True)
class Frame:
    """The main program, or one call of a gate or a subroutine."""

    scopes: list[Scope]
    labels: dict[str, Label]
    result: Cell | None = None
    is_gate: bool = False


class Context:
    def __init__(self, options: Options, out: Emitter, name: str, text: str) -> None:
        self.options = options
        self.sources = Sources()
        self.chunk = Chunk(self.sources.add(name, text), 0)
        self.version = 3
        self.program = Program()
        self.flow = Flow(out, self.program)
        self.end = self.flow.label(analysis.END)
        self.warnings: dict[str, Location] = {}
        self.assumed: dict[str, tuple[str, Location]] = {}
        """The gates that the source uses without defining them: whose they are, and where."""
        self.globals: Scope = {}
        self.frame = Frame([self.globals], {})
        self.gates: dict[str, Gate] = {}
        self.subroutines: dict[str, Subroutine] = {}
        self.calls_reach_out = False
        """Whether any subroutine can change its caller's arrays, or end the program."""
        self.included = dict(library.CORE)
        self.origin = table.Origin()
        self.builtins: dict[tuple[str, Builtin, tuple[int, ...]], Template] = {}
        self.inputs: set[str] = set()
        self.effects = analysis.Analyses().of
        self.call_depth = 0
        self.unrolled = 1
        self.work = self.recursions = 0
        self.truncation: tuple[str, ast.QASMNode] | None = None
        self.branching: dict[int, ast.QASMNode] = {}
        """By identity, each `&&` and `||` whose right side was found to need statements."""
        self.run: Callable[[ast.Statement], None]
        """Runs a statement. It is set from outside, since statements and expressions call each other."""
        self.call: Callable[[ast.FunctionCall], Value]

    @property
    def out(self) -> Emitter:
        return self.flow.out

    def locate(self, node: ast.QASMNode | None) -> Location:
        span = getattr(node, "span", None)
        return self.chunk.locate(span.start_line, span.start_column) if span else self.chunk.locate()

    def warn(self, message: str, node: ast.QASMNode | None = None) -> None:
        if message not in self.warnings:
            self.warnings[message] = self.locate(node)

    def warn_at(self, message: str, location: Location) -> None:
        self.warnings.setdefault(message, location)

    def messages(self) -> list[str]:
        found = [f"{where}: {message}" for message, where in self.warnings.items()]
        if self.assumed:
            names, where = ", ".join(f"'{name}'" for name in self.assumed), next(iter(self.assumed.values()))[1]
            owners = " and ".join(dict.fromkeys(owner for owner, _ in self.assumed.values()))
            found.append(f"{where}: no definition or include for {names}; the meaning in {owners} is taken")
        return found

    def find(self, name: str) -> Meaning:
        for scope in reversed(self.frame.scopes):
            if name in scope:
                return scope[name]
        outer = self.globals.get(name)
        if isinstance(outer, Qubits) and not self.frame.is_gate:
            self.warn(table.FORMS["global qubits"])
        elif isinstance(outer, (Qubits, Place)):
            return None
        return outer

    def lookup(self, name: str) -> Meaning:
        found = self.find(name)
        if found is not None:
            return found
        if name in reals.CONSTANTS:
            return reals.CONSTANTS[name]
        if name in self.globals:
            hint = "a gate or subroutine sees only its arguments and global constants"
            raise CompileError(f"'{name}' is not visible here", hint)
        visible = [known for scope in self.frame.scopes for known in scope if known != "$"]
        raise CompileError(f"'{name}' is not declared", suggestion(name, visible))

    def bind(self, name: str, meaning: Meaning) -> None:
        scope = self.frame.scopes[-1]
        if name in scope or (scope is self.globals and name in self.subroutines):
            raise CompileError(f"'{name}' is declared twice")
        scope[name] = meaning

    def at_top(self) -> bool:
        return self.frame.scopes[-1] is self.globals

    @contextmanager
    def scope(self) -> Iterator[None]:
        self.frame.scopes.append({})
        try:
            yield
        finally:
            self.frame.scopes.pop()

    @contextmanager
    def calling(self, frame: Frame, out: Emitter | None = None) -> Iterator[None]:
        if self.call_depth >= limits.CALL_DEPTH:
            raise CompileError(f"calls are nested too deeply: the limit is {limits.CALL_DEPTH}")
        outer = self.frame, self.chunk, self.flow.out
        self.frame, self.flow.out = frame, out or self.flow.out
        self.call_depth += 1
        try:
            yield
        finally:
            self.call_depth -= 1
            self.frame, self.chunk, self.flow.out = outer

    def count_work(self) -> None:
        if self.flow.out.keeps_loops:
            self.work += 1
            limits.check(self.work, limits.STORED_GATES, "turns of unrolled loops and calls")

    def add_register(self, name: str, size: int | None) -> Qubits:
        first, count = self.program.width, 1 if size is None else size
        limits.check(first + count, limits.QUBITS, "qubits")
        self.program.width += count
        if count:
            self.program.declarations.append(Register(name, size, first, self.out.position))
        return Qubits(range(first, self.program.width), size is None)

    def new_cell(self, name: str, kind: Type, *, is_global: bool = False) -> Cell:
        return cells.new_cell(self.flow, name, kind, is_global=is_global)


def suggestion(name: str, known: Iterable[str]) -> str | None:
    """The nearest name; a name that only differs in case, or that this one extends, comes first."""
    names = sorted(known)
    close = [other for other in names if other.lower() == name.lower()]
    close += [other for other in names if other == name[:-1] and len(other) > 1]
    close += difflib.get_close_matches(name, names, 1)
    return f"did you mean '{close[0]}'?" if close else None
