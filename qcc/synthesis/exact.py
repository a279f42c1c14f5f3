"""The true error of a word: multiplied out in the integers of Z[ω], then compared in high precision."""

from __future__ import annotations

import cmath
import math

from qcc.ir import angles, precise
from qcc.ir.precise import Number, mp
from qcc.ir.words import Word

_EIGHTHS = {"t": 1, "s": 2, "z": 4, "sdg": 6}
_ROUND_UP = 1 + 1e-12
_OMEGA = [mp.expjpi(mp.mpf(k) / 4) for k in range(8)]


def _first_column(word: Word) -> tuple[Number, Number, int]:
    """The word applied to |0>, and its determinant as a power of ω = e^{iπ/4}."""
    a, b, c, d, e, f, g, h = 1, 0, 0, 0, 0, 0, 0, 0
    hadamards = determinant = 0
    for name in word.gates():
        if name == "h":
            a, b, c, d, e, f, g, h = a + e, b + f, c + g, d + h, a - e, b - f, c - g, d - h
            hadamards += 1
        elif name == "x":
            a, b, c, d, e, f, g, h = e, f, g, h, a, b, c, d
        else:
            for _ in range(_EIGHTHS[name]):
                e, f, g, h = -h, e, f, g
        determinant += _EIGHTHS.get(name, 4)
    scale = mp.ldexp(_OMEGA[1].real if hadamards % 2 else mp.one, -(hadamards // 2))
    return mp.fdot((a, b, c, d), _OMEGA[:4]) * scale, mp.fdot((e, f, g, h), _OMEGA[:4]) * scale, determinant % 8


def missing_eighths(word: Word, angle: int) -> int:
    """How many T gates ahead of a nearly diagonal word bring it closest to R(angle)."""
    a, _, determinant = _first_column(word)
    return (round((2 * cmath.phase(complex(a)) + angles.radians(angle)) / (math.pi / 4)) - determinant) % 8


def rotation_error(word: Word, angle: int) -> float:
    """The diamond distance from R(angle)."""
    a, b, determinant = _first_column(word)
    aligned = a * mp.expj((precise.radians(angle) - determinant * mp.pi / 4) / 2)
    return float(2 * mp.hypot(aligned.imag, abs(b))) * _ROUND_UP


def infidelity(word: Word, angle: int) -> float:
    """1 - |<ideal|prepared>|^2, where the word acts on |0> and the ideal is R(angle)|+>."""
    a, b, _ = _first_column(word)
    return float(abs(a - b * mp.expj(-precise.radians(angle))) ** 2 / 2) * _ROUND_UP
