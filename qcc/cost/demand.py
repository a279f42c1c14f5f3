"""Tallies what a program asks for, through its loops, branches and coins."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property, reduce
from itertools import chain, combinations
from typing import Any, NamedTuple

import numpy as np

from qcc.ir import ops
from qcc.ir.bank import Digits
from qcc.ir.ops import Op, Program
from qcc.maths.arrays import Array

Item = tuple[str, Any]
"""A kind of op, and its argument."""
ROTATE, COIN = "rotate", "coin"
_TRIED_ITEMS = 2048
_UNNAMED = frozenset({ops.MEASURE, ops.ASSIGN, ops.TABLE, *ops.REGIONS})


class Tables(NamedTuple):
    """Every use of the table, as arrays with one row for each grid point."""

    angles: list[int]
    """The first is 0, which pads the rows."""
    digits: Array
    """Indices into `angles`: the common, the lower and the upper digits."""
    uses: Array
    heads: Array
    """The mean chance of the upper digits."""

    def sums(self, values: Array) -> tuple[Array, Array]:
        """Given a value for each angle, the totals for the lower and the upper point of each row."""
        parts = reduce(np.add, (values[self.digits[:, :, place]] for place in range(self.digits.shape[2])))
        return parts[:, 0] + parts[:, 1], parts[:, 0] + parts[:, 2]

    @property
    def chances(self) -> Array:
        return np.stack([np.ones_like(self.heads), 1 - self.heads, self.heads], axis=1)

    def means(self) -> Array:
        weights = np.broadcast_to((self.chances * self.uses[:, None])[:, :, None], self.digits.shape)
        return np.bincount(self.digits.ravel(), weights.ravel(), len(self.angles))


@dataclass
class Demand:
    items: defaultdict[Item, float] = field(default_factory=lambda: defaultdict(float))
    points: defaultdict[Digits, float] = field(default_factory=lambda: defaultdict(float))
    heads: defaultdict[Digits, float] = field(default_factory=lambda: defaultdict(float))

    def add(self, other: Demand, times: float) -> None:
        pairs: list[Any] = [(self.items, other.items), (self.points, other.points), (self.heads, other.heads)]
        for mine, theirs in pairs:
            for key, count in theirs.items():
                mine[key] += times * count

    @cached_property
    def tables(self) -> Tables:
        parts = [part for digits in self.points for part in (digits.common, digits.lower, digits.upper)]
        terms = list(chain.from_iterable(parts))
        places = {angle: place for place, angle in enumerate(dict.fromkeys([0, *terms]))}
        lengths = np.array(list(map(len, parts)), dtype=int)
        digits = np.zeros((len(parts), lengths.max(initial=1)), dtype=int)
        digits[np.arange(digits.shape[1]) < lengths[:, None]] = list(map(places.__getitem__, terms))
        uses = np.array(list(self.points.values()))
        heads = np.array([self.heads.get(point, 0) for point in self.points]) / uses
        return Tables(list(places), digits.reshape(-1, 3, digits.shape[1]), uses, heads)

    def rotations(self) -> Iterator[tuple[int, float]]:
        """The rotations that are certain, with their counts."""
        return ((angle, count) for (kind, angle), count in self.items.items() if kind == ROTATE)


def _own_demand(block: list[Op], coin_digits: int, by_coin: bool) -> Demand:
    demand = Demand()
    items, scale = demand.items, 0.5**coin_digits
    counted: Counter[Item] = Counter([(op.kind, None if op.kind in _UNNAMED else op.argument) for op in block])
    for (kind, argument), count in counted.items():
        if kind != ops.TABLE and kind not in ops.REGIONS:
            items[ROTATE if kind == ops.BANK else kind, argument] += count
        for level in argument.levels if kind == ops.BATCH else ():
            if level.singles:
                items[ROTATE, level.angle] += count * len(level.singles)
    expansions = [op.expansion for op in block if op.kind == ops.TABLE] if (ops.TABLE, None) in counted else []
    for digits, coin in expansions:
        demand.points[digits] += 1
        demand.heads[digits] += coin * scale
    for coin, count in Counter([coin if by_coin else 0 for _, coin in expansions if coin]).items():
        items[COIN, coin] = count
    return demand


class Tally:
    def __init__(self, program: Program, coin_digits: int, by_coin: bool) -> None:
        """With `by_coin`, coins of different values are different items."""
        self.body, self.blocks = program.body, program.blocks
        self.own = {id(block): _own_demand(block, coin_digits, by_coin) for block, _ in self.blocks}
        self.regions = {id(block): ops.regions(block) if len(self.blocks) > 1 else [] for block, _ in self.blocks}
        self.upper = self._sum(self.blocks)
        """Takes both sides of every branch, so it is at least what any run asks for."""

    def _sum(self, weighted: list[tuple[list[Op], int]]) -> Demand:
        if len(weighted) == 1:
            return self.own[id(self.body)]
        total = Demand()
        for block, times in weighted:
            if times:  # A routine that only a side not taken calls.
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

    def dearest(self, price: Callable[[Demand], Array], mean: Callable[[Demand], Array]) -> Array:
        """The mean cost when every branch takes its dearer side, compared column by column.

        `price` adds up over blocks, but only roughly: a call costs more or less as it finds its bank. So for the
        closest calls, as many as a small program affords, each choice of sides is put to `mean`.
        """
        branches = [op.branch for regions in self.regions.values() for op in regions if op.kind == ops.IF]
        if not branches:
            return mean(self.upper)
        totals = self.totals(price)

        def cost(swapped: Collection[int]) -> Array:
            def pick(sides: list[list[Op]]) -> list[Op]:
                return (min if id(sides[0]) in swapped else max)(
                    sides, key=lambda side: (*totals[id(side)], side is sides[0])
                )

            return mean(self._sum(list(ops.blocks(self.body, pick))))

        gaps = {
            id(branch.then): abs(totals[id(branch.then)][0] - totals[id(branch.otherwise)][0])
            for branch in branches
            if branch.otherwise and (self._may_call_bank(branch.then) or self._may_call_bank(branch.otherwise))
        }
        size = len(self.blocks) + len(self.upper.items) + len(self.upper.points)
        closest = sorted(gaps, key=gaps.__getitem__)[: max(0, (_TRIED_ITEMS // size).bit_length() - 1)]
        choices = (chosen for count in range(len(closest) + 1) for chosen in combinations(closest, count))
        return max(map(cost, choices), key=tuple)

    def _may_call_bank(self, block: list[Op]) -> bool:
        own = self.own[id(block)]
        return bool(self.regions[id(block)] or own.points or any(own.rotations()))
