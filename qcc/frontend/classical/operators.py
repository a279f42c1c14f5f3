"""The unary and binary operators: which rule applies to which types.

As in C, arithmetic promotes its integers to `int`, so it wraps only when it is stored or cast.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction

from qcc.errors import CompileError
from qcc.frontend.classical import casts, integers, patterns, reals, values
from qcc.frontend.classical.datatypes import INT, MACHINE_WIDTH, UINT, Type
from qcc.frontend.classical.integers import COMPARISONS
from qcc.frontend.classical.reals import Real
from qcc.frontend.classical.values import Angle, Bits, Complex, Condition, Duration, Number, Value, Varying, Word
from qcc.ir import classical

_REAL: dict[str, Callable[[Real, Real], Real]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "%": operator.mod,
    "**": operator.pow,
}  # fmt: skip
_WORDS, _BOOLEANS, _FLOATS = (Number, Bits), (bool, Condition), (Real, Varying)
_PLAIN = (int, Real)
_MIRROR = str.maketrans("<>", "><")


def _is_angle(value: Value) -> bool:
    return isinstance(value, Angle) or (isinstance(value, _WORDS) and value.type.kind == "angle")


def _undefined(symbol: str, a: Value, b: Value) -> CompileError:
    return CompileError(
        f"'{symbol}' is not defined here: one side is {values.describe(a)}, the other {values.describe(b)}"
    )


def _linear(symbol: str, a: Real | Varying, b: Real | Varying) -> Varying:
    if symbol == "-":
        symbol, b = "+", -b if isinstance(b, Real) else _linear("*", b, -reals.ONE)
    if isinstance(a, Real) and symbol in ("+", "*"):
        a, b = b, a
    if isinstance(a, Varying) and symbol == "+":
        other = b if isinstance(b, Varying) else Varying(b, ())
        return Varying(a.constant + other.constant, a.terms + other.terms)
    if isinstance(a, Varying) and isinstance(b, Real) and symbol in ("*", "/"):
        scale = _REAL[symbol]
        return Varying(scale(a.constant, b), tuple((bit, scale(weight, b)) for bit, weight in a.terms))
    raise CompileError(
        f"'{symbol}' cannot be used here: a float that depends on a measurement can only be added to and scaled"
    )


def _half_steps(steps: Real) -> int:
    """A number that lies between two steps is odd, so an integer compares with it exactly."""
    return 2 * steps.floor() + (steps.whole() is None)


def _compare_varying(symbol: str, difference: Varying) -> Value:
    """With 0, in integers: the weights over their common denominator, and the constant in half steps."""
    weights = [weight for _, weight in difference.terms]
    if any(part.pi or part.is_rounded() for part in weights):  # Such may be an angle, which would have to wrap.
        raise values.run_time_float()
    scale = Fraction(math.lcm(*(weight.rest.denominator for weight in weights)))
    bits, goal = [bit for bit, _ in difference.terms], -difference.constant.scaled(scale)
    halves = values.weighted_sum(bits, [int(2 * scale * weight.rest) for weight in weights], INT)
    return values.boolean(integers.compare(symbol, halves, _half_steps(goal)))


def _floats(symbol: str, left: Value, right: Value) -> Value:
    if symbol not in _REAL and symbol not in COMPARISONS:
        hint = "'^' is xor in OpenQASM 3; a power is '**'" if symbol == "^" else None
        raise CompileError(f"'{symbol}' is not defined on floats", hint)
    a, b = values.real(left), values.real(right)
    is_generic = type(a) is reals.Generic or type(b) is reals.Generic
    if isinstance(a, Varying) or isinstance(b, Varying):
        is_test = symbol in COMPARISONS and not is_generic
        return _compare_varying(symbol, _linear("-", a, b)) if is_test else _linear(symbol, a, b)
    result = _REAL.get(symbol, operator.sub)(a, b)
    result = reals.Generic.like(result) if is_generic else result
    return COMPARISONS[symbol](result.sign(), 0) if symbol in COMPARISONS else result


def _durations(symbol: str, a: Value, b: Value) -> Value:
    if not isinstance(a, Duration) and symbol == "*":
        a, b = b, a
    if isinstance(a, Duration) and not isinstance(b, Duration) and symbol in ("*", "/"):
        scale = values.real(b)
        if isinstance(scale, (Varying, reals.Generic)):
            return Duration(a.length, None)
        return Duration(_REAL[symbol](a.length, scale), a.unit)
    if not isinstance(a, Duration) or not isinstance(b, Duration) or symbol not in ("+", "-", "/", *COMPARISONS):
        raise _undefined(symbol, a, b)
    unit = a.unit if a.unit == b.unit else None
    if symbol in ("+", "-"):
        return Duration(_REAL[symbol](a.length, b.length), unit)
    if unit is None:
        raise CompileError(
            "this depends on a machine's timing, which qcc does not know", "use one unit, and no stretch"
        )
    return _floats(symbol, a.length, b.length)


def _mixes_as_floats(symbol: str, a: Value, b: Value) -> bool:
    """What the specification does not define on angles is taken on their radians, and does not wrap."""
    if symbol in COMPARISONS:
        return False
    if symbol == "*" and _is_angle(a) and _is_angle(b):
        return True
    return symbol in ("%", "**") or (symbol == "/" and not _is_angle(a)) or any(isinstance(x, _FLOATS) for x in (a, b))


def _measured_against(symbol: str, a: Word, radians: Real) -> Value:
    halves = _half_steps(radians.scaled(Fraction(1 << a.type.width)) / reals.TAU)
    if symbol in ("==", "!=") and not halves % 2:
        return _compare(symbol, a, halves // 2)
    return values.boolean(integers.compare(symbol, integers.apply("*", values.number(a), 2), halves))


def _measured_and_exact(symbol: str, a: Word, b: Real, is_swapped: bool) -> Value:
    """A sum or a difference wraps by taking a turn away, or adding one, under a condition."""
    if symbol in COMPARISONS:
        return _measured_against(symbol.translate(_MIRROR) if is_swapped else symbol, a, b)
    if symbol == "+":
        wraps, turn = _measured_against(">=", a, reals.TAU - b), -reals.TAU
    else:
        wraps, turn = _measured_against(">" if is_swapped else "<", a, b), reals.TAU
    return _floats("+", _floats(symbol, *((b, a) if is_swapped else (a, b))), _floats("*", wraps, turn))


def _exact_angles(symbol: str, a: Value, b: Value) -> Value:
    for measured, exact in ((a, b), (b, a)):
        is_measured = _is_angle(measured) and not values.is_known(measured) and symbol in ("+", "-", *COMPARISONS)
        if is_measured and isinstance(measured, _WORDS) and isinstance(exact, Angle):
            return _measured_and_exact(symbol, measured, exact.radians, is_swapped=measured is b)
    if symbol in COMPARISONS:
        return _floats(symbol, casts.to_exact_angle(a), casts.to_exact_angle(b))
    result = _floats(symbol, a, b)
    return casts.convert(result, UINT) if symbol == "/" and _is_angle(b) else casts.to_exact_angle(result)


def _sized_angles(symbol: str, a: Value, b: Value) -> Value:
    """They are unsigned fixed-point numbers that wrap at 2π, and the narrower of two is widened."""
    kind = Type("angle", max(side.type.width for side in (a, b) if isinstance(side, _WORDS) and _is_angle(side)))
    if symbol in patterns.BITWISE:
        a, b = (casts.convert(side, kind if _is_angle(side) else Type("uint", kind.size)) for side in (a, b))
        return patterns.bitwise(symbol, a, b, kind)
    if symbol in ("<<", ">>"):
        raise _undefined(symbol, a, b)
    divides_angles = symbol == "/" and _is_angle(b)
    if divides_angles or symbol not in ("*", "/"):
        a, b = casts.to_sized_angle(a, kind), casts.to_sized_angle(b, kind)
    if symbol in COMPARISONS:
        return _compare(symbol, a, b)
    result = integers.apply(symbol, values.number(a), values.number(b))
    return integers.wrapped(result, Type("uint", kind.size) if divides_angles else kind)


def _compare(symbol: str, a: Value, b: Value) -> Value:
    has_bits = isinstance(a, (Bits, Condition)) or isinstance(b, (Bits, Condition))
    if symbol in ("==", "!=") and has_bits and not (patterns.is_computed(a) or patterns.is_computed(b)):
        same = patterns.equal(a, b)
        return values.boolean(same if symbol == "==" else classical.negate(same))
    for wide, limit, test in ((a, b, symbol), (b, a, symbol.translate(_MIRROR))):
        if isinstance(wide, Bits) and patterns.is_too_wide(wide) and values.is_known(limit) and test[0] in "<>":
            above = patterns.exceeds(wide, values.known_integer(limit, "a bound") - (test in (">=", "<")))
            return values.boolean(above if test[0] == ">" else classical.negate(above))
    return values.boolean(integers.compare(symbol, values.number(a), values.number(b)))


def _integers(symbol: str, left: Value, right: Value) -> Value:
    if symbol in COMPARISONS:
        return _compare(symbol, left, right)
    if symbol in patterns.BITWISE:
        if all(isinstance(side, _BOOLEANS) or side in (0, 1) for side in (left, right)):
            return values.boolean(patterns.BITWISE[symbol](values.truth(left), values.truth(right)))
        if kind := patterns.shared_type(left, right):
            return patterns.bitwise(symbol, left, right, kind)
    a, b = values.number(left), values.number(right)
    if symbol == "**" and b.high < 0:
        return _floats(symbol, a, b)
    result = integers.apply(symbol, a, b)
    operands = (a,) if symbol in ("<<", ">>") else (a, b)
    # An unsigned type that is as wide as `int` is not promoted, so it wraps.
    widest = max((x.type.size or 0 for x in operands if x.type.kind == "uint"), default=0)
    wraps = widest >= max(MACHINE_WIDTH, *(x.type.size or 0 for x in operands))
    return integers.wrapped(result, Type("uint", widest)) if wraps else result


def binary(symbol: str, a: Value, b: Value) -> Value:
    if type(a) is int and type(b) is int and (symbol != "**" or b >= 0):
        return COMPARISONS[symbol](a, b) if symbol in COMPARISONS else integers.fold(symbol, a, b)
    if type(a) in _PLAIN and type(b) in _PLAIN:
        return _floats(symbol, a, b)
    if type(a) is Number and a.type == INT and type(b) is int and symbol in ("+", "-", "*"):
        return integers.apply(symbol, a, b)  # An index in an unrolled loop.
    if symbol in ("<<", ">>") and isinstance(a, _WORDS) and a.type.is_pattern:
        return patterns.shift(symbol, a, values.number(b))
    if isinstance(a, Complex) or isinstance(b, Complex):
        if symbol not in _REAL:
            raise _undefined(symbol, a, b)
        return Complex()
    if isinstance(a, Duration) or isinstance(b, Duration):
        return _durations(symbol, a, b)
    if (_is_angle(a) or _is_angle(b)) and not _mixes_as_floats(symbol, a, b):
        return (_exact_angles if Angle in (type(a), type(b)) else _sized_angles)(symbol, a, b)
    if isinstance(a, _FLOATS) or isinstance(b, _FLOATS) or _is_angle(a) or _is_angle(b):
        return _floats(symbol, a, b)
    return _integers(symbol, a, b)


def unary(symbol: str, a: Value) -> Value:
    if symbol == "!" or (symbol == "~" and isinstance(a, _BOOLEANS)):
        return values.boolean(classical.negate(values.truth(a)))
    if symbol == "~":
        if isinstance(a, _WORDS) and a.type.is_pattern:
            return patterns.invert(a)
        return ~a if type(a) is int else integers.apply("-", -1, values.number(a))
    if isinstance(a, Real):
        return type(a)(-a.rest, -a.pi)
    return binary("*", a, -1) if isinstance(a, Duration) else binary("-", 0, a)
