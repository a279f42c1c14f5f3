"""The report's `ands`, `t_depth` and `volume`."""

import json
import math

import pytest
from judges import load, referee
from qiskit import transpile
from support import ROOT, cli, compiled, layers, mixed, program, rotations, sample

STORED = ROOT / "tests" / "stored"
STEP = "gate step a, b, c { h a; t a; cx a, b; h b; t b; h b; t b; cx b, c; h c; t c; }"


def t_depth(source, **options):
    return compiled(source, max_ancillas=0, **options).report["t_depth"]


@pytest.mark.parametrize("seed", range(2))
def test_depth_without_ancillas_is_qiskits(seed):
    result = compiled(mixed(seed, 4, 16), 0.3, max_ancillas=0, flat=True, basis="clifford+t")
    plain = transpile(
        load(result.qasm), basis_gates=["h", "s", "sdg", "x", "z", "t", "tdg", "cx", "cz"], optimization_level=0
    )
    assert result.report["t_depth"] == plain.depth(lambda step: step.operation.name in ("t", "tdg")) > 0


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (sample("qft"), {}),
        (layers(8, 6), {}),
        (rotations(0, 6, 40, [0.3, 0.7]), {"method": "chain"}),
        (rotations(1, 6, 30), {"method": "table"}),
        (program(4, "for int i in [1:40] { rz(0.3) q[0]; h q; cx q[0], q[1]; rz(0.3) q[2]; }"), {}),
    ],
    ids=["qft", "batches", "chains", "table", "loop"],
)
def test_depth_with_ancillas_is_near_the_referees(tmp_path, source, options):
    result = compiled(source, 1e-3, **options)
    assert result.report["t_depth"] == pytest.approx(referee(tmp_path, result, shots=4)["t_depth_mean"], rel=0.15)


def test_a_long_loop_keeps_the_pace_of_a_short_one():
    def loop(turns):
        body = "step q[0], q[1], q[2]; step q[2], q[3], q[4]; h q[5]; t q[5];"
        return t_depth(program(6, STEP, f"for int i in [1:{turns}] {{ {body} }}"), optimize=False)

    assert loop(10**9) == loop(1000) + (loop(2000) - loop(1000)) * (10**6 - 1)


def test_loops_on_different_qubits_run_side_by_side():
    loops = [f"for int i in [1:{10**9 * (wire + 1)}] {{ h q[{wire}]; t q[{wire}]; }}" for wire in range(2)]
    assert t_depth(program(2, *loops)) == 2 * 10**9
    assert t_depth(program(2, loops[0], "cx q[0], q[1];", loops[1])) == 3 * 10**9


def test_calls_that_double_thirty_times():
    gates = [f"gate g{n + 1} a, b {{ g{n} a, b; g{n} b, a; }}" for n in range(30)]
    source = program(2, "gate g0 a, b { h a; t a; cx a, b; }", *gates, "g30 q[0], q[1];")
    assert t_depth(source, optimize=False) == 2**30


def test_a_branch_counts_with_its_deeper_side():
    sides = "if (c) { t q[0]; h q[0]; t q[0]; } else { t q[0]; }"
    assert t_depth(program(2, "bit c; h q; c = measure q[1];", sides, "h q[0]; t q[0];")) == 3


def test_ands_are_those_in_the_text():
    result = compiled(program(7, "h q; ctrl(6) @ x q[0], q[1], q[2], q[3], q[4], q[5], q[6];"), flat=True)
    written = sum(line.startswith("AND ") for line in result.qasm.splitlines())
    assert result.report["ands"] == {"expected": written, "worst": written}
    assert written == 5


def test_volume_is_tiles_times_steps():
    report = compiled(sample("qft"), factory_tiles=110).report
    tiles = 2 * report["qubits"] + math.ceil(math.sqrt(8 * report["qubits"])) + 1 + 110
    steps = report["t_count"]["expected"] + report["gates"]["measure"]["expected"]
    assert report["volume"] == pytest.approx(tiles * steps)


def test_count_holds_the_new_figures_to_a_baseline_that_has_them(tmp_path):
    result = compiled(sample("qft"))
    keys = ("ands", "t_depth", "volume")
    (tmp_path / "older.json").write_text(json.dumps({k: v for k, v in result.report.items() if k not in keys}))
    lower = {"ands": {"expected": 1, "worst": 1}, "t_depth": 1, "volume": 1}
    (tmp_path / "lower.json").write_text(json.dumps(result.report | lower))
    assert cli("count", "--baseline", tmp_path / "older.json", stdin=result.qasm).returncode == 0
    over = cli("count", "--baseline", tmp_path / "lower.json", "--max", "t_depth=2", stdin=result.qasm)
    named = [line.split()[1] for line in over.stderr.splitlines()]
    assert (over.returncode, named) == (1, ["t_depth", "ands.expected", "ands.worst", "t_depth", "volume"])


def test_a_limit_on_a_figure_that_an_older_file_lacks():
    done = cli("count", STORED / "schema1.qasm", "--max", "volume=1e9")
    assert (done.returncode, "older qcc" in done.stderr) == (2, True)
