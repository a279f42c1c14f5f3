"""Generated circuits, as OpenQASM text."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable


def _version_2(width: int, lines: Iterable[str]) -> str:
    return "\n".join(["OPENQASM 2.0;", 'include "qelib1.inc";', f"qreg q[{width}];", *lines, ""])


def _bond(a: int, b: int, angle: float) -> list[str]:
    return [f"cx q[{a}], q[{b}];", f"rz({angle}) q[{b}];", f"cx q[{a}], q[{b}];"]


def _ising_step(width: int) -> list[str]:
    bonds = [line for a in (*range(0, width, 2), *range(1, width, 2)) for line in _bond(a, (a + 1) % width, 0.02)]
    return bonds + [f"rx(0.013) q[{a}];" for a in range(width)]


def random_angles(rotations: int, width: int = 32) -> str:
    """Three gates for each rotation. A Hadamard and a CNOT before each keep it from merging."""
    rng = random.Random(rotations)
    lines = []
    for _ in range(rotations):
        a, b = rng.sample(range(width), 2)
        lines += [f"h q[{a}];", f"cx q[{b}], q[{a}];", f"rz({rng.uniform(-math.pi, math.pi)!r}) q[{a}];"]
    return _version_2(width, lines)


def ising(width: int, steps: int) -> str:
    return _version_2(width, _ising_step(width) * steps)


def ising_loop(width: int, steps: int) -> str:
    body = "\n".join(_ising_step(width))
    return f'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[{width}] q;\nfor int i in [1:{steps}] {{\n{body}\n}}\n'


def qft(width: int) -> str:
    rows = (
        [f"h q[{t}];", *(f"cp(pi/{2 ** (c - t)}) q[{c}], q[{t}];" for c in range(t + 1, width))] for t in range(width)
    )
    return _version_2(width, (line for row in rows for line in row))
