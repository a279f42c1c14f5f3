"""The flat form: no subroutine and no assignment, so that Qiskit loads it.

The levels of a call stand side by side, each guarded by whether the one before it owes a rotation,
so nesting stays constant however long the chain is.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from qcc.backend.writer import TARGET, Wires, Writer, branch, claimed
from qcc.ir import classical, gadgets, mixed, ops
from qcc.ir.bank import Expansion
from qcc.ir.mixed import Ladder, MixedWord
from qcc.ir.ops import Op
from qcc.lower.lowered import Lowered

_PLAIN_LINE = 16
_COIN_DIGIT, _RUNG = 90, 130


class FlatWriter(Writer):
    def __init__(self, lowered: Lowered, basis: str) -> None:
        super().__init__(lowered, basis)
        self.full, self.owed, self.tossed = map(self.names, ("full", "owed", "coin"))

    def _cliffords(self, index: int, wire: gadgets.Wire) -> list[str]:
        return list(self.steps(gadgets.clifford(index, wire)))

    def call(self, state: int) -> str:
        down: list[str] = []
        up: list[str] = []
        target, guard, dressing = TARGET, "", list[str]()
        for angle in self.bank.path(state):
            slot, level = self.bank.slots[angle], self.bank.heights[angle] - 1
            qubits = f"{self.catalyst}[{slot}]", f"{self.bank_qubits}[{slot}]", f"{self.carry}[{level}]"
            call = gadgets.Call(target, *qubits, f"{self.full}[{slot}]", f"{self.owed}[{level}]")
            descend = branch(call.full, self.steps(call.inject()), self.steps(call.halve()))
            ascend = branch(call.full, self.steps(call.after_injection()), self.steps(call.after_halving()))
            before, onward, after = ops.dressing(2 * angle)
            down.append(branch(guard, [*dressing, descend]) if guard else descend)
            up.append(branch(call.owed, [*self._cliffords(after, call.k), ascend]))
            target, guard, dressing = str(call.k), call.owed, self._cliffords(before, call.k)
        return "\n".join([*down, branch(guard, [*dressing, *self.unbanked(onward, target)]), *reversed(up)])

    def _ladder(self, ladder: Ladder, wire: str) -> Iterator[str]:
        wires = {mixed.DATA: wire, mixed.SPARE: f"{self.carry}[0]"}
        for index, rung in enumerate(ladder):
            steps = self.steps(rung.steps, wires.__getitem__)
            yield branch(self.bit(mixed.FAILED), steps) if index else " ".join(steps)

    def mixed(self, word: MixedWord, wire: str) -> str:
        if not word.digits:
            return claimed(word, " ".join(self._ladder(word.heads, wire)))
        tosses, heads = self._toss(word.coin, word.digits)
        return claimed(word, tosses + branch(heads, self._ladder(word.heads, wire), self._ladder(word.tails, wire)))

    def bit(self, name: str) -> str:
        return f"{self.names(name)}[0]" if name == mixed.FAILED else super().bit(name)

    def coin(self, coin: int) -> tuple[str, str]:
        return self._toss(coin, self.bank.coin_digits)

    def _toss(self, coin: int, digits: int) -> tuple[str, str]:
        again, heads = f"{self.tossed}[0]", f"{self.tossed}[1]"
        first, *later = gadgets.coin_rounds(coin, digits, f"{self.carry}[0]", again, heads)
        lines = [" ".join(self.steps(first)), *(branch(again, self.steps(steps)) for steps in later), ""]
        return "\n".join(lines), heads

    def batch(self, op: Op, wires: Wires) -> Iterable[str]:
        return self.steps(self.batch_steps(op.batch, [wires[wire] for wire in op.wires]))

    def routine(self, op: Op, wires: Wires, depth: int) -> Iterable[str]:
        return self.block(op.routine.body, [wires[wire] for wire in op.wires] + self.scratch_wires(), depth)

    def clear_bank(self, slot: int) -> Iterable[str]:
        return self.steps([gadgets.Note(f"{self.full}[{slot}]", False, f"{self.bank_qubits}[{slot}]")])

    def type_of(self, variable: classical.Variable) -> str:
        return "bit"

    def own_declarations(self) -> Iterator[str]:
        yield from super().own_declarations()
        if self.bank.size:
            yield f"bit[{self.bank.size}] {self.full};"
            yield f"bit[{max(self.bank.heights.values())}] {self.owed};"
        words = [word for word in self.lowered.rotations.values() if isinstance(word, MixedWord)]
        if self.bank.coin_digits or any(word.digits for word in words):
            yield f"bit[2] {self.tossed};"
        if words:
            yield f"bit[1] {self.names(mixed.FAILED)};"

    def estimated_bytes(self) -> int:
        """Known before any of the file is written, which may take long."""

        @cache
        def region_bytes(region: ops.Branch | ops.Loop | ops.Routine) -> int:
            sides = (region.then, region.otherwise) if isinstance(region, ops.Branch) else (region.body,)
            return sum(op_bytes(op.kind, op.argument) for side in sides for op in side)

        def op_bytes(kind: str, argument: object) -> int:
            if isinstance(argument, (ops.Branch, ops.Loop, ops.Routine)):
                return region_bytes(argument)
            argument = argument.digits if isinstance(argument, Expansion) else argument
            return leaf_bytes(kind, argument) if kind in (ops.BANK, ops.TABLE, ops.BATCH, ops.WORD) else _PLAIN_LINE

        @cache
        def leaf_bytes(kind: str, argument: Any) -> int:
            if kind == ops.BATCH:
                return sum(map(len, self.steps(self.batch_steps(argument, ["q[0]"] * argument.width))))
            if kind == ops.WORD:
                word = self.lowered.rotations[argument]
                rungs = len(word.heads + word.tails) if isinstance(word, MixedWord) else 0
                return _PLAIN_LINE + _RUNG * rungs + _COIN_DIGIT * getattr(word, "digits", 0)
            if kind == ops.BANK:
                return len(self.rotation(argument))
            return sum(map(len, self.digits(argument))) + _COIN_DIGIT * self.bank.coin_digits

        gradient = len(self.lowered.gradient.steps) * _PLAIN_LINE if self.lowered.gradient else 0
        return gradient + sum(op_bytes(op.kind, op.argument) for op in self.lowered.program.body)
