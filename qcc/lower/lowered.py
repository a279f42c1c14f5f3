"""A program with everything decided: what the backends print and the report describes."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from qcc.cost import depth
from qcc.gradient.preparation import Preparation
from qcc.ir import angles
from qcc.ir.bank import Bank
from qcc.ir.classical import Variable
from qcc.ir.mixed import Rotations
from qcc.ir.ops import Program
from qcc.ir.words import Word


@dataclass(frozen=True)
class Lowered:
    program: Program
    bank: Bank = field(default_factory=Bank)
    rotations: Rotations = field(default_factory=dict)
    states: dict[int, Word] = field(default_factory=dict)
    gradient: Preparation | None = None
    """Prepares the dyadic catalysts; or, in a program with no bank, the program's own qubits."""
    cleared: tuple[tuple[Variable | str, int | None], ...] = ()
    """The bits that the flat form starts by measuring a zero into: the source's, and qcc's own by name."""

    def gradient_slots(self) -> dict[int, int]:
        """The catalyst slot of each wire of the gradient that is kept."""
        indices = {angles.gradient_index(state): slot for state, slot in self.bank.slots.items()}
        return {index: slot for index, slot in indices.items() if index} if self.gradient else {}

    @property
    def carries(self) -> int:
        """The gradient works in the bank's qubits while they are idle, and in extra carries if those are too few."""
        borrowed = 2 * self.bank.size if self.bank.size else self.program.width
        return max(self.bank.carries, self.gradient.width - borrowed if self.gradient else 0)

    @property
    def ancillas(self) -> int:
        return 2 * self.bank.size + self.carries + self.program.scratch

    @cached_property
    def t_depth(self) -> float:
        opening = (self.gradient.steps, self.gradient.width) if self.gradient else ()
        gadgets = depth.Gadgets(self.bank, self.program.scratch, self.rotations, self.states, *opening)
        return depth.t_depth(self.program, gadgets)

    @property
    def failure_bits(self) -> dict[str, str]:
        """The bits that mark a void run, each with what sets it."""
        bits = {"ran_out": "distillation runs out of retries"} if self.gradient and self.gradient.retries else {}
        return bits | ({} if self.bank.t_max is None else {"cut_off": f"a run passes {self.bank.t_max:,} calls"})
