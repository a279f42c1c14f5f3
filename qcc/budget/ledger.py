"""What the approximations cost, in diamond norm, from the gates that are emitted."""

from __future__ import annotations

from dataclasses import astuple, dataclass


@dataclass(frozen=True)
class Ledger:
    snapping: float = 0.0
    rounding: float = 0.0
    catalysts: float = 0.0
    synthesis: float = 0.0
    cutoff: float = 0.0

    def __add__(self, other: Ledger) -> Ledger:
        return Ledger(*(mine + theirs for mine, theirs in zip(astuple(self), astuple(other))))

    @property
    def total(self) -> float:
        """No two channels are further apart than 2."""
        return min(sum(astuple(self)), 2.0)
