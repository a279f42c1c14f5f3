"""The classical expressions in a mixed word. Operands are always parenthesised, so no operator has a precedence."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Mapping
from functools import cache

from qcc.verify.faults import Mismatch

Variables = Mapping[str, int]
Expression = Callable[[Variables], int]
"""Raises KeyError on a variable that has no value."""
_WIDTH = 64
_TOKEN = re.compile(r'\w+(?:\[\d+\])?|"[01]"|[=!<>]=|&&|\|\||>>|\S')
_CONSTANTS = {"true": 1, "false": 0, '"0"': 0, '"1"': 1}


def _shifted(value: int, places: int) -> int:
    if not 0 <= places < _WIDTH:
        raise Mismatch(f"shifts by {places} places")
    return value >> places


_OPERATORS: dict[str, Callable[[int, int], int]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "+": operator.add,
    "-": operator.sub,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    ">>": _shifted,
    "&&": lambda left, right: bool(left and right),
    "||": lambda left, right: bool(left or right),
}


def _operand(tokens: list[str]) -> Expression:
    token = tokens.pop()
    if token == "(":
        inner = _expression(tokens)
        if tokens.pop() != ")":
            raise ValueError
        return inner
    if token in ("!", "bool", "int"):
        inner = _operand(tokens)
        wanted = token == "bool"
        return inner if token == "int" else lambda variables: bool(inner(variables)) is wanted
    if token in _CONSTANTS or token.isdecimal():
        value = _CONSTANTS[token] if token in _CONSTANTS else int(token)
        if value >> _WIDTH - 1:
            raise ValueError
        return lambda _: value
    return operator.itemgetter(token)


def _expression(tokens: list[str]) -> Expression:
    left = _operand(tokens)
    if not tokens or tokens[-1] not in _OPERATORS:
        return left
    combine, right = _OPERATORS[tokens.pop()], _operand(tokens)
    return lambda variables: combine(left(variables), right(variables))


@cache
def expression(text: str) -> Expression:
    tokens = _TOKEN.findall(text)[::-1]
    try:
        found = _expression(tokens)
        if tokens:
            raise ValueError
    except (IndexError, ValueError):
        raise Mismatch(f"computes '{text}', which no mixed word does") from None
    return found
