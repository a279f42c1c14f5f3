"""The passes of lifting. Each returns its input where it finds nothing."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from weakref import WeakKeyDictionary

from qcc.ir import ops
from qcc.ir.ops import Op, Program
from qcc.optimize import snap
from qcc.optimize.lift import commuting, dense, repeats, tables, windows
from qcc.optimize.lift.graph import UNITARY
from qcc.optimize.lift.market import Market, Terms
from qcc.optimize.lift.repeats import Search
from qcc.optimize.prices import Prices
from qcc.options import Options

_LONGEST_GATE = 20_000
_DONE: WeakKeyDictionary[Program, dict[Hashable, Program | None]] = WeakKeyDictionary()
"""The driver optimises a source once for each room that it tries. None stands for the key, which must be free to go."""


def _remembered(program: Program, step: Hashable, rewrite: Callable[[], Program]) -> Program:
    done = _DONE.setdefault(program, {})
    if step not in done:
        result = rewrite()
        done[step] = None if result is program else result
    return done[step] or program


def _run(search: Search, program: Program, options: Options, *, by_room: bool = False) -> Program:
    """Unless `by_room`, any room at all counts as enough, and no look-up is made."""
    room = options.room if options.room is not None and (by_room or not options.room) else math.inf
    terms = Terms(options.epsilon, Prices.of(sum(program.uses.values()), options), room, lookups=by_room)

    def searched() -> Program:
        market = Market(program, terms)
        return market.settled(ops.map_blocks(program, lambda block, times: repeats.once(search, block, times, market)))

    return _remembered(program, (search, terms), searched)


def _opened(block: list[Op], room: int) -> list[Op] | None:
    """With its calls and loops written out, if it is unitary and that takes at most `room` ops."""
    found: list[Op] = []
    for op in block:
        if op.kind in UNITARY:
            found.append(op)
        elif op.kind == ops.CALL and (inner := _opened(op.routine.body, room - len(found))) is not None:
            found += ops.rewire(inner, op.wires, op.position)
        else:
            return None
        if len(found) > room:
            return None
    return found


def _whole(block: list[Op], times: int, market: Market) -> list[Op]:
    if market.work <= 0 or len(ops.touched(block)) > tables.WIDEST or not (opened := _opened(block, _LONGEST_GATE)):
        return block
    market.work -= len(opened)
    return windows.whole(opened, times, market) or block


def defined_gates(program: Program, options: Options) -> Program:
    """Lifts each gate whose whole body is a sparse diagonal, before inlining blurs its ends."""
    return _run(_whole, program, options) if len(program.blocks) > 1 else program


def _without_noise(program: Program, epsilon: float) -> Program:
    """A quarter turn that is off by float noise would count as a rotation, which nothing commutes with."""
    return _remembered(program, (snap.to_cliffords, epsilon), lambda: snap.to_cliffords(program, epsilon))


def _diagonals(block: list[Op], times: int, market: Market) -> list[Op]:
    return commuting.diagonals(dense.lift(block, times, market), times, market)


def flat_gates(program: Program, options: Options) -> Program:
    """The largest structures go first, since a lift inside one hides part of what it would save."""
    plain = _without_noise(program, options.epsilon)
    found = _run(commuting.toffolis, _run(windows.lift, plain, options), options)
    found = _run(_diagonals, found, options, by_room=True)
    return program if found is plain else found
