"""Gives error one price across the program, and picks the ladder or the pair that is cheapest for each angle."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qcc.maths.arrays import Array
from qcc.ways.mixed import ladders
from qcc.ways.mixed.ladders import Ladders
from qcc.ways.mixed.rungs import Finder
from qcc.ways.mixed.wedge import ABSENT

_COIN_PRICE = 0.02
"""In T gates, so that no coin is tossed for nothing."""
_SAMPLE = 192
_ROUNDS = 8
_CLOSE, _STRIDE = 1.7, 30.0
"""Ladders serve prices within the first factor of their own. A search moves by at most the second."""
_TOP_UPS = 16


class Mixtures(NamedTuple):
    """For each angle, a column for each pair of its ladders. A ladder paired with itself needs no coin."""

    ladders: Ladders
    first: Array
    second: Array
    t_count: Array
    error: Array


def _mixtures(grown: Ladders) -> Mixtures:
    first, second = np.triu_indices(grown.t_count.shape[1])
    own, other = grown.lean[:, first], grown.lean[:, second]
    opposed = np.sign(own) * np.sign(other) < 0
    # Each share is taken on its own, since 1 - share would round a rare side away.
    span = np.abs(own) + np.abs(other) + 1e-300
    share, rest = np.where(opposed, np.abs(other) / span, 1), opposed * np.abs(own) / span
    t_count, loss = (share * part[:, first] + rest * part[:, second] for part in (grown.t_count, grown.loss))
    alone = np.where(first == second, t_count, ABSENT)
    return Mixtures(
        grown, first, second, np.where(opposed, t_count + _COIN_PRICE, alone), np.hypot(loss, own * ~opposed)
    )


def _at(mixtures: Mixtures, price: float) -> Array:
    return np.asarray((mixtures.t_count + price * mixtures.error).argmin(axis=1))


def _taken(values: Array, columns: Array) -> Array:
    return np.asarray(values[np.arange(len(columns)), columns])


def _clearing_price(mixtures: Mixtures, uses: Array, budget: float, guess: float) -> float:
    """The lowest price near `guess` at which the mixtures fit the budget; or infinity."""

    def fits(price: float) -> bool:
        return bool((_taken(mixtures.error, _at(mixtures, price)) * uses).sum() <= budget)

    low, high = guess / _STRIDE, guess * _STRIDE**3
    if not fits(high):
        return math.inf
    for _ in range(16):
        middle = math.sqrt(low) * math.sqrt(high)
        low, high = (low, middle) if fits(middle) else (middle, high)
    return high


def _search(finder: Finder, turns: Sequence[int], uses: Array, budget: float, price: float) -> tuple[Mixtures, float]:
    """Grows ladders at one price after another, until some were grown near the price that spends the budget."""
    grown: list[Ladders] = []
    tried: list[float] = []
    for _ in range(_ROUNDS):
        grown.append(ladders.grow(finder, turns, price))
        tried.append(price)
        mixtures = _mixtures(ladders.joined(grown, 1))
        clearing = _clearing_price(mixtures, uses, budget, price)
        spent = float((_taken(mixtures.error, _at(mixtures, price)) * uses).sum())
        if any(1 / _CLOSE <= clearing / old <= _CLOSE for old in tried) or (clearing < price and price <= 1):
            break
        if min(tried) <= clearing <= max(tried):
            price = clearing
        else:  # A typical word's error is inversely proportional to the price.
            step = min(max(spent / budget, 1 / _STRIDE), _STRIDE)
            price *= max(step, _CLOSE) if clearing > price else min(step, 1 / _CLOSE)
    return mixtures, clearing


def _topped_up(mixtures: Mixtures, columns: Array, uses: Array, budget: float) -> Array:
    """One price leaves some error unspent, and with few angles that can be much of it."""
    for _ in range(_TOP_UPS):
        errors = _taken(mixtures.error, columns)
        fits = (mixtures.error - errors[:, None]) * uses[:, None] <= budget - (errors * uses).sum()
        gains = (_taken(mixtures.t_count, columns)[:, None] - mixtures.t_count) * uses[:, None] * fits
        row, column = np.unravel_index(gains.argmax(), gains.shape)
        if gains[row, column] <= 0:
            break
        columns[row] = column
    return columns


def choose(finder: Finder, uses: dict[int, float], budget: float) -> list[tuple[list[int], list[int]] | None]:
    """For each angle, the names of the words in its two ladders; or None if none is within its fair share."""
    turns, weights = list(uses), np.array(list(uses.values()), dtype=float)
    price = (0.9 if finder.cancels else 1.6) * float(weights.sum()) / budget
    if len(turns) > 2 * _SAMPLE:
        marks = (np.arange(_SAMPLE) + 0.5) * weights.sum() / _SAMPLE
        rows, counts = np.unique(np.searchsorted(np.cumsum(weights), marks), return_counts=True)
        sampled = _search(finder, [turns[row] for row in rows], counts * weights.sum() / _SAMPLE, budget, price)[1]
        price = min(sampled, price * _STRIDE)
    mixtures, price = _search(finder, turns, weights, budget, price)
    if math.isfinite(price):
        columns = _topped_up(mixtures, _at(mixtures, price), weights, budget)
        usable = np.ones(len(turns), bool)
    else:
        within = np.where(mixtures.error <= budget / weights.sum(), mixtures.t_count, ABSENT)
        columns, usable = within.argmin(axis=1), within.min(axis=1) < ABSENT / 1e100
    sides = (_taken(mixtures.ladders.names, side[columns]).tolist() for side in (mixtures.first, mixtures.second))
    return [(first, second) if fits else None for first, second, fits in zip(*sides, usable.tolist())]
