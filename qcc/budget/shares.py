"""How the error is divided. The passes spend in the order below, and what one leaves goes to those after it."""

from __future__ import annotations

from dataclasses import dataclass

from qcc.budget.ledger import Ledger

SAFETY = 1 - 1e-9
"""Keeps float rounding from taking a sum of shares over the whole."""
_SNAPPING, _WIDEST_SNAP = 0.05, 1e-5
_LIFTING, _REWRITING = 0.15, 0.3
_DROPPING, _DROP_REACH = 0.5, 8
_ROUNDING, _ROUNDING_SLACK = 0.93, 0.03
_CUTOFF, _RETRIES = 0.01, 0.02
_RAREST_CUTOFF, _RAREST_RUN_OUT = 1e-6, 1e-7
"""Even at a loose error, a run should practically never be void."""
_STATE_WEIGHT = 1 / 3
"""A catalyst's length grows a third as fast with precision as a word's, so it gets a third of the error of one use."""
_LEAST_FOR_STATES = 0.05
"""Beside words that are used very often, this costs next to nothing and keeps the search for catalysts quick."""


@dataclass(frozen=True)
class Budget:
    epsilon: float
    snapping: float = 0.0
    """What the optimiser has spent."""

    @property
    def left(self) -> float:
        return self.epsilon - self.snapping

    @property
    def lifting(self) -> float:
        """For all lifts together. They come first, and count towards `rewriting`."""
        return max(_LIFTING * self.epsilon - self.snapping, 0.0)

    def snap(self, rotations: int) -> float:
        """How far each angle may move to meet one that differs by float noise."""
        return min(_SNAPPING * self.epsilon / max(rotations, 1), _WIDEST_SNAP)

    @property
    def resynthesis(self) -> float:
        """For one round of it."""
        return self.epsilon / 10

    @property
    def rewriting(self) -> float:
        """For all the optimiser's rounds together."""
        return _REWRITING * self.epsilon

    def drop_reach(self, rotations: int) -> float:
        """A rotation may be dropped if it is this near a multiple of π/4: a few times its fair share."""
        return _DROP_REACH * (self.left * SAFETY) / rotations

    def dropping(self, everything: bool) -> float:
        """With no rotation left, nothing needs to be kept back."""
        return (1 if everything else _DROPPING) * (self.left * SAFETY)

    @property
    def rounding(self) -> float:
        """The most that a table may plan to spend. Words are cheap to tighten, and digits are not."""
        return _ROUNDING * self.left

    @property
    def rounding_at_most(self) -> float:
        """A table is planned on a sample of its angles, so the real figure may be a little higher."""
        return (_ROUNDING + _ROUNDING_SLACK) * self.left

    @property
    def cutoff(self) -> float:
        return min(_CUTOFF * self.left, _RAREST_CUTOFF)

    def words_and_catalysts(self, charged: Ledger, has_cutoff: bool) -> float:
        """They take all that remains. `charged` includes the optimiser's snapping."""
        return self.epsilon * SAFETY - charged.snapping - charged.rounding - (self.cutoff if has_cutoff else 0.0)


def per_word_and_catalyst(error: float, word_uses: float, state_count: float) -> tuple[float, float]:
    """Divides `error`: the share of one use of a word, and of one catalyst."""
    weight = max(_STATE_WEIGHT, _LEAST_FOR_STATES * word_uses / state_count if state_count else 0)
    unit = error / max(word_uses + weight * state_count, _STATE_WEIGHT)
    return unit, unit * weight


def retries(error: float) -> float:
    """Of a distilled state's error, the part for running out of retries."""
    return min(error * _RETRIES, _RAREST_RUN_OUT)
