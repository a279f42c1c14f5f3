"""A diagonal as a table of phases. Bit i of the index is wire i, and an entry is in units of 2π/2^64.

Sums of int64 wrap around as angles do, and dyadic angles stay exact.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cache

import numpy as np

from qcc.ir import angles
from qcc.maths.arrays import Array

WIDEST = 12
BITS = 64
UNIT = 2 * math.pi / (1 << BITS)
HALF = -1 << BITS - 1
SHIFT = angles.BITS - BITS
_DYADIC_STEP = 1 << BITS - 14


def wrap(phase: int) -> int:
    return (phase - HALF) % (1 << BITS) + HALF


def to_angle(phase: int) -> int:
    return (phase << SHIFT) & angles.MASK


def to_dyadic(phase: int, tolerance: int) -> int:
    nearest = angles.nearest_multiple(phase, _DYADIC_STEP)
    return wrap(nearest if abs(nearest - phase) <= tolerance else phase)


def of_radians(radians: Array) -> Array:
    halves: Array = np.rint(radians / (2 * UNIT)).astype(np.int64)
    return halves << 1


def width(table: Array) -> int:
    return len(table).bit_length() - 1


@cache
def weights(bits: int) -> Array:
    """The number of ones in each index."""
    return np.concatenate([weights(bits - 1), weights(bits - 1) + 1]) if bits else np.zeros(1, np.int64)


def parity(bits: int, mask: int) -> Array:
    found: Array = weights(bits)[np.arange(1 << bits) & mask] & 1
    return found


def ones(mask: int) -> list[int]:
    found = []
    while mask:
        found.append((mask & -mask).bit_length() - 1)
        mask &= mask - 1
    return found


def near(phases: Array, phase: int, tolerance: int) -> Array:
    shifted = phases - np.int64(wrap(phase - tolerance))
    return (shifted >= 0) & (shifted <= 2 * tolerance)


def walsh(values: Array, bits: Iterable[int]) -> Array:
    """Sums and differences along each of `bits`."""
    values = values.copy()
    for bit in bits:
        pairs = values.reshape(-1, 2, 1 << bit)
        pairs[:, 0], pairs[:, 1] = pairs[:, 0] + pairs[:, 1], pairs[:, 0] - pairs[:, 1]
    return values


def monomials(values: Array) -> Array:
    """The coefficient of each product of bits, along the last axis."""
    values = values.copy()
    for bit in range(values.shape[-1].bit_length() - 1):
        pairs = values.reshape(-1, 2, 1 << bit)
        pairs[:, 1] -= pairs[:, 0]
    return values


def distance(first: Array, second: Array) -> float:
    """The diamond distance between two diagonals is at most the spread of their difference."""
    difference = first - second
    difference -= difference[0]
    return (int(difference.max()) - int(difference.min())) * UNIT


def echelon(vectors: Iterable[int]) -> list[int]:
    """A basis over GF(2) in which no other vector holds the lowest bit of each."""
    basis: list[int] = []
    for vector in vectors:
        if vector := reduced(vector, basis):
            basis = [*(reduced(other, [vector]) for other in basis), vector]
    return sorted(basis, key=lambda vector: vector & -vector)


def reduced(vector: int, basis: Iterable[int]) -> int:
    for other in basis:
        if vector & other & -other:
            vector ^= other
    return vector
