"""What a word costs in T gates, before it is synthesised. The optimiser, the planner and the gradient all ask here."""

from __future__ import annotations

import math

SEARCHED_BITS = 40
"""States up to this precision are found by a search of their own, and finer ones as rotations."""
TYPICAL_WORD = 70
"""For choices that only need to know that a word is dear."""


def word(error: float) -> float:
    """A direct word, fitted to those that `rotations` finds."""
    return max(3.02 * math.log2(1 / error) + 0.7, 1)


def word_before_planning(bits: float) -> float:
    """A direct word of 2^-bits, while its share of the error is still a guess."""
    return 3 * bits + 2


def state(infidelity: float) -> float:
    bits = math.log2(1 / infidelity)
    return max(0.0, bits - 3.5) if bits <= SEARCHED_BITS else 1.5 * bits - 2
