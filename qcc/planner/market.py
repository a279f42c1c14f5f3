"""What the ways know when they price a program: its angles, and what words and catalysts will cost."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from qcc.budget import shares
from qcc.budget.shares import Budget
from qcc.options import Options
from qcc.planner.survey import Survey
from qcc.synthesis import price
from qcc.ways.base import Plan, WordWay

_DISTILLED_BITS = 60
_TYPICAL_USES, _TYPICAL_STATES = 10, 100


@dataclass(frozen=True, eq=False)
class Market:
    survey: Survey
    budget: Budget
    options: Options
    words: type[WordWay]
    """The way that will complete the plans."""

    @cached_property
    def rotations(self) -> int:
        return sum(self.survey.uses.values())

    @cached_property
    def discounts(self) -> dict[int, float]:
        return self.words.discounts(self.options, self.survey.uses, self.budget.left / self.rotations)

    @property
    def wants_table(self) -> bool:
        return self.options.method == "table" or self.options.base is not None

    @property
    def call_measurements(self) -> float:
        """Of one call to one state. The flat form also measures to keep its books."""
        return 3.25 if self.options.flat else 1

    @property
    def coin_measurements(self) -> float:
        return 3.5 if self.options.flat else 2

    def prices(self, word_uses: float, state_count: float, spent: float = 0) -> tuple[float, float]:
        """The T count of one word and of one catalyst."""
        word, state = shares.per_word_and_catalyst(self.budget.left - spent, word_uses, state_count)
        return self.words.word_price(self.options, word), price.state(min(state, 1))

    @property
    def typical(self) -> tuple[float, float]:
        """The same, in a plan whose bank serves most rotations."""
        return self.prices(_TYPICAL_USES, _TYPICAL_STATES)

    def total(self, draft: Plan) -> float:
        """Its T count, with its catalysts and with words for all that is left."""
        word_uses = draft.word_uses + draft.left
        word, state = self.prices(word_uses, draft.states, draft.error)
        return (
            draft.t_count
            + word * (word_uses - draft.discount)
            + state * draft.states
            - self._distilling_saves(draft.distillable, state)
        )

    def _distilling_saves(self, size: int, state: float) -> float:
        """On the catalysts π/8 to π/2^(size + 2). A table is distilled only at errors far below float precision."""
        bits = -math.log2(self.budget.left)
        if not size or bits < _DISTILLED_BITS or self.options.flat or self.options.catalysts not in ("auto", "jones"):
            return 0
        rounds = range(int(math.log2(bits / 3)))
        return max(0, size * state - sum(4.5 * 2**r * min(size + 3, bits / 2 ** (r + 1) + 1) for r in rounds))
