"""A laid-out program with stand-ins for its words, which is enough to estimate its depth."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from qcc.budget import shares
from qcc.ir.mixed import MixedWord, Rung
from qcc.ir.words import Word
from qcc.lower.layout import Layout
from qcc.lower.lowered import Lowered
from qcc.synthesis import price
from qcc.ways.base import WordWay

_FAILURE, _RUNGS = 0.03, 3
_DIGITS = 10


def _word(t_count: float) -> Word:
    return Word((1,) * round(t_count), 0)


def _mixed(typical: float, discount: float) -> MixedWord:
    """A discount is a coin that often needs no word at all."""
    ladder = (Rung(_word(typical * max(1 - discount, 1) * (1 - _FAILURE)), _FAILURE),) * _RUNGS
    return MixedWord(0, 0, ladder, (), round(min(1 - discount, 1) * 2**_DIGITS), _DIGITS)


def forecast(layout: Layout) -> Lowered:
    way = next((way for way in layout.plan.ways if isinstance(way, WordWay)), None)
    if way is None:
        return layout.lowered
    uses, states = layout.order.word_uses, layout.lowered.bank.heights
    error, state_error = shares.per_word_and_catalyst(layout.order.whole_error, sum(uses.values()), len(states))
    typical, discounts = way.word_price(layout.options, error), way.discounts(layout.options, uses, error)
    stand_in = cache(lambda discount: _mixed(typical, discount) if way.spare else _word(typical))
    rotations = {angle: stand_in(discounts.get(angle, 0)) for angle in uses}
    catalysts = dict.fromkeys(states, _word(price.state(min(state_error, 1))))
    return replace(layout.lowered, rotations=rotations, states=catalysts)
