"""Proves two circuits with dyadic angles equal, so that a lift of one costs no error.

Their entries are sums of roots of unity, and a prime field has those roots too. There nothing rounds: two circuits that
differ act alike on a random state with a chance of about one in the prime.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from qcc.ir import angles, cliffords, ops
from qcc.ir.ops import Op
from qcc.maths.arrays import Array

_ORDER_BITS = 20
_FIELDS = ((15 * 2**27 + 1, 31), (27 * 2**26 + 1, 13))
"""Primes, each with a generator."""
_STEP = angles.TURN >> _ORDER_BITS
_USUAL_STEP, _NOISE = angles.HALF >> 13, angles.from_radians(1e-9)
_PHASES = {"s": angles.QUARTER, "z": angles.HALF, "sdg": 3 * angles.QUARTER}
_PRIMES = np.array([prime for prime, _ in _FIELDS])


def nearly_dyadic(angle: int) -> bool:
    return (angle + _NOISE) % _USUAL_STEP < 2 * _NOISE


def snapped(block: Iterable[Op]) -> tuple[list[Op], float]:
    """With each angle that is dyadic but for float noise made so, and the error of that."""
    found, error = [], 0.0
    for op in block:
        if op.kind in (ops.RZ, ops.MCP) and nearly_dyadic(op.angle):
            nearest = angles.nearest_multiple(op.angle, _USUAL_STEP)
            error += angles.distance(nearest - op.angle)
            op = op._replace(argument=nearest & angles.MASK)
        found.append(op)
    return found, error


def is_clifford_t(block: Iterable[Op]) -> bool:
    return not any(op.kind == ops.RZ and op.angle & angles.EIGHTH_MASK for op in block)


def is_dyadic(block: Iterable[Op]) -> bool:
    return all(op.kind != ops.CALL and (op.kind not in (ops.RZ, ops.MCP) or not op.angle % _STEP) for op in block)


def _root(angle: int) -> list[int]:
    return [pow(generator, (prime - 1 >> _ORDER_BITS) * (angle // _STEP), prime) for prime, generator in _FIELDS]


def _apply(state: Array, name: str, wires: Sequence[int], angle: int) -> None:
    """In place, and up to a factor. Wire w is axis w, and the last axis runs over the fields."""
    where: list[int | slice] = [1 if wire in wires else slice(None) for wire in range(state.ndim - 1)]
    one = state[tuple(where)]
    where[wires[-1]] = 0
    zero = state[tuple(where)]
    if name == "h":
        zero[...], one[...] = (zero + one) % _PRIMES, (zero - one) % _PRIMES
    elif name == "x":
        zero[...], one[...] = one.copy(), zero.copy()
    else:
        one[...] = one * _root(angle) % _PRIMES


def _run(block: Iterable[Op], bits: int) -> Array:
    state = np.random.default_rng(0).integers(_PRIMES, size=(*[2] * bits, len(_PRIMES)))
    for kind, wires, argument, _ in block:
        if kind == ops.CLIFFORD:
            for name in cliffords.WORDS[argument]:
                _apply(state, name, wires, _PHASES.get(name, 0))
        else:
            _apply(state, "x" if kind in (ops.CX, ops.MCX) else "p", wires, argument)
    return state.reshape(-1, len(_PRIMES))


def equal(first: Sequence[Op], second: Sequence[Op], bits: int) -> bool:
    """Up to a global phase. Both must be dyadic."""
    a, b = _run(first, bits), _run(second, bits)
    return bool(a[0].all() and b[0].all() and (a * b[0] % _PRIMES == b * a[0] % _PRIMES).all())
