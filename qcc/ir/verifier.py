"""The rules that every pass must keep, as a list of small checks."""

from __future__ import annotations

from collections.abc import Iterator

from qcc.ir import classical, ops
from qcc.ir.ops import Op, Program

_ARITY = {ops.CX: 2, ops.AND: 3, ops.UNAND: 3, ops.ASSIGN: 0, ops.PREPARE: 0} | dict.fromkeys(
    (ops.CLIFFORD, ops.RZ, ops.EXACT, ops.WORD, ops.BANK, ops.TABLE, ops.MEASURE, ops.RESET), 1
)


class InvalidIR(Exception):
    """A fault in qcc, never in its input."""


def each_value_is_used_once(program: Program, block: list[Op]) -> Iterator[Op]:
    return (op for op in block if len(set(op.wires)) != len(op.wires))


def ops_have_their_arity(program: Program, block: list[Op]) -> Iterator[Op]:
    for op in block:
        expected = op.argument.width if op.kind in (ops.CALL, ops.BATCH) else _ARITY.get(op.kind, len(op.wires))
        if len(op.wires) != expected + (op.kind == ops.WORD and op.wires[-1] < 0 and len(op.wires) > 1):
            yield op


def wires_are_declared(program: Program, block: list[Op]) -> Iterator[Op]:
    return (op for op in block if not all(-program.scratch <= wire < program.width for wire in op.wires))


def regions_list_their_wires(program: Program, block: list[Op]) -> Iterator[Op]:
    for op in ops.regions(block):
        allowed = set(range(op.routine.width) if op.kind == ops.CALL else op.wires)
        if not allowed.issuperset(ops.touched(*(inner for inner, _ in ops.children(op)))):
            yield op


def scratch_is_released_in_its_block(program: Program, block: list[Op]) -> Iterator[Op]:
    held: dict[int, Op] = {}
    for op in block:
        kind, wires = op.kind, op.wires
        if (kind == ops.AND and wires[2] in held) or (kind == ops.UNAND and wires[2] not in held):
            yield op
        elif kind in (ops.UNAND, ops.RESET):
            held.pop(wires[-1], None)
        elif held and kind in ops.REGIONS:
            yield op
        elif kind not in (ops.MEASURE, ops.WORD):
            held |= {wire: op for wire in wires if wire < 0}
    yield from held.values()


def variables_are_declared(program: Program, block: list[Op]) -> Iterator[Op]:
    declared = set(program.declarations)
    for op in block:
        used = [op.argument[:2]] if op.kind in (ops.MEASURE, ops.ASSIGN) and op.argument else []
        if op.kind in (ops.IF, ops.LOOP, ops.ASSIGN):
            used += classical.references(op.argument[2] if op.kind == ops.ASSIGN else op.argument.condition)
        if any(v not in declared or (i is not None and not 0 <= i < (v.size or 0)) for v, i in used):
            yield op


CHECKS = (
    each_value_is_used_once,
    ops_have_their_arity,
    wires_are_declared,
    regions_list_their_wires,
    scratch_is_released_in_its_block,
    variables_are_declared,
)


def verify(program: Program) -> None:
    for block, _ in program.blocks:
        for check in CHECKS:
            for op in check(program, block):
                raise InvalidIR(f"{check.__name__.replace('_', ' ')}: broken by {op.kind} on {op.wires}")
