"""What a gate is made of. That is Qiskit's definition, except where Qiskit has none or rounds."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from qiskit.circuit import Operation, QuantumCircuit
from qiskit.circuit.library import DiagonalGate, UCPauliRotGate, UnitaryGate, get_standard_gate_name_mapping
from qiskit.exceptions import QiskitError
from qiskit.quantum_info import Operator
from qiskit.synthesis import TwoQubitWeylDecomposition
from qiskit.transpiler.passes import HighLevelSynthesis

from qcc.errors import CompileError
from qcc.maths.arrays import Array

_PLAIN_GATES = ("u", "cx", "ccx", "swap", "h", "s", "sdg", "t", "tdg", "x", "y", "z", "cz", "rz", "p")
_FLOAT_NOISE = 1e-15
_STANDARD = {name: gate.base_class for name, gate in get_standard_gate_name_mapping().items()}


def is_standard(operation: Operation) -> bool:
    return isinstance(operation, _STANDARD.get(operation.name, ()))


def _multiplexed(circuit: QuantumCircuit, axis: str, turns: Array, target: int, controls: Sequence[int]) -> None:
    """One rotation for each parity of the controls, in Gray-code order (Möttönen et al., quant-ph/0407010)."""
    spectrum = np.asarray(turns, dtype=float).reshape([2] * len(controls))
    for place in range(len(controls)):
        low, high = spectrum.take(0, place), spectrum.take(1, place)
        spectrum = np.stack([low + high, low - high], place) / 2
    rotate, values = circuit.ry if axis == "Y" else circuit.rz, spectrum.ravel().tolist()
    if axis == "X":
        circuit.h(target)
    for step in range(len(values)):
        if turn := values[step ^ step >> 1]:
            rotate(turn, target)
        if controls:
            changing = (step + 1 & ~step).bit_length() - 1
            circuit.cx(controls[min(changing, len(controls) - 1)], target)
    if axis == "X":
        circuit.h(target)


def _diagonal(gate: DiagonalGate) -> QuantumCircuit:
    circuit, phases = QuantumCircuit(gate.num_qubits), np.angle(np.array(gate.params, dtype=complex))
    for target in range(gate.num_qubits):
        _multiplexed(circuit, "Z", phases[1::2] - phases[::2], target, range(target + 1, gate.num_qubits))
        phases = (phases[1::2] + phases[::2]) / 2
    circuit.global_phase = float(phases[0])
    return circuit


def _synthesised(operation: Operation) -> QuantumCircuit:
    circuit = QuantumCircuit(operation.num_qubits, operation.num_clbits)
    circuit.append(operation, circuit.qubits, circuit.clbits)
    try:
        found = HighLevelSynthesis(basis_gates=list(_PLAIN_GATES), qubits_initially_zero=False)(circuit)
    except QiskitError:
        found = circuit
    if operation.name in found.count_ops():
        raise CompileError(f"'{operation.name}' has no definition to compile", "define it, or take it out")
    return found


def _distance(circuit: QuantumCircuit, matrix: Array) -> float:
    distance = 2 * float(np.linalg.norm(Operator(circuit).data - matrix, 2))
    return distance if distance > _FLOAT_NOISE else 0.0


def _of_matrix(gate: UnitaryGate) -> tuple[QuantumCircuit, float]:
    """Qiskit takes a two-qubit gate for a simpler one that is up to 1e-4 away, unless it is told not to."""
    matrix = gate.to_matrix()
    circuit = TwoQubitWeylDecomposition(matrix, fidelity=None).circuit() if gate.num_qubits == 2 else gate.definition
    return circuit, _distance(circuit, matrix)


def definition(operation: Operation) -> tuple[QuantumCircuit, float]:
    """With its distance from the operation, in diamond norm."""
    if isinstance(operation, UnitaryGate):
        return _of_matrix(operation)
    if isinstance(operation, DiagonalGate):
        return _diagonal(operation), 0.0
    if isinstance(operation, UCPauliRotGate):
        circuit = QuantumCircuit(operation.num_qubits)
        _multiplexed(circuit, operation.rot_axes, operation.params, 0, range(1, operation.num_qubits))
        return circuit, 0.0
    found = getattr(operation, "definition", None)
    if found is not None and found.parameters and is_standard(operation):
        # Binding a controlled gate gives its base new angles, but leaves it the old definition.
        found = operation.base_class(*operation.params).definition
    return _synthesised(operation) if found is None else found, 0.0
