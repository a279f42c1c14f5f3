"""A whole circuit as OpenQASM: its registers, its instructions and its control flow."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from qiskit import circuit as qc
from qiskit.circuit import Bit, CircuitInstruction, ClassicalRegister, QuantumCircuit, Register
from qiskit.circuit.classical import expr
from qiskit.exceptions import QiskitError

from qcc.circuits import classical, gates, naming
from qcc.circuits.definitions import definition
from qcc.errors import CompileError

Scope = ChainMap[Bit | expr.Var, str]


class Source(NamedTuple):
    text: str
    error: float
    """Of the gates that stand for matrices, in diamond norm."""
    params: Mapping[str, object]
    """For the text's inputs."""


def _holds_jump(block: QuantumCircuit) -> bool:
    return any(
        isinstance(operation := instruction.operation, (qc.BreakLoopOp, qc.ContinueLoopOp))
        or (instruction.is_control_flow() and any(map(_holds_jump, operation.blocks)))
        for instruction in block.data
    )


class _Writer:
    def __init__(self, loop_bound: int) -> None:
        self.identifiers = naming.Identifiers(set(gates.INCLUDED.values()))
        self.gates = gates.Gates(self.identifiers)
        self.declarations: list[str] = []
        self.registers: dict[tuple[str, ...], str] = {}
        self.loop_bound, self.error = loop_bound, 0.0

    def declare(self, kind: str, bits: Sequence[Bit], registers: Sequence[Register]) -> Iterator[tuple[Bit, str]]:
        """The circuit's own registers, if they list its bits in order; else one for them all."""
        groups = [(register.name, list(register)) for register in registers if register.size]
        if [bit for _, own in groups for bit in own] != list(bits):
            groups = [("q" if kind == "qubit" else "c", list(bits))]
        for wanted, own in groups:
            name = self.identifiers.new(wanted)
            names = tuple(f"{name}[{index}]" for index in range(len(own)))
            self.declarations.append(f"{kind}[{len(own)}] {name};")
            self.registers[names] = name
            yield from zip(own, names)

    def _namer(self, scope: Scope) -> classical.Namer:
        def name(subject: Bit | ClassicalRegister | expr.Var) -> str:
            if not isinstance(subject, ClassicalRegister):
                return scope[subject]
            bits = tuple(scope[bit] for bit in subject)
            if bits not in self.registers:
                self.registers[bits] = self.identifiers.new(subject.name)
                slices = [bit.replace("[", "[{").replace("]", "}]") for bit in bits]
                self.declarations.append(f"let {self.registers[bits]} = {' ++ '.join(slices)};")
            return self.registers[bits]

        return name

    def block(self, circuit: QuantumCircuit, scope: Scope, times: int) -> Iterator[str]:
        for variable in circuit.iter_declared_vars():
            scope[variable] = self.identifiers.new(variable.name)
            yield f"{classical.type_name(variable.type)} {scope[variable]};"
        names = scope.maps[0]
        for instruction in circuit.data:
            wires = [names[qubit] for qubit in instruction.qubits]
            if instruction.name in gates.INCLUDED and instruction.is_standard_gate():
                yield f"{gates.included(instruction.name, instruction.params)} {', '.join(wires)};"
            else:
                yield from self._instruction(instruction, wires, scope, times)

    def _inner(self, block: QuantumCircuit, around: CircuitInstruction, scope: Scope) -> Scope:
        bits = zip((*block.qubits, *block.clbits), (*around.qubits, *around.clbits))
        return scope.new_child({inner: scope[outer] for inner, outer in bits})

    def _instruction(
        self, instruction: CircuitInstruction, wires: list[str], scope: Scope, times: int
    ) -> Iterator[str]:
        operation = instruction.operation
        if isinstance(operation, qc.Measure):
            yield f"{scope[instruction.clbits[0]]} = measure {wires[0]};"
        elif isinstance(operation, qc.Reset):
            yield f"reset {wires[0]};"
        elif isinstance(operation, qc.Delay):
            yield f"delay[0ns] {wires[0]};"
        elif isinstance(operation, qc.Store):
            target, value = (
                classical.render(side, self._namer(scope)) for side in (operation.lvalue, operation.rvalue)
            )
            yield f"{target} = {value};"
        elif isinstance(operation, (qc.BreakLoopOp, qc.ContinueLoopOp)):
            yield operation.name.removesuffix("_loop") + ";"
        elif isinstance(operation, qc.ControlFlowOp):
            yield from self._control_flow(instruction, scope, times)
        elif (calls := self.gates.calls(operation, wires)) is not None:
            self.error += times * sum(call.error for call in calls)
            yield from (call.text for call in calls if call.text)
        else:
            inner, _ = definition(operation)
            yield from self.block(inner, self._inner(inner, instruction, scope), times)

    def _braced(self, head: str, block: QuantumCircuit, scope: Scope, times: int) -> list[str]:
        return [f"{head} {{", *self.block(block, scope, times), "}"]

    def _control_flow(self, instruction: CircuitInstruction, scope: Scope, times: int) -> Iterator[str]:
        operation, name = instruction.operation, self._namer(scope)

        def braced(head: str, block: QuantumCircuit, turns: int = 1) -> list[str]:
            return self._braced(head, block, self._inner(block, instruction, scope), times * turns)

        if isinstance(operation, qc.IfElseOp):
            for head, block in zip(
                (f"if ({classical.condition(operation.condition, name)})", "else"), operation.blocks
            ):
                yield from braced(head, block)
        elif isinstance(operation, qc.WhileLoopOp):
            head = f"while ({classical.condition(operation.condition, name)})"
            yield from braced(head, operation.blocks[0], self.loop_bound)
        elif isinstance(operation, qc.SwitchCaseOp):
            subject = expr.lift(operation.target)
            for place, (values, block) in enumerate(operation.cases_specifier()):
                tests = (
                    "true" if value is qc.CASE_DEFAULT else classical.render(_equals(subject, value), name)
                    for value in values
                )
                yield from braced(f"{'else ' * bool(place)}if ({' || '.join(tests)})", block)
        elif isinstance(operation, qc.ForLoopOp):
            yield from self._for(operation, self._inner(operation.blocks[0], instruction, scope), times)
        elif isinstance(operation, qc.BoxOp):
            yield from self.block(operation.body, self._inner(operation.body, instruction, scope), times)
        else:
            raise CompileError(f"qcc does not know the control flow '{operation.name}'")

    def _for(self, loop: qc.ForLoopOp, scope: Scope, times: int) -> Iterator[str]:
        values, index, body = loop.params
        if not values:
            return
        turn = self.identifiers.new("turn")
        head = f"for int {turn} in [0:{len(values) - 1}]"
        if not isinstance(index, expr.Var) and index not in body.parameters:
            yield from self._braced(head, body, scope, times * len(values))
            return
        # A jump needs a loop to leave, so each turn is then a branch of one.
        jumps = _holds_jump(body)
        yield from [f"{head} {{"] * jumps
        for place, value in enumerate(values):
            if isinstance(index, expr.Var):
                scope[index] = self.identifiers.new(index.name)
                literal = classical.render(expr.lift(int(value), index.type), self._namer(scope))
                yield f"const {classical.type_name(index.type)} {scope[index]} = {literal};"
            bound = body if isinstance(index, expr.Var) else body.assign_parameters({index: value})
            yield from (
                self._braced(f"if ({turn} == {place})", bound, scope, times)
                if jumps
                else self.block(bound, scope, times)
            )
        yield from ["}"] * jumps


def _equals(subject: expr.Expr, value: int) -> expr.Expr:
    return expr.equal(subject, bool(value) if subject.type.kind is qc.classical.types.Bool else int(value))


def _free_parameters(circuit: QuantumCircuit) -> list[qc.Parameter]:
    """Qiskit lists a loop's index among a circuit's parameters."""

    def indices(block: QuantumCircuit) -> Iterator[object]:
        for operation in (instruction.operation for instruction in block.data if instruction.is_control_flow()):
            yield from operation.params[1:2] if isinstance(operation, qc.ForLoopOp) else ()
            for inner in operation.blocks:
                yield from indices(inner)

    bound = set(indices(circuit)) if circuit.num_parameters else set()
    return [parameter for parameter in circuit.parameters if parameter not in bound]


def _bound(circuit: QuantumCircuit, params: Mapping[str, object]) -> QuantumCircuit:
    free = _free_parameters(circuit)
    names = [own.name for own in (*free, *circuit.iter_input_vars())]
    if missing := [f"'{name}'" for name in names if name not in params]:
        raise CompileError(
            f"the circuit has no value for {', '.join(missing)}", "call assign_parameters, or give params={name: value}"
        )
    if unknown := sorted(map(repr, params.keys() - set(names))):
        raise CompileError(f"the circuit has no parameter or input named {', '.join(unknown)}")
    try:
        return circuit.assign_parameters({own: params[own.name] for own in free}) if free else circuit
    except (QiskitError, ArithmeticError, TypeError, ValueError) as error:
        raise CompileError(f"the params of a circuit must be real numbers: {error}") from None


def write(circuit: QuantumCircuit, params: Mapping[str, object], loop_bound: int) -> Source:
    circuit, values = _bound(circuit, params), dict[str, object]()
    writer = _Writer(loop_bound)
    scope: Scope = ChainMap(dict(writer.declare("qubit", circuit.qubits, circuit.qregs)))
    scope.update(writer.declare("bit", circuit.clbits, circuit.cregs))
    for variable in circuit.iter_input_vars():
        scope[variable] = writer.identifiers.new(variable.name)
        writer.declarations.append(f"input {classical.type_name(variable.type)} {scope[variable]};")
        values[scope[variable]] = params[variable.name]
    for variable in circuit.iter_captured_vars():
        raise CompileError(f"the circuit takes '{variable.name}' from an outer circuit", "compile that one")
    body = list(writer.block(circuit, scope, 1))
    lines = ["OPENQASM 3.0;", 'include "qelib1.inc";', *writer.gates.declarations(), *writer.declarations, *body, ""]
    return Source("\n".join(lines), writer.error, values)
