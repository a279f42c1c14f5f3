"""Prices tables: each way to write the angles' digits, on a sample of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from qcc.budget.shares import Budget
from qcc.ir.gadgets import AND_COST
from qcc.maths.arrays import Array
from qcc.options import Options
from qcc.ways.table.grid import Grid, most_bits

_SAMPLE = 2048
_DIGITS = (1, 3, 5, 7, 11, 15, 23, 31, 47, 63, 127, 255, 511, 1023, 2047, 4095, 8191)
_TOP_EXTRA = 6


@dataclass(frozen=True)
class Choice:
    grid: Grid
    state_count: int
    t_per_use: float
    error_per_use: float

    @property
    def carries(self) -> int:
        return max(self.grid.bits, self.grid.random)


def _sample(uses: dict[int, int]) -> tuple[list[int], Array]:
    turns, weights = list(uses), np.array(list(uses.values()), dtype=float)
    if len(turns) <= _SAMPLE:
        return turns, weights
    marks = (np.arange(_SAMPLE) + 0.5) * weights.sum() / _SAMPLE
    chosen, counts = np.unique(np.searchsorted(np.cumsum(weights), marks), return_counts=True)
    return [turns[index] for index in chosen], counts * weights.sum() / _SAMPLE


def _coarsest(turns: Sequence[int], weights: Array, random: bool, allowed: float) -> tuple[Grid, float]:
    """The grid of fewest bits whose error is allowed, and that error."""

    def error(bits: int) -> float:
        return float(Grid(bits, 1, 0, random).errors(turns) @ weights)

    low, high, finest = -1, 16, most_bits(random)
    while high < finest and error(high) > allowed:
        low, high = high, min(2 * high, finest)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if error(middle) > allowed else (low, middle)
    return Grid(high, 1, 0, random), error(high)


def _shapes(bits: int, distinct: int, base: int | None) -> Iterator[tuple[int, int]]:
    """(largest digit, top bits)."""
    if base is not None:
        yield (base // 2 - 1) | 1, min(bits, max(base.bit_length() - 3, 0))
        return
    yield 1, 0
    if 1 << bits <= 16 * distinct or distinct <= 64:
        yield 1, bits
    for digit in _DIGITS:
        if digit.bit_length() < bits and digit <= 2 * distinct:
            tops = range(digit.bit_length() + 1, min(digit.bit_length() + _TOP_EXTRA, bits - 1) + 1)
            yield from ((digit, top) for top in tops if 1 << top <= 8 * distinct)


def _price(grid: Grid, points: Array, weights: Array, scale: float) -> tuple[int, float]:
    """The states that the points reach and the T gates that they run. A sample hides some rare states."""
    digits = grid.digits(points)
    values, places = np.unique(grid.canonical(np.concatenate(digits)), return_inverse=True)
    calls, hits = np.bincount(places, np.tile(weights, len(digits))), np.bincount(places)
    levels = values & -values
    rising: Array = values[:0]
    flow: Array = calls[:0]
    state_count, t_count = 0.0, 0.0
    for level in range(grid.bits):
        here = levels == 1 << level
        states, places = np.unique(np.concatenate([values[here], rising]), return_inverse=True)
        total = np.bincount(places, np.concatenate([calls[here], flow]), len(states))
        halvings = (total + np.minimum(np.minimum(total, 1), np.maximum(0.5, 1.5 - total / 2))) / 2
        room = 1 << (grid.bits - level - 1)
        most = room if level >= grid.bits - grid.top else min(room, (grid.largest_digit + 1) // 2)
        state_count += max(len(states), min(most, len(states) + int((hits[here] == 1).sum()) * (scale - 1)))
        t_count += AND_COST * halvings.sum()
        rising, flow = grid.canonical(2 * states), (total + halvings) / 2
    return round(state_count), float(t_count + flow.sum() + calls[values == 1 << grid.bits].sum())


def choices(uses: dict[int, int], budget: Budget, options: Options) -> list[Choice]:
    """The tables for these angles that no other beats on both qubits and T gates."""
    turns, weights = _sample(uses)
    total, allowed = float(weights.sum()), budget.rounding
    roundings = [options.rounding == "random"] if options.rounding else [False, True]
    grids = [_coarsest(turns, weights, random, allowed) for random in roundings]
    grid, error = min(grids, key=lambda pair: pair[0].bits)
    lower, coins = grid.round(turns)
    heads = np.array([float(coin) for coin in coins]) / 2.0**grid.coin_digits
    points = grid.array([*lower, *(point + 1 for point, coin in zip(lower, coins) if coin)])
    shares = np.concatenate([weights * (1 - heads), (weights * heads)[heads > 0]])
    found = []
    for digit, top in _shapes(grid.bits, len(uses), options.base):
        shaped = replace(grid, largest_digit=digit, top=top)
        state_count, t_count = _price(shaped, points, shares, len(uses) / len(turns))
        found.append(Choice(shaped, state_count, t_count / total, error / total))
    frontier: list[Choice] = []
    for choice in sorted(found, key=lambda choice: (choice.state_count, choice.t_per_use)):
        if not frontier or choice.t_per_use < frontier[-1].t_per_use:
            frontier.append(choice)
    return frontier
