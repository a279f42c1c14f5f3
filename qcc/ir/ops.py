"""Ops, regions and programs.

An op is a named tuple, to stay light at a million gates. Hot loops unpack it.
It consumes the current value of each wire and defines the next, so SSA numbering is implied by
order and a qubit value cannot be used twice. Source qubits are wires 0, 1, ...; scratch qubits
are wires -1, -2, ..., and are zero whenever no AND holds them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Final, NamedTuple

from qcc.ir import angles, cliffords
from qcc.ir.classical import Expression, Variable

if TYPE_CHECKING:
    from qcc.ir.bank import Batch, Expansion, Rounding


class _Fields(NamedTuple):
    kind: str
    wires: tuple[int, ...]
    argument: Any
    """Its type depends on the kind, so read it through one of Op's typed names."""
    position: int
    """Where in the source the op comes from."""


_ARGUMENT = vars(_Fields)["argument"]


class Op(_Fields):
    """Each name below is the argument, with the type that it has for some kinds."""

    __slots__ = ()
    angle: int = _ARGUMENT
    clifford: int = _ARGUMENT
    turns: tuple[int, ...] = _ARGUMENT
    target: tuple[Variable, int | None] | None = _ARGUMENT
    region: Branch | Loop | Routine = _ARGUMENT
    branch: Branch = _ARGUMENT
    loop: Loop = _ARGUMENT
    routine: Routine = _ARGUMENT
    batch: Batch = _ARGUMENT
    rounding: Rounding = _ARGUMENT
    expansion: Expansion = _ARGUMENT


CLIFFORD: Final = "clifford"  # argument: its number in cliffords.py
CX: Final = "cx"
RZ: Final = "rz"  # argument: the angle of diag(1, e^{iθ})
MCX: Final = "mcx"  # two or more controls, then the target
MCP: Final = "mcp"  # a phase where all of two or more wires are 1
AND: Final = "and"  # two controls, then a scratch wire
UNAND: Final = "unand"
MEASURE: Final = "measure"  # argument: (variable, index), or None
RESET: Final = "reset"
BARRIER: Final = "barrier"
ASSIGN: Final = "assign"  # argument: (variable, index, expression)
IF: Final = "if"  # argument: Branch
LOOP: Final = "loop"  # argument: Loop
CALL: Final = "call"  # argument: Routine
EXACT: Final = "exact"  # argument: k, for the phase k·π/4 with k odd
GROUP: Final = "group"  # rotations that are ready together; argument: one angle for each wire
WORD: Final = "word"  # a rotation by a word; a second wire is a mixed word's own ancilla
BANK: Final = "bank"  # a rotation through the bank
TABLE: Final = "table"  # argument: the angle, then a Rounding, then an Expansion
BATCH: Final = "batch"  # argument: Batch
PREPARE: Final = "prepare"  # argument: the angle of a state whose qubits are taken now

REGIONS = frozenset({IF, LOOP, CALL})


@dataclass(eq=False)
class Branch:
    condition: Expression
    then: list[Op]
    otherwise: list[Op]


@dataclass(eq=False)
class Loop:
    """`count` turns; or, with a condition, a run-time loop that is budgeted for `count` turns."""

    count: int
    body: list[Op]
    condition: Expression | None = None


@dataclass(eq=False)
class Routine:
    """A gate that is compiled once. Its body is over wires 0 to width - 1."""

    name: str
    width: int
    body: list[Op]
    identity: object = field(default_factory=object)
    """Stays the same as passes rebuild the routine."""


@dataclass(eq=False)
class Register:
    name: str
    size: int | None
    first: int
    position: int = 0


@dataclass(eq=False)
class Program:
    declarations: list[Register | Variable] = field(default_factory=list)
    width: int = 0
    body: list[Op] = field(default_factory=list)
    scratch: int = 0
    snapping: float = 0.0
    """The error of all the changes of angle made so far."""
    lifted: Mapping[str, int] = field(default_factory=dict)
    """How often each kind of lifted gate runs."""

    @cached_property
    def blocks(self) -> list[tuple[list[Op], int]]:
        """Kept, like `uses`, since passes make new programs and never change one."""
        return list(blocks(self.body)) if holds(self.body, *REGIONS) else [(self.body, 1)]

    @cached_property
    def uses(self) -> dict[int, int]:
        """The most times that each canonical angle is used, T gates left out."""
        found: dict[int, int] = {}
        for block, times in self.blocks:
            for angle, count in Counter([op.angle for op in block if op.kind in (RZ, MCP)]).items():
                if angle & angles.EIGHTH_MASK:
                    angle = angles.canonical(angle)
                    found[angle] = found.get(angle, 0) + count * times
        return found


def children(op: Op) -> list[tuple[list[Op], int]]:
    """The blocks of a region op, each with the most times that it runs."""
    kind, _, region, _ = op
    if kind == IF:
        return [(region.then, 1), (region.otherwise, 1)]
    return [(region.body, region.count if kind == LOOP else 1)]


def holds(block: Iterable[Op], *kinds: str) -> bool:
    return not set(kinds).isdisjoint(map(attrgetter("kind"), block))


def regions(block: list[Op]) -> list[Op]:
    return [op for op in block if op.kind in REGIONS] if holds(block, *REGIONS) else []


def routines(body: list[Op]) -> list[Routine]:
    """Every routine that is reached, callees first."""
    found: dict[Routine, None] = {}

    def visit(block: list[Op]) -> None:
        for op in regions(block):
            if op.kind != CALL:
                for inner, _ in children(op):
                    visit(inner)
            elif op.routine not in found:
                visit(op.routine.body)
                found[op.routine] = None

    visit(body)
    return list(found)


def blocks(body: list[Op], pick: Callable[[list[list[Op]]], list[Op]] | None = None) -> Iterator[tuple[list[Op], int]]:
    """Every stored block, with the most times that it runs. Both sides of an `if` count, unless `pick` takes one."""
    calls = dict.fromkeys(routines(body), 0)

    def visit(block: list[Op], times: int) -> Iterator[tuple[list[Op], int]]:
        yield block, times
        for op in regions(block):
            if op.kind == CALL:
                calls[op.routine] += times
            elif op.kind == IF and pick:
                yield from visit(pick([op.branch.then, op.branch.otherwise]), times)
            else:
                for inner, turns in children(op):
                    yield from visit(inner, times * turns)

    yield from visit(body, 1)
    for routine in reversed(calls):
        yield from visit(routine.body, calls[routine])


def map_blocks(program: Program, rewrite: Callable[[list[Op], int], list[Op]], *, same_uses: bool = False) -> Program:
    """Apply `rewrite(block, times)` to every block, innermost first. The input is left as it was."""
    times: dict[int, int] = {}
    for block, runs in program.blocks:
        times[id(block)] = times.get(id(block), 0) + runs
    done: dict[int, list[Op]] = {}
    rebuilt: dict[Routine, Routine] = {}

    def region(op: Op) -> Op:
        kind, wires, old, position = op
        if kind == IF:
            return Op(kind, wires, Branch(old.condition, visit(old.then), visit(old.otherwise)), position)
        if kind == LOOP:
            return Op(kind, wires, replace(old, body=visit(old.body)), position)
        if old not in rebuilt:
            rebuilt[old] = replace(old, body=visit(old.body))
        return Op(kind, wires, rebuilt[old], position)

    def visit(block: list[Op]) -> list[Op]:
        if id(block) not in done:
            inner = block if len(times) == 1 else [region(op) if op.kind in REGIONS else op for op in block]
            done[id(block)] = rewrite(inner, times[id(block)])
        return done[id(block)]

    body = visit(program.body)
    if body is program.body:
        return program
    result = replace(program, body=body)
    if same_uses:
        result.uses = program.uses
    return result


def touched(*bodies: Iterable[Op]) -> tuple[int, ...]:
    return tuple(sorted({wire for body in bodies for op in body for wire in op.wires if wire >= 0}))


def rewire(block: Iterable[Op], wires: Sequence[int], position: int) -> list[Op]:
    """A routine's body as it runs on the caller's wires."""
    placed: list[Op] = []
    for kind, local, argument, _ in block:
        if kind == LOOP:
            argument = replace(argument, body=rewire(argument.body, wires, position))
        elif kind == IF:
            sides = [rewire(side, wires, position) for side in (argument.then, argument.otherwise)]
            argument = Branch(argument.condition, *sides)
        placed.append(tuple.__new__(Op, (kind, tuple([wires[w] if w >= 0 else w for w in local]), argument, position)))
    return placed


def phase_op(wire: int, angle: int, position: int) -> list[Op]:
    """R(angle) as no op, a Clifford or a rotation."""
    angle &= angles.MASK
    if angle & angles.QUARTER_MASK:
        return [Op(RZ, (wire,), angle, position)]
    return [Op(CLIFFORD, (wire,), cliffords.QUARTER_TURNS[angle >> angles.QUARTER_SHIFT], position)] if angle else []


def dressing(angle: int) -> tuple[int, int, int]:
    """(before, θ, after): two Cliffords that make R(angle) of the canonical R(θ)."""
    quarters, negative, rest = angles.fold(angle)
    turn = cliffords.QUARTER_TURNS[quarters]
    return (cliffords.X, rest, cliffords.THEN[cliffords.X][turn]) if negative else (0, rest, turn)


def fuse_cliffords(block: Iterable[Op]) -> list[Op]:
    """Multiply each run of one-qubit Cliffords into one op, or none."""
    fused: list[Op] = []
    waiting: dict[int, Op] = {}
    then = cliffords.THEN
    for op in block:
        if op.kind == CLIFFORD:
            _, wires, clifford, position = op
            earlier = waiting.pop(wires[0], None)
            if earlier is not None:
                clifford = then[earlier.clifford][clifford]
                op = tuple.__new__(Op, (CLIFFORD, wires, clifford, position))
            if clifford:
                waiting[wires[0]] = op
            continue
        if waiting:
            for wire in op.wires:
                if wire in waiting:
                    fused.append(waiting.pop(wire))
        fused.append(op)
    fused += waiting.values()
    return fused
