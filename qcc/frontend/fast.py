"""The fast path: plain statements, read with regular expressions into the reference parser's nodes.

Anything in doubt gives None and goes to the reference parser, which alone reports errors.
"""

from __future__ import annotations

import re
from functools import lru_cache

from openqasm3 import ast

from qcc.frontend.classical import reals
from qcc.frontend.reference import KEYWORDS, Decimal
from qcc.ir import angles

_GAP = r"[ \t\n]*"
_NAME = r"[A-Za-z_α-ω][A-Za-z0-9_α-ω]*"
_OPERAND = rf"(?:{_NAME}(?:\[[0-9]{{1,9}}\])?|\$[0-9]{{1,9}})"
GATE = re.compile(
    rf"{_GAP}(({_NAME})(?:{_GAP}\(([^;{{}}\[\]]*)\){_GAP}|[ \t\n]+)({_OPERAND}(?:{_GAP},{_GAP}{_OPERAND})*){_GAP};)"
)
"""Groups: the statement, the gate's name, its arguments and its operands."""
GATE_DEFINITION = re.compile(r"(gate\s[^{};]*)\{([^{}]*)\}")
_NUMBER = re.compile(r" *(-?[0-9]{0,19})\.([0-9]{1,60})(?:[eE](-[0-9]{1,2}))?")
_FACTOR, _DIVISOR = r"(?P<factor>[0-9]{1,19}(?:\.[0-9]{1,60})?)", r"(?:/(?P<divisor>[1-9][0-9]{0,30}))?"
_TIMES_PI = re.compile(rf" *(?P<sign>-)?(?:{_FACTOR}\*)?pi{_DIVISOR}")
_PI_TIMES = re.compile(rf" *pi\*(?P<sign>-)?{_FACTOR}{_DIVISOR}")
_MEASURE_ARROW = re.compile(rf"measure ({_OPERAND}) ?-> ?({_OPERAND});")
_MEASURE_ASSIGN = re.compile(rf"({_OPERAND}) ?= ?measure ({_OPERAND});")
_TOKEN = re.compile(rf"{_GAP}((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|{_NAME}|[^ \t\n])")
_IDENTIFIER = re.compile(_NAME)
_LONGEST_ARGUMENTS = 300
_TENS = [10**power for power in range(160)]


class _NotPlain(Exception):
    pass


class _Arguments:
    """Recursive descent over + - * / and parentheses."""

    def __init__(self, text: str) -> None:
        self.tokens: list[str] = ["", *reversed(_TOKEN.findall(text))]

    def all(self) -> list[ast.Expression]:
        found = [self.sum()]
        while (token := self.tokens.pop()) == ",":
            found.append(self.sum())
        if token:
            raise _NotPlain
        return found

    def sum(self) -> ast.Expression:
        node = self.product()
        while self.tokens[-1] in ("+", "-"):
            node = ast.BinaryExpression(ast.BinaryOperator[self.tokens.pop()], node, self.product())
        return node

    def product(self) -> ast.Expression:
        node = self.atom()
        while self.tokens[-1] in ("*", "/"):
            node = ast.BinaryExpression(ast.BinaryOperator[self.tokens.pop()], node, self.atom())
        return node

    def atom(self) -> ast.Expression:
        token = self.tokens.pop()
        if token == "-":
            return ast.UnaryExpression(ast.UnaryOperator["-"], self.atom())
        if token == "(":
            node = self.sum()
            if self.tokens.pop() != ")":
                raise _NotPlain
            return node
        if token.isascii() and token.lstrip(".")[:1].isdigit():
            return ast.IntegerLiteral(int(token)) if token.isdigit() else Decimal(token)
        return _identifier(token)


def _identifier(name: str) -> ast.Identifier:
    if name in KEYWORDS or not _IDENTIFIER.fullmatch(name):
        raise _NotPlain
    return ast.Identifier(name)


def _operand(text: str) -> ast.Identifier | ast.IndexedIdentifier:
    name, _, index = text.strip().partition("[")
    if name[0] == "$":
        return ast.Identifier(name)
    if not index:
        return _identifier(name)
    return ast.IndexedIdentifier(_identifier(name), [[ast.IntegerLiteral(int(index[:-1]))]])


def arguments(text: str | None) -> list[ast.Expression] | None:
    if text is None:
        return []
    try:
        plain = len(text) <= _LONGEST_ARGUMENTS and text.count("(") < 20
        return _Arguments(text).all() if plain else None
    except _NotPlain:
        return None


def literal_angle(text: str) -> int | None:
    match = _NUMBER.fullmatch(text)
    if match is None:
        return None
    whole, fraction, exponent = match.groups()
    return reals.ratio_to_angle(int(whole + fraction), _TENS[len(fraction) - (int(exponent) if exponent else 0)])


def multiple_of_pi(text: str) -> int | None:
    """As pytket, Cirq and Qiskit write angles: 0.3*pi, pi*0.3 and 3*pi/4."""
    match = _TIMES_PI.fullmatch(text) or _PI_TIMES.fullmatch(text)
    if match is None:
        return None
    whole, _, fraction = (match["factor"] or "1").partition(".")
    size: int = int(whole + fraction) * angles.HALF // (10 ** len(fraction) * int(match["divisor"] or 1))
    return -size if match["sign"] else size


def operands(text: str) -> list[ast.IndexedIdentifier | ast.Identifier] | None:
    try:
        return [_operand(part) for part in text.split(",")]
    except _NotPlain:
        return None


def gate(match: re.Match[str]) -> ast.QuantumGate | None:
    values, qubits = arguments(match[3]), operands(match[4])
    if match[2] in KEYWORDS or values is None or qubits is None:
        return None
    return ast.QuantumGate([], ast.Identifier(match[2]), values, qubits)


@lru_cache(maxsize=4096)
def measurement(text: str) -> ast.QuantumMeasurementStatement | None:
    if match := _MEASURE_ARROW.fullmatch(text):
        qubit, target = match.groups()
    elif match := _MEASURE_ASSIGN.fullmatch(text):
        target, qubit = match.groups()
    else:
        return None
    nodes = None if target[0] == "$" else operands(f"{qubit},{target}")
    return None if nodes is None else ast.QuantumMeasurementStatement(ast.QuantumMeasurement(nodes[0]), nodes[1])


def gate_body(code: str, start: int, end: int) -> list[tuple[int, ast.Statement]] | None:
    """Each statement with its offset, if all of them are plain."""
    body: list[tuple[int, ast.Statement]] = []
    while match := GATE.match(code, start, end):
        node = gate(match)
        if node is None:
            return None
        body.append((match.start(1), node))
        start = match.end()
    return None if code[start:end].strip(" \t\n") else body
