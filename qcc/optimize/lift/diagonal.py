"""Decides whether gates on a few wires are a diagonal between one-qubit unitaries, and finds its table."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qcc.ir.ops import Op
from qcc.maths import euler
from qcc.maths.arrays import Array
from qcc.maths.euler import Unitary
from qcc.optimize.lift import states, tables
from qcc.optimize.lift.states import States

STATES = 16
_FITTED = 8
"""The others test the fit."""
_LEAST_OVERLAP = 0.05
"""Eight Gaussian states have less than this squared overlap with a given one once in 10^15 draws."""
_AXIS_NOISE = 1e-13
_FURTHEST = 1e-4


class Diagonal(NamedTuple):
    before: list[Unitary]
    table: Array
    after: list[Unitary]
    error: float


def onto_z(axis: Sequence[float], tolerance: float) -> Unitary:
    """Turns an axis onto Z: about Z, and then about Y."""
    x, y, z = axis
    across = math.hypot(x, y)
    tilt, azimuth = math.atan2(across, z), math.atan2(y, x) if across > tolerance else 0
    return euler.then((cmath.rect(1, azimuth / 2), 0), (math.cos(tilt / 2), -math.sin(tilt / 2)))


def _axes(start: Array, end: Array) -> tuple[Unitary, Unitary]:
    """An axis passes through if its mean before the gates is that of another axis after them, in every state."""
    both = np.linalg.svd(np.hstack([start, -end])[:_FITTED])[2][-1]
    first, second = (both * np.sign(both[np.abs(both[:3]).argmax()])).reshape(2, 3).tolist()
    return onto_z(first, _AXIS_NOISE), onto_z(second, _AXIS_NOISE)


@lru_cache(maxsize=512)
def recognise(core: tuple[Op, ...], bits: int) -> Diagonal | None:
    wires = range(bits - 1, -1, -1)
    start, end = States(states.random(STATES, bits), wires), States(states.random(STATES, bits), wires)
    waiting: list[list[Op]] = [[] for _ in wires]
    for op in core:
        if len(op.wires) == 1:
            waiting[op.wires[0]].append(op)
        else:
            end.apply(op, [states.unitary(waiting[wire]) for wire in op.wires])
            for wire in op.wires:
                waiting[wire] = []
    before, after = [], []
    for wire in range(bits):
        end.turn(wire, states.unitary(waiting[wire]))
        first, second = _axes(*(states.bloch(side.density([wire, (wire + 1) % bits]))[:, 0] for side in (start, end)))
        start.turn(wire, first)
        end.turn(wire, second)
        before.append(first)
        after.append(euler.inverse(second))
    given, got = start.front(wires)[:, :, 0], end.front(wires)[:, :, 0]
    phases = np.angle((given.conj() * got)[:_FITTED].sum(0))
    miss = np.linalg.norm((got - given * np.exp(1j * phases))[_FITTED:])
    error = 2 * float(miss) / math.sqrt(_LEAST_OVERLAP) + 2 * euler.ROUNDOFF * (len(core) + 4 * bits)
    return Diagonal(before, tables.of_radians(phases), after, error) if error < _FURTHEST else None
