"""Grows a few ladders for each angle, at one price of error: some that turn too little and some too far."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qcc.ir import angles
from qcc.maths.arrays import Array
from qcc.ways.mixed.rungs import Finder, Rungs
from qcc.ways.mixed.wedge import ABSENT

_EACH_SIDE = 2
_SHORTLIST = 8
_FIRST_SLACK, _LATER_SLACK = 5.5, 5.0
"""A best word that scores this far over a typical ladder shows a gap in the table."""
_NEAR_EXACT = 4
_TIPPING = 20
_WORTH_A_SEARCH = 0.3
_AT_ONCE = 2048


class Ladders(NamedTuple):
    """One row for each angle. The sums are over leaves, each weighted by its chance."""

    t_count: Array
    loss: Array
    """The sum of 1 - cos(miss); or, where leaves may not cancel, of |miss|."""
    lean: Array
    """The sum of sin(miss), which a coin can cancel."""
    names: Array
    """The words of each ladder along the last axis, padded with zeros. The first name below 8 ends it."""


def _shortlist(scores: Array, count: int) -> Array:
    return np.argsort(scores, axis=1, kind="stable")[:, :count]


def _pairs(found: Rungs, scores: Array) -> tuple[Array, Array]:
    """The columns of the words that do best beside one of the other side, and the best pair's score."""
    lean, sides = found.miss * (1 - found.chance), []
    for side in (found.miss <= 0, found.miss > 0):
        own = np.where(side, scores, ABSENT)
        # Beside a cheap word that is nearly right, what counts in the other is its cost for each radian.
        ratio = (own - scores.min(axis=1, keepdims=True)) / np.maximum(np.abs(lean), 1e-100)
        ratio[own == own.min(axis=1, keepdims=True)] = -1
        ranks = np.minimum(*(np.argsort(_shortlist(key, own.shape[1]), axis=1) for key in (own, ratio)))
        columns = _shortlist(ranks, _SHORTLIST)
        sides.append((columns, np.take_along_axis(own, columns, 1), np.abs(np.take_along_axis(lean, columns, 1))))
    (under, under_score, under_lean), (over, over_score, over_lean) = sides
    weights = over_lean[:, None, :] + 1e-200, under_lean[:, :, None] + 1e-200
    mixed = (weights[0] * under_score[:, :, None] + weights[1] * over_score[:, None, :]) / (weights[0] + weights[1])
    mixed[np.maximum(under_score[:, :, None], over_score[:, None, :]) >= ABSENT] = ABSENT
    best = [
        np.take_along_axis(side, _shortlist(mixed.min(axis), _EACH_SIDE), 1) for side, axis in ((under, 2), (over, 1))
    ]
    return np.hstack(best), mixed.min(axis=(1, 2))


def _first_rungs(finder: Finder, turns: Sequence[int], price: float) -> Rungs:
    owed, ones = np.array([angles.radians(angle) for angle in turns]), np.ones(len(turns))
    found, served = finder.listed(owed, price * ones, ones)

    def chosen() -> tuple[Array, Array]:
        scores = finder.scores(found, price, 1.0)
        return _pairs(found, scores) if finder.cancels else (_shortlist(scores, 2), scores.min(axis=1))

    columns, best = chosen()
    poor = ~served | (best > finder.typical(price) + _FIRST_SLACK)
    if finder.cancels:
        tolerance, misses = finder.tolerance(price), np.sort(np.abs(found.miss), axis=1)
        poor |= (np.abs(found.miss[:, :2]).min(axis=1) < _NEAR_EXACT * tolerance) & (misses[:, 1] > 4 * tolerance)
    for row in np.flatnonzero(poor).tolist():
        finder.add_searched(found, row, turns[row], price, 1.0, (-1, 1) if finder.cancels else (0,))
    return found.pick(chosen()[0] if poor.any() else columns)


def _next_rungs(finder: Finder, failed: Rungs, price: Array, reach: Array, lean: Array) -> Rungs:
    """A ladder must keep leaning the way that it began, or its coin could not balance it."""
    exact = {row: finder.owed_after(int(failed.names[row])) for row in np.flatnonzero(failed.names < 0).tolist()}
    owed = failed.owed.copy()
    owed[list(exact)] = [angles.radians(angle) for angle in exact.values()]
    found, served = finder.listed(owed, price, reach)

    def tipping() -> Array:
        return np.asarray(
            _TIPPING * (np.sign(lean)[:, None] * found.miss * reach[:, None] < -np.abs(lean)[:, None] / 2)
        )

    best = (finder.scores(found, price[:, None], 1.0) + tipping()).min(axis=1)
    gaps = (best - finder.typical(price) - _LATER_SLACK) * reach > _WORTH_A_SEARCH
    for row in np.flatnonzero(~served | gaps).tolist():
        angle = exact.get(row, angles.from_radians(owed[row]) & angles.MASK)
        finder.add_searched(found, row, angle, float(price[row]), float(reach[row]), (int(np.sign(lean[row])),))
    return found.pick((finder.scores(found, price[:, None], reach[:, None]) + tipping()).argmin(axis=1)[:, None])


def _grow(finder: Finder, turns: Sequence[int], price: float) -> Ladders:
    rungs = _first_rungs(finder, turns, price)
    count = len(rungs.names)
    t_count, loss, lean = np.zeros((3, count))
    rows, reach, names = np.arange(count), np.ones(count), []
    while True:
        names.append(np.zeros(count, int))
        names[-1][rows] = rungs.names
        ends = reach * (1 - rungs.chance)
        t_count[rows] += reach * rungs.t_count
        loss[rows] += ends * (2 * np.sin(rungs.miss / 2) ** 2 if finder.cancels else np.abs(rungs.miss))
        lean[rows] += ends * np.sin(rungs.miss) * finder.cancels
        if not (going := rungs.chance > 0).any():
            break
        rows, reach = rows[going], (reach * rungs.chance)[going]
        rungs = _next_rungs(finder, Rungs(*(part[going] for part in rungs)), price * reach, reach, lean[rows])
    t_count, loss, lean = (part.reshape(len(turns), -1) for part in (t_count, loss, lean))
    return Ladders(t_count, loss, lean, np.stack(names, axis=1).reshape(len(turns), -1, len(names)))


def joined(parts: Sequence[Ladders], axis: int) -> Ladders:
    depth = max(part.names.shape[2] for part in parts)
    padded = (
        part._replace(names=np.pad(part.names, ((0, 0), (0, 0), (0, depth - part.names.shape[2])))) for part in parts
    )
    return Ladders(*(np.concatenate(same, axis) for same in zip(*padded)))


def grow(finder: Finder, turns: Sequence[int], price: float) -> Ladders:
    return joined([_grow(finder, turns[at : at + _AT_ONCE], price) for at in range(0, len(turns), _AT_ONCE)], 0)
