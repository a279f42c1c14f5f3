"""One-qubit unitaries in floats, and their cheapest form as three rotations between Cliffords."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable

from qcc.ir import angles, cliffords, ops

Unitary = tuple[complex, complex]
"""(a, b) stands for [[a, -b*], [b, a*]]."""
Word = tuple[tuple[str, int], ...]
"""The kinds and arguments of a run of ops on one wire."""

IDENTITY: Unitary = (1, 0)
PAULIS: tuple[Unitary, ...] = ((0, -1j), (0, 1), (-1j, 0))
X_AXIS, Z_AXIS = 0, 2
ROUNDOFF = 5e-16
"""A bound on the error that one float product of unitaries adds."""
ROTATION_WEIGHT = 16
_AXIS_PAIRS = [(i, j) for i in range(3) for j in range(3)]
_EIGHTH = math.pi / 4
_ROOT_HALF = math.sqrt(0.5)


def then(first: Unitary, second: Unitary) -> Unitary:
    (a, b), (c, d) = first, second
    return c * a - d.conjugate() * b, d * a + c.conjugate() * b


def inverse(u: Unitary) -> Unitary:
    return u[0].conjugate(), -u[1]


def _z_rotation(radians: float) -> Unitary:
    return cmath.rect(1, -radians / 2), 0


def _clifford(word: Iterable[str]) -> Unitary:
    turns = {"s": 1, "z": 2, "sdg": 3}
    u = IDENTITY
    for name in word:
        fixed = {"h": (-1j * _ROOT_HALF, -1j * _ROOT_HALF), "x": PAULIS[0]}
        u = then(u, fixed[name] if name in fixed else _z_rotation(turns[name] * math.pi / 2))
    return u


CLIFFORDS = [_clifford(word) for word in cliffords.WORDS]
_ONTO_Z = [next(i for i, m in enumerate(cliffords.MATRICES) if m[2][axis] == 1) for axis in range(3)]


def of_op(kind: str, argument: int) -> Unitary:
    return CLIFFORDS[argument] if kind == ops.CLIFFORD else _z_rotation(angles.radians(argument))


def of_word(word: Word) -> Unitary:
    u = IDENTITY
    for kind, argument in word:
        u = then(u, of_op(kind, argument))
    return u


def distance(u: Unitary, v: Unitary) -> float:
    """The diamond distance."""
    a, b = then(inverse(u), v)
    return 2 * math.hypot(a.imag, abs(b))


def to_angle(radians: float, tolerance: float) -> int:
    eighths = round(radians / _EIGHTH)
    exact = abs(radians - eighths * _EIGHTH) <= tolerance
    return (eighths * angles.EIGHTH if exact else angles.from_radians(radians)) & angles.MASK


def _euler_angles(u: Unitary, first: int, last: int, tolerance: float) -> tuple[float, float, float]:
    a, b = then(then(inverse(CLIFFORDS[_ONTO_Z[first]]), u), CLIFFORDS[_ONTO_Z[last]])
    total, difference = -2 * cmath.phase(a), 2 * cmath.phase(b) + math.pi
    if abs(b) <= tolerance:
        return 0, 0, total
    if abs(a) <= tolerance:
        return 0, math.pi, difference
    return (total - difference) / 2, 2 * math.atan2(abs(b), abs(a)), (total + difference) / 2


def last_rotation(u: Unitary, axis: int, tolerance: float) -> Unitary:
    """The final factor of `u` in Euler angles that end on `axis`."""
    frame = CLIFFORDS[_ONTO_Z[axis]]
    return then(then(frame, _z_rotation(_euler_angles(u, axis, axis, tolerance)[2])), inverse(frame))


def _weight(cosine: float, sine: float, tolerance: float) -> int:
    """What an angle costs, from the sizes of its cosine and sine: nothing, a T gate or a rotation."""
    return 0 if cosine <= tolerance or sine <= tolerance else 1 if abs(cosine - sine) <= tolerance else ROTATION_WEIGHT


def cheapest_axes(u: Unitary, tolerance: float, first: int = Z_AXIS, last: int = Z_AXIS) -> tuple[int, int, int]:
    """(weight, first axis, last axis), read off the Bloch rotation. The axes given win a tie."""
    w, x, y, z = u[0].real, -u[1].imag, u[1].real, -u[0].imag
    m = (
        (abs(0.5 - y * y - z * z), abs(x * y - w * z), abs(x * z + w * y)),
        (abs(x * y + w * z), abs(0.5 - x * x - z * z), abs(y * z - w * x)),
        (abs(x * z - w * y), abs(y * z + w * x), abs(0.5 - x * x - y * y)),
    )
    rows = [_weight(m[j][i - 1], m[j][i - 2], tolerance) for j in range(3) for i in range(3)]
    best = (4 * ROTATION_WEIGHT, first, last)
    for i, j in ((first, last), *_AXIS_PAIRS):
        sine = math.hypot(m[j][i - 1], m[j][i - 2])
        if sine <= tolerance:
            return _weight(m[j - 1][i - 1], m[j - 1][i - 2], tolerance), i, j
        weight = rows[3 * j + i] + _weight(m[j][i], sine, tolerance) + _weight(m[j - 1][i], m[j - 2][i], tolerance)
        if weight < best[0]:
            best = weight, i, j
    return best


def decompose(u: Unitary, tolerance: float, first: int = Z_AXIS, last: int = Z_AXIS) -> Word:
    _, first, last = cheapest_axes(u, tolerance / 4, first, last)
    word: list[tuple[str, int]] = []
    waiting = _ONTO_Z[first]
    frames = (cliffords.H, cliffords.H, cliffords.INVERSE[_ONTO_Z[last]])
    for radians, frame in zip(_euler_angles(u, first, last, tolerance), frames):
        angle = to_angle(radians, tolerance)
        if angle & angles.QUARTER_MASK:
            word += [(ops.CLIFFORD, waiting), (ops.RZ, angle)] if waiting else [(ops.RZ, angle)]
            waiting = frame
        else:
            waiting = cliffords.THEN[cliffords.THEN[waiting][cliffords.QUARTER_TURNS[angle >> angles.QUARTER_SHIFT]]][
                frame
            ]
    return (*word, (ops.CLIFFORD, waiting)) if waiting else tuple(word)
