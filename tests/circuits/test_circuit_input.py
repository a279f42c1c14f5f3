"""A QuantumCircuit as the source, judged by Qiskit's own matrices and by Aer."""

import math
import warnings

import judges
import numpy as np
import oracle
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import (
    AnnotatedOperation,
    Clbit,
    ControlModifier,
    Gate,
    InverseModifier,
    Parameter,
    ParameterVector,
    PowerModifier,
    Qubit,
    library,
)
from qiskit.circuit.classical import expr, types
from qiskit.quantum_info import Operator, SparsePauliOp, random_clifford, random_unitary
from scipy.linalg import expm
from support import compiled, read

import qcc
from qcc.circuits.source import write
from qcc.ir import ops

RANDOM = np.random.default_rng(3)


def holding(operation):
    circuit = QuantumCircuit(operation.num_qubits)
    circuit.append(operation, circuit.qubits[::-1])
    return circuit


def assert_is_read_exactly(circuit):

    program = read(write(circuit, {}, 100).text).program
    assert judges.distance(oracle.unitary(program), Operator(circuit).data) < 1e-11


def standard_gates():
    for name, gate in library.get_standard_gate_name_mapping().items():
        if isinstance(gate, Gate):
            yield pytest.param(gate.base_class(*RANDOM.uniform(-3, 3, len(gate.params))), id=name)


def composite():
    circuit = QuantumCircuit(2, global_phase=0.4, name="my gate!")
    circuit.u(0.3, 0.1, 0.2, 0)
    circuit.ryy(0.3, 0, 1)
    circuit.sx(1)
    return circuit.to_gate()


@pytest.mark.parametrize("gate", list(standard_gates()))
def test_a_standard_gate_keeps_its_matrix_and_its_phase(gate):
    assert_is_read_exactly(holding(AnnotatedOperation(gate, ControlModifier(2, ctrl_state=1))))
    if gate.num_qubits:
        assert_is_read_exactly(holding(gate))
    if 0 < gate.num_qubits < 3:
        assert_is_read_exactly(holding(gate.control(2, ctrl_state=2, annotated=False)))


HIGH_LEVEL = {
    "mcx": lambda: library.MCXGate(4, ctrl_state=5),
    "mcp": lambda: library.MCPhaseGate(0.3, 3),
    "open cu": lambda: library.CUGate(0.1, 0.2, 0.3, 0.4, ctrl_state=0),
    "mcmt": lambda: library.MCMTGate(library.RYGate(0.3), 2, 2),
    "diagonal": lambda: library.DiagonalGate(np.exp(1j * RANDOM.uniform(-3, 3, 16)).tolist()),
    "controlled diagonal": lambda: library.DiagonalGate([1j, 1, -1, np.exp(0.3j)]).control(1, annotated=True),
    "ucrx": lambda: library.UCRXGate(RANDOM.uniform(-3, 3, 4).tolist()),
    "ucry": lambda: library.UCRYGate(RANDOM.uniform(-3, 3, 8).tolist()),
    "ucrz": lambda: library.UCRZGate([0.7]),
    "multiplexer": lambda: library.UCGate([random_unitary(2, seed=seed).data for seed in range(4)]),
    "unitary 1": lambda: library.UnitaryGate(random_unitary(2, seed=1)).control(1, annotated=True),
    "unitary 2": lambda: library.UnitaryGate(random_unitary(4, seed=1)).control(1, annotated=True),
    "unitary 3": lambda: library.UnitaryGate(random_unitary(8, seed=1)),
    "nearly local": lambda: library.UnitaryGate(expm(1e-5j * SparsePauliOp(["XY", "ZZ"]).to_matrix())),
    "qft": lambda: library.QFTGate(4),
    "permutation": lambda: library.PermutationGate([2, 0, 3, 1]),
    "clifford": lambda: random_clifford(3, seed=1),
    "linear": lambda: library.LinearFunction([[1, 1, 0], [0, 1, 0], [1, 0, 1]]),
    "evolution": lambda: library.PauliEvolutionGate(SparsePauliOp(["XXZ", "YYI"], [0.3, 0.2]), 0.7),
    "composite": lambda: composite().control(2, annotated=False),
    "modifiers": lambda: AnnotatedOperation(composite(), [InverseModifier(), PowerModifier(0.5), ControlModifier(1)]),
    "own gate with a standard name": lambda: composite().copy(name="cx"),
}


@pytest.mark.parametrize("name", HIGH_LEVEL)
def test_a_high_level_gate_keeps_its_matrix(name):
    assert_is_read_exactly(holding(HIGH_LEVEL[name]()))


def test_a_20_control_x_costs_19_ands():
    assert compiled(holding(library.MCXGate(20))).report["t_count"]["worst"] <= 76


@pytest.mark.parametrize(
    "gate",
    [library.DiagonalGate(np.exp(1j * np.arange(64) ** 3).tolist()), library.UCRYGate(np.sqrt(range(64)).tolist())],
)
def test_a_diagonal_or_multiplexer_arrives_as_one_gate(gate):
    assert [op.kind for op in read(write(holding(gate), {}, 100).text).program.body] == [ops.CALL]


def test_a_float_multiple_of_pi_is_exact():
    circuit = QuantumCircuit(3)
    circuit.mcp(math.pi, [0, 1], 2)
    circuit.rx(11 * math.pi / 4, 0)
    report = compiled(circuit, 1e-40).report
    assert (report["rotations"], report["error"]["total"]) == (0, 0)


def test_the_rounding_of_a_matrix_is_charged_or_refused():
    circuit = holding(library.UnitaryGate(np.diag([1, 1, 1, 1 + 4e-9])))
    assert compiled(circuit).report["error"]["snapping"] >= 4e-9
    with pytest.raises(qcc.CompileError, match="matrices turn into gates only to within"):
        compiled(circuit, 1e-9)


def test_parameters_are_bound_by_name_or_all_named_in_the_error():
    circuit, vector = QuantumCircuit(1), ParameterVector("θ", 2)
    circuit.rx(2 * vector[0] + vector[1], 0)
    with pytest.raises(qcc.CompileError, match=r"no value for 'θ\[0\]', 'θ\[1\]'"):
        compiled(circuit)
    with pytest.raises(qcc.CompileError, match="real numbers"):
        compiled(circuit, params={"θ[0]": "a", "θ[1]": 1})
    assert compiled(circuit, params={"θ[0]": 0.1, "θ[1]": 0.2}) == compiled(circuit.assign_parameters([0.1, 0.2]))


def test_a_controlled_gate_is_bound_with_its_circuit():
    inner = QuantumCircuit(1)
    inner.ry(theta := Parameter("a"), 0)
    inner.p(2 * theta, 0)
    circuit = holding(inner.to_gate().control(2, annotated=False))
    circuit.append(library.RZZGate(theta).control(1, annotated=False), range(3))
    circuit.mcp(theta, [0, 1], 2)
    assert_is_read_exactly(circuit.assign_parameters([0.3]))


def test_what_cannot_be_compiled_is_refused():
    with pytest.raises(qcc.CompileError, match="'mystery' has no definition"):
        compiled(holding(Gate("mystery", 1, [])))
    with pytest.raises(qcc.CompileError, match="must be finite"):
        compiled(holding(library.RXGate(math.nan)))
    with pytest.raises(TypeError, match="or a QuantumCircuit"):
        compiled(b"qubit q;")


def outcomes(circuit):
    """Of the circuit's bits, from QDK's runs of the compact form."""
    sizes = [register.size for register in circuit.cregs]
    runs = judges.qdk_runs(compiled(circuit).qasm, 60)
    return {sum(value << sum(sizes[:place]) for place, value in enumerate(run[: len(sizes)])) for run in runs}


def with_coins():
    circuit = QuantumCircuit(QuantumRegister(3, "x"), ClassicalRegister(3, "my coins"), ClassicalRegister(1, "end"))
    circuit.h([0, 1, 2])
    circuit.measure([0, 1, 2], [0, 1, 2])
    circuit.reset([0, 1, 2])
    return circuit


TESTS = [
    (lambda c: (c, 5), lambda c: c == 5),
    (lambda c: (c, 9), lambda c: False),
    (lambda c: (c[1], 0), lambda c: not c & 2),
    (lambda c: expr.logic_or(expr.bit_xor(c[0], c[1]), expr.logic_not(c)), lambda c: c & 3 in (1, 2) or not c),
    (lambda c: expr.equal(expr.bit_and(expr.bit_not(c), 6), 2), lambda c: ~c & 6 == 2),
    (lambda c: expr.less(expr.add(c, 3), 2), lambda c: (c + 3) % 8 < 2),
    (lambda c: expr.greater(expr.sub(c, 2), 5), lambda c: (c - 2) % 8 > 5),
    (lambda c: expr.equal(expr.shift_left(c, 1), 6), lambda c: c & 3 == 3),
    (lambda c: expr.equal(expr.shift_left(expr.cast(c, types.Uint(4)), 1), 14), lambda c: c == 7),
    (lambda c: expr.index(expr.bit_not(c), 2), lambda c: c < 4),
    (lambda c: expr.equal(expr.cast(c[0], types.Uint(3)), c), lambda c: c < 2),
]


@pytest.mark.parametrize(("test", "holds"), TESTS)
def test_a_condition_means_what_it_does_in_qiskit(test, holds):
    circuit = with_coins()
    with circuit.if_test(test(circuit.cregs[0])):
        circuit.x(0)
    circuit.measure(0, 3)
    assert outcomes(circuit) == {c + 8 * bool(holds(c)) for c in range(8)}


def test_a_switch_and_a_variable():
    circuit = with_coins()
    low = circuit.add_var("low", expr.bit_and(circuit.cregs[0], 3))
    with circuit.switch(low) as case:
        with case(0, 3):
            circuit.x(0)
        with case(1):
            pass
        with case(case.DEFAULT):
            pass
    circuit.measure(0, 3)
    assert outcomes(circuit) == {c + 8 * (c & 3 in (0, 3)) for c in range(8)}


def test_loops_with_an_index_and_with_jumps():
    circuit = with_coins()
    with circuit.for_loop([1, 3, 2, 4]) as index:
        circuit.rx(index * math.pi, 0)
        with circuit.if_test((0, 1)):
            circuit.break_loop()
    with circuit.while_loop((1, 1)):
        circuit.x(0)
        circuit.measure(1, 1)
    with circuit.for_loop(range(300)):
        circuit.x(0)
    circuit.measure(0, 3)
    assert outcomes(circuit) == {(c & 5) + 8 * ((c ^ c >> 1) & 1) for c in range(8)}


def test_loose_bits_shared_registers_and_a_block_on_other_bits():
    bits = [Clbit() for _ in range(3)]
    circuit = QuantumCircuit([Qubit(), Qubit()], bits, pair := ClassicalRegister(name="pair", bits=[bits[1], bits[0]]))
    step = QuantumCircuit(1, 1)
    step.initialize([2**-0.5, 2**-0.5], 0)
    step.measure(0, 0)
    circuit.append(step.to_instruction(), [0], [0])
    flip = QuantumCircuit(1, 1)
    flip.x(0)
    flip.measure(0, 0)
    circuit.if_else((pair, 2), flip, None, [1], [2])
    assert {run[0] for run in judges.qdk_runs(compiled(circuit).qasm, 30)} == {0b000, 0b101}


def test_a_delay_is_dropped_with_a_warning_and_the_circuit_is_left_alone():
    circuit = QuantumCircuit(1)
    circuit.delay(10, 0)
    circuit.rx(Parameter("a"), 0)
    before = circuit.copy()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        qcc.compile(circuit, params={"a": 1})
    assert circuit == before
    assert any("delay" in str(warning.message) for warning in caught)
