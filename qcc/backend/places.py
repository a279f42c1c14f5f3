"""The registers of the output, and the name of each qubit and bit in them."""

from __future__ import annotations

from collections.abc import Sequence

from qcc.backend.names import Names
from qcc.ir import gadgets
from qcc.ir.bank import Batch
from qcc.ir.classical import Variable
from qcc.ir.ops import Register
from qcc.lower.lowered import Lowered

Wires = Sequence[str]
"""The name of each wire. Scratch wires are at the end, where their negative numbers find them."""
TARGET = "\0"
"""Stands for the qubit in what is made once and used on many."""


def elements(name: str, size: int | None) -> list[str]:
    return [name] if size is None else [f"{name}[{index}]" for index in range(size)]


class Places:
    def __init__(self, lowered: Lowered) -> None:
        self.lowered, self.bank = lowered, lowered.bank
        self.names = Names(lowered.program)
        self.catalyst, self.bank_qubits, self.carry, self.scratch = map(
            self.names, ("catalyst", "bank", "carry", "scratch")
        )

    def element(self, variable: Variable, index: int | None) -> str:
        return self.names.of(variable) + ("" if index is None else f"[{index}]")

    def variables(self) -> list[Variable]:
        return [declared for declared in self.names.order if isinstance(declared, Variable)]

    def source_registers(self) -> dict[str, int | None]:
        return {self.names.of(own): own.size for own in self.names.order if isinstance(own, Register)}

    def ancilla_registers(self) -> dict[str, int]:
        sizes = {self.catalyst: self.bank.size, self.bank_qubits: self.bank.size, self.carry: self.lowered.carries}
        return {name: size for name, size in (sizes | {self.scratch: self.lowered.program.scratch}).items() if size}

    def source_wires(self) -> list[str]:
        return [wire for register in self.source_registers().items() for wire in elements(*register)]

    def ancilla_wires(self) -> list[str]:
        return [wire for register in self.ancilla_registers().items() for wire in elements(*register)]

    def scratch_wires(self) -> list[str]:
        return elements(self.scratch, self.lowered.program.scratch)[::-1]

    def gradient_wires(self) -> tuple[list[str], list[str]]:
        """The name of each wire of the gradient, and those that are only its workspace."""
        assert self.lowered.gradient
        slots = self.lowered.gradient_slots()
        kept = {index: f"{self.catalyst}[{slot}]" for index, slot in slots.items()} or dict(
            enumerate(self.source_wires())
        )
        free = set(self.ancilla_wires()) - set(self.scratch_wires()) - set(kept.values())
        spare = iter(sorted(free, key=lambda name: (len(name), name)))
        wires = [kept.get(index) or next(spare) for index in range(self.lowered.gradient.width)]
        return wires, [name for index, name in enumerate(wires) if index not in kept]

    def batch_steps(self, plan: Batch, own: Wires) -> list[gadgets.Step]:
        """Its carries are taken from the top of the register, which leaves the bottom to its calls."""
        wires = [*own, *elements(self.carry, plan.carries)]
        return gadgets.batch(plan, wires.__getitem__, lambda state: f"{self.catalyst}[{self.bank.slots[state]}]")
