"""The base-B expansion: each rounded angle becomes a few digits, each a call to the bank."""

from __future__ import annotations

from qcc.ir import angles, ops
from qcc.ir.bank import Digits, Expansion, Rounding
from qcc.ir.ops import Program
from qcc.ways.table.grid import Grid
from qcc.ways.table.rounding import replace_table_arguments


def expand(program: Program, grid: Grid) -> tuple[Program, set[int]]:
    """Also gives the states that the digits and their doublings reach."""
    roundings = [op.rounding for block, _ in program.blocks for op in block if op.kind == ops.TABLE]
    tossed, fixed = ({point for point, coin in roundings if bool(coin) == wanted} for wanted in (True, False))
    points = sorted(tossed | fixed | {point + 1 for point in tossed})
    columns = [column.tolist() for column in grid.digits(grid.array(points))]
    rows = dict(zip(points, zip(*columns)))
    terms = {digit: (digit << grid.shift) & angles.MASK for column in columns for digit in set(column) - {0}}

    def split(lower: tuple[int, ...], upper: tuple[int, ...]) -> Digits:
        return Digits(
            tuple([terms[digit] for digit in lower if digit and digit in upper]),
            tuple([terms[digit] for digit in lower if digit and digit not in upper]),
            tuple([terms[digit] for digit in upper if digit and digit not in lower]),
        )

    alone = {point: split(rows[point], rows[point]) for point in fixed}
    paired = {point: split(rows[point], rows[point + 1]) for point in tossed}

    def expansion(old: Rounding) -> Expansion:
        return Expansion((paired if old.coin else alone)[old.lower], old.coin)

    expanded = replace_table_arguments(program, expansion)
    states: set[int] = set()
    for state in map(angles.canonical, terms.values()):
        while state & angles.EIGHTH_MASK and state not in states:
            states.add(state)
            state = angles.doubled(state)
    return expanded, states
