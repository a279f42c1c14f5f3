"""Opens small loops and subroutines, and turns a run of equal calls into a loop."""

from __future__ import annotations

from collections import Counter
from itertools import groupby

from qcc.ir import ops
from qcc.ir.ops import Op, Program

_UNROLLED_OPS = 256
_INLINED_OPS = 1000
_FEW_SITES = 3
_OPS_AT_FEW_SITES = 100_000


def _stored(block: list[Op]) -> int:
    return len(block) + sum(
        _stored(inner) for op in ops.regions(block) if op[0] != ops.CALL for inner, _ in ops.children(op)
    )


def _roll_calls(block: list[Op], _: int) -> list[Op]:
    rolled: list[Op] = []
    for key, run in groupby(block, lambda op: op[0] == ops.CALL and op[:3]):
        same = list(run)
        rolled += [(ops.LOOP, same[0][1], ops.Loop(len(same), same[:1]), same[0][3])] if key and len(same) > 1 else same
    return rolled


def inline(program: Program) -> Program:
    if len(program.blocks) == 1:
        return program
    program = ops.map_blocks(program, _roll_calls)
    sites = Counter(op[2].identity for block, _ in program.blocks for op in block if op[0] == ops.CALL)

    def open_regions(block: list[Op], _: int) -> list[Op]:
        opened: list[Op] = []
        for op in block:
            kind, wires, region, position = op
            if kind == ops.LOOP and region.condition is None and region.count * _stored(region.body) <= _UNROLLED_OPS:
                opened += region.body * region.count if region.body else []
            elif kind == ops.CALL and sites[region.identity] * _stored(region.body) <= (
                _OPS_AT_FEW_SITES if sites[region.identity] <= _FEW_SITES else _INLINED_OPS
            ):
                opened += ops.rewire(region.body, wires, position)
            else:
                opened.append(op)
        return ops.fuse_cliffords(opened)

    return ops.map_blocks(program, open_regions)
