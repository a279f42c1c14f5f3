"""What words and catalysts will cost, before any is synthesised."""

from __future__ import annotations

import math
from dataclasses import dataclass

from qcc.budget import shares
from qcc.budget.shares import Budget
from qcc.synthesis import price

_DISTILLED_BITS = 60


def halvings(calls: float) -> float:
    """A bank starts empty and alternates, so an odd number of calls has one halving to spare."""
    return (calls + min(calls, max(0.5, 1.5 - calls / 2), 1)) / 2


@dataclass(frozen=True)
class Model:
    budget: Budget
    may_distil: bool

    def prices(self, word_uses: float, state_count: float, spent: float = 0) -> tuple[float, float]:
        """The T count of one word and of one catalyst."""
        word, state = shares.per_word_and_catalyst(self.budget.left - spent, word_uses, state_count)
        return price.word(word), price.state(min(state, 1))

    def distilling_saves(self, size: int, state: float) -> float:
        """On the catalysts π/8 to π/2^(size + 2). A table is distilled only at errors far below float precision."""
        bits = -math.log2(self.budget.left)
        if not self.may_distil or bits < _DISTILLED_BITS:
            return 0
        rounds = range(int(math.log2(bits / 3)))
        return max(0, size * state - sum(4.5 * 2**r * min(size + 3, bits / 2 ** (r + 1) + 1) for r in rounds))
