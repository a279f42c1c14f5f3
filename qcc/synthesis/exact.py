"""The true error of a word: multiplied out in the integers of Z[ω], then compared in high precision."""

from __future__ import annotations

from qcc import precise
from qcc.ir.words import Word
from qcc.precise import Number, mp

_EIGHTHS = {"t": 1, "s": 2, "z": 4, "sdg": 6}
_ROUND_UP = 1 + 1e-12
_OMEGA = [mp.expjpi(mp.mpf(k) / 4) for k in range(8)]


def _first_column(word: Word) -> tuple[Number, Number, int]:
    """The word applied to |0>, and its determinant as a power of ω = e^{iπ/4}."""
    top, bottom = [1, 0, 0, 0], [0, 0, 0, 0]
    hadamards = determinant = 0
    for name in word.gates():
        if name == "h":
            top, bottom = [a + b for a, b in zip(top, bottom)], [a - b for a, b in zip(top, bottom)]
            hadamards += 1
        elif name == "x":
            top, bottom = bottom, top
        else:
            for _ in range(_EIGHTHS[name]):
                bottom = [-bottom[3], *bottom[:3]]
        determinant += _EIGHTHS.get(name, 4)
    scale = mp.ldexp(_OMEGA[1].real if hadamards % 2 else mp.one, -(hadamards // 2))
    return mp.fdot(top, _OMEGA[:4]) * scale, mp.fdot(bottom, _OMEGA[:4]) * scale, determinant % 8


def rotation_error(word: Word, angle: int) -> float:
    """The diamond distance from R(angle)."""
    a, b, determinant = _first_column(word)
    aligned = a * mp.expj((precise.radians(angle) - determinant * mp.pi / 4) / 2)
    return float(2 * mp.hypot(aligned.imag, abs(b))) * _ROUND_UP


def infidelity(word: Word, angle: int) -> float:
    """1 - |<ideal|prepared>|^2, where the word acts on |0> and the ideal is R(angle)|+>."""
    a, b, _ = _first_column(word)
    return float(abs(a - b * mp.expj(-precise.radians(angle))) ** 2 / 2) * _ROUND_UP
