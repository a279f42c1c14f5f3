"""Runs one statement: declarations, assignments and measurements here, the rest by dispatch."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from openqasm3 import ast

from qcc.errors import CompileError
from qcc.frontend import analysis, control, expressions, gates, operators, reference, values
from qcc.frontend.cells import BitCell, BitView, Cell, IntegerCell, StoredCell, Type
from qcc.frontend.context import Context, Definition
from qcc.frontend.source import Chunk, SourceFile
from qcc.frontend.values import Bits, Qubits, Runtime, Value


def run(context: Context, node: Any) -> None:
    try:
        rule = _RULES.get(type(node))
        if rule is None:
            raise CompileError(f"qcc does not compile {_UNSUPPORTED.get(type(node), 'this kind of statement')}")
        rule(context, node)
    except CompileError as error:
        error._place(context.locate(node))
        raise
    if not context.call_depth and type(node) is ast.BranchingStatement:
        context.out.settle()


def _declare_qubits(context: Context, node: ast.QubitDeclaration) -> None:
    name = node.qubit.name
    context.bind(name, context.add_register(name, expressions.size(context, node.size)))


def _new_variable(context: Context, node: Any, is_output: bool = False) -> Cell:
    kind = expressions.read_type(context, node.type)
    cell = context.new_cell(node.identifier.name, kind, is_global=context.at_top())
    if isinstance(cell, StoredCell) and context.at_top() and (is_output or kind.kind == "bit"):
        cell.target()[0].is_output = is_output
    return cell


def _declare_variable(context: Context, node: ast.ClassicalDeclaration) -> None:
    cell, start = _new_variable(context, node), node.init_expression
    if isinstance(start, ast.QuantumMeasurement):
        context.bind(cell.name, cell)
        measurement = ast.QuantumMeasurementStatement(start, node.identifier)
        control.unless_jumped(context, measurement, lambda: _measure(context, measurement))
        return
    if start is not None:
        _write(context, cell, expressions.evaluate(context, start))
    context.bind(cell.name, cell)


def _constant(context: Context, node: Any, value: Value) -> None:
    kind = expressions.read_type(context, node.type)
    value = kind.convert(value)
    if isinstance(value, (Runtime, values.Varying)) or (isinstance(value, Bits) and tuple in map(type, value.bits)):
        raise CompileError("a constant must be known at compile time, but this depends on a measurement")
    context.bind(node.identifier.name, Cell(node.identifier.name, kind, value, constant=True))


def _parameter(context: Context, name: str, given: object, is_array: bool) -> Value:
    """A parameter is written as an OpenQASM expression, in which 1/2 is a half."""
    if isinstance(given, (list, tuple)):
        return [_parameter(context, name, item, isinstance(item, (list, tuple))) for item in given]
    text = str(given).lower() if isinstance(given, bool) else str(given)
    outer = context.chunk, context.version
    context.chunk, context.version = Chunk(SourceFile(f"--param {name}", f"int _ = {text};", 0), 0), 2
    try:
        parsed = reference.parse(context.chunk.file.text, context.chunk, 3)
        if len(parsed) != 1:
            raise CompileError("expected one expression")
        return expressions.evaluate(context, parsed[0].init_expression)
    except CompileError as error:
        hint = "write an array as {1, 2, 3}" if is_array else "give a number or an expression such as pi/8"
        raise CompileError(f"--param {name}={text} has no value: {error._message}", hint) from None
    finally:
        context.chunk, context.version = outer


def _declare_io(context: Context, node: ast.IODeclaration) -> None:
    name = node.identifier.name
    if node.io_identifier == ast.IOKeyword.output:
        context.bind(name, _new_variable(context, node, is_output=True))
        return
    if name not in context.options.params:
        raise CompileError(
            f"input '{name}' has no value", f"pass --param {name}=VALUE", context.locate(node.identifier)
        )
    context.inputs.add(name)
    value = _parameter(context, name, context.options.params[name], isinstance(node.type, ast.ArrayType))
    if isinstance(node.type, (ast.IntType, ast.UintType)) and not isinstance(value, Bits):
        value = values.known_integer(value, "an input")
    _constant(context, node, value)


def _write(context: Context, target: Any, value: Value) -> None:
    if not isinstance(target, (Cell, BitView)) or getattr(target, "constant", False):
        raise CompileError("only a variable can be assigned to, and this is not one")
    if isinstance(target, BitCell) and isinstance(value, Bits) and value.kind == target.type.kind == "bit":
        target = expressions.as_view(target) if len(value.bits) != len(target.bits) else target
    target.write(context.out, value)


def _write_item(context: Context, cell: Cell, indices: list[Any], value: Value) -> None:
    if cell.depth != context.region_depth or isinstance(value, (Runtime, values.Varying)):
        raise CompileError("qcc does not compile an array that changes at run time")
    if len(indices) > len(cell.type.dimensions):
        raise CompileError("qcc does not compile an assignment to one bit of an array's item")
    holder = cell.read()
    for index in indices[:-1]:
        holder = holder[values.known_integer(expressions.positions(context, index, len(holder)), "an index")]
    at = expressions.positions(context, indices[-1], len(holder))
    shape = cell.type.dimensions[len(indices) :]
    chosen, items = ([at], [value]) if isinstance(at, int) else (at, value)
    for place, item in zip(chosen, Type(cell.type.kind, cell.type.size, (len(chosen), *shape)).convert(items)):
        holder[place] = item


def _store(context: Context, lvalue: Any, value: Value) -> None:
    base, indices = expressions.path(lvalue)
    cell = expressions.reference(context, base)
    if indices and isinstance(cell, IntegerCell):
        bits = context.new_cell("#bits", Type("bit", cell.type.size or values.INTEGER_WIDTH - 1))
        bits.write(context.out, cell.read())
        _write(context, expressions.select(context, bits, indices[0]), value)
        cell.write(context.out, bits.read())
    elif indices and isinstance(cell, Cell) and cell.type.dimensions and not cell.constant:
        _write_item(context, cell, indices, value)
    else:
        _write(context, expressions.reference(context, lvalue), value)


def _assign(context: Context, node: ast.ClassicalAssignment) -> None:
    value = expressions.evaluate(context, node.rvalue)
    if node.op.name != "=":
        value = operators.binary(node.op.name[:-1], expressions.evaluate(context, node.lvalue), value)
    _store(context, node.lvalue, value)


def _measure(context: Context, node: ast.QuantumMeasurementStatement) -> None:
    if not isinstance(node.measure, ast.QuantumMeasurement):
        raise CompileError("qcc does not compile a gate call that returns a value: that is pulse-level code")
    wires = expressions.qubits(context, node.measure.qubit).wires
    if node.target is None:
        for wire in wires:
            context.out.measure(wire, None)
        return
    try:
        target = expressions.as_view(expressions.reference(context, node.target))
    except CompileError as error:
        error._place(context.locate(node.target))
        raise
    if not isinstance(target, BitView):
        _store(context, node.target, expressions.evaluate(context, node.measure))
        return
    if len(target.places) != len(wires):
        raise CompileError(f"cannot measure {len(wires)} qubit(s) into {len(target.places)} bit(s)")
    for wire, (cell, index) in zip(wires, target.places):
        cell.measure(context.out, wire, index)


def _reset(context: Context, node: ast.QuantumReset) -> None:
    for wire in expressions.qubits(context, node.qubits).wires:
        context.out.reset(wire)


def _barrier(context: Context, node: ast.QuantumBarrier) -> None:
    named = [wire for operand in node.qubits for wire in expressions.qubits(context, operand).wires]
    wires = tuple(dict.fromkeys(named)) if node.qubits else tuple(range(context.program.width))
    if wires:
        context.out.barrier(wires)


def _alias(context: Context, node: ast.AliasStatement) -> None:
    target = expressions.as_view(expressions.reference(context, node.value))
    if not isinstance(target, (Qubits, BitView)):
        raise CompileError("let names qubits or bits, and this is neither")
    context.bind(node.target.name, target)


def _define_subroutine(context: Context, node: ast.SubroutineDefinition) -> None:
    name = node.name.name
    if name in context.subroutines or name in context.gates or name in context.globals:
        raise CompileError(f"'{name}' is defined twice", location=context.locate(node.name))
    body = [(context.chunk, statement) for statement in node.body]
    context.subroutines[name] = Definition(node, body, gates.least_work(context, body))


def _delay(context: Context, node: ast.DelayInstruction) -> None:
    for operand in node.qubits:
        expressions.qubits(context, operand)
    context.warn("delay is dropped: qcc does not keep timing", node)


def _box(context: Context, node: ast.Box) -> None:
    context.warn("box is dropped, and its body is kept", node)
    control.run_block(context, node.body)


def _expression(context: Context, node: ast.ExpressionStatement) -> None:
    inner = node.expression
    if isinstance(inner, ast.Identifier) and (inner.name in context.gates or inner.name in context.included):
        raise CompileError(f"gate '{inner.name}' needs qubits to act on")
    expressions.evaluate(context, inner)


def _extern(context: Context, node: ast.ExternDeclaration) -> None:
    raise CompileError(f"qcc does not compile extern functions, such as '{node.name.name}'", "define it with def")


_RULES: dict[type, Callable[[Context, Any], None]] = {
    ast.QuantumGate: gates.apply,
    ast.QuantumPhase: gates.apply,
    ast.QuantumGateDefinition: lambda c, node: gates.define(c, node, [(c.chunk, inner) for inner in node.body]),
    ast.QubitDeclaration: _declare_qubits,
    ast.ClassicalDeclaration: _declare_variable,
    ast.ConstantDeclaration: lambda c, node: _constant(c, node, expressions.evaluate(c, node.init_expression)),
    ast.IODeclaration: _declare_io,
    ast.ClassicalAssignment: _assign,
    ast.QuantumMeasurementStatement: _measure,
    ast.QuantumReset: _reset,
    ast.QuantumBarrier: _barrier,
    ast.AliasStatement: _alias,
    ast.SubroutineDefinition: _define_subroutine,
    ast.DelayInstruction: _delay,
    ast.Box: _box,
    ast.ExpressionStatement: _expression,
    ast.ExternDeclaration: _extern,
    ast.CompoundStatement: lambda c, node: control.run_block(c, node.statements),
    ast.BranchingStatement: control.run_if,
    ast.SwitchStatement: control.run_switch,
    ast.ForInLoop: control.run_for,
    ast.WhileLoop: control.run_while,
    ast.ReturnStatement: control.run_return,
    ast.BreakStatement: lambda c, _: control.jump(c, analysis.BREAK),
    ast.ContinueStatement: lambda c, _: control.jump(c, analysis.CONTINUE),
    ast.EndStatement: lambda c, _: control.jump(c, analysis.END),
}
if nop := getattr(ast, "QuantumNop", None):  # It came with OpenQASM 3.1.
    _RULES[nop] = lambda context, node: context.warn("nop is dropped", node)
_UNSUPPORTED: dict[type, str] = {
    ast.CalibrationGrammarDeclaration: "pulse-level code (defcalgrammar)",
    ast.CalibrationStatement: "pulse-level code (cal)",
    ast.CalibrationDefinition: "pulse-level code (defcal)",
    ast.Pragma: "a pragma in the middle of a line",
}
