"""Evaluates expressions, types, indices and qubit operands."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from typing import Any

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import analysis, operators, reals, scanner, values
from qcc.frontend.cells import BitCell, BitView, Cell, Type
from qcc.frontend.context import Context, suggestion
from qcc.frontend.reals import Real
from qcc.frontend.reference import Decimal
from qcc.frontend.values import Bits, Qubits, Runtime, Value
from qcc.ir import classical

_KINDS: dict[type, str] = {
    ast.BitType: "bit", ast.BoolType: "bool", ast.IntType: "int", ast.UintType: "uint", ast.FloatType: "float",
    ast.AngleType: "angle", ast.DurationType: "duration", ast.StretchType: "duration",
}  # fmt: skip


def evaluate(context: Context, node: Any) -> Value:
    try:
        rule = _RULES.get(type(node))
        if rule is None:
            raise CompileError(f"qcc does not compile {_UNSUPPORTED.get(type(node), 'this kind of expression')}")
        return rule(context, node)
    except CompileError as error:
        error._place(context.locate(node))
        raise


def known_integer(context: Context, node: Any, what: str) -> int:
    if type(node) is ast.IntegerLiteral:
        return node.value
    try:
        return values.known_integer(evaluate(context, node), what)
    except CompileError as error:
        error._place(context.locate(node))
        raise


def size(context: Context, node: Any) -> int | None:
    if node is None:
        return None
    count = known_integer(context, node, "a size")
    if count < 1:
        raise CompileError(f"a size must be 1 or more, but is {count}", location=context.locate(node))
    return count


def read_type(context: Context, node: Any) -> Type:
    if isinstance(node, ast.ArrayType):
        dimensions = tuple(size(context, dimension) or 0 for dimension in node.dimensions)
        limits.check(math.prod(dimensions), limits.BITS, "items in an array")
        element = read_type(context, node.base_type)
        return Type(element.kind, element.size, dimensions)
    if type(node) not in _KINDS:
        raise CompileError("qcc does not compile complex numbers")
    kind, width = _KINDS[type(node)], size(context, getattr(node, "size", None))
    limits.check(width or 0, limits.BITS if kind == "bit" else limits.INTEGER_BITS, "bits in a variable")
    return Type(kind, width)


def read_range(context: Context, node: ast.RangeDefinition, length: int | None = None) -> range:
    """Both ends are included. Within a register, an end may be left out or counted from the back."""
    step = 1 if node.step is None else known_integer(context, node.step, "a step")
    if step == 0:
        raise CompileError("the step of a range cannot be 0")
    ends = []
    for part, is_low in ((node.start, step > 0), (node.end, step < 0)):
        if part is not None:
            end = known_integer(context, part, "the end of a range")
            ends.append(end if length is None else _checked_index(end, length))
        elif length is None:
            raise CompileError("this range needs both its ends")
        else:
            ends.append(0 if is_low else length - 1)
    return range(ends[0], ends[1] + (1 if step > 0 else -1), step)


def _checked_index(index: int, length: int) -> int:
    if not -length <= index < length:
        raise CompileError(f"index {index} is out of range for a size of {length}")
    return index % length


def positions(context: Context, index: Any, length: int) -> int | Sequence[int]:
    if isinstance(index, ast.DiscreteSet):
        return [_checked_index(known_integer(context, item, "an index"), length) for item in index.values]
    if isinstance(index, ast.RangeDefinition):
        chosen = read_range(context, index, length)
        if not chosen:
            raise CompileError("this range is empty")
        return chosen
    return _checked_index(known_integer(context, index, "an index"), length)


def path(node: Any) -> tuple[Any, list[Any]]:
    """What is indexed, and its indices in order."""
    base: Any
    if isinstance(node, ast.IndexedIdentifier):
        base, groups = node.name, node.indices
    else:
        base, groups = node, []
        while isinstance(base, ast.IndexExpression):
            base, groups = base.collection, [base.index, *groups]
    return base, [index for group in groups for index in (group if isinstance(group, list) else [group])]


def select(context: Context, target: Any, index: Any) -> Any:
    """One index applied. Bits of a variable stay a view, so that they can be written."""
    if isinstance(target, BitCell) and target.type.size:
        at = positions(context, index, len(target.bits))
        single = isinstance(at, int)
        return BitView(((target, at),) if isinstance(at, int) else tuple((target, i) for i in at), single)
    if isinstance(target, Cell):
        value = target.read()
        is_integer = target.type.kind in ("int", "uint") and not target.type.dimensions
        target = values.to_bits(value, target.type.size or values.INTEGER_WIDTH, "bit") if is_integer else value
    elif type(target) is int:
        target = Bits.of(target, values.INTEGER_WIDTH)
    items: Sequence[Any]
    if isinstance(target, (Qubits, BitView)) and not target.single:
        items = target.wires if isinstance(target, Qubits) else target.places
    elif isinstance(target, (Bits, list)):
        items = target.bits if isinstance(target, Bits) else target
    else:
        raise CompileError("this is a single value, not a register, so it has no index")
    at = positions(context, index, len(items))
    chosen: tuple[Any, ...] = (items[at],) if isinstance(at, int) else tuple([items[i] for i in at])
    if isinstance(target, (Qubits, BitView)):
        return type(target)(chosen, isinstance(at, int))
    if isinstance(target, Bits):
        return values.wrap(chosen[0]) if isinstance(at, int) else Bits(chosen)
    return chosen[0] if isinstance(at, int) else list(chosen)


def reference(context: Context, node: Any) -> Any:
    """Like `evaluate`, but a variable is not read."""
    if type(node) is ast.Identifier:
        return _physical_qubit(context, node) if node.name[0] == "$" else context.lookup(node.name)
    if isinstance(node, (ast.IndexedIdentifier, ast.IndexExpression)):
        base, indices = path(node)
        target = reference(context, base)
        for index in indices:
            target = select(context, target, index)
        return target
    if isinstance(node, ast.Concatenation):
        left, right = (as_view(reference(context, side)) for side in (node.lhs, node.rhs))
        if isinstance(left, Qubits) and isinstance(right, Qubits):
            limits.check(len(left.wires) + len(right.wires), limits.QUBITS, "qubits")
            return Qubits((*left.wires, *right.wires))
        if isinstance(left, BitView) and isinstance(right, BitView):
            limits.check(len(left.places) + len(right.places), limits.BITS, "bits")
            return BitView(left.places + right.places)
        raise CompileError("'++' joins two qubit registers or two bit registers")
    return evaluate(context, node)


def as_view(target: Any) -> Any:
    if isinstance(target, BitCell):
        return BitView(tuple((target, i) for i in range(len(target.bits))), target.type.size is None)
    return target


def qubits(context: Context, node: Any) -> Qubits:
    found = evaluate(context, node)
    if not isinstance(found, Qubits):
        raise CompileError(f"expected a qubit, but this is {values.describe(found)}", location=context.locate(node))
    return found


def _physical_qubit(context: Context, node: ast.Identifier) -> Qubits:
    if "$" not in context.globals:
        texts = [scanner.blank_comments(file, lambda *_: None) for file in context.sources.files]
        highest = max(int(number) for text in texts for number in re.findall(r"\$([0-9]+)", text))
        name = "physical" if "q" in context.globals else "q"
        context.warn(f"physical qubits become the register {name}[{highest + 1}]", node)
        context.globals["$"] = context.add_register(name, highest + 1)
    wires = context.globals["$"].wires
    return Qubits((wires[_checked_index(int(node.name[1:]), len(wires))],), single=True)


def _read(context: Context, node: Any) -> Value:
    found = reference(context, node)
    return found.read() if isinstance(found, (Cell, BitView)) else found


def _sized(context: Context, node: Any) -> Value:
    """An unsigned variable as its bits, for the operators whose result depends on the width."""
    found = reference(context, node)
    value = found.read() if isinstance(found, (Cell, BitView)) else found
    kind = (
        found.type if isinstance(found, Cell) else read_type(context, node.type) if isinstance(node, ast.Cast) else None
    )
    return values.to_bits(value, kind.size, "uint") if kind and kind.kind == "uint" and kind.size else value


def _unary(context: Context, node: ast.UnaryExpression) -> Value:
    symbol = node.op.name
    return operators.unary(symbol, (_sized if symbol == "~" else evaluate)(context, node.expression))


def _binary(context: Context, node: ast.BinaryExpression) -> Value:
    symbol, left = node.op.name, evaluate(context, node.lhs)
    if symbol in ("&&", "||"):
        first = values.truth(left)
        if first is (symbol == "||"):
            return first
        if analysis.of(context, node).calls:
            return _short_circuit(context, node, first)
        join = classical.conjunction if symbol == "&&" else classical.disjunction
        return values.wrap(join(first, values.truth(evaluate(context, node.rhs))))
    right = evaluate(context, node.rhs)
    if symbol == "/" and type(left) is int and type(right) is int and right and left % right:
        if context.version == 2:
            return Real.of(left) / Real.of(right)
        context.truncation = context.truncation or (f"{left}/{right}", node)
    return operators.binary(symbol, left, right)


def _short_circuit(context: Context, node: ast.BinaryExpression, first: Any) -> Value:
    """The right side may act on qubits, so it must run only where it decides the result."""
    result = context.new_cell("#either", Type("bit"))
    result.write(context.out, values.wrap(first))
    with context.scope():
        context.bind("#either", result)
        name = ast.Identifier("#either")
        undecided = name if node.op.name == "&&" else ast.UnaryExpression(ast.UnaryOperator["!"], name)
        assignment = ast.ClassicalAssignment(name, ast.AssignmentOperator["="], node.rhs)
        context.run(ast.BranchingStatement(undecided, [assignment], []))
    return result.read()


def number(context: Context, node: Any) -> Value:
    """An angle or a power, where an integer division that truncates is nearly always a slip."""
    context.truncation = None
    value = evaluate(context, node)
    if context.truncation:
        division, where = context.truncation
        context.warn(f"{division} is an integer division in OpenQASM 3; write {division}.0 for the fraction", where)
    try:
        return values.real(value)
    except CompileError as error:
        error._place(context.locate(node))
        raise


def _function(context: Context, node: ast.FunctionCall) -> Value:
    name = node.name.name
    if name in context.subroutines:
        return context.call(node)
    arity = 1 if name in reals.FUNCTIONS or name == "popcount" else 2 if name in ("mod", "pow", "rotl", "rotr") else 0
    if not arity:
        if name in context.gates or name in context.included:
            raise CompileError(f"'{name}' is a gate, and needs qubits to act on", f"write {name}(...) q;")
        raise CompileError(f"no function named '{name}'", suggestion(name, [*context.subroutines, *reals.FUNCTIONS]))
    if len(node.arguments) != arity:
        raise CompileError(f"'{name}' takes {arity} argument(s), but got {len(node.arguments)}")
    if name in reals.FUNCTIONS:
        return reals.apply_function(name, values.known_real(evaluate(context, node.arguments[0])))
    if name in ("mod", "pow"):
        return operators.binary("%" if name == "mod" else "**", *(evaluate(context, side) for side in node.arguments))
    word = _sized(context, node.arguments[0])
    if name == "popcount":
        total: Value = 0
        for bit in (word if isinstance(word, Bits) else values.to_bits(word, values.INTEGER_WIDTH, "bit")).bits:
            total = operators.binary("+", total, values.wrap(bit))
        return total
    if not isinstance(word, Bits):
        raise CompileError(f"'{name}' needs a bit register or a uint with a width")
    distance = known_integer(context, node.arguments[1], "a distance") * (-1 if name == "rotl" else 1) % len(word.bits)
    return Bits(word.bits[distance:] + word.bits[:distance], word.kind)


def _size_of(context: Context, node: ast.SizeOf) -> int:
    target = evaluate(context, node.target)
    for _ in range(known_integer(context, node.index, "a dimension") if node.index else 0):
        target = target[0] if isinstance(target, list) else None
    if not isinstance(target, (list, Bits, Qubits)):
        raise CompileError("sizeof needs an array with that many dimensions")
    return len(target.wires if isinstance(target, Qubits) else target.bits if isinstance(target, Bits) else target)


def _measurement(context: Context, node: ast.QuantumMeasurement) -> Value:
    measured = qubits(context, node.qubit)
    cell = context.new_cell("#outcome", Type("bit", None if measured.single else len(measured.wires)))
    assert isinstance(cell, BitCell)
    for index, wire in enumerate(measured.wires):
        cell.measure(context.out, wire, index)
    return cell.read()


def _cast(context: Context, node: ast.Cast) -> Value:
    kind, value = read_type(context, node.type), evaluate(context, node.argument)
    if kind == Type("int") and isinstance(value, Runtime):
        return Runtime(values.integer(value))
    return kind.convert(value)


_RULES: dict[type, Callable[[Context, Any], Value]] = {
    ast.Identifier: _read,
    ast.IndexedIdentifier: _read,
    ast.IndexExpression: _read,
    ast.Concatenation: _read,
    ast.IntegerLiteral: lambda _, node: node.value,
    ast.BooleanLiteral: lambda _, node: node.value,
    ast.BitstringLiteral: lambda _, node: Bits.of(node.value, node.width),
    ast.DurationLiteral: lambda _, node: values.Duration(),
    ast.DurationOf: lambda _, node: values.Duration(),
    ast.ArrayLiteral: lambda context, node: [evaluate(context, item) for item in node.values],
    Decimal: lambda _, node: Real.parse(node.text),
    ast.UnaryExpression: _unary,
    ast.BinaryExpression: _binary,
    ast.FunctionCall: _function,
    ast.Cast: _cast,
    ast.SizeOf: _size_of,
    ast.QuantumMeasurement: _measurement,
}
_UNSUPPORTED: dict[type, str] = {ast.ImaginaryLiteral: "complex numbers"}
