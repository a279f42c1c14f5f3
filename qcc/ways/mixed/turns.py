"""Every short projective word that seldom fails, sorted by the angle that it turns.

A Clifford or a T before the word adds a multiple of π/4 to its turns, and X gates around it negate them. So only
cores are listed: words with no T at either end, each under its turn folded into [0, π/8].
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from qcc.ir.words import SYLLABLES, Word
from qcc.maths.arrays import Array

SHORTEST, LONGEST = 9, 25
"""The lengths, in T gates, that a table can be built up to."""
WINDOW = 20
"""The entries that a search takes on each side of an angle."""
EIGHTH = math.pi / 4
_STEM = 2
"""Up to symmetry there is one way to begin a core with this many T gates."""
_CHUNK, _PLACE_BITS = 13, 24
_TURN_BITS, _CHOICE_SHIFT, _LENGTH_SHIFT = 3, 5, 32
_NEGATED, _SWAPPED = 1 << 3, 1 << 4

_H = np.array([[1, 1], [1, -1]]) * 1j / math.sqrt(2)
_T, _S = (np.diag(np.exp([-0.5j * angle, 0.5j * angle])) for angle in (EIGHTH, 2 * EIGHTH))
_CLOSINGS = _H, _H @ _S
_STEPS = [_T @ closing for closing in _CLOSINGS]


class Turns(NamedTuple):
    """Each word is named by a number: its length, its syllables, two X flags, and the eighths of a turn before it."""

    success: Array
    failure: Array
    """The turn that a failure makes."""
    chance: Array
    """Of a failure."""
    names: Array


def _most_failure(length: int) -> float:
    """A failure costs another word, so only short words can afford to fail often."""
    return 0.5 if length <= 8 else 0.3 if length <= 12 else 0.15


def _apply(matrix: Array, columns: Array) -> Array:
    """Without BLAS, whose sums may depend on the number of cores."""
    return np.asarray(matrix[:, :1] * columns[0] + matrix[:, 1:] * columns[1])


def _extended(columns: Array, choices: int, first: int) -> Iterator[tuple[int, Array]]:
    """Every way to go on, the last choice being the Clifford that closes the core. Choice i is bit i of the number."""
    for bit in (0, 1):
        if choices == 1:
            yield bit << first, _apply(_CLOSINGS[bit], columns)
        else:
            for number, longer in _extended(_apply(_STEPS[bit], columns), choices - 1, first + 1):
                yield number | bit << first, longer


@cache
def _cores(length: int) -> Turns:
    columns = np.array([[1], [0]], dtype=complex)
    for _ in range(min(length, _STEM)):
        columns = _apply(_STEPS[0], columns)
    free = max(length - _STEM, 0)
    for _ in range(min(free, _CHUNK)):
        columns = np.hstack([_apply(step, columns) for step in _STEPS])
    parts = []
    for number, (top, below) in _extended(columns, max(free - _CHUNK, 0) + 1, min(free, _CHUNK)):
        weight = below.real**2 + below.imag**2
        for flag, u, v, chance in ((0, top, below, weight), (_SWAPPED, below, top, 1 - weight)):
            kept = np.flatnonzero(chance <= _most_failure(length))
            shift = math.pi * bool(flag)  # The X that swaps the outcomes has determinant -1.
            turns = shift - 2 * np.angle(u[kept]), shift + math.pi - 2 * np.angle(v[kept])
            parts.append((*turns, chance[kept], (kept + number) << _CHOICE_SHIFT | flag | length << _LENGTH_SHIFT))
    success, failure, chance, names = map(np.concatenate, zip(*parts))
    eighths = np.rint(success / EIGHTH)
    success, failure = success - eighths * EIGHTH, failure - eighths * EIGHTH
    # A word and its transpose turn alike, and very many words turn by nothing.
    keys = np.sort(np.rint(np.abs(success) * 2.0**39).astype(np.int64) << _PLACE_BITS | np.arange(len(success)))
    first = keys[np.diff(keys >> _PLACE_BITS, prepend=0) > 0] & (1 << _PLACE_BITS) - 1
    found = Turns(success[first], failure[first], chance[first], shifted(names[first], -eighths[first].astype(int)))
    return negated(found, found.success < 0)


def shifted(names: Array, eighths: Array | int) -> Array:
    return np.asarray(names - names % 8 + (names + eighths) % 8)


def negated(turns: Turns, where: Array) -> Turns:
    sign = np.where(where, -1, 1)
    names: Array = turns.names
    return Turns(
        sign * turns.success,
        sign * turns.failure,
        turns.chance,
        np.where(where, names & -8 ^ _NEGATED | -names & 7, names),
    )


@lru_cache(maxsize=LONGEST)
def _table(length: int) -> Turns:
    """With the mirror images of a window's worth of entries beyond each end."""
    joined = [np.concatenate(parts) for parts in zip(*map(_cores, range(1, length + 1)))]
    order = np.argsort(joined[0], kind="stable")
    low, high = (
        negated(Turns(*(part[end[::-1]] for part in joined)), np.array(True))
        for end in (order[:WINDOW], order[-WINDOW:])
    )
    high = Turns(high.success + EIGHTH, high.failure + EIGHTH, high.chance, shifted(high.names, 1))
    return Turns(*(np.concatenate([below, part[order], above]) for below, part, above in zip(low, joined, high)))


def around(owed: Array, length: int) -> Turns:
    """A row of words for each angle, from cores of up to `length`. Their turns are given less that angle."""
    table, eighths = _table(length), np.rint(owed / EIGHTH)
    rest = (owed - eighths * EIGHTH)[:, None]
    places = np.searchsorted(table.success, np.abs(rest)) + np.arange(-WINDOW, WINDOW)
    found = negated(Turns(*(part[places] for part in table)), rest < 0)
    names = shifted(found.names, eighths.astype(int)[:, None])
    return Turns(found.success - rest, found.failure - rest, found.chance, names)


def t_counts(names: Array) -> Array:
    return np.asarray((names >> _LENGTH_SHIFT) + (names & 1))


def word(name: int) -> Word:
    """Names below 8 are no core at all, but the phase of that many eighths."""
    gates = ["t"] * (name & (1 << _TURN_BITS) - 1)
    if length := name >> _LENGTH_SHIFT:
        bits = [0] * min(length, _STEM) + [name >> _CHOICE_SHIFT + at & 1 for at in range(max(length - _STEM, 0) + 1)]
        core = [gate for bit in bits for gate in SYLLABLES[1 + bit]][:-1] + ["x"] * bool(name & _SWAPPED)
        gates += ["x", *core, "x"] if name & _NEGATED else core
    return Word.of(gates)
