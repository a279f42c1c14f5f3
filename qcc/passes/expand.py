"""The base-B expansion: each rounded angle becomes a few digits, each a call to the bank."""

from __future__ import annotations

from qcc.ir import angles, ops
from qcc.ir.bank import Expansion, Rounding
from qcc.ir.grid import Grid
from qcc.ir.ops import Program
from qcc.passes.rounding import replace_table_arguments


def expand(program: Program, grid: Grid) -> tuple[Program, set[int]]:
    """Also gives the states that the digits and their doublings reach."""
    roundings: dict[Rounding, None] = {}
    for block, _ in ops.blocks(program.body):
        roundings |= dict.fromkeys([op[2] for op in block if op[0] == ops.TABLE])
    points = sorted({point for point, _ in roundings} | {point + 1 for point, coin in roundings if coin})
    columns = [column.tolist() for column in grid.digits(grid.array(points))]
    terms = {digit: (digit << grid.shift) & angles.MASK for column in columns for digit in set(column)}
    digits = {point: tuple([terms[d] for d in row if terms[d]]) for point, row in zip(points, zip(*columns))}
    splits: dict[int, tuple[tuple[int, ...], ...]] = {}
    expansions = {}
    for rounding in roundings:
        point, coin = rounding
        if coin and point not in splits:
            lower, upper = digits[point], digits[point + 1]
            common = tuple([term for term in lower if term in upper])
            splits[point] = common, *(tuple([term for term in side if term not in common]) for side in (lower, upper))
        common, lower, upper = splits[point] if coin else (digits[point], (), ())
        expansions[rounding] = Expansion(common, lower, upper, coin)
    states: set[int] = set()
    for state in map(angles.canonical, terms.values()):
        while state & angles.EIGHTH_MASK and state not in states:
            states.add(state)
            state = angles.doubled(state)
    return replace_table_arguments(program, expansions), states
