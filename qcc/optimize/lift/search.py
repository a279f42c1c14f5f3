"""Finds the windows of a graph through which an axis passes on every wire.

Six random states are run through once. An axis passes from one point of a wire to another if its mean is the same at
both in every state, so that the two points' Bloch vectors, side by side, make a singular matrix. A wide circuit is
folded onto a few wires: that spoils only the windows in which a wire loses its place.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations

import numpy as np

from qcc.ir.ops import Op
from qcc.maths.arrays import Array
from qcc.optimize.lift import states, tables
from qcc.optimize.lift.graph import Graph, is_gate
from qcc.optimize.lift.states import States

STATES = 6
_SINGULAR, _LEAST_MISS = 1e-8, 1e-5
_BAND = 64
_SEEDS_PER_GATE, _SMALLEST_SEED = 2, 5
_RARE_REUSE = 0.002
_ROWS = np.array(list(combinations(range(STATES), 3)))
_SIGNS = (-1.0) ** _ROWS.sum(1)


def places(gates: Sequence[Op]) -> int:
    """How many wires to simulate: enough that nearly every wire still has its place when it is next used."""
    order: list[int] = []
    depths = Counter[int]()
    for op in gates:
        for wire in op.wires:
            if wire in order:
                depths[order.index(wire) + 1] += 1
                order.remove(wire)
            order.insert(0, wire)
        del order[tables.WIDEST :]
    needed, lost = len(order), 0
    while needed > 3 and (lost := lost + depths[needed]) <= _RARE_REUSE * len(gates):
        needed -= 1
    return max([min(needed + 1, len(order)), *(len(op.wires) for op in gates)])


def _minors(points: Array) -> Array:
    """A determinant of two halves is a signed sum of products of their minors. `points` is by state, axis and gate."""
    a, b, c = (points[_ROWS[:, column]].transpose(1, 0, 2) for column in range(3))
    minors: Array = np.sum([a[i] * (b[i - 2] * c[i - 1] - b[i - 1] * c[i - 2]) for i in range(3)], 0)
    minors /= np.sqrt((minors * minors).sum(0))
    return minors.T


class _Wire:
    """Bit e of passes[s] tells whether an axis passes through its gates number s to e."""

    def __init__(self, nodes: list[int], points: Array, minors: Array, before: Array, after: Array) -> None:
        """`before` and `after` give the numbers of the Bloch vectors at each gate, among `points` and their minors."""
        self.points, self.before, self.after = points, before, after
        self.nodes, self.number = nodes, {node: number for number, node in enumerate(nodes)}
        self.passes: list[int] = []
        starts, ends = minors[before] * _SIGNS, minors[after, ::-1].copy()
        for top in range(0, len(nodes), _BAND):
            through = np.packbits(np.abs(starts[top : top + _BAND] @ ends[top:].T) < _SINGULAR, 1, "little")
            self.passes += [int.from_bytes(row.tobytes(), "little") >> s << top + s for s, row in enumerate(through)]
        self.reach = list(accumulate((row.bit_length() for row in self.passes), max))

    def is_singular(self, first: int, last: int) -> bool:
        """Surer than `passes`: gates near the identity miss narrowly in three directions, and those multiply."""
        both = self.points[:, :, [self.before[self.number[first]], self.after[self.number[last]]]]
        values = np.linalg.svd(both.reshape(STATES, -1), compute_uv=False)
        return bool(values[-1] < _LEAST_MISS * values[0])

    def _is_sure(self, first: int, last: int) -> bool:
        """By the numbers of two gates. Only a long stretch is doubted."""
        return last - first < _BAND or self.is_singular(self.nodes[first], self.nodes[last])

    def bridges(self) -> Iterator[tuple[int, int]]:
        """The stretches in which an axis is lost at the first gate, and back after the last."""
        for first, (row, below) in enumerate(zip(self.passes, self.passes[1:])):
            corners = (row & ~(row << 1) & ~below) >> first + 2
            for _ in range(_SEEDS_PER_GATE):
                if corners:
                    if self._is_sure(first, last := first + 1 + (corners & -corners).bit_length()):
                        yield self.nodes[first], self.nodes[last]
                    corners &= corners - 1

    def around(self, first: int, last: int) -> tuple[int, int] | None:
        """The shortest stretch that passes an axis and holds these two nodes."""
        first, last, best = self.number[first], self.number[last], None
        while first >= 0 and self.reach[first] > last and (not best or last - first < best[1] - best[0]):
            if later := self.passes[first] >> last:
                end = last + (later & -later).bit_length() - 1
                best = (first, end) if not best or end - first < best[1] - best[0] else best
            first -= 1
        return best and (self.nodes[best[0]], self.nodes[best[1]])

    def within(self, kept: int, end: int) -> int:
        """The node nearest to `end` that an axis passes to, or from, the node `kept`."""
        kept, end = self.number[kept], self.number[end]
        if end >= kept:
            row = self.passes[kept] & (2 << end) - 1
            while row and not self._is_sure(kept, row.bit_length() - 1):
                row ^= 1 << row.bit_length() - 1
            return self.nodes[max(row.bit_length() - 1, kept)]
        firsts = (first for first in range(end, kept) if self.passes[first] >> kept & 1 and self._is_sure(first, kept))
        return self.nodes[next(firsts, kept)]


def _wires(graph: Graph, bits: int) -> dict[int, _Wire]:
    machine = States(states.random(STATES, bits), range(-bits, 0))
    densities: list[Array] = []
    latest: dict[int, int] = {}
    """The number of the wire's last Bloch vector. Each density matrix gives two."""
    seen: defaultdict[int, list[tuple[int, int, int]]] = defaultdict(list)

    def look(wires: Sequence[int]) -> None:
        for at in range(0, len(wires), 2):
            pair = wires[at : at + 2] if at + 1 < len(wires) else wires[-2:]
            latest[pair[0]], latest[pair[1]] = 2 * len(densities), 2 * len(densities) + 1
            densities.append(machine.density(pair))

    for node, op in enumerate(graph.nodes):
        if is_gate(op):
            if machine.admit(op.wires):
                look(op.wires)
            starts = [latest[wire] for wire in op.wires]
            machine.apply(op, [states.unitary(graph.before(wire, node)) for wire in op.wires])
            look(op.wires)
            for wire, start in zip(op.wires, starts):
                seen[wire].append((node, start, latest[wire]))
    points = states.bloch(np.array(densities)).transpose(1, 3, 0, 2).reshape(STATES, 3, -1)
    minors = _minors(points)
    columns = {wire: np.array(found).T for wire, found in seen.items()}
    return {
        wire: _Wire(nodes.tolist(), points, minors, starts, ends) for wire, (nodes, starts, ends) in columns.items()
    }


class Search:
    def __init__(self, graph: Graph, bits: int) -> None:
        self.graph, self.wires = graph, _wires(graph, bits)

    def seeds(self) -> list[int]:
        """The largest come first."""
        graph = self.graph
        spans = (graph.future[first] & graph.past[last] for w in self.wires.values() for first, last in w.bridges())
        large = (span for span in spans if span.bit_count() >= _SMALLEST_SEED or span & graph.wide)
        return sorted(dict.fromkeys(large), key=int.bit_count, reverse=True)

    def confirms(self, window: int) -> bool:
        """Far quicker than to run a long window and find that it is no diagonal."""
        return all(self.wires[wire].is_singular(*ends) for wire, ends in self.graph.ends(window).items())

    def least(self, window: int, taken: int) -> int:
        """A small window that holds this one and passes an axis on every wire, or 0."""
        graph = self.graph
        while True:
            window = graph.hull(window)
            ends = graph.ends(window)
            if window & (graph.fences | taken) or len(ends) > tables.WIDEST:
                return 0
            growth = []
            for wire, (first, last) in ends.items():
                wider = self.wires[wire].around(first, last)
                if not wider:
                    return 0
                growth.append(graph.on[wire] & (2 << wider[1]) - (1 << wider[0]) & ~window)
            if not any(growth):
                return window
            window |= max(growth, key=int.bit_count)

    def greatest(self, window: int, taken: int) -> int:
        """The window, stretched forwards and then backwards on its own wires for as long as axes pass."""
        return self._stretched(self._stretched(window, taken, forwards=True), taken, forwards=False)

    def _stretched(self, window: int, taken: int, forwards: bool) -> int:
        graph, ends = self.graph, self.graph.ends(window)
        cones = graph.future if forwards else graph.past
        beside, barred = 0, graph.fences | taken
        for wire, nodes in graph.on.items():
            if wire in ends:
                beside |= nodes & (-2 << ends[wire][1] if forwards else (1 << ends[wire][0]) - 1)
            else:
                barred |= nodes
        for wire, (first, last) in ends.items():  # A gate that is on the other side of the window on some wire
            barred |= graph.on[wire] & ((1 << first) - 1 if forwards else -2 << last)
        while True:
            for near, far in graph.ends(beside & barred).values():
                beside &= ~cones[near if forwards else far]
            barred = 0
            for wire, (first, last) in graph.ends(window | beside).items():
                end = self.wires[wire].within(*((first, last) if forwards else (last, first)))
                barred |= beside & graph.on[wire] & (-2 << end if forwards else (1 << end) - 1)
            if not barred:
                return window | beside if graph.hull(window | beside) == window | beside else window
