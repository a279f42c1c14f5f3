"""What words and catalysts will cost, before any is synthesised."""

from __future__ import annotations

import math
from dataclasses import dataclass

from qcc.synthesis import budget, gridsynth, states

OUT_OF_REACH = 1e40
"""The price of a word that is finer than direct synthesis can make."""
HALVING_COST = 4
ROUNDING_SHARE = 0.93
"""The most that a table may spend. Words are cheap to tighten, and digits are not."""
_DISTILLED_STATE_COST = 100
_TYPICAL_STATES = 3000


def halvings(calls: float) -> float:
    """A bank starts empty and alternates, so an odd number of calls has one halving to spare."""
    return (calls + min(calls, max(0.5, 1.5 - calls / 2), 1)) / 2


@dataclass(frozen=True)
class Model:
    budget: float

    @property
    def gradient_states_only(self) -> bool:
        """Whether the error is so fine that only the phase-gradient state can supply catalysts."""
        return self.budget * (1 - ROUNDING_SHARE) / _TYPICAL_STATES < states.FINEST

    def prices(self, word_uses: float, state_count: float, spent: float = 0) -> tuple[float, float]:
        """The T count of one word and of one catalyst."""
        unit = budget.unit(self.budget - spent, word_uses, state_count)
        word = max(3 * math.log2(1 / unit) + 1.5, 1) if unit >= gridsynth.FINEST else OUT_OF_REACH
        if self.gradient_states_only:
            return word, _DISTILLED_STATE_COST
        return word, states.t_count_estimate(min(unit * budget.STATE_SHARE, 1))
