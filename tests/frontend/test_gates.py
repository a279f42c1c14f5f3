"""The gate library and the modifiers, against Qiskit's matrices and the specification's."""

import numpy as np
import oracle
import pytest
import scipy.linalg
from judges import distance, matrix
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit import library as qiskit_gates
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator
from support import HEADER, HEADER_2, program, read, t_count

from qcc.frontend import library

NAMED = qiskit_gates.get_standard_gate_name_mapping()
ALIASES = {"CX": "cx", "phase": "p", "cphase": "cp", "rc3x": "rcccx", "c3sqrtx": "c3sx"}


def spec_u(theta, phi, lam):
    return np.exp(0.5j * theta) * qiskit_gates.UGate(theta, phi, lam).to_matrix()


OTHERS = {
    "U": spec_u,
    "u3": lambda t, p, m: np.exp(-0.5j * (t + p + m)) * spec_u(t, p, m),
    "u2": lambda p, m: OTHERS["u3"](np.pi / 2, p, m),
    "gphase": lambda a: np.exp([[1j * a]]),
    "u0": lambda _: np.eye(2),
    "c3x": lambda: Operator(qiskit_gates.C3XGate()).data,
    "c4x": lambda: Operator(qiskit_gates.C4XGate()).data,
}


def controlled(u):
    """The control is wire 0, the least significant."""
    return np.kron(u, np.diag([0, 1])) + np.kron(np.eye(len(u)), np.diag([1, 0]))


def principal_power(u, exponent):
    diagonal, basis = scipy.linalg.schur(u, output="complex")
    phases = np.angle(diagonal.diagonal())
    return basis @ np.diag(np.exp(1j * exponent * np.where(phases < -np.pi + 1e-9, np.pi, phases))) @ basis.conj().T


def applied(text, width, definitions=""):
    return oracle.unitary(
        read(program(width, definitions, f"{text} {', '.join(f'q[{i}]' for i in range(width))};")).program
    )


@pytest.mark.parametrize("name", [*library.CORE, *library.QELIB])
def test_every_builtin_has_its_matrix_and_phase(name):
    gate = (library.CORE | library.QELIB)[name]
    values = [7.1, -0.4, 1.3, 0.2][: gate.parameters]
    wanted = (
        OTHERS[name](*values) if name in OTHERS else Operator(NAMED[ALIASES.get(name, name)].base_class(*values)).data
    )
    call = f"{name}({', '.join(map(str, values))})" if values else name
    assert distance(applied(f"ctrl @ {call}", gate.width + 1), controlled(wanted)) < 1e-12
    if 0 < gate.width <= 2:
        assert distance(applied(f"ctrl @ inv @ {call}", gate.width + 1), controlled(wanted.conj().T)) < 1e-12
        for exponent in (0.5, -0.3, 3, -5):
            seen = applied(f"ctrl @ pow({exponent}) @ {call}", gate.width + 1)
            assert distance(seen, controlled(principal_power(wanted, exponent))) < 1e-10, exponent


@pytest.mark.parametrize("exponent", [0.37, -2, 0, 100])
def test_modifiers_on_a_defined_gate(exponent):
    definition = "gate g(x) a, b, c { ry(x) a; cx a, b; gphase(0.3); t b; h c; cp(x / 2) b, c; s a; cx a, b; }"
    base = matrix(program(3, definition, "g(0.8) q[0], q[1], q[2];"))
    seen = applied(f"ctrl @ pow({exponent}) @ g(0.8)", 4, definition)
    assert distance(seen, controlled(principal_power(base, exponent))) < 1e-9


def test_modifiers_reach_into_large_gates():
    inner = "gate inner a, b { " + "rx(0.2) a; cx a, b; t b; h a; " * 20 + "}"
    definitions = inner + " gate outer a, b { inner a, b; s b; inner b, a; inv @ inner a, b; }"
    source = program(4, definitions, "negctrl @ inv @ ctrl @ pow(2) @ outer q[2], q[0], q[3], q[1];")
    u = np.linalg.matrix_power(matrix(program(2, definitions, "outer q[0], q[1];")), -2)
    wanted = QuantumCircuit(4)
    wanted.append(qiskit_gates.UnitaryGate(u).control(2, ctrl_state=0b10, annotated=True), [2, 0, 3, 1])
    assert distance(oracle.unitary(read(source).program), Operator(wanted).data) < 1e-9


@pytest.mark.parametrize("exporter", [qasm2, qasm3])
@pytest.mark.parametrize("seed", range(25))
def test_random_qiskit_circuits_keep_their_matrix(exporter, seed):
    circuit = random_circuit(4, 5, max_operands=4, seed=seed)
    assert distance(oracle.unitary(read(exporter.dumps(circuit)).program), Operator(circuit).data) < 1e-9


def test_many_controls_cost_linearly():
    def cost(controls, **options):
        return t_count(
            program(controls + 1, f"ctrl({controls}) @ x {', '.join(f'q[{i}]' for i in range(controls + 1))};"),
            **options,
        )

    assert [cost(n) for n in (2, 10, 100)] == [4, 36, 396]
    assert cost(100, optimize=False) == 7 * (2 * 100 - 3)


def test_a_definition_wins_over_the_standard_gate():
    own = read(HEADER + "gate t a { U(0, 0, 0.3) a; } qubit q; t q;")
    assert distance(oracle.unitary(own.program), np.diag([1, np.exp(0.3j)])) < 1e-12


def test_a_body_keeps_the_meaning_it_had_when_defined():
    source = HEADER_2 + "gate g a { sx a; } gate sx a { t a; } qreg q[1]; g q[0];"
    assert distance(oracle.unitary(read(source).program), NAMED["sx"].to_matrix()) < 1e-12


def test_an_undefined_well_known_gate_draws_one_warning():
    (warning,) = read("qubit[2] q; cnot q[0], q[1]; h q[0]; cnot q[1], q[0];").warnings
    assert "'cnot', 'h'" in warning
