"""Judges the lifts together. Each paid on its own, but rotations that it removed may have merged with others."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

from qcc.cost.volume import volume
from qcc.ir import ops
from qcc.ir.gadgets import AND_COST
from qcc.ir.ops import Op, Program
from qcc.optimize import rounds
from qcc.optimize.prices import Prices
from qcc.options import Options


def _depth(block: list[Op], of_angle: Callable[[int], float], known: dict[int, float]) -> float:
    """The longest chain of T gates, with each region as one op on all its wires."""
    if id(block) not in known:
        depths = defaultdict[int, float](float)
        for op in block:
            own = of_angle(op.angle) if op.kind == ops.RZ else AND_COST * (op.kind == ops.AND)
            if op.kind in ops.REGIONS:
                own = max(times * _depth(inner, of_angle, known) for inner, times in ops.children(op))
            depths.update(dict.fromkeys(op.wires, own + max([depths[wire] for wire in op.wires], default=0)))
        known[id(block)] = max(depths.values(), default=0)
    return known[id(block)]


def _score(program: Program, options: Options) -> float:
    """A rough figure of the objective."""
    rotations = sum(program.uses.values())
    prices = Prices.of(rotations, options)
    if options.minimize == "depth":
        return _depth(program.body, lambda angle: prices.of_angle(angle, 1), {})
    t_count = prices.of_program(program)
    if options.minimize == "volume":
        erased = sum(times * sum([op.kind == ops.UNAND for op in block]) for block, times in program.blocks)
        return volume(program.width + program.scratch, t_count + erased + rotations, options.factory_tiles)
    return t_count


def cheaper(lifted: Program, source: Program, options: Options) -> Program:
    """`lifted` is optimised already. The source wins a tie."""
    rival = rounds.optimize(source, options)
    return lifted if _score(lifted, options) < _score(rival, options) else rival
