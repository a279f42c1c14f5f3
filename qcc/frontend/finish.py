"""Turns what was emitted into the program: late assignments go in, and classical code that nothing reads goes."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from operator import itemgetter

from qcc.frontend.classical.cells import StoredCell
from qcc.frontend.context import Context
from qcc.frontend.emitter import Point, ProgramEmitter
from qcc.ir import classical, ops
from qcc.ir.classical import Variable
from qcc.ir.ops import Op, Program

_CLASSICAL = frozenset({ops.IF, ops.LOOP, ops.ASSIGN, ops.MEASURE})


def _store_globals(context: Context) -> set[Variable]:
    """Gives the source's variables that stand in the output their last values."""
    kept = set()
    for cell in context.globals.values():
        if isinstance(cell, StoredCell) and cell.declared:
            is_dropped = context.options.bits_only and cell.type.is_integer
            if cell.is_used or (None in cell.known and not is_dropped):
                kept.add(cell.declared)
                for index in range(len(cell.known)) if cell.born else list(cell.origins):
                    cell.store(index)
    return kept


def _insert(late: list[tuple[Point, Op]]) -> None:
    by_block: defaultdict[int, list[tuple[Point, Op]]] = defaultdict(list)
    for point, op in sorted(late, key=lambda entry: (entry[0].offset, entry[0].serial)):
        by_block[id(point.block)].append((point, op))
    for entries in by_block.values():
        block, merged, done = entries[0][0].block, list[Op](), 0
        for point, op in entries:
            merged += (*block[done : point.offset], op)
            done = point.offset
        block[:done] = merged


class _Sweep:
    """Drops empty regions and the assignments to variables that are not wanted, and notes what is left."""

    def __init__(self, wanted: set[Variable] | None) -> None:
        self.wanted = wanted
        self.read: set[Variable] = set()
        self.written: set[Variable] = set()

    def block(self, block: list[Op]) -> list[Op]:
        return [kept for op in block if (kept := self._op(op) if op.kind in _CLASSICAL else op)]

    def _reads(self, expression: classical.Expression) -> None:
        self.read.update(map(itemgetter(0), classical.references(expression)))

    def _op(self, op: Op) -> Op | None:
        if op.kind == ops.MEASURE:
            self.written.update(op.target[:1] if op.target else ())
            return op
        if op.kind == ops.ASSIGN:
            variable, _, value = op.argument
            if self.wanted is not None and variable not in self.wanted:
                return None
            self.written.add(variable)
            self._reads(value)
            return op
        if op.kind == ops.LOOP:
            loop = replace(op.loop, body=self.block(op.loop.body))
            self._reads(loop.condition or False)
            return Op(op.kind, ops.touched(loop.body), loop, op.position) if loop.body or loop.condition else None
        sides = self.block(op.branch.then), self.block(op.branch.otherwise)
        if not any(sides):
            return None
        self._reads(op.branch.condition)
        return Op(op.kind, ops.touched(*sides), ops.Branch(op.branch.condition, *sides), op.position)


def finish(context: Context, out: ProgramEmitter) -> Program:
    program, body, kept = context.program, out.body, _store_globals(context)
    if out.has_classical_code:
        _insert(out.late)
        sweep = _Sweep(None)
        body = sweep.block(body)
        if not sweep.written <= sweep.read | kept:
            sweep = _Sweep(sweep.read | kept)
            body = sweep.block(body)
        used = kept | sweep.read | sweep.written
        program.declarations = [d for d in program.declarations if not isinstance(d, Variable) or d in used]
    program.body = ops.fuse_cliffords(body)
    return program
