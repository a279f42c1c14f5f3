"""Each pass keeps the meaning of random programs, and does its job on a small one."""

import math
import random

import oracle
import pytest
from qiskit import QuantumCircuit, qasm2, transpile
from support import compiled, layers, mixed, program, read, t_count

from qcc.ir import angles, ops, printer, verifier
from qcc.ir.ops import Op, Program
from qcc.optimize import cancel, controls, flatten, fold, inline, merge, resynthesis, rounds, schedule, snap, unroll
from qcc.optimize.layers import layer
from qcc.optimize.prices import Prices
from qcc.options import Options

PRICES = Prices.of(50, Options(1e-6))


def plain(source):
    return controls.lower_controls(source, None, None)


PASSES = {
    "inline": inline.inline,
    "snap": lambda p: snap.snap(snap.snap(p, 1e-6), 1e-6, link=True),
    "plain controls": plain,
    "no ancillas": lambda p: controls.lower_controls(p, 0, PRICES),
    "one ancilla": lambda p: controls.lower_controls(p, 1, PRICES),
    "ands": lambda p: controls.lower_controls(p, None, PRICES),
    "merge": lambda p: merge.merge(plain(p)),
    "cancel": lambda p: cancel.cancel(plain(p)),
    "resynthesis": lambda p: resynthesis.resynthesise(plain(p), 1e-6, PRICES),
    "fold": lambda p: fold.fold(plain(p)),
    "schedule": lambda p: schedule.schedule(fold.fold(controls.lower_controls(p, None, PRICES))),
    "layer": lambda p: layer(controls.lower_controls(p, None, PRICES)),
    "flatten": lambda p: flatten.flatten(plain(p), None),
    "optimize": lambda p: rounds.optimize(inline.inline(p), Options()),
}


@pytest.mark.parametrize("name", PASSES)
@pytest.mark.parametrize("seed", range(12))
def test_a_pass_keeps_the_meaning(name, seed):
    source = read(mixed(seed, 2 + seed % 3, 45, dynamic=seed >= 3)).program
    before = list(printer.lines(source))
    result = PASSES[name](source)
    verifier.verify(result)
    assert oracle.difference(source, result, seed) <= result.snapping + 1e-11
    assert list(printer.lines(source)) == before


@pytest.mark.parametrize("seed", range(8))
def test_loops_and_routines_keep_their_meaning(seed):
    body = mixed(seed, 3, 30).split("qubit[3] q;")[1].replace("q[0]", "a").replace("q[1]", "b").replace("q[2]", "c")
    calls = "g q[0], q[1], q[2]; " * 3 + "g q[2], q[0], q[1]; h q[0]; " * 9
    loop = "for int i in [0:98] { rx(0.1) q[0]; cx q[0], q[1]; rz(0.2) q[1]; cx q[0], q[1]; rx(0.1) q[0]; }"
    source = read(program(3, f"gate g a, b, c {{ {body} }}", calls, loop)).program
    result = PASSES["optimize"](source)
    verifier.verify(result)
    assert ops.regions(result.body)
    assert oracle.difference(source, result) <= result.snapping + 1e-10


@pytest.mark.parametrize("seed", range(15))
def test_held_ands_keep_the_meaning(seed):
    rng, lines = random.Random(seed), []
    for _ in range(40):
        name, arity = rng.choice([("ccx", 3)] * 4 + [("cx", 2), ("x", 1), ("ctrl(3) @ z", 4), ("h", 1)])
        lines.append(f"{name} {', '.join(f'q[{wire}]' for wire in sorted(rng.sample(range(5), arity)))};")
    source = read(program(5, *lines)).program
    lowered, scratch, _ = controls._lower(source.body, range(len(source.body)), 32, PRICES)
    assert oracle.difference(source, Program(source.declarations, 5, lowered, scratch)) < 1e-10


@pytest.mark.parametrize("width", [5, 6, 8])
def test_many_controls_with_no_ancilla(width):
    source = read(
        program(
            width,
            "h q;",
            "ctrl(4) @ x q[0], q[1], q[2], q[3], q[4];",
            "ctrl(4) @ rz(0.3) q[4], q[1], q[2], q[3], q[0];",
        )
    ).program
    result = PASSES["no ancillas"](source)
    assert result.scratch == 0
    assert oracle.difference(source, result) < 1e-10


@pytest.mark.parametrize("room", [1, 2, 3])
@pytest.mark.parametrize("prices", [PRICES, None])
def test_many_controls_with_too_few_ancillas_stay_linear(room, prices):
    def wide(width):
        wires = ", ".join(f"q[{wire}]" for wire in range(width))
        return read(program(width, f"ctrl({width - 1}) @ x {wires}; h q; ctrl({width - 1}) @ p(0.3) {wires};")).program

    result = controls.lower_controls(wide(7), room, prices)
    verifier.verify(result)
    assert result.scratch == room
    assert oracle.difference(wide(7), result) < 1e-10
    sizes = [len(controls.lower_controls(wide(width), room, prices).body) for width in (20, 40)]
    assert sizes[1] < 2.7 * sizes[0]


def test_no_and_is_held_while_the_flat_form_needs_its_qubit():
    source = read(
        program(3, "bit c = measure q[0]; bit d; ccx q[0], q[1], q[2]; d = c; s q[2]; h q[2]; ccx q[0], q[1], q[2];")
    ).program
    result = flatten.flatten(controls.lower_controls(source, None, PRICES), None)
    verifier.verify(result)
    assert oracle.difference(source, result) < 1e-10


def listing(source):
    return [line.split(" = ")[1].split(" %")[0] for line in printer.lines(source) if " = " in line]


def test_merging_across_cliffords():
    source = read(program(2, "rz(0.3) q[0]; cx q[1], q[0]; cx q[0], q[1]; x q[1]; rz(0.1) q[1];")).program
    assert listing(merge.merge(source)) == ["rz(0.2)", "cx", "cx", "clifford(x)"]


@pytest.mark.parametrize("fence", ["barrier q;", "h q; measure q; h q;", "reset q;"])
def test_nothing_merges_across_a_fence(fence):
    source = read(program(1, f"rz(0.3) q; {fence} rz(-0.3) q;")).program
    assert sum(PASSES["optimize"](source).uses.values()) == 2


def test_a_sum_on_a_multiple_of_a_quarter_of_pi_is_exact():
    report = compiled(program(2, "rz(0.3) q[0]; cx q[0], q[1]; rz(pi/4 - 0.3) q[0];")).report
    assert (report["rotations"], report["t_count"]["worst"]) == (0, 1)


def test_merging_slides_its_window(monkeypatch):
    monkeypatch.setattr(merge, "_WINDOW", 4)
    source = plain(read(mixed(1, 4, 300)).program)
    result = merge.merge(source)
    assert len(result.body) < len(source.body)
    assert oracle.difference(source, result) < 1e-10


def test_a_loop_of_commuting_rotations_collapses():
    source = unroll.unroll(read(program(1, "for int i in [1:1000001] { rz(0.000001) q; }")).program, PRICES)
    assert listing(source) == ["rz(1.000001)"]


def test_resynthesis_sees_through_a_transpiled_heisenberg_step():
    circuit = QuantumCircuit(4)
    for a in (0, 2, 1) * 6:
        for gate in (circuit.rxx, circuit.ryy, circuit.rzz):
            gate(0.4, a, a + 1)
    text = qasm2.dumps(transpile(circuit, basis_gates=["u3", "cx"], optimization_level=3, seed_transpiler=1))
    source = read(text).program
    result = PASSES["optimize"](source)
    assert sum(result.uses.values()) <= 3 * 18 + 12 < sum(source.uses.values())
    assert oracle.difference(source, result) < 1e-9


def test_float_noise_is_snapped_and_charged():
    source = read(program(1, f"rz({math.pi / 8!r}) q; h q; rz(0.3) q; h q; rz(0.3000000000001) q;")).program
    result = snap.snap(source, 1e-6)
    assert sorted(map(angles.describe, result.uses)) == ["0.3", "pi/8"]
    assert result.snapping == pytest.approx(1e-13, rel=0.01)


def test_a_near_multiple_is_snapped_only_when_the_error_allows():
    text = program(2, "ry(-3.1415926) q[0]; rz(0.7854) q[1];")
    assert t_count(text, 1e-4) == 1
    assert t_count(text, 1e-10, method="direct") > 150


def test_equal_rotations_cost_little_over_four():
    assert t_count(layers(64, 200)) / (64 * 200) <= 4.7


@pytest.mark.parametrize("seed", range(10))
def test_an_exact_circuit_stays_exact_and_never_gains_t_gates(seed):
    rng, lines, had = random.Random(seed), [], 0
    for _ in range(60):
        name, arity, cost = rng.choice([("h", 1, 0), ("t", 1, 1), ("tdg", 1, 1), ("cx", 2, 0), ("ccx", 3, 7)])
        lines.append(f"{name} {', '.join(f'q[{wire}]' for wire in rng.sample(range(3), arity))};")
        had += cost
    report = compiled(program(3, *lines)).report
    assert report["error"]["total"] == 0
    assert report["t_count"]["worst"] <= t_count(program(3, *lines), max_ancillas=0) <= had
    assert t_count(program(3, *lines), optimize=False) == had


def test_a_toffoli_and_its_undoing_share_one_and():
    assert t_count(program(5, "ccx q[0], q[1], q[2]; ccx q[2], q[3], q[4]; ccx q[0], q[1], q[2];")) == 8


@pytest.mark.parametrize(
    ("body", "rule"),
    [
        ([Op(ops.CX, (0, 0), None, 0)], "each value is used once"),
        ([Op(ops.CX, (0,), None, 0)], "arity"),
        ([Op(ops.RESET, (5,), None, 0)], "wires are declared"),
        ([Op(ops.AND, (0, 1, -1), None, 0)], "scratch is released"),
        ([Op(ops.LOOP, (0,), ops.Loop(2, [Op(ops.RESET, (1,), None, 0)]), 0)], "regions list their wires"),
        ([Op(ops.MEASURE, (0,), (object(), None), 0)], "variables are declared"),
    ],
)
def test_the_verifier_catches(body, rule):
    with pytest.raises(verifier.InvalidIR, match=rule):
        verifier.verify(Program([], 2, body, scratch=1))


def test_the_printer_names_ssa_values():
    source = read(program(2, "bit c; h q[0]; c = measure q[0]; if (c) rz(pi/8) q[1];")).program
    assert list(printer.lines(source))[2:7] == [
        "%q0.1 = clifford(h) %q0.0",
        "%q0.2, %c.1 = measure %q0.1",
        "if (%c.1) %q1.0 {",
        "  ^(%q1.1)",
        "  %q1.2 = rz(pi/8) %q1.1",
    ]
