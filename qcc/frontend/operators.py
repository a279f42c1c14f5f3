"""The classical operators. Known operands are folded; run-time ones build an expression."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import values
from qcc.frontend.reals import Real
from qcc.frontend.values import Bits, Duration, Runtime, Value, Varying
from qcc.ir import classical
from qcc.ir.classical import Expression

Function = Callable[[Any, Any], Any]
_COMPARISONS: dict[str, Function] = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_ARITHMETIC: dict[str, Function] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "%": operator.mod,
    "**": operator.pow,
}  # fmt: skip
_INTEGER: dict[str, Function] = _ARITHMETIC | _COMPARISONS | {
    "/": lambda a, b: abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1),
    "%": lambda a, b: abs(a) % abs(b) * (-1 if a < 0 else 1),
    "&": operator.and_, "|": operator.or_, "^": operator.xor, "<<": operator.lshift, ">>": operator.rshift,
}  # fmt: skip
_BITWISE: dict[str, Function] = {"&": classical.conjunction, "|": classical.disjunction, "^": classical.exclusive}


def _is_bool(value: Value) -> bool:
    return isinstance(value, bool) or (isinstance(value, Runtime) and classical.is_boolean(value.expression))


def _is_angle(value: Value) -> bool:
    return isinstance(value, Bits) and value.kind == "angle"


def _known_integers(symbol: str, a: int, b: int) -> Value:
    if symbol in ("/", "%") and b == 0:
        raise CompileError("division by zero")
    if symbol in ("<<", ">>") and b < 0:
        raise CompileError(f"cannot shift by a negative amount, {b}")
    if symbol == "**" and b < 0:
        return Real.of(a) ** Real.of(b)
    if symbol in ("**", "<<", "*") and a:
        bits = (
            (a.bit_length() - 1) * b if symbol == "**" else a.bit_length() + (b if symbol == "<<" else b.bit_length())
        )
        if bits > limits.INTEGER_BITS:
            raise CompileError(f"this number is too large: the limit is 2^{limits.INTEGER_BITS}")
    return _INTEGER[symbol](a, b)


def _integers(symbol: str, left: Value, right: Value) -> Value:
    a, b = values.integer(left), values.integer(right)
    if not isinstance(a, tuple) and not isinstance(b, tuple):
        return _known_integers(symbol, a, b)
    if symbol in ("/", "%") and b == 0:
        raise CompileError("division by zero")
    if any(isinstance(x, int) and abs(x) >> (values.INTEGER_WIDTH - 1) for x in (a, b)):
        raise CompileError(f"run-time arithmetic is limited to {values.INTEGER_WIDTH - 1} bits")
    return Runtime((symbol, a, b))


def _linear(symbol: str, a: Real | Varying, b: Real | Varying) -> Varying:
    if symbol == "-":
        symbol, b = "+", unary("-", b)
    if isinstance(a, Real) and symbol in ("+", "*"):
        a, b = b, a
    if isinstance(a, Varying) and symbol == "+":
        other = b if isinstance(b, Varying) else Varying(b, ())
        return Varying(a.constant + other.constant, a.terms + other.terms)
    if isinstance(a, Varying) and isinstance(b, Real) and symbol in ("*", "/"):
        scale = _ARITHMETIC[symbol]
        return Varying(scale(a.constant, b), tuple((bit, scale(weight, b)) for bit, weight in a.terms))
    raise CompileError(f"'{symbol}' cannot be used here: a run-time angle can only be added to and scaled")


def _floats(symbol: str, left: Value, right: Value) -> Value:
    if symbol not in _ARITHMETIC and symbol not in _COMPARISONS:
        hint = "'^' is xor in OpenQASM 3; a power is '**'" if symbol == "^" else None
        raise CompileError(f"'{symbol}' is not defined on floats", hint)
    a, b = values.real(left), values.real(right)
    if isinstance(a, Varying) or isinstance(b, Varying):
        return _linear(symbol, a, b)
    return _COMPARISONS[symbol]((a - b).sign(), 0) if symbol in _COMPARISONS else _ARITHMETIC[symbol](a, b)


def _equal(a: Bits, other: Value) -> Expression:
    """Bit by bit, which any width survives and which other tools read correctly."""
    size = len(other.bits) if isinstance(other, Bits) else int(other).bit_length()
    width = max(len(a.bits), size) + 1
    pairs = zip(values.to_bits(a, width, "bit").bits, values.to_bits(other, width, "bit").bits)
    return classical.conjunction(*(classical.negate(classical.exclusive(x, y)) for x, y in pairs))


def _shift(a: Bits, distance: int) -> Bits:
    width = len(a.bits)
    fill = (False,) * min(abs(distance), width)
    return Bits((fill + a.bits)[:width] if distance >= 0 else (a.bits + fill)[len(fill) :], a.kind)


def _angles(symbol: str, a: Value, b: Value) -> Value:
    """Sized angles are unsigned fixed-point numbers that wrap at 2π."""
    width = max(len(x.bits) for x in (a, b) if _is_angle(x))
    if symbol in ("*", "/") and not _is_angle(b):
        return values.to_bits(_integers(symbol, a, b), width, "angle")
    if symbol == "*" and not _is_angle(a):
        return _angles(symbol, b, a)
    if symbol not in ("+", "-", "/") and symbol not in _COMPARISONS:
        raise CompileError(f"'{symbol}' is not defined on these angles")
    a, b = values.to_angle_bits(a, width), values.to_angle_bits(b, width)
    if symbol in ("==", "!="):
        return binary(symbol, Bits(a.bits), Bits(b.bits))
    result = _integers(symbol, a, b)
    return values.to_bits(result, width, "angle") if symbol in ("+", "-") else result


def binary(symbol: str, a: Value, b: Value) -> Value:
    if type(a) is int and type(b) is int:
        return _known_integers(symbol, a, b)
    if isinstance(a, Duration) or isinstance(b, Duration):
        return Duration()
    if isinstance(a, (Real, Varying)) or isinstance(b, (Real, Varying)):
        compares_angle = symbol in _COMPARISONS and (_is_angle(a) or _is_angle(b))
        return _angles(symbol, a, b) if compares_angle else _floats(symbol, a, b)
    if symbol in _BITWISE and _is_bool(a) and _is_bool(b):
        return values.wrap(_BITWISE[symbol](values.truth(a), values.truth(b)))
    if isinstance(a, Bits) and a.kind != "int":
        if symbol in _BITWISE and (isinstance(b, Bits) and len(b.bits) == len(a.bits)):
            return Bits(tuple(map(_BITWISE[symbol], a.bits, b.bits)), a.kind)
        if symbol in ("<<", ">>") and isinstance(b, int) and b >= 0 and a.kind != "uint":
            return _shift(a, b if symbol == "<<" else -b)
    if _is_angle(a) or _is_angle(b):
        return _angles(symbol, a, b)
    if symbol in ("==", "!="):
        left, right = (Bits((values.truth(x),)) if _is_bool(x) else x for x in (a, b))
        if isinstance(right, Bits):
            left, right = right, left
        if isinstance(left, Bits) and isinstance(right, (Bits, int)):
            same = _equal(left, right)
            return values.wrap(same if symbol == "==" else classical.negate(same))
    return _integers(symbol, a, b)


def unary(symbol: str, a: Value) -> Value:
    if symbol == "!" or (symbol == "~" and _is_bool(a)):
        return values.wrap(classical.negate(values.truth(a)))
    if symbol == "~":
        return Bits(tuple(map(classical.negate, a.bits)), a.kind) if isinstance(a, Bits) else _integers("-", -1, a)
    if isinstance(a, Real):
        return -a
    if isinstance(a, Varying):
        return _linear("*", a, Real.of(-1))
    return binary("-", 0, a)
