"""Flattened gates are found again by their action, and what replaces them is within the error that is charged."""

import random
import re

import flattened
import oracle
import pytest
from flattened import BASES, alone, controlled, lifted, miss, text
from judges import assert_referee_passes, load
from qiskit import QuantumCircuit, qasm3
from qiskit.circuit.library import DiagonalGate
from qiskit.synthesis import adder_ripple_c04, synth_mcx_n_dirty_i15
from support import cli, compiled, mixed, program, read, rotations, t_count

from qcc.ir import ops
from qcc.optimize.lift import exact, windows

ROUNDOFF = 3e-13


def kinds(result):
    return [(op.kind, len(op.wires)) for op in result.body if op.kind not in (ops.CX, ops.CLIFFORD)]


def grover(width, marks, turns):
    circuit = QuantumCircuit(width)
    for _ in range(turns):
        for mark in (*marks, None):
            frame = QuantumCircuit(width)
            if mark is None:
                frame.h(range(width))
            for wire in range(width):
                if not (mark or 0) >> wire & 1:
                    frame.x(wire)
            frame.h(width - 1)
            circuit.compose(frame, inplace=True)
            circuit.append(controlled("x", width - 1), circuit.qubits)
            circuit.compose(frame.inverse(), inplace=True)
    return circuit


@pytest.mark.parametrize("seed", range(12))
def test_lifts_keep_the_meaning(seed):
    source = text(flattened.medley(seed, 4 + seed % 3, 3), BASES[seed % 4], seed // 3)
    result = lifted(source, max_ancillas=8)
    assert result.lifted
    assert miss(result, load(source)) <= result.snapping + ROUNDOFF < 1e-9


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("controls", [3, 4, 6])
def test_a_flat_multi_controlled_x_costs_an_and_for_each_control_but_one(controls, basis):
    assert t_count(text(alone(controlled("x", controls, state=5)), basis)) == 4 * (controls - 1)


def test_a_defined_gate_is_known_by_its_action_and_not_its_name():
    source = qasm3.dumps(alone(controlled("x", 5)))
    assert t_count(source.replace("mcx", "mystery")) == 16
    impostor = source.replace("cp(pi/4)", "cp(pi/5)", 1)
    result = lifted(impostor)
    assert miss(result, load(impostor)) <= result.snapping + ROUNDOFF


@pytest.mark.parametrize(("name", "turns"), [("p", 1), ("ry", 2), ("rz", 2)])
def test_a_multi_controlled_rotation_keeps_at_most_two_rotations(name, turns):
    assert compiled(text(alone(controlled(name, 5))), 1e-3).report["rotations"] == turns


@pytest.mark.parametrize("basis", BASES[:2])
@pytest.mark.parametrize("marks", [[11], [3, 52]])
def test_grover_is_lifted_although_its_gates_run_together(marks, basis):
    assert t_count(text(grover(6, marks, 2), basis)) <= 2 * 16 * (len(marks) + 1)


def test_a_gate_is_found_in_a_wide_circuit():
    circuit = QuantumCircuit(30)
    for start in (0, 20, 9):
        circuit.h(range(30))
        circuit.cx(range(29), range(1, 30))
        circuit.append(controlled("x", 6), range(start, start + 7))
    assert t_count(text(circuit)) == 3 * 20


def test_a_window_that_one_stretch_cuts_is_found_in_the_next(monkeypatch):
    monkeypatch.setattr(windows, "_STRETCH", 200)
    assert t_count(text(grover(6, [11], 4))) == 8 * 16


def test_the_toffolis_of_an_adder_share_their_ands():
    assert t_count(text(adder_ripple_c04(7, kind="half"))) == 4 * 7


def test_a_lift_of_an_exact_circuit_is_exact():
    report = compiled(text(synth_mcx_n_dirty_i15(5)), 1e-30).report
    assert (report["t_count"]["worst"], report["error"]["total"]) == (16, 0)


def test_the_exact_test_tells_circuits_apart():
    def body(line):
        return read(program(2, line)).program.body

    phase = body("cp(pi/8) q[0], q[1];")
    assert exact.equal(phase, body("crz(pi/8) q[0], q[1]; rz(pi/16) q[0];"), 2)
    assert not exact.equal(phase, body("crz(pi/8) q[0], q[1]; rz(pi/16) q[1];"), 2)


def test_double_excitations_at_any_width_and_with_equal_angles():
    circuit, rng = QuantumCircuit(20), random.Random(1)
    for _ in range(6):
        gate = flattened.double_excitation(0.3, 12)
        circuit.append(gate, rng.sample(range(20), gate.num_qubits))
    report = compiled(text(circuit), 1e-3).report
    assert (report["rotations"], lifted(text(circuit)).lifted) == (12, {"multi-controlled gate": 6})


def test_a_diagonal_with_a_few_marked_points():
    source = text(alone(DiagonalGate([-1 if index in (5, 42) else 1 for index in range(64)])))
    result = lifted(source)
    assert kinds(result) == [(ops.MCX, 5)]
    assert miss(result, load(source)) <= result.snapping + ROUNDOFF


def _spoiled(lines, fault, rng):
    if fault == "angle":
        at = rng.choice([index for index, line in enumerate(lines) if line.startswith("rz")])
        lines[at] = re.sub(r"\) ", "+1e-4) ", lines[at])
    elif fault == "cx":
        moved = lines.pop(rng.choice([index for index, line in enumerate(lines) if line.startswith("cx")]))
        lines.insert(rng.randrange(4, len(lines)), moved)
    else:
        wire = f"q[{rng.randrange(5)}]"
        lines.insert(
            rng.randrange(4, len(lines)), f"measure {wire} -> c[0];" if fault == "measure" else f"{fault} {wire};"
        )
    return "\n".join(lines)


@pytest.mark.parametrize("fault", ["angle", "cx", "barrier", "measure", "reset"])
@pytest.mark.parametrize("gate", [controlled("x", 4), controlled("ry", 4), flattened.double_excitation(0.3, 1)])
def test_near_misses_stay_within_the_error(gate, fault):
    circuit = QuantumCircuit(5, 1)
    circuit.append(gate, range(5))
    for seed in range(4):
        source = _spoiled(text(circuit).splitlines(), fault, random.Random(seed))
        before, after = read(source).program, lifted(source, max_ancillas=5)
        assert oracle.difference(before, after, seed) <= after.snapping + 1e-11 < 1e-6
        assert kinds(after).count((ops.BARRIER, 1)) == (fault == "barrier")


@pytest.mark.parametrize("seed", range(6))
def test_lifts_among_measurements_and_branches(seed):
    body = "\n".join(text(flattened.medley(seed, 4, 2)).splitlines()[3:])
    noise = mixed(seed, 4, 25, dynamic=True)
    source = f"{noise}{body}\nif (c[0]) {{ {body} }}\n{noise.split('bit[2] c;')[1]}"
    result = lifted(source, max_ancillas=4)
    assert result.lifted
    assert oracle.difference(read(source).program, result, seed) <= result.snapping + 1e-11


def test_the_error_of_a_lift_in_a_loop_is_charged_for_each_turn():
    body = "\n".join(text(alone(controlled("ry", 4))).splitlines()[3:])
    once, often = (lifted(program(5, f"for int i in [1:{turns}] {{ {body} h q; }}")) for turns in (10, 1000))
    assert often.lifted == {"multi-controlled gate": 1000}
    assert often.snapping == pytest.approx(100 * once.snapping, rel=0.2, abs=0)


@pytest.mark.parametrize(
    "circuit", [alone(controlled("x", 4)), alone(controlled("ry", 3)), alone(flattened.double_excitation(0.3))]
)
def test_the_referee_passes_lifted_gates(circuit, tmp_path):
    source = text(circuit)
    assert lifted(source).lifted
    assert_referee_passes(tmp_path, compiled(source), source)


@pytest.mark.parametrize("cap", [0, 1, 3])
def test_a_lift_fits_the_cap_and_is_no_dearer(cap):
    source = text(alone(controlled("x", 6)))
    report = compiled(source, 1e-3, max_ancillas=cap).report
    assert report["ancillas"] <= cap
    assert report["t_count"]["expected"] <= t_count(source, 1e-3, max_ancillas=cap, optimize=False)


def test_direct_words_stay_unitary():
    assert "= measure" not in compiled(text(alone(controlled("x", 3))), 1e-2, method="direct").qasm


def test_a_circuit_with_nothing_to_lift_is_left_alone():
    assert not lifted(rotations(1, 6, 200)).lifted


def test_the_summary_says_what_was_lifted_unless_lifting_is_off():
    source = text(alone(controlled("x", 4)))
    assert "lifted     1 multi-controlled gate\n" in cli("compile", "-", stdin=source).stderr
    assert "lifted" not in cli("compile", "-", "--no-optimize", "-e", "1e-3", stdin=source).stderr
