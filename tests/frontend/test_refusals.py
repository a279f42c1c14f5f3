"""Bad input gets one message with its position and its cause."""

import pytest
from support import HEADER, HEADER_2, compiled, program, rotations

import qcc

DOUBLING_GATES = "gate g0 a { t a; h a; }" + "".join(f"gate g{i + 1} a {{ g{i} a; g{i} a; }}" for i in range(60))
DOUBLING_ANGLES = "gate g0(x) a { rx(x) a; }" + "".join(
    f"gate g{i + 1}(x) a {{ g{i}(x / 2) a; g{i}(x + 1) a; }}" for i in range(60)
)
DOUBLING_CALLS = "def f0(qubit a) { t a; }" + "".join(
    f"def f{i + 1}(qubit a) {{ f{i}(a); f{i}(a); }}" for i in range(60)
)


def refusal(text, epsilon=1e-6, **options):
    with pytest.raises(qcc.CompileError) as caught:
        compiled(text, epsilon, **options)
    return str(caught.value)


def test_the_layout_of_an_error():
    assert refusal(program(1, "rzq(0.3) q[0];")).splitlines() == [
        "no gate named 'rzq'",
        " --> <source>:4:1",
        "  |",
        "4 | rzq(0.3) q[0];",
        "  | ^^^",
        "help: did you mean 'rz'?",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("h q[0]\nx q[1];", "expected ';'"),
        ("h q[0]", "expected ';'"),
        ("rz(0.3 q[0];", "syntax error"),
        ("h q[0]; }", "syntax error"),
        ("h q[0]; /* open", "never closed"),
        ("if (true) { h q[0];", "never closed"),
        ("rz(−0.3) q[0];", "minus sign"),
        ("rz(\ufffd) q[0];", "not UTF-8"),
        ("h q[2];", "index 2 is out of range"),
        ("h r[0];", "'r' is not declared"),
        ("cx q[0], q[0];", "same qubit twice"),
        ("cx q[0];", "needs 2 qubits"),
        ("rz q[0];", "takes 1 parameter"),
        ("rz(0.1);", "needs qubits"),
        ("qubit[3] r; cx q, r;", "of one size"),
        ("qubit q;", "declared twice"),
        ("gate g a { } gate g a { }", "defined twice"),
        ("gate g a { g a; }", "calls itself"),
        ("gate g a { nope a; }", "no gate named 'nope'"),
        ("gate g a { h q[0]; } g q[0];", "not visible"),
        ("rz(pi / 2 ^ 3) q[0];", "'^' is not defined on floats"),
        ("rz(1 / 0.0) q[0];", "division by zero"),
        ("rz(sqrt(-1)) q[0];", "not a finite real"),
        ("rz(1im) q[0];", "complex"),
        ("bit c; c = measure q;", "2 qubit(s) into 1 bit(s)"),
        ("const int n = 1; n = 2;", "only a variable"),
        ("bit c = measure q[0]; x q[int(c)];", "depends on a measurement"),
        ("bit c = measure q[0]; float a; if (c) a = 1; rz(a) q[0];", "depends on a measurement"),
        ("input float a;", "--param a=VALUE"),
        ("extern f(int) -> int;", "extern"),
        ('defcalgrammar "openpulse";', "pulse-level"),
        ("defcal x $0 { play(d0, gaussian(1, 2)); }", "pulse-level"),
        ('include "missing.inc";', "cannot find"),
        ("OPENQASM 3.0;", "must come first"),
        ("rz(2**2**99) q[0];", "too large"),
        ("rz(2.0**2**99) q[0];", "too large"),
        ("rz(1e999999999) q[0];", "too large"),
        ("rz(1e200) q[0];", "too large"),
        (f"rz({'9' * 5000}) q[0];", "too long"),
        ("int n = 1 << 10**10;", "too large"),
        ("qubit[10**9] r;", "too many qubits"),
        ("h $99999999;", "too many qubits"),
        ("bit[10**9] c;", "too many bits"),
        ("array[int, 10**5, 10**5] a;", "too many items"),
        (f"rz({'(' * 500}1{')' * 500}) q[0];", "nested too deeply"),
        (f"rz({'-' * 4000}1) q[0];", "nested too deeply"),
        (DOUBLING_GATES + " g60 q[0];", "too many gates"),
        (DOUBLING_ANGLES + " g60(1) q[0];", "too many gates"),
        (DOUBLING_CALLS + " f60(q[0]);", "too many gates"),
        ("def f(qubit a) { f(a); } f(q[0]);", "nested too deeply"),
        ("for int i in [0:10**9] { rz(i) q[0]; }", "too many statements"),
        ("for int i in [0:9999] { for int j in [0:9999] { rz(i + j) q[0]; } }", "too many statements"),
        ("for int i in [0:10**9] { for int j in [0:10**9] { t q[0]; } }", "too many gates"),
        ("gate g a, b { h a; cx a, b; t b; } pow(10**18) @ g q[0], q[1];", "too many gates"),
        ("def f(int n) { if (n > 0) { f(n - 1); f(n - 1); } } f(60);", "too many recursive calls"),
        ("qubit[50] r; for int i in [0:10**6] { rz(i) r; }", "too many gates"),
        ("while (true) { }", "has not ended"),
    ],
    ids=lambda value: value[:30],
)
def test_a_refusal_names_its_cause_and_line(text, cause):
    message = refusal(program(2, text))
    assert cause in message
    assert "<source>:4:" in message


def test_an_include_cycle(tmp_path):
    (tmp_path / "a.inc").write_text('include "b.inc";')
    (tmp_path / "b.inc").write_text('include "a.inc";')
    assert "includes itself" in refusal(HEADER + 'include "a.inc";', include_dirs=[tmp_path])


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "is empty"), ("OPENQASM 4.0;", "not supported"), (HEADER_2 + "opaque g a; qreg q[1]; g q[0];", "opaque")],
)
def test_refusals_of_a_whole_file(text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        *(({"epsilon": bad}, "0 < e < 2") for bad in (0, -1, 2, float("nan"), "1e-6")),
        ({"epsilon": 1e-200}, "finer than qcc can reach"),
        ({"method": "fast"}, "must be one of"),
        ({"base": 1}, "--base"),
        ({"max_ancillas": -1}, "--max-ancillas"),
        ({"base": 4, "method": "direct"}, "conflicts"),
        ({"flat": True, "t_max": 5}, "conflicts"),
        ({"flat": True, "catalysts": "jones"}, "conflicts"),
        ({"params": {"a": 1}}, "names no input"),
    ],
)
def test_bad_options(options, words):
    assert words in refusal(rotations(0, 2, 3), **options)


@pytest.mark.parametrize("options", [{"method": "chain"}, {"method": "table"}, {"base": 16}])
def test_a_cap_that_is_too_low_names_one_that_works(options):
    text = rotations(0, 3, 5) + "ccx q[0], q[1], q[2];"
    needed = int(refusal(text, max_ancillas=1, **options).split("help: use --max-ancillas ")[1].split(",")[0])
    assert compiled(text, max_ancillas=needed, **options).report["ancillas"] <= needed


def test_flat_says_what_is_beyond_qiskit():
    message = refusal(program(2, "bit[2] c = measure q;", "if (int(c) * 2 > 3) x q[0];"), flat=True)
    assert "beyond Qiskit" in message
    assert "<source>:5:" in message
