"""What exporters write. Each vendor's gate is checked against the matrix that its vendor documents."""

import numpy as np
import oracle
import pytest
from judges import distance, matrix
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit import Gate
from qiskit.circuit import library as qiskit_gates
from qiskit.quantum_info import Operator, random_unitary
from scipy.linalg import block_diag, expm
from support import HEADER, HEADER_2, program, read

import qcc
from qcc.frontend import library
from qcc.frontend.dialects import table

NAMED = qiskit_gates.get_standard_gate_name_mapping()
VALUES = [7.1, -0.4, 1.3, 0.2]
ONE, X, Y, Z = np.eye(2), np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])
XX, YY, ZZ = (np.kron(pauli, pauli) for pauli in (X, Y, Z))


def turn(axis, angle):
    return expm(-0.5j * angle * axis)


def tilted(phi):
    return np.cos(phi) * X + np.sin(phi) * Y


def phases(*angles):
    return np.diag(np.exp(1j * np.array(angles)))


def fsim(theta, phi):
    return block_diag(1, turn(X, 2 * theta), np.exp(-1j * phi))


def phased_xz(x, z, a):
    return phases(0, np.pi * (z + a)) @ turn(X - ONE, np.pi * x) @ phases(0, -np.pi * a)


def mirrored(u):
    """Between the order with the first qubit most significant, and Qiskit's."""
    width = len(u).bit_length() - 1
    order = [int(f"{state:0{width}b}"[::-1], 2) for state in range(len(u))]
    return u[np.ix_(order, order)]


DOCUMENTED = {
    ("xy", 1): lambda a: block_diag(1, turn(X, -a), 1),
    ("pswap", 1): lambda a: phases(0, a, a, 0)[[0, 2, 1, 3]],
    ("cphaseshift00", 1): lambda a: phases(a, 0, 0, 0),
    ("cphaseshift01", 1): lambda a: phases(0, a, 0, 0),
    ("cphaseshift10", 1): lambda a: phases(0, 0, a, 0),
    ("gpi", 1): tilted,
    ("gpi2", 1): lambda a: turn(tilted(a), np.pi / 2),
    ("ms", 3): lambda a, b, t: turn(np.kron(tilted(a), tilted(b)), t),
    ("ms", 2): lambda a, b: turn(np.kron(tilted(a), tilted(b)), np.pi / 2),
    ("ZZ", 0): lambda: turn(ZZ, np.pi / 2),
    ("Rxxyyzz", 3): lambda a, b, c: turn(a * XX + b * YY + c * ZZ, 1),
    ("b", 0): lambda: expm(1j * np.pi / 8 * (2 * XX + YY)),
    ("fsim", 2): fsim,
    ("syc", 0): lambda: fsim(np.pi / 2, np.pi / 6),
    ("sqisw", 0): lambda: block_diag(1, turn(X, -np.pi / 2), 1),
    ("iccx", 0): lambda: block_diag(np.eye(6), 1j * X),
    ("st", 0): lambda: phases(0, np.pi / 8),
    ("pxz", 3): phased_xz,
    ("xx", 0): lambda: turn(XX, np.pi / 2),
    ("yy", 0): lambda: turn(YY, np.pi / 2),
    ("zz", 0): lambda: turn(ZZ, np.pi / 2),
    ("iswapdg", 0): lambda: block_diag(1, -1j * X, 1),
}
"""With the first qubit most significant, as these vendors write them."""
QISKIT_NAMES = {
    "i": "id", "si": "sdg", "ti": "tdg", "v": "sx", "vi": "sxdg", "cv": "csx", "cnot": "cx", "ccnot": "ccx",
    "phaseshift": "p", "cphaseshift": "cp", "xx": "rxx", "yy": "ryy", "zz": "rzz", "prx": "r",
    "U1q": "r", "u1q": "r", "Rz": "rz", "RZZ": "rzz",
}  # fmt: skip
VENDOR_GATES = [
    (name, gate) for dialect in table.DIALECTS for name, gate in dialect.gates.items() if name not in library.QELIB
]


def unitary(text):
    return oracle.unitary(read(text).program)


def call(name, values, width):
    return f"{name}({', '.join(map(str, values))}) {', '.join(f'q[{i}]' for i in range(width))};".replace("()", "")


@pytest.mark.parametrize(("name", "gate"), VENDOR_GATES, ids=[name for name, _ in VENDOR_GATES])
def test_every_vendor_gate_has_its_matrix_and_phase(name, gate):
    values, documented = VALUES[: gate.parameters], DOCUMENTED.get((name, gate.parameters))
    wanted = (
        mirrored(documented(*values))
        if documented
        else Operator(NAMED[QISKIT_NAMES.get(name, name)].base_class(*values)).data
    )
    found = read(HEADER_2 + f"qreg q[{gate.width + 1}]; ctrl @ {call(name, values, gate.width + 1)}")
    controlled = np.kron(wanted, np.diag([0, 1])) + np.kron(np.eye(len(wanted)), np.diag([1, 0]))
    assert distance(oracle.unitary(found.program), controlled) < 1e-12
    (warning,) = found.warnings
    assert f"'{name}'" in warning


@pytest.mark.parametrize(
    ("name", "gate", "controls"),
    [("cccx", "x", 3), ("ccrz", "rz", 2), ("ct", "t", 1), ("ccswap", "swap", 2), ("cU", "u", 1), ("ccu3", "u", 2),
     ("crzz", "rzz", 1), ("mcx", "x", 4), ("mcphase", "p", 2)],
)  # fmt: skip
def test_a_name_can_say_how_many_controls(name, gate, controls):
    values = VALUES[: len(NAMED[gate].params)]
    wanted = NAMED[gate].base_class(*values).control(controls, annotated=True)
    text = HEADER_2 + f"qreg q[{wanted.num_qubits}];" + call(name, values, wanted.num_qubits)
    assert distance(unitary(text), Operator(wanted).data) < 1e-12


@pytest.mark.parametrize("export", [qasm2.dumps, qasm3.dumps, lambda circuit: qasm3.dumps(circuit, includes=[])])
def test_qiskits_standard_gates_as_it_exports_them(export):
    gates = [gate.base_class(*VALUES[: len(gate.params)]) for gate in NAMED.values() if isinstance(gate, Gate)]
    gates += [qiskit_gates.MCXGate(4), qiskit_gates.StatePreparation([0.6, 0.8j])]
    for gate in gates:
        if gate.name not in ("id", "global_phase") or export is qasm3.dumps:  # The others cannot write these.
            circuit = QuantumCircuit(max(gate.num_qubits, 1))
            circuit.append(gate, range(gate.num_qubits))
            assert distance(unitary(export(circuit)), Operator(circuit).data) < 1e-9, gate.name


Q2, Q3 = HEADER_2 + "qreg q[2];", HEADER + "qubit[2] q;"
SWITCH = "switch (K) { case 0: { h q[0]; } break; case 2: case 3: { x q[1]; } break; case 4: default: { s q; } }"


@pytest.mark.parametrize(
    ("text", "plain", "warning"),
    [
        (Q3 + "for i in [0:1] { h q[i]; } for a in {0.5} rz(a) q[0];", "h q; rz(0.5) q[0];", "no type"),
        (Q3 + SWITCH.replace("K", "2"), "x q[1];", "colons"),
        (Q3 + SWITCH.replace("K", "4"), "s q;", "colons"),
        (Q3 + "gate f(t) a { h a; } gate g(t) a { f(2 * t) a; } g(0.5-1e-3j) q[0];", "h q[0];", "ends in j"),
        (Q3 + "gate ph(t) { gphase(t); } ph(0.4) ; ctrl @ ph(0.3) q[1];", "p(0.3) q[1];", "no qubits"),
        (Q3 + "gate g(t) a, b { cz a, b; } g q[0], q[1];", "cz q[0], q[1];", "without them"),
        (Q3 + "gate f a { U(pi, 0, pi) a; } gate cx a, b { ctrl @ f a, b; } cx q[0], q[1];",
         "cx q[0], q[1];", "restated"),
        (Q3 + "gate pauli(t) a { y a; } pauli(Y) q[0];", "y q[0];", "Pauli label"),
        (HEADER + "def f(int k) { h q[k]; } qubit[2] q; f(1);", "h q[1];", "global qubits"),
        (Q3 + "rx(abs(-0.7)) q[0];", "rx(0.7) q[0];", "abs"),
        (Q2 + "creg c[0]; qreg e[0]; h e; h q[0];", "h q[0];", "size 0"),
        (Q2 + "creg c[2]; c[0] = 1 ^ 1; c = c ^ 2; if (c == 2) rx(2^-1) q[0];", "rx(0.5) q[0];", "xor"),
        (Q2 + "opaque delay(t) a; delay(3.0) q[0]; h q[1];", "h q[1];", "delay is dropped"),
        (Q2 + "opaque ZZ() a, b; ZZ() q[0], q[1];", "s q; cz q[0], q[1];", "Quantinuum"),
        ("// i 0 1\n// o 0 1\n" + Q3 + "ctrl @ U(1, 2, 3) q[0], q[1];", "cu(1, 2, 3, 0) q[0], q[1];", "MQT"),
        (Q3 + "\n#pragma braket result probability all\n#pragma braket verbatim\nh q;", "h q;", "dropped"),
    ],
    ids=lambda value: value[-24:],
)  # fmt: skip
def test_a_form_is_read_with_one_warning(text, plain, warning):
    found = read(text)
    assert distance(oracle.unitary(found.program), matrix(Q3 + plain)) < 1e-12
    assert [warning in message for message in found.warnings] == [True]


def test_a_definition_that_is_not_the_standard_gate_still_wins():
    text = Q3 + "gate crz(t) a, b { ctrl @ U(0, 0, t) a, b; } crz(0.4) q[0], q[1];"
    assert distance(unitary(text), matrix(Q3 + "cp(0.4) q[0], q[1];")) < 1e-12


def test_a_controlled_u_has_brakets_phase_only_in_brakets_files():
    gate = "qubit[2] q;\nctrl @ U(1, 2, 3) q[0], q[1];\n"
    assert distance(unitary(gate + "i q[0];"), matrix(Q3 + "cu(1, 2, 3, 0) q[0], q[1];")) < 1e-12
    assert distance(unitary(gate), matrix(Q3 + "cu(1, 2, 3, 0.5) q[0], q[1];")) < 1e-12


def test_a_gate_may_reset():
    gates = "gate init(t) a { reset a; ry(t) a; } gate both a, b { init(pi) a; init(0) b; }"
    text = Q2 + gates + "creg c[2]; h q; both q[0], q[1]; measure q -> c;"
    assert oracle.distribution(read(text).program) == {(1,): 1}


@pytest.mark.parametrize(("include", "gate"), [("hqslib1", "U1q"), ("hqslib1_dev", "U1q"), ("braket_gates", "prx")])
def test_a_vendors_include_file_needs_no_warning(include, gate):
    found = read(f'include "{include}.inc"; qreg q[1]; {gate}(0.3, 0.2) q[0]; h q[0];')
    assert distance(oracle.unitary(found.program), (X + Z) / 2**0.5 @ turn(tilted(0.2), 0.3)) < 1e-12
    assert not found.warnings


@pytest.mark.parametrize("head", ["", 'include "braket_gates.inc";', HEADER + "#pragma braket verbatim\n"])
def test_a_file_from_braket_counts_in_radians(head):
    assert distance(unitary(head + "qubit q; gpi(0.25) q;"), tilted(0.25)) < 1e-12


@pytest.mark.parametrize("width", [1, 2, 3])
def test_brakets_unitary_pragma_is_a_gate(width):
    u = random_unitary(2**width, seed=width).data
    rows = ", ".join("[" + ", ".join(f"{z.real:.12} {z.imag:+.12}im" for z in row) + "]" for row in u)
    pragma = f"#pragma braket unitary([{rows}]) {', '.join(f'q[{i}]' for i in range(width))}"
    assert distance(unitary(program(width, "if (true) {", pragma, "}")), mirrored(u)) < 1e-9


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (Q2 + "gpi2(0.25) q[0];", "in turns"),
        (Q3 + "ms(0, 0.5) q[0], q[1];", "in turns"),
        (Q2 + "opaque gpi(t) a; gpi(1.5) q[0];", "in turns"),
        (Q2 + "opaque b p, r; b q[0], q[1];", "opaque"),
        (Q2 + "gate g a { ancilla w[1]; cx a, w[0]; }", "local ancillas"),
        (Q3 + "gate g a { reset a; } inv @ g q[0];", "resets a qubit"),
        (Q3 + "gate g(t) a { rz(t) a; } g(1j) q[0];", "complex"),
        (Q3 + "gate g(t) a { rz(t) a; } g q[0];", "takes 1 parameter"),
        (Q3 + "switch (1) { case 1: { x q; } case 2: { h q; } }", "falls through"),
        (Q3 + "\n#pragma braket noise bit_flip(0.1) q[0]", "noise"),
        (Q3 + "\n@noise depolarizing(0.1)\nx q;", "noise"),
        (Q3 + "\npragma qiskit.simulator.noise_model device", "noise"),
        (Q3 + "\n#pragma braket unitary([[1, 1], [0, 1]]) q[0]", "not unitary"),
        (Q3 + "\n#pragma braket unitary([[1, 0], [0, a]]) q[0]", "not a number"),
        (Q3 + "\n#pragma braket unitary([[1, 0], [0, 1]]) q[0], q[1]", "needs 1 qubit"),
        (Q3 + "\n#pragma braket unitary q[0]", "cannot read"),
    ],
    ids=lambda value: value[-24:],
)
def test_what_cannot_be_honoured_is_refused(text, cause):
    with pytest.raises(qcc.CompileError, match=r"test\.qasm:\d") as caught:
        read(text)
    assert cause in str(caught.value)
