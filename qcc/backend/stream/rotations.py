"""Gadget steps and rotations as instructions, with no subroutine and no assignment.

The levels of a call stand side by side, each guarded by whether the one before it owes a rotation,
so nesting stays constant however long the chain is. So do the rounds of a coin.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from qcc.backend.places import TARGET, Places
from qcc.backend.stream.instructions import Gate, Instruction, Measure, Piece, Play, Reset, Use, When
from qcc.ir import angles, gadgets, mixed, ops
from qcc.ir.bank import Digits, Expansion
from qcc.ir.gadgets import Step
from qcc.ir.mixed import Ladder, MixedWord, Rung


def _on_target(name: str, body: list[Instruction]) -> Piece:
    return Piece(name, (TARGET,), body)


class Rotations:
    def __init__(self, places: Places) -> None:
        self.places, self.lowered, self.bank = places, places.lowered, places.bank
        self.registers: dict[str, int] = {}
        self.pen = f"{places.carry}[0]"
        """Coins are tossed on it, and it is the ancilla of mixed words that have none of their own."""
        self.plain = cache(self._plain)
        self.rotation = cache(self._rotation)
        self.onward = cache(self._onward)
        self.coin_round = cache(self._coin_round)
        self.digits = cache(self._digits)
        self.mixed = cache(self._mixed)
        self.rung = cache(self._rung)

    def bit(self, register: str, index: int = 0) -> str:
        name = self.places.names(register)
        self.registers[name] = max(self.registers.get(name, 0), index + 1)
        return f"{name}[{index}]"

    def _bit(self, name: str) -> str:
        return name if name.endswith("]") else self.bit(name)

    def steps(self, steps: Iterable[Step], wire: Callable[[Any], str] = str) -> list[Instruction]:
        found: list[Instruction] = []
        for step in steps:
            if type(step) is gadgets.Gate:
                found.append(Gate(step.name, tuple(map(wire, step.wires))))
            elif type(step) is gadgets.Measure:
                found.append(Measure(wire(step.wire), self._bit(step.bit)))
            elif type(step) is gadgets.Reset:
                found.append(Reset(wire(step.wire)))
            elif type(step) is gadgets.When:
                found.append(When(self._bit(step.bit), self.steps(step.then, wire), self.steps(step.otherwise, wire)))
            elif type(step) is gadgets.Note:
                found += self.steps(gadgets.spelled_out(step), wire)
            elif type(step) is gadgets.Play:
                found.append(Play(step.word, wire(step.wire)))
            elif type(step) is gadgets.Rotate:
                found.append(Use(self.rotation(step.angle), (wire(step.wire),)))
            else:
                raise AssertionError(f"the flat form has no {type(step).__name__}")
        return found

    def _clifford(self, index: int, wire: gadgets.Wire) -> list[Instruction]:
        return self.steps(gadgets.clifford(index, wire))

    def unbanked(self, angle: int, wire: str, pen: str | None = None) -> list[Instruction]:
        if angle == angles.EIGHTH:
            return [Gate("t", (wire,))]
        if not angle:
            return []
        word = self.lowered.rotations[angle]
        return [Use(self.mixed(word, pen or self.pen), (wire,)) if isinstance(word, MixedWord) else Play(word, wire)]

    def _rung(self, rung: Rung, pen: str, is_first: bool) -> Use:
        body = self.steps(rung.steps, {mixed.DATA: TARGET, mixed.SPARE: pen}.__getitem__)
        return Use(_on_target("rung", body if is_first else [When(self.bit(mixed.FAILED), body)]), (TARGET,))

    def _ladder(self, ladder: Ladder, pen: str) -> list[Instruction]:
        return [self.rung(rung, pen, not place) for place, rung in enumerate(ladder)]

    def _mixed(self, word: MixedWord, pen: str) -> Piece:
        body = self._ladder(word.heads, pen)
        if word.digits:
            sides = When(self.bit("coin", 1), body, self._ladder(word.tails, pen))
            body = [*self._tosses(word.coin, word.digits, pen), sides]
        return Piece("mixed", (TARGET,), body, word)

    def _call(self, state: int, target: gadgets.Wire) -> gadgets.Call:
        places, slot, level = self.places, self.bank.slots[state], self.bank.heights[state] - 1
        qubits = f"{places.catalyst}[{slot}]", f"{places.bank_qubits}[{slot}]", f"{places.carry}[{level}]"
        return gadgets.Call(target, *qubits, self.bit("full", slot), self.bit("owed", level))

    def _level(self, state: int, target: gadgets.Wire) -> tuple[Instruction, list[Instruction]]:
        """How a call starts, and all that follows."""
        call, (_, _, after) = self._call(state, target), ops.dressing(2 * state)
        descend = When(call.full, self.steps(call.inject()), self.steps(call.halve()))
        ascend = When(call.full, self.steps(call.after_injection()), self.steps(call.after_halving()))
        return descend, [Use(self.onward(state)), When(call.owed, [*self._clifford(after, call.k), ascend])]

    def _onward(self, state: int) -> Piece:
        """Pays what a call to the state has left owing on its carry, if anything."""
        call, (before, owed, _) = self._call(state, TARGET), ops.dressing(2 * state)
        dressing = self._clifford(before, call.k)
        if owed not in self.bank.heights:
            return Piece("close", (), [When(call.owed, [*dressing, *self.unbanked(owed, str(call.k))])])
        descend, rest = self._level(owed, call.k)
        return Piece("level", (), [When(call.owed, [*dressing, descend]), *rest])

    def _rotation(self, angle: int) -> Piece:
        before, rest, after = ops.dressing(angle)
        if rest in self.bank.heights:
            descend, following = self._level(rest, TARGET)
            inner = [descend, *following]
        else:
            inner = self.unbanked(rest, TARGET)
        return _on_target("rotate", [*self._clifford(before, TARGET), *inner, *self._clifford(after, TARGET)])

    def _plain(self, kind: str, argument: int) -> Piece:
        """An op on one wire."""
        if kind == ops.BANK:
            return self.rotation(argument)
        is_word = kind == ops.WORD
        return _on_target(
            kind, self.unbanked(argument, TARGET) if is_word else self.steps(gadgets.of_op(kind, argument, [TARGET]))
        )

    def _coin_round(self, steps: tuple[Step, ...], is_first: bool) -> Use:
        body = self.steps(steps)
        return Use(Piece("toss", (), body if is_first else [When(self.bit("coin", 0), body)]))

    def _digits(self, digits: Digits) -> tuple[Piece, Piece]:
        """What hangs on the coin, and what runs either way."""
        upper, lower, common = (
            [Use(self.rotation(angle), (TARGET,)) for angle in part]
            for part in (digits.upper, digits.lower, digits.common)
        )
        choice = [When(self.bit("coin", 1), upper, lower)] if self.bank.coin_digits else []
        return _on_target("choose", [*choice]), _on_target("digits", [*common])

    def _tosses(self, coin: int, digits: int, pen: str) -> list[Instruction]:
        """They leave the result in coin[1]."""
        rounds = gadgets.coin_rounds(coin, digits, pen, self.bit("coin", 0), self.bit("coin", 1))
        return [self.coin_round(tuple(steps), not place) for place, steps in enumerate(rounds)]

    def table(self, expansion: Expansion, on: tuple[str, ...]) -> list[Instruction]:
        choice, common = self.digits(expansion.digits)
        if not expansion.coin:
            return [Use(common, on)]
        tosses = self._tosses(expansion.coin, self.bank.coin_digits, self.pen)
        return [*tosses, Use(choice, on), Use(common, on)]
