"""Gates as exporters flatten them, and the distance of a lifted program from Qiskit's own matrix."""

import random

import numpy as np
import oracle
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.circuit.library import DiagonalGate, PauliEvolutionGate, PhaseGate, RYGate, RZGate, UCRYGate, XGate
from qiskit.quantum_info import SparsePauliOp, random_statevector
from support import read

from qcc.ir import verifier
from qcc.optimize import inline
from qcc.optimize.lift import passes
from qcc.options import Options

BASES = (["rz", "sx", "x", "cx"], ["u3", "cx"], ["rx", "ry", "rz", "cz"], ["h", "rz", "cx"])
_DOUBLE = {"XXXY": 1, "XXYX": 1, "XYXX": -1, "YXXX": -1, "YYYX": -1, "YYXY": -1, "YXYY": 1, "XYYY": 1}


def text(circuit, basis=BASES[0], level=1):
    flat = transpile(
        circuit, basis_gates=basis, optimization_level=level, seed_transpiler=1, qubits_initially_zero=False
    )
    return qasm2.dumps(flat)


def alone(gate):
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits)
    return circuit


def controlled(name, controls, angle=0.7, state=None):
    base = {"x": XGate(), "p": PhaseGate(angle), "ry": RYGate(angle), "rz": RZGate(angle)}[name]
    return base.control(controls, ctrl_state=state, annotated=False)


def double_excitation(angle, string=0):
    """With `string` qubits of a Jordan-Wigner string in the middle."""
    terms = [(label[:2] + "Z" * string + label[2:], sign) for label, sign in _DOUBLE.items()]
    return PauliEvolutionGate(SparsePauliOp.from_list(terms), angle)


def diagonal(width, seed=0):
    return DiagonalGate(np.exp(1j * np.random.default_rng(seed).uniform(-np.pi, np.pi, 2**width)).tolist())


def multiplexer(width, seed=0):
    return UCRYGate(np.random.default_rng(seed).uniform(0, np.pi, 2 ** (width - 1)).tolist())


def medley(seed, width, count):
    """Gates of every kind that can be lifted, on random wires, among gates that cannot."""
    rng, circuit = random.Random(seed), QuantumCircuit(width)
    for _ in range(count):
        controls, angle = rng.randrange(2, width), rng.uniform(-3, 3)
        gate = rng.choice(
            [
                controlled(rng.choice(["x", "x", "p", "ry", "rz"]), controls, angle, rng.randrange(2**controls)),
                controlled("x", 2),
                double_excitation(angle, rng.randrange(width - 3)),
            ]
        )
        circuit.append(gate, rng.sample(range(width), gate.num_qubits))
        for _ in range(rng.randrange(4)):
            a, b = rng.sample(range(width), 2)
            name, arguments = rng.choice([("h", [a]), ("t", [a]), ("ry", [angle, a]), ("cx", [a, b])])
            getattr(circuit, name)(*arguments)
    return circuit


def lifted(source, **options):
    options = Options(**options)
    program = passes.flat_gates(inline.inline(passes.defined_gates(read(source).program, options)), options)
    verifier.verify(program)
    return program


def miss(program, circuit):
    """The trace distance from what Qiskit makes of a random state."""
    start = random_statevector(2**program.width, seed=3)
    got, wanted = oracle.evolved(program, start.data), start.evolve(circuit).data
    return 2 * np.linalg.norm(got - wanted * np.vdot(wanted, got))
