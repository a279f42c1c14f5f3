"""Finds the words that could be the next rung of a ladder, for many ladders at once, and scores them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from qcc.ir import angles
from qcc.ir.words import Word
from qcc.maths.arrays import Array
from qcc.ways.mixed import turns, wedge
from qcc.ways.mixed.wedge import ABSENT, Point, Wedge

_RUNG_PRICE = 0.004
"""In T gates. A rare rung costs nothing to run but lengthens the file, so it is made to fail seldom."""
_TABLE_MARGIN = 4.5
"""How many T gates the table goes beyond log2(1/tolerance), so that a window holds enough to choose from."""
_SHORTFALL = 2.5
_MOST_FAILURE, _LEAST_FAILURE_BITS = 0.15, 24
_PLAIN = 2
"""The first columns of a row are the multiples of π/4 on either side, which never fail."""


class Rungs(NamedTuple):
    t_count: Array
    miss: Array
    """By how much a success turns too far."""
    chance: Array
    """Of a failure."""
    owed: Array
    """After a failure."""
    names: Array
    """As `turns` names words; or, if negative, from the lattice."""

    def pick(self, columns: Array) -> Rungs:
        return Rungs(*(np.take_along_axis(part, columns, axis=1).ravel() for part in self))


class Finder:
    """A price is that of error, in T gates, given that the rung is reached.

    Where leaves may cancel, only the second order of a miss is an error.
    """

    def __init__(self, angle_count: int, cancels: bool) -> None:
        self.cancels = cancels
        self.longest = min(18 + angle_count.bit_length(), turns.LONGEST)
        """A small job does not wait for a large table."""
        self.wedge = cache(Wedge)
        self.searched: list[tuple[Point, int]] = []
        """Each word from the lattice, with the angle that it was found for."""

    def tolerance(self, price: Array | float) -> Array:
        return np.asarray(np.power(price, -0.5 if self.cancels else -1.0))

    def loss(self, miss: Array) -> Array:
        return miss**2 / 2 if self.cancels else np.abs(miss)

    def typical(self, price: Array | float) -> Array:
        """What a ladder costs for a random angle, its error included."""
        return np.asarray(0.63 * np.log2(1 + price / 5) if self.cancels else 1.13 * np.log2(1 + price / 4))

    def scores(self, rungs: Rungs, price: Array | float, reach: Array | float) -> Array:
        """`reach` is the chance that the rung is reached."""
        onward = self.typical(price * rungs.chance)
        length = _RUNG_PRICE / np.maximum(reach, _RUNG_PRICE / 8) * onward / 4
        loss = price * (1 - rungs.chance) * self.loss(rungs.miss)
        return np.asarray(rungs.t_count + loss + rungs.chance * onward + length)

    def word(self, name: int) -> Word:
        return turns.word(name) if name >= 0 else self.searched[~name][0].word[0]

    def owed_after(self, name: int) -> int:
        """Exactly, for a word from the lattice."""
        point, owed = self.searched[~name]
        return (owed - point.word[1]) & angles.MASK

    def listed(self, owed: Array, price: Array, reach: Array) -> tuple[Rungs, Array]:
        """A row for each angle, and whether the table was fine enough for it."""
        shape = len(owed), _PLAIN + 2 * turns.WINDOW
        found = Rungs(np.full(shape, ABSENT), np.zeros(shape), np.zeros(shape), np.zeros(shape), np.zeros(shape, int))
        eighths = np.floor(owed / turns.EIGHTH).astype(int)[:, None] + np.arange(_PLAIN)
        found.t_count[:, :_PLAIN], found.names[:, :_PLAIN] = eighths & 1, eighths & 7
        found.miss[:, :_PLAIN] = eighths * turns.EIGHTH - owed[:, None]
        wanted = _TABLE_MARGIN - np.log2(self.tolerance(price))
        served = wanted <= self.longest + _SHORTFALL
        wanted = np.where(reach < _RUNG_PRICE, np.maximum(wanted, np.minimum(wanted + 2, 18)), wanted)
        lengths = np.clip(np.rint(wanted), turns.SHORTEST, self.longest).astype(int)
        for length in np.unique(lengths[served]).tolist():
            rows = np.flatnonzero(served & (lengths == length))
            near = turns.around(owed[rows], length)
            for part, new in zip(
                found, (turns.t_counts(near.names), near.success, near.chance, -near.failure, near.names)
            ):
                part[rows, _PLAIN:] = new
        return found, served

    def _search(self, owed: int, price: float, reach: float, sides: Sequence[int]) -> list[Point]:
        tolerance, onward = float(self.tolerance(price)), float(self.typical(price))
        bits = math.sqrt(_RUNG_PRICE / max(reach, 1e-12) * math.log2(2 + price))
        chance = min(
            max(0.5 ** min(int(bits), _LEAST_FAILURE_BITS), 16 * tolerance**2), _MOST_FAILURE, 2 / (onward + 1)
        )
        chance = 2 ** (round(2 * math.log2(chance)) / 2)
        nearest = angles.nearest_multiple(owed, angles.EIGHTH)
        gap = angles.radians(owed - nearest)
        width = 2.0 ** min(round(math.log2(2.5 * tolerance)), -2)
        # Angles that are close share a wedge.
        centre = angles.nearest_multiple(owed, 1 << max(angles.from_radians(width).bit_length() - 2, 1))
        beside_exact = len(sides) > 1 and abs(gap) < 4 * tolerance
        if beside_exact:  # The exact phase is one side. The further off the other is, the less often it runs.
            width = 2.0 ** min(round(math.log2(4 * tolerance)), -3)
            centre = nearest + angles.from_radians(math.copysign(2 * width, gap))
        first = int(-math.log2(width * chance) / 2) - 3

        def best(side: int, centre: int, width: float) -> list[Point]:
            shift = angles.radians(centre - owed)

            def score(point: Point) -> float:
                miss = shift + point.offset
                total = point.t_count + point.chance * onward + price * (miss * miss / 2 if self.cancels else abs(miss))
                return ABSENT if miss * side < 0 else total * width / abs(miss + gap) if beside_exact else total

            return wedge.best([self.wedge(centre, width, chance, odd) for odd in (False, True)], first, score)

        def beside(side: int) -> list[Point]:
            """Near a direction of the lattice, the points that are listed all lie at one spot. This aims that spot."""
            return best(side, owed + angles.from_radians(side * width / 4), width / 5)

        sides = (1 if gap > 0 else -1,) if beside_exact else sides
        return [point for side in sides for point in best(side, centre, width) or beside(side)]

    def add_searched(self, found: Rungs, row: int, owed: int, price: float, reach: float, sides: Sequence[int]) -> None:
        """Puts words from the lattice in the place of the row's furthest ones, and makes its plain ones exact.

        A side is the sign that a miss must have, or 0 for either.
        """
        below = owed & -angles.EIGHTH
        for column, plain in enumerate((below, below + angles.EIGHTH)):
            name = plain >> angles.EIGHTH_SHIFT & 7
            _write(found, row, column, (name & 1, angles.radians(plain - owed), 0, 0, name))
        for number, point in enumerate(self._search(owed, price, reach, sides)):
            miss = angles.radians(point.centre - owed) + point.offset
            column = _PLAIN + number // 2 if number % 2 else ~(number // 2)
            _write(found, row, column, (point.t_count, miss, point.chance, math.nan, ~len(self.searched)))
            self.searched.append((point, owed))


def _write(found: Rungs, row: int, column: int, values: Sequence[float]) -> None:
    for part, value in zip(found, values):
        part[row, column] = value
