"""Tallies what a program asks for, through its loops, branches and coins."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from qcc.ir import ops
from qcc.ir.ops import Op

Array = Any
Item = tuple[str, Any]
Sides = tuple[tuple[int, ...], tuple[int, ...]]
ROTATE, COIN = "rotate", "coin"
_UNNAMED = frozenset({ops.MEASURE, ops.ASSIGN, *ops.REGIONS})


@dataclass
class Demand:
    items: defaultdict[Item, float] = field(default_factory=lambda: defaultdict(float))
    tosses: defaultdict[Sides, float] = field(default_factory=lambda: defaultdict(float))
    """How often a coin chooses between each lower and upper list of angles."""
    heads: defaultdict[Sides, float] = field(default_factory=lambda: defaultdict(float))
    """How often, on average, it chooses the upper."""

    def add(self, other: Demand, times: float) -> None:
        pairs: list[Any] = [(self.items, other.items), (self.tosses, other.tosses), (self.heads, other.heads)]
        for mine, theirs in pairs:
            for key, count in theirs.items():
                mine[key] += times * count

    def rotations(self) -> defaultdict[int, float]:
        """The mean number of rotations by each angle."""
        means: defaultdict[Any, float] = defaultdict(float)
        for (kind, angle), count in self.items.items():
            if kind == ROTATE:
                means[angle] += count
        for (lower, upper), count in self.tosses.items():
            heads = self.heads[lower, upper]
            for side, share in ((lower, count - heads), (upper, heads)):
                for angle in side:
                    means[angle] += share
        return means


def _own_demand(block: list[Op], coin_digits: int, by_coin: bool) -> Demand:
    demand = Demand()
    items, scale = demand.items, 0.5**coin_digits
    rotations: defaultdict[int, int] = defaultdict(int)
    counted: Counter[Item] = Counter([(op[0], None if op[0] in _UNNAMED else op[2]) for op in block])
    for (kind, argument), count in counted.items():
        if kind == ops.TABLE:
            for angle in argument.common:
                rotations[angle] += count
            if argument.coin:
                sides = argument.lower, argument.upper
                demand.tosses[sides] += count
                demand.heads[sides] += count * argument.coin * scale
                items[COIN, argument.coin if by_coin else 0] += count
        elif kind == ops.BANK:
            rotations[argument] += count
        elif kind not in ops.REGIONS:
            items[kind, argument] += count
            for level in argument.levels if kind == ops.BATCH else ():
                if level.singles:
                    rotations[level.angle] += count * len(level.singles)
    for angle, count in rotations.items():
        items[ROTATE, angle] = count
    return demand


class Tally:
    def __init__(self, body: list[Op], coin_digits: int, by_coin: bool) -> None:
        """With `by_coin`, coins of different values are different items."""
        self.body = body
        self.blocks = list(ops.blocks(body))
        self.own = {id(block): _own_demand(block, coin_digits, by_coin) for block, _ in self.blocks}
        self.regions = {id(block): ops.regions(block) for block, _ in self.blocks}
        self.upper = self._sum(self.blocks)
        """Takes both sides of every branch, so it is at least what any run asks for."""

    def _sum(self, weighted: list[tuple[list[Op], int]]) -> Demand:
        if len(weighted) == 1:
            return self.own[id(self.body)]
        total = Demand()
        for block, times in weighted:
            total.add(self.own[id(block)], times)
        return total

    def totals(self, price: Callable[[Demand], Array]) -> dict[int, Array]:
        """For each block, its price with the dearer side of every branch, column by column."""
        found: dict[int, Array] = {}

        def total(block: list[Op]) -> Array:
            if id(block) not in found:
                inner = (
                    np.max([times * total(side) for side, times in ops.children(op)], axis=0)
                    for op in self.regions[id(block)]
                )
                found[id(block)] = sum(inner, price(self.own[id(block)]))
            return found[id(block)]

        total(self.body)
        return found

    def dearest(self, price: Callable[[Demand], Array]) -> Demand:
        """The demand when every branch takes the side whose price, compared column by column, is higher."""
        if not any(op[0] == ops.IF for regions in self.regions.values() for op in regions):
            return self.upper
        totals = self.totals(price)
        return self._sum(
            list(ops.blocks(self.body, lambda branch: max(branch, key=lambda side: tuple(totals[id(side)]))))
        )
