"""Merges rotations about the same Pauli axis across Clifford gates, in linear time.

For each wire we hold its X and Z pulled back to the start of the block, each with a mask of the
earlier ops that it anticommutes with. Both are linear under Cliffords. A rotation joins the last
one on the same Pauli if its mask shows nothing in between.
"""

from __future__ import annotations

from dataclasses import dataclass

from qcc.ir import angles, ops
from qcc.ir.ops import Op, Program
from qcc.optimize.frame import WIDEST, Frame

_WINDOW = 8192
"""Rotations further apart than this are not merged, which keeps the masks short."""
_HUGE_BLOCK, _WINDOW_PER_WIRE = 300_000, 16


@dataclass(slots=True)
class _Rotation:
    serial: int
    place: int
    phase: int
    earlier: _Rotation | None


class _Frame(Frame):
    def __init__(self, window: int) -> None:
        self.window = window
        self.rotations: dict[tuple[int, int], _Rotation] = {}
        self.serial = self.first = 0
        self.alive = 0

    def obstruct(self, wire: int, slot: int) -> None:
        """Record an op that anticommutes with the wire's X (slot 0) or Z (slot 1) alone."""
        if self.serial - self.first >= 2 * self.window:
            self._slide()
        bit = 1 << (self.serial - self.first)
        self.mark(wire, slot, bit)
        self.alive |= bit
        self.serial += 1

    def _slide(self) -> None:
        self.first += self.window
        self.alive >>= self.window
        for rows in self.values():
            rows[:] = [(x, z, phase, mask >> self.window) for x, z, phase, mask in rows]
        self.rotations = {key: found for key, found in self.rotations.items() if found.serial >= self.first}


def _rotate(frame: _Frame, merged: list[Op | None], op: Op) -> None:
    wire = op.wires[0]
    x, z, phase, mask = frame[wire][1]
    last = frame.rotations.get((x, z))
    if last is None or last.serial < frame.first or (mask & frame.alive) >> (last.serial - frame.first):
        frame.obstruct(wire, 0)
        frame.rotations[x, z] = _Rotation(frame.serial - 1, len(merged), phase, last)
        merged.append(op)
        return
    target = merged[last.place]
    assert target is not None
    sign = 1 if phase == last.phase else -1
    total = (target.angle + sign * op.angle) & angles.MASK
    if total & angles.QUARTER_MASK:
        merged[last.place] = Op(ops.RZ, target.wires, total, target.position)
        return
    # A Clifford sum is placed here, where the frame can still take it in.
    merged[last.place] = None
    frame.alive ^= 1 << (last.serial - frame.first)
    if last.earlier:
        frame.rotations[x, z] = last.earlier
    else:
        del frame.rotations[x, z]
    for clifford in ops.phase_op(wire, sign * total, op.position):
        frame.clifford(wire, clifford.clifford)
        merged.append(clifford)


def merge_block(block: list[Op]) -> list[Op]:
    """A rotation that merges with nothing stays the same object."""
    window = _WINDOW
    if len(block) > _HUGE_BLOCK:
        window = min(window, 512 + _WINDOW_PER_WIRE * len(ops.touched(block[:_WINDOW])))
    frame = _Frame(window)
    merged: list[Op | None] = []
    for op in block:
        kind, wires, argument, _ = op
        if len(frame) > WIDEST:
            frame = _Frame(window)
        if kind == ops.RZ:
            _rotate(frame, merged, op)
            continue
        merged.append(op)
        if kind == ops.CX:
            frame.cx(wires)
        elif kind == ops.CLIFFORD:
            frame.clifford(wires[0], argument)
        elif len(wires) > WIDEST:
            frame = _Frame(window)
        else:
            diagonal = 1 if kind == ops.MEASURE else 2 if kind in (ops.AND, ops.UNAND) else 0
            for index, wire in enumerate(wires):
                frame.obstruct(wire, 0)
                if index >= diagonal:
                    frame.obstruct(wire, 1)
    kept = [op for op in merged if op is not None]
    return block if len(kept) == len(block) else ops.fuse_cliffords(kept)


def merge(program: Program) -> Program:
    return ops.map_blocks(program, lambda block, _: merge_block(block))
