"""What sources mean: expressions, registers, control flow, includes and encodings."""

import math

import numpy as np
import oracle
import pytest
from judges import distance, matrix
from support import HEADER, HEADER_2, program, read

from qcc.frontend import reader, source
from qcc.ir import ops
from qcc.options import Options


def angle_of(text):
    u = oracle.unitary(read(text).program)
    return np.angle(u[1, 1] / u[0, 0])


@pytest.mark.parametrize(
    ("version", "expression", "value"),
    [
        (2, "pi/2^3", math.pi / 8), (2, "-0.5^2", -0.25), (2, "1/2*pi", math.pi / 2), (2, "7/4", 1.75),
        (2, "3.e-2", 0.03), (2, ".5e+0", 0.5), (2, "2.5E-1", 0.25), (2, "1e-1", 0.1), (2, "ln(2)", math.log(2)),
        (2, "0.1*pi+0.25*2", 0.1 * math.pi + 0.5), (2, "pi/2/4", math.pi / 8), (2, "1-0.3-0.2", 0.5), (2, "2^-1", 0.5),
        (3, "1/2*pi", 0), (3, "pi*1/2", math.pi / 2), (3, "7/2", 3), (3, "-7/3", -2), (3, "2**-1", 0.5),
        (3, "τ/7", math.tau / 7), (3, "ℇ - tau/8", math.e - math.pi / 4), (3, "arccos(0.6)", math.acos(0.6)),
        (3, "sqrt(2)*sin(1)", 2**0.5 * math.sin(1)), (3, "1_0.0e-1", 1), (3, "0x3 % 2", 1), (3, "mod(7.5, 2)", 1.5),
        (3, "1e20", -0.7013521577153454), (3, "float(angle[2](1.4))", math.pi / 2), (3, "int(2.9)", 2),
    ],
)  # fmt: skip
def test_constant_expressions(version, expression, value):
    head = HEADER_2 + "qreg q[1];" if version == 2 else HEADER + "qubit[1] q;"
    assert angle_of(f"{head} p({expression}) q[0];") == pytest.approx(value, abs=1e-12)


def test_a_truncated_division_warns():
    assert "1/2 is an integer division" in read(program(1, "rz(1/2*pi) q;")).warnings[0]
    assert read(program(1, "rz(4/2) q[1/2];")).warnings == []


def test_exact_values_stay_exact():
    text = program(1, "rz(arccos(0)) q; rz(pi/3 + pi/6) q; rz(sqrt(4) * pi / 4) q; pow(0.5) @ z q;")
    assert [op[0] for op in read(text).program.body] == []


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("h q[1:3];", "h q[1]; h q[2]; h q[3];"),
        ("let r = q[3:-2:0]; rx(0.2) r; x r[0];", "rx(0.2) q[3]; rx(0.2) q[1]; x q[3];"),
        ("h q[{0, 3}]; s q[-2]; t q[:1]; x q[2:];", "h q[0]; h q[3]; s q[2]; t q[0]; t q[1]; x q[2]; x q[3];"),
        ("let r = q[2:3] ++ q[0:0]; cx q[1], r;", "cx q[1], q[2]; cx q[1], q[3]; cx q[1], q[0];"),
        ("cx q[0:1], q[2:3];", "cx q[0], q[2]; cx q[1], q[3];"),
        ("const int n = 2; for int i in [0:n] { rx(0.1 * i) q[i]; }", "rx(0.1) q[1]; rx(0.2) q[2];"),
        ("for float a in {0.1, 0.7} ry(a) q[0];", "ry(0.8) q[0];"),
        ("for int i in [3:0] x q[0]; for int i in [1:1000] { rx(0.001) q[1]; }", "rx(1) q[1];"),
        ("for int i in [0:3] { if (i == 1) continue; if (i == 3) break; h q[i]; }", "h q[0]; h q[2];"),
        ("int i = 0; while (i < 2) { h q[i]; i += 1; }", "h q[0]; h q[1];"),
        ("float a = 0.1; for int i in [0:2] { rx(a) q[0]; a *= 2; }", "rx(0.7) q[0];"),
        ("def f(qubit[2] r, float a) { cx r[0], r[1]; rz(a) r[1]; } f(q[2:3], 0.4);", "cx q[2], q[3]; rz(0.4) q[3];"),
        ("def f(int n) -> int { if (n < 2) { return 1; } return n * f(n - 1); } rx(f(3)) q[0];", "rx(6) q[0];"),
        ("array[float, 2, 2] a = {{0.1, 0.2}, {0.3, 0.4}}; a[0, 1] = 1; rx(a[1][0] + a[0, 1]) q[0];", "rx(1.3) q[0];"),
        ("def f(readonly array[float, #dim=1] a, qubit r) { rx(a[sizeof(a) - 1]) r; }"
         " array[float, 2] b = {1, 2}; f(b, q[0]);", "rx(2) q[0];"),
        ("uint[4] u = 5; for int i in [0:3] { if (bool(u[i])) x q[i]; }", "x q[0]; x q[2];"),
        ("gate g a { for int i in [0:1] { sx a; } } g q[0];", "x q[0];"),
        ("switch (1 + 1) { case 1 { x q[0]; } case 2, 3 { h q[0]; } default { y q[0]; } }", "h q[0];"),
        ("box { h q[0]; delay[20ns] q[0]; }\n#pragma anything ; {\n@note ( \nx q[1];", "h q[0]; x q[1];"),
        ("h q[0]; end; x q[0];", "h q[0];"),
        ("gate tilt(θ) α { rz(θ / 2) α; } tilt(π / 5) q[0]; /* ; */ h /* x */ q[1];", "rz(pi / 10) q[0]; h q[1];"),
        ("gate g a { gphase(0.3); x a; } gphase(1.0); ctrl @ g q[0], q[1];", "cx q[0], q[1]; p(0.3) q[0];"),
        ("crz(2 * pi + 0.5) q[0], q[1];", "crz(0.5) q[0], q[1]; z q[0];"),
    ],
)  # fmt: skip
def test_statements_equal_their_plain_gates(text, plain):
    assert distance(oracle.unitary(read(program(4, text)).program), matrix(program(4, plain))) < 1e-9


COINS = "bit[2] c; h q[0]; h q[1]; c[0] = measure q[0]; c[1] = measure q[1];"
DYNAMIC = [
    ("bit r; if (c == 2) x q[2]; r = measure q[2];", lambda c: (c == 2,)),
    ("bit r; if (c[0] && !c[1]) { } else { x q[2]; } r = measure q[2];", lambda c: (c != 1,)),
    ("bit[2] d; d = c; d <<= 1; d[0] = c[0] ^ c[1];", lambda c: ((c << 1 & 2) | (c in (1, 2)),)),
    ("bit[2] d = c; d = rotl(d, 1); d = ~d;", lambda c: (3 - [0, 2, 1, 3][c],)),
    ("output int n; n = 3; if (c[0]) n += 2; n = n * int(c) + popcount(c);",
     lambda c: ((3 + c % 2 * 2) * c + c.bit_count(),)),
    ("output uint[2] n; n = uint[2](c) + 3;", lambda c: ((c + 3) % 4,)),
    ("output int n; n = int[2](c);", lambda c: ([0, 1, -2, -1][c],)),
    ("bit r; if (c > 1) x q[2]; r = measure q[2];", lambda c: (c > 1,)),
    ("bit[2] d; switch (int(c)) { case 0, 3 { d = 1; } case 1 { d = 2; } default { d = 3; } }",
     lambda c: ([1, 2, 3, 1][c],)),
    ("bit[2] d; for int i in [0:1] { if (c[i]) break; d[i] = 1; }", lambda c: ([3, 0, 1, 0][c],)),
    ("bit[2] d; for int i in [0:1] { if (c[i]) continue; d[i] = 1; }", lambda c: (3 - c,)),
    ("output int n; n = 0; while (n < int(c)) { n += 1; x q[2]; } bit r = measure q[2];", lambda c: (c, c % 2)),
    ("output int n; n = 0; while (true) { if (n == int(c)) break; n += 1; }", lambda c: (c,)),
    ("def f(bit[2] b) -> bit[2] { if (b[0]) { return 2; } return b; } bit[2] d = f(c);",
     lambda c: (2 if c % 2 else c,)),
    ("def m(qubit a) -> bit { x a; return measure a; } bit r; bit s = c[0] && m(q[2]); r = measure q[2];",
     lambda c: (c % 2, c % 2)),
    ("bit r; if (c[1]) end; x q[2]; r = measure q[2];", lambda c: (c < 2,)),
    ("bit[2] d; let e = d[1:1] ++ d[0:0]; if (c[0]) { e[0] = 1; }", lambda c: (c % 2 * 2,)),
    ("bit r; for int i in [1:301] { if (c[0]) x q[2]; r = measure q[2]; }", lambda c: (c % 2,)),
    ("output bit[2] d; output angle[2] a; a[0] = c[0]; a[1] = c[1]; a += pi / 2; d = bit[2](a);",
     lambda c: ((c + 1) % 4,) * 2),
    ("output uint[3] n; n = 1; n[2] = measure q[1];", lambda c: (1 + 4 * (c > 1),)),
]  # fmt: skip


@pytest.mark.parametrize(("text", "rest"), DYNAMIC)
def test_classical_code_keeps_its_meaning(text, rest):
    assert oracle.distribution(read(program(3, COINS, text)).program) == {
        (c, *map(int, rest(c))): 0.25 for c in range(4)
    }


@pytest.mark.parametrize("gate", ["rx(a)", "inv @ U(-a, 0, 0)", "g(a)", "pow(2) @ rx(a * 0.5)", "rx(b + a - b)"])
def test_a_run_time_angle_is_one_rotation_for_each_bit(gate):
    text = program(
        4,
        "gate g(t) r { h r; rz(t + 0.3) r; rz(-0.3) r; h r; } angle[3] a; angle[3] b = pi; bit r;",
        "for int i in [0:2] { h q[i]; a[i] = measure q[i]; }",
        f"{gate} q[3]; r = measure q[3];",
    )
    seen = oracle.distribution(read(text).program)
    for k in range(8):
        assert sum(p for key, p in seen.items() if key[-1] == k and key[0]) == pytest.approx(
            math.sin(k * math.pi / 8) ** 2 / 8, abs=1e-3
        )


def test_a_run_time_loop_repeats_until_success_and_warns():
    found = read(
        program(
            2, "bit c = 1; bit r;", "while (c) { reset q[0]; h q[0]; x q[1]; c = measure q[0]; }", "r = measure q[1];"
        )
    )
    assert oracle.distribution(found.program) == pytest.approx({(0, 1): 2 / 3, (0, 0): 1 / 3}, abs=1e-3)
    assert "--loop-bound" in found.warnings[0]


def test_version_2_compares_whole_registers_of_any_width():
    text = HEADER_2 + f"qreg q[2]; creg c[70]; creg r[1]; x q[0]; measure q[0] -> c[66]; if(c=={2**66}) x q[1];"
    assert oracle.distribution(read(text + "if(c==0) h q[1]; measure q[1] -> r[0];").program) == {(2**66, 1): 1}


def test_version_2_may_use_version_3_keywords_as_names():
    text = (
        HEADER_2 + "qreg in[1]; qreg output[1]; opaque magic a; gate inv(angle) ctrl { rx(angle) ctrl; "
        "} inv(1) in; cx in, output;"
    )
    assert distance(oracle.unitary(read(text).program), matrix(program(2, "rx(1) q[0]; cx q[0], q[1];"))) < 1e-12


def test_physical_qubits_become_a_register():
    found = read(HEADER + "h $2; cx $2, $0; // $9")
    assert distance(oracle.unitary(found.program), matrix(program(3, "h q[2]; cx q[2], q[0];"))) < 1e-12
    assert "q[3]" in found.warnings[0]


def test_a_barrier_inside_a_gate_is_kept():
    body = read(HEADER_2 + "gate g a { t a; barrier a; tdg a; } qreg q[1]; g q[0];").program.body
    assert [op[0] for op in body] == [ops.RZ, ops.BARRIER, ops.RZ]


def test_inputs_take_numbers_expressions_and_arrays():
    text = program(2, "input float a; input int n; input array[float, 2] b;", "rx(a * n + b[1]) q[n - 1];")
    for params in ({"a": 0.25, "n": 2, "b": [0, 0.5]}, {"a": "1/4", "n": "2", "b": "{pi, 0.5}"}):
        assert distance(oracle.unitary(read(text, params=params).program), matrix(program(2, "rx(1) q[1];"))) < 1e-12


def test_includes_are_found_beside_the_file_and_in_given_folders(tmp_path):
    (tmp_path / "far").mkdir()
    (tmp_path / "near.inc").write_text('include "far.inc"; gate near a { far a; far a; }')
    (tmp_path / "far" / "far.inc").write_text("gate far a { p(0.2) a; }")
    text = program(1, 'include "near.inc";', "near q;")
    found = reader.read(text, tmp_path / "main.qasm", "main.qasm", Options(include_dirs=[tmp_path / "far"]))
    assert distance(oracle.unitary(found.program), np.diag([1, np.exp(0.4j)])) < 1e-12


TEXT = 'include "stdgates.inc"; // café\nqubit[1] q;\np(π/8) q[0];'


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace("π", "pi").encode("cp1252"),
        TEXT.replace(" q", "\xa0q").encode(),
    ],
)
def test_files_as_they_are_saved(data):
    assert angle_of(source.decode(data, "test.qasm")) == pytest.approx(math.pi / 8)
