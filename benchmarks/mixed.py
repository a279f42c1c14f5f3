"""The cost of a rotation with one ancilla, beside the published method and Ross-Selinger. Prints a Markdown table."""

from __future__ import annotations

import math
import random

import qcc

EPSILON = 1e-6
CASES = (
    ("random", 100, 0.0, math.pi),
    ("random", 1000, 0.0, math.pi),
    ("random", 10_000, 0.0, math.pi),
    ("from 10⁻⁵ to 2·10⁻⁵", 1000, 1e-5, 2e-5),
    ("from 10⁻⁴ to 10⁻³", 1000, 1e-4, 1e-3),
)
_DIRECT_SAMPLE = 100


def source(count: int, low: float, high: float) -> str:
    """A barrier follows each rotation, so that none merge."""
    draw = random.Random(0).uniform
    lines = (f"rz({draw(low, high)!r}) q; barrier q;" for _ in range(count))
    return 'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit q;\n' + "\n".join(lines)


def main() -> None:
    print("| angles | G | qcc | its `worst` | published | Ross–Selinger |\n|---|--:|--:|--:|--:|--:|")
    for name, count, low, high in CASES:
        mixed = qcc.compile(source(count, low, high), EPSILON, max_ancillas=1).report["t_count"]
        sample = qcc.compile(source(_DIRECT_SAMPLE, low, high), EPSILON * _DIRECT_SAMPLE / count, max_ancillas=0)
        published, direct = 0.53 * math.log2(count / EPSILON) + 4.86, sample.report["t_count"]["expected"]
        figures = mixed["expected"] / count, mixed["worst"] / count, published, direct / _DIRECT_SAMPLE
        print(f"| {name} | {count:,} | {' | '.join(f'{figure:.1f}' for figure in figures)} |", flush=True)


if __name__ == "__main__":
    main()
