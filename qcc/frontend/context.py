"""What is in scope while a source is read."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from qcc import limits
from qcc.errors import CompileError, Location
from qcc.frontend import library, reals
from qcc.frontend.cells import BitCell, Cell, IntegerCell, StoredCell, Type
from qcc.frontend.emitter import Emitter
from qcc.frontend.source import Chunk, Sources
from qcc.frontend.templates import Template
from qcc.frontend.values import Qubits, Value
from qcc.ir.classical import Variable
from qcc.ir.ops import Program, Register
from qcc.options import Options

Scope = dict[str, Any]


@dataclass(eq=False)
class Definition:
    """A gate or a subroutine of the source."""

    node: Any
    body: list[tuple[Chunk, Any]]
    least_work: int = 1
    """A lower bound on the statements that one call runs, to refuse a blow-up before it starts."""
    visible_gates: dict[str, Definition] = field(default_factory=dict)
    """A gate's body means what it meant when it was defined, whatever is defined later."""
    instances: dict[tuple[Value, ...], Template] = field(default_factory=dict)
    running: int = 0


class Context:
    def __init__(self, options: Options, out: Emitter, name: str, text: str) -> None:
        self.options, self.out = options, out
        self.sources = Sources()
        self.chunk = Chunk(self.sources.add(name, text), 0)
        self.version = 3
        self.program = Program()
        self.warnings: dict[str, Location] = {}
        self.assumed: dict[str, Location] = {}
        self.globals: Scope = {}
        self.scopes: list[Scope] = [self.globals]
        self.gates: dict[str, Definition] = {}
        self.subroutines: dict[str, Definition] = {}
        self.included = dict(library.CORE)
        self.builtins: dict[tuple[object, ...], Template] = {}
        self.opaque: set[str] = set()
        self.inputs: set[str] = set()
        self.analyses: dict[int, tuple[Any, Any]] = {}
        self.region_depth = 0
        self.call_depth = 0
        self.unrolled = 1
        self.work = self.recursions = 0
        self.truncation: tuple[str, Any] | None = None
        self.run: Callable[[Any], None]
        """Runs a statement. It is set from outside, since statements and expressions call each other."""
        self.call: Callable[[Any], Value]

    def locate(self, node: Any) -> Location:
        span = getattr(node, "span", None)
        return self.chunk.locate(span.start_line, span.start_column) if span else self.chunk.locate()

    def warn(self, message: str, node: Any = None) -> None:
        if message not in self.warnings:
            self.warnings[message] = self.locate(node)

    def assume(self, gate: Any) -> None:
        """Record a well-known gate that the source uses without defining it."""
        if gate.name not in self.assumed:
            self.assumed[gate.name] = self.locate(gate)

    def messages(self) -> list[str]:
        found = [f"{where}: {message}" for message, where in self.warnings.items()]
        if self.assumed:
            names, where = ", ".join(f"'{name}'" for name in self.assumed), next(iter(self.assumed.values()))
            found.append(f"{where}: no definition or include for {names}; the usual meaning is taken")
        return found

    def find(self, name: str) -> Any:
        for scope in reversed(self.scopes):
            if name in scope:
                return scope[name]
        outer = self.globals.get(name)
        return outer if isinstance(outer, Cell) and outer.constant else None

    def lookup(self, name: str) -> Any:
        found = self.find(name)
        if found is not None:
            return found
        if name in reals.CONSTANTS:
            return reals.CONSTANTS[name]
        if name in self.globals:
            hint = "a gate or subroutine sees only its arguments and global constants"
            raise CompileError(f"'{name}' is not visible here", hint)
        visible = [known for scope in self.scopes for known in scope if known[0] not in "$#"]
        raise CompileError(f"'{name}' is not declared", suggestion(name, visible))

    def bind(self, name: str, meaning: Any) -> None:
        if name in self.scopes[-1] or (self.at_top() and name in self.subroutines):
            raise CompileError(f"'{name}' is declared twice")
        self.scopes[-1][name] = meaning

    def at_top(self) -> bool:
        return self.scopes[-1] is self.globals

    @contextmanager
    def scope(self) -> Iterator[None]:
        self.scopes.append({})
        yield
        self.scopes.pop()

    @contextmanager
    def frame(self, out: Emitter | None = None) -> Iterator[None]:
        """The scope of one call of a gate or a subroutine."""
        if self.call_depth >= limits.CALL_DEPTH:
            raise CompileError(f"calls are nested too deeply: the limit is {limits.CALL_DEPTH}")
        outer = self.scopes, self.chunk, self.out
        self.scopes, self.out = [{}], out or self.out
        self.call_depth += 1
        try:
            yield
        finally:
            self.call_depth -= 1
            self.scopes, self.chunk, self.out = outer

    def add_register(self, name: str, size: int | None) -> Qubits:
        first = self.program.width
        limits.check(first + (size or 1), limits.QUBITS, "qubits")
        self.program.width += size or 1
        self.program.declarations.append(Register(name, size, first, self.out.position))
        return Qubits(range(first, self.program.width), size is None)

    def new_cell(self, name: str, kind: Type, *, is_global: bool = False) -> Cell:
        position = self.out.position

        def declare(own_name: str, own_type: Type) -> Variable:
            storage = {"angle": "bit"}.get(own_type.kind, own_type.kind)
            variable = Variable(own_name.lstrip("#"), storage, own_type.size, is_global and own_name == name, position)
            self.program.declarations.append(variable)
            return variable

        cell: Cell
        if kind.dimensions or kind.kind in ("float", "duration") or kind == Type("angle"):
            cell = Cell(name, kind, kind.zero())
        elif kind.kind in ("int", "uint"):
            cell = IntegerCell(name, kind, declare)
        else:
            cell = BitCell(name, kind, declare, zeroed=is_global and kind.kind != "bool")
        cell.depth = self.region_depth
        return cell

    def outputs(self) -> Iterator[StoredCell]:
        """The global variables that stand in the output."""
        return (cell for cell in self.globals.values() if isinstance(cell, StoredCell) and cell.declared)


def suggestion(name: str, known: Iterable[str]) -> str | None:
    """The nearest name; a name that only differs in case, or that this one extends, comes first."""
    names = sorted(known)
    close = [other for other in names if other.lower() == name.lower()]
    close += [other for other in names if other == name[:-1] and len(other) > 1]
    close += difflib.get_close_matches(name, names, 1)
    return f"did you mean '{close[0]}'?" if close else None
