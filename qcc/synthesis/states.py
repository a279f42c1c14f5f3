"""Words that prepare R(θ)|+>, found by meeting in the middle on the Bloch sphere.

A state has two free parameters where a gate has three, so it takes about log2(1/infidelity) T
gates, against one and a half times that for a Ross-Selinger word on |+>. A table holds the states
of the short words, folded by the sphere's 48 symmetries; ever longer words are applied to the
target until it lands beside an entry.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qcc.ir import angles, cliffords
from qcc.ir.words import SYLLABLES, Word
from qcc.maths.arrays import Array
from qcc.synthesis import exact, price, rotations

_LARGEST_TABLE = 21
_DEEPEST_SEARCH = 19
_SCANNED_TABLE = 6
_STEM = 2
"""Up to symmetry there is one word of each length up to this."""

_CLIFFORDS = np.array(cliffords.MATRICES, dtype=float)
_ROOT = math.sqrt(0.5)
_T = np.array([[_ROOT, -_ROOT, 0], [_ROOT, _ROOT, 0], [0, 0, 1]])
_STEPS = [_T, _T @ _CLIFFORDS[cliffords.H], _T @ _CLIFFORDS[cliffords.H] @ _CLIFFORDS[cliffords.S]]
_INVERSE = {"t": "tdg", "s": "sdg", "h": "h"}


class _Table(NamedTuple):
    points: Array
    """One column for each state: the stem's, then 2, 4, 8, ... of each further length."""
    folded: Array
    cells: Array
    """The shortest entry in each cell of a grid, counted from the end."""
    scale: float
    side: int


def _grow(points: Array) -> Array:
    return np.hstack([_STEPS[1] @ points, _STEPS[2] @ points])


def _fold(points: Array) -> Array:
    x, y, z = np.abs(points)
    low, high = np.minimum(x, y), np.maximum(x, y)
    return np.array([np.minimum(low, z), np.minimum(high, np.maximum(low, z)), np.maximum(high, z)])


def _cell(folded: Array, scale: float, side: int) -> Array:
    return np.asarray((folded[0] * scale).astype(np.int64) * side + (folded[1] * scale).astype(np.int64))


@lru_cache(maxsize=3)
def _table(length: int) -> _Table:
    levels = [np.array([[0.0], [0.0], [1.0]])]
    for reached in range(length):
        levels.append(_STEPS[1] @ levels[-1] if reached < _STEM else _grow(levels[-1]))
    points = np.hstack(levels)
    folded, scale = _fold(points), 3.5 * math.sqrt(points.shape[1])
    side = int(0.71 * scale) + 1
    cells = np.zeros((int(0.58 * scale) + 1) * side, dtype=np.int32)
    np.maximum.at(cells, _cell(folded, scale, side), np.arange(points.shape[1], 0, -1, dtype=np.int32))
    return _Table(points, folded, cells, scale, side)


def _syllables(index: int, count: int) -> list[str]:
    return [name for place in range(count) for name in SYLLABLES[1 + (index >> place & 1)]]


def _table_gates(entry: int) -> list[str]:
    if entry <= _STEM:
        return _syllables(0, entry)
    number = entry - _STEM + 1
    return _syllables(0, _STEM) + _syllables(number, number.bit_length() - 1)


def _joined(table: _Table, entry: int, landing: Array, query: int, depth: int) -> Word:
    outward = [*SYLLABLES[query % 3], *_syllables(query // 3, depth - 1)] if depth else []
    point, first = table.points[:, entry], _table_gates(entry)
    overlaps = [_CLIFFORDS @ side @ landing for side in (point, point * [1, -1, 1])]
    mirrored = overlaps[1].max() > overlaps[0].max()
    if mirrored:  # The mirror image of a state is its complex conjugate.
        first = [_INVERSE[name] for name in first]
    turn = cliffords.WORDS[int(overlaps[int(mirrored)].argmax())]
    return Word.of([*first, *turn, *(_INVERSE[name] for name in reversed(outward))])


def _search(angle: int, infidelity: float) -> Word | None:
    expected = int(price.state(infidelity))
    length = min(max((expected - 8) // 2 * 2 + 1, _SCANNED_TABLE), _LARGEST_TABLE)
    table, radians = _table(length), angles.radians(angle)
    queries = np.array([[math.cos(radians)], [math.sin(radians)], [0.0]])
    for depth in range(min(expected + 6 - length, _DEEPEST_SEARCH) + 1 if expected > length else 10):
        if depth:
            queries = _grow(queries) if depth > 1 else np.hstack([step @ queries for step in _STEPS])
        folded = _fold(queries)
        if length == _SCANNED_TABLE:
            entries = (table.folded.T @ folded).argmax(axis=0)
        else:
            entries = -table.cells[_cell(folded, table.scale, table.side)] % table.points.shape[1]
        near = np.flatnonzero(np.abs(table.folded[0, entries] - folded[0]) ** 2 < 4 * infidelity)
        hits = near[((table.folded[:, entries[near]] - folded[:, near]) ** 2).sum(axis=0) < 3.999 * infidelity]
        if len(hits):
            query = int(hits[entries[hits].argmin()])
            return _joined(table, int(entries[query]), queries[:, query], query, depth)
    return None


def state(angle: int, target: float) -> tuple[Word, float]:
    """A word on |0> with an infidelity of at most `target`, for a canonical angle, and that infidelity."""
    for gates, ideal in ((("h",), 0), (("h", "t"), angles.EIGHTH)):
        if (infidelity := (angles.distance(angle - ideal) / 2) ** 2) <= target:
            return Word.of(gates), infidelity
    word = _search(angle, target) if target >= 2.0**-price.SEARCHED_BITS else None
    if word and (infidelity := exact.infidelity(word, angle)) <= target:
        return word, infidelity
    longer = (Word.of(["h", *word.gates()]) for word in rotations.words(angle, 2.4 * math.sqrt(target)))
    return next((word, infidelity) for word in longer if (infidelity := exact.infidelity(word, angle)) <= target)
