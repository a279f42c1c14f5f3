"""A rough T cost, for the optimiser to compare rewrites before there is a plan."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from operator import countOf, itemgetter

from qcc.ir import angles, ops
from qcc.ir.ops import Op, Program

AND_COST = 4
_CALL_COST = 8
_LEVEL_COST = 30
_SIXTEENTH = angles.EIGHTH // 2
_FEWEST_FOR_A_CHAIN, _FEWEST_FOR_A_TABLE = 6, 24


@dataclass(frozen=True)
class Prices:
    word: float
    unrepeated: float
    chains: bool

    @staticmethod
    def of(rotations: int, epsilon: float, max_ancillas: int | None) -> Prices:
        room = math.inf if max_ancillas is None else max_ancillas
        rotations = max(rotations, 1)
        bits = math.log2(2 * rotations / epsilon)
        word = 3 * bits + 2
        digits = bits / 2 / max(2.5, 0.6 * math.log2(rotations))
        table = _CALL_COST * digits + 4 + 12 * bits / rotations
        return Prices(word, min(word, table) if room >= _FEWEST_FOR_A_TABLE else word, room >= _FEWEST_FOR_A_CHAIN)

    def each(self, uses: int) -> float:
        """The cost of one use of an angle that is used `uses` times."""
        return _each(self, uses)

    def of_angle(self, angle: int, uses: int) -> float:
        if angle & angles.EIGHTH_MASK:
            # A chain for π/8 is one state, and its carry is a plain T.
            is_shallow = self.chains and angle == _SIXTEENTH
            return min(_each(self, uses), 2.75 + _LEVEL_COST / uses) if is_shallow else _each(self, uses)
        return 1 if angle & angles.QUARTER_MASK else 0

    def of_blocks(self, blocks: list[tuple[list[Op], int]]) -> float:
        uses: Counter[int] = Counter()
        total = 0.0
        for block, times in blocks:
            for angle, count in Counter([op[2] for op in block if op[0] == ops.RZ]).items():
                uses[angles.canonical(angle)] += count * times
            total += AND_COST * times * countOf(map(itemgetter(0), block), ops.AND)
        return total + sum(count * self.of_angle(angle, count) for angle, count in uses.items())

    def of_program(self, program: Program) -> float:
        return exact_cost(program) + sum([count * self.of_angle(angle, count) for angle, count in program.uses.items()])


def _each(prices: Prices, uses: int) -> float:
    if not prices.chains or uses < 4:
        return prices.unrepeated
    levels = math.log(uses / 2) / math.log(4 / 3)
    return min(prices.unrepeated, _CALL_COST + (_LEVEL_COST * levels + 2 * prices.word) / uses)


def exact_cost(program: Program) -> int:
    """The T gates that no plan changes."""
    total = 0
    for block, times in program.blocks:
        kinds = Counter(map(itemgetter(0), block))
        total += times * (kinds[ops.RZ] + AND_COST * kinds[ops.AND])
    return total - sum(program.uses.values())
