"""Reorders commuting ops so that equal rotations are ready together, and groups them."""

from __future__ import annotations

import heapq
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import islice

from qcc.ir import angles, cliffords, ops
from qcc.ir.ops import Op, Program

_DIAGONAL = [matrix[2][2] == 1 for matrix in cliffords.MATRICES]
_MOVABLE = {ops.CLIFFORD, ops.CX, ops.RZ, ops.EXACT, ops.AND, ops.UNAND, ops.RESET}
_Z, _X, _NEITHER = range(3)
_SEGMENT = 200_000
_WIDEST_GROUP = 256
_LINKED_ANGLES = 20_000
_PARITY = "parity"
"""CNOT, rotation, CNOT as one op. It is diagonal, so a whole layer of them can be ready at once."""
_ROTATIONS = (ops.RZ, _PARITY)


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
    if kind == _PARITY:
        return _Z, _Z
    return (_NEITHER,) if kind == ops.RESET else (_Z,) if len(op.wires) == 1 else (_Z, _Z, _NEITHER)


def _with_parities(segment: list[Op], related: set[int]) -> list[Op]:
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
                op = Op(_PARITY, op.wires, rotation.angle, rotation.position)
        for wire in op.wires:
            before_last[wire], last[wire] = last.get(wire, -2), len(found)
        found.append(op)
    return [op for op in found if op is not None]


def _take_group(segment: list[Op], waiting: dict[int, list[int]], angle: int) -> list[int]:
    """Waiting rotations by `angle` and its doublings that can be applied side by side."""
    taken: list[int] = []
    targets: set[int] = set()
    controls: set[int] = set()
    while angle in waiting:
        queue, own, left = waiting[angle], list[int](), list[int]()
        while queue and max(len(own), len(left)) < _WIDEST_GROUP:
            index = heapq.heappop(queue)
            *control, target = segment[index].wires
            if target in targets or target in controls or not targets.isdisjoint(control):
                left.append(index)
            else:
                own.append(index)
                targets.add(target)
                controls.update(control)
        if len(own) > 2:
            # A batch pays for each 1 in the binary form of its size; the rest may find partners later.
            size = 1 << (len(own).bit_length() - 1)
            own, left = own[:size], own[size:] + left
        for index in left:
            heapq.heappush(queue, index)
        if not queue:
            del waiting[angle]
        taken += own
        angle = angles.doubled(angle)
    return taken


def _group_ops(members: list[Op]) -> list[Op]:
    frame: list[Op] = [Op(ops.CX, op.wires, None, op.position) for op in members if op.kind == _PARITY]
    wires, turns, position = (
        tuple([op.wires[-1] for op in members]),
        tuple([op.angle for op in members]),
        members[0].position,
    )
    return [
        *frame,
        Op(ops.GROUP, wires, turns, position) if len(wires) > 1 else Op(ops.RZ, wires, turns[0], position),
        *frame,
    ]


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


def _schedule(segment: list[Op], related: set[int], halves: dict[int, list[int]]) -> list[Op]:
    """Runs all that can run, then the waiting angle that comes first in the source, with its doublings."""
    if sum([op.kind == ops.RZ and op.angle in related for op in segment]) < 2:
        return segment
    segment = _with_parities(segment, related)
    layers, blocked = _dependencies(segment)
    ready = [index for index, count in enumerate(blocked) if not count]
    waiting: dict[int, list[int]] = {}
    earliest: list[int] = []
    done = [False] * len(segment)
    scheduled: list[Op] = []

    def finish(index: int) -> None:
        done[index] = True
        for layer in layers[index]:
            layer.pending -= 1
            if not layer.pending and layer.next:
                for member in layer.next.members:
                    blocked[member] -= 1
                    if not blocked[member]:
                        heapq.heappush(ready, member)

    while True:
        while ready:
            index = heapq.heappop(ready)
            op = segment[index]
            if op.kind in _ROTATIONS and op.angle in related:
                heapq.heappush(waiting.setdefault(op.angle, []), index)
                heapq.heappush(earliest, index)
            else:
                scheduled.append(op)
                finish(index)
        while earliest and done[earliest[0]]:
            heapq.heappop(earliest)
        if not earliest:
            return scheduled
        angle = segment[earliest[0]].angle
        while lower := [half for half in halves.get(angle, ()) if half in waiting]:
            angle = lower[0]
        group = _take_group(segment, waiting, angle)
        scheduled += _group_ops([segment[index] for index in group])
        for index in group:
            finish(index)


def schedule(program: Program) -> Program:
    uses = program.uses
    halves: defaultdict[int, list[int]] = defaultdict(list)
    for angle in islice(uses, _LINKED_ANGLES):
        if (twice := angles.doubled(angle)) in uses:
            halves[twice].append(angle)
    related = {angle for angle, count in uses.items() if count > 1}.union(halves, *halves.values())
    if not related:
        return program

    def rewrite(block: list[Op], _: int) -> list[Op]:
        scheduled: list[Op] = []
        start = 0
        for index, op in enumerate(block):
            if op.kind not in _MOVABLE or index - start == _SEGMENT:
                scheduled += [*_schedule(block[start:index], related, halves), op]
                start = index + 1
        return scheduled + _schedule(block[start:], related, halves)

    return ops.map_blocks(program, rewrite, same_uses=True)
