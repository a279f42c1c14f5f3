"""How a program uses its classical variables: which it returns, which it computes, and which it reads too early."""

from __future__ import annotations

from collections.abc import Iterable

from qcc.ir import classical, ops
from qcc.ir.classical import Variable
from qcc.ir.ops import Op, Program

Place = tuple[Variable, int | None]


def places(variable: Variable) -> list[Place]:
    is_register = variable.kind == "bit" and variable.size
    return [(variable, index) for index in (range(variable.size or 0) if is_register else [None])]


def _variables(program: Program) -> list[Variable]:
    return [declared for declared in program.declarations if isinstance(declared, Variable)]


def outputs(program: Program) -> list[Variable]:
    """Those that the source marks as outputs; or, if it marks none, all its own."""
    own = [variable for variable in _variables(program) if variable.from_source]
    return [variable for variable in own if variable.is_output] or own


def computed(program: Program) -> list[Variable]:
    """Those that are more than bits to measure into."""
    assigned = {op.argument[0] for block, _ in program.blocks for op in block if op.kind == ops.ASSIGN}
    return [own for own in _variables(program) if own in assigned or own.kind != "bit" or not program.width]


def unwritten(program: Program, at_end: bool = False) -> list[Place]:
    """The bits and integers that some run may read before it has written them; `at_end`, all count as read."""
    found: dict[Place, None] = {}
    written: set[Place] = set()

    def read(reads: Iterable[Place]) -> None:
        found.update(dict.fromkeys(place for place in reads if place not in written))

    def tentatively(block: list[Op]) -> set[Place]:
        added = visit(block)
        written.difference_update(added)
        return added

    def visit(block: list[Op]) -> set[Place]:
        """What it is sure to write for the first time. A routine holds only gates."""
        added: set[Place] = set()
        for op in block if ops.holds(block, ops.MEASURE, ops.ASSIGN, ops.IF, ops.LOOP) else ():
            kind, _, argument, _ = op
            if kind == ops.MEASURE and argument:
                new = {argument}
            elif kind == ops.ASSIGN:
                read(classical.references(argument[2]))
                new = {argument[:2]}
            elif kind == ops.IF:
                read(classical.references(argument.condition))
                new = tentatively(argument.then) & tentatively(argument.otherwise)
            elif kind == ops.LOOP and argument.condition is None:
                new = tentatively(argument.body)
            elif kind == ops.LOOP:
                read(classical.references(argument.condition))
                tentatively(argument.body)
                continue
            else:
                continue
            added |= new - written
            written.update(new)
        return added

    visit(program.body)
    if at_end:
        read(place for variable in _variables(program) for place in places(variable))
    return list(found)
