"""Pairs the rotations of each group through phase halving, within the plan's carry qubits."""

from __future__ import annotations

from collections import Counter
from functools import cache

from qcc.ir import angles, ops
from qcc.ir.bank import Batch, Level
from qcc.ir.gadgets import AND_COST
from qcc.ir.ops import Op, Program
from qcc.synthesis import price


def _levels(turns: tuple[int, ...], heights: dict[int, int], may_pad: bool, spare: int) -> list[tuple[int, bool]]:
    """The angles that the batch passes, each with whether its odd one out is paired with a zero qubit.

    That costs a halving, but leaves a definite carry for the next level's odd one: a row of a QFT becomes an adder.
    """
    own = Counter(turns)
    path = [turns[0]]
    while path[-1] in heights or not own.keys() <= set(path):
        path.append(angles.doubled(path[-1]))
    alone = [0.0] * len(path)
    for index in reversed(range(len(path))):
        closing = 1 if path[index] == angles.EIGHTH else price.TYPICAL_MIXED_WORD if spare else price.TYPICAL_WORD
        alone[index] = AND_COST / 2 + 0.75 * alone[index + 1] if path[index] in heights else closing
    last = max(index for index, angle in enumerate(path) if angle in own)

    @cache
    def best(index: int, carried: int) -> tuple[float, tuple[bool, ...]]:
        if index == len(path) or (index > last and not carried):
            return 0, ()
        count = carried + own[path[index]]
        pairs, odd = divmod(count, 2) if path[index] in heights else (0, count)
        cost, rest = best(index + 1, pairs)
        options = [(cost + AND_COST * pairs + odd * alone[index], (False, *rest))]
        if odd and may_pad and index < last and path[index] in heights:
            cost, rest = best(index + 1, pairs + 1)
            options.append((cost + AND_COST * (pairs + 1) + 0.5, (True, *rest)))
        return min(options)

    return list(zip(path, best(0, 0)[1]))


def _design(turns: tuple[int, ...], heights: dict[int, int], may_pad: bool, spare: int) -> Batch:
    levels, used, needed = [], 0, 0
    carried: list[int] = []
    for angle, pad in _levels(turns, heights, may_pad, spare):
        wires = [*carried, *(wire for wire, own in enumerate(turns) if own == angle)]
        if pad:
            used += 1
            wires.append(-used)
        paired = len(wires) // 2 * 2 if angle in heights else 0
        if paired < len(wires):
            needed = max(needed, used + heights.get(angle, spare * (angle != angles.EIGHTH)))
        carried = [-(used + number + 1) for number in range(paired // 2)]
        used += len(carried)
        levels.append(Level(angle, tuple(zip(wires[0:paired:2], wires[1:paired:2], carried)), tuple(wires[paired:])))
    return Batch(len(turns), tuple(levels), max(needed, used))


def batch(program: Program, heights: dict[int, int], carries: int, spare: int) -> Program:
    """`spare` is the carries that a word needs."""

    @cache
    def design(turns: tuple[int, ...]) -> Batch | None:
        plans = (_design(turns, heights, may_pad, spare) for may_pad in (True, False))
        return next((plan for plan in plans if plan.carries <= carries), None)

    def split(wires: tuple[int, ...], turns: tuple[int, ...], position: int) -> list[Op]:
        plan = design(turns) if len(wires) > 1 else None
        if len(wires) > 1 and plan is None:
            cut = 1 << ((len(wires) - 1).bit_length() - 1)
            return split(wires[:cut], turns[:cut], position) + split(wires[cut:], turns[cut:], position)
        if plan and any(level.pairs for level in plan.levels):
            return [Op(ops.BATCH, wires, plan, position)]
        return [Op(ops.BANK, (wire,), angle, position) for wire, angle in zip(wires, turns)]

    def rewrite(block: list[Op], _: int) -> list[Op]:
        if not ops.holds(block, ops.GROUP):
            return block
        return [
            new for op in block for new in (split(op.wires, op.turns, op.position) if op.kind == ops.GROUP else (op,))
        ]

    return ops.map_blocks(program, rewrite)
