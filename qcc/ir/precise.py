"""High-precision arithmetic in a context of our own, so that a caller's mpmath settings are left alone."""

from typing import Any

import mpmath

from qcc.ir import angles

mp: Any = mpmath.MPContext()
mp.prec = 800
Number = Any
"""An mpf or an mpc. mpmath publishes no types."""


def radians(angle: int) -> Number:
    return mp.ldexp(mp.pi * angle, 1 - angles.BITS)


def to_angle(value: Number) -> int:
    """Noise far below any error on offer is removed, so that a computed π/2 is exactly π/2."""
    angle = int(mp.nint(mp.ldexp(value / mp.pi, angles.BITS - 1)))
    dyadic = angles.nearest_multiple(angle, angles.TURN >> 64)
    return dyadic if abs(angle - dyadic) < 1 << 32 else angle
