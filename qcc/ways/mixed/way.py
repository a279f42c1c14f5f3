"""Mixed words as a way."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from qcc.budget import shares
from qcc.budget.ledger import Ledger
from qcc.ir import angles
from qcc.ir.mixed import MixedWord
from qcc.lower.layout import Layout
from qcc.options import Options
from qcc.planner.market import Market
from qcc.synthesis import jobs, price
from qcc.ways.base import WordWay
from qcc.ways.mixed import choice, rungs, words

_TYPICAL_RUNGS = 1.05


def _cancels(options: Options) -> bool:
    """Under --rounding nearest, single runs are judged too."""
    return options.rounding != "nearest"


def _words(uses: dict[int, float], error: float, layout: Layout) -> dict[int, MixedWord]:
    """An angle that gets no word leaves its fair share of the error unspent."""
    cancels, target = _cancels(layout.options), error / words.COIN_EXCESS * (1 - 1e-6)
    finder = rungs.Finder(len(uses), cancels)
    builder, chosen = words.Builder(finder.word, cancels), choice.choose(finder, uses, target)
    found = {angle: builder.build(angle, *names) for angle, names in zip(uses, chosen) if names}
    # The choice was made in floats, and the exact errors have the last word.
    fair = error / sum(uses.values())
    excess = sum((word.error - fair) * uses[angle] for angle, word in found.items())
    for word in sorted(found.values(), key=lambda word: -word.error):
        if excess <= 0:
            break
        excess -= (found.pop(word.angle).error - fair) * uses[word.angle]
    return found


@dataclass(frozen=True, eq=False, kw_only=True)
class Mixed(WordWay):
    name, spare = "mixed", 1
    spent: Ledger = Ledger()
    fallbacks: int = 0

    @staticmethod
    def is_offered(options: Options) -> bool:
        return options.allows_mixed

    @staticmethod
    def word_price(options: Options, error: float) -> float:
        return price.mixed(error, _cancels(options))

    @staticmethod
    def word_measurements(market: Market) -> float:
        return _TYPICAL_RUNGS + _cancels(market.options) * market.coin_measurements

    @staticmethod
    def discounts(options: Options, uses: Mapping[int, float], error: float) -> dict[int, float]:
        cancels = _cancels(options)
        typical = price.mixed(error, cancels)
        near = angles.from_radians(min(max(2 ** (1 - typical / 2), (2 * error) ** 0.5), 0.39))
        gaps = {angle: min(angle, angles.EIGHTH - angle) for angle in uses if not near < angle < angles.EIGHTH - near}
        return {
            angle: round(
                1 - (price.mixed_near_exact(error, angles.radians(gap), cancels) + (gap != angle)) / typical, 3
            )
            for angle, gap in gaps.items()
        }

    def lower(self, step: str, layout: Layout) -> Layout:
        if step != "words":
            return layout
        order, uses = layout.order, layout.order.word_uses
        state_error = shares.per_word_and_catalyst(order.error, sum(uses.values()), len(order.states))[1]
        states = jobs.synthesise({}, order.states, state_error * len(order.states), layout.workers)
        left = order.error - states.catalyst_error
        found = _words(uses, left, layout) if uses else {}
        error = sum(word.error * uses[angle] for angle, word in found.items())
        rest = {angle: count for angle, count in uses.items() if angle not in found}
        direct = jobs.synthesise(rest, [], left - error, layout.workers)
        spent = Ledger(rounding=error) if _cancels(layout.options) else Ledger(synthesis=error)
        spent += Ledger(catalysts=states.catalyst_error, synthesis=direct.synthesis_error)
        done = replace(self, spent=spent, fallbacks=len(rest))
        return layout.updated(done, rotations={**found, **direct.rotations}, states=states.states)

    def charge(self) -> Ledger:
        return self.spent

    @property
    def detail(self) -> str:
        return f", {self.fallbacks:,} of them by direct words" if self.fallbacks else ""
