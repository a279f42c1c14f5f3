"""The compact form's gadgets: a subroutine for each state, mixed word and coin.

A subroutine cannot see globals or assign to its arguments, and returns one value. So one bit
register, the ledger, is passed through every call. Its low bits count calls up to an overflow
bit, which is the cutoff; above that is one flag for each bank that is full.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any

from qcc.backend.places import TARGET
from qcc.backend.writer import Writer, braced, branch, claimed, indented
from qcc.ir import angles, gadgets, mixed, ops
from qcc.ir.gadgets import Gate, Measure, Play, Reset, Retry, Rotate, Step, When
from qcc.ir.mixed import Ladder, MixedWord
from qcc.lower.lowered import Lowered

_LIMB = 60
"""A coin's digits are passed in pieces that fit a signed 64-bit integer."""


class GadgetWriter(Writer):
    def __init__(self, lowered: Lowered, basis: str) -> None:
        super().__init__(lowered, basis)
        self.ledger, self.odd = self.names("ledger"), self.names(gadgets.ODD)
        self.uses_odd = False
        self.assigns = False
        """Whether the text has a subroutine or an assignment."""
        self.rotation = cache(self._rotation)
        self.weights = self.bank.closing_weights(lowered.rotations)
        words = (word for word in lowered.rotations.values() if isinstance(word, MixedWord))
        most = max([*self.weights.values(), *(calls for word in words for _, calls in word.outcomes())])
        self.stop = ((self.bank.t_max or 0) + most).bit_length()
        self.counts = self.bank.t_max is not None
        self.ledger_type = f"bit[{self.stop + 1 + self.bank.size}]"
        for state in reversed(self.bank.heights):
            self._define_state(state)

    def bit(self, name: str) -> str:
        if name != gadgets.ODD:
            return "f" if name == mixed.FAILED else name
        self.uses_odd = True
        return f"{self.odd}[0]"

    def steps(self, steps: Iterable[Step], wire: Callable[[Any], str] = str) -> Iterator[str]:
        for step in steps:
            if type(step) is Gate:
                yield f"{self.gate(step.name)} {', '.join(map(wire, step.wires))};"
            elif type(step) is Measure:
                yield f"{self.bit(step.bit)} = measure {wire(step.wire)};"
            elif type(step) is Reset:
                yield f"reset {wire(step.wire)};"
            elif type(step) is When:
                yield branch(self.bit(step.bit), self.steps(step.then, wire), self.steps(step.otherwise, wire))
            elif type(step) is Play:
                yield from self.apply_word("word", step.word, wire(step.wire))
            elif type(step) is Rotate:
                yield self.rotation(step.angle).replace(TARGET, wire(step.wire))
            elif type(step) is Retry:
                yield from self._retry(step, wire)

    def _retry(self, step: Retry, wire: Callable[[Any], str]) -> Iterator[str]:
        again, spare, ran_out = map(self.names, ("again", "spare", "ran_out"))
        odd = self.bit(gadgets.ODD)
        checks = [f"{odd} = measure {wire(w)}; reset {wire(w)}; if ({odd}) {{ {again} = 1; }}" for w in step.checked]
        spending = branch(
            f"{spare} >= {step.weight}", [f"{spare} = {spare} - {step.weight};"], [f"{again} = 0; {ran_out} = 1;"]
        )
        yield f"{again} = 1;"
        yield f"while ({again}) {{"
        yield from indented([*self.steps(step.body, wire), f"{again} = 0;", *checks, branch(again, [spending])])
        yield "}"

    def dressed(self, angle: int, wire: str, inner: Callable[[int], Iterable[str]]) -> list[str]:
        """`inner` applies the canonical angle; this adds the Cliffords that make it R(angle)."""
        before, rest, after = ops.dressing(angle)
        return [*self.steps(gadgets.clifford(before, wire)), *inner(rest), *self.steps(gadgets.clifford(after, wire))]

    def unbanked(self, angle: int, wire: str, spare: str | None = None) -> list[str]:
        if angle == angles.EIGHTH:
            return [f"t {wire};"]
        if not angle:
            return []
        word = self.lowered.rotations[angle]
        if isinstance(word, MixedWord):
            return [self.mixed(word, wire, spare or f"{self.places.carry}[0]")]
        return self.apply_word("word", word, wire)

    def _rotation(self, angle: int) -> str:
        def inner(rest: int) -> list[str]:
            return [self.call(rest)] if rest in self.bank.heights else self.unbanked(rest, TARGET)

        return " ".join(self.dressed(angle, TARGET, inner))

    def subroutine(self, name: str, formals: Iterable[str], returns: str, body: Callable[[], Iterable[str]]) -> str:
        if name not in self.definitions:
            self.assigns = True
            outer, self.uses_odd = self.uses_odd, False
            lines = list(body())
            lines = [f"bit[1] {self.odd};"] * self.uses_odd + lines
            self.uses_odd = outer
            head = f"def {name}({', '.join(formals)}){f' -> {returns}' if returns else ''} {{"
            self.definitions[name] = "\n".join([head, *indented(lines), "}"])
        return name

    def _spend(self) -> str:
        def body() -> Iterator[str]:
            yield f"{self.ledger_type} r = was;"
            yield "int rest = calls;"
            yield "int i = 0;"
            yield f"if (r[{self.stop}]) {{ rest = 0; }}"
            yield "while (rest != 0) {"
            yield "  if (r[i]) { rest = rest + 1; }"
            yield "  r[i] = (rest & 1) == 1; rest = rest >> 1; i = i + 1;"
            yield "}"
            yield "return r;"

        return self.subroutine(self.names("spend"), [f"{self.ledger_type} was", "int calls"], self.ledger_type, body)

    def _halves(self) -> tuple[str, str]:
        """The subroutines for the two halves of a call, before and after the call that it passes on."""
        call, formals = gadgets.Call("u", "c", "v", "k"), ["qubit u", "qubit c", "qubit v", "qubit k", "bit full"]

        def descend() -> list[str]:
            return [
                "bit owed = 1;",
                branch("full", self.steps(call.inject()), self.steps(call.halve())),
                "return owed;",
            ]

        def ascend() -> list[str]:
            return [branch("full", self.steps(call.after_injection()), self.steps(call.after_halving()))]

        down = self.subroutine(self.names("descend"), formals, "bit", descend)
        return down, self.subroutine(self.names("ascend"), formals, "", ascend)

    def _define_state(self, state: int) -> None:
        slot, height, size = self.bank.slots[state], self.bank.heights[state], self.bank.size
        carry, flag, running = f"k[{height - 1}]", f"r[{self.stop + 1 + slot}]", f"!r[{self.stop}]"
        spend, (down, up), operands = self._spend(), self._halves(), f"(u, c[{slot}], b[{slot}], {carry}, f)"

        def onward(angle: int) -> list[str]:
            if angle in self.bank.heights:
                return [f"r = {self.names.numbered('rotate', angle)}({carry}, c, b, k[0:{height - 2}], r);"]
            spending, word = f"r = {spend}(r, {self.weights[angle]});", self.lowered.rotations.get(angle)
            if isinstance(word, MixedWord):
                return [spending, f"r = {self._define_mixed(word)}({carry}, k[0], r);"]
            return [spending, branch(running, self.unbanked(angle, carry))]

        def body() -> list[str]:
            passed = branch(
                down + operands, [*self.dressed(2 * state & angles.MASK, carry, onward), f"{up}{operands};"]
            )
            return [
                f"{self.ledger_type} r = {spend}(w, 1); bit f = {flag};",
                branch(running, [f"{flag} = !f;", passed]),
                "return r;",
            ]

        formals = ["qubit u", f"qubit[{size}] c", f"qubit[{size}] b", f"qubit[{height}] k", f"{self.ledger_type} w"]
        self.subroutine(self.names.numbered("rotate", state), formals, self.ledger_type, body)

    def bank_arguments(self, carries: int) -> str:
        states = f"{self.places.catalyst}, {self.places.bank_qubits}, " * bool(self.bank.size)
        return f"{states}{self.places.carry}[0:{carries - 1}], {self.ledger}"

    def call(self, state: int) -> str:
        arguments = self.bank_arguments(self.bank.heights[state])
        return f"{self.ledger} = {self.names.numbered('rotate', state)}({TARGET}, {arguments});"

    def _ladder(self, word: MixedWord, ladder: Ladder) -> Iterator[str]:
        for index, (rung, calls) in enumerate(zip(ladder, word.calls(ladder))):
            steps = [*[f"n = {calls};"] * (self.counts and calls > 0), *self.steps(rung.steps)]
            yield branch("f", steps) if index else " ".join(steps)

    def _define_mixed(self, word: MixedWord) -> str:
        def body() -> Iterator[str]:
            text = " ".join(self._ladder(word, word.heads))
            if word.digits:
                tossed = self.toss(word.coin, word.digits, mixed.SPARE)
                text = branch(tossed, [text], self._ladder(word, word.tails))
            if not self.counts:
                yield from ("bit f = 0;", claimed(word, text))
                return
            yield "bit f = 0; int n = 0;"
            yield branch(f"!w[{self.stop}]", [claimed(word, text)])
            yield f"return {self._spend()}(w, n);"

        formals = [f"qubit {mixed.DATA}", f"qubit {mixed.SPARE}", *[f"{self.ledger_type} w"] * self.counts]
        return self.subroutine(self.names.numbered("mixed", word), formals, self.ledger_type * self.counts, body)

    def mixed(self, word: MixedWord, wire: str, spare: str) -> str:
        opening = f"{self._define_mixed(word)}({wire}, {spare}"
        return f"{self.ledger} = {opening}, {self.ledger});" if self.counts else f"{opening});"

    def toss(self, coin: int, digits: int, pen: str) -> str:
        """A call that gives heads."""
        shifts = range((digits - 1) // _LIMB * _LIMB, -1, -_LIMB)

        def body() -> Iterator[str]:
            yield "bit heads = 0; bit again = 1; int i = 0;"
            for shift in shifts:
                decide = f"if (!again) {{ heads = ((d{shift} >> i) & 1) == 1; }}"
                yield f"i = {min(_LIMB, digits - shift)};"
                toss = self.steps(gadgets.toss("k", "again"))
                yield "while (bool(again) && (i > 0)) " + braced(["i = i - 1;", *toss, decide])
            yield "return heads;"

        name = self.names("coin" if digits == self.bank.coin_digits else f"coin{digits}")
        if name not in self.definitions:
            self.subroutine(name, ["qubit k", *(f"int d{shift}" for shift in shifts)], "bit", body)
        limbs = ", ".join(str(coin >> shift & ((1 << _LIMB) - 1)) for shift in shifts) if shifts[0] else coin
        return f"{name}({pen}, {limbs})"
