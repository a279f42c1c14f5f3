"""Follows depths through a program's loops, branches and calls, in a time that its stored size bounds."""

from __future__ import annotations

import math
from collections import Counter
from itertools import groupby

from qcc.cost.depth.gadgets import Gadgets
from qcc.cost.depth.links import Depths
from qcc.ir import ops
from qcc.ir.ops import Op, Program

_EXACT_OPERANDS, _RANDOM_OPERANDS, _PACE_OPERANDS = 4_000_000, 100_000, 20_000
"""Repeated blocks are followed in full up to this size, without and with ancillas; and otherwise for this long."""
_SAMPLED_OPS = 25_000
_CHUNK = 1000
_RUNS, _DRAWS = 256, 8000
_LEAST_CHANCE = 1 / 32
"""Turns that stand for many must see the rare side of a coin: beside an exact phase, it holds all the T gates."""
_PERIOD = 12
"""Depths that settle into a cycle of up to four turns, or of six, grow by a whole number of cycles in this many."""

Pace = list[tuple[int, float, float]]
"""Once a block has run often: each wire that it deepens, by how much a turn, and how far that lags the deepest."""


class _Walk:
    def __init__(self, program: Program, gadgets: Gadgets) -> None:
        self.gadgets, self.is_random = gadgets, gadgets.bank.carries > 0
        budget = _RANDOM_OPERANDS if self.is_random else _EXACT_OPERANDS
        repeated = [(sum(len(op.wires) for op in block) + 1, times) for block, times in program.blocks if times > 1]
        stored, executed = sum(size for size, _ in repeated), sum(size * times for size, times in repeated)
        self.allowance = math.inf if executed <= budget else max(2, _PACE_OPERANDS // stored)
        """How often each block is followed. Its later turns are taken to keep the pace."""
        gadgets.least_chance = _LEAST_CHANCE if executed > budget else 0
        self.followed: Counter[int] = Counter()
        self.paces: dict[int, Pace] = {}
        self.has_regions = len(program.blocks) > 1

    def block(self, depths: Depths, block: list[Op]) -> None:
        if not self.has_regions:
            self._straight(depths, block)
            return
        for is_region, run in groupby(block, lambda op: op.kind in ops.REGIONS):
            if is_region:
                for op in run:
                    self._region(depths, op)
            else:
                self._straight(depths, list(run))

    def _straight(self, depths: Depths, block: list[Op]) -> None:
        """Of a very long stretch, evenly spaced chunks stand for the rest."""
        stride = len(block) // _SAMPLED_OPS
        if stride < 2 or not self.is_random:
            self.gadgets.apply(depths, block)
            return
        before, starts = list(depths), range(0, len(block), stride * _CHUNK)
        sample = [op for start in starts for op in block[start : start + _CHUNK]]
        self.gadgets.apply(depths, sample)
        moved = [wire for wire, depth in enumerate(before) if depths[wire] != depth]
        gain = max((depths[wire] for wire in moved), default=0) - max((before[wire] for wire in moved), default=0)
        for wire in moved:
            depths[wire] += gain * (len(block) / len(sample) - 1)

    def _region(self, depths: Depths, op: Op) -> None:
        if op.kind == ops.LOOP:
            self._repeat(depths, op.loop.body, op.loop.count)
        elif op.kind == ops.CALL:
            shared = len(depths) - self.gadgets.ancillas
            inner = [depths[wire] for wire in op.wires] + depths[shared:]
            self._repeat(inner, op.routine.body, 1)
            for wire, depth in zip(op.wires, inner):
                depths[wire] = depth
            depths[shared:] = inner[len(op.wires) :]
        elif op.branch.otherwise:
            other = list(depths)
            self.block(depths, op.branch.then)
            self.block(other, op.branch.otherwise)
            depths[:] = map(max, depths, other)
        else:
            self.block(depths, op.branch.then)

    def _repeat(self, depths: Depths, body: list[Op], count: int) -> None:
        turns = int(min(count, self.allowance - self.followed[id(body)]))
        self.followed[id(body)] += turns
        for _ in range(turns):
            self.block(depths, body)
        if turns == count or not (pace := self._pace(body, len(depths))):
            return
        if not turns:
            deepest = max(depths[wire] for wire, _, _ in pace)
            for wire, _, lag in pace:
                depths[wire] = max(depths[wire], deepest - lag)
        for wire, growth, _ in pace:
            depths[wire] += growth * (count - turns)

    def _pace(self, body: list[Op], width: int) -> Pace:
        """Measured from level ground, where no wire has a gap to catch up."""
        if id(body) not in self.paces:
            turns = int(self.allowance // _PERIOD * _PERIOD or self.allowance)
            depths = earlier = [0.0] * width
            for _ in range(2):
                earlier, depths = depths, list(depths)
                for _ in range(turns):
                    self.block(depths, body)
            deepest = max(depths, default=0)
            fastest = deepest - max(earlier, default=0)  # An ancilla that is seldom used catches up in leaps.
            self.paces[id(body)] = [
                (wire, min(depth - earlier[wire], fastest) / turns, deepest - depth)
                for wire, depth in enumerate(depths)
                if depth
            ]
        return self.paces[id(body)]


def t_depth(program: Program, gadgets: Gadgets) -> float:
    """A short program is run several times. The runs of a long one hardly differ."""
    walk, found = _Walk(program, gadgets), list[float]()
    size = len(gadgets.gradient) + sum(len(block) * min(times, walk.allowance) for block, times in program.blocks)
    while not found or (gadgets.draws and len(found) < _RUNS and gadgets.draws + len(found) * size / 10 < _DRAWS):
        walk.followed.clear()
        depths = gadgets.start(program.width)
        walk.block(depths, program.body)
        found.append(max(depths, default=0))
    return sum(found) / len(found)
