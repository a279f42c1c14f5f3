"""Reversible arithmetic from CNOTs and temporary ANDs.

A bit is a literal: 0, 1, or a wire that may be negated. Constants fold away, every result takes a
fresh wire, and leaving a `scope` undoes what was computed in it, so that only phases remain.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import zip_longest

from qcc.ir.gadgets import Gate, Step

Bit = int
Number = Sequence[Bit]
"""Least significant bit first."""
FALSE, TRUE = 0, 1


def literal(wire: int) -> Bit:
    return 2 * wire + 2


def wire_of(bit: Bit) -> int:
    return bit // 2 - 1


def constant(value: int, width: int) -> list[Bit]:
    return [value >> place & 1 for place in range(width)]


def _unitary_undo(u: int, v: int, k: int) -> list[Step]:
    return [Gate("unand", (u, v, k))]


class Circuit:
    def __init__(self, width: int, undo_and: Callable[[int, int, int], list[Step]] = _unitary_undo) -> None:
        self.width, self.undo_and = width, undo_and
        self.steps: list[Step] = []
        self._free: list[int] = []
        self._computed: list[tuple[int, bool, Sequence[Bit]]] = []

    def gate(self, name: str, *wires: int) -> None:
        self.steps.append(Gate(name, wires))

    def take(self) -> int:
        """A wire at zero."""
        self.width += not self._free
        return self._free.pop() if self._free else self.width - 1

    def give_back(self, wire: int) -> None:
        self._free.append(wire)

    @contextmanager
    def scope(self) -> Iterator[None]:
        mark = len(self._computed)
        yield
        while len(self._computed) > mark:
            wire, is_and, inputs = self._computed.pop()
            self._apply(wire, is_and, inputs, undo=True)
            self.give_back(wire)

    def _flips(self, bits: Sequence[Bit]) -> list[Step]:
        return [Gate("x", (wire_of(bit),)) for bit in bits if bit & 1]

    def _apply(self, wire: int, is_and: bool, inputs: Sequence[Bit], undo: bool) -> None:
        if not is_and:
            self.steps += [Gate("cx", (wire_of(bit), wire)) for bit in inputs]
            return
        u, v, flips = wire_of(inputs[0]), wire_of(inputs[1]), self._flips(inputs)
        self.steps += [*flips, *(self.undo_and(u, v, wire) if undo else [Gate("and", (u, v, wire))]), *flips]

    def _compute(self, is_and: bool, inputs: Sequence[Bit]) -> Bit:
        wire = self.take()
        self._computed.append((wire, is_and, inputs))
        self._apply(wire, is_and, inputs, undo=False)
        return literal(wire)

    def both(self, a: Bit, b: Bit) -> Bit:
        a, b = sorted((a, b))
        if a == FALSE or a == b ^ 1:
            return FALSE
        return b if a in (TRUE, b) else self._compute(True, (a, b))

    def either(self, a: Bit, b: Bit) -> Bit:
        return self.both(a ^ 1, b ^ 1) ^ 1

    def xor(self, *bits: Bit) -> Bit:
        odd: set[Bit] = set()
        for bit in bits:
            odd ^= {bit & ~1} - {FALSE}
        sign = sum(bits) & 1
        return (self._compute(False, sorted(odd)) if len(odd) > 1 else max(odd, default=FALSE)) ^ sign

    def choose(self, condition: Bit, then: Bit, otherwise: Bit) -> Bit:
        if condition in (FALSE, TRUE):
            return then if condition else otherwise
        return self.xor(otherwise, self.both(condition, self.xor(then, otherwise)))

    def majority(self, a: Bit, b: Bit, c: Bit) -> Bit:
        a, b, c = sorted((a, b, c))
        if a in (FALSE, TRUE):
            return self.either(b, c) if a else self.both(b, c)
        return self.xor(c, self.both(self.xor(a, c), self.xor(b, c)))

    def add(self, a: Number, b: Number, width: int, carry: Bit = FALSE) -> list[Bit]:
        """(a + b + carry) mod 2^width."""
        total = []
        for place, (x, y, _) in enumerate(zip_longest(a[:width], b[:width], range(width), fillvalue=FALSE)):
            total.append(self.xor(x, y, carry))
            carry = self.majority(x, y, carry) if place + 1 < width else FALSE
        return total

    def less(self, a: Number, b: Number) -> Bit:
        borrow = FALSE
        for x, y in zip_longest(a, b, fillvalue=FALSE):
            borrow = self.majority(x ^ 1, y, borrow)
        return borrow

    def phase(self, name: str, *bits: Bit) -> None:
        """z, s or sdg on one bit, or cz on two, up to a global phase."""
        if name == "cz" and (min(bits) <= TRUE or bits[0] >> 1 == bits[1] >> 1):
            name, bits = "z", (self.both(*bits),)
        if min(bits) > TRUE:
            flips = self._flips(bits)
            self.steps += [*flips, Gate(name, tuple(map(wire_of, bits))), *flips]

    def add_in_place(self, source: Sequence[int], target: Sequence[int]) -> None:
        """target += source, with a sign on overflow: a further top qubit in |-> would do just that.

        This is Gidney's adder (arXiv 1709.06648), at one AND for each bit but the last.
        """
        carries: list[int] = []
        for a, b in zip(source[:-1], target):
            carry = self.take()
            for wire in (a, b) if carries else ():
                self.gate("cx", carries[-1], wire)
            self.gate("and", a, b, carry)
            if carries:
                self.gate("cx", carries[-1], carry)
            carries.append(carry)
        a, b = source[-1], target[-1]
        self.gate("cz", a, b)
        self.gate("cx", a, b)
        if carries:
            self.gate("cz", carries[-1], b)
            self.gate("cx", carries[-1], b)
        for a, b in reversed(list(zip(source[:-1], target))):
            carry = carries.pop()
            if carries:
                self.gate("cx", carries[-1], carry)
            self.steps += self.undo_and(a, b, carry)
            self.give_back(carry)
            if carries:
                self.gate("cx", carries[-1], a)
            self.gate("cx", a, b)
