"""Circuits whose parameters, controls or conditions take a path of their own."""

import operator

import judges
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import Parameter, library
from qiskit.circuit.classical import expr, types
from qiskit.quantum_info import Operator
from qiskit_aer import AerSimulator

import qcc

T = Parameter("t")


def holding(gate):
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits)
    return circuit


def assert_compiles_to(circuit, gate, **options):
    compiled = qcc.compile(circuit, 1e-2, max_ancillas=0, basis="clifford+t", **options).to_qiskit()
    assert judges.distance(Operator(compiled).data, Operator(gate).data) < 1e-2


@pytest.mark.parametrize("gate", [library.RYYGate, lambda angle: library.RGate(angle, 0.2)])
def test_a_gate_that_is_controlled_and_then_bound(gate):
    unbound, bound = (gate(angle).control(1, annotated=False) for angle in (T, 0.7))
    assert_compiles_to(holding(unbound), bound, params={"t": 0.7})


def test_a_gate_with_no_control():
    assert_compiles_to(holding(library.MCXGate(0)), library.XGate())


@pytest.mark.parametrize(
    ("params", "message"),
    [({}, "no value for 't', 'n'"), ({"t": 0, "n": 1}, "real numbers"), ({"t": 1, "n": 1, "z": 1}, "named 'z'")],
)
def test_bad_params_are_named(params, message):
    circuit = holding(library.RXGate(1 / T))
    circuit.add_input("n", types.Uint(2))
    with pytest.raises(qcc.CompileError, match=message):
        qcc.compile(circuit, params=params)


@pytest.mark.parametrize(
    ("test", "truth"),
    [
        (expr.less, operator.lt),
        (expr.less_equal, operator.le),
        (expr.greater, operator.gt),
        (expr.greater_equal, operator.ge),
    ],
)
def test_registers_are_ordered_in_a_circuit_for_qiskit(test, truth):
    a, b, found = ClassicalRegister(3), ClassicalRegister(2), ClassicalRegister(2)
    circuit = QuantumCircuit(QuantumRegister(1), a, b, found)
    for bit in (*a, *b):
        circuit.h(0)
        circuit.measure(0, bit)
    for other, bit in zip((b, 5), found):
        circuit.reset(0)
        with circuit.if_test(test(a, other)):
            circuit.x(0)
        circuit.measure(0, bit)
    compiled = qcc.compile(circuit, basis="clifford+t").to_qiskit()
    counts = AerSimulator(seed_simulator=1, max_parallel_threads=1).run(compiled, shots=300).result().data()["counts"]
    wanted = {x | y << 3 | truth(x, y) << 5 | truth(x, 5) << 6 for x in range(8) for y in range(4)}
    assert {int(key, 16) % 128 for key in counts} == wanted
