"""The values that an expression can have while the source is read, and conversions between them.

Known values are bool, int, Real, Bits and lists. A value that depends on a measurement is a
Runtime, a Varying, or Bits with expressions among its bits.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import reals
from qcc.frontend.reals import Real
from qcc.ir import classical
from qcc.ir.classical import Expression

Value = Any
INTEGER_WIDTH = 64
_WIDEST_RUN_TIME_SUM = 53


@dataclass(frozen=True, slots=True)
class Runtime:
    """A bool or an integer that is known only at run time."""

    expression: Expression
    unsigned_width: int | None = None


@dataclass(frozen=True, slots=True)
class Bits:
    """Least significant bit first. `kind` says how they are read: bit, uint, int or angle."""

    bits: tuple[Expression, ...]
    kind: str = "bit"

    @staticmethod
    def of(value: int, width: int, kind: str = "bit") -> Bits:
        digits = format(value & ((1 << width) - 1), f"0{width}b")
        return Bits(tuple([digit == "1" for digit in reversed(digits)]), kind)

    def weights(self) -> list[int]:
        limits.check(len(self.bits), limits.INTEGER_BITS, "bits in a number")
        weights = [1 << i for i in range(len(self.bits))]
        if self.kind == "int":
            weights[-1] *= -1
        return weights


@dataclass(frozen=True)
class Varying:
    """A run-time angle: a constant, plus a coefficient for each condition that holds."""

    constant: Real
    terms: tuple[tuple[Expression, Real], ...]


@dataclass(frozen=True, slots=True)
class Qubits:
    wires: tuple[int, ...] | range
    single: bool = False


class Duration:
    """Timing is dropped, so a duration has no value that anything may use."""


def describe(value: Value) -> str:
    if isinstance(value, Bits):
        return "an angle" if value.kind == "angle" else "a bit register"
    names = {bool: "a bool", int: "an integer", Real: "a float", list: "an array", Qubits: "a qubit"}
    names |= {Runtime: "a run-time value", Varying: "a run-time float", Duration: "a duration"}
    return names.get(type(value), "no value")


def wrap(expression: Expression) -> Value:
    return Runtime(expression) if isinstance(expression, tuple) else expression


def truth(value: Value) -> Expression:
    if isinstance(value, int):
        return bool(value)
    if isinstance(value, Runtime):
        return value.expression if classical.is_boolean(value.expression) else ("!=", value.expression, 0)
    if isinstance(value, Bits):
        return classical.disjunction(*value.bits)
    if isinstance(value, Real):
        return value.sign() != 0
    raise CompileError(f"expected a condition, but this is {describe(value)}")


def integer(value: Value) -> Expression:
    """An int, or an expression for one."""
    if isinstance(value, int):
        return int(value)
    if isinstance(value, Runtime):
        return ("int", value.expression) if classical.is_boolean(value.expression) else value.expression
    if not isinstance(value, Bits):
        raise CompileError(f"expected an integer, but this is {describe(value)}")
    weighted = list(zip(value.bits, value.weights()))
    total: Expression = sum(weight for bit, weight in weighted if bit is True)
    for bit, weight in weighted:
        if isinstance(bit, tuple):
            if abs(weight) >> (INTEGER_WIDTH - 1):
                raise CompileError(f"run-time arithmetic is limited to {INTEGER_WIDTH - 1} bits")
            term = ("int", bit) if weight == 1 else ("*", ("int", bit), weight)
            total = ("+", total, term) if total else term
    return total


def known_integer(value: Value, what: str) -> int:
    if isinstance(value, Real) and not value.pi and value.rest.denominator == 1:
        return value.rest.numerator
    number = integer(value)
    if isinstance(number, tuple):
        raise CompileError(
            f"{what} must be known at compile time, but this depends on a measurement",
            "branch on the value with if or switch",
        )
    return int(number)


def to_bits(value: Value, width: int, kind: str) -> Bits:
    """The low `width` bits of an integer value."""
    if isinstance(value, Runtime) and classical.is_boolean(value.expression):
        value = Bits((value.expression,))
    if isinstance(value, Bits):
        fill = value.bits[-1] if value.kind == "int" else False
        return Bits(value.bits[:width] + (fill,) * (width - len(value.bits)), kind)
    number = integer(value)
    if not isinstance(number, tuple):
        return Bits.of(number, width, kind)
    top = INTEGER_WIDTH - 1
    return Bits(tuple(("!=", ("&", (">>", number, min(i, top)), 1), 0) for i in range(width)), kind)


def real(value: Value) -> Real | Varying:
    if isinstance(value, (Real, Varying)):
        return value
    if isinstance(value, int):
        return Real.of(int(value))
    if isinstance(value, Runtime):
        width = 1 if classical.is_boolean(value.expression) else value.unsigned_width
        if width is None:
            raise CompileError(
                "a run-time integer in an angle needs a width and no sign", "declare it as uint[n], or use angle[n]"
            )
        value = to_bits(value, width, "uint")
    if not isinstance(value, Bits):
        raise CompileError(f"expected a number, but this is {describe(value)}")
    unit = reals.TAU.scaled(Fraction(1, 1 << len(value.bits))) if value.kind == "angle" else Real.of(1)
    weighted = list(zip(value.bits, value.weights()))
    constant = unit.scaled(Fraction(sum(weight for bit, weight in weighted if bit is True)))
    terms = tuple((bit, unit.scaled(Fraction(weight))) for bit, weight in weighted if isinstance(bit, tuple))
    return Varying(constant, terms) if terms else constant


def known_real(value: Value) -> Real:
    number = real(value)
    if isinstance(number, Varying):
        raise CompileError(
            "qcc does not compute with floats at run time", "keep a run-time angle in a variable of type angle[n]"
        )
    return number


def to_angle_bits(value: Value, width: int) -> Bits:
    if isinstance(value, Bits) and value.kind == "angle":
        return Bits(((False,) * width + value.bits)[-width:], "angle")
    if isinstance(value, Bits) and value.kind == "bit":
        return to_bits(value, width, "angle")
    number = real(value)
    constant, terms = (number.constant, number.terms) if isinstance(number, Varying) else (number, ())
    steps, *weights = (
        part.scaled(Fraction(1 << width)) / reals.TAU for part in (constant, *(term[1] for term in terms))
    )
    total: Expression = (round(steps.rest) if not steps.pi else (steps + Real.of(0.5)).floor()) % (1 << width)
    for (bit, _), weight in zip(terms, weights):
        if weight.pi or weight.rest.denominator != 1 or width > _WIDEST_RUN_TIME_SUM:
            raise CompileError(f"qcc does not round a run-time float to angle[{width}]")
        total = ("+", total, ("*", ("int", bit), weight.rest.numerator % (1 << width)))
    return to_bits(wrap(total), width, "angle")
