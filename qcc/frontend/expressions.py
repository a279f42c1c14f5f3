"""Evaluates the syntax of expressions, types, indices and qubit operands."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import scanner
from qcc.frontend.classical import casts, cells, indexing, operators, places, reals, values
from qcc.frontend.classical.datatypes import BIT, UINT, Type
from qcc.frontend.classical.functions import FUNCTIONS
from qcc.frontend.classical.indexing import Index, Slice
from qcc.frontend.classical.places import Meaning
from qcc.frontend.classical.reals import Real
from qcc.frontend.classical.values import Array, Bits, Complex, Condition, Duration, Number, Qubits, Value, Varying
from qcc.frontend.context import Context, suggestion
from qcc.frontend.dialects import table
from qcc.frontend.reference import Decimal
from qcc.ir import classical

Node = ast.QASMNode
_KINDS: dict[type, str] = {
    ast.BitType: "bit", ast.BoolType: "bool", ast.IntType: "int", ast.UintType: "uint", ast.FloatType: "float",
    ast.AngleType: "angle", ast.DurationType: "duration", ast.StretchType: "duration",
}  # fmt: skip
_SECONDS = {"ns": Fraction(1, 10**9), "us": Fraction(1, 10**6), "ms": Fraction(1, 10**3)}
_LONGEST_OPERAND = 40
"""A longer run-time operand goes into a variable, so that no expression is too deep to parse, or copied too often."""


def evaluate(context: Context, node: Node) -> Value:
    try:
        rule = _RULES.get(type(node))
        if rule is None:
            raise CompileError("qcc does not compile this kind of expression")
        return rule(context, node)
    except CompileError as error:
        error._place(context.locate(node))
        raise


def operand(context: Context, node: Node) -> Value:
    value = evaluate(context, node)
    if type(value) is Number or type(value) is Condition:
        is_long = type(value.expression) is tuple and classical.is_longer(value.expression, _LONGEST_OPERAND)
    elif type(value) is Bits:
        computed = [bit for bit in value.bits if type(bit) is tuple and bit[0] != "bit"]
        is_long = any(classical.is_longer(bit, _LONGEST_OPERAND) for bit in computed)
    else:
        return value
    return cells.held(context.flow, value) if is_long else value


def before(context: Context, value: Value, later: object) -> Value:
    """A value that must outlast the evaluation of more syntax, whose calls may change the arrays that it reads."""
    return cells.held(context.flow, value) if context.calls_reach_out and context.effects(later).calls else value


def operands(context: Context, nodes: Sequence[Node]) -> list[Value]:
    return [before(context, operand(context, node), nodes) for node in nodes]


def known_integer(context: Context, node: Node, what: str) -> int:
    if type(node) is ast.IntegerLiteral:
        return node.value
    try:
        return values.known_integer(evaluate(context, node), what)
    except CompileError as error:
        error._place(context.locate(node))
        raise


def size(context: Context, node: Node | None, least: int = 1) -> int | None:
    if node is None:
        return None
    count = known_integer(context, node, "a size")
    if count < least:
        raise CompileError(f"a size must be {least} or more, but is {count}", location=context.locate(node))
    return count


def read_type(context: Context, node: Node) -> Type:
    if type(node) not in _KINDS:
        raise CompileError(
            f"qcc does not compile {'complex numbers' if isinstance(node, ast.ComplexType) else 'this type here'}"
        )
    kind = _KINDS[type(node)]
    width = size(context, getattr(node, "size", None), least=int(kind != "bit"))
    limits.check(width or 0, limits.BITS if kind == "bit" else limits.INTEGER_BITS, "bits in a variable")
    return Type(kind, width)


def read_slice(context: Context, node: ast.RangeDefinition) -> Slice:
    start, step, end = (
        None if part is None else known_integer(context, part, what)
        for part, what in (
            (node.start, "the start of a range"),
            (node.step, "a step"),
            (node.end, "the end of a range"),
        )
    )
    if step == 0:
        raise CompileError("the step of a range cannot be 0")
    return Slice(start, step or 1, end)


def _index(context: Context, node: Node) -> Index:
    if type(node) is ast.IntegerLiteral:
        return node.value
    if isinstance(node, ast.DiscreteSet):
        return [known_integer(context, item, "an index in a set") for item in node.values]
    if isinstance(node, ast.RangeDefinition):
        return read_slice(context, node)
    found = values.as_integer(evaluate(context, node))
    return values.number(cells.held(context.flow, found)) if isinstance(found.expression, tuple) else found.expression


def reference(context: Context, node: Node) -> Meaning:
    """Like `evaluate`, but a variable is not read."""
    if type(node) is ast.Identifier:
        return _physical_qubit(context, node) if node.name[0] == "$" else context.lookup(node.name)
    if isinstance(node, (ast.IndexedIdentifier, ast.IndexExpression)):
        base, groups = (
            (node.name, node.indices) if isinstance(node, ast.IndexedIdentifier) else (node.collection, [node.index])
        )
        target = reference(context, base)
        for group in groups:
            indices = [_index(context, part) for part in group] if isinstance(group, list) else [_index(context, group)]
            target = indexing.select(context.flow, target, indices)
        return target
    if isinstance(node, ast.Concatenation):
        return indexing.concatenate(reference(context, node.lhs), reference(context, node.rhs))
    return operand(context, node)


def qubits(context: Context, node: Node) -> Qubits:
    found = evaluate(context, node)
    if not isinstance(found, Qubits):
        raise CompileError(f"expected a qubit, but this is {values.describe(found)}", location=context.locate(node))
    return found


def _physical_qubit(context: Context, node: ast.Identifier) -> Qubits:
    register = context.globals.get("$")
    if not isinstance(register, Qubits):
        texts = [scanner.without_comments(file) for file in context.sources.files]
        highest = max(int(number) for text in texts for number in re.findall(r"\$([0-9]+)", text))
        name = "physical" if "q" in context.globals else "q"
        context.warn(f"physical qubits become the register {name}[{highest + 1}]", node)
        register = context.globals["$"] = context.add_register(name, highest + 1)
    return Qubits((register.wires[indexing.checked(int(node.name[1:]), len(register.wires))],), single=True)


def _read(context: Context, node: Node) -> Value:
    return places.read(reference(context, node))


def _in_range(context: Context, value: Value, is_cast: bool = False) -> Value:
    """A run-time integer of 64 bits or more is wrapped by a variable of its type."""
    overflows = type(value) is Number and (is_cast or value.type.kind == "uint") and not value.fits(value.type)
    return cells.held(context.flow, value) if overflows else value


def _widened(context: Context, value: Value) -> Value:
    """Quantinuum computes on machine words, and cuts a result down only as a register takes it."""
    if context.origin.is_quantinuum and isinstance(value, (Bits, Number)) and value.type.is_pattern:
        return casts.convert(value, Type("uint", max(value.type.width, table.QUANTINUUM_WORD)))
    return value


def _unary(context: Context, node: ast.UnaryExpression) -> Value:
    value = operand(context, node.expression)
    return _in_range(context, operators.unary(node.op.name, _widened(context, value) if node.op.name == "~" else value))


def _binary(context: Context, node: ast.BinaryExpression) -> Value:
    symbol, left = node.op.name, before(context, operand(context, node.lhs), node.rhs)
    if symbol in ("&&", "||"):
        return _logical(context, node, values.truth(left))
    right = operand(context, node.rhs)
    if symbol == "/" and (whole := _known_integers(left, right)) and whole[1] and whole[0] % whole[1]:
        if context.version == 2:
            return Real.of(whole[0]) / Real.of(whole[1])
        context.truncation = context.truncation or (f"{whole[0]}/{whole[1]}", node)
    return _in_range(context, operators.binary(symbol, _widened(context, left) if symbol == "<<" else left, right))


def _known_integers(*sides: Value) -> list[int]:
    found = [side.expression if isinstance(side, Number) and side.type.is_integer else side for side in sides]
    whole = [side for side in found if type(side) is int]
    return whole if len(whole) == len(sides) else []


def _logical(context: Context, node: ast.BinaryExpression, first: classical.Expression) -> Value:
    """If the right side needs statements of its own, they run only where it decides the result."""
    is_or, flow = node.op.name == "||", context.flow
    if not isinstance(first, tuple):
        return is_or if first == is_or else values.boolean(values.truth(operand(context, node.rhs)))
    if id(node) not in context.branching and context.subroutines.keys().isdisjoint(context.effects(node.rhs).calls):
        with flow.out.recording() as statements:
            second = values.truth(operand(context, node.rhs))
        if not statements.block:
            return values.boolean((classical.disjunction if is_or else classical.conjunction)(first, second))
        context.branching[id(node)] = node  # A trial at every level would double the work with each.
    result = cells.new_bits(flow, "either", BIT)
    result.write(Condition(first))
    undecided = classical.negate(result.bit(0)) if is_or else result.bit(0)
    flow.branch(undecided, lambda: result.write(evaluate(context, node.rhs)))
    return result.read()


def parameter(context: Context, node: Node) -> Real | Varying | Complex:
    """An angle or a power, where an integer division that truncates is nearly always a slip."""
    context.truncation = None
    value = operand(context, node)
    if context.truncation:
        division, where = context.truncation
        context.warn(f"{division} is an integer division in OpenQASM 3; write {division}.0 for the fraction", where)
    try:
        return value if isinstance(value, Complex) else values.real(value)
    except CompileError as error:
        error._place(context.locate(node))
        raise


def _function(context: Context, node: ast.FunctionCall) -> Value:
    name = node.name.name
    if name in context.subroutines:
        return context.call(node)
    if name not in FUNCTIONS:
        if name in context.gates or name in context.included:
            raise CompileError(f"'{name}' is a gate, and needs qubits to act on", f"write {name}(...) q;")
        raise CompileError(f"no function named '{name}'", suggestion(name, [*context.subroutines, *FUNCTIONS]))
    arity, function = FUNCTIONS[name]
    if len(node.arguments) != arity:
        raise CompileError(f"'{name}' takes {arity} argument(s), but got {len(node.arguments)}")
    if name in table.FORMS:
        context.warn(table.FORMS[name], node)
    return _in_range(context, function(*operands(context, node.arguments)))


def _size_of(context: Context, node: ast.SizeOf) -> Number:
    shape = indexing.shape(reference(context, node.target))
    dimension = known_integer(context, node.index, "a dimension") if node.index else 0
    if not 0 <= dimension < len(shape):
        raise CompileError("sizeof needs an array with that many dimensions")
    return Number.of(shape[dimension], UINT)


def _measurement(context: Context, node: ast.QuantumMeasurement) -> Value:
    measured = qubits(context, node.qubit)
    cell = cells.new_bits(context.flow, "outcome", Type("bit", None if measured.single else len(measured.wires)))
    for index, wire in enumerate(measured.wires):
        cell.measure(wire, index)
    return cell.read()


def _cast(context: Context, node: ast.Cast) -> Value:
    kind = read_type(context, node.type)
    return _in_range(context, casts.convert(operand(context, node.argument), kind), is_cast=True)


def stacked(rows: Sequence[Value]) -> Array:
    shapes = {row.shape if isinstance(row, Array) else () for row in rows}
    if len(shapes) > 1:
        raise CompileError("the rows of an array must be of one size")
    items = [item for row in rows for item in (row.items if isinstance(row, Array) else (row,))]
    return Array((len(rows), *next(iter(shapes), ())), tuple(items))


def _duration(_: Context, node: ast.DurationLiteral) -> Duration:
    if math.isinf(node.value):
        raise CompileError("this duration is too large")
    length = Real.parse(repr(node.value)).scaled(_SECONDS.get(node.unit.name, Fraction(1)))
    return Duration(length, "dt" if node.unit.name == "dt" else "s")


_RULES: dict[type, Callable[[Context, Any], Value]] = {
    ast.Identifier: _read,
    ast.IndexedIdentifier: _read,
    ast.IndexExpression: _read,
    ast.Concatenation: _read,
    ast.IntegerLiteral: lambda _, node: node.value,
    ast.BooleanLiteral: lambda _, node: node.value,
    ast.BitstringLiteral: lambda _, node: Bits.register(values.digits(node.value, node.width)),
    ast.ImaginaryLiteral: lambda _, node: Complex() if node.value else reals.ZERO,
    ast.DurationLiteral: _duration,
    ast.DurationOf: lambda _, node: Duration(reals.ZERO, None),
    ast.ArrayLiteral: lambda context, node: stacked(operands(context, node.values)),
    Decimal: lambda _, node: Real.parse(node.text),
    ast.UnaryExpression: _unary,
    ast.BinaryExpression: _binary,
    ast.FunctionCall: _function,
    ast.Cast: _cast,
    ast.SizeOf: _size_of,
    ast.QuantumMeasurement: _measurement,
}
"""Each rule takes the class of node that it is listed under."""
