"""Whole compiles, judged by simulators that share no code with qcc."""

import math
import random

import judges
import mpmath
import numpy as np
import openqasm3
import oracle
import pytest
from judges import aer_infidelity, assert_referee_passes, referee
from support import HEADER, HEADER_2, SAMPLES, compiled, layers, mixed, program, read, rotations, sample, t_count

import qcc
from qcc import driver
from qcc.ir import gadgets
from qcc.options import Options


@pytest.mark.parametrize("name", ["trotter", "qft", "phase_estimation", "ansatz"])
def test_the_referee_passes_a_sample(tmp_path, name):
    assert_referee_passes(tmp_path, compiled(sample(name)), sample(name), shots=1)


@pytest.mark.parametrize("seed", range(9))
def test_the_referee_passes_chains_with_angles_from_1e_minus_5_up(tmp_path, seed):
    source = rotations(seed, 2 + seed % 3, 14, [1e-5 * 10 ** (seed % 4), -0.7 - seed])
    basis = ["htcx", "clifford+t"][seed % 2]
    result = compiled(source, method="chain", rounding="nearest", basis=basis, flat=seed % 3 == 2)
    assert result.report["error"]["catalysts"] > 0
    assert_referee_passes(tmp_path, result, source)


@pytest.mark.parametrize("rounding", ["nearest", "random"])
@pytest.mark.parametrize("base", [None, 2, 10, 64])
def test_the_referee_passes_tables(tmp_path, rounding, base):
    source = rotations(base, 2, 5)
    result = compiled(source, 1e-5, method="table", rounding=rounding, base=base)
    assert (result.report["error"]["rounding"] > 0) == (rounding == "random")
    assert_referee_passes(tmp_path, result, source, shots=3)


@pytest.mark.parametrize(
    ("width", "angle", "flat"), [(4, 0.3, False), (5, 2e-5, False), (6, -1.1, False), (6, 1e-4, True)]
)
def test_the_referee_passes_batches(tmp_path, width, angle, flat):
    source = layers(width, 4, angle)
    result = compiled(source, method="chain", flat=flat)
    assert flat or "def batch" in result.qasm
    assert_referee_passes(tmp_path, result, source)


@pytest.mark.parametrize("seed", range(6))
def test_the_referee_passes_circuits_of_every_gate(tmp_path, seed):
    source = mixed(seed, 4, 40)
    assert_referee_passes(tmp_path, compiled(source, optimize=seed > 0), source)


def test_a_finished_chain_hands_on_its_qubits(tmp_path):
    parts = [rotations(seed, 2, 12, [angle]).split("qubit[2] q;")[1] for seed, angle in enumerate([0.3, 0.41, 0.52])]
    source = program(2, "barrier q;".join(parts))
    for flat in (False, True):
        result = compiled(source, method="chain", optimize=False, flat=flat)
        assert result.report["ancillas"] <= compiled(program(2, parts[0]), method="chain").report["ancillas"] + 3
        assert_referee_passes(tmp_path, result, source)


def test_a_rolled_loop_and_a_rolled_gate(tmp_path):
    step = "rx(0.07) a; rx(0.07) b; rx(0.07) c; cx a, b; rz(0.1) b; cx a, b; cx b, c; rz(0.1) c; cx b, c; "
    definition, call = f"gate step a, b, c {{ {step} }}", "step q[0], q[1], q[2];"
    result = compiled(program(3, definition, f"for int i in [1:50] {{ {call} }}"))
    assert "in [1:50]" in result.qasm
    assert_referee_passes(tmp_path, result, program(3, definition, call * 50), shots=1)
    big = "gate big a, b, c { rz(0.3) a; ccx a, b, c; " + "h a; cx a, b; s b; cx b, c; " * 30 + "}"
    source = program(3, big, "big q[0], q[1], q[2]; big q[2], q[0], q[1];" * 8)
    result = compiled(source)
    assert result.qasm.count("routine0(") == 17
    assert_referee_passes(tmp_path, result, source)


def test_a_billion_rotations_stay_a_loop():
    bonds = " ".join(
        f"cx q[{i}], q[{(i + 1) % 50}]; rz(0.02) q[{(i + 1) % 50}]; cx q[{i}], q[{(i + 1) % 50}];" for i in range(50)
    )
    result = compiled(program(50, f"for int i in [1:10000000] {{ {bonds} rx(0.013) q; }}"))
    assert result.report["rotations"] == 10**9
    assert result.report["t_count"]["worst"] < 8.3e9
    assert len(result.qasm) < 10**6


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (rotations(1, 3, 12, [0.3]), {"method": "chain", "epsilon": 1e-3}),
        (rotations(2, 3, 6), {"method": "table", "rounding": "random", "epsilon": 1e-2}),
        (rotations(2, 3, 4), {"method": "table", "rounding": "random", "epsilon": 1e-2, "flat": True}),
        (layers(5, 3), {"method": "chain", "basis": "clifford+t", "epsilon": 1e-3}),
        (mixed(3, 4, 30), {"flat": True, "epsilon": 1e-3}),
    ],
    ids=["chain", "table", "flat table", "batch", "flat mixed"],
)
def test_the_report_agrees_with_the_gates_that_run(source, options):
    result = compiled(source, **options)
    interpreter, machines = judges.referee_module("interpreter"), judges.referee_module("machines")
    statements, rng = interpreter.parse(result.qasm), np.random.default_rng(0)

    class Counting(interpreter.Run):
        measured = 0

        def QuantumMeasurement(self, node):
            self.measured += 1
            return super().QuantumMeasurement(node)

    runs = [Counting(machines.Coins(rng)).program(statements) for _ in range(150)]
    seen = [run.literal + type(run.literal)(measure=run.measured, t_count=run.t_count) for run in runs]
    for name, figures in [("t_count", result.report["t_count"]), *result.report["gates"].items()]:
        counts = [counts[name] for counts in seen]
        assert max(counts) <= figures["worst"]
        assert abs(np.mean(counts) - figures["expected"]) <= 4 * np.std(counts) / 150**0.5 + 1e-6, name
    assert not options.get("flat") or result.report["t_max"] is None
    assert options.get("flat") or not any(run.cell("cut_off")[0] for run in runs)


def test_no_run_is_cut_off_on_a_short_circuit_with_many_angles():
    result = compiled(rotations(0, 2, 8), 0.5, method="chain", optimize=False)
    interpreter, machines = judges.referee_module("interpreter"), judges.referee_module("machines")
    statements, rng = interpreter.parse(result.qasm), np.random.default_rng(0)
    assert not any(interpreter.Run(machines.Coins(rng)).program(statements).cell("cut_off")[0] for _ in range(300))


def test_a_low_cutoff_stops_the_run_and_says_so(tmp_path):
    source = rotations(0, 2, 30, [0.3])
    with pytest.warns(UserWarning, match="--t-max 12 is too low"):
        result = qcc.compile(source, 1e-2, method="chain", t_max=12, max_ancillas=9)
    assert (result.report["t_max"], result.report["error"]["total"]) == (12, 2)
    assert result.report["t_count"]["worst"] < t_count(source, 1e-2, method="chain", max_ancillas=9)
    assert all(run[-1] for run in judges.qdk_runs(result.qasm, 5))
    assert referee(tmp_path, result, shots=50)["t_max"] <= result.report["t_count"]["worst"]


def test_the_cutoff_bound_holds_against_sampling():
    source, options = rotations(0, 2, 20, [math.pi / 16]), {"optimize": False, "method": "chain"}
    interpreter, machines = judges.referee_module("interpreter"), judges.referee_module("machines")
    result = compiled(source, t_max=54, **options)
    statements, rng = interpreter.parse(result.qasm), np.random.default_rng(0)
    stopped = np.mean([interpreter.Run(machines.Coins(rng)).program(statements).cell("cut_off")[0] for _ in range(300)])
    assert 0 < stopped <= result.report["error"]["cutoff"] / 2 < 1


SMALL = {
    "chain": (rotations(0, 2, 6, [0.3, -0.3]), {"method": "chain", "max_ancillas": 9, "optimize": False}),
    "table": (rotations(1, 2, 3), {"method": "table", "rounding": "random", "base": 2, "catalysts": "direct"}),
    "batch": (layers(4, 3, math.pi / 16), {"method": "chain"}),
}


@pytest.mark.parametrize("name", SMALL)
def test_aer_runs_the_flat_form_to_the_right_state(name):
    source, options = SMALL[name]
    result = compiled(source, 2e-2, flat=True, **options)
    assert "def " not in result.qasm
    assert aer_infidelity(result.qasm, source) <= 2e-2


@pytest.mark.parametrize(
    ("target", "broken"),
    [
        ("undo_and", lambda u, v, k: [gadgets.Gate("h", (k,)), gadgets.Reset(k)]),
        ("undo_halving", lambda u, v, c, k: [gadgets.Gate("cx", (c, k)), *gadgets.undo_and(u, v, k)]),
    ],
)
def test_a_broken_gadget_fails_the_check(monkeypatch, target, broken):
    monkeypatch.setattr(gadgets, target, broken)
    source, options = SMALL["chain"]
    assert aer_infidelity(compiled(source, 2e-2, flat=True, **options).qasm, source) > 0.1


@pytest.mark.parametrize("flat", [False, True])
@pytest.mark.parametrize("name", SMALL)
def test_qdk_runs_both_forms_with_the_right_distribution(name, flat):
    source, options = SMALL[name]
    width = read(source).program.width
    source += f"h q; bit[{width}] c; c = measure q;"
    result = compiled(source, 1e-2, flat=flat, **options)
    assert openqasm3.parse(result.qasm).version == "3.0"
    wanted = {key[0]: p for key, p in oracle.distribution(read(source).program).items()}
    judges.assert_close(judges.qdk_distribution(result.qasm, 300), wanted, 300, slack=5e-3)


@pytest.mark.parametrize("flat", [False, True])
def test_a_circuit_that_measures_midway(flat):
    result = compiled(sample("teleport"), 1e-3, flat=flat, method="chain")
    judges.assert_close(
        judges.qdk_distribution(result.qasm, 400, 1), {0: math.cos(0.65) ** 2, 1: math.sin(0.65) ** 2}, 400
    )


def test_a_long_chain_stays_within_qiskits_nesting_limit():
    result = compiled(program(1, "rz(pi / 2**50) q;"), 1e-20, flat=True, method="table", rounding="nearest")
    assert result.report["ancillas"] > 3 * 45
    assert judges.load(result.qasm).num_qubits == result.report["qubits"]


def test_a_large_flat_file_draws_a_warning(monkeypatch):
    monkeypatch.setattr("qcc.backend.output._LARGE_FLAT_FILE", 100_000)
    with pytest.warns(UserWarning, match="very large"):
        assert len(qcc.compile(sample("trotter"), flat=True).qasm) > 100_000


@pytest.mark.parametrize("seed", range(40))
def test_a_plan_keeps_its_promises(seed):
    rng = random.Random(seed)
    source = (
        rotations(seed, 3, rng.choice([1, 4, 30]))
        if seed % 2
        else mixed(seed, 4, rng.choice([5, 40, 150]), dynamic=True)
    )
    epsilon, cap = rng.choice([1.5, 0.2, 1e-2, 1e-4, 1e-7]), rng.choice([None, 0, 1, 4, 12, 30])
    report = compiled(source, epsilon, max_ancillas=cap).report
    error = report["error"]
    assert error["total"] == pytest.approx(sum(error.values()) - error["total"])
    assert error["total"] <= epsilon
    assert cap is None or report["ancillas"] <= cap
    assert report["t_count"]["expected"] <= t_count(source, epsilon, max_ancillas=cap, method="direct")
    assert report["t_count"]["expected"] <= report["t_count"]["worst"]


def test_the_error_is_honoured_at_every_scale():
    counts = [t_count(program(1, "rz(0.23) q;"), epsilon) for epsilon in (1e-3, 1e-6, 1e-9, 1e-12, 1e-15, 1e-30)]
    assert counts == sorted(set(counts))


def test_any_angles_compile_far_below_float_precision():
    source = program(1, "rz(0.3) q; h q; rz(sqrt(0.5)) q;")
    done = driver.compile_source(driver.Job(source, Options(1e-60, method="table", rounding="nearest")))
    sums = [sum(op[2].digits.common) % 2**512 for op in done.lowered.program.body if op[0] == "table"]
    with mpmath.workprec(600):
        wanted = [mpmath.mpf("0.3"), mpmath.sqrt(0.5)]
        moved = sum(abs(total * mpmath.pi / 2**511 - angle) for total, angle in zip(sums, wanted, strict=True))
    assert float(moved) == pytest.approx(done.report["error"]["snapping"], rel=1e-6, abs=0)
    assert done.report["error"]["total"] <= 1e-60


@pytest.mark.parametrize(("cap", "most"), [(None, 17), (256, 20.5), (80, 20.5)])
def test_ten_thousand_different_angles(cap, most):
    report = compiled(rotations(0, 8, 10_000), max_ancillas=cap, optimize=False).report
    assert report["t_count"]["expected"] / 10_000 <= most


def test_the_same_input_gives_the_same_bytes():
    first = compiled(sample("ansatz")).qasm
    compiled(sample("qft"), 1e-11)
    assert compiled(sample("ansatz")).qasm == first


def test_registers_keep_their_names_and_order_unless_they_clash():
    source = HEADER_2 + "qreg bank[1]; creg t[1]; qreg S[2]; creg ledger[2]; rz(0.3) S; s bank; measure bank -> t;"
    with pytest.warns(UserWarning, match="'t' would clash"):
        text = qcc.compile(source, 1e-2, method="chain").qasm
    assert "\nqubit[1] bank;\nbit[1] t_;\nqubit[2] S;\nbit[2] ledger;\n" in text.replace("output ", "")
    assert judges.qdk_runs(text, 1)[0][:2] == (0, 0)


def test_a_run_time_loop_counts_as_its_bound():
    source = HEADER + "qubit q; bit c = 1; while (c) { t q; h q; c = measure q; }"
    assert [t_count(source, loop_bound=bound) for bound in (7, 100)] == [7, 100]


def test_a_branch_counts_as_its_dearer_side():
    source = HEADER + "qubit q; bit c = measure q; if (c) { t q; } else { t q; h q; t q; }"
    assert compiled(source).report["t_count"] == {"expected": 2, "worst": 2}


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_the_reference_parser_accepts_the_output(path):
    text = compiled(path.read_text(), 1e-2).qasm
    assert len(openqasm3.parse(text).statements) > 10
