"""Which ops may run next, where ops that commute may pass each other. The two schedulers share this."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field

from qcc.ir import cliffords, ops
from qcc.ir.ops import Op, Program

_DIAGONAL = [matrix[2][2] == 1 for matrix in cliffords.MATRICES]
_MOVABLE = {ops.CLIFFORD, ops.CX, ops.RZ, ops.EXACT, ops.AND, ops.UNAND, ops.RESET}
_Z, _X, _NEITHER = range(3)
_SEGMENT = 200_000
PARITY = "parity"
"""CNOT, rotation, CNOT as one op. It is diagonal, so a whole layer of them can be ready at once."""
ROTATIONS = (ops.RZ, PARITY)


@dataclass(eq=False, slots=True)
class _Layer:
    """Neighbouring ops on a wire that commute there: all diagonal, or all CNOT targets."""

    basis: int
    pending: int = 0
    members: list[int] = field(default_factory=list)
    next: _Layer | None = None
    is_first: bool = False


def _bases(op: Op) -> tuple[int, ...]:
    kind = op.kind
    if kind == ops.CLIFFORD:
        return (_Z,) if _DIAGONAL[op.clifford] else (_NEITHER,)
    if kind == ops.CX:
        return _Z, _X
    if kind == PARITY:
        return _Z, _Z
    return (_NEITHER,) if kind == ops.RESET else (_Z,) if len(op.wires) == 1 else (_Z, _Z, _NEITHER)


def with_parities(segment: list[Op], related: Container[int]) -> list[Op]:
    found: list[Op | None] = []
    last: dict[int, int] = {}
    before_last: dict[int, int] = {}
    for op in segment:
        if op.kind == ops.CX and last.get(op.wires[0], -1) == before_last.get(op.wires[1], -2):
            opening, middle = last[op.wires[0]], last[op.wires[1]]
            first, rotation = found[opening], found[middle]
            is_frame = first and first.kind == ops.CX and first.wires == op.wires
            if is_frame and rotation and rotation.kind == ops.RZ and rotation.angle in related:
                found[opening] = found[middle] = None
                op = Op(PARITY, op.wires, rotation.angle, rotation.position)
        for wire in op.wires:
            before_last[wire], last[wire] = last.get(wire, -2), len(found)
        found.append(op)
    return [op for op in found if op is not None]


def _dependencies(segment: list[Op]) -> tuple[list[list[_Layer]], list[int]]:
    """Each op's layers, and how many of them are not yet open."""
    last: dict[int, _Layer] = {}
    layers, blocked = [], []
    for index, op in enumerate(segment):
        own, closed = [], 0
        for wire, basis in zip(op.wires, _bases(op)):
            layer = last.get(wire)
            if layer is None:
                layer = last[wire] = _Layer(basis, is_first=True)
            elif layer.basis != basis or basis == _NEITHER:
                layer.next = last[wire] = _Layer(basis)
                layer = layer.next
            layer.pending += 1
            layer.members.append(index)
            closed += not layer.is_first
            own.append(layer)
        layers.append(own)
        blocked.append(closed)
    return layers, blocked


class Ready:
    """Yields the index of each op that nothing blocks any more, the earliest first."""

    def __init__(self, segment: list[Op]) -> None:
        self.layers, self.blocked = _dependencies(segment)
        self.queue = [index for index, count in enumerate(self.blocked) if not count]

    def __iter__(self) -> Iterator[int]:
        while self.queue:
            yield heapq.heappop(self.queue)

    def finish(self, index: int) -> None:
        blocked = self.blocked
        for layer in self.layers[index]:
            layer.pending -= 1
            if not layer.pending and layer.next:
                for member in layer.next.members:
                    blocked[member] -= 1
                    if not blocked[member]:
                        heapq.heappush(self.queue, member)


def reordered(program: Program, reorder: Callable[[list[Op]], list[Op]]) -> Program:
    """Applies `reorder` to each stretch of ops that can move."""

    def rewrite(block: list[Op], _: int) -> list[Op]:
        scheduled: list[Op] = []
        start = 0
        for index, op in enumerate(block):
            if op.kind not in _MOVABLE or index - start == _SEGMENT:
                scheduled += [*reorder(block[start:index]), op]
                start = index + 1
        return scheduled + reorder(block[start:])

    return ops.map_blocks(program, rewrite, same_uses=True)
