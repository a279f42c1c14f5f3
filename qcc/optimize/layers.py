"""Reorders commuting ops into few layers of rotations, each on a wire of its own, for a low T depth.

Take a rotation of the parity of two wires as an edge between them, and one of a single wire as an edge to the ground.
Edges that form a forest fit into one layer: CNOTs from the leaves inwards leave each parity on its outer wire.
"""

from __future__ import annotations

import heapq
from collections import defaultdict

from qcc.ir import angles, ops
from qcc.ir.ops import Op, Program
from qcc.optimize.ready import ROTATIONS, Ready, reordered, with_parities

_GROUND = None
_Node = int | None
_MISFITS, _MISFITS_EACH = 64, 4
"""A layer is closed once so many rotations have failed to fit, and so many more for each that fitted."""


def _ends(op: Op) -> tuple[_Node, int]:
    return op.wires[0] if len(op.wires) == 2 else _GROUND, op.wires[-1]


def _take_forest(segment: list[Op], waiting: list[int]) -> list[int]:
    parents: dict[_Node, _Node] = {}

    def root(node: _Node) -> _Node:
        while node in parents:
            parents[node] = parents.get(parents[node], parents[node])
            node = parents[node]
        return node

    taken, left = list[int](), list[int]()
    while waiting and len(left) < _MISFITS + _MISFITS_EACH * len(taken):
        index = heapq.heappop(waiting)
        first, second = map(root, _ends(segment[index]))
        if first == second:
            left.append(index)
        else:
            parents[second] = first
            taken.append(index)
    for index in left:
        heapq.heappush(waiting, index)
    return taken


def _layer(members: list[Op]) -> list[Op]:
    edges: defaultdict[_Node, list[tuple[_Node, Op]]] = defaultdict(list)
    for op in members:
        first, second = _ends(op)
        edges[first].append((second, op))
        edges[second].append((first, op))
    outwards, rotations = list[Op](), list[Op]()
    for start in (_GROUND, *edges):
        tree = [start]
        for inner in tree:
            for outer, op in edges.pop(inner, ()):
                if outer is not None and outer in edges:
                    tree.append(outer)
                    rotations.append(Op(ops.RZ, (outer,), op.angle, op.position))
                    if inner is not None:
                        outwards.append(Op(ops.CX, (inner, outer), None, op.position))
    return [*reversed(outwards), *rotations, *outwards]


def _layered(segment: list[Op]) -> list[Op]:
    inexact = {op.angle for op in segment if op.kind == ops.RZ and op.angle & angles.EIGHTH_MASK}
    if not inexact:
        return segment
    segment = with_parities(segment, inexact)
    ready, waiting, layered = Ready(segment), list[int](), list[Op]()
    while True:
        for index in ready:
            op = segment[index]
            if op.kind in ROTATIONS and op.angle in inexact:
                heapq.heappush(waiting, index)
            else:
                layered.append(op)
                ready.finish(index)
        if not waiting:
            return layered
        forest = _take_forest(segment, waiting)
        layered += _layer([segment[index] for index in forest])
        for index in forest:
            ready.finish(index)


def layer(program: Program) -> Program:
    return reordered(program, _layered)
