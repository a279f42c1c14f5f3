"""The passes that come before a plan is chosen, as the pipeline runs them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from qcc.errors import Location
from qcc.ir import ops
from qcc.ir.ops import Program
from qcc.optimize import drop, flatten, fold, inline, layers, merge, prices, rounds, schedule, snap
from qcc.optimize.lift import passes as lift
from qcc.optimize.lift.market import LARGE
from qcc.options import Options

_CLEAR_SAVING = 2 / 3


@dataclass(frozen=True)
class Optimized:
    program: Program
    options: Options
    locate: Callable[[int], Location]
    rotations: int = 0
    """Before the smallest are dropped."""
    fixed_cost: int = 0
    """The T gates that no plan changes."""
    lifts: bool = True

    @cached_property
    def fixed_measurements(self) -> int:
        measuring = (ops.MEASURE, ops.UNAND)
        return sum(times * sum([op.kind in measuring for op in block]) for block, times in self.program.blocks)


def _lifted(value: Optimized, search: Callable[[Program, Options], Program]) -> Optimized:
    options = value.options
    stays_unitary = options.method == "direct" and options.room != 0  # A lift's ANDs would be erased by measurement.
    wanted = value.lifts and options.optimize and not options.legacy and not stays_unitary
    return replace(value, program=search(value.program, options)) if wanted else value


def may_do_better_unlifted(source: Program, value: Optimized) -> bool:
    """Each lift paid on its own, but the rotations that it removed may have merged with others.

    A large program is spared the second run if merging alone leaves the source far dearer.
    """
    options = value.options
    if not value.program.lifted:
        return False
    if options.minimize != "t" or sum(len(block) for block, _ in source.blocks) <= LARGE:
        return True
    merged = merge.merge(snap.snap(inline.inline(source), options.epsilon))
    cost = prices.Prices.of(sum(merged.uses.values()), options)
    return value.fixed_cost + cost.of_uses(value.program.uses) > _CLEAR_SAVING * cost.of_program(merged)


def lift_defined_gates(value: Optimized) -> Optimized:
    return _lifted(value, lift.defined_gates)


def lift_flat_gates(value: Optimized) -> Optimized:
    return _lifted(value, lift.flat_gates)


def inline_regions(value: Optimized) -> Optimized:
    return replace(value, program=inline.inline(value.program))


def rewrite(value: Optimized) -> Optimized:
    program = rounds.optimize(value.program, value.options)
    if value.options.bits_only:
        program = flatten.flatten(program, value.locate)
    return replace(value, program=program, rotations=sum(program.uses.values()), fixed_cost=prices.exact_cost(program))


def in_layers(value: Optimized) -> Optimized:
    wanted = value.options.optimize and value.options.minimize == "depth"
    return replace(value, program=layers.layer(value.program)) if wanted else value


def settle_angles(value: Optimized) -> Optimized:
    epsilon = value.options.epsilon
    return replace(value, program=fold.fold(drop.drop(snap.snap(value.program, epsilon, link=True), epsilon)))


def group(value: Optimized) -> Optimized:
    """Only chains gain from rotations that are ready together."""
    wanted = value.options.optimize and value.options.method in ("auto", "chain") and value.options.minimize != "depth"
    return replace(value, program=schedule.schedule(value.program)) if wanted else value
