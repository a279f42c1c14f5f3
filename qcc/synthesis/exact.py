"""The true error of a word: multiplied out in the integers of Z[ω], then compared in high precision."""

from __future__ import annotations

import cmath
import math

from qcc.ir import angles, cliffords, precise
from qcc.ir.precise import Number, mp
from qcc.ir.words import Word
from qcc.synthesis.ring import Element

_EIGHTHS = {"t": 1, "s": 2, "z": 4, "sdg": 6}
_ROUND_UP = 1 + 1e-12
_OMEGA = [mp.expjpi(mp.mpf(k) / 4) for k in range(8)]


def column(word: Word) -> tuple[Element, Element, int, int]:
    """The word applied to |0>, times √2^k; then k; and its determinant as a power of ω = e^{iπ/4}."""
    a, b, c, d, e, f, g, h = 1, 0, 0, 0, 0, 0, 0, 0
    for syllable in word.syllables:
        if syllable == 2:
            e, f, g, h = -g, -h, e, f
        if syllable:
            a, b, c, d, e, f, g, h = a + e, b + f, c + g, d + h, a - e, b - f, c - g, d - h
        e, f, g, h = -h, e, f, g
    hadamards = len(word.syllables) - word.syllables.count(0)
    determinant = len(word.syllables) + 4 * hadamards + 2 * word.syllables.count(2)
    for name in cliffords.WORDS[word.tail]:
        if name == "h":
            a, b, c, d, e, f, g, h = a + e, b + f, c + g, d + h, a - e, b - f, c - g, d - h
            hadamards += 1
        elif name == "x":
            a, b, c, d, e, f, g, h = e, f, g, h, a, b, c, d
        else:
            for _ in range(_EIGHTHS[name]):
                e, f, g, h = -h, e, f, g
        determinant += _EIGHTHS.get(name, 4)
    return (a, b, c, d), (e, f, g, h), hadamards, determinant % 8


def _first_column(word: Word) -> tuple[Number, Number, int]:
    top, below, hadamards, determinant = column(word)
    scale = mp.ldexp(_OMEGA[1].real if hadamards % 2 else mp.one, -(hadamards // 2))
    return mp.fdot(top, _OMEGA[:4]) * scale, mp.fdot(below, _OMEGA[:4]) * scale, determinant


def projected_turns(word: Word) -> tuple[int, int]:
    """The angles that the word turns the data by as a projective word: on success, and on failure."""
    a, b, determinant = _first_column(word)
    success, failure = (determinant * angles.EIGHTH - 2 * precise.to_angle(mp.arg(entry)) for entry in (a, b))
    return success, failure + angles.HALF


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
