"""Simulators that share no code with qcc: Aer, QDK, and an optional referee beside the checkout."""

import importlib
import sys
from collections import Counter

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.quantum_info import Operator, Statevector, partial_trace, random_statevector
from support import ROOT

SHARED = ROOT.parent / "shared"


def shared(*parts):
    path = SHARED.joinpath(*parts)
    if not path.exists():
        pytest.skip(f"{path.name} is not beside the checkout")
    return path


def referee_module(name="referee"):
    if (folder := str(shared("referee"))) not in sys.path:
        sys.path.append(folder)
    return importlib.import_module(name)


def referee(folder, result, source=None, shots=2, epsilon=None):
    """Simulates against `source`; with none, only counts."""
    (folder / "out.qasm").write_text(result.qasm)
    if source:
        (folder / "source.qasm").write_text(source)
    epsilon = epsilon or result.report["epsilon"]
    return referee_module().judge(folder / "out.qasm", source and folder / "source.qasm", epsilon, shots)


def assert_referee_passes(folder, result, source, shots=2):
    seen, report = referee(folder, result, source, shots), result.report
    assert seen["infidelity"] <= report["epsilon"]
    assert report["error"]["rounding"] or seen["distance"] <= report["epsilon"]
    assert seen["t_max"] <= report["t_count"]["worst"]
    assert seen["qubits"] == report["qubits"]


def load(text):
    if "OPENQASM 2" in text:
        return qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    return qasm3.loads(text)


def matrix(text):
    return Operator(load(text).remove_final_measurements(inplace=False)).data


def distance(u, v):
    """Between two unitaries or states, up to a global phase."""
    overlap = np.vdot(v, u)
    return np.abs(u - v * overlap / abs(overlap)).max() if abs(overlap) > 1e-9 else 2.0


def _aer(circuit, shots, method="statevector"):
    from qiskit import transpile
    from qiskit_aer import AerSimulator

    simulator = AerSimulator(method=method, seed_simulator=1, max_parallel_threads=1)
    return simulator.run(transpile(circuit, simulator, optimization_level=0), shots=shots).result()


def aer_infidelity(flat_text, source, shots=6):
    """Of the source's qubits on a random state, averaged over runs of the flat form."""
    import qiskit_aer  # noqa: F401 (it adds save_statevector to circuits)

    loaded, ideal = load(flat_text), load(source)
    start = random_statevector(2**ideal.num_qubits, seed=5)
    circuit = QuantumCircuit(loaded.qubits, loaded.clbits, *loaded.cregs)
    circuit.initialize(start, range(ideal.num_qubits))
    circuit.compose(loaded, inplace=True)
    circuit.save_statevector(pershot=True)
    target, ancillas = start.evolve(ideal).data, range(ideal.num_qubits, loaded.num_qubits)
    states = [partial_trace(Statevector(state), ancillas).data for state in _aer(circuit, shots).data()["statevector"]]
    return float(np.mean([1 - (target.conj() @ state @ target).real for state in states]))


def aer_memory(text, shots):
    """How often all the bits, in the order declared, end on each value."""
    return {int(key, 16): count for key, count in _aer(load(text), shots).data()["counts"].items()}


def aer_distribution(text, shots):
    """Of the first bit register."""
    found, size = Counter(), load(text).cregs[0].size
    for memory, count in aer_memory(text, shots).items():
        found[memory % (1 << size)] += count / shots
    return found


def _plain(value):
    if isinstance(value, list):
        return sum(_plain(bit) << place for place, bit in enumerate(value))
    return value if isinstance(value, (int, float)) else int(str(value) == "One")


def qdk_runs(text, shots):
    """For each run, the values of the program's variables in order."""
    import qdk
    from qdk import openqasm

    qdk.set_quantum_seed(1)
    runs = openqasm.run(text, shots=shots, seed=1)
    return [tuple(map(_plain, run if isinstance(run, tuple) else (run,))) for run in runs]


def qdk_distribution(text, shots, variable=0):
    return Counter(
        {value: count / shots for value, count in Counter(run[variable] for run in qdk_runs(text, shots)).items()}
    )


def assert_close(seen, wanted, shots, slack=0):
    """Each probability within four and a half standard deviations."""
    for value in {*seen, *wanted}:
        p = wanted.get(value, 0)
        assert abs(seen.get(value, 0) - p) <= 4.5 * (p * (1 - p) / shots) ** 0.5 + 1.5 / shots + slack, (seen, wanted)


def aer_last_register(circuit, source, shots):
    """The distribution of the source's last register, from a run of `circuit` with no transpiling."""
    from qiskit_aer import AerSimulator

    size, found = source.cregs[-1].size, Counter()
    counts = AerSimulator(seed_simulator=1, max_parallel_threads=1).run(circuit, shots=shots).result().data()["counts"]
    for key, count in counts.items():
        found[int(key, 16) % (1 << source.num_clbits) >> source.num_clbits - size] += count / shots
    return found
