"""Rare corners of values, inputs, loops and dialects, each with its answer worked out from the language's rules."""

import numpy as np
import oracle
import pytest
from fuzzer.machine import Machine
from judges import distance, matrix
from support import HEADER_2, program, read
from test_values import INPUTS

import qcc
from qcc import limits
from qcc.ir import ops


def result(text, given="constant", **options):
    return Machine(read(program(4, "output int r; r = 0;", INPUTS[given], text), **options).program).outputs["r"]


@pytest.mark.parametrize(
    ("text", "value"),
    [("floor(pi / arccos(0.5))", 3), ("ceiling(pi / arcsin(0.5))", 6), ("pi / arctan(sqrt(3.0)) == 3", 1)],
)
def test_pi_over_a_rounded_number_can_be_whole(text, value):
    assert result(f"r = int({text});") == value


@pytest.mark.parametrize(
    "text",
    [
        "for float t in {b * pi} { b = measure q[0]; rx(t) q[0]; }",
        "for t in {b * pi} { b = measure q[0]; rx(t) q[0]; }",
        "def f(mutable array[bit, 1] a, float t, qubit w) { a[0] = measure w; rx(t) w; }"
        "array[bit, 1] a = {b}; f(a, a[0] * pi, q[0]);",
    ],
)
def test_a_run_time_angle_keeps_its_value_when_its_bits_change(text):
    source = program(2, "bit c; x q[1]; bit b = measure q[1];", text, "c = measure q[0];")
    assert {key[0] for key, chance in oracle.distribution(read(source).program).items() if chance} == {1}


def test_an_untyped_loop_variable_can_be_assigned():
    assert result("for i in [0:2] { i += 1; r += i; }") == 6


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("def f(creg b[2], creg c) -> int { return int(b) + int(c); } r = f(m[1:2], m[1]);", 4),
        ("r = pow(2, 3) + pow(int(m), mod(5, 3)); pow(mod(5, 2)) @ x q[0];", 44),
    ],
)
def test_forms_that_the_reference_parser_trips_on(text, value):
    assert result(text, "measured") == value


@pytest.mark.parametrize("call", ["prepare(+, -)", "prepare(0, r)", "delay(5) q[0]; prepare(l, 1)"])
def test_a_state_label_is_ignored_by_a_gate_that_does_not_read_it(call):
    source = HEADER_2 + f"gate prepare(p0, p1) a {{ h a; }} qreg q[1]; {call} q[0];"
    assert distance(oracle.unitary(read(source).program), np.array([[1, 1], [1, -1]]) / 2**0.5) < 1e-12


@pytest.mark.parametrize(
    "text",
    [
        "h q[0]; @noise bit_flip(0.1)\nx q[0];",
        "if (true) { @noise.model a\nx q[0]; }",
        "#pragma acme twist(0.1) q[0], q[1]",
        "#pragma acme.gate x $0",
        "pragma acme apply_x q[0]",
        "#pragma acme erasure 0.1",
    ],
)
def test_a_directive_that_may_act_is_refused_wherever_it_stands(text):
    with pytest.raises(qcc.CompileError, match=r"about noise|may act on qubits"):
        read(program(2, text))


@pytest.mark.parametrize("text", ["h q; @mark here\nh q;", "#pragma acme layout q[0] q[1]", "pragma acme gate_set h t"])
def test_a_harmless_directive_is_dropped_with_a_warning(text):
    assert "dropped" in read(program(2, text)).warnings[0]


@pytest.mark.parametrize("line", ["/* a */ PRAGMA", "id q; PRAGMA", "PRAGMA; // flip"])
def test_a_unitary_pragma_need_not_have_its_line_to_itself(line):
    source = program(1, line.replace("PRAGMA", "#pragma braket unitary([[0, 1], [1, 0]]) q[0]"))
    assert distance(oracle.unitary(read(source).program), matrix(program(1, "x q;"))) < 1e-12


@pytest.mark.parametrize(
    ("kind", "given", "text", "value"),
    [
        ("array[bit[4], 2]", "{0010, 0x3}", "10 * int(b[0]) + int(b[1])", 23),
        ("array[bit[2], 2, 1]", "{{01}, {10}}", "int(b[1, 0])", 2),
        ("array[float, 2]", "{+0.5, 1e+1}", "int(b[0] * b[1])", 5),
        ("angle[4]", '"0110"', "int(bit[4](b))", 6),
    ],
)
def test_an_item_of_an_input_is_read_as_a_lone_value_is(kind, given, text, value):
    assert result(f"input {kind} b; r = {text};", params={"b": given}) == value


@pytest.mark.parametrize(
    ("kind", "given", "cause"), [("float", "10^-3", "xor"), ("angle[4]", "0110", "bits or radians")]
)
def test_an_input_that_may_mean_two_things_is_refused(kind, given, cause):
    with pytest.raises(qcc.CompileError, match=cause):
        result(f"input {kind} b;", params={"b": given})


@pytest.mark.parametrize(
    "text",
    [
        "angle[16] b; b = a[0]; rz(b) q[0]; b += a[1]; rz(b) q[1];",
        "def twice(angle[16] t) -> angle[16] { return t * 2; } rz(twice(a[0])) q[0]; rz(a[1]) q[1];",
        "for angle[16] t in a { rz(t) q[0]; h q[0]; }",
        "array[angle[16], 2] b = a; rz(b[0]) q[0]; rz(b[1]) q[1];",
        "pow(a[0]) @ x q[0]; pow(a[1]) @ s q[1];",
        "rz(log(a[0] - 1.0)) q[0]; rz(arccos(a[1] + 1.0)) q[1];",
    ],
)
def test_a_generic_angle_passes_through_any_variable(text):
    source = read(program(2, "input array[angle[16], 2] a;", text), generic=True)
    assert sum(op.kind == ops.RZ for op in source.program.body) == 2


@pytest.mark.parametrize("text", ["if (b[0]) { t q; }", "b[0] = 1; rz(b) q;", "if (b > 1) { t q; }"])
def test_the_bits_of_a_generic_angle_decide_nothing(text):
    with pytest.raises(qcc.CompileError, match="cannot price"):
        read(program(1, "input angle[8] a; angle[8] b; b = a;", text), generic=True)


@pytest.mark.parametrize(
    "loop",
    [
        "float f = 1; while (f != 0) { f = sin(f); h q; }",
        "angle a; while (a != 1.0) { a += 0.3; h q; }",
        "int i; while (i != -1) { for int j in [0:20] { i += j; } }",
        "def go(int i) -> bool { return i >= 0; } int i; while (go(i)) { i += 1; h q; }",
    ],
)
def test_an_endless_loop_of_dear_turns_is_given_fewer(loop, monkeypatch):
    monkeypatch.setattr(limits, "WHILE_TURNS", 1000)
    with pytest.raises(qcc.CompileError, match="limit for so much work"):
        read(program(1, loop))


def test_a_plain_counter_is_given_all_its_turns(monkeypatch):
    monkeypatch.setattr(limits, "WHILE_TURNS", 1000)
    assert result("float step = sqrt(2.0); float f; while (f < 1000) { f += step; r += 1; }") == 708


WIDE = "bit[70] w; w[69] = m[1]; w[3] = m[2]; w[0] = m[0]; uint[2] k = uint[2](m[1:2]);"


@pytest.mark.parametrize("given", INPUTS)
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("r = int(int(m) > 5.5) + 2 * int(6.0 == int(m)) + 4 * int(int(m) == 6.5) + 8 * int(-int(m) <= -6.0);", 11),
        ("r = int(popcount(m) / 4.0 >= 0.5) + 2 * int(popcount(m) / 4.0 > 0.5) + 4 * int(int(m) < 2 * pi);", 5),
        (WIDE + "r = int(w > 2**69 + 7) + 2 * int(w > 2**69 + 8) + 4 * int(w >= 2**69 + 8) + 8 * int(3 < w);", 13),
        (WIDE + "r = int(w < 2**69 + 8) + 2 * int(w <= 2**69 + 8) + 4 * int(w < 2**70) + 8 * int(w >= 0);", 14),
        (WIDE + "r = int((w << k) == 64) + 2 * int((w >> k) == 2**66 + 1) + 4 * int(rotl(w, k) == 68);", 7),
        (WIDE + "r = int(rotr(w, k + 1) == 2**69 + 2**65);", 1),
    ],
)
def test_measured_values_meet_floats_and_wide_registers(text, value, given):
    assert result(text, given) == value


@pytest.mark.parametrize(
    ("text", "value"),
    [("c = (a << 2) | a", 15), ("c = a << a", 24), ("c = ~a", 28), ("c = (~a) + 1", 29), ("c[1] = a - 1; c[2] = a", 4)],
)
def test_quantinuums_registers_are_machine_words_until_they_are_stored(text, value):
    head = 'OPENQASM 2.0; include "hqslib1.inc"; qreg q[2]; creg c[5]; creg a[2]; x q; measure q -> a;'
    assert oracle.distribution(read(f"{head} {text};").program) == {(value, 3): 1}


def test_a_barrier_on_bits_keeps_its_qubits():
    found = read('OPENQASM 2.0; include "hqslib1.inc"; qreg q[2]; creg c[2]; barrier c; barrier c[0], q[1];')
    assert [(op.kind, op.wires) for op in found.program.body] == [(ops.BARRIER, (1,))]
    assert len(found.warnings) == 1


def test_the_conjugate_of_a_real_angle_is_itself():
    assert result("r = int(conj(-2.0));") == -2


def test_a_root_of_brakets_u_has_brakets_phase():
    source = "OPENQASM 3.0;\nqubit[1] q;\ni q[0];\npow(0.5) @ U(1.4 * pi, 0, 0) q[0];"
    assert distance(oracle.unitary(read(source).program), matrix(program(1, "ry(0.7 * pi) q;"))) < 1e-12
