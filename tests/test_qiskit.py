"""The transpiler pass and the stage plugin, and the package without its extras."""

import subprocess
import sys
from collections import Counter

import judges
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import PassManager, generate_preset_pass_manager
from qiskit_aer import AerSimulator
from support import SAMPLE_RESULTS, compiled, sample

import qcc
from qcc.qiskit import QccPass

CLIFFORD_T = ["h", "t", "tdg", "s", "sdg", "x", "z", "cx", "cz"]


def source(name, **options):
    circuit = judges.load(sample(name))
    circuit.metadata = {"qcc": options}
    return circuit


def census(circuit):
    found = Counter(circuit.count_ops())
    for instruction in circuit.data:
        for block in instruction.operation.blocks if instruction.is_control_flow() else ():
            found += census(block)
    return found


@pytest.mark.parametrize("name", SAMPLE_RESULTS)
@pytest.mark.parametrize("cap", [0, 1, 12])
def test_aer_runs_what_transpile_gives(name, cap):
    circuit = source(name, epsilon=1e-3, max_ancillas=cap, basis="clifford+t")
    transpiled = transpile(circuit, AerSimulator(), init_method="qcc")
    assert transpiled.metadata["qcc_report"]["ancillas"] <= cap
    judges.assert_close(judges.aer_last_register(transpiled, circuit, 300), SAMPLE_RESULTS[name], 300)


@pytest.mark.parametrize("level", range(4))
@pytest.mark.parametrize(
    ("basis", "target"),
    [
        ("htcx", {}),
        ("htcx", {"backend": AerSimulator()}),
        ("htcx", {"basis_gates": ["h", "t", "cx"]}),
        ("clifford+t", {"basis_gates": CLIFFORD_T}),
        ("clifford+t", {"basis_gates": [*CLIFFORD_T, "u"]}),
    ],
)
def test_later_stages_leave_the_gates_alone(level, basis, target):
    options = {"epsilon": 0.01, "max_ancillas": 1, "basis": basis}
    circuit = source("teleport", **options)
    transpiled = transpile(circuit, init_method="qcc", optimization_level=level, **target)
    assert transpiled == compiled(circuit, **options).to_qiskit()


def test_the_ancillas_are_laid_out_and_routed_within_the_device():
    device = GenericBackendV2(5, [*CLIFFORD_T[:-1]], coupling_map=[[n, n + 1] for n in range(4)], control_flow=True)
    circuit = source("teleport", epsilon=1e-3, basis="clifford+t", method="mixed")
    transpiled = generate_preset_pass_manager(backend=device, init_method="qcc", seed_transpiler=1).run(circuit)
    assert len(transpiled.layout.final_index_layout()) == 4
    assert census(transpiled)["t"] == census(compiled(circuit, **circuit.metadata["qcc"]).to_qiskit())["t"]
    judges.assert_close(judges.aer_last_register(transpiled, circuit, 300), SAMPLE_RESULTS["teleport"], 300)


@pytest.mark.parametrize(("qubits", "branches", "ancillas"), [(1, True, 0), (2, True, 1), (9, False, 0)])
def test_the_device_sets_the_cap(qubits, branches, ancillas):
    circuit = QuantumCircuit(1)
    circuit.rx(0.3, 0)
    device = GenericBackendV2(qubits, CLIFFORD_T[: 7 + (qubits > 1)], control_flow=branches)
    assert transpile(circuit, device, init_method="qcc").metadata["qcc_report"]["ancillas"] == ancillas


def test_the_pass_is_a_compile():
    circuit = source("teleport")
    assert (
        PassManager([QccPass(1e-2, max_ancillas=1)]).run(circuit) == compiled(circuit, 1e-2, max_ancillas=1).to_qiskit()
    )


def test_bad_options_are_named():
    with pytest.raises(qcc.CompileError, match="no option named 'ancillas'"):
        QccPass(1e-3, ancillas=3)
    with pytest.raises(qcc.CompileError, match="no option named 'eps'"):
        transpile(source("teleport", eps=1), init_method="qcc")


WITHOUT_EXTRAS = """
import sys
sys.modules.update(qiskit=None, pyqir=None, qdk=None)
import qcc
result = qcc.compile("qubit q; U(0.3, 0, 0) q;", 0.1)
for feature in (result.to_qiskit, result.to_qir, lambda: __import__("qcc.qiskit")):
    try:
        feature()
    except (qcc.CompileError, ImportError) as error:
        print(error)
"""


def test_without_an_extra_a_compile_works_and_the_feature_names_it():
    done = subprocess.run([sys.executable, "-c", WITHOUT_EXTRAS], capture_output=True, text=True, check=True)
    assert (done.stdout.count("'.[qiskit]'"), done.stdout.count("'.[qir]'")) == (2, 1)
