"""Exact integer arithmetic. Known operands are folded; run-time ones build an expression and its bounds."""

from __future__ import annotations

import operator
from collections.abc import Callable

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend.classical import values
from qcc.frontend.classical.datatypes import INT, MACHINE_WIDTH, Type
from qcc.frontend.classical.values import Number
from qcc.ir.classical import Expression

COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "**": operator.pow,
    "/": lambda a, b: abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1),
    "%": lambda a, b: abs(a) % abs(b) * (-1 if a < 0 else 1),
    "&": operator.and_, "|": operator.or_, "^": operator.xor, "<<": operator.lshift, ">>": operator.rshift,
}  # fmt: skip
_NEUTRAL = {"+": 0, "-": 0, "|": 0, "^": 0, "<<": 0, ">>": 0, "*": 1, "/": 1, "**": 1}
_FAR = 1 << 4 * MACHINE_WIDTH
"""Bounds stop here, so that a long product does not grow them without end."""


def _check_operand(symbol: str, b: int) -> None:
    if symbol in ("/", "%") and b == 0:
        raise CompileError("division by zero")
    if symbol in ("<<", ">>") and b < 0:
        raise CompileError(f"cannot shift by a negative amount, {b}")


def fold(symbol: str, a: int, b: int) -> int:
    _check_operand(symbol, b)
    if symbol in ("**", "<<", "*") and a:
        size = a.bit_length()
        bits = (size - 1) * b if symbol == "**" else size + (b if symbol == "<<" else b.bit_length())
        if bits > limits.INTEGER_BITS:
            raise CompileError(f"this number is too large: the limit is 2^{limits.INTEGER_BITS}")
    return _ARITHMETIC[symbol](a, b)


def _bounds(symbol: str, a: Number, b: Number) -> tuple[int, int]:
    if symbol in ("+", "-", "*", "<<", ">>"):
        ends = (b.low, b.high)
        if symbol in ("<<", ">>"):
            ends = (min(max(b.low, 0), _FAR.bit_length()), min(max(b.high, 0), _FAR.bit_length()))
        corners = [_ARITHMETIC[symbol](x, y) for x in (a.low, a.high) for y in ends]
        return min(corners), max(corners)
    largest, natural = max(-a.low, a.high), a.low >= 0 and b.low >= 0
    if symbol == "/":
        return 0 if natural else -largest, largest
    if symbol == "%":
        largest = min(largest, max(-b.low, b.high) - 1)
        return 0 if a.low >= 0 else -largest, largest
    if symbol == "**":
        largest = max(largest, 1) ** min(max(b.high, 0), _FAR.bit_length())
        return 0 if a.low >= 0 else -largest, largest
    if symbol == "&" and max(a.low, b.low) >= 0:
        return 0, min(side.high for side in (a, b) if side.low >= 0)
    half = 1 << max(values.signed_width(a), values.signed_width(b)) - 1
    return 0 if natural else -half, half - 1


def _node(symbol: str, a: Number, b: Number) -> Expression:
    if any(isinstance(x, int) and abs(x) >> MACHINE_WIDTH - 1 for x in (a.expression, b.expression)):
        raise values.too_wide()
    if symbol in ("<<", ">>") and isinstance(a.expression, int):  # QDK cannot shift a literal by a variable.
        return (symbol, ("+", ("*", b.expression, 0), a.expression), b.expression)
    return (symbol, a.expression, b.expression)


def apply(symbol: str, left: Number | int, right: Number | int) -> Number:
    a, b = values.number(left), values.number(right)
    if not isinstance(b.expression, tuple):
        if not isinstance(a.expression, tuple):
            return Number.of(fold(symbol, a.expression, b.expression))
        _check_operand(symbol, b.expression)
        if b.expression == _NEUTRAL.get(symbol):
            return a.retyped(INT)
        if symbol == "**" and b.expression < 0:
            raise values.run_time_float()
    elif symbol in ("+", "|", "^", "*") and a.expression == _NEUTRAL[symbol]:
        return b.retyped(INT)
    low, high = (max(-_FAR, min(bound, _FAR)) for bound in _bounds(symbol, a, b))
    if low == high and abs(low) < _FAR:
        return Number.of(low)
    if symbol == "%" and min(a.low, b.low) < 0:  # Tools differ on the sign of a remainder, but not of a quotient.
        return Number(INT, apply("-", a, apply("*", apply("/", a, b), b)).expression, low, high)
    return Number(INT, _node(symbol, a, b), low, high)


def compare(symbol: str, left: Number | int, right: Number | int) -> Expression:
    a, b = values.number(left), values.number(right)
    least, most = a.low - b.high, a.high - b.low
    outcomes = {COMPARISONS[symbol](difference, 0) for difference in (least, max(least, min(0, most)), most)}
    return outcomes.pop() if len(outcomes) == 1 else _node(symbol, a, b)


def wrapped(value: Number, kind: Type) -> Number:
    """Reduced to the range of a type.

    No mask fits 64 bits or more. Such a run-time value is left as it is, and wraps when a variable takes it.
    """
    low, high = kind.bounds
    if low <= value.low and value.high <= high:
        return value.retyped(kind)
    if not isinstance(value.expression, tuple):
        return Number.of((value.expression - low) % (high - low + 1) + low, kind)
    if kind.width < MACHINE_WIDTH:
        return apply("-", apply("&", apply("+", value, -low), high - low), -low).retyped(kind)
    if not kind.is_integer:
        raise values.too_wide()
    return value.retyped(kind)
