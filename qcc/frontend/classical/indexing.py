"""Indices, slices and index sets, on qubits, bits, integers and arrays."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend.classical import places, values
from qcc.frontend.classical.cells import BitCell, IntegerCell
from qcc.frontend.classical.datatypes import MACHINE_WIDTH
from qcc.frontend.classical.flow import Flow
from qcc.frontend.classical.places import ArrayView, BitView, Choice, IntegerBits, Meaning, ReadOnly
from qcc.frontend.classical.values import Array, Bits, Number, Qubits


class Slice(NamedTuple):
    """Both ends are included. An end may be left out, or counted from the back."""

    start: int | None
    step: int
    end: int | None


Index: TypeAlias = int | Slice | list[int] | Number
"""A Number depends on a measurement."""


def checked(index: int, length: int) -> int:
    if not -length <= index < length:
        raise CompileError(f"index {index} is out of range for a size of {length}")
    return index % length


def _positions(index: Index, length: int) -> Sequence[int]:
    if isinstance(index, (int, Number)):
        return [checked(values.known_integer(index, "an index"), length)]
    if isinstance(index, list):
        return [checked(item, length) for item in index]
    first, last = (0, length - 1)[:: 1 if index.step > 0 else -1]
    first = first if index.start is None else checked(index.start, length)
    last = last if index.end is None else index.end + length * (index.end < 0)
    chosen = range(first, last + (1 if index.step > 0 else -1), index.step)
    if not chosen:
        raise CompileError("this range is empty")
    checked(chosen[-1] - length * (chosen[-1] < 0), length)  # The end itself may lie outside, if a step skips it.
    return chosen


def _shape(target: Meaning) -> tuple[int, ...]:
    if isinstance(target, (ArrayView, Array)):
        return target.shape
    if isinstance(target, (Qubits, BitView, IntegerBits)) and not target.single:
        return (
            len(
                target.wires
                if isinstance(target, Qubits)
                else target.slots
                if isinstance(target, BitView)
                else target.indices
            ),
        )
    if isinstance(target, (BitCell, IntegerCell, Number, Bits)) and not target.type.is_boolean:
        return (target.type.width,)
    if type(target) is int:
        return (MACHINE_WIDTH,)
    raise CompileError("this is a single value, not a register, so it has no index")


def shape(target: Meaning) -> tuple[int, ...]:
    while isinstance(target, (ReadOnly, Choice)):
        target = target.place if isinstance(target, ReadOnly) else target.options[0]
    return _shape(target)


def _items(target: ArrayView | Array, indices: Sequence[Index]) -> Meaning:
    """Each index applies to a dimension of its own, so `a[0:1, 2]` is part of a column."""
    offsets, kept = [0], []
    for length, index in zip(target.shape, indices):
        chosen = _positions(index, length)
        offsets = [offset * length + at for offset in offsets for at in chosen]
        limits.check(len(offsets), limits.BITS, "items in an array")
        kept += [] if isinstance(index, int) else [len(chosen)]
    rest = target.shape[len(indices) :]
    if not kept and not rest:
        return target.items[offsets[0]]
    size = math.prod(rest)
    wanted = [offset * size + inner for offset in offsets for inner in range(size)]
    if isinstance(target, Array):
        return Array((*kept, *rest), tuple([target.items[at] for at in wanted]))
    return ArrayView((*kept, *rest), tuple([target.items[at] for at in wanted]))


def _parts(target: Meaning, index: Index) -> Meaning:
    """Qubits of a register, or bits of anything that has them."""
    chosen, single = _positions(index, _shape(target)[0]), isinstance(index, int)
    if isinstance(target, Qubits):
        return Qubits(tuple([target.wires[at] for at in chosen]), single)
    if isinstance(target, BitCell):
        return BitView(tuple([(target, at) for at in chosen]), single)
    if isinstance(target, BitView):
        return BitView(tuple([target.slots[at] for at in chosen]), single)
    if isinstance(target, IntegerCell):
        return IntegerBits(target, tuple(chosen), single)
    if isinstance(target, IntegerBits):
        return IntegerBits(target.cell, tuple([target.indices[at] for at in chosen]), single)
    bits = values.digits(places.read(target), max(chosen) + 1)
    return values.boolean(bits[chosen[0]]) if single else Bits.register([bits[at] for at in chosen])


def _choose(flow: Flow, target: Meaning, indices: Sequence[Index], at: int, index: Number) -> Choice:
    length = _shape(target)[at]
    first, last = max(index.low, -length), min(index.high, length - 1)
    checked(first, length), checked(last, length)
    limits.check(last + 1 - first, limits.RUN_TIME_CHOICES, "values of an index that depends on a measurement")
    options = (select(flow, target, [*indices[:at], k, *indices[at + 1 :]]) for k in range(first, last + 1))
    return Choice(flow, index, first, tuple(options))


def select(flow: Flow, target: Meaning, indices: Sequence[Index]) -> Meaning:
    """What the indices in one pair of brackets pick. Parts of a variable can still be written."""
    if type(target) is Qubits and len(indices) == 1 and type(indices[0]) is int and not target.single:
        return Qubits((target.wires[checked(indices[0], len(target.wires))],), single=True)
    if isinstance(target, ReadOnly):
        return ReadOnly(select(flow, target.place, indices))
    if isinstance(target, Choice):
        return Choice(flow, target.index, target.first, tuple([select(flow, x, indices) for x in target.options]))
    depth = len(target.shape) if isinstance(target, (ArrayView, Array)) else 1
    for at, index in enumerate(indices[:depth]):
        if isinstance(index, Number) and not isinstance(target, Qubits):
            return _choose(flow, target, indices, at, index)
    picked = _items(target, indices[:depth]) if isinstance(target, (ArrayView, Array)) else _parts(target, indices[0])
    return select(flow, picked, indices[depth:]) if len(indices) > depth else picked


def as_view(target: Meaning) -> Meaning:
    return BitView.of(target) if isinstance(target, BitCell) else target


def concatenate(left: Meaning, right: Meaning) -> Meaning:
    left, right = as_view(left), as_view(right)
    if isinstance(left, Qubits) and isinstance(right, Qubits):
        limits.check(len(left.wires) + len(right.wires), limits.QUBITS, "qubits")
        return Qubits((*left.wires, *right.wires))
    if isinstance(left, BitView) and isinstance(right, BitView):
        limits.check(len(left.slots) + len(right.slots), limits.BITS, "bits")
        return BitView(left.slots + right.slots)
    a, b = (
        Bits.register([values.truth(x)]) if isinstance(x, (bool, values.Condition)) else x
        for x in map(places.read, (left, right))
    )
    if isinstance(a, Array) and isinstance(b, Array) and a.shape[1:] == b.shape[1:]:
        limits.check(len(a.items) + len(b.items), limits.BITS, "items in an array")
        return Array((a.shape[0] + b.shape[0], *a.shape[1:]), a.items + b.items)
    if isinstance(a, (Bits, Number)) and isinstance(b, (Bits, Number)) and a.type.kind == b.type.kind == "bit":
        limits.check(a.type.width + b.type.width, limits.BITS, "bits")
        return Bits.register(values.digits(a, a.type.width) + values.digits(b, b.type.width))
    raise CompileError("'++' joins two qubit registers, two bit registers, or two arrays whose rows are alike")
