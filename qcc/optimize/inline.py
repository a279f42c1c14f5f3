"""Opens small loops and subroutines, and turns a run of equal calls into a loop."""

from __future__ import annotations

from collections import Counter
from itertools import groupby
from weakref import WeakKeyDictionary

from qcc.ir import ops
from qcc.ir.ops import Op, Program

_UNROLLED_OPS = 256
_INLINED_OPS = 1000
_ADDED_OPS = 2_000_000
_FEW_SITES = 3
_OPS_AT_FEW_SITES = 100_000
_INLINED: WeakKeyDictionary[Program, Program] = WeakKeyDictionary()
"""The same source gives the same object, so that lifting knows it again."""


def _stored(block: list[Op]) -> int:
    return len(block) + sum(
        _stored(inner) for op in ops.regions(block) if op.kind != ops.CALL for inner, _ in ops.children(op)
    )


def _roll_calls(block: list[Op], _: int) -> list[Op]:
    rolled: list[Op] = []
    for key, run in groupby(block, lambda op: op.kind == ops.CALL and (op.wires, op.routine)):
        same = list(run)
        rolled += (
            [Op(ops.LOOP, same[0].wires, ops.Loop(len(same), same[:1]), same[0].position)]
            if key and len(same) > 1
            else same
        )
    return rolled


def inline(program: Program) -> Program:
    if len(program.blocks) == 1:
        return program
    if program not in _INLINED:
        _INLINED[program] = _inlined(program)
    return _INLINED[program]


def _inlined(program: Program) -> Program:
    program = ops.map_blocks(program, _roll_calls)
    sites = Counter(op.routine.identity for block, _ in program.blocks for op in block if op.kind == ops.CALL)

    room = _ADDED_OPS

    def fits(op: Op) -> bool:
        kind, _, region, _ = op
        if kind == ops.LOOP:
            return region.condition is None and region.count * _stored(region.body) <= _UNROLLED_OPS
        few = sites[region.identity] <= _FEW_SITES
        return sites[region.identity] * _stored(region.body) <= (_OPS_AT_FEW_SITES if few else _INLINED_OPS)

    def open_regions(block: list[Op], _: int) -> list[Op]:
        nonlocal room
        opened: list[Op] = []
        for op in block:
            kind, wires, region, position = op
            if kind not in (ops.LOOP, ops.CALL) or room <= 0 or not fits(op):
                opened.append(op)
            elif region.body:
                copy = region.body * region.count if kind == ops.LOOP else ops.rewire(region.body, wires, position)
                opened += copy
                room -= len(copy)
        return ops.fuse_cliffords(opened)

    return ops.map_blocks(program, open_regions)
