"""Defines gates, and applies them with their modifiers and broadcasting."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import expressions, library, matrices, powers, templates
from qcc.frontend.classical import values
from qcc.frontend.classical.reals import Real
from qcc.frontend.classical.values import Qubits, Value, Varying
from qcc.frontend.context import Body, Context, Frame, Gate, Subroutine, suggestion
from qcc.frontend.dialects import table
from qcc.frontend.emitter import Emitter, GateEmitter
from qcc.frontend.library import Builtin
from qcc.frontend.templates import Step, Template
from qcc.ir import angles

_CACHED_BUILTINS = 20_000
_LABEL = re.compile("[IXYZ]+|[-+rl]")


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def least_work(context: Context, body: Iterable[ast.Statement]) -> int:
    """Counts the statements that always run. A gate with no parameters is expanded once, so it counts one."""
    total = 1
    for statement in body:
        called = statement.expression if isinstance(statement, ast.ExpressionStatement) else statement
        callee: Gate | Subroutine | None = None
        if isinstance(called, ast.FunctionCall):
            callee = context.subroutines.get(called.name.name)
        elif isinstance(called, ast.QuantumGate) and (gate := context.gates.get(called.name.name)):
            callee = gate if called.arguments or gate.resets else None
        total += callee.least_work if callee else 1
        if isinstance(statement, (ast.BranchingStatement, ast.ReturnStatement)):
            break
    return total


def define(context: Context, node: ast.QuantumGateDefinition, body: Body) -> None:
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
            _find(context, statement.name, len(statement.arguments), len(statement.qubits))
        elif isinstance(statement, ast.QuantumReset):
            context.warn(table.FORMS["reset in gate"], statement)
        context.chunk = outer
    statements = [statement for _, statement in body]
    names = context.effects(statements).names
    visible = {called: context.gates[called] for called in names & context.gates.keys()}
    resets = ast.QuantumReset in map(type, statements) or any(gate.resets for gate in visible.values())
    reads_parameters = any(formal.name in names for formal in node.arguments)
    gate = context.gates[name] = Gate(node, body, least_work(context, statements), visible, resets, reads_parameters)
    if name in library.QELIB and any(getattr(statement, "modifiers", None) for statement in statements):
        _correct_restatement(context, gate, library.QELIB[name])


def _correct_restatement(context: Context, gate: Gate, standard: Builtin) -> None:
    """Qiskit's U lacks the phase of the specification's, and under `ctrl @` that shows.

    A definition that is the standard gate only by Qiskit's reading is replaced by the standard gate.
    """

    def fresh(original: Gate) -> Gate:
        visible = {name: fresh(inner) for name, inner in original.visible_gates.items()}
        return replace(original, visible_gates=visible, instances={})

    name, included = gate.node.name.name, context.included
    if (len(gate.node.arguments), len(gate.node.qubits)) != standard[:2] or gate.resets:
        return
    arguments = tuple(Real.of(0.7**power) for power in range(1, standard.parameters + 1))
    wanted = _instantiate(context, name, standard, arguments)
    try:
        if matrices.same_gate(_instantiate(context, name, gate, arguments), wanted):
            return
        context.included = included | {"U": library.QELIB["u"]}
        if matrices.same_gate(_instantiate(context, name, fresh(gate), arguments), wanted):
            context.warn(table.FORMS["restated gate"], gate.node.name)
            gate.standard = standard
    except CompileError:
        return  # Its first use reports that, with the arguments that it is really given.
    finally:
        context.included = included


def _find(context: Context, name: ast.Identifier, parameters: int, width: int) -> Gate | Builtin:
    found = context.gates.get(name.name) or context.included.get(name.name)
    if isinstance(found, Gate):
        return found.standard or found
    if found and found.parameters == parameters:
        return found
    if context.origin.only_waits(name.name):
        context.warn(f"{name.name} is dropped: qcc does not keep timing", name)
        return Builtin(parameters, width, lambda *_: [])
    known = table.find(name.name, parameters, width, context.version, context.origin)
    if found and (known is None or known[1].parameters != parameters):
        return found
    if known is None:
        hint = suggestion(name.name, [*context.gates, *library.QELIB])
        if name.name in context.subroutines:
            hint = f"'{name.name}' is a subroutine; call it as {name.name}(...)"
        elif name.name in context.origin.opaque:
            hint = "it is declared opaque, so it has no definition to compile"
        raise CompileError(f"no gate named '{name.name}'", hint, context.locate(name))
    if name.name not in context.assumed:
        context.assumed[name.name] = known[0], context.locate(name)
    return known[1]


def _builtin_template(context: Context, name: str, builtin: Builtin, arguments: tuple[int, ...]) -> Template:
    template = context.builtins.get(key := (name, builtin, arguments))
    if template is None:
        if len(context.builtins) >= _CACHED_BUILTINS:
            context.builtins.clear()
        template = context.builtins[key] = Template(name, builtin.width, builtin.build(*arguments))
    return template


def _varying_builtin(context: Context, name: str, builtin: Builtin, arguments: Sequence[Real | Varying]) -> Template:
    """Every phase of a built-in gate is affine in its parameters, so differences give the coefficients.

    They are taken at a generic point, where no accident of the values changes the steps.
    """
    constants = [(a.constant if isinstance(a, Varying) else a).angle() for a in arguments]
    offsets = [4 * (angles.TURN // 7 ** (i + 2)) * isinstance(a, Varying) for i, a in enumerate(arguments)]

    def steps_at(scale: int, moved: int = -1, by: int = 0) -> list[Step]:
        point = [c + scale * offset + by * (i == moved) for i, (c, offset) in enumerate(zip(constants, offsets))]
        return _builtin_template(context, name, builtin, tuple(point)).steps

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
    return Template(name, builtin.width, steps)


def _run_body(context: Context, gate: Gate, arguments: Sequence[Value], wires: Iterable[int], out: Emitter) -> None:
    limits.check(gate.least_work, limits.STORED_GATES, "gates after expansion")
    frame, outer = Frame([{}], {}, is_gate=True), context.gates
    frame.scopes[0].update(zip((formal.name for formal in gate.node.arguments), arguments))
    frame.scopes[0].update({formal.name: Qubits((wire,), single=True) for formal, wire in zip(gate.node.qubits, wires)})
    with context.calling(frame, out):
        context.gates = gate.visible_gates
        try:
            for context.chunk, statement in gate.body:
                context.run(statement)
        finally:
            context.gates = outer


def _instantiate(context: Context, name: str, gate: Gate | Builtin, arguments: tuple[Value, ...]) -> Template:
    if isinstance(gate, Builtin):
        numbers = [values.real(argument) for argument in arguments]
        known = [number for number in numbers if isinstance(number, Real)]
        if name in context.assumed:
            table.check_unit(name, known, context.version, context.origin)
        if len(known) < len(numbers):
            return _varying_builtin(context, name, gate, numbers)
        return _builtin_template(context, name, gate, tuple([number.angle() for number in known]))
    if arguments not in gate.instances:
        out = GateEmitter(name, len(gate.node.qubits))
        _run_body(context, gate, arguments, range(out.width), out)
        gate.instances[arguments] = out.template()
    return gate.instances[arguments]


def _modify(context: Context, template: Template, modifier: ast.QuantumGateModifier, operands: int) -> Template:
    kind = modifier.modifier.name
    if kind == "inv":
        return templates.inverse(template)
    if kind == "pow" and modifier.argument:
        exponent = expressions.parameter(context, modifier.argument)
        if isinstance(exponent, Varying):
            raise CompileError("a power must be known at compile time, but this depends on a measurement")
        return powers.power(template, values.known_real(exponent))
    count = expressions.size(context, modifier.argument) or 1
    if count > operands:
        raise CompileError(f"{_count(count, 'control')} asked for, but the gate is given {_count(operands, 'qubit')}")
    return (templates.controlled if kind == "ctrl" else templates.negatively_controlled)(template, count)


def _arguments(context: Context, name: str, gate: Gate | Builtin, nodes: list[ast.Expression]) -> tuple[Value, ...]:
    parameters = gate.parameters if isinstance(gate, Builtin) else len(gate.node.arguments)
    if parameters and isinstance(gate, Gate) and not gate.reads_parameters:
        names = [node.name for node in nodes if isinstance(node, ast.Identifier) and _LABEL.fullmatch(node.name)]
        if not nodes or (len(nodes) == parameters and any(context.find(label) is None for label in names)):
            context.warn(table.FORMS["label" if nodes else "no arguments"])
            return ()
    if len(nodes) != parameters:
        raise CompileError(f"gate '{name}' takes {_count(parameters, 'parameter')}, but got {len(nodes)}")
    return tuple([expressions.parameter(context, node) for node in nodes])


def template_of(context: Context, name: ast.Identifier, arguments: list[ast.Expression], width: int) -> Template:
    gate = _find(context, name, len(arguments), width)
    if isinstance(gate, Gate) and gate.resets:
        raise CompileError(f"gate '{name.name}' resets a qubit, so it cannot take a modifier")
    return _instantiate(context, name.name, gate, _arguments(context, name.name, gate, arguments))


def _broadcast(name: str, width: int, operands: list[Qubits]) -> Iterator[tuple[int, ...]]:
    if len(operands) != width:
        raise CompileError(f"gate '{name}' needs {_count(width, 'qubit')} here, but got {len(operands)}")
    sizes = sorted({len(operand.wires) for operand in operands if not operand.single})
    if len(sizes) > 1:
        raise CompileError(
            f"registers in one gate must be of one size, but these have {sizes[0]} and {sizes[-1]} qubits"
        )
    for index in range(sizes[0] if sizes else 1):
        wires = tuple([operand.wires[0 if operand.single else index] for operand in operands])
        if len(set(wires)) != len(wires):
            raise CompileError(f"gate '{name}' is given the same qubit twice")
        yield wires


def _run_in_place(context: Context, gate: Gate, node: ast.QuantumGate) -> None:
    arguments = _arguments(context, node.name.name, gate, node.arguments)
    operands = [expressions.qubits(context, operand) for operand in node.qubits]
    for wires in _broadcast(node.name.name, len(gate.node.qubits), operands):
        _run_body(context, gate, arguments, wires, context.out)


def apply(context: Context, node: ast.QuantumGate | ast.QuantumPhase) -> None:
    if context.flow.rehearsed is not None and not context.calls_reach_out:
        return
    if isinstance(node, ast.QuantumPhase):
        template = template_of(context, ast.Identifier("gphase"), [node.argument], 0)
    elif (gate := context.gates.get(node.name.name)) and gate.resets and not node.modifiers:
        _run_in_place(context, gate, node)
        return
    else:
        template = template_of(context, node.name, node.arguments, len(node.qubits))
        if node.duration:
            context.warn("gate durations are dropped", node)
    # Controls commute with the other modifiers, and a power is cheaper to take without them.
    innermost_first = node.modifiers[::-1]
    for modifier in sorted(innermost_first, key=lambda own: own.modifier.name.endswith("ctrl")):
        template = _modify(context, template, modifier, len(node.qubits))
    operands = [expressions.qubits(context, operand) for operand in node.qubits]
    if isinstance(node, ast.QuantumPhase):
        operands = operands[: template.width]
    for wires in _broadcast(template.name, template.width, operands):
        context.out.apply(template, wires)
