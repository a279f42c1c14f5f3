"""Defines subroutines, and runs each call in place."""

from __future__ import annotations

from functools import partial

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import control, expressions, gates
from qcc.frontend.analysis import END, RETURN
from qcc.frontend.classical import casts, cells, places, values
from qcc.frontend.classical.places import ArrayView, Choice, Meaning, ReadOnly
from qcc.frontend.classical.values import Array, Qubits, Value
from qcc.frontend.context import Context, Frame, Subroutine

Formal = ast.ClassicalArgument | ast.QuantumArgument


def _is_mutable(formal: Formal) -> bool:
    return isinstance(formal, ast.ClassicalArgument) and formal.access == ast.AccessControl.mutable


def define(context: Context, node: ast.SubroutineDefinition) -> None:
    name = node.name.name
    if name in context.subroutines or name in context.gates or name in context.globals:
        raise CompileError(f"'{name}' is defined twice", location=context.locate(node.name))
    context.subroutines[name] = Subroutine(node, context.chunk, gates.least_work(context, node.body))
    context.calls_reach_out |= any(map(_is_mutable, node.arguments)) or END in context.effects(node.body).jumps


def _array_argument(
    context: Context, formal: ast.ClassicalArgument, kind: ast.ArrayReferenceType, given: Meaning
) -> Meaning:
    name, inner = formal.name.name, given
    while isinstance(inner, (ReadOnly, Choice)):
        inner = inner.place if isinstance(inner, ReadOnly) else inner.options[0]
    if not isinstance(inner, (ArrayView, Array)):
        raise CompileError(f"argument '{name}' needs an array")
    if isinstance(kind.dimensions, list):
        wanted = tuple(expressions.size(context, length, least=0) for length in kind.dimensions)
        if wanted != inner.shape:
            raise CompileError(f"argument '{name}' needs an array of shape {list(wanted)}, not {list(inner.shape)}")
    elif (rank := expressions.size(context, kind.dimensions)) != len(inner.shape):
        raise CompileError(f"argument '{name}' needs an array of {rank} dimension(s), not {len(inner.shape)}")
    return given if _is_mutable(formal) else ReadOnly(given)


def _argument(context: Context, formal: Formal, given: Meaning) -> Meaning:
    name = formal.name.name
    if isinstance(formal, ast.QuantumArgument):
        size = expressions.size(context, formal.size, least=0)
        if not isinstance(given, Qubits) or len(given.wires) != (1 if size is None else size):
            raise CompileError(f"argument '{name}' needs {1 if size is None else size} qubit(s)")
        return Qubits(given.wires, size is None)
    if isinstance(formal.type, ast.ArrayReferenceType):
        return _array_argument(context, formal, formal.type, given)
    kind, value = expressions.read_type(context, formal.type), places.read(given)
    if kind.kind == "float" and not values.is_known(value):
        angle = casts.convert(value, kind)  # It is no copy, and the callee may write the array that it reads.
        return cells.held(context.flow, angle) if context.calls_reach_out else angle
    cell = context.new_cell(name, kind)
    cell.write(value)
    return cell


def _given(context: Context, formal: Formal, node: ast.FunctionCall, actual: ast.Expression) -> Meaning:
    if isinstance(formal, ast.ClassicalArgument) and formal.access:
        return expressions.reference(context, actual)
    return expressions.before(context, expressions.operand(context, actual), node.arguments)


def call(context: Context, node: ast.FunctionCall) -> Value:
    name, callee = node.name.name, context.subroutines[node.name.name]
    formals, returns = callee.node.arguments, callee.node.return_type
    if len(node.arguments) != len(formals):
        raise CompileError(f"'{name}' takes {len(formals)} argument(s), but got {len(node.arguments)}")
    limits.check(callee.least_work * context.unrolled, limits.STORED_GATES, "gates after expansion")
    context.count_work()
    if callee.running:
        context.recursions += 1
        limits.check(context.recursions, limits.RECURSIVE_CALLS, "recursive calls")
    given = [_given(context, formal, node, actual) for formal, actual in zip(formals, node.arguments)]
    frame = Frame([{}], {}, is_gate=context.frame.is_gate)
    with context.calling(frame):
        context.chunk = callee.chunk
        for formal, meaning in zip(formals, given):
            context.bind(formal.name.name, _argument(context, formal, meaning))
        frame.result = context.new_cell("result", expressions.read_type(context, returns)) if returns else None
        callee.running += 1
        try:
            has_returned = control.run_to_label(context, RETURN, partial(control.run_block, context, callee.node.body))
        finally:
            callee.running -= 1
    if frame.result and not has_returned:
        raise CompileError(f"'{name}' ended without returning a value")
    context.out.settle()
    return frame.result.read() if frame.result else None


def run_return(context: Context, node: ast.ReturnStatement) -> None:
    result = context.frame.result
    if (result is None) != (node.expression is None):
        raise CompileError("this return does not match the subroutine's return type")
    if result and node.expression:
        result.write(expressions.evaluate(context, node.expression))
    control.jump(context, RETURN)
