"""A table as a way: it takes the angles that chains leave."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from qcc.budget.ledger import Ledger
from qcc.budget.shares import Budget
from qcc.ir import ops
from qcc.ir.gadgets import AND_COST
from qcc.lower.layout import Layout
from qcc.planner.market import Market
from qcc.ways.base import Plan, Way
from qcc.ways.chain import stretches
from qcc.ways.chain import way as chains
from qcc.ways.table import expand, rounding, shapes
from qcc.ways.table.grid import Grid

_CHAINS_SUFFICE = 8.5
"""Below this many T a rotation, qcc 1.0.0 did not look at tables."""


def _joined(market: Market, draft: Plan, tables: list[shapes.Choice]) -> Iterator[Plan]:
    for table in tables if draft.left else ():
        if (error := draft.left * table.error_per_use) <= market.budget.rounding * (1 + 1e-9):
            calls = table.t_per_use / (AND_COST / 2)  # Every other call is a halving.
            measurements = calls * market.call_measurements + table.grid.random * market.coin_measurements
            yield Plan(
                (*draft.ways, Table(grid=table.grid)),
                draft.t_count + draft.left * table.t_per_use,
                word_uses=draft.word_uses,
                states=draft.states + table.state_count,
                slots=draft.slots + table.state_count,
                carries=max(draft.carries, table.carries),
                closing_carries=draft.closing_carries,
                error=error,
                distillable=min(table.grid.bits, table.state_count),
                measurements=draft.measurements + draft.left * measurements,
            )


@dataclass(frozen=True, eq=False, kw_only=True)
class Table(Way):
    name, kind = "table", ops.TABLE
    grid: Grid
    error: float = 0.0

    @classmethod
    def price(cls, market: Market, drafts: Sequence[Plan]) -> Iterable[Plan]:
        """What is worth a chain depends on what the table would ask, so the chains are priced again."""
        survey, options, total = market.survey, market.options, market.rotations
        best = min(map(market.total, drafts), default=math.inf)
        if options.method not in ("auto", cls.name):
            return
        if options.legacy and best < _CHAINS_SUFFICE * total and options.max_ancillas is None:
            return
        (word, state), pricers = market.typical, chains.pricers(market)
        whole = shapes.choices(survey.uses, market.budget, options)
        if market.wants_table:  # A forced base keeps the table even where chains could take every angle.
            empty = stretches.Pricer([], survey, {}, 1, forced=False)
            yield from _joined(market, next(chains.sweep(market, empty, word, state, 0)), whole)
        cheapest = min(table.t_per_use + state * table.state_count / total for table in whole)
        chained = set(pricers[0].states(pricers[0].sweep(word, state, cheapest)[0]))
        rest = {angle: uses for angle, uses in survey.uses.items() if angle not in chained}
        rest_uses = sum(rest.values())
        partial = shapes.choices(rest, market.budget, options) if 0 < rest_uses < 0.9 * total else []
        quotes = dict.fromkeys([cheapest, whole[0].t_per_use, *(table.t_per_use for table in partial[:1])])
        for pricer in pricers:
            for elsewhere in quotes:
                for draft in chains.sweep(market, pricer, word, state, elsewhere):
                    yield from _joined(market, draft, whole + partial * (draft.left <= rest_uses))

    def take(self, uses: Mapping[int, int], budget: Budget) -> Way:
        if not uses:
            return self
        grid, error = rounding.fit_grid(self.grid, uses, budget.rounding_at_most)
        return replace(self, uses=uses, grid=grid, error=error)

    def lower(self, step: str, layout: Layout) -> Layout:
        if step == "round" and self.uses:
            return layout.updated(program=rounding.round_angles(layout.program, self.grid, list(self.uses)))
        if step == "expand" and self.uses:
            program, states = expand.expand(layout.program, self.grid)
            layout = replace(layout, states=layout.states | states, lasting=frozenset(states))
            return replace(layout, coin_digits=self.grid.coin_digits).updated(program=program)
        return layout

    def charge(self) -> Ledger:
        return Ledger(rounding=self.error) if self.grid.random else Ledger(snapping=self.error)

    @property
    def detail(self) -> str:
        return f", {'random' if self.grid.random else 'nearest'} rounding, digits up to {self.grid.largest_digit}"
