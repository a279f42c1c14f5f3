"""Reorders commuting ops so that equal rotations are ready together, and groups them."""

from __future__ import annotations

import heapq
from collections import defaultdict
from itertools import islice

from qcc.ir import angles, ops
from qcc.ir.ops import Op, Program
from qcc.optimize.ready import PARITY, ROTATIONS, Ready, reordered, with_parities

_WIDEST_GROUP = 256
_LINKED_ANGLES = 20_000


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
    frame: list[Op] = [Op(ops.CX, op.wires, None, op.position) for op in members if op.kind == PARITY]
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


def _schedule(segment: list[Op], related: set[int], halves: dict[int, list[int]]) -> list[Op]:
    """Runs all that can run, then the waiting angle that comes first in the source, with its doublings."""
    if sum([op.kind == ops.RZ and op.angle in related for op in segment]) < 2:
        return segment
    segment = with_parities(segment, related)
    ready = Ready(segment)
    waiting: dict[int, list[int]] = {}
    earliest: list[int] = []
    done = [False] * len(segment)
    scheduled: list[Op] = []

    while True:
        for index in ready:
            op = segment[index]
            if op.kind in ROTATIONS and op.angle in related:
                heapq.heappush(waiting.setdefault(op.angle, []), index)
                heapq.heappush(earliest, index)
            else:
                scheduled.append(op)
                ready.finish(index)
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
            done[index] = True
            ready.finish(index)


def schedule(program: Program) -> Program:
    uses = program.uses
    halves: defaultdict[int, list[int]] = defaultdict(list)
    for angle in islice(uses, _LINKED_ANGLES):
        if (twice := angles.doubled(angle)) in uses:
            halves[twice].append(angle)
    related = {angle for angle, count in uses.items() if count > 1}.union(halves, *halves.values())
    if not related:
        return program

    return reordered(program, lambda segment: _schedule(segment, related, halves))
