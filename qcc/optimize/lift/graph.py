"""A stretch of ops as a graph: its nodes are the ops on several wires and the fences, with one-qubit runs between.

A set of nodes is a bit mask.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Sequence

from qcc.ir import ops
from qcc.ir.ops import Op
from qcc.optimize.lift import tables

GATES = frozenset({ops.CX, ops.MCX, ops.MCP})
UNITARY = GATES | {ops.RZ, ops.CLIFFORD}
_CLASSICAL = -1
"""A wire that every fence is on, which keeps their order."""


def is_gate(op: Op) -> bool:
    return op.kind in GATES and len(op.wires) <= tables.WIDEST


def after_gates(block: list[Op], start: int, gates: int, step: int = 1) -> int:
    """Where `gates` ops on several wires have gone by."""
    for place in range(start, len(block) if step > 0 else -1, step):
        gates -= len(block[place].wires) != 1
        if gates < 0:
            return place
    return len(block) if step > 0 else 0


def _lanes(op: Op) -> tuple[int, ...]:
    return op.wires if op.kind in GATES else (*op.wires, _CLASSICAL)


class Graph:
    def __init__(self, block: Iterable[Op]) -> None:
        self.nodes: list[Op] = []
        self.on: defaultdict[int, int] = defaultdict(int)
        """The nodes on each wire."""
        self.runs: defaultdict[tuple[int, int], list[Op]] = defaultdict(list)
        """By wire and by the node that the run follows, or -1."""
        self.fences = self.wide = 0
        """The nodes that are no gates, and those that are gates on three or more wires."""
        for op in block:
            if op.kind == ops.RZ or op.kind == ops.CLIFFORD:
                self.runs[op.wires[0], self.on[op.wires[0]].bit_length() - 1].append(op)
                continue
            bit = 1 << len(self.nodes)
            self.fences |= 0 if is_gate(op) else bit
            self.wide |= bit * (len(op.wires) > 2)
            for wire in _lanes(op):
                self.on[wire] |= bit
            self.nodes.append(op)
        self.past = self._cones(range(len(self.nodes)))
        self.future = self._cones(range(len(self.nodes) - 1, -1, -1))
        self.replaced: dict[int, list[Op]] = {}
        self._futures: dict[int, int] = {}
        self._ends: dict[int, dict[int, tuple[int, int]]] = {}

    def _cones(self, order: range) -> list[int]:
        cones, last = [0] * len(self.nodes), defaultdict[int, int](int)
        for node in order:
            lanes, cone = _lanes(self.nodes[node]), 1 << node
            for wire in lanes:
                cone |= last[wire]
            cones[node] = cone
            for wire in lanes:
                last[wire] = cone
        return cones

    def _previous(self, wire: int, node: int) -> int:
        return (self.on[wire] & (1 << node) - 1).bit_length() - 1

    def before(self, wire: int, node: int) -> Sequence[Op]:
        return self.runs.get((wire, self._previous(wire, node)), ())

    def inside(self, window: int) -> list[Op]:
        """Its nodes, and the runs between them."""
        found, last = list[Op](), dict[int, int]()
        for node in tables.ones(window):
            for wire in self.nodes[node].wires:
                if wire in last:
                    found += self.runs.get((wire, last[wire]), ())
                last[wire] = node
            found.append(self.nodes[node])
        return found

    def ends(self, window: int) -> dict[int, tuple[int, int]]:
        """The first and the last node on each wire of a window."""
        if window not in self._ends:
            own = [(wire, nodes) for wire, every in self.on.items() if (nodes := window & every)]
            self._ends[window] = {w: ((nodes & -nodes).bit_length() - 1, nodes.bit_length() - 1) for w, nodes in own}
        return self._ends[window]

    def hull(self, window: int) -> int:
        """With every node that lies on a path between two of its own."""
        future = past = 0
        for first, last in self.ends(window).values():
            future |= self.future[first]
            past |= self.past[last]
        return future & past

    def _future(self, window: int) -> int:
        future = 0
        for first, _ in self.ends(window).values():
            future |= self.future[first]
        return future

    def can_replace(self, window: int) -> bool:
        """Not if, as one node, it would close a cycle with the windows that are one node already."""
        future, others = self._future(window) & ~window, dict(self._futures)
        while reached := [other for other in others if other & future]:
            for other in reached:
                future |= others.pop(other)
        return not window & future

    def replace(self, window: int, body: list[Op]) -> None:
        """With its runs, those at its ends included. The body's last runs stay outside, for the next window to take."""
        for node in tables.ones(window):
            for wire in self.nodes[node].wires:
                self.runs[wire, self._previous(wire, node)], self.runs[wire, node] = [], []
        ends, inner = self.ends(window), list[Op]()
        last = {wire: place for place, op in enumerate(body) if len(op.wires) > 1 for wire in op.wires}
        for place, op in enumerate(body):
            wire = op.wires[0]
            (self.runs[wire, ends[wire][1]] if place > last.get(wire, -1) else inner).append(op)
        self.replaced[window], self._futures[window] = inner, self._future(window)

    def block(self) -> list[Op]:
        """The ops in their old order, as far as the replaced windows allow."""
        leader = list(range(len(self.nodes)))
        bodies = {node: [op] for node, op in enumerate(self.nodes)}
        for window, body in self.replaced.items():
            members = tables.ones(window)
            for node in members:
                leader[node] = members[0]
                del bodies[node]
            bodies[members[0]] = body
        followers, entries = defaultdict(list), defaultdict(list)
        blockers, last = dict.fromkeys(bodies, 0), dict[int, int]()
        for node, op in enumerate(self.nodes):
            for wire in _lanes(op):
                before, last[wire] = last.get(wire, -1), node
                if before < 0 or leader[before] != leader[node]:
                    entries[leader[node]].append((wire, before))
                if before >= 0 and leader[before] != leader[node]:
                    followers[leader[before]].append(leader[node])
                    blockers[leader[node]] += 1
        ready, found = sorted(node for node, count in blockers.items() if not count), list[Op]()
        while ready:
            node = heapq.heappop(ready)
            found += [op for key in entries[node] for op in self.runs.get(key, ())] + bodies[node]
            for follower in followers[node]:
                blockers[follower] -= 1
                if not blockers[follower]:
                    heapq.heappush(ready, follower)
        assert not any(blockers.values()), "replaced windows form no cycle"
        return found + [op for wire in self.on for op in self.runs.get((wire, last.get(wire, -1)), ())]
