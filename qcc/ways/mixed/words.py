"""Builds the chosen ladders, sets their coin, and computes their error from the very words.

A leaf of chance p that turns by φ adds p·(e^{i(φ-θ)} - 1) to the coherence of the data, and the size of the sum is the
diamond error. Complex numbers are pairs of fixed-point integers, since floats would cancel the sum away.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate

from qcc.ir import precise
from qcc.ir.mixed import Ladder, MixedWord, Rung
from qcc.ir.precise import mp
from qcc.ir.words import Word
from qcc.synthesis import exact, ring
from qcc.synthesis.ring import Element

Fixed = tuple[int, int]
_BITS = 640
_ONE = 1 << _BITS
_HALF_ROOT = math.isqrt(_ONE * _ONE // 2)
_ROUND_UP, _FLOOR = 1 + 1e-9, 2.0 ** (40 - _BITS)
_POWERS_OF_OMEGA = list(accumulate([ring.OMEGA] * 7, ring.times, initial=ring.ONE))
COIN_EXCESS = 1.002
"""A coin has as few digits as keep the error within this factor of a perfect coin's."""


def _fixed(element: Element, shift: int) -> Fixed:
    a, b, c, d = element
    return (a * _ONE + (b - d) * _HALF_ROOT) >> shift, (c * _ONE + (b + d) * _HALF_ROOT) >> shift


def _times(x: Fixed, y: Fixed) -> Fixed:
    return (x[0] * y[0] - x[1] * y[1]) >> _BITS, (x[0] * y[1] + x[1] * y[0]) >> _BITS


def _size(x: Fixed) -> float:
    return math.hypot(x[0] / _ONE, x[1] / _ONE)


@dataclass(frozen=True)
class _Outcomes:
    """p·e^{iφ} for a success and for a failure, and the chance of a failure."""

    rung: Rung
    success: Fixed
    failure: Fixed
    chance: int


def _outcomes(word: Word) -> _Outcomes:
    """With first column (u, v) and determinant D, the outcomes are diag(u, u*·D) and diag(v, -v*·D)."""
    top, below, k, determinant = exact.column(word)
    phase = _POWERS_OF_OMEGA[determinant]
    u, v = ring.adjoint(top), ring.adjoint(below)
    success, failure = (_fixed(ring.times(ring.times(entry, entry), phase), k) for entry in (u, v))
    chance = _fixed(ring.times(v, below), k)[0]
    return _Outcomes(Rung(word, chance / _ONE), success, (-failure[0], -failure[1]), chance)


def _coin(first: Fixed, second: Fixed) -> tuple[int, int, Fixed]:
    """The chance of the first as coin / 2^digits, and the sum that results."""
    span = first[1] - second[1]
    best = min(max((-second[1] << _BITS) // span, 0), _ONE) if span else _ONE

    def mixed(coin: int, digits: int) -> Fixed:
        real, imaginary = (b + ((a - b) * coin >> digits) for a, b in zip(first, second))
        return real, imaginary

    allowed = _size(mixed(best, _BITS)) * COIN_EXCESS + _FLOOR
    digits = max(int(math.log2(abs(span / _ONE) / allowed + 1)) - 1, 1)
    while _size(total := mixed(coin := (best >> _BITS - digits - 1) + 1 >> 1, digits)) > allowed:
        digits += 1
    spare = (coin & -coin).bit_length() - 1 if coin else 0
    return coin >> spare, digits - spare, total


class Builder:
    def __init__(self, word: Callable[[int], Word], cancels: bool) -> None:
        self.cancels = cancels
        self.outcomes = cache(lambda name: _outcomes(word(name)))

    def _ladder(self, names: Sequence[int], undo: Fixed) -> tuple[Ladder, list[Fixed]]:
        rungs, leaves, reach = [], [], _ONE
        for name in names:
            outcomes = self.outcomes(name)
            real, imaginary = _times(undo, outcomes.success)
            failing = reach * outcomes.chance >> _BITS
            leaves.append((real - reach + failing, imaginary))
            undo, reach = _times(undo, outcomes.failure), failing
            rungs += [outcomes.rung] * (name != 0)
            if not reach:
                break
        return tuple(rungs), leaves

    def build(self, angle: int, first: Sequence[int], second: Sequence[int]) -> MixedWord:
        with mp.workprec(_BITS + 20):
            back = mp.expj(-precise.radians(angle)) * _ONE
            undo = int(back.real), int(back.imag)
        (heads, leaves), (tails, other_leaves) = self._ladder(first, undo), self._ladder(second, undo)
        own, other = ((sum(x for x, _ in side), sum(y for _, y in side)) for side in (leaves, other_leaves))
        coin, digits, total = _coin(own, other) if first != second else (1, 0, own)
        error = (_size(total) if self.cancels else sum(map(_size, leaves))) * _ROUND_UP + _FLOOR
        if coin and digits:
            return MixedWord(angle, error, heads, tails, coin, digits)
        return MixedWord(angle, error, heads if coin else tails)
