"""The plugin fits its ancillas to whatever says how much room there is."""

import judges
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap, PassManager, generate_preset_pass_manager

import qcc
from qcc.qiskit import QccPass


def source(**options):
    circuit = QuantumCircuit(2, metadata={"qcc": {"epsilon": 1e-2, "basis": "clifford+t", **options}})
    circuit.ry(0.9, 0)
    circuit.cx(0, 1)
    circuit.measure_all()
    return circuit


def ancillas(circuit):
    return circuit.metadata["qcc_report"]["ancillas"]


@pytest.mark.parametrize("width", [2, 3])
def test_a_coupling_map_alone_sets_the_cap(width):
    assert ancillas(transpile(source(), coupling_map=CouplingMap.from_line(width), init_method="qcc")) == width - 2


@pytest.mark.parametrize(("layout", "wanted"), [([4, 2], 0), ([4, 2, 3], 1), ([4, 2, 3, 0], 1)])
def test_ancillas_take_the_further_entries_of_an_initial_layout(layout, wanted):
    done = transpile(source(), coupling_map=CouplingMap.from_line(5), initial_layout=layout, init_method="qcc")
    assert ancillas(done) == wanted
    assert done.layout.initial_index_layout()[: len(layout)] == layout
    judges.assert_close(judges.aer_last_register(done, source(), 100), {0: 0.811, 3: 0.189}, 100)


def test_a_layout_by_qubit_leaves_no_room():
    layout = dict(zip((circuit := source()).qubits, [2, 1]))
    done = transpile(circuit, coupling_map=CouplingMap.from_line(3), initial_layout=layout, init_method="qcc")
    assert ancillas(done) == 0


def test_a_circuit_that_is_to_be_scheduled_gets_no_branch():
    device = GenericBackendV2(3, control_flow=True, seed=1)
    assert "if_else" not in transpile(source(), device, init_method="qcc", scheduling_method="alap").count_ops()


def test_a_cap_beyond_the_target_is_named():
    with pytest.raises(qcc.CompileError, match="the target has 0 qubits to spare"):
        transpile(source(max_ancillas=1), coupling_map=CouplingMap.from_line(2), init_method="qcc")


def test_the_pass_adds_no_qubit_after_the_layout():
    manager = generate_preset_pass_manager(0, coupling_map=CouplingMap.from_line(2))
    manager.post_routing = PassManager([QccPass(1e-2)])
    with pytest.raises(qcc.CompileError, match="laid out already"):
        manager.run(source())
