"""A two-qubit unitary as local gates around exp(i(a·XX + b·YY + c·ZZ)).

Qiskit has this too, but importing it takes longer than most compiles, and the choice among the
equal decompositions of a symmetric gate, which decides the T count, would remain ours to make.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from qcc.ir import cliffords, ops
from qcc.ir.ops import Op
from qcc.maths import euler
from qcc.maths.arrays import Array
from qcc.maths.euler import Unitary

Matrix = Array
Pair = tuple[Unitary, Unitary]
_MAGIC = np.array([[1, 1j, 0, 0], [0, 0, 1j, 1], [0, 0, 1j, -1], [1, -1j, 0, 0]]) / math.sqrt(2)
_SIGNS = np.array([[1, -1, 1, -1], [-1, 1, 1, -1], [1, 1, -1, -1]])
"""The eigenvalues of XX, YY and ZZ on the columns of the magic basis."""
_CX = {(0, 1): [0, 1, 3, 2], (1, 0): [0, 3, 2, 1]}
_MIXES = (0.7390851332, -1.6180339887, 0.2718281828)


class Decomposition(NamedTuple):
    before: Pair
    core: tuple[Op, ...]
    """On wires 0 and 1."""
    after: Pair
    core_matrix: Matrix
    coordinates: list[float]


def local(pair: Sequence[Unitary]) -> Matrix:
    first, second = (np.array([[a, -b.conjugate()], [b, a.conjugate()]]) for a, b in pair)
    return np.asarray((first[:, None, :, None] * second[None, :, None, :]).reshape(4, 4))


def matrix(block: Sequence[Op]) -> Matrix:
    total, waiting = np.eye(4, dtype=complex), [euler.IDENTITY] * 2
    for kind, wires, argument, _ in block:
        if kind == ops.CX:
            total, waiting = (local(waiting) @ total)[_CX[wires[0], wires[1]]], [euler.IDENTITY] * 2
        else:
            waiting[wires[0]] = euler.then(waiting[wires[0]], euler.of_op(kind, argument))
    return local(waiting) @ total


def distance(u: Matrix, v: Matrix) -> float:
    """A bound on the diamond distance."""
    overlap = np.vdot(v, u)
    return 2 * float(np.linalg.norm(u - v * overlap / abs(overlap))) if abs(overlap) > 1 else 2.0


def _factors(product: Matrix) -> Pair:
    blocks = product.reshape(2, 2, 2, 2)
    i, k, j, m = np.unravel_index(np.abs(blocks).argmax(), blocks.shape)
    found = []
    for part in (blocks[:, k, :, m], blocks[i, :, j, :]):
        part = part / np.sqrt(part[0, 0] * part[1, 1] - part[0, 1] * part[1, 0])
        norm = math.hypot(abs(part[0, 0]), abs(part[1, 0]))
        found.append((complex(part[0, 0]) / norm, complex(part[1, 0]) / norm))
    return found[0], found[1]


def _core(xx: int, yy: int, zz: int) -> tuple[Op, ...]:
    """Under a CNOT and an H on its control, XX, YY and ZZ become Z0, -Z0·Z1 and Z1."""
    cx = Op(ops.CX, (0, 1), None, 0)
    frame: list[Op] = [cx, Op(ops.CLIFFORD, (0,), cliffords.H, 0)]
    inner = ops.phase_op(0, xx, 0) + ops.phase_op(1, zz, 0) + ([cx, *ops.phase_op(1, -yy, 0), cx] if yy else [])
    return tuple(ops.fuse_cliffords(frame + inner + frame[::-1])) if inner else ()


def decompose(u: Matrix, tolerance: float) -> Decomposition:
    turned = _MAGIC.conj().T @ u @ _MAGIC / np.linalg.det(u) ** 0.25
    square = turned.T @ turned
    for mix in _MIXES:  # The real and imaginary parts commute; a generic mix separates their eigenspaces.
        basis = np.linalg.eigh(square.real + mix * square.imag)[1]
        diagonal = basis.T @ square @ basis
        if np.abs(diagonal - np.diag(diagonal.diagonal())).max() < 1e-14:
            break
    basis[:, 0] *= np.sign(np.linalg.det(basis))
    phases = np.angle(diagonal.diagonal()) / 2
    phases[0] -= math.pi * round(phases.sum() / math.pi)
    coordinates = [(c + math.pi / 4) % (math.pi / 2) - math.pi / 4 for c in (_SIGNS @ phases / 4).tolist()]
    turns = [euler.to_angle(-2 * c, tolerance) for c in coordinates]
    core = _core(*turns)
    core_matrix = matrix(core)
    before = _factors(_MAGIC @ basis.T @ _MAGIC.conj().T)
    after = _factors(u @ (core_matrix @ local(before)).conj().T)
    return Decomposition(before, core, after, core_matrix, coordinates)


def _conjugate(u: Unitary, axis: int) -> Unitary:
    return euler.then(euler.then(euler.inverse(euler.PAULIS[axis]), u), euler.PAULIS[axis])


def gauges(found: Decomposition, leg: Unitary, side: int, tolerance: float) -> Iterator[Pair]:
    """Local pairs that commute with the core and take some or all of `leg`, the gate before it on `side`.

    Where the coordinates on two axes are equal up to sign, both qubits may turn about the third.
    """
    coordinates, isotropic = found.coordinates, True
    for axis in range(3):
        one, other = coordinates[axis - 1], coordinates[axis - 2]
        if abs(abs(one) - abs(other)) > tolerance:
            isotropic = False
            continue
        gauge = euler.last_rotation(leg, axis, tolerance)
        partner = euler.IDENTITY if abs(one) <= tolerance else gauge if one * other > 0 else euler.inverse(gauge)
        yield (partner, gauge) if side else (gauge, partner)
    if isotropic:
        odd = [axis for axis in range(3) if all(coordinates[axis] * coordinates[axis - k] < 0 for k in (1, 2))]
        partner = _conjugate(leg, odd[0]) if odd else leg
        yield (partner, leg) if side else (leg, partner)
