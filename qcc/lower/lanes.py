"""Gives mixed words ancillas of their own, so that they run side by side.

Lane 0 is the first carry, which they would all share. Each further lane is a new scratch wire, the second of its op.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import cycle

from qcc.ir import ops
from qcc.ir.mixed import MixedWord
from qcc.ir.ops import Op
from qcc.lower.layout import Layout
from qcc.lower.lowered import Lowered

_NEAR_BEST = 1.03
_FEWER = 0.7


def _is_mixed(op: Op, lowered: Lowered) -> bool:
    return op.kind == ops.WORD and isinstance(lowered.rotations[op.angle], MixedWord)


def _wires(lowered: Lowered) -> list[int]:
    return sorted({op.wires[0] for block, _ in lowered.program.blocks for op in block if _is_mixed(op, lowered)})


def _with_lanes(lowered: Lowered, count: int) -> Lowered:
    """A lane to a wire, if there are enough. Otherwise words take turns, for neighbours are likeliest to overlap."""
    if count <= 1:
        return lowered
    program, wires = lowered.program, _wires(lowered)
    lanes = [(), *((-program.scratch - lane,) for lane in range(1, count))]
    own, turns = dict(zip(wires, lanes)) if count >= len(wires) else None, cycle(lanes)

    def rewrite(block: list[Op], _: int) -> list[Op]:
        return [
            op._replace(wires=op.wires + (own[op.wires[0]] if own else next(turns))) if _is_mixed(op, lowered) else op
            for op in block
        ]

    return replace(lowered, program=replace(ops.map_blocks(program, rewrite), scratch=program.scratch + count - 1))


def _most(lowered: Lowered, cap: float) -> int:
    return int(min(len(_wires(lowered)), cap - lowered.ancillas + 1))


def widest(lowered: Lowered, cap: float) -> Lowered:
    return _with_lanes(lowered, _most(lowered, cap))


def shallowest(lowered: Lowered, cap: float) -> Lowered:
    """With the fewest lanes that come near the least depth."""
    best, count = widest(lowered, cap), _most(lowered, cap)
    good_enough = _NEAR_BEST * best.t_depth
    while count > 1 and (narrower := _with_lanes(lowered, count := int(_FEWER * count))).t_depth <= good_enough:
        best = narrower
    return best


def spread(layout: Layout) -> Layout:
    if layout.options.minimize != "depth":
        return layout
    return replace(layout, lowered=shallowest(layout.lowered, layout.options.cap))
