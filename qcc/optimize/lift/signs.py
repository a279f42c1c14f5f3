"""Cheap signs that a stretch may hold a window, which spare most circuits the simulation.

Gates that do not commute make a diagonal only by flipping a wire under a condition, and flipping it back. So many of
their angles are dyadic, and they keep returning to the same wires.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

from qcc.ir import angles, cliffords, ops
from qcc.ir.ops import Op
from qcc.maths import euler
from qcc.optimize.lift import exact, states

_DYADIC_SHARE, _ECHO_SHARE, _GATES_PER_PAIR = 0.2, 0.3, 2.5
_SAMPLED_OPS = 600
_H = euler.CLIFFORDS[cliffords.H]


def _returns(gates: list[Op]) -> bool:
    recent: dict[int, tuple[tuple[int, ...], ...]] = {}
    echoes = 0
    for op in gates:
        echoes += op.kind != ops.CX or any(op.wires in recent.get(wire, ()) for wire in op.wires)
        for wire in op.wires:
            recent[wire] = (op.wires, *recent.get(wire, ())[:1])
    pairs = {frozenset(op.wires) for op in gates}
    return echoes >= _ECHO_SHARE * len(gates) and len(gates) >= _GATES_PER_PAIR * len(pairs)


def _tilts(block: list[Op]) -> Iterator[int]:
    """The angles between the axes of neighbouring CNOTs. A two-qubit resynthesis hides the source's, but not these."""
    runs, was_target = defaultdict[int, list[Op]](list), dict[int, bool]()
    for op in block:
        if len(op.wires) == 1 and op.kind in (ops.RZ, ops.CLIFFORD):
            runs[op.wires[0]].append(op)
        for wire, is_target in zip(op.wires, (False, True)) if op.kind == ops.CX else ():
            if (run := runs.pop(wire, None)) and wire in was_target:
                u = euler.then(_H if was_target[wire] else euler.IDENTITY, states.unitary(run))
                a, b = euler.then(u, _H if is_target else euler.IDENTITY)
                tilt = 2 * math.atan2(abs(b), abs(a))
                if abs(math.sin(2 * tilt)) > 1e-6:
                    yield angles.from_radians(tilt)
            was_target[wire] = is_target


def _are_many(flags: list[bool]) -> bool:
    return len(flags) > 1 and sum(flags) >= _DYADIC_SHARE * len(flags)


def are_promising(block: list[Op], gates: list[Op]) -> bool:
    turns = [op for op in block if op.kind in (ops.RZ, ops.MCP, ops.MCX)]
    dyadic = _are_many([op.kind == ops.MCX or exact.nearly_dyadic(op.angle) for op in turns])
    dyadic = dyadic or _are_many(list(map(exact.nearly_dyadic, _tilts(block[:_SAMPLED_OPS]))))
    return dyadic and bool(gates) and _returns(gates)
