"""Every path through a small compiled file, by the reference parser and dense matrices. It uses nothing of qcc."""

import operator
from typing import NamedTuple

import numpy as np
import openqasm3
from openqasm3 import ast

X, Z = np.array([[0, 1], [1, 0]]), np.diag([1, -1])
PAULIS = X, Z, 1j * X @ Z
EIGHTHS = {"t": 1, "s": 2, "z": 4, "sdg": 6, "tdg": 7}
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "&": operator.and_,
    ">>": operator.rshift,
    "==": operator.eq,
    "!=": operator.ne,
    ">": operator.gt,
    "&&": lambda a, b: bool(a and b),
}


class Path(NamedTuple):
    kraus: np.ndarray
    """Its axes are the data, the ancilla, and the data's input."""
    values: dict
    t_count: int = 0

    @property
    def chance(self):
        return np.linalg.norm(self.kraus) ** 2 / 2

    def storing(self, name, value):
        return self._replace(values=self.values | {name: int(value)})


def _is_clifford(matrix):
    images = (matrix @ pauli @ matrix.conj().T for pauli in (X, Z))
    return all(any(abs(np.vdot(pauli, image)) > 2 - 1e-9 for pauli in PAULIS) for image in images)


def _name(operand):
    return operand.name.name if isinstance(operand, ast.IndexedIdentifier) else operand.name


class Program:
    def __init__(self, text):
        self.gates = {name: (np.diag([1, np.exp(0.25j * np.pi * k)]), k % 2) for name, k in EIGHTHS.items()}
        self.gates |= {"h": ((X + Z) / np.sqrt(2), 0), "x": (X, 0)}
        self.subroutines = {}
        statements = openqasm3.parse(text).statements
        data, ancilla = (node.qubit.name for node in statements if isinstance(node, ast.QubitDeclaration))
        start = np.zeros((2, 2, 2), dtype=complex)
        start[:, 0, :] = np.eye(2)
        self.paths = self.block(statements, [Path(start, {})], {data: 0, ancilla: 1})

    def define(self, node):
        """Shorthands are spelled in many `t`: a Clifford is free, and any other phase is one T gate."""
        matrix, t_count = np.eye(2), 0
        for inner, cost in (self.gates[step.name.name] for step in node.body):
            matrix, t_count = inner @ matrix, t_count + cost
        self.gates[node.name.name] = matrix, 0 if _is_clifford(matrix) else 1 if abs(matrix[0, 1]) < 1e-9 else t_count

    def value(self, node, values):
        match node:
            case ast.Identifier():
                return values[node.name]
            case ast.IndexExpression():
                return values[node.collection.name] >> self.value(node.index[0], values) & 1
            case ast.UnaryExpression() if node.op.name == "!":
                return not self.value(node.expression, values)
            case ast.BinaryExpression():
                return OPERATORS[node.op.name](self.value(node.lhs, values), self.value(node.rhs, values))
            case ast.Cast():
                return self.value(node.argument, values)
        return node.value

    def results(self, node, path, axes):
        if not isinstance(node, ast.FunctionCall):
            return [(self.value(node, path.values), path)]
        callee, qubits, values = self.subroutines[node.name.name], {}, {}
        for formal, actual in zip(callee.arguments, node.arguments, strict=True):
            if isinstance(formal, ast.QuantumArgument):
                qubits[formal.name.name] = axes[getattr(actual, "collection", actual).name]
            else:
                values[formal.name.name] = self.value(actual, path.values)
        ends = self.block(callee.body, [path._replace(values=values)], qubits)
        return [(end.values.get("return"), end._replace(values=path.values)) for end in ends]

    def store(self, target, value, path):
        if isinstance(target, ast.IndexedIdentifier):
            place = self.value(target.indices[0][0], path.values)
            value = path.values.get(_name(target), 0) & ~(1 << place) | value << place
        return path.storing(_name(target), value)

    def gate(self, name, on, path):
        if name == "cx":
            assert on == [0, 1]
            return path._replace(kraus=np.stack([path.kraus[0], path.kraus[1, ::-1]]))
        matrix, cost = self.gates[name]
        kraus = np.einsum(("ab,bkd->akd", "ab,ubd->uad")[on[0]], matrix, path.kraus)
        return Path(kraus, path.values, path.t_count + cost)

    def measure(self, axis, path, resets):
        assert axis == 1
        for outcome in (0, 1):
            kraus = np.zeros_like(path.kraus)
            kraus[:, 0 if resets else outcome] = path.kraus[:, outcome]
            if (after := path._replace(kraus=kraus)).chance > 1e-24 * path.chance:
                yield outcome, after

    def step(self, node, path, axes):
        match node:
            case ast.QuantumGate():
                yield self.gate(node.name.name, [axes[_name(qubit)] for qubit in node.qubits], path)
            case ast.QuantumReset():
                yield from (after for _, after in self.measure(axes[_name(node.qubits)], path, True))
            case ast.QuantumMeasurementStatement():
                for outcome, after in self.measure(axes[_name(node.measure.qubit)], path, False):
                    yield self.store(node.target, outcome, after)
            case ast.BranchingStatement():
                for value, after in self.results(node.condition, path, axes):
                    yield from self.block(node.if_block if value else node.else_block, [after], axes)
            case ast.WhileLoop():
                again = self.value(node.while_condition, path.values)
                yield from self.block([*node.block, node] if again else [], [path], axes)
            case ast.ClassicalAssignment():
                yield from (self.store(node.lvalue, *result) for result in self.results(node.rvalue, path, axes))
            case ast.ClassicalDeclaration(init_expression=value) if value is not None:
                yield path.storing(node.identifier.name, self.value(value, path.values))
            case ast.ReturnStatement():
                yield from (end.storing("return", value) for value, end in self.results(node.expression, path, axes))
            case ast.ExpressionStatement():
                yield from (after for _, after in self.results(node.expression, path, axes))
            case ast.QuantumGateDefinition():
                self.define(node)
                yield path
            case ast.SubroutineDefinition():
                self.subroutines[node.name.name] = node
                yield path
            case _:
                assert isinstance(
                    node, (ast.Include, ast.QubitDeclaration, ast.ClassicalDeclaration, ast.IODeclaration)
                )
                yield path

    def block(self, statements, paths, axes):
        for node in statements:
            paths = [after for path in paths for after in self.step(node, path, axes)]
        return paths
