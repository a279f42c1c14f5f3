"""Operators on the bits of a register, a sized unsigned integer or a sized angle. They keep its width."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qcc.errors import CompileError
from qcc.frontend.classical import integers, values
from qcc.frontend.classical.datatypes import MACHINE_WIDTH, UINT, Type
from qcc.frontend.classical.values import Bits, Condition, Number, Value, Word
from qcc.ir import classical
from qcc.ir.classical import Expression

BITWISE: dict[str, Callable[[Expression, Expression], Expression]] = {
    "&": classical.conjunction, "|": classical.disjunction, "^": classical.exclusive,
}  # fmt: skip
_MOST_PICKS = 1 << 16


def is_computed(value: Value) -> bool:
    """Whether it is a run-time integer, whose single bits would each need an expression."""
    return isinstance(value, Number) and isinstance(value.expression, tuple)


def shared_type(a: Value, b: Value) -> Type | None:
    """The type of `a & b`, if that keeps a width. A bool, or a literal that fits, takes the other side's."""
    types = [side.type for side in (a, b) if isinstance(side, (Number, Bits))]
    if not types or not all(kind.is_pattern for kind in types):
        return None
    if len(types) == 2 and types[0] == types[1]:
        return types[0]
    width = max(kind.width for kind in types)
    if any(type(side) is int and side >> width for side in (a, b)):
        return None
    return Type("angle" if any(kind.kind == "angle" for kind in types) else "uint", width)


def bitwise(symbol: str, a: Value, b: Value, kind: Type) -> Word:
    if is_computed(a) or is_computed(b) or Bits not in (type(a), type(b)) and Condition not in (type(a), type(b)):
        return integers.apply(symbol, values.number(a), values.number(b)).retyped(kind)
    return Bits(kind, tuple(map(BITWISE[symbol], values.digits(a, kind.width), values.digits(b, kind.width))))


def invert(a: Word) -> Word:
    if isinstance(a, Number):
        return integers.wrapped(integers.apply("-", -1, a), a.type)
    return Bits(a.type, tuple(map(classical.negate, values.digits(a, a.type.width))))


def equal(a: Value, b: Value) -> Expression:
    """Bit by bit, which any width survives and which other tools read correctly."""
    width = 1 + max(len(x.bits) if isinstance(x, Bits) else values.signed_width(values.number(x)) for x in (a, b))
    pairs = zip(values.digits(a, width), values.digits(b, width))
    negate, exclusive = classical.negate, classical.exclusive
    return classical.conjunction(*[negate(x if y is False else exclusive(x, y)) for x, y in pairs])


def is_too_wide(a: Bits) -> bool:
    """Whether it has no sign, and a bit that depends on a measurement beyond those of a run-time integer."""
    return a.type.kind != "int" and tuple in map(type, a.bits[MACHINE_WIDTH - 1 :])


def exceeds(a: Bits, bound: int) -> Expression:
    """Bit by bit: it has a 1 where the bound has a 0, and above that every 1 of the bound's."""
    if bound < 0 or bound >> len(a.bits):
        return bound < 0
    ones: list[Expression] = []
    ways = []
    for place, bit in reversed(list(enumerate(a.bits))):
        if bound >> place & 1:
            ones.append(bit)
        else:
            ways.append(classical.conjunction(*ones, bit))
    return classical.disjunction(*ways)


def _for_each_distance(a: Word, distance: Number, move: Callable[[Number], Word]) -> Bits:
    """Moves what no run-time integer can hold: each bit is picked from those that may land there."""
    width = a.type.width
    distances = range(max(distance.low, 0), min(distance.high, width - 1) + 1)
    if len(distances) * width > _MOST_PICKS:
        raise values.too_wide()
    moved = [(integers.compare("==", distance, k), values.digits(move(Number.of(k)), width)) for k in distances]
    picks = ([classical.conjunction(test, bits[place]) for test, bits in moved] for place in range(width))
    return Bits(a.type, tuple([classical.disjunction(*ways) for ways in picks]))


def _narrow(a: Word) -> Number:
    if a.type.width >= MACHINE_WIDTH:
        raise values.too_wide()
    return values.number(a)


def shift(symbol: str, a: Word, distance: Number) -> Word:
    width, steps = a.type.width, distance.expression
    if isinstance(steps, tuple):
        if width >= MACHINE_WIDTH and not is_computed(a):
            return _for_each_distance(a, distance, partial(shift, symbol, a))
        if distance.high < width:
            return integers.wrapped(integers.apply(symbol, _narrow(a), distance), a.type)
        # A machine's own shift is undefined past its width, so it is never asked for one.
        near = values.number(values.boolean(integers.compare("<", distance, width)))
        clamped = Number(distance.type, integers.apply("*", distance, near).expression, 0, width - 1)
        return integers.wrapped(integers.apply("*", integers.apply(symbol, _narrow(a), clamped), near), a.type)
    if steps < 0:
        raise CompileError(f"cannot shift by a negative amount, {steps}")
    if steps >= width:
        return Number.of(0, a.type)
    if isinstance(a, Number) and (width <= MACHINE_WIDTH or is_computed(a)):
        return integers.wrapped(integers.apply(symbol, a, steps), a.type)
    bits, fill = values.digits(a, width), (False,) * steps
    return Bits(a.type, (fill + bits)[:width] if symbol == "<<" else bits[steps:] + fill)


def rotate_left(a: Value, distance: Number) -> Word:
    if not isinstance(a, (Number, Bits)) or a.type.size is None:
        raise CompileError(
            f"only a value with a width can be rotated, and this is {values.describe(a)}",
            "a sum or a product is an int; cast it, as in uint[8](a + b)",
        )
    width = a.type.size
    if not width:
        return a
    steps = integers.apply("%", distance, width)
    if steps.low < 0:
        steps = integers.apply("%", integers.apply("+", steps, width), width)
    if not isinstance(steps.expression, tuple) and not (is_computed(a) and width < MACHINE_WIDTH):
        bits = values.digits(a, width)
        return Bits(a.type, bits[width - steps.expression :] + bits[: width - steps.expression])
    if width >= MACHINE_WIDTH and not is_computed(a):
        return _for_each_distance(a, steps, partial(rotate_left, a))
    pattern = integers.wrapped(_narrow(a), Type("uint", width))
    up, down = integers.apply("<<", pattern, steps), integers.apply(">>", pattern, integers.apply("-", width, steps))
    return integers.wrapped(integers.apply("|", up, down), a.type)


def popcount(a: Value) -> Number:
    width = a.type.width if isinstance(a, (Number, Bits)) else max(MACHINE_WIDTH, values.number(a).high.bit_length())
    return values.weighted_sum(values.digits(a, width), [1] * width, UINT)
