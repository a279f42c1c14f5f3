"""One-qubit gates from their definitions, in fixed point: floats would lose an error below 1e-16 in their own."""

from __future__ import annotations

import math
from functools import reduce

from qcc.verify.faults import Mismatch
from qcc.verify.syntax import Gate, Reader

BITS = 512
ONE = 1 << BITS
NOISE = 1 << 40
"""More than rounding can add up to, and 1e-142 of ONE."""
Complex = tuple[int, int]
Vector = tuple[int, int, int, int]
"""The real and imaginary parts of the amplitude of |0⟩, and then of |1⟩."""
Matrix = tuple[Vector, Vector]
"""By columns."""
ZERO_KET: Vector = ONE, 0, 0, 0
ONE_KET: Vector = 0, 0, ONE, 0
_ROOT = math.isqrt(ONE * ONE // 2)
_PHASES = {"t": (_ROOT, _ROOT), "s": (0, ONE), "z": (-ONE, 0), "sdg": (0, -ONE), "tdg": (_ROOT, -_ROOT)}
_BASIS: dict[str, Matrix] = {
    "h": ((_ROOT, 0, _ROOT, 0), (_ROOT, 0, -_ROOT, 0)),
    "x": (ONE_KET, ZERO_KET),
    **{name: (ZERO_KET, (0, 0, *phase)) for name, phase in _PHASES.items()},
}


def times(x: Complex, y: Complex) -> Complex:
    return x[0] * y[0] - x[1] * y[1] >> BITS, x[0] * y[1] + x[1] * y[0] >> BITS


def overlap(x: Complex, y: Complex) -> Complex:
    """The conjugate of x, times y."""
    return x[0] * y[0] + x[1] * y[1] >> BITS, x[0] * y[1] - x[1] * y[0] >> BITS


def applied(matrix: Matrix, vector: Vector) -> Vector:
    if vector in (ZERO_KET, ONE_KET):
        return matrix[vector == ONE_KET]
    ((ar, ai, cr, ci), (br, bi, dr, di)), (xr, xi, yr, yi) = matrix, vector
    return (
        ar * xr - ai * xi + br * yr - bi * yi >> BITS,
        ar * xi + ai * xr + br * yi + bi * yr >> BITS,
        cr * xr - ci * xi + dr * yr - di * yi >> BITS,
        cr * xi + ci * xr + dr * yi + di * yr >> BITS,
    )


def _then(first: Matrix, second: Matrix) -> Matrix:
    return applied(second, first[0]), applied(second, first[1])


class Gates:
    def __init__(self, reader: Reader) -> None:
        self.reader, self.matrices = reader, dict(_BASIS)
        if taken := reader.listing.gates.keys() & {"cx", *_BASIS}:
            raise Mismatch(f"the compiled file redefines '{min(taken)}'")

    def matrix(self, name: str) -> Matrix:
        if name not in self.matrices:
            formal, text = self.reader.listing.gates.get(name, ("", ""))
            body = self.reader.block(text)
            names = [step.name for step in body if type(step) is Gate and step.wires == (formal,)]
            if not formal.isidentifier() or len(names) < len(body):
                raise Mismatch(f"uses '{name}', which is no Clifford+T gate on one qubit")
            self.matrices[name] = reduce(_then, map(self.matrix, names)) if names else (ZERO_KET, ONE_KET)
        return self.matrices[name]
