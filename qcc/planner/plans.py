"""Combines chains, a table and direct words into whole plans, and ranks them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from qcc.budget.shares import Budget
from qcc.options import Options
from qcc.planner import model
from qcc.planner.survey import Survey
from qcc.ways.chain import stretches
from qcc.ways.table import shapes
from qcc.ways.table.grid import Grid

NEAR_BEST = 1.03
"""A plan within this factor of the best wins if it has fewer ancillas."""
_WIDTHS = (1, 2, 4, 8, 16, 32, 64, 128)
_TYPICAL_USES, _TYPICAL_STATES = 10, 100
_LEAST_BATCHED = 0.01
_CHAINS_SUFFICE = 8.5


@dataclass(frozen=True, eq=False)
class Plan:
    t_count: float
    """Estimated, for the rotations alone."""
    ancillas: int
    carries: int = 0
    chained: tuple[stretches.Pricer, stretches.Choice] | None = None
    grid: Grid | None = None

    @property
    def chain_states(self) -> list[int]:
        return self.chained[0].states(self.chained[1]) if self.chained else []


def _combine(
    pricer: stretches.Pricer, chain: stretches.Choice, table: shapes.Choice | None, prices: model.Model
) -> Plan | None:
    if table is None:
        word_uses = chain.word_uses + chain.left
        word, state = prices.prices(word_uses, chain.state_count)
        t_count = chain.t_count + word * word_uses + state * chain.state_count
        return Plan(t_count, 2 * chain.peak + chain.carries, chain.carries, (pricer, chain))
    states, spent = chain.state_count + table.state_count, chain.left * table.error_per_use
    if spent > prices.budget.rounding * (1 + 1e-9) or not chain.left:
        return None
    word, state = prices.prices(chain.word_uses, states, spent)
    t_count = chain.t_count + chain.left * table.t_per_use + word * chain.word_uses + state * states
    t_count -= prices.distilling_saves(min(table.grid.bits, table.state_count), state)
    carries = max(chain.carries, table.carries)
    return Plan(t_count, 2 * (chain.peak + table.state_count) + carries, carries, (pricer, chain), table.grid)


def _pricers(survey: Survey, options: Options) -> list[stretches.Pricer]:
    forced = options.method == "chain"
    if options.method in ("direct", "table"):
        return [stretches.Pricer([], survey, 1, forced=False)]
    paths = stretches.find_paths(survey, forced)
    sizes = [(size, times) for groups in survey.groups.values() for size, times in groups.items()]
    least = _LEAST_BATCHED * sum(survey.uses.values())
    widths = [width for width in _WIDTHS[1:] if sum(size * times for size, times in sizes if size >= width) > least]
    return [stretches.Pricer(paths, survey, width, forced) for width in (1, *widths)]


def _all_plans(survey: Survey, prices: model.Model, options: Options) -> Iterator[Plan | None]:
    total, pricers = sum(survey.uses.values()), _pricers(survey, options)
    word, state = prices.prices(_TYPICAL_USES, _TYPICAL_STATES)
    dearest = prices.prices(total, 0)[0]
    wants_table = options.method == "table" or options.base is not None
    untabled = []
    for pricer in pricers if not wants_table else ():
        for closing, elsewhere in dict.fromkeys([(word, word), (dearest, dearest), (word, dearest)]):
            untabled += [_combine(pricer, chain, None, prices) for chain in pricer.sweep(closing, state, elsewhere)]
    yield from untabled
    best = min((plan.t_count for plan in untabled if plan), default=math.inf)
    if options.method in ("direct", "chain") or (best < _CHAINS_SUFFICE * total and options.max_ancillas is None):
        return
    whole = shapes.choices(survey.uses, prices, options)
    if wants_table:  # A forced base keeps the table even where chains could take every angle.
        empty = stretches.Pricer([], survey, 1, forced=False)
        yield from (_combine(empty, empty.sweep(word, state, 0)[0], table, prices) for table in whole)
    cheapest = min(table.t_per_use + state * table.state_count / total for table in whole)
    chained = set(pricers[0].states(pricers[0].sweep(word, state, cheapest)[0]))
    rest = {angle: uses for angle, uses in survey.uses.items() if angle not in chained}
    rest_uses = sum(rest.values())
    partial = shapes.choices(rest, prices, options) if 0 < rest_uses < 0.9 * total else []
    for pricer in pricers:
        for elsewhere in dict.fromkeys([cheapest, whole[0].t_per_use, *(table.t_per_use for table in partial[:1])]):
            for chain in pricer.sweep(word, state, elsewhere):
                yield from (_combine(pricer, chain, table, prices) for table in whole)
                if chain.left <= rest_uses:
                    yield from (_combine(pricer, chain, table, prices) for table in partial)


def frontier(survey: Survey, budget: Budget, options: Options) -> list[Plan]:
    """The plans that no other beats on both ancillas and T count, fewest ancillas first."""
    if not survey.uses:
        return [Plan(0, 0)]
    prices = model.Model(budget, options.catalysts in ("auto", "jones") and not options.flat)
    kept: list[Plan] = []
    for plan in sorted(filter(None, _all_plans(survey, prices, options)), key=lambda p: (p.ancillas, p.t_count)):
        if not kept or plan.t_count < kept[-1].t_count:
            kept.append(plan)
    return kept


def ranked(plans: list[Plan], room: float, fixed_cost: float) -> list[Plan]:
    """The plans that fit, in the order to try them: the chosen one, then each smaller one."""
    fitting = [plan for plan in plans if plan.ancillas <= room]
    if not fitting:
        return []
    good_enough = NEAR_BEST * (fitting[-1].t_count + fixed_cost) - fixed_cost
    chosen = next(index for index, plan in enumerate(fitting) if plan.t_count <= good_enough)
    return fitting[chosen::-1]
