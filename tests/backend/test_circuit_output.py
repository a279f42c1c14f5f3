"""`to_qiskit()`: the same program as the flat text, and the right results on Aer."""

import pickle

import judges
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm3
from qiskit.circuit import Clbit, ControlFlowOp, Qubit
from support import SAMPLE_RESULTS, compiled, layers, program, rotations, sample
from test_language import COINS

import qcc


def spelled(circuit, qubits=None, clbits=None):
    """Every instruction, with defined gates opened and bits by their place in the whole circuit."""
    places = dict(zip(circuit.qubits, qubits or range(circuit.num_qubits)))
    places |= dict(zip(circuit.clbits, clbits or range(circuit.num_clbits)))
    found = []
    for instruction in circuit.data:
        operation = instruction.operation
        on = [[places[bit] for bit in bits] for bits in (instruction.qubits, instruction.clbits)]
        if isinstance(operation, ControlFlowOp):
            bit, value = getattr(operation, "condition", None) or (None, len(operation.params[0]))
            found.append((operation.name, places.get(bit), value, [spelled(block, *on) for block in operation.blocks]))
        elif instruction.is_standard_gate() or operation.definition is None:
            found.append((operation.name, on))
        else:
            found += spelled(operation.definition, *on)
    return found


LOOPS = "bit[1] r; while (!r[0]) { h q[2]; r[0] = measure q[2]; } for int i in [1:999] { t q[0]; h q[0]; barrier q; }"
SOURCES = {
    "batch": (layers(3, 1), {"method": "chain", "basis": "clifford+t", "max_ancillas": 9}),
    "table": (rotations(0, 2, 1), {"method": "table", "rounding": "random", "basis": "clifford+t"}),
    "mixed": (sample("teleport"), {}),
    "dynamic": (program(3, COINS, LOOPS, "if (c == 1) { ccx q[0], q[1], q[2]; } else { x q[0]; }"), {}),
}


@pytest.mark.parametrize("name", SOURCES)
def test_it_is_what_qiskit_reads_from_the_flat_text(name):
    source, options = SOURCES[name]
    flat = compiled(source, 0.05, flat=True, **options)
    built, loaded = compiled(source, 0.05, **options).to_qiskit(), qasm3.loads(flat.qasm)
    assert spelled(built) == spelled(loaded)
    assert (built.qregs, built.cregs) == (loaded.qregs, loaded.cregs)
    assert built.metadata["qcc_report"] == flat.report
    assert pickle.loads(pickle.dumps(flat)).to_qiskit() == built


@pytest.mark.parametrize("name", SAMPLE_RESULTS)
@pytest.mark.parametrize("cap", [0, 1, 12])
def test_aer_runs_it_as_it_is(name, cap):
    circuit = compiled(sample(name), 1e-3, max_ancillas=cap, basis="clifford+t").to_qiskit()
    judges.assert_close(judges.aer_last_register(circuit, judges.load(sample(name)), 300), SAMPLE_RESULTS[name], 300)


def test_the_source_keeps_its_own_bits_and_registers_and_they_come_first():
    source = QuantumCircuit(
        [Qubit()], QuantumRegister(2, "carry"), [Clbit()], ClassicalRegister(2, "coin"), name="mine"
    )
    source.metadata = {"kept": 1}
    source.rx(0.3, 2)
    source.measure(2, 1)
    result, qubits, clbits = compiled(source), list(source.qubits), list(source.clbits)
    source.add_register(QuantumRegister(1, "later"))
    circuit = result.to_qiskit()
    assert (circuit.qubits[:3], circuit.clbits[:3], circuit.num_qubits) == (qubits, clbits, 4)
    assert (circuit.qregs[0], circuit.cregs[0], circuit.name) == (source.qregs[0], source.cregs[0], "mine")
    assert set(circuit.metadata) == {"kept", "qcc_report"}
    assert source.metadata == {"kept": 1}
    assert (circuit.data[-1].qubits, circuit.data[-1].clbits) == ((qubits[2],), (clbits[1],))


def test_it_refuses_what_the_flat_form_refuses():
    with pytest.raises(qcc.CompileError, match="beyond Qiskit"):
        compiled(program(3, COINS, "output int n; n = int(c) + 1;")).to_qiskit()
    with pytest.raises(qcc.CompileError, match="--t-max conflicts"):
        compiled(sample("teleport"), t_max=100).to_qiskit()


def test_a_circuit_too_large_to_hold_is_refused(monkeypatch):
    monkeypatch.setattr("qcc.backend.circuit._MOST_GATES", 100)
    with pytest.raises(qcc.CompileError, match="the limit is 100"):
        compiled(sample("teleport"), 0.01).to_qiskit()
