"""Asks every way for its plans, and keeps those that no other beats."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from qcc import pipeline
from qcc.budget.shares import Budget
from qcc.ir.ops import Program
from qcc.options import Options
from qcc.planner.market import Market
from qcc.planner.survey import Survey
from qcc.ways.base import Plan, Way, WordWay


def _all_plans(program: Program, options: Options) -> Iterator[Plan]:
    survey, budget = Survey(program), Budget(options.epsilon, program.snapping)
    ways: list[type[Way]] = [pipeline.load(path) for path in pipeline.WAYS.values()]
    drafting = [way for way in ways if not issubclass(way, WordWay)]
    offered = [way for way in ways if issubclass(way, WordWay) and way.is_offered(options)]
    for words in offered:
        own = options
        if options.method == "auto" and words.spare < max(way.spare for way in offered):
            # Beside a bank, one more qubit for cheaper words always pays. So this way is only priced alone.
            if options.base is not None:
                continue
            own = replace(options, method=words.name)
        market, drafts = Market(survey, budget, own, words), list[Plan]()
        for way in drafting:
            drafts += list(way.price(market, drafts))
        yield from words.price(market, drafts)


def frontier(program: Program, options: Options) -> list[Plan]:
    """The plans that no other beats on both ancillas and T count, fewest ancillas first.

    For volume, so are those that none beats on both ancillas and steps.
    """
    if not program.uses:
        return [Plan()]
    kept: list[Plan] = []
    least_t = least_steps = math.inf
    for plan in sorted(_all_plans(program, options), key=lambda plan: (plan.ancillas, plan.t_count)):
        steps = plan.t_count + plan.measurements
        if plan.t_count < least_t or (steps < least_steps and options.minimize == "volume"):
            kept.append(plan)
        least_t, least_steps = min(least_t, plan.t_count), min(least_steps, steps)
    return kept
