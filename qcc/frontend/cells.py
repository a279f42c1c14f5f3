"""Classical variables. A known value is only remembered; it is written out once run-time code needs it."""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from qcc.errors import CompileError
from qcc.frontend import reals, values
from qcc.frontend.emitter import Emitter, Target
from qcc.frontend.reals import Real
from qcc.frontend.values import Bits, Runtime, Value
from qcc.ir import classical
from qcc.ir.classical import Expression, Variable


@dataclass(frozen=True)
class Type:
    kind: str
    size: int | None = None
    dimensions: tuple[int, ...] = ()

    def zero(self) -> Value:
        if self.dimensions:
            element = Type(self.kind, self.size, self.dimensions[1:])
            return [element.zero() for _ in range(self.dimensions[0])]
        return self.convert(0)

    def convert(self, value: Value) -> Value:
        if self.dimensions:
            if not isinstance(value, list) or len(value) != self.dimensions[0]:
                raise CompileError(f"expected an array of {self.dimensions[0]} items")
            element = Type(self.kind, self.size, self.dimensions[1:])
            return [element.convert(item) for item in value]
        if self.kind == "duration":
            return values.Duration()
        if self.kind == "bool" or (self.kind == "bit" and self.size is None):
            return values.wrap(values.truth(value))
        if self.kind == "bit" and self.size:
            return values.to_bits(value, self.size, "bit")
        if self.kind == "angle":
            return values.to_angle_bits(value, self.size) if self.size else values.known_real(value) % reals.TAU
        return self._float(value) if self.kind == "float" else self._integer(value)

    def _float(self, value: Value) -> Value:
        number = values.real(value)
        if self.size not in (16, 32) or not isinstance(number, Real):
            return number
        code = "e" if self.size == 16 else "f"
        try:
            return Real.of(struct.unpack(code, struct.pack(code, float(number.value())))[0])
        except OverflowError:
            raise CompileError(f"this number is too large for float[{self.size}]") from None

    def _integer(self, value: Value) -> Value:
        if isinstance(value, Real):
            value = value.floor() if value.sign() >= 0 else -(-value).floor()
        if isinstance(value, Bits) and any(isinstance(bit, tuple) for bit in value.bits):
            return values.to_bits(value, self.size or len(value.bits) + 1, self.kind)
        number, width = values.integer(value), self.size or values.INTEGER_WIDTH
        if not isinstance(number, tuple):
            low = -(1 << (width - 1)) if self.kind == "int" else 0
            return (number - low) % (1 << width) + low
        if width >= values.INTEGER_WIDTH - 1:
            return Runtime(number)
        mask, half = (1 << width) - 1, 1 << (width - 1)
        return (
            Runtime(("&", number, mask), width)
            if self.kind == "uint"
            else Runtime(("-", ("&", ("+", number, half), mask), half))
        )


class Cell:
    """A value that exists at compile time only: a constant, a float or an array."""

    def __init__(self, name: str, kind: Type, value: Value, *, constant: bool = False, depth: int = 0) -> None:
        self.name, self.type, self.value, self.constant = name, kind, value, constant
        self.depth = depth
        """How many run-time regions were open at its declaration."""

    def read(self) -> Value:
        if self.value is None:
            raise CompileError(
                f"'{self.name}' depends on a measurement, and qcc computes only bits, integers and angle[n] at run time"
            )
        return self.value

    def write(self, out: Emitter, value: Value) -> None:
        converted = self.type.convert(value)
        self.value = None if isinstance(converted, values.Varying) else converted

    def is_known(self) -> bool:
        return self.value is not None

    def store(self, out: Emitter) -> None:
        """Make the emitted variable hold the remembered value."""

    def forget(self) -> None:
        self.value = None

    def snapshot(self) -> Any:
        return self.value

    def restore(self, snapshot: Any) -> None:
        self.value = snapshot


class StoredCell(Cell):
    """A cell with a variable in the output, which is declared when first needed."""

    def __init__(self, name: str, kind: Type, declare: Callable[[str, Type], Variable]) -> None:
        super().__init__(name, kind, 0)
        self.declare = declare
        self.declared: Variable | None = None

    def target(self, index: int | None = None) -> Target:
        if self.declared is None:
            self.declared = self.declare(self.name, self.type)
        return self.declared, index if self.type.size else None


class IntegerCell(StoredCell):
    stored: int | None = None

    def read(self) -> Value:
        if self.value is not None:
            return self.value
        return Runtime(("var", self.target()[0]), self.type.size if self.type.kind == "uint" else None)

    def write(self, out: Emitter, value: Value) -> None:
        number = values.integer(self.type.convert(value))
        if isinstance(number, tuple):
            out.assign(self.target, number)
            self.forget()
        else:
            self.value = number

    def store(self, out: Emitter) -> None:
        if self.value is not None and self.value != self.stored:
            out.assign(self.target, self.value)
            self.stored = self.value

    def forget(self) -> None:
        self.value = self.stored = None

    def snapshot(self) -> Any:
        return self.value, self.stored

    def restore(self, snapshot: Any) -> None:
        self.value, self.stored = snapshot


class BitCell(StoredCell):
    """A bit, a bool, a bit register or a sized angle. Each bit is known or not by itself."""

    def __init__(self, name: str, kind: Type, declare: Callable[[str, Type], Variable], zeroed: bool) -> None:
        super().__init__(name, kind, declare)
        self.bits: list[Expression] = [False] * (kind.size or 1)
        self.stored: list[bool | None] = [False if zeroed else None] * len(self.bits)

    def read(self) -> Value:
        return Bits(tuple(self.bits), self.type.kind) if self.type.size else values.wrap(self.bits[0])

    def write(self, out: Emitter, value: Value) -> None:
        converted = self.type.convert(value)
        bits = converted.bits if self.type.size else (values.truth(converted),)
        if self.declared is None and tuple not in set(map(type, bits)):
            self.bits = list(bits)
        else:
            self.write_bits(out, range(len(bits)), bits)

    def write_bits(self, out: Emitter, indices: Sequence[int], bits: Sequence[Expression]) -> None:
        pending = [(i, bit) for i, bit in zip(indices, bits) if bit != self.bits[i]]
        for order in (pending, pending[::-1]):
            if self._reads_no_overwritten_bit(order):
                break
        else:
            copy = BitCell(self.name + "_copy", Type("bit", len(pending)), self.declare, zeroed=False)
            copy.write_bits(out, range(len(pending)), [bit for _, bit in pending])
            order = [(i, bit) for (i, _), bit in zip(pending, copy.bits)]
        for index, bit in order:
            if isinstance(bit, tuple):
                out.assign(partial(self.target, index), bit)
                self._forget_bit(index)
            else:
                self.bits[index] = bit

    def _reads_no_overwritten_bit(self, order: list[tuple[int, Expression]]) -> bool:
        written: set[tuple[Variable | None, int]] = set()
        for index, bit in order:
            if isinstance(bit, tuple):
                if not written.isdisjoint(classical.references(bit)):
                    return False
                written.add((self.declared, index))
        return True

    def measure(self, out: Emitter, wire: int, index: int) -> None:
        outcome = out.measure(wire, partial(self.target, index))
        if outcome is None:
            self._forget_bit(index)
        else:
            self.bits[index] = outcome

    def _forget_bit(self, index: int) -> None:
        self.bits[index], self.stored[index] = ("bit", *self.target(index)), None

    def is_known(self) -> bool:
        return tuple not in set(map(type, self.bits))

    def store(self, out: Emitter) -> None:
        for index, bit in enumerate(self.bits):
            if not isinstance(bit, tuple) and bit != self.stored[index]:
                out.assign(partial(self.target, index), bit)
                self.stored[index] = bit

    def forget(self) -> None:
        for index in range(len(self.bits)):
            self._forget_bit(index)

    def snapshot(self) -> Any:
        return self.bits.copy(), self.stored.copy()

    def restore(self, snapshot: Any) -> None:
        self.bits, self.stored = snapshot[0].copy(), snapshot[1].copy()


@dataclass(frozen=True)
class BitView:
    """Bits of one or more registers under another name, or as the target of an assignment."""

    places: tuple[tuple[BitCell, int], ...]
    single: bool = False

    def read(self) -> Value:
        bits = tuple([cell.bits[index] for cell, index in self.places])
        return values.wrap(bits[0]) if self.single else Bits(bits)

    def write(self, out: Emitter, value: Value) -> None:
        if isinstance(value, Bits) and len(value.bits) != len(self.places):
            raise CompileError(f"cannot assign {len(value.bits)} bits to {len(self.places)}")
        bits = (values.truth(value),) if self.single else values.to_bits(value, len(self.places), "bit").bits
        cells = dict.fromkeys(cell for cell, _ in self.places)
        if len(cells) > 1:
            copy = BitCell("copy", Type("bit", len(bits)), self.places[0][0].declare, zeroed=False)
            copy.write(out, Bits(bits))
            bits = tuple(copy.bits)
        for cell in cells:
            own = [(index, bit) for (owner, index), bit in zip(self.places, bits) if owner is cell]
            cell.write_bits(out, [index for index, _ in own], [bit for _, bit in own])
