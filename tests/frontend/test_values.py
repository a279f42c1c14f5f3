"""Types, arrays, scopes and jumps. Each case runs on a constant input and on a measured one."""

import math

import oracle
import pytest
from fuzzer.machine import Machine
from judges import distance, matrix
from support import compiled, program, read

import qcc
from qcc.ir import ops

INPUTS = {"constant": 'bit[4] m = "0110";', "measured": "x q[1]; x q[2]; bit[4] m = measure q; x q[1]; x q[2];"}
GRID = "array[int[8], 2, 3] a = {{1, 2, 3}, {4, 5, 6}}; a[1, 2] = int(m);"
PUT = "def put(mutable array[int[8], #dim = 1] part, int v) -> int { part[0] = v; return 1; }"


def result(text, given):
    return Machine(read(program(4, "output int r;", INPUTS[given], text)).program)


@pytest.mark.parametrize("given", INPUTS)
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("uint[4] u = uint[4](m); r = u << 2;", 8),
        ("uint[4] u = uint[4](m); r = int(u) << 2;", 24),
        ("uint[4] u = uint[4](m); r = ~(u | 1);", 8),
        ("uint[4] u = uint[4](m); r = u * u;", 36),
        ("uint[4] u = uint[4](m); u *= u; r = u;", 4),
        ("uint[4] u = 9; r = rotr(u ^ uint[4](m), 3) + rotl(u, int(m) - 7);", 15 + 12),
        ("r = int(m << uint[2](m[1:2])) + int(m >> uint[4](m));", 0),
        ("int[3] s = int(m); r = s / 3 * 100 + s % 3 + popcount(s);", 0),
        ("int[4] s = 0; s[3] = m[1]; s[0:1] = m[2:3]; r = s;", -7),
        ("int n = -int(m); r = int(uint[64](n) > 0) + int(uint(n) > 0);", 2),
        ("uint[64] u = uint[4](m); r = int(u - 7 > 100);", 1),
        ("angle[4] t = angle[4](m); r = int(bit[4](t * 3)) + 100 * (t / angle[2](pi / 2));", 102),
        ("angle[4] t = angle[4](m); angle[2] half = pi; r = int(t + half + half == t) + int(-t > pi);", 2),
        ("bit[4] b; b[int(m[1:2])] = 1; r = int(b) + int(m[uint[2](m[2:3])]);", 9),
        (GRID + "array[int[8], 2] c = a[0:1, 2]; r = 10 * c[0] + c[1];", 36),
        (GRID + "a[0:1, 0] = a[1, 1:2]; r = 10 * a[0, 0] + a[1][0];", 56),
        (GRID + "a[1] = a[1, 2:-1:0]; r = 10 * a[1, 0] + a[1, 2];", 64),
        (GRID + "a[1, 2][0] = 1; m = 0; r = a[1, 2];", 7),
        (GRID + "r = a[0:1][1][2] + sizeof(a, 1) + sizeof(a[0:1, 0]);", 11),
        (GRID + "array[int[8], 5] c = a[0] ++ a[1, 1:2]; r = c[4] + c[int(m[1:2])];", 11),
        (GRID + "for int v in a[1] { a[1, 2] = 0; r += v; }", 15),
        (GRID + PUT + "put(a[0:1, 1], int(m)); r = a[0, 1] + a[1, 1];", 11),
        (GRID + PUT + "r = a[1, 2] + put(a[1, 2:2], 50) + a[1, 2];", 57),
        ("array[uint[4], 1] a = {uint[4](m)}; r = ~a[0];", 9),
        ("int n = int(m); for int v in {n, n} { n = 0; r += v; }", 12),
        ("def stop(bit b) -> int { if (b) { end; } return 5; } r = 1; r = stop(m[0]) + stop(m[1]);", 1),
        ("for int i in [0:2] { for int j in [0:2] { if (m[j]) break; r += 1; } if (m[i]) continue; r += 10; }", 13),
        ("def f(bit[4] b) -> int { int i = 0; while (true) { if (b[i % 4]) return i; i += 1; } } r = f(m);", 1),
        ("int k = 0; r = int(m[0] && 6 / int(m[0]) > k) + int(m[1] || 6 / int(m[0]) > k);", 1),
    ],
)  # fmt: skip
def test_a_value_follows_its_type(text, value, given):
    assert result(text, given).outputs["r"] == value


@pytest.mark.parametrize(
    "text",
    [
        "int k = 0; if (m[0]) { end; } k = 1; x q[k];",
        "int k = 1; if (m[1]) { let w = q[k]; int k = 0; k += 2; } x q[k];",
        "int k; if (m[1]) { k = 1; } else { k = 1; } x q[k];",
        "int k; for int i in [0:1] { k = i; if (m[1]) { continue; } x q[0]; } x q[k];",
        "int k = 1; while (m[1]) { if (m[0]) { k = 3; break; } x q[k]; m[1] = 0; }",
        "int i = 0; while (i < 3) { if (i == 1) { x q[i]; } if (m[i]) { break; } i += 1; }",
        "float a = 1; if (m[0]) { a = 2; end; } x q[int(a)];",
        "x q[1:3:3];",
    ],
)
def test_a_value_stays_known_on_the_paths_that_use_it(text):
    qubits = result(text, "measured").qubits
    assert [qubits[wire] for wire in range(4)] == [0, 1, 0, 0]


@pytest.mark.parametrize(
    "condition",
    [
        "a + a == b", "-b == b", "3 * a == pi / 2", "a / b == 1", "a > b", "angle[2](a) + b == pi / 2",
        "floor(log(8.0) / log(2.0)) == 3", "ceiling(log(125) / log(5)) == 3", "int(sqrt(2) * sqrt(2)) == 2",
        "sqrt(3) ** 2 == 3", "3 * arccos(0.5) == pi", "exp(-400) > 0", "1e-300 > 0", "floor(-0.5) == -1",
        "500ns / 250ns == 2", "(1us - 500ns) / 1ms == 0.0005", "2 * 3dt > 5dt", "1us == 1000ns",
    ],
)  # fmt: skip
def test_facts_of_angles_reals_and_durations(condition):
    text = f"angle a = 3 * pi / 2; angle b = pi; r = int({condition});"
    assert result(text, "constant").outputs["r"] == 1


def test_nothing_runs_after_an_end():
    text = (
        "def f(qubit a) -> bit { x a; return measure a; } if (m[1]) { end; } bit late = f(q[0]); output int k; k = 2;"
    )
    for given in INPUTS:
        machine = result(text, given)
        assert (machine.qubits[0], machine.outputs["k"]) == (0, 0)


def test_an_initialiser_is_written_out():
    text = compiled(program(1, 'bit[2] c = "00"; bit d;', "c[0] = measure q[0];")).qasm
    assert "c[1] = false;" in text
    assert text.index("d = 0;") < text.index("measure q")
    assert compiled(program(1, 'bit[2] c = "00";'), flat=True, max_ancillas=0).report["ancillas"] == 0


@pytest.mark.parametrize(
    "text",
    [
        "if (popcount(m) == 300) { x q[1]; }",
        "bit odd = " + " ^ ".join(f"m[{i}]" for i in range(150)) + "; if (!odd) { x q[1]; }",
        "switch (int(m[0:6])) { " + " ".join(f"case {k} {{ x q[{k // 127}]; }}" for k in range(128)) + " }",
        " else ".join(f"if (m[0:5] == {k}) {{ x q[{k // 63}]; }}" for k in range(64)),
    ],
    ids=lambda text: text[:12],
)
def test_long_classical_code_nests_shallowly(text):
    found = read(program(2, "bit[300] m; x q[0]; for int i in [0:299] { m[i] = measure q[0]; }", text)).program
    assert Machine(found).qubits[1] == 1
    depth = deepest = 0
    for character in compiled(program(2, "bit[300] m; for int i in [0:299] { m[i] = measure q[0]; }", text)).qasm:
        depth += (character in "({") - (character in ")}")
        deepest = max(deepest, depth)
    assert deepest < 40


def test_a_loop_with_a_break_stays_rolled():
    body = read(
        program(1, "bit m; for int i in [1:10**6] { t q; h q; m = measure q[0]; if (m) { break; } }")
    ).program.body
    assert [op.loop.count for op in body if op.kind == ops.LOOP] == [10**6]


@pytest.mark.parametrize(
    "loop",
    [
        "while (true) { BODY }",
        "int i; int j; while (i < 10) { j += 1; BODY }",
        "uint[4] i; while (i < 16) { i += 1; BODY }",
        "int i; while (true) { i = 1 - i; if (i > 5) { break; } BODY }",
    ],
)
def test_a_loop_that_cannot_end_is_refused_after_a_few_turns(loop):
    with pytest.raises(qcc.CompileError, match="never will"):
        read(program(2, loop.replace("BODY", "h q; crx(0.2) q[1], q[0];")))


@pytest.mark.parametrize(
    "loop",
    ["int i; while (i != 7) { i += 2;", "int i; while (10 > i) { i = i - 1;", "float a; while (a >= 0) { a += 0.1;"],
)
def test_a_counter_that_misses_its_end_is_refused(loop):
    with pytest.raises(qcc.CompileError, match="has not ended after"):
        read(program(1, loop, "h q; }"))


@pytest.mark.parametrize(
    ("loop", "turns"),
    [
        ("int i = 900; while (i != 0) { i -= 3;", 300),
        ("int[10] i; while (i >= 0) { i += 1;", 512),
        ("float a; while (40 > a) { a += 0.1;", 400),
    ],
)
def test_a_counter_that_meets_its_end_is_run(loop, turns):
    assert result(loop + "r += 1; }", "constant").outputs["r"] == turns


@pytest.mark.parametrize("form", ["a + b", "a - b", "b - a"])
@pytest.mark.parametrize("exact", [1.0, 0.75 * math.pi])
def test_a_measured_angle_meets_an_exact_one(form, exact):
    text = f"angle[2] a = angle[2](m[1:2]); angle b = {exact if exact == 1 else '3 * pi / 4'};"
    tests = "r = int(a > b) + 2 * int(b > a) + 4 * int(a == b) + 8 * int(a == angle(3 * pi / 2));"
    assert {result(text + tests, given).outputs["r"] for given in INPUTS} == {9}
    gate = f"reset q[0]; ry(({form}) / 2) q[0]; bit c = measure q[0];"
    seen = oracle.distribution(read(program(4, INPUTS["measured"], text, gate)).program)
    radians = {"a + b": 1.5 * math.pi + exact, "a - b": 1.5 * math.pi - exact, "b - a": exact - 1.5 * math.pi}[form]
    assert sum(p for key, p in seen.items() if key[-1]) == pytest.approx(
        math.sin(radians % math.tau / 4) ** 2, abs=1e-3
    )


def test_a_long_loop_that_ends_is_run():
    text = (
        "int i; int j; bit[2] b; let low = b[0]; while (!b[0]) { i += 1; j = i / 100; if (j == 2) { low = 1; } } r = i;"
    )
    assert result(text, "constant").outputs["r"] == 200


def test_a_fractional_power_of_a_high_power():
    text = program(2, "gate g a, b { rx(0.001) a; h b; }", "pow(0.5) @ pow(3000) @ g q[0], q[1];")
    assert distance(oracle.unitary(read(text).program), matrix(program(2, "rx(1.5) q[0];"))) < 1e-9


def test_a_fractional_power_needs_no_room_for_its_controls():
    gate, wires = "gate g a { rx(0.3) a; t a; }", ", ".join(f"q[{i}]" for i in range(5))
    first, second = (
        read(program(5, gate, f"{order} g {wires};")) for order in ("pow(0.3) @ ctrl(4) @", "ctrl(4) @ pow(0.3) @")
    )
    assert distance(oracle.unitary(first.program), oracle.unitary(second.program)) < 1e-12


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("output float f;", "the output 'f' is of type float"),
        ("output array[int, 2] a;", "the output 'a' is an array"),
        ("array[int, 2] a; array[int, 3] b = a;", "expected an array of 3 items"),
        ("array[int, 2] a; def f(readonly array[int, 2] b) { b[0] = 1; } f(a);", "readonly"),
        ("array[int, 2] a; def f(readonly array[int, #dim = 2] b) { } f(a);", "2 dimension(s)"),
        ("array[float, 2] a; bit m = measure q[0]; rz(a[int(m)]) q[0];", "cannot pick a float"),
        ("x q[0:2:4];", "out of range"),
        ("duration d = 1e400ns;", "too large"),
        ("float r = 1ns / 1dt;", "timing"),
        ("stretch s; float r = s / 1ns;", "timing"),
        ("uint[4] u; int r = rotl(u + 1, 1);", "cast it"),
        ("bit[64] b; b[63] = measure q[0]; int r = int(b) + 1;", "63 bits"),
    ],
)
def test_what_is_refused_says_why(text, cause):
    with pytest.raises(qcc.CompileError, match="test.qasm:4:") as caught:
        read(program(2, text))
    assert cause in str(caught.value)
