"""What a name or an indexed name refers to: something that can be read, and perhaps written."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from qcc.errors import CompileError
from qcc.frontend.classical import cells, integers, values
from qcc.frontend.classical.cells import BitCell, Cell, IntegerCell
from qcc.frontend.classical.datatypes import Type
from qcc.frontend.classical.flow import Flow
from qcc.frontend.classical.values import Array, Bits, Number, Qubits, Value
from qcc.ir.classical import Expression


def _check_size(value: Value, count: int) -> None:
    if isinstance(value, (Bits, Number)) and value.type.kind == "bit" and value.type.size != count:
        raise CompileError(f"cannot assign {value.type.size} bits to {count}")


def _bits_for(value: Value, count: int, single: bool) -> tuple[Expression, ...]:
    _check_size(value, count)
    return (values.truth(value),) if single else values.digits(value, count)


@dataclass(frozen=True)
class BitView:
    """Bits of one or more registers."""

    slots: tuple[tuple[BitCell, int], ...]
    single: bool = False

    @staticmethod
    def of(cell: BitCell) -> BitView:
        return BitView(tuple((cell, index) for index in range(len(cell.known))), cell.type.size is None)

    def read(self) -> Value:
        bits = [cell.bit(index) for cell, index in self.slots]
        return values.boolean(bits[0]) if self.single else Bits.register(bits)

    def write(self, value: Value) -> None:
        bits = _bits_for(value, len(self.slots), self.single)
        last = dict(zip(self.slots, bits))
        cells.write_bits(list(last), list(last.values()))


@dataclass(frozen=True)
class IntegerBits:
    """Bits of an integer variable."""

    cell: IntegerCell
    indices: tuple[int, ...]
    single: bool = False

    def read(self) -> Value:
        own = values.digits(self.cell.read(), max(self.indices) + 1)
        return values.boolean(own[self.indices[0]]) if self.single else Bits.register([own[i] for i in self.indices])

    def write(self, value: Value) -> None:
        bits = dict(zip(self.indices, _bits_for(value, len(self.indices), self.single)))
        sign = self.cell.type.width - 1 if self.cell.type.kind == "int" else None
        weights = [-1 << index if index == sign else 1 << index for index in bits]
        kept = integers.apply("&", self.cell.read(), ~sum(weights))
        self.cell.write(integers.apply("|", kept, values.weighted_sum(list(bits.values()), weights, self.cell.type)))


@dataclass(frozen=True)
class ArrayView:
    """An array, or a slice of one, with the last index running fastest."""

    shape: tuple[int, ...]
    items: tuple[Cell, ...]

    def read(self) -> Array:
        return Array(self.shape, tuple([item.read() for item in self.items]))

    def write(self, value: Value) -> None:
        if not isinstance(value, Array) or value.shape != self.shape:
            found = f"one of {_shape(value.shape)}" if isinstance(value, Array) else values.describe(value)
            raise CompileError(f"expected an array of {_shape(self.shape)} items, but this is {found}")
        if self.items:  # The two sides may overlap.
            for item, new in zip(self.items, [cells.held(self.items[0].flow, new) for new in value.items]):
                item.write(new)


def _shape(shape: Sequence[int]) -> str:
    return " × ".join(map(str, shape))


@dataclass(frozen=True)
class Choice:
    """What an index that depends on a measurement picks: `options[k]` where `index` is `first + k`."""

    flow: Flow
    index: Number
    first: int
    options: tuple[Meaning, ...]

    def _each(self, action: Callable[[Meaning], None], low: int = 0, high: int | None = None) -> None:
        """A binary search, which keeps the nesting shallow."""
        high = len(self.options) if high is None else high
        if high - low == 1:
            action(self.options[low])
            return
        middle = (low + high) // 2
        sides = partial(self._each, action, low, middle), partial(self._each, action, middle, high)
        self.flow.branch(integers.compare("<", self.index, self.first + middle), *sides)

    def read(self) -> Value:
        result = _like(self.flow, read(self.options[0]))
        self._each(lambda option: result.write(read(option)))
        return result.read()

    def write(self, value: Value) -> None:
        self._each(lambda option: write(option, value))


def _like(flow: Flow, value: Value) -> Cell | ArrayView:
    if isinstance(value, Array):
        return ArrayView(value.shape, tuple([_item_like(flow, item) for item in value.items]))
    return _item_like(flow, value)


def _item_like(flow: Flow, value: Value) -> Cell:
    if not isinstance(value, (bool, values.Condition, Number, Bits)):
        raise CompileError(f"an index that depends on a measurement cannot pick {values.describe(value)}")
    return cells.new_cell(flow, "item", value.type if isinstance(value, (Number, Bits)) else Type("bit"))


@dataclass(frozen=True)
class ReadOnly:
    """An array argument that is declared `readonly`, or a part of one."""

    place: Meaning

    def read(self) -> Value:
        return read(self.place)


Place: TypeAlias = Cell | BitView | IntegerBits | ArrayView | Choice | ReadOnly
Meaning: TypeAlias = Place | Value
"""A constant, and a qubit, stands for its value."""


def read(meaning: Meaning) -> Value:
    if type(meaning) is Qubits:
        return meaning
    return meaning.read() if isinstance(meaning, Place) else meaning


def write(meaning: Meaning, value: Value) -> None:
    if isinstance(meaning, ReadOnly):
        raise CompileError("this array is readonly", "declare the argument mutable")
    if not isinstance(meaning, Place):
        raise CompileError("only a variable can be assigned to, and this is not one")
    if isinstance(meaning, BitCell) and meaning.type.kind == "bit":
        _check_size(value, len(meaning.known))
    meaning.write(value)
