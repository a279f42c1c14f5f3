"""Chains as a way: which angles get exact states, and how wide their batches are."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

from qcc.budget.ledger import Ledger
from qcc.budget.shares import Budget
from qcc.ir import ops
from qcc.lower.layout import Layout
from qcc.planner.market import Market
from qcc.ways.base import Plan, Way
from qcc.ways.chain import batch, stretches

_WIDTHS = (2, 4, 8, 16, 32, 64, 128)
_LEAST_BATCHED = 0.01
_PRICERS: WeakKeyDictionary[Market, list[stretches.Pricer]] = WeakKeyDictionary()


def pricers(market: Market) -> list[stretches.Pricer]:
    """One for each width of batch that is worth a look, the narrowest first."""
    survey, method = market.survey, market.options.method
    if method not in ("auto", Chain.name):
        return [stretches.Pricer([], survey, market.discounts, 1, forced=False)]
    if market not in _PRICERS:
        forced = method == Chain.name
        paths = stretches.find_paths(survey, forced)
        sizes = [(size, times) for groups in survey.groups.values() for size, times in groups.items()]
        least = _LEAST_BATCHED * market.rotations
        widths = [width for width in _WIDTHS if sum(size * times for size, times in sizes if size >= width) > least]
        _PRICERS[market] = [stretches.Pricer(paths, survey, market.discounts, width, forced) for width in (1, *widths)]
    return _PRICERS[market]


def sweep(
    market: Market, pricer: stretches.Pricer, closing: float, state: float, elsewhere: float, by_words: bool = False
) -> Iterator[Plan]:
    """Drafts from the most qubits to the fewest, where a use that no chain serves costs `elsewhere`."""
    for choice in pricer.sweep(closing, state, elsewhere, by_words):
        yield Plan(
            (Chain(pricer=pricer, choice=choice),),
            choice.t_count,
            left=choice.left,
            word_uses=choice.word_uses,
            states=choice.state_count,
            slots=choice.peak,
            carries=choice.carries(choice.height),
            closing_carries=choice.carries(choice.closing_height),
            discount=choice.discount,
            measurements=choice.calls * market.call_measurements + choice.pairs,
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Chain(Way):
    name, kind = "chain", ops.BANK
    pricer: stretches.Pricer
    choice: stretches.Choice

    @classmethod
    def price(cls, market: Market, drafts: Sequence[Plan]) -> Iterable[Plan]:
        if market.wants_table:
            return
        (word, state), dearest = market.typical, market.prices(market.rotations, 0)[0]
        for pricer in pricers(market):
            for closing, elsewhere in dict.fromkeys([(word, word), (dearest, dearest), (word, dearest)]):
                yield from sweep(market, pricer, closing, state, elsewhere, by_words=True)

    @property
    def states(self) -> frozenset[int]:
        return frozenset(self.pricer.states(self.choice))

    def take(self, uses: Mapping[int, int], budget: Budget) -> Way:
        states = self.states
        return replace(self, uses={angle: count for angle, count in uses.items() if angle in states})

    def lower(self, step: str, layout: Layout) -> Layout:
        if step != "batch" or not (states := self.states):
            return layout
        layout = replace(layout, states=layout.states | states)
        return layout.updated(
            program=batch.batch(layout.program, layout.heights, layout.plan.carries, layout.plan.spare)
        )

    def charge(self) -> Ledger:
        """A chain is exact. Its catalysts and its closing word are charged by whatever makes them."""
        return Ledger()
