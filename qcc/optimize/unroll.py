"""Doubles the body of a loop for as long as rotations merge from one turn into the next."""

from __future__ import annotations

from qcc.ir import ops
from qcc.ir.ops import Op, Program
from qcc.optimize.merge import merge_block
from qcc.optimize.prices import Prices

_LONGEST_BODY = 4000
_LEAST_GAIN = 0.02


def unroll(program: Program, prices: Prices) -> Program:
    def doubled(op: Op, times: int) -> list[Op]:
        _, wires, loop, position = op
        count, body = loop.count, loop.body
        peeled: list[Op] = []
        while count > 1 and len(body) <= _LONGEST_BODY:
            twice = merge_block(body + body)
            runs = count // 2 * times
            if prices.of_block(twice, runs) >= prices.of_block(body, 2 * runs) * (1 - _LEAST_GAIN):
                break
            peeled += body * (count % 2)
            count, body = count // 2, twice
        return peeled + (body if count == 1 or not body else [Op(ops.LOOP, wires, ops.Loop(count, body), position)])

    def rewrite(block: list[Op], times: int) -> list[Op]:
        counted = [op.kind == ops.LOOP and op.loop.condition is None for op in block]
        if not any(counted):
            return block
        return merge_block(
            [new for op, is_loop in zip(block, counted) for new in (doubled(op, times) if is_loop else [op])]
        )

    return ops.map_blocks(program, rewrite) if len(program.blocks) > 1 else program
