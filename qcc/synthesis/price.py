"""What a word costs in T gates, before it is synthesised. The optimiser, the planner and the gradient all ask here."""

from __future__ import annotations

import math

SEARCHED_BITS = 40
"""States up to this precision are found by a search of their own, and finer ones as rotations."""
TYPICAL_WORD, TYPICAL_MIXED_WORD = 70, 16
"""For choices that only need to know that a word is dear."""


def word(error: float) -> float:
    """A direct word, fitted to those that `rotations` finds."""
    return max(3.02 * math.log2(1 / error) + 0.7, 1)


def word_before_planning(bits: float) -> float:
    """A direct word of 2^-bits, while its share of the error is still a guess."""
    return 3 * bits + 2


def mixed(error: float, cancels: bool) -> float:
    """A mixed word for a typical angle; or, where leaves may not cancel, a ladder alone."""
    bits = max(math.log2(1 / error), 1)
    return min(max(0.66 * bits - 2, 0.42 * bits), 0.53 * bits + 2.6) if cancels else min(1.2 * bits, 1.03 * bits + 4.9)


def mixed_near_exact(error: float, gap: float, cancels: bool) -> float:
    """For an angle `gap` from a multiple of π/4. No short word turns by so little, but a coin may seldom need one."""
    turn = max(gap, 2 * error / gap) if cancels else gap
    return gap / turn * max(mixed(error, cancels), 2 * math.log2(1 / turn) + 2)


def state(infidelity: float) -> float:
    bits = math.log2(1 / infidelity)
    return max(0.0, bits - 3.5) if bits <= SEARCHED_BITS else 1.5 * bits - 2
