"""Run-time classical variables and expressions.

An expression is an int, a bool, or a tuple of an operator and its operands:
("bit", variable, index), ("var", variable), ("!", a), ("&&", a, b, ...), ("||", a, b, ...),
("xor", a, b), ("int", a), or an integer operator such as ("+", a, b) or ("<", a, b).

Integer operators are exact, and `/` and `%` truncate. A value wraps only as a variable takes it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, overload

Node = tuple[Any, ...]
"""An operator and its operands, whose types depend on the operator."""
Expression = int | Node
BOOLEAN_OPERATORS = frozenset({"bit", "!", "&&", "||", "xor", "==", "!=", "<", "<=", ">", ">="})


@dataclass(eq=False)
class Variable:
    name: str
    kind: str
    """bit, bool, int or uint."""
    size: int | None
    from_source: bool = False
    position: int = 0
    is_output: bool = False


def is_boolean(expression: Expression) -> bool:
    return expression[0] in BOOLEAN_OPERATORS if isinstance(expression, tuple) else isinstance(expression, bool)


@overload
def negate(a: Node) -> Node: ...
@overload
def negate(a: Expression) -> Expression: ...
def negate(a: Expression) -> Expression:
    if not isinstance(a, tuple):
        return not a
    return a[1] if a[0] == "!" else ("!", a)


def _join(operator: str, neutral: bool, operands: tuple[Expression, ...]) -> Expression:
    kept: list[Expression] = []
    for operand in operands:
        if isinstance(operand, tuple):
            kept += operand[1:] if operand[0] == operator else [operand]
        elif bool(operand) != neutral:
            return not neutral
    kept = list(dict.fromkeys(kept))
    return neutral if not kept else kept[0] if len(kept) == 1 else (operator, *kept)


def conjunction(*operands: Expression) -> Expression:
    return _join("&&", True, operands)


def disjunction(*operands: Expression) -> Expression:
    return _join("||", False, operands)


def exclusive(a: Expression, b: Expression) -> Expression:
    if not isinstance(a, tuple):
        a, b = b, a
    if not isinstance(b, tuple):
        return negate(a) if b else a
    return ("xor", a, b)


def total(terms: Sequence[Expression]) -> Expression:
    """As a balanced tree, since parsers recurse once for each level."""
    middle = len(terms) // 2
    return ("+", total(terms[:middle]), total(terms[middle:])) if middle else terms[0]


def is_longer(expression: Expression, limit: int) -> bool:
    """Whether its text would have more operators and variables than `limit`."""
    waiting = [expression]
    while waiting and limit >= 0:
        if isinstance(node := waiting.pop(), tuple):
            limit -= 1
            waiting += node[1:]
    return limit < 0


def references(expression: Expression) -> Iterator[tuple[Variable, int | None]]:
    """Each variable that is read, with the index of the bit."""
    waiting = [expression]
    for node in waiting:
        if isinstance(node, tuple):
            if node[0] == "bit":
                yield node[1], node[2]
            elif node[0] == "var":
                yield node[1], None
            else:
                waiting += node[1:]


def render(expression: Expression, name: Callable[[Variable], str]) -> str:
    """The expression in OpenQASM, without outer parentheses."""

    def operand(inner: Expression) -> str:
        text = render(inner, name)
        bare = inner[0] in ("bit", "var", "!", "int") if isinstance(inner, tuple) else inner >= 0
        return text if bare else f"({text})"

    if not isinstance(expression, tuple):
        return str(expression).lower()
    operator, *operands = expression
    if operator == "bit":
        return name(operands[0]) + ("" if operands[1] is None else f"[{operands[1]}]")
    if operator == "var":  # Without the cast, a reader would shift a narrow variable within its own width.
        return f"int({name(operands[0])})" if 0 < (operands[0].size or 0) < 64 else name(operands[0])
    if operator == "!":
        return "!" + operand(operands[0])
    if operator == "int":
        return f"int({render(operands[0], name)})"
    if operator == "xor":
        return " != ".join(f"bool({render(inner, name)})" for inner in operands)
    if len(operands) > 16:  # Parsers recurse once for each operator of a long flat run.
        middle = len(operands) // 2
        operands = [(operator, *operands[:middle]), (operator, *operands[middle:])]
    return f" {operator} ".join(map(operand, operands))
