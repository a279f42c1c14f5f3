"""Defines gates, and applies them with their modifiers and broadcasting."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import analysis, expressions, library, powers, templates, values
from qcc.frontend.context import Context, Definition, suggestion
from qcc.frontend.emitter import GateEmitter
from qcc.frontend.source import Chunk
from qcc.frontend.templates import Step, Template
from qcc.frontend.values import Qubits, Value, Varying
from qcc.ir import angles

_CACHED_BUILTINS = 20_000


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def least_work(context: Context, body: Sequence[tuple[Chunk, Any]]) -> int:
    """Counts the statements that always run. A gate with no parameters is expanded once, so it counts one."""
    total = 1
    for _, statement in body:
        called = statement.expression if isinstance(statement, ast.ExpressionStatement) else statement
        callee = None
        if isinstance(called, ast.FunctionCall):
            callee = context.subroutines.get(called.name.name)
        elif isinstance(called, ast.QuantumGate) and called.arguments:
            callee = context.gates.get(called.name.name)
        total += callee.least_work if callee else 1
        if isinstance(statement, (ast.BranchingStatement, ast.ReturnStatement)):
            break
    return total


def define(context: Context, node: ast.QuantumGateDefinition, body: list[tuple[Chunk, Any]]) -> None:
    name = node.name.name
    if name in context.gates or name in context.subroutines:
        raise CompileError(f"gate '{name}' is defined twice", location=context.locate(node.name))
    formals = [formal.name for formal in (*node.arguments, *node.qubits)]
    if len(set(formals)) != len(formals):
        raise CompileError(f"gate '{name}' has two arguments with one name")
    for chunk, statement in body:
        context.chunk, outer = chunk, context.chunk
        if isinstance(statement, ast.QuantumGate):
            if statement.name.name == name:
                raise CompileError(f"gate '{name}' calls itself", location=context.locate(statement))
            _signature(context, statement.name)
        context.chunk = outer
    used = {called for _, statement in body for called in analysis.of(context, statement).reads}
    visible = {called: context.gates[called] for called in used & context.gates.keys()}
    context.gates[name] = Definition(node, body, least_work(context, body), visible)


def _signature(context: Context, name: ast.Identifier) -> tuple[int, int]:
    """How many parameters and qubits the gate takes."""
    if name.name in context.gates:
        node = context.gates[name.name].node
        return len(node.arguments), len(node.qubits)
    builtin = context.included.get(name.name) or library.WELL_KNOWN.get(name.name)
    if builtin is None:
        hint = suggestion(name.name, [*context.gates, *library.QELIB])
        if name.name in context.subroutines:
            hint = f"'{name.name}' is a subroutine; call it as {name.name}(...)"
        elif name.name in context.opaque:
            hint = "it is declared opaque, so it has no definition to compile"
        raise CompileError(f"no gate named '{name.name}'", hint, context.locate(name))
    if name.name not in context.included:
        context.assume(name)
    return builtin[:2]


def builtin_template(context: Context, name: str, arguments: tuple[int, ...]) -> Template:
    key = (name, *arguments)
    template = context.builtins.get(key)
    if template is None:
        if len(context.builtins) >= _CACHED_BUILTINS:
            context.builtins.clear()
        builtin = library.CORE.get(name) or library.WELL_KNOWN[name]
        template = context.builtins[key] = Template(name, builtin.width, builtin.build(*arguments))
    return template


def _varying_builtin(context: Context, name: str, arguments: Sequence[Value]) -> Template:
    """Every phase of a built-in gate is affine in its parameters, so differences give the coefficients.

    They are taken at a generic point, where no accident of the values changes the steps.
    """
    constants = [(a.constant if isinstance(a, Varying) else a).angle() for a in arguments]
    offsets = [4 * (angles.TURN // 7 ** (i + 2)) * isinstance(a, Varying) for i, a in enumerate(arguments)]

    def steps_at(scale: int, moved: int = -1, by: int = 0) -> list[Step]:
        point = [c + scale * offset + by * (i == moved) for i, (c, offset) in enumerate(zip(constants, offsets))]
        return builtin_template(context, name, tuple(point)).steps

    shifted = [
        (condition, steps_at(1, i, weight.angle()))
        for i, argument in enumerate(arguments)
        if isinstance(argument, Varying)
        for condition, weight in argument.terms
    ]
    steps: list[Step] = []
    for index, ((kind, wires, near), (_, _, far)) in enumerate(zip(steps_at(1), steps_at(2), strict=True)):
        steps.append((kind, wires, 2 * near - far if kind == "p" else None))
        if kind == "p" and near != far:
            steps += [("when", wires, (condition, other[index][2] - near)) for condition, other in shifted]
    return Template(name, builtin_template(context, name, tuple(constants)).width, steps)


def instantiate(context: Context, name: str, arguments: tuple[Value, ...]) -> Template:
    definition = context.gates.get(name)
    if definition is None:
        if any(isinstance(argument, Varying) for argument in arguments):
            return _varying_builtin(context, name, arguments)
        return builtin_template(context, name, tuple(argument.angle() for argument in arguments))
    if arguments not in definition.instances:
        limits.check(definition.least_work, limits.STORED_GATES, "gates after expansion")
        node, gates = definition.node, context.gates
        out = GateEmitter(name, len(node.qubits))
        with context.frame(out):
            context.gates = definition.visible_gates
            context.scopes[0].update(zip((formal.name for formal in node.arguments), arguments))
            context.scopes[0].update({formal.name: Qubits((i,), single=True) for i, formal in enumerate(node.qubits)})
            try:
                for context.chunk, statement in definition.body:
                    context.run(statement)
            finally:
                context.gates = gates
        definition.instances[arguments] = out.template()
    return definition.instances[arguments]


def _modify(context: Context, template: Template, modifier: ast.QuantumGateModifier, operands: int) -> Template:
    kind = modifier.modifier.name
    if kind == "inv":
        return templates.inverse(template)
    if kind == "pow":
        exponent = expressions.number(context, modifier.argument)
        if isinstance(exponent, Varying):
            raise CompileError("a power must be known at compile time, but this depends on a measurement")
        return powers.power(template, values.known_real(exponent))
    count = expressions.size(context, modifier.argument) or 1
    if count > operands:
        raise CompileError(f"{_count(count, 'control')} asked for, but the gate is given {_count(operands, 'qubit')}")
    return (templates.controlled if kind == "ctrl" else templates.negatively_controlled)(template, count)


def template_of(context: Context, name: ast.Identifier, arguments: list[Any]) -> Template:
    parameters, _ = _signature(context, name)
    if len(arguments) != parameters:
        raise CompileError(f"gate '{name.name}' takes {_count(parameters, 'parameter')}, but got {len(arguments)}")
    return instantiate(context, name.name, tuple(expressions.number(context, argument) for argument in arguments))


def apply(context: Context, node: ast.QuantumGate | ast.QuantumPhase) -> None:
    if isinstance(node, ast.QuantumPhase):
        template = template_of(context, ast.Identifier("gphase"), [node.argument])
    else:
        template = template_of(context, node.name, node.arguments)
        if node.duration:
            context.warn("gate durations are dropped", node)
    for modifier in reversed(node.modifiers):
        template = _modify(context, template, modifier, len(node.qubits))
    operands = [expressions.qubits(context, operand) for operand in node.qubits]
    if isinstance(node, ast.QuantumPhase):
        operands = operands[: template.width]
    if len(operands) != template.width:
        raise CompileError(
            f"gate '{template.name}' needs {_count(template.width, 'qubit')} here, but got {len(operands)}"
        )
    sizes = sorted({len(operand.wires) for operand in operands if not operand.single})
    if len(sizes) > 1:
        raise CompileError(
            f"registers in one gate must be of one size, but these have {sizes[0]} and {sizes[-1]} qubits"
        )
    for index in range(sizes[0] if sizes else 1):
        wires = tuple([operand.wires[0 if operand.single else index] for operand in operands])
        if len(set(wires)) != len(wires):
            raise CompileError(f"gate '{template.name}' is given the same qubit twice")
        context.out.apply(template, wires)
