"""The values of expressions, and the four ways to look at one: as a truth, an integer, bits or a real.

Every value carries its type, whether it is known or depends on a measurement, so both follow one
set of rules. A Python int is a literal, which has no width of its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend.classical import reals
from qcc.frontend.classical.datatypes import INT, MACHINE_WIDTH, Type
from qcc.frontend.classical.reals import Real
from qcc.ir import classical
from qcc.ir.classical import Expression, Node


@dataclass(frozen=True, slots=True)
class Condition:
    """A bool or a bit that is known only at run time."""

    expression: Node


@dataclass(slots=True)
class Number:
    """An integer, a bit register or a sized angle as one number, with bounds on what it can be."""

    type: Type
    expression: Expression
    low: int
    high: int

    @staticmethod
    def of(value: int, kind: Type = INT) -> Number:
        return Number(kind, value, value, value)

    def retyped(self, kind: Type) -> Number:
        return Number(kind, self.expression, self.low, self.high)

    def fits(self, kind: Type) -> bool:
        low, high = kind.bounds
        return low <= self.low and self.high <= high


@dataclass(frozen=True, slots=True)
class Bits:
    """The same, bit by bit from the least significant, so that tests of a register need no run-time integer.

    A wide type may hold fewer bits than its width; the rest extend them.
    """

    type: Type
    bits: tuple[Expression, ...]

    @staticmethod
    def register(bits: Sequence[Expression]) -> Bits:
        return Bits(Type("bit", len(bits)), tuple(bits))

    def weights(self) -> list[int]:
        limits.check(len(self.bits), limits.INTEGER_BITS, "bits in a number")
        weights = [1 << i for i in range(len(self.bits))]
        if self.type.kind == "int":
            weights[-1] *= -1
        return weights


@dataclass(frozen=True, slots=True)
class Angle:
    """An `angle` with no width: exact, and in [0, 2π)."""

    radians: Real


@dataclass(frozen=True)
class Varying:
    """A run-time real: a constant, plus a coefficient for each condition that holds."""

    constant: Real
    terms: tuple[tuple[Expression, Real], ...]


@dataclass(frozen=True, slots=True)
class Duration:
    """`unit` is s or dt, or None for a length that only a machine's timing would give."""

    length: Real
    unit: str | None


@dataclass(frozen=True, slots=True)
class Array:
    """A copy of an array's items, with the last index running fastest."""

    shape: tuple[int, ...]
    items: tuple[Value, ...]


@dataclass(frozen=True, slots=True)
class Qubits:
    wires: tuple[int, ...] | range
    single: bool = False


@dataclass(frozen=True, slots=True)
class Complex:
    """A number with an imaginary part. It can be handed to a gate that ignores it, and nothing else."""


Word: TypeAlias = Number | Bits
Value: TypeAlias = int | Condition | Word | Real | Angle | Varying | Duration | Array | Qubits | Complex | None

_NAMES: dict[type, str] = {
    bool: "a bool", Condition: "a bool", int: "an integer", Real: "a float", Angle: "an angle", Array: "an array",
    Varying: "a float that depends on a measurement", Duration: "a duration", Qubits: "a qubit",
    Complex: "a complex number, which qcc does not compile", reals.Generic: "from an input that --generic cannot price",
}  # fmt: skip


def describe(value: Value) -> str:
    if isinstance(value, Angle) and isinstance(value.radians, reals.Generic):
        value = value.radians
    return f"of type {value.type}" if isinstance(value, (Number, Bits)) else _NAMES.get(type(value), "no value")


def too_wide() -> CompileError:
    return CompileError(f"run-time arithmetic is limited to {MACHINE_WIDTH - 1} bits")


def run_time_float() -> CompileError:
    hint = "keep a run-time angle in a variable of type angle[n]"
    return CompileError("qcc does not compute with a float that depends on a measurement", hint)


def boolean(expression: Expression) -> bool | Condition:
    return Condition(expression) if isinstance(expression, tuple) else bool(expression)


def is_known(value: Value) -> bool:
    if isinstance(value, Number):
        return not isinstance(value.expression, tuple)
    if isinstance(value, Bits):
        return tuple not in set(map(type, value.bits))
    if isinstance(value, Array):
        return all(map(is_known, value.items))
    return not isinstance(value, (Condition, Varying))


def truth(value: Value) -> Expression:
    if isinstance(value, int):
        return bool(value)
    if isinstance(value, Condition):
        return value.expression
    if isinstance(value, Bits):
        return classical.disjunction(*value.bits)
    if isinstance(value, Number):
        return ("!=", value.expression, 0) if isinstance(value.expression, tuple) else bool(value.expression)
    if isinstance(value, (Real, Angle, Varying)):
        return known_real(value).sign() != 0
    raise CompileError(f"expected a condition, but this is {describe(value)}")


def weighted_sum(bits: Sequence[Expression], weights: Sequence[int], kind: Type) -> Number:
    constant = sum(weight for bit, weight in zip(bits, weights) if bit is True)
    unknown = [(bit, weight) for bit, weight in zip(bits, weights) if isinstance(bit, tuple)]
    if not unknown:
        return Number.of(constant, kind)
    low = constant + sum(weight for _, weight in unknown if weight < 0)
    high = constant + sum(weight for _, weight in unknown if weight > 0)
    if max(-low, high) >> MACHINE_WIDTH - 1:
        raise too_wide()
    terms: list[Expression] = [("int", bit) if weight == 1 else ("*", ("int", bit), weight) for bit, weight in unknown]
    return Number(kind, classical.total([constant] * bool(constant) + terms), low, high)


def number(value: Value) -> Number:
    if isinstance(value, Number):
        return value
    if isinstance(value, int):
        return Number.of(int(value))
    if isinstance(value, Condition):
        return Number(INT, ("int", value.expression), 0, 1)
    if isinstance(value, Bits):
        return weighted_sum(value.bits, value.weights(), value.type)
    raise CompileError(f"expected an integer, but this is {describe(value)}")


def as_integer(value: Value) -> Number:
    """For an index, a size or a count, where a float that is a whole number serves too."""
    if type(value) is Number:
        return value
    whole = value.whole() if isinstance(value, Real) else None
    return number(value if whole is None else whole)


def known_integer(value: Value, what: str) -> int:
    found = as_integer(value).expression
    if isinstance(found, tuple):
        raise CompileError(
            f"{what} must be known at compile time, but this depends on a measurement",
            "branch on the value with if or switch",
        )
    return found


def signed_width(value: Number) -> int:
    """The bits that hold it in two's complement."""
    return max((bound if bound >= 0 else ~bound).bit_length() for bound in (value.low, value.high)) + 1


def digits(value: Value, width: int) -> tuple[Expression, ...]:
    """The low `width` bits of an integer value, in two's complement."""
    if isinstance(value, Condition):
        value = Bits.register([value.expression])
    if isinstance(value, Bits):
        fill = value.bits[-1] if value.type.kind == "int" else False
        return value.bits[:width] + (fill,) * (width - len(value.bits))
    found = number(value)
    if not isinstance(found.expression, tuple):
        text = format(found.expression & ((1 << width) - 1), f"0{width}b")
        return tuple([digit == "1" for digit in reversed(text)][:width])
    sign = signed_width(found) - 1
    own = [("!=", ("&", (">>", found.expression, i) if i else found.expression, 1), 0) for i in range(min(width, sign))]
    return (*own, *[found.low < 0 and ("<", found.expression, 0)] * (width - sign))


def _spelled_out(value: Condition | Number) -> Bits:
    """A run-time integer in as few bits as its bounds allow, since each costs a rotation."""
    found = number(value)
    width = signed_width(found) - (found.low >= 0)
    if width >= MACHINE_WIDTH:
        raise CompileError(
            f"a run-time integer in an angle needs a width below {MACHINE_WIDTH}",
            "declare it as uint[n], or use angle[n]",
        )
    return Bits(Type("int" if found.low < 0 else "uint", width), digits(value, width))


def real(value: Value) -> Real | Varying:
    if isinstance(value, (Real, Varying)):
        return value
    if isinstance(value, int):
        return Real.of(int(value))
    if isinstance(value, Angle):
        return value.radians
    if not isinstance(value, (Condition, Number, Bits)):
        raise CompileError(f"expected a number, but this is {describe(value)}")
    if isinstance(value, Number) and value.type.kind != "angle" and not isinstance(value.expression, tuple):
        return Real.of(value.expression)
    unit = reals.ONE
    if not isinstance(value, Condition) and value.type.kind == "angle":
        unit = reals.TAU.scaled(Fraction(1, 1 << value.type.width))
    if isinstance(value, Number) and not isinstance(value.expression, tuple):
        return unit.scaled(Fraction(value.expression))
    spelled = value if isinstance(value, Bits) else _spelled_out(value)
    weighted = list(zip(spelled.bits, spelled.weights()))
    constant = unit.scaled(Fraction(sum(weight for bit, weight in weighted if bit is True)))
    terms = tuple((bit, unit.scaled(Fraction(weight))) for bit, weight in weighted if isinstance(bit, tuple))
    return Varying(constant, terms) if terms else constant


def known_real(value: Value) -> Real:
    found = real(value)
    if isinstance(found, Varying):
        raise run_time_float()
    return found
