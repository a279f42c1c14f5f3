"""Removes pairs of equal CNOTs that merging has left with nothing between them."""

from __future__ import annotations

from collections import defaultdict

from qcc.ir import cliffords, ops
from qcc.ir.ops import Op, Program


def _cancel(block: list[Op], _: int) -> list[Op]:
    kept: list[Op | None] = []
    stacks: defaultdict[int, list[int]] = defaultdict(lambda: [-1])
    for op in block:
        kind, wires, argument, position = op
        if kind == ops.CX or kind == ops.CLIFFORD:
            place = stacks[wires[0]][-1]
            earlier = kept[place] if place >= 0 else None
            if earlier and earlier.kind == kind and earlier.wires == wires and stacks[wires[-1]][-1] == place:
                product = cliffords.THEN[earlier.clifford][argument] if kind == ops.CLIFFORD else 0
                kept[place] = Op(kind, wires, product, position) if product else None
                for wire in () if product else wires:
                    stacks[wire].pop()
                continue
        for wire in wires:
            stacks[wire].append(len(kept))
        kept.append(op)
    return [op for op in kept if op is not None]


def cancel(program: Program) -> Program:
    return ops.map_blocks(program, _cancel, same_uses=True)
