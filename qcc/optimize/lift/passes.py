"""The passes of lifting. Each returns its input where it finds nothing."""

from __future__ import annotations

from collections.abc import Callable

from qcc.ir import ops
from qcc.ir.ops import Op, Program
from qcc.optimize.lift import commuting, tables, windows
from qcc.optimize.lift.graph import GATES
from qcc.optimize.lift.market import Market
from qcc.options import Options

_LONGEST_GATE = 20_000
_UNITARY = GATES | {ops.RZ, ops.CLIFFORD}


def _run(program: Program, market: Market, lift: Callable[[list[Op], int, Market], list[Op]]) -> Program:
    return market.settled(program, ops.map_blocks(program, lambda block, times: lift(block, times, market)))


def _opened(block: list[Op], room: int) -> list[Op] | None:
    """With its calls and loops written out, if it is unitary and that takes at most `room` ops."""
    found: list[Op] = []
    for op in block:
        if op.kind in _UNITARY:
            found.append(op)
        elif op.kind == ops.CALL and (inner := _opened(op.routine.body, room - len(found))) is not None:
            found += ops.rewire(inner, op.wires, op.position)
        else:
            return None
        if len(found) > room:
            return None
    return found


def defined_gates(program: Program, options: Options) -> Program:
    """Lifts each gate whose whole body is a sparse diagonal, before inlining blurs its ends."""
    if len(program.blocks) == 1:
        return program

    def lift(block: list[Op], times: int, market: Market) -> list[Op]:
        wires = ops.touched(block)
        if market.work <= 0 or len(wires) > tables.WIDEST or not (opened := _opened(block, _LONGEST_GATE)):
            return block
        return windows.whole(opened, times, market) or block

    return _run(program, Market(program, options, lookups=False), lift)


def flat_gates(program: Program, options: Options) -> Program:
    for lift in (windows.lift, commuting.toffolis, commuting.diagonals):
        program = _run(program, Market(program, options, lookups=True), lift)
    return program
