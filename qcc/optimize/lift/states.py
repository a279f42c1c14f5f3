"""Runs a few random states through gates. The seed is fixed, so a compile gives the same bytes every time."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from qcc.ir import angles, ops
from qcc.ir.ops import Op
from qcc.maths import euler
from qcc.maths.arrays import Array
from qcc.maths.euler import Unitary

_PAULIS = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
_READER = np.stack([np.kron(*(pauli, np.eye(2))[::side]).T.ravel() for side in (1, -1) for pauli in _PAULIS], 1)


def bloch(densities: Array) -> Array:
    """In place of each density matrix on two wires, the mean of X, Y and Z on each."""
    means: Array = (densities.reshape(-1, 16) @ _READER).real
    return means.reshape(*densities.shape[:-2], 2, 3)


def random(count: int, bits: int) -> Array:
    """Each amplitude is a standard complex Gaussian."""
    return np.random.default_rng(0).normal(scale=0.5**0.5, size=(count, 2 << bits)).view(complex)


def work(count: int, bits: int) -> float:
    """Of one gate, as the market counts it."""
    return 25 + (count << bits) / 150


def unitary(run: Iterable[Op]) -> Unitary:
    u = euler.IDENTITY
    for kind, _, argument, _ in run:
        u = euler.then(u, euler.of_op(kind, argument))
    return u


def _matrix(u: Unitary) -> Array:
    return np.array([[u[0], -u[1].conjugate()], [u[1], u[0].conjugate()]], complex)


def _control(rows: Array, kind: str, angle: int) -> Array:
    """Applies a CX, MCX or MCP in place. The second last axis runs over the values of its wires."""
    if kind == ops.MCP:
        rows[..., -1, :] *= cmath.rect(1, angles.radians(angle))
    else:
        rows[..., -2:, :] = rows[..., :-3:-1, :].copy()
    return rows


@lru_cache(maxsize=4096)
def _fused(first: Unitary, second: Unitary, kind: str, angle: int) -> Array:
    return _control((_matrix(first)[:, None, :, None] * _matrix(second)[None, :, None, :]).reshape(4, 4), kind, angle)


@lru_cache(maxsize=256)
def _shuffle(axes: tuple[int, ...]) -> Array:
    return np.arange(1 << len(axes)).reshape([2] * len(axes)).transpose(axes).ravel()


class States:
    """The wires are kept in the order of their last use. A wire that has no place takes that of the stalest."""

    def __init__(self, vectors: Array, wires: Sequence[int]) -> None:
        self.vectors, self.order = vectors, list(wires)

    def front(self, wires: Sequence[int]) -> Array:
        """The amplitudes, by state, by the value of `wires`, and by that of the rest."""
        count, wanted = len(self.vectors), list(wires)
        if self.order[: len(wanted)] != wanted:
            rest = [wire for wire in self.order if wire not in wanted]
            sources = _shuffle(tuple([self.order.index(wire) for wire in wanted + rest]))
            self.vectors = self.vectors.reshape(count, -1).take(sources, 1)
            self.order = wanted + rest
        return self.vectors.reshape(count, 1 << len(wanted), -1)

    def admit(self, wires: Sequence[int]) -> bool:
        """Gives each wire a place, and tells whether one had none."""
        new = [wire for wire in wires if wire not in self.order]
        if new:
            stale = [place for place, wire in enumerate(self.order) if wire not in wires]
            for wire in new:
                self.order[stale.pop()] = wire
        return bool(new)

    def turn(self, wire: int, u: Unitary) -> None:
        if u != euler.IDENTITY:
            self.vectors = _matrix(u) @ self.front([wire])

    def apply(self, op: Op, before: Sequence[Unitary]) -> None:
        """A gate on two or more wires, after a unitary on each."""
        if len(op.wires) == 2:
            self.vectors = _fused(before[0], before[1], op.kind, op.argument) @ self.front(op.wires)
            return
        for wire, u in zip(op.wires, before):
            self.turn(wire, u)
        self.vectors = _control(self.front(op.wires).copy(), op.kind, op.argument)

    def density(self, pair: Sequence[int]) -> Array:
        """Of two wires, in each state."""
        rows = self.front(pair)
        found: Array = rows @ rows.conj().transpose(0, 2, 1)
        return found
