"""Applies a plan: each way takes its angles, and their rotations become its kind of op."""

from __future__ import annotations

from qcc.ir import ops
from qcc.ir.ops import Op, Program
from qcc.lower.layout import Layout


def _routed(program: Program, kinds: dict[int, str]) -> Program:
    """A group keeps the rotations that go to the bank, for they may be batched."""
    banked = {angle for angle, kind in kinds.items() if kind == ops.BANK}

    def rewrite(block: list[Op], _: int) -> list[Op]:
        routed: list[Op] = []
        for op in block:
            if op.kind == ops.RZ:
                routed.append(Op(kinds[op.angle], op.wires, op.angle, op.position))
            elif op.kind == ops.GROUP and not banked.issuperset(op.turns):
                members = [Op(kinds[angle], (wire,), angle, op.position) for wire, angle in zip(op.wires, op.turns)]
                routed += [member for member in members if member.kind != ops.BANK]
                if kept := [(member.wires[0], member.angle) for member in members if member.kind == ops.BANK]:
                    wires, turns = zip(*kept)
                    routed.append(Op(op.kind, wires, turns, op.position))
            else:
                routed.append(op)
        return routed

    return ops.map_blocks(program, rewrite)


def route(layout: Layout) -> Layout:
    kinds: dict[int, str] = {}
    for way in layout.plan.ways:
        left = {angle: count for angle, count in layout.program.uses.items() if angle not in kinds}
        way = way.take(left, layout.budget)
        kinds |= dict.fromkeys(way.uses, way.kind)
        layout = layout.updated(way)
    return layout.updated(program=_routed(layout.program, kinds))
