"""Words for one rotation, by Ross and Selinger's method (arXiv 1403.2975), at any precision.

The top-left entry of the word is x/√2^k with x in Z[ω]. It must lie in a thin cap of the unit disc
while its conjugate lies in the disc, so the candidates are the points of a four-dimensional lattice
in an ellipsoid. The first for which the rest of the column exists gives the word.

Qiskit's gridsynth_rz does the same job, but its words depend on a clock and on earlier calls.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import count, islice
from operator import mul

from qcc.ir import angles, cliffords, precise
from qcc.ir.precise import mp
from qcc.ir.words import Word
from qcc.synthesis import exact, ring
from qcc.synthesis.lattice import Lattice
from qcc.synthesis.ring import Element

_GUARD_BITS = 30
_LOOSEST = 0.5
_RIVALS = 2
"""How many solutions of one denominator are compared: they can differ by two T gates."""
_ABOUT_AXIS = (("h", "tdg", "h"), ("sdg", "h", "tdg", "h", "s"), ("tdg",))
_FROM_ZERO = {tuple(row[2] for row in m): word for m, word in zip(cliffords.MATRICES, cliffords.WORDS)}


class _Candidates:
    """For one determinant: the columns whose first entry is within the cap around e^{-i·angle/2}."""

    def __init__(self, angle: int, error: float) -> None:
        bits = math.ceil(-math.log2(error))
        self.unit_bits = bits + _GUARD_BITS
        self.precision = 3 * bits + 2 * _GUARD_BITS
        with mp.workprec(self.precision + 20):
            unit, width = mp.ldexp(1, self.unit_bits), mp.mpf(error) / 2
            depth = width**2 / (1 + mp.sqrt(1 - width**2))
            along, across = 1.5 * unit / depth, mp.sqrt(0.75) * unit / width
            turned = mp.expj(precise.radians(angle) / 2)
            basis = []
            for power, omega in enumerate(mp.expjpi(mp.mpf(power) / 4) for power in range(4)):
                own, mirror = omega * turned, omega * unit * (-1) ** power
                basis.append([int(part) for part in (own.real * along, own.imag * across, mirror.real, mirror.imag)])
            self.centres = [int(along * (1 - depth / 1.5) * scale) for scale in (1, mp.sqrt(2))]
            self.floors = [int(along * (1 - depth) * scale) for scale in (1, mp.sqrt(2))]
        self.along = [vector[0] for vector in basis]
        self.lattice = Lattice(basis)
        self.direction = self.lattice.coordinates([1, 0, 0, 0])

    def columns(self, k: int) -> Iterator[tuple[Element, Element]]:
        centre, floor = self.centres[k % 2] << k // 2, self.floors[k % 2] << k // 2
        for point in self.lattice.near([centre * part for part in self.direction], 2 << (k + 2 * self.unit_bits)):
            a, b, c, d = point
            tried_before = k and not (a ^ c | b ^ d) & 1
            if not tried_before and sum(map(mul, point, self.along)) >= floor:
                whole, root = ring.squared_size((a, b, c, d))
                if below := ring.solve_norm((1 << k) - whole, -root):
                    yield (a, b, c, d), below


def state_gates(top: Element, below: Element, k: int) -> list[str]:
    """Gates that take |0> to the column. Each eighth of a turn takes one √2 off its Bloch vector's denominator."""
    a, b, c, d = ring.times(ring.adjoint(top), below)
    whole, root = ring.squared_size(top)
    vector, exponent = [(2 * a, b - d), (2 * c, b + d), (2 * whole - (1 << k), 2 * root)], 2 * k
    undone: list[tuple[str, ...]] = []
    while exponent:
        if any(whole & 1 for whole, _ in vector):
            axis = next(axis for axis in range(3) if not vector[axis][0] & 1)
            (p, q), (r, s) = vector[axis - 2], vector[axis - 1]
            vector[axis - 2], vector[axis - 1] = (q - s, (p - r) // 2), (q + s, (p + r) // 2)
            undone.append(_ABOUT_AXIS[axis])
        vector, exponent = [(root, whole // 2) for whole, root in vector], exponent - 1
    return [*_FROM_ZERO[tuple(whole for whole, _ in vector)], *(name for gates in reversed(undone) for name in gates)]


def _shortest_word(gates: list[str], angle: int) -> Word:
    """The column fixes the word up to phases before it, and T and T† around it leave its error as it is."""
    gates = ["t"] * exact.missing_eighths(Word.of(gates), angle) + gates
    return min(Word.of(gates), Word.of(["tdg", *gates, "t"]), key=lambda word: len(word.syllables))


def words(angle: int, error: float) -> Iterator[Word]:
    """Words within about `error` of R(angle), roughly from the shortest up."""
    searches = [_Candidates(angle - phase, min(error, _LOOSEST)) for phase in (0, angles.EIGHTH)]
    for k in count():
        columns = [column for search in searches for column in islice(search.columns(k), _RIVALS)]
        found = (_shortest_word(state_gates(*column, k), angle) for column in columns)
        yield from sorted(found, key=lambda word: len(word.syllables))


def rotation(angle: int, target: float) -> tuple[Word, float]:
    """A word within `target` of R(angle), for a canonical angle, and its true error."""
    for gates, ideal in (((), 0), (("t",), angles.EIGHTH)):
        if (error := angles.distance(angle - ideal)) <= target:
            return Word.of(gates), error
    return next(
        (word, error) for word in words(angle, target) if (error := exact.rotation_error(word, angle)) <= target
    )
