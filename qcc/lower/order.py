"""The words and catalysts that a laid-out program needs, and the error that they may spend."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from qcc.budget import shares
from qcc.cost import calls
from qcc.cost.demand import Tally
from qcc.ir import angles, ops
from qcc.lower.lowered import Lowered


@dataclass(frozen=True, eq=False)
class Order:
    """Counting takes time, so it waits until a layout proves to fit."""

    lowered: Lowered
    whole_error: float
    flat: bool

    @cached_property
    def tally(self) -> Tally:
        return Tally(self.lowered.program, self.lowered.bank.coin_digits, by_coin=self.flat)

    @cached_property
    def word_uses(self) -> dict[int, float]:
        demand, bank = self.tally.upper, self.lowered.bank
        uses = {angle: count for (kind, angle), count in demand.items.items() if kind == ops.WORD}
        for angle, count in calls.upper_means(bank, demand).items():
            if angle & angles.EIGHTH_MASK and angle not in bank.heights:
                uses[angle] = uses.get(angle, 0) + count
        return uses

    @cached_property
    def dyadic(self) -> list[int]:
        """These catalysts keep to their own share, so that a phase-gradient state can take their place."""
        return [state for state in self.lowered.bank.heights if angles.gradient_index(state)]

    @property
    def states(self) -> list[int]:
        """The other catalysts."""
        return [state for state in self.lowered.bank.heights if not angles.gradient_index(state)]

    @cached_property
    def state_error(self) -> float:
        """The fair share of one catalyst."""
        uses, count = sum(self.word_uses.values()), len(self.lowered.bank.heights)
        return shares.per_word_and_catalyst(self.whole_error, uses, count)[1]

    @property
    def dyadic_error(self) -> float:
        return self.state_error * len(self.dyadic)

    @property
    def error(self) -> float:
        """For the words and the other catalysts together."""
        return self.whole_error - self.dyadic_error
