"""Conversion to a type: for casts, assignments, arguments and results alike."""

from __future__ import annotations

import struct
from fractions import Fraction

from qcc.errors import CompileError
from qcc.frontend.classical import integers, reals, values
from qcc.frontend.classical.datatypes import MACHINE_WIDTH, Type
from qcc.frontend.classical.reals import Real
from qcc.frontend.classical.values import Angle, Bits, Condition, Duration, Number, Value, Varying, Word

_PACKING = {16: "e", 32: "f"}


def zero(kind: Type) -> Value:
    return Duration(reals.ZERO, None) if kind.kind == "duration" else convert(0, kind)


def convert(value: Value, kind: Type) -> Value:
    if kind.is_boolean:
        return values.boolean(values.truth(value))
    if kind.is_integer:
        return to_integer(value, kind)
    if kind.kind == "bit":
        return Bits(kind, values.digits(value, kind.width))
    if kind.kind == "angle":
        return to_exact_angle(value) if kind.size is None else to_sized_angle(value, kind)
    if kind.kind == "float":
        return _to_float(value, kind)
    if not isinstance(value, Duration):
        raise CompileError(f"expected a duration, but this is {values.describe(value)}")
    return value


def to_integer(value: Value, kind: Type) -> Word:
    if isinstance(value, (Real, Angle, Varying)):
        found = values.known_real(value)
        value = found.floor() if found.sign() >= 0 else -(-found).floor()
    if isinstance(value, Condition):
        value = Bits.register([value.expression])
    if isinstance(value, Bits) and (len(value.bits) > kind.width or not values.is_known(value)):
        if kind.kind == "int" or value.type.kind != "int":
            return Bits(kind, values.digits(value, min(kind.width, len(value.bits) + 1)))
        if kind.width < MACHINE_WIDTH:
            return Bits(kind, values.digits(value, kind.width))
    return integers.wrapped(values.number(value), kind)


def _to_float(value: Value, kind: Type) -> Real | Varying:
    found = values.real(value)
    if kind.size not in _PACKING or isinstance(found, (Varying, reals.Generic)):
        return found
    code = _PACKING[kind.width]
    try:
        rounded = struct.unpack(code, struct.pack(code, float(found.value())))[0]
        return Real.of(rounded)
    except OverflowError:
        raise CompileError(f"this number is too large for {kind}") from None


def to_exact_angle(value: Value) -> Angle:
    if isinstance(value, (Number, Bits)) and value.type.kind == "bit":
        value = to_sized_angle(value, Type("angle", value.type.size))
    radians = values.known_real(value)
    if isinstance(radians, reals.Generic):
        return Angle(reals.Generic.like(Real(radians.rest, radians.pi) % reals.TAU))
    return Angle(radians % reals.TAU)


def _resized_angle(value: Word, kind: Type) -> Word:
    """A narrower angle is truncated, which is one of the two ways that the specification allows."""
    gained = kind.width - value.type.width
    if isinstance(value, Number):
        return integers.apply("<<" if gained > 0 else ">>", value, abs(gained)).retyped(kind)
    return Bits(kind, ((False,) * gained + values.digits(value, value.type.width))[-kind.width :])


def to_sized_angle(value: Value, kind: Type) -> Word | Angle:
    if isinstance(value, (Number, Bits)) and value.type.kind == "angle":
        return _resized_angle(value, kind)
    if isinstance(value, (Number, Bits)) and value.type.kind == "bit":
        return Bits(kind, values.digits(value, kind.width))
    found, turn = values.real(value), 1 << kind.width
    if isinstance(found, reals.Generic):
        return to_exact_angle(found)
    constant, terms = (found.constant, found.terms) if isinstance(found, Varying) else (found, ())
    steps, *weights = (part.scaled(Fraction(turn)) / reals.TAU for part in (constant, *(term[1] for term in terms)))
    whole = [weight.whole() for weight in weights]
    # Ties go to the even step, and which is even would depend on the measurement.
    if None in whole or (terms and not steps.pi and steps.rest.denominator == 2):
        raise CompileError(f"qcc does not round a float that depends on a measurement to {kind}")
    nearest = (steps + Real.of(0.5)).floor() if steps.pi else round(steps.rest)
    total = values.weighted_sum(
        [True, *(bit for bit, _ in terms)], [(weight or 0) % turn for weight in (nearest, *whole)], kind
    )
    return integers.wrapped(total, kind)
