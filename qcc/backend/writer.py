"""What the text of the two forms shares: gate definitions and declarations."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cache

from qcc.backend.places import Places
from qcc.ir import cliffords, gadgets, precise
from qcc.ir.classical import Variable
from qcc.ir.gadgets import Gate
from qcc.ir.mixed import MixedWord
from qcc.ir.ops import Register
from qcc.ir.words import SYLLABLES, Word
from qcc.lower.lowered import Lowered

_SHORTHAND_NAMES = {"s": "S", "z": "Z", "sdg": "Sdg", "tdg": "Tdg", "x": "X", "cz": "CZ"}
_COMPOSITE_NAMES = {"and": "AND", "unand": "UNAND", "halve": "HALVE"}
_PHRASE = 4
"""Words are written in phrases of this many T gates, which makes them a fifth as long."""


class Writer:
    def __init__(self, lowered: Lowered, basis: str) -> None:
        self.lowered, self.bank, self.places = lowered, lowered.bank, Places(lowered)
        self.names = self.places.names
        self.defined = _COMPOSITE_NAMES | (_SHORTHAND_NAMES if basis == "htcx" else {})
        self.definitions: dict[str, str] = {}
        """Filled in as the body asks for them, each after those that it uses."""
        self.gate = cache(self._gate)
        self.word = cache(self._word)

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

    def counted_loop(self, turns: int, depth: int) -> str:
        return f"for int {self.names(f'turn{depth}')} in [1:{turns}]"

    def statements(self) -> Iterable[str]:
        raise NotImplementedError

    def type_of(self, variable: Variable) -> str:
        raise NotImplementedError

    def own_declarations(self) -> Iterable[str]:
        raise NotImplementedError

    def notes(self) -> Iterable[str]:
        """For the header. Like the preamble, they are known once the body has been written."""
        raise NotImplementedError

    def body(self) -> Iterator[str]:
        for name in self.places.ancilla_registers():
            yield f"reset {name};"
        yield from self.statements()

    def preamble(self) -> Iterator[str]:
        """Goes ahead of the body, but is only complete once the body has been written."""
        yield 'include "stdgates.inc";'
        yield from self.definitions.values()
        for declared in self.names.order:
            kind = "qubit" if isinstance(declared, Register) else self.type_of(declared)
            yield f"{kind}{'' if declared.size is None else f'[{declared.size}]'} {self.names.of(declared)};"
        for name, size in self.places.ancilla_registers().items():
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
