"""The compact form: a subroutine for each state, and about one line for each rotation.

A subroutine cannot see globals or assign to its arguments, and returns one value. So one bit
register, the ledger, is passed through every call. Its low bits count calls up to an overflow
bit, which is the cutoff; above that is one flag for each bank that is full.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from qcc.backend.writer import TARGET, Wires, Writer, braced, branch, claimed, indented
from qcc.ir import angles, gadgets, mixed, ops
from qcc.ir.gadgets import Retry, Step
from qcc.ir.mixed import Ladder, MixedWord
from qcc.ir.ops import Op
from qcc.lower.lowered import Lowered

_LIMB = 60
"""A coin's digits are passed in pieces that fit a signed 64-bit integer."""


class CompactWriter(Writer):
    def __init__(self, lowered: Lowered, basis: str) -> None:
        super().__init__(lowered, basis)
        self.ledger = self.names("ledger")
        self.weights = self.bank.closing_weights(lowered.rotations)
        words = (word for word in lowered.rotations.values() if isinstance(word, MixedWord))
        most = max([*self.weights.values(), *(calls for word in words for _, calls in word.outcomes())])
        self.stop = ((self.bank.t_max or 0) + most).bit_length()
        self.counts = self.bank.t_max is not None
        self.ledger_type = f"bit[{self.stop + 1 + self.bank.size}]"
        for state in reversed(self.bank.heights):
            self._define_state(state)

    def _subroutine(self, name: str, formals: Iterable[str], returns: str, body: Callable[[], Iterable[str]]) -> str:
        if name not in self.definitions:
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

        return self._subroutine(self.names("spend"), [f"{self.ledger_type} was", "int calls"], self.ledger_type, body)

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

        down = self._subroutine(self.names("descend"), formals, "bit", descend)
        return down, self._subroutine(self.names("ascend"), formals, "", ascend)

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
        self._subroutine(self.names.numbered("rotate", state), formals, self.ledger_type, body)

    def _bank_arguments(self, carries: int) -> str:
        states = f"{self.catalyst}, {self.bank_qubits}, " * bool(self.bank.size)
        return f"{states}{self.carry}[0:{carries - 1}], {self.ledger}"

    def _with_bank(self, name: str, formals: list[str], carries: int, body: Callable[[], Iterable[str]]) -> str:
        """A subroutine in whose body the bank goes by its usual names."""
        size, before = self.bank.size, self.names("before")
        formals = [*formals, *(f"qubit[{size}] {name}" for name in (self.catalyst, self.bank_qubits) if size)]
        formals += [f"qubit[{carries}] {self.carry}", f"{self.ledger_type} {before}"]

        def whole() -> list[str]:
            return [f"{self.ledger_type} {self.ledger} = {before};", *body(), f"return {self.ledger};"]

        return self._subroutine(name, formals, self.ledger_type, whole)

    def _formal_wires(self, width: int) -> list[str]:
        return [self.names(f"a{index}") for index in range(width)]

    def call(self, state: int) -> str:
        arguments = self._bank_arguments(self.bank.heights[state])
        return f"{self.ledger} = {self.names.numbered('rotate', state)}({TARGET}, {arguments});"

    def _ladder(self, word: MixedWord, ladder: Ladder) -> Iterator[str]:
        for index, (rung, calls) in enumerate(zip(ladder, word.calls(ladder))):
            steps = [*[f"n = {calls};"] * (self.counts and calls > 0), *self.steps(rung.steps)]
            yield branch("f", steps) if index else " ".join(steps)

    def _define_mixed(self, word: MixedWord) -> str:
        def body() -> Iterator[str]:
            text = " ".join(self._ladder(word, word.heads))
            if word.digits:
                tossed = self._toss(word.coin, word.digits, mixed.SPARE)
                text = branch(tossed, [text], self._ladder(word, word.tails))
            if not self.counts:
                yield from ("bit f = 0;", claimed(word, text))
                return
            yield "bit f = 0; int n = 0;"
            yield branch(f"!w[{self.stop}]", [claimed(word, text)])
            yield f"return {self._spend()}(w, n);"

        formals = [f"qubit {mixed.DATA}", f"qubit {mixed.SPARE}", *[f"{self.ledger_type} w"] * self.counts]
        return self._subroutine(self.names.numbered("mixed", word), formals, self.ledger_type * self.counts, body)

    def mixed(self, word: MixedWord, wire: str) -> str:
        opening = f"{self._define_mixed(word)}({wire}, {self.carry}[0]"
        return f"{self.ledger} = {opening}, {self.ledger});" if self.counts else f"{opening});"

    def bit(self, name: str) -> str:
        return "f" if name == mixed.FAILED else super().bit(name)

    def _toss(self, coin: int, digits: int, pen: str) -> str:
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
            self._subroutine(name, ["qubit k", *(f"int d{shift}" for shift in shifts)], "bit", body)
        limbs = ", ".join(str(coin >> shift & ((1 << _LIMB) - 1)) for shift in shifts) if shifts[0] else coin
        return f"{name}({pen}, {limbs})"

    def coin(self, coin: int) -> tuple[str, str]:
        return "", self._toss(coin, self.bank.coin_digits, f"{self.carry}[0]")

    def batch(self, op: Op, wires: Wires) -> Iterator[str]:
        plan = op.batch
        name = self.names.numbered("batch", plan)
        if name not in self.definitions:
            own = self._formal_wires(plan.width)
            steps = self.batch_steps(plan, own)
            self._with_bank(name, [f"qubit {wire}" for wire in own], plan.carries, lambda: self.steps(steps))
        actuals = ", ".join(wires[wire] for wire in op.wires)
        yield f"{self.ledger} = {name}({actuals}, {self._bank_arguments(plan.carries)});"

    def routine(self, op: Op, wires: Wires, depth: int) -> Iterator[str]:
        routine, scratch = op.routine, self.lowered.program.scratch
        name, own = self.names.numbered("routine", routine), self._formal_wires(routine.width)
        formals = [f"qubit {wire}" for wire in own] + [f"qubit[{scratch}] {self.scratch}"] * bool(scratch)
        actuals = [wires[wire] for wire in op.wires] + [self.scratch] * bool(scratch)

        def body() -> Iterator[str]:
            return self.block(routine.body, own + self.scratch_wires())

        if self.counts:
            self._with_bank(name, formals, self.bank.carries, body)
            yield f"{self.ledger} = {name}({', '.join(actuals)}, {self._bank_arguments(self.bank.carries)});"
            return
        if self.bank.carries:
            formals, actuals = [*formals, f"qubit[{self.bank.carries}] {self.carry}"], [*actuals, self.carry]
        yield f"{self._subroutine(name, formals, '', body)}({', '.join(actuals)});"

    def clear_bank(self, slot: int) -> list[str]:
        return [f"{self.ledger}[{self.stop + 1 + slot}] = 0;"]

    def special_step(self, step: Step, wire: Callable[[Any], str]) -> Iterator[str]:
        if not isinstance(step, Retry):
            return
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

    def _distil(self) -> str:
        """One subroutine with no calls inside, since simulators tidy their state whenever a call returns."""
        gradient = self.lowered.gradient
        assert gradient
        own = {self.names.of(d): d.size for d in self.names.order if isinstance(d, ops.Register) and not self.bank.size}
        registers = own | {name: size for name, size in self.ancilla_registers().items() if name != self.scratch}

        def body() -> Iterator[str]:
            yield f"bit {self.names('again')} = 0; bit {self.names('ran_out')} = 0;"
            yield f"int {self.names('spare')} = {gradient.allowance};"
            yield from self.prepare_gradient()
            yield f"return {self.names('ran_out')};"

        name = self._subroutine(
            self.names("distil"), [f"qubit[{size}] {name}" for name, size in registers.items()], "bit", body
        )
        return f"{self.names('ran_out')} = {name}({', '.join(registers)});"

    def own_declarations(self) -> Iterator[str]:
        yield from super().own_declarations()
        if self.counts:
            yield f"{self.ledger_type} {self.ledger};"
        # Once any variable is marked as an output, the others are not returned.
        marked = any(getattr(declared, "is_output", False) for declared in self.names.order)
        for name in self.lowered.failure_bits:
            yield f"{'output ' * marked}bit {self.names(name)};"

    def opening(self) -> Iterator[str]:
        gradient = self.lowered.gradient
        yield from [self._distil()] if gradient and gradient.retries else super().opening()
        if self.bank.t_max is not None:
            yield f"{self.ledger} = 0;"
            start = (1 << self.stop) - 1 - self.bank.t_max
            yield from (f"{self.ledger}[{place}] = 1;" for place in range(self.stop) if start >> place & 1)

    def closing(self) -> Iterator[str]:
        if self.bank.t_max is not None:
            yield f"{self.names('cut_off')} = {self.ledger}[{self.stop}];"
