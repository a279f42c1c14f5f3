"""Brings every rotation into (0, π/4) by the symmetries R(θ + π/2) = S·R(θ) and R(-θ) = X·R(θ)·X."""

from __future__ import annotations

from collections.abc import Iterator

from qcc.ir import angles, ops
from qcc.ir.ops import Op, Program


def _folded(block: list[Op]) -> Iterator[Op]:
    for op in block:
        kind, wires, angle, position = op
        if kind != ops.RZ or angle < angles.EIGHTH:
            yield op
        elif not angle & angles.EIGHTH_MASK:
            yield Op(ops.EXACT, wires, angle >> angles.EIGHTH_SHIFT, position)
        else:
            before, rest, after = ops.dressing(angle)
            if before:
                yield Op(ops.CLIFFORD, wires, before, position)
            yield Op(kind, wires, rest, position)
            yield Op(ops.CLIFFORD, wires, after, position)


def fold(program: Program) -> Program:
    return ops.map_blocks(program, lambda block, _: ops.fuse_cliffords(_folded(block)), same_uses=True)
