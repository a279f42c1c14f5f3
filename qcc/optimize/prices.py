"""A rough T cost, for the optimiser to compare rewrites before there is a plan."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container, Mapping
from dataclasses import dataclass
from operator import attrgetter, countOf

from qcc.ir import angles, ops
from qcc.ir.gadgets import AND_COST
from qcc.ir.ops import Op, Program
from qcc.options import Options
from qcc.synthesis import price

_CALL_COST = 8
_LINKED_CALL_COST = 6
_LINKED_ANGLES = 20_000
_LEVEL_COST = 30
_SIXTEENTH = angles.EIGHTH // 2
_FEWEST_FOR_A_CHAIN, _FEWEST_FOR_A_TABLE = 6, 24
STEPS = (0, 1, _FEWEST_FOR_A_CHAIN, _FEWEST_FOR_A_TABLE)
"""The caps at which the prices change."""


@dataclass(frozen=True)
class Prices:
    word: float
    unrepeated: float
    chains: bool
    holding: float = 1
    """The share of the room that ANDs may take by being held for a later gate."""
    turned_back: bool = True
    """Whether an AND is still held when its controls have been turned by Cliffords, and turned back."""

    @staticmethod
    def of(rotations: int, options: Options) -> Prices:
        room = options.cap
        rotations = max(rotations, 1)
        bits = math.log2(2 * rotations / options.epsilon)
        mixed = price.mixed(2 * 0.5**bits, cancels=options.rounding != "nearest")
        word = max(mixed, 2) if options.allows_mixed else price.word_before_planning(bits)
        digits = bits / 2 / max(2.5, 0.6 * math.log2(rotations))
        table = _CALL_COST * digits + 4 + 12 * bits / rotations
        unrepeated = min(word, table) if room >= _FEWEST_FOR_A_TABLE else word
        holding = 1 / 4 if options.legacy else 1
        return Prices(word, unrepeated, room >= _FEWEST_FOR_A_CHAIN, holding, not options.legacy)

    def each(self, uses: int) -> float:
        """The cost of one use of an angle that is used `uses` times."""
        if not self.chains or uses < 4:
            return self.unrepeated
        levels = math.log(uses / 2) / math.log(4 / 3)
        return min(self.unrepeated, _CALL_COST + (_LEVEL_COST * levels + 2 * self.word) / uses)

    def of_angle(self, angle: int, uses: int, others: Container[int] = ()) -> float:
        """An angle that doubles into one of `others` adds just one state to that one's chain."""
        if not angle & angles.EIGHTH_MASK:
            return 1 if angle & angles.QUARTER_MASK else 0
        alone = self.each(uses)
        if self.chains and angle == _SIXTEENTH:  # Its carry is a plain T.
            return min(alone, 2.75 + _LEVEL_COST / uses)
        if self.chains and others and angles.doubled(angle) in others:
            return min(alone, _LINKED_CALL_COST + _LEVEL_COST / uses)
        return alone

    def of_uses(self, uses: Mapping[int, int]) -> float:
        others = uses if len(uses) <= _LINKED_ANGLES else ()
        return sum([count * self.of_angle(angle, count, others) for angle, count in uses.items()])

    def of_block(self, block: list[Op], times: int) -> float:
        uses = Counter([angles.canonical(op.angle) for op in block if op.kind == ops.RZ])
        ands = countOf(map(attrgetter("kind"), block), ops.AND)
        return AND_COST * times * ands + self.of_uses({angle: count * times for angle, count in uses.items()})

    def of_program(self, program: Program) -> float:
        return exact_cost(program) + self.of_uses(program.uses)


def exact_cost(program: Program) -> int:
    """The T gates that no plan changes."""
    total = 0
    for block, times in program.blocks:
        kinds = Counter(map(attrgetter("kind"), block))
        total += times * (kinds[ops.RZ] + AND_COST * kinds[ops.AND])
    return total - sum(program.uses.values())
