"""The grid that a table rounds to, and the digits of its points."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qcc.ir import angles
from qcc.maths.arrays import Array

_COIN_MARGIN = 7
"""A coin with this many digits more than the grid adds under 1% to the rounding error."""
_MACHINE_BITS, _MOST_BITS = 60, 400


def most_bits(random: bool) -> int:
    """A point and its coin must both fit into an angle's bits, with one left to round by."""
    return (angles.EIGHTH_SHIFT - _COIN_MARGIN - 1) // 2 if random else _MOST_BITS


@dataclass(frozen=True)
class Grid:
    """Points k·Δ with Δ = π/4 / 2^bits.

    A point is written as odd signed digits up to `largest_digit`, each at whatever power of two it
    falls on, and one more digit for its `top` leading bits.
    """

    bits: int
    largest_digit: int
    top: int
    random: bool

    @property
    def shift(self) -> int:
        return angles.EIGHTH_SHIFT - self.bits

    @property
    def coin_digits(self) -> int:
        return self.bits + _COIN_MARGIN if self.random else 0

    def round(self, turns: Sequence[int]) -> tuple[list[int], list[int]]:
        """For each angle, its lower point, and the coin for the next point out of 2^coin_digits."""
        digits, drop = self.coin_digits, self.shift - self.coin_digits
        half, mask = 1 << (drop - 1), (1 << digits) - 1
        fine = [(angle + half) >> drop for angle in turns]
        return [point >> digits for point in fine], [point & mask for point in fine]

    def errors(self, turns: Sequence[int]) -> Array:
        """The diamond error of rounding each angle, with the coin that is really emitted."""
        drop = self.shift - self.coin_digits
        half, mask = 1 << (drop - 1), (1 << drop) - 1
        # The coin's own rounding, θ - (k + p)·Δ, is taken in integers: floats would cancel it away.
        bias = np.array([float(((angle + half) & mask) - half) for angle in turns]) * angles.UNIT
        if not self.random:
            return np.asarray(2 * np.abs(np.sin(bias / 2)))
        step = math.ldexp(math.pi / 4, -self.bits)
        p = np.array([float(coin) for coin in self.round(turns)[1]]) / 2.0**self.coin_digits
        below, above = p * step + bias, (1 - p) * step - bias
        real = 2 * ((1 - p) * np.sin(below / 2) ** 2 + p * np.sin(above / 2) ** 2)
        cubic = ((1 - p) * np.abs(below) ** 3 + p * np.abs(above) ** 3) / 6
        return np.asarray(np.hypot(real, np.abs(bias) + cubic))

    def array(self, points: Sequence[int]) -> Array:
        return np.array(points, dtype=np.int64 if self.bits <= _MACHINE_BITS else object)

    def digits(self, points: Array) -> list[Array]:
        """Columns that add up to the points, in units of Δ. A zero is no digit."""
        low_mask = (1 << max(self.bits - self.top, 0)) - 1
        window = 2 << self.largest_digit.bit_length()
        columns = []
        while (active := (points & low_mask) != 0).any():
            unit = np.where(active, points & -points, 1)
            odd = points // unit
            wide = (odd + window // 2) % window - window // 2
            narrow = (odd + window // 4) % (window // 2) - window // 4
            columns.append(np.where(active, np.where(abs(wide) <= self.largest_digit, wide, narrow) * unit, 0))
            points = points - columns[-1]
        return [*columns, points]

    def canonical(self, points: Array) -> Array:
        rest = points % (2 << self.bits)
        return np.asarray(np.minimum(rest, (2 << self.bits) - rest))
