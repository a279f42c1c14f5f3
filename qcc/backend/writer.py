"""What the two forms share: gate definitions, declarations, gadget steps and the source's own control flow."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Any

from qcc.backend.names import Names
from qcc.ir import angles, classical, cliffords, gadgets, ops, precise
from qcc.ir.bank import Batch, Digits, Expansion
from qcc.ir.gadgets import Gate, Measure, Note, Play, Reset, Rotate, Step, When
from qcc.ir.mixed import MixedWord
from qcc.ir.ops import Op, Register
from qcc.ir.words import SYLLABLES, Word
from qcc.lower.lowered import Lowered

Wires = Sequence[str]
"""The name of each wire. Scratch wires are at the end, where their negative numbers find them."""
TARGET = "\0"
"""Stands for the qubit in text that is made once and used on many."""
_SHORTHAND_NAMES = {"s": "S", "z": "Z", "sdg": "Sdg", "tdg": "Tdg", "x": "X", "cz": "CZ"}
_COMPOSITE_NAMES = {"and": "AND", "unand": "UNAND", "halve": "HALVE"}
_PHRASE = 4
"""Words are written in phrases of this many T gates, which makes them a fifth as long."""


class Writer:
    def __init__(self, lowered: Lowered, basis: str) -> None:
        self.lowered, self.bank = lowered, lowered.bank
        self.names = Names(lowered.program)
        self.defined = _COMPOSITE_NAMES | (_SHORTHAND_NAMES if basis == "htcx" else {})
        self.definitions: dict[str, str] = {}
        """Filled in as the body asks for them, each after those that it uses."""
        self.catalyst, self.bank_qubits, self.carry, self.scratch = map(
            self.names, ("catalyst", "bank", "carry", "scratch")
        )
        self.odd = self.names(gadgets.ODD)
        self.uses_odd = False
        self.gate = cache(self._gate)
        self.word = cache(self._word)
        self.rotation = cache(self._rotation)
        self.plain = cache(self._plain)
        self.digits = cache(self._digits)

    def _define(self, name: str, formals: str, body: Iterable[tuple[str, Iterable[str]]]) -> str:
        if name not in self.definitions:
            text = "".join(f" {gate} {', '.join(wires)};" for gate, wires in body)
            self.definitions[name] = f"gate {name} {', '.join(formals)} {{{text} }}"
        return name

    def _gate(self, name: str) -> str:
        if name not in self.defined:
            return name
        formals, body = (gadgets.SHORTHANDS | gadgets.COMPOSITES)[name]
        inner = [(self.gate(step.name), map(str, step.wires)) for step in body if isinstance(step, Gate)]
        return self._define(self.names(self.defined[name]), formals, inner)

    def _phrase(self, syllables: tuple[int, ...]) -> str:
        name = self.names("w" + "".join(map(str, syllables)))
        return self._define(name, "a", ((self.gate(gate), "a") for part in syllables for gate in SYLLABLES[part]))

    def _word(self, prefix: str, word: Word) -> str:
        phrases = [self._phrase(word.syllables[at : at + _PHRASE]) for at in range(0, len(word.syllables), _PHRASE)]
        gates = [*phrases, *map(self.gate, cliffords.WORDS[word.tail])]
        return self._define(self.names.numbered(prefix, word), "a", [(gate, "a") for gate in gates])

    def apply_word(self, prefix: str, word: Word, wire: str) -> list[str]:
        return [f"{self.word(prefix, word)} {wire};"] if word.syllables or word.tail else []

    def bit(self, name: str) -> str:
        if name != gadgets.ODD:
            return name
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
            else:
                yield from self.special_step(step, wire)

    def special_step(self, step: Step, wire: Callable[[Any], str]) -> Iterable[str]:
        return self.steps(gadgets.spelled_out(step), wire) if isinstance(step, Note) else ()

    def dressed(self, angle: int, wire: str, inner: Callable[[int], Iterable[str]]) -> list[str]:
        """`inner` applies the canonical angle; this adds the Cliffords that make it R(angle)."""
        before, rest, after = ops.dressing(angle)
        return [*self.steps(gadgets.clifford(before, wire)), *inner(rest), *self.steps(gadgets.clifford(after, wire))]

    def unbanked(self, angle: int, wire: str) -> list[str]:
        if angle == angles.EIGHTH:
            return [f"t {wire};"]
        if not angle:
            return []
        word = self.lowered.rotations[angle]
        return [self.mixed(word, wire)] if isinstance(word, MixedWord) else self.apply_word("word", word, wire)

    def mixed(self, word: MixedWord, wire: str) -> str:
        """With the first carry as its ancilla."""
        raise NotImplementedError

    def _rotation(self, angle: int) -> str:
        def inner(rest: int) -> list[str]:
            return [self.call(rest)] if rest in self.bank.heights else self.unbanked(rest, TARGET)

        return " ".join(self.dressed(angle, TARGET, inner))

    def call(self, state: int) -> str:
        """A call to the bank on TARGET."""
        raise NotImplementedError

    def coin(self, coin: int) -> tuple[str, str]:
        """Statements that toss it, and then the condition that it fell on the upper point."""
        raise NotImplementedError

    def batch(self, op: Op, wires: Wires) -> Iterable[str]:
        raise NotImplementedError

    def batch_steps(self, plan: Batch, own: Wires) -> list[Step]:
        """Its carries are taken from the top of the register, which leaves the bottom to its calls."""
        wires = [*own, *(f"{self.carry}[{index}]" for index in range(plan.carries))]
        return gadgets.batch(plan, wires.__getitem__, lambda state: f"{self.catalyst}[{self.bank.slots[state]}]")

    def routine(self, op: Op, wires: Wires, depth: int) -> Iterable[str]:
        raise NotImplementedError

    def clear_bank(self, slot: int) -> Iterable[str]:
        raise NotImplementedError

    def _digits(self, digits: Digits) -> tuple[str, str]:
        """What follows the coin's condition, and what runs either way."""
        choice = branch("", map(self.rotation, digits.upper), map(self.rotation, digits.lower)).removeprefix("if ()")
        return choice, " ".join(map(self.rotation, digits.common))

    def _table(self, expansion: Expansion) -> str:
        choice, common = self.digits(expansion.digits)
        if not expansion.coin:
            return common
        tosses, heads = self.coin(expansion.coin)
        return f"{tosses}if ({heads}){choice}{' ' if common else ''}{common}"

    def _plain(self, kind: str, argument: int) -> list[str]:
        if kind == ops.WORD:
            return self.unbanked(argument, TARGET)
        return (
            [self.rotation(argument)] if kind == ops.BANK else list(self.steps(gadgets.of_op(kind, argument, [TARGET])))
        )

    def _prepare(self, state: int) -> Iterator[str]:
        slot = self.bank.slots[state]
        if state in self.bank.reusing:
            yield f"reset {self.catalyst}[{slot}];"
            yield f"reset {self.bank_qubits}[{slot}];"
            yield from self.clear_bank(slot)
        yield from self.apply_word("state", self.lowered.states[state], f"{self.catalyst}[{slot}]")

    def _expression(self, expression: classical.Expression) -> str:
        return classical.render(expression, self.names.of)

    def _target(self, variable: classical.Variable, index: int | None) -> str:
        return self._expression(("bit", variable, index))

    def _region(self, op: Op, wires: Wires, depth: int) -> Iterator[str]:
        kind, _, region, _ = op
        if region.condition is None:
            yield f"for int {self.names(f'turn{depth}')} in [1:{region.count}] {{"
        else:
            yield f"{'if' if kind == ops.IF else 'while'} ({self._expression(region.condition)}) {{"
        for side, (block, _) in enumerate(ops.children(op)):
            if side and block:
                yield "} else {"
            yield from indented(self.block(block, wires, depth + 1))
        yield "}"

    def block(self, block: list[Op], wires: Wires, depth: int = 0) -> Iterator[str]:
        plain = self.plain
        for op in block:
            kind, on, argument, _ = op
            if kind == ops.CX:
                yield f"cx {wires[on[0]]}, {wires[on[1]]};"
            elif kind in (ops.CLIFFORD, ops.EXACT, ops.BANK, ops.WORD):
                for line in plain(kind, argument):
                    yield line.replace(TARGET, wires[on[0]])
            elif kind == ops.TABLE:
                if line := self._table(argument):
                    yield line.replace(TARGET, wires[on[0]])
            elif kind == ops.MEASURE:
                yield f"{self._target(*argument)} = measure {wires[on[0]]};" if argument else self.discard(wires[on[0]])
            elif kind in (ops.RESET, ops.BARRIER):
                yield f"{kind} {', '.join(wires[wire] for wire in on)};"
            elif kind == ops.ASSIGN:
                yield f"{self._target(*argument[:2])} = {self._expression(argument[2])};"
            elif kind == ops.PREPARE:
                yield from self._prepare(argument)
            elif kind == ops.BATCH:
                yield from self.batch(op, wires)
            elif kind == ops.CALL:
                yield from self.routine(op, wires, depth)
            elif kind in ops.REGIONS:
                yield from self._region(op, wires, depth)
            else:
                yield " ".join(self.steps(gadgets.of_op(kind, argument, [wires[wire] for wire in on])))

    def discard(self, wire: str) -> str:
        """Not every reader accepts a measurement without a target."""
        return f"{self.bit(gadgets.ODD)} = measure {wire};"

    def scratch_wires(self) -> list[str]:
        return [f"{self.scratch}[{index}]" for index in reversed(range(self.lowered.program.scratch))]

    def source_wires(self) -> list[str]:
        registers = (declared for declared in self.names.order if isinstance(declared, Register))
        return [
            self.names.of(register) + ("" if register.size is None else f"[{index}]")
            for register in registers
            for index in range(register.size or 1)
        ]

    def ancilla_registers(self) -> dict[str, int]:
        sizes = {self.catalyst: self.bank.size, self.bank_qubits: self.bank.size, self.carry: self.lowered.carries}
        return {name: size for name, size in (sizes | {self.scratch: self.lowered.program.scratch}).items() if size}

    def gradient_wires(self) -> tuple[list[str], list[str]]:
        """The name of each wire of the gradient, and those that are only its workspace."""
        assert self.lowered.gradient
        slots = self.lowered.gradient_slots()
        kept = {index: f"{self.catalyst}[{slot}]" for index, slot in slots.items()} or dict(
            enumerate(self.source_wires())
        )
        registers = (self.bank_qubits, self.carry, self.catalyst)
        everything = (
            f"{name}[{index}]" for name in registers for index in range(self.ancilla_registers().get(name, 0))
        )
        spare = iter(sorted(set(everything) - set(kept.values()), key=lambda name: (len(name), name)))
        wires = [kept.get(index) or next(spare) for index in range(self.lowered.gradient.width)]
        return wires, [name for index, name in enumerate(wires) if index not in kept]

    def prepare_gradient(self) -> Iterator[str]:
        assert self.lowered.gradient
        wires, workspace = self.gradient_wires()
        yield from self.steps(self.lowered.gradient.steps, wires.__getitem__)
        if self.bank.size:
            yield from (f"reset {wire};" for wire in workspace)

    def type_of(self, variable: classical.Variable) -> str:
        return "output " * variable.is_output + variable.kind

    def own_declarations(self) -> Iterator[str]:
        if self.uses_odd:
            yield f"bit[1] {self.odd};"

    def opening(self) -> Iterable[str]:
        return self.prepare_gradient() if self.lowered.gradient else ()

    def closing(self) -> Iterable[str]:
        return ()

    def body(self) -> Iterator[str]:
        for name in self.ancilla_registers():
            yield f"reset {name};"
        yield from self.opening()
        yield from self.block(self.lowered.program.body, self.source_wires() + self.scratch_wires())
        yield from self.closing()

    def preamble(self) -> Iterator[str]:
        """Goes ahead of the body, but is only complete once the body has been written."""
        yield 'include "stdgates.inc";'
        yield from self.definitions.values()
        for declared in self.names.order:
            kind = "qubit" if isinstance(declared, Register) else self.type_of(declared)
            yield f"{kind}{'' if declared.size is None else f'[{declared.size}]'} {self.names.of(declared)};"
        for name, size in self.ancilla_registers().items():
            yield f"qubit[{size}] {name};"
        yield from self.own_declarations()


def claimed(word: MixedWord, text: str) -> str:
    """Between the comments that tell `qcc verify` what to check it against. The angle has digits to spare."""
    digits = 8 + math.ceil(-math.log10(max(word.error, 1e-140)))
    angle = precise.mp.nstr(precise.radians(word.angle), digits)
    return f"/* mixed R({angle}) within {word.error * (1 + 1e-4):.5e} */ {text} /* end */"


def braced(statements: Iterable[str]) -> str:
    return " ".join(["{", *statements, "}"])


def branch(condition: str, then: Iterable[str], otherwise: Iterable[str] = ()) -> str:
    first, second = braced(then), list(otherwise)
    return f"if ({condition}) {first}" + (f" else {braced(second)}" if second else "")


def indented(lines: Iterable[str]) -> Iterator[str]:
    return ("  " + line for line in lines)
