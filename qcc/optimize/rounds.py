"""The optimiser: each rewrite is kept only if the whole program gets cheaper."""

from __future__ import annotations

from functools import cache

from qcc.budget.shares import Budget
from qcc.ir.ops import Program
from qcc.optimize.cancel import cancel
from qcc.optimize.controls import lower_controls
from qcc.optimize.merge import merge
from qcc.optimize.prices import Prices
from qcc.optimize.resynthesis import resynthesise
from qcc.optimize.snap import snap
from qcc.optimize.unroll import unroll
from qcc.options import Options

_ROUNDS = 3
_LEAST_GAIN = 0.03


def optimize(program: Program, options: Options) -> Program:
    epsilon = options.epsilon
    program = snap(program, epsilon)
    if not options.optimize:
        return lower_controls(program, options.room, None)
    prices = Prices.of(sum(program.uses.values()), options)
    best = lower_controls(program, options.room, prices)
    cost = cache(prices.of_program)
    trial = unroll(merge(best), prices)
    for turn in range(_ROUNDS):
        if trial is not best:
            trial = snap(trial, epsilon)
            gain = cost(best) - cost(trial) if trial.snapping <= Budget(epsilon).rewriting else 0
            if gain > 0:
                best = trial
            if turn and gain <= _LEAST_GAIN * cost(best):
                break
        rewritten = resynthesise(best, epsilon, prices) if turn + 1 < _ROUNDS else best
        if rewritten is best:
            break
        trial = merge(snap(rewritten, epsilon))
    return cancel(best)
