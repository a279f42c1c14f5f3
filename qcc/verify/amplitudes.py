"""One-qubit gates from their definitions, in fixed point: floats would lose an error below 1e-16 in their own."""

from __future__ import annotations

import math
from functools import reduce

import mpmath

from qcc.verify.faults import Mismatch
from qcc.verify.syntax import Gate, Reader

NOISE = 1 << 24
"""More units of the last place than rounding can add up to."""
_GUARD_BITS = 50
_FINEST = 1e-180
Complex = tuple[int, int]
Vector = tuple[int, int, int, int]
"""The real and imaginary parts of the amplitude of |0⟩, and then of |1⟩."""
Matrix = tuple[Vector, Vector]
"""By columns."""


class Amplitudes:
    def __init__(self, reader: Reader, smallest: float) -> None:
        """Precise enough to find an error as small as `smallest` to seven digits."""
        self.reader, self.bits = reader, _GUARD_BITS + math.ceil(-math.log2(min(max(smallest, _FINEST), 1)))
        one, root = 1 << self.bits, math.isqrt(1 << 2 * self.bits - 1)
        self.one, self.kets = one, ((one, 0, 0, 0), (0, 0, one, 0))
        phases = {"t": (root, root), "s": (0, one), "z": (-one, 0), "sdg": (0, -one), "tdg": (root, -root)}
        self.matrices: dict[str, Matrix] = {
            "h": ((root, 0, root, 0), (root, 0, -root, 0)),
            "x": (self.kets[1], self.kets[0]),
            **{name: (self.kets[0], (0, 0, *phase)) for name, phase in phases.items()},
        }
        if taken := reader.listing.gates.keys() & {"cx", *self.matrices}:
            raise Mismatch(f"the compiled file redefines '{min(taken)}'")

    def phase(self, angle: str) -> Complex:
        with mpmath.workprec(self.bits + _GUARD_BITS):
            cosine, sine = mpmath.cos_sin(mpmath.mpf(angle))
            return int(cosine * self.one), int(sine * self.one)

    def overlap(self, x: Complex, y: Complex) -> Complex:
        """The conjugate of x, times y."""
        return x[0] * y[0] + x[1] * y[1] >> self.bits, x[0] * y[1] - x[1] * y[0] >> self.bits

    def _applied(self, matrix: Matrix, vector: Vector) -> Vector:
        if vector in self.kets:
            return matrix[not vector[0]]
        ((ar, ai, cr, ci), (br, bi, dr, di)), (xr, xi, yr, yi), bits = matrix, vector, self.bits
        return (
            ar * xr - ai * xi + br * yr - bi * yi >> bits,
            ar * xi + ai * xr + br * yi + bi * yr >> bits,
            cr * xr - ci * xi + dr * yr - di * yi >> bits,
            cr * xi + ci * xr + dr * yi + di * yr >> bits,
        )

    def then(self, first: Matrix, second: Matrix) -> Matrix:
        return self._applied(second, first[0]), self._applied(second, first[1])

    def matrix(self, name: str) -> Matrix:
        if name not in self.matrices:
            formal, text = self.reader.listing.gates.get(name, ("", ""))
            *pieces, rest = text.split(";")
            body = [self.reader.simple(piece + ";") for piece in pieces]
            names = [step.name for step in body if type(step) is Gate and step.wires == (formal,)]
            if not formal.isidentifier() or len(names) < len(body) or rest.strip():
                raise Mismatch(f"uses '{name}', which is no Clifford+T gate on one qubit")
            self.matrices[name] = reduce(self.then, map(self.matrix, names)) if names else self.kets
        return self.matrices[name]
