"""Angles as 512-bit fixed-point integers, in units of 2π/2^512.

Dyadic multiples of π are exact, and sums, doublings and comparisons never round. A chain may
double an angle a hundred times and still leave it far more precise than any error on offer.
"""

from __future__ import annotations

import math

BITS = 512
TURN = 1 << BITS
HALF = TURN >> 1
QUARTER = TURN >> 2
EIGHTH = TURN >> 3
MASK = TURN - 1
QUARTER_MASK = QUARTER - 1
EIGHTH_MASK = EIGHTH - 1
QUARTER_SHIFT = BITS - 2
EIGHTH_SHIFT = BITS - 3
UNIT = 2 * math.pi / TURN


def radians(angle: int) -> float:
    return angle * UNIT


def from_radians(value: float) -> int:
    """Good to float precision only, so the caller charges the difference."""
    return int(value / UNIT)


def distance(difference: int) -> float:
    """The diamond distance between two rotations whose angles differ by `difference`."""
    return 2 * abs(math.sin(difference * UNIT / 2))


def canonical(angle: int) -> int:
    """The angle in [0, π/4] that equals `angle` up to Clifford gates."""
    rest = angle & QUARTER_MASK
    return rest if rest <= EIGHTH else QUARTER - rest


def fold(angle: int) -> tuple[int, bool, int]:
    """(k, negative, θ) with angle = k·π/2 ± θ and θ canonical."""
    rest, quarters = angle & QUARTER_MASK, angle >> QUARTER_SHIFT
    if rest <= EIGHTH:
        return quarters & 3, False, rest
    return (quarters + 1) & 3, True, QUARTER - rest


def doubled(angle: int) -> int:
    return canonical(2 * angle)


def nearest_multiple(angle: int, step: int) -> int:
    """`step` is a power of two."""
    return (angle + (step >> 1)) & -step


def lowest_bit(angle: int) -> int:
    """Doubling raises this, so it sorts states ahead of the states that they call."""
    return angle & -angle


def gradient_index(angle: int) -> int | None:
    """j where the angle is π/2^j, else None."""
    return BITS - angle.bit_length() if angle and angle == angle & -angle else None


def describe(angle: int, digits: int = 12) -> str:
    if angle == 0:
        return "0"
    low = lowest_bit(angle)
    numerator, denominator = angle // low, HALF // low
    if denominator and (denominator <= 1 << 20 or abs(numerator) == 1):
        factor = {1: "", -1: "-"}.get(numerator, f"{numerator}*")
        return f"{factor}pi" + (f"/{denominator}" if denominator > 1 else "")
    return f"{radians(angle):.{digits}g}"
