"""Runs one statement: declarations, assignments and measurements here, the rest by dispatch."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import analysis, control, expressions, gates, inputs, loops, subroutines
from qcc.frontend.classical import casts, cells, indexing, operators, places, values
from qcc.frontend.classical.cells import BitCell, StoredCell
from qcc.frontend.classical.datatypes import Type
from qcc.frontend.classical.places import ArrayView, BitView, Choice, Meaning
from qcc.frontend.classical.values import Bits, Number, Qubits
from qcc.frontend.context import Context
from qcc.frontend.dialects import table


def run(context: Context, node: ast.Statement) -> None:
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
    context.bind(name, context.add_register(name, expressions.size(context, node.size, least=0)))


def _declared_type(context: Context, node: ast.ClassicalType) -> tuple[Type, tuple[int, ...] | None]:
    """A scalar type, and an array's shape."""
    if not isinstance(node, ast.ArrayType):
        return expressions.read_type(context, node), None
    shape = tuple(expressions.size(context, length, least=0) or 0 for length in node.dimensions)
    limits.check(math.prod(shape), limits.BITS, "items in an array")
    return expressions.read_type(context, node.base_type), shape


def _new_variable(context: Context, node: ast.ClassicalDeclaration | ast.IODeclaration) -> Meaning:
    name, (kind, shape) = node.identifier.name, _declared_type(context, node.type)
    is_output = isinstance(node, ast.IODeclaration)
    if shape is not None:
        found: Meaning = ArrayView(shape, tuple([context.new_cell(name, kind) for _ in range(math.prod(shape))]))
    else:
        found = context.new_cell(name, kind, is_global=context.at_top())
    if not isinstance(found, StoredCell):
        if is_output:
            raise CompileError(
                f"the output '{name}' is {'an array' if shape else f'of type {kind}'}, which qcc cannot write",
                "an output can be bits, a bool, an integer or an angle[n]",
            )
    elif found.is_global and found.known and (is_output or kind.kind == "bit"):
        found.target(0)[0].is_output = is_output
    return found


def _declare_variable(context: Context, node: ast.ClassicalDeclaration) -> None:
    variable, start = _new_variable(context, node), node.init_expression
    try:
        if isinstance(start, ast.QuantumMeasurement):
            _measure_into(context, start, variable)
        elif start is not None:
            places.write(variable, expressions.evaluate(context, start))
            if context.options.flat and context.options.max_ancillas == 0 and isinstance(variable, BitCell):
                variable.trust_zeros()  # The flat form needs an ancilla to set a bit.
    finally:  # An `end` in the initialiser leaves it declared.
        context.bind(node.identifier.name, variable)


def _declare_constant(context: Context, node: ast.ConstantDeclaration) -> None:
    value = expressions.evaluate(context, node.init_expression)
    if not values.is_known(value):
        raise CompileError("a constant must be known at compile time, but this depends on a measurement")
    context.bind(node.identifier.name, casts.convert(value, expressions.read_type(context, node.type)))


def _declare_io(context: Context, node: ast.IODeclaration) -> None:
    if node.io_identifier == ast.IOKeyword.output:
        context.bind(node.identifier.name, _new_variable(context, node))
    else:
        context.bind(node.identifier.name, inputs.value_of(context, node, *_declared_type(context, node.type)))


def _assign(context: Context, node: ast.ClassicalAssignment) -> None:
    value = expressions.before(context, expressions.operand(context, node.rvalue), node.lvalue)
    target = expressions.reference(context, node.lvalue)
    if node.op.name != "=":
        value = operators.binary(node.op.name[:-1], places.read(target), value)
    if context.version == 2 and isinstance(value, (Bits, Number)):  # There, registers are integers of any width.
        value = casts.convert(value, Type("uint", value.type.size)) if value.type.kind == "bit" else value
    if context.origin.is_quantinuum and isinstance(target, BitView) and target.single:
        value = values.boolean(values.digits(value, 1)[0])
    places.write(target, cells.held(context.flow, value) if isinstance(target, Choice) else value)


def _measure_into(context: Context, node: ast.QuantumMeasurement, target: Meaning) -> None:
    target = indexing.as_view(target)
    if not isinstance(target, BitView):
        places.write(target, expressions.evaluate(context, node))
        return
    wires = expressions.qubits(context, node.qubit).wires
    if len(target.slots) != len(wires):
        raise CompileError(f"cannot measure {len(wires)} qubit(s) into {len(target.slots)} bit(s)")
    for wire, (cell, index) in zip(wires, target.slots):
        cell.measure(wire, index)


def _measure(context: Context, node: ast.QuantumMeasurementStatement) -> None:
    if not isinstance(node.measure, ast.QuantumMeasurement):
        raise CompileError("qcc does not compile a gate call that returns a value: that is pulse-level code")
    if node.target is None:
        for wire in expressions.qubits(context, node.measure.qubit).wires:
            context.out.measure(wire, None)
        return
    try:
        target = expressions.reference(context, node.target)
    except CompileError as error:
        error._place(context.locate(node.target))
        raise
    _measure_into(context, node.measure, target)


def _reset(context: Context, node: ast.QuantumReset) -> None:
    for wire in expressions.qubits(context, node.qubits).wires:
        context.out.reset(wire)


def _barrier(context: Context, node: ast.QuantumBarrier) -> None:
    named: list[int] = []
    for operand in node.qubits:
        if context.origin.is_quantinuum and isinstance(expressions.reference(context, operand), (BitCell, BitView)):
            context.warn(table.FORMS["barrier on bits"], operand)
        else:
            named += expressions.qubits(context, operand).wires
    wires = tuple(dict.fromkeys(named)) if node.qubits else tuple(range(context.program.width))
    if wires:
        context.out.barrier(wires)


def _alias(context: Context, node: ast.AliasStatement) -> None:
    target = indexing.as_view(expressions.reference(context, node.value))
    if not isinstance(target, (Qubits, BitView)):
        raise CompileError("let names qubits or bits, and this is neither")
    context.bind(node.target.name, target)


def _delay(context: Context, node: ast.DelayInstruction) -> None:
    for operand in node.qubits:
        expressions.qubits(context, operand)
    context.warn("delay is dropped: qcc does not keep timing", node)


def _box(context: Context, node: ast.Box) -> None:
    context.warn("box is dropped, and its body is kept", node)
    control.run_block(context, node.body)


def _expression(context: Context, node: ast.ExpressionStatement) -> None:
    inner = node.expression
    name, arguments = (inner.name, inner.arguments) if isinstance(inner, ast.FunctionCall) else (inner, [])
    gate = context.gates.get(name.name) if isinstance(name, ast.Identifier) else None
    if gate and not gate.node.qubits:
        gates.apply(context, ast.QuantumGate([], gate.node.name, arguments, []))
    elif isinstance(inner, ast.Identifier) and (gate or inner.name in context.included):
        raise CompileError(f"gate '{inner.name}' needs qubits to act on")
    else:
        expressions.evaluate(context, inner)


def _extern(context: Context, node: ast.ExternDeclaration) -> None:
    raise CompileError(f"qcc does not compile extern functions, such as '{node.name.name}'", "define it with def")


_RULES: dict[type, Callable[[Context, Any], None]] = {
    ast.QuantumGate: gates.apply,
    ast.QuantumPhase: gates.apply,
    ast.QuantumGateDefinition: lambda c, node: gates.define(c, node, [(c.chunk, inner) for inner in node.body]),
    ast.QubitDeclaration: _declare_qubits,
    ast.ClassicalDeclaration: _declare_variable,
    ast.ConstantDeclaration: _declare_constant,
    ast.IODeclaration: _declare_io,
    ast.ClassicalAssignment: _assign,
    ast.QuantumMeasurementStatement: _measure,
    ast.QuantumReset: _reset,
    ast.QuantumBarrier: _barrier,
    ast.AliasStatement: _alias,
    ast.SubroutineDefinition: subroutines.define,
    ast.DelayInstruction: _delay,
    ast.Box: _box,
    ast.ExpressionStatement: _expression,
    ast.ExternDeclaration: _extern,
    ast.CompoundStatement: lambda c, node: control.run_block(c, node.statements),
    ast.BranchingStatement: control.run_if,
    ast.SwitchStatement: control.run_switch,
    ast.ForInLoop: loops.run_for,
    ast.WhileLoop: loops.run_while,
    ast.ReturnStatement: subroutines.run_return,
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
