"""A circuit's classical expressions. Qiskit's unsigned integers are held as bits, which the flat form can hold too."""

from __future__ import annotations

from collections.abc import Callable

from qiskit.circuit import ClassicalRegister, Clbit
from qiskit.circuit.classical import expr, types

from qcc.errors import CompileError

Namer = Callable[[Clbit | ClassicalRegister | expr.Var], str]

_BITWISE = {"BIT_AND": "&", "BIT_OR": "|", "BIT_XOR": "^"}
_LOGICAL = {"BIT_AND": "&&", "BIT_OR": "||", "BIT_XOR": "!=", "LOGIC_AND": "&&", "LOGIC_OR": "||"}
_EQUALITIES = {"EQUAL": "==", "NOT_EQUAL": "!="}
_ORDERS = {"LESS": "<", "LESS_EQUAL": "<=", "GREATER": ">", "GREATER_EQUAL": ">="}
_ARITHMETIC = {"ADD": "+", "SUB": "-", "MUL": "*", "DIV": "/"}
_SHIFTS = {"SHIFT_LEFT": "<<", "SHIFT_RIGHT": ">>"}


def type_name(kind: types.Type) -> str:
    if kind.kind is types.Bool:
        return "bit"
    if kind.kind is types.Uint:
        return f"bit[{kind.width}]"
    raise CompileError(f"qcc computes only bits and integers at run time, but this circuit has a {kind}")


def condition(test: tuple[Clbit | ClassicalRegister, int] | expr.Expr, name: Namer) -> str:
    if isinstance(test, expr.Expr):
        return render(test, name)
    subject, value = test
    if isinstance(subject, Clbit):
        return ("" if value else "!") + name(subject)
    return f"{name(subject)} == {int(value)}" if int(value) < 2**subject.size else "false"


def number(node: expr.Expr, name: Namer) -> str:
    return str(int(node.value)) if isinstance(node, expr.Value) else f"uint[{node.type.width}]({render(node, name)})"


def _bits(integer: str, kind: types.Type) -> str:
    return f"bit[{kind.width}](uint[{kind.width}]({integer}))"


def _cast(node: expr.Cast, name: Namer) -> str:
    inner = node.operand
    if node.type == inner.type:
        return render(inner, name)
    if node.type.kind is types.Bool:
        return f"({render(inner, name)} != 0)"
    return _bits(render(inner, name) if inner.type.kind is types.Bool else number(inner, name), node.type)


def _digits(node: expr.Expr, name: Namer) -> list[str] | None:
    """From the lowest up, for a constant or a variable, widened or not."""
    if isinstance(node, expr.Value):
        return [str(bool(node.value >> place & 1)).lower() for place in range(node.type.width)]
    if isinstance(node, expr.Var):
        return [f"{render(node, name)}[{place}]" for place in range(node.type.width)]
    if isinstance(node, expr.Cast) and node.operand.type.kind is types.Uint and (own := _digits(node.operand, name)):
        return (own + ["false"] * node.type.width)[: node.type.width]
    return None


def _below(digits: list[tuple[str, str]], or_equal: bool) -> str:
    """By halves, so that a wide register does not nest deep."""
    if not (middle := len(digits) // 2):
        return f"(!{digits[0][0]} {'||' if or_equal else '&&'} {digits[0][1]})"
    upper = digits[middle:]
    none_above = " && ".join(_below([pair], True) for pair in upper)
    return f"({_below(upper, False)} || {none_above} && {_below(digits[:middle], or_equal)})"


def _order(node: expr.Binary, name: Namer) -> str:
    """Bit by bit where it can be, since Qiskit can run such a test and the flat form has no integers."""
    symbol, left, right = _ORDERS[node.op.name], _digits(node.left, name), _digits(node.right, name)
    if not left or not right:
        return f"({number(node.left, name)} {symbol} {number(node.right, name)})"
    return _below(list(zip(left, right) if "<" in symbol else zip(right, left)), "=" in symbol)


def _binary(node: expr.Binary, name: Namer) -> str:
    operator, left, right = node.op.name, node.left, node.right
    if left.type.kind is types.Bool:
        return f"(bool({render(left, name)}) {(_LOGICAL | _EQUALITIES)[operator]} bool({render(right, name)}))"
    if operator in _BITWISE:
        return f"({render(left, name)} {_BITWISE[operator]} {render(right, name)})"
    if operator in _EQUALITIES:
        return f"({render(left, name)} {_EQUALITIES[operator]} {render(right, name)})"
    if operator in _SHIFTS:
        return f"({render(left, name)} {_SHIFTS[operator]} {number(right, name)})"
    if operator in _ORDERS:
        return _order(node, name)
    return _bits(f"{number(left, name)} {_ARITHMETIC[operator]} {number(right, name)}", node.type)


def render(node: expr.Expr, name: Namer) -> str:
    type_name(node.type)
    is_bool = node.type.kind is types.Bool
    if isinstance(node, expr.Var):
        return name(node if node.standalone else node.var)
    if isinstance(node, expr.Value):
        return str(bool(node.value)).lower() if is_bool else f'"{node.value:0{node.type.width}b}"'
    if isinstance(node, expr.Index):
        return f"{render(node.target, name)}[{number(node.index, name)}]"
    if isinstance(node, expr.Binary):
        type_name(node.left.type)
        return _binary(node, name)
    type_name(node.operand.type)
    return (
        _cast(node, name) if isinstance(node, expr.Cast) else f"({'!' if is_bool else '~'}{render(node.operand, name)})"
    )
