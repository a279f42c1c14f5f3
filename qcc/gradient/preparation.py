"""What each method returns."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qcc.cost.vectors import WORST, Meter
from qcc.ir import gadgets
from qcc.ir.gadgets import Retry, Step
from qcc.ir.precise import Number
from qcc.maths.arrays import Array

EXACT_QUBITS = 3
"""Z|+>, S|+> and T|+> need no approximation."""


@dataclass
class Preparation:
    """Steps over wires 0 to width - 1, all at zero, that leave R(π/2^j)|+> on wire j for j below `size`."""

    method: str
    size: int
    width: int
    steps: list[Step]
    infidelity: Number
    allowance: int = 0
    """What retries may spend in all."""
    running_out: Number = 0
    """A bound on the chance that they spend it."""

    @cached_property
    def retries(self) -> list[Retry]:
        """One for each depth, outermost first. Those of one depth are alike."""
        found: list[Retry] = []
        steps = self.steps
        while inner := next((step for step in steps if isinstance(step, Retry)), None):
            found.append(inner)
            steps = list(inner.body)
        return found

    def cost(self, meter: Meter) -> Array:
        total = meter.of(self.steps)
        if self.retries:
            rates = [meter.of_attempt(retry)[WORST] / retry.weight for retry in self.retries]
            total[WORST] += np.floor(self.allowance * np.max(rates, axis=0) + 1e-9)
        return total


def exact_qubit(index: int, wire: int) -> list[Step]:
    """R(π/2^index)|+> for the first three; |+> for the rest."""
    return gadgets.gates("h a" + (f"; {'zst'[index]} a" if index < EXACT_QUBITS else ""), a=wire)
