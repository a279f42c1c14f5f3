"""Applies a plan: each rotation becomes a word, a call to the bank or a table look-up."""

from __future__ import annotations

from collections.abc import Container

from qcc.ir import ops
from qcc.ir.ops import Op, Program


def route(program: Program, chained: Container[int], has_table: bool) -> Program:
    otherwise = ops.TABLE if has_table else ops.WORD

    def rewrite(block: list[Op], _: int) -> list[Op]:
        routed: list[Op] = []
        for op in block:
            kind, wires, angle, position = op
            if kind == ops.RZ:
                routed.append(Op(ops.BANK if angle in chained else otherwise, wires, angle, position))
            elif kind == ops.GROUP:
                members = list(zip(wires, angle))
                routed += [Op(otherwise, (wire,), own, position) for wire, own in members if own not in chained]
                if kept := [member for member in members if member[1] in chained]:
                    routed.append(Op(kind, tuple([w for w, _ in kept]), tuple([own for _, own in kept]), position))
            else:
                routed.append(op)
        return routed

    return ops.map_blocks(program, rewrite)
