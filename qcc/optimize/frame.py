"""Each wire's X and Z, pulled back through Clifford gates. A mask on each tells what else it has passed."""

from __future__ import annotations

from qcc.ir import cliffords

Row = tuple[int, int, int, int]
"""i^phase · X^x · Z^z as (x, z, phase, mask)."""

WIDEST = 16384
"""In wires. A wider frame is dropped, since its rows grow with it."""
_IMAGES = [
    [next((axis, 1 - sign) for axis, sign in enumerate(matrix[row]) if sign) for row in (0, 2)]
    for matrix in cliffords.MATRICES
]
"""For each Clifford, the axis and the phase that X and Z pull back to."""


def product(a: Row, b: Row, phase: int = 0) -> Row:
    return a[0] ^ b[0], a[1] ^ b[1], (a[2] + b[2] + phase + 2 * (a[1] & b[0]).bit_count()) & 3, a[3] ^ b[3]


class Frame(dict[int, list[Row]]):
    def __missing__(self, wire: int) -> list[Row]:
        bit = 1 << len(self)
        rows = self[wire] = [(bit, 0, 0, 0), (0, bit, 0, 0)]
        return rows

    def cx(self, wires: tuple[int, ...]) -> None:
        control, target = self[wires[0]], self[wires[1]]
        control[0], target[1] = product(control[0], target[0]), product(control[1], target[1])

    def clifford(self, wire: int, index: int) -> None:
        rows = self[wire]
        x, z = rows
        for slot, (axis, phase) in enumerate(_IMAGES[index]):
            row = x if axis == 0 else z if axis == 2 else product(x, z, 1)
            rows[slot] = (row[0], row[1], row[2] ^ 2, row[3]) if phase else row

    def mark(self, wire: int, slot: int, mask: int) -> None:
        """Slot 0 is the wire's X, and slot 1 its Z."""
        rows = self[wire]
        x, z, phase, old = rows[slot]
        rows[slot] = x, z, phase, old ^ mask
