"""Rounds the table's angles to its grid: to the nearest point, or to either neighbour by a coin."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from qcc.ir import ops
from qcc.ir.bank import Expansion, Rounding
from qcc.ir.ops import Op, Program
from qcc.ways.table.grid import Grid

Argument = TypeVar("Argument", int, Rounding)


def replace_table_arguments(program: Program, new: Callable[[Argument], Rounding | Expansion]) -> Program:
    def rewrite(block: list[Op], _: int) -> list[Op]:
        return [Op(op.kind, op.wires, new(op.argument), op.position) if op.kind == ops.TABLE else op for op in block]

    return ops.map_blocks(program, rewrite)


def fit_grid(grid: Grid, uses: Mapping[int, int], allowed: float) -> tuple[Grid, float]:
    """The planner's grid came from a sample. This makes it fine enough for all angles, and gives its error."""
    turns, weights = list(uses), np.array(list(uses.values()), dtype=float)
    while (error := float(grid.errors(turns) @ weights) * (1 + 1e-9)) > allowed:
        grid = replace(grid, bits=grid.bits + 1, top=grid.top + (grid.top == grid.bits))
    return grid, error


def round_angles(program: Program, grid: Grid, turns: list[int]) -> Program:
    points, coins = grid.round(turns)
    return replace_table_arguments(program, dict(zip(turns, map(Rounding, points, coins))).__getitem__)
