"""`input` declarations: values from `--param`, the error for missing ones, and `--generic`."""

import json
import random

import numpy as np
import pytest
from fuzzer.machine import Machine
from support import cli, program, read, t_count

import qcc


def value(kind, given, expression="a"):
    text = program(1, f"input {kind} a;", f"output int r; r = int({expression});")
    return Machine(read(text, params={"a": given}).program).outputs["r"]


@pytest.mark.parametrize(
    ("kind", "given", "wanted"),
    [
        ("bit[4]", "0110", 6), ("bit[4]", '"0110"', 6), ("bit[4]", "0b110", 6), ("bit[4]", "12", 12),
        ("bit[4]", 10, 10), ("int[4]", '"1111"', -1),
        ("bit[2]", "10", 2), ("bit", "1", 1), ("bool", "True", 1), ("bool", False, 0), ("int[4]", "-8", -8),
        ("uint[4]", "15", 15), ("uint[4]", "6/2", 3), ("int", np.int64(7), 7), ("int", 3.0, 3),
    ],
)  # fmt: skip
def test_a_value_is_read_as_its_type(kind, given, wanted):
    assert value(kind, given) == wanted


def test_an_input_keeps_its_width():
    assert value("uint[4]", "5", "~a") == value("array[uint[4], 2]", np.array([5, 0]), "~a[0]") == 10


@pytest.mark.parametrize(
    ("kind", "given"),
    [
        ("uint[4]", "20"), ("uint", "-1"), ("int[4]", "8"), ("int", "2.5"), ("bit[4]", "110"), ("bit[4]", "16"),
        ("bit", "2"), ("bool", "2"), ("array[uint[2], 2]", "{1, 4}"),
    ],
)  # fmt: skip
def test_a_value_that_does_not_fit_is_refused(kind, given):
    with pytest.raises(qcc.CompileError, match=r"--param a=.* fits? "):
        value(kind, given)


def test_one_error_names_every_missing_input(tmp_path):
    (tmp_path / "more.inc").write_text("input bit d;")
    text = program(1, "input float a; rz(a) q; input int b; input float c;", 'include "more.inc";')
    with pytest.raises(qcc.CompileError, match="3 inputs have no value: 'a', 'c', 'd'"):
        read(text, params={"b": 1}, include_dirs=[tmp_path])
    with pytest.raises(qcc.CompileError, match="2 inputs have no value: 'b', 'd'"):
        read(text, generic=True, include_dirs=[tmp_path])


ANSATZ = program(
    2,
    "input array[angle[32], 12] a; input float b;",
    "for int i in [0:11] { ry(a[i]) q[i % 2]; cx q[0], q[1]; rz(2 * b) q[1]; h q; }",
)


def test_generic_inputs_cost_what_random_angles_do():
    rng = random.Random(0)
    bound = t_count(ANSATZ, params={"a": [rng.uniform(0, 6) for _ in range(12)], "b": 0.777}, max_ancillas=0)
    done = cli("count", "--generic", "--json", "--max-ancillas", 0, stdin=ANSATZ)
    assert json.loads(done.stdout)["t_count"]["expected"] == pytest.approx(bound, rel=0.05)


def test_only_pricing_takes_generic_inputs():
    assert json.loads(cli("explore", "--generic", "--json", stdin=ANSATZ).stdout)["frontier"]
    assert cli("compile", "--generic", stdin=ANSATZ).returncode == 2


def test_a_generic_angle_passes_through_variables_and_subroutines():
    text = "input angle[8] t; def f(angle[8] u, qubit r) { rz(u) r; } angle[8] half = t / 2; f(half, q[0]);"
    assert len(read(program(1, text), generic=True).program.uses) == 1


@pytest.mark.parametrize("use", ["if (sin(a) > 0.5) { x q; }", "x q[int(-a)];", "if (bool(t + t)) { x q; }"])
def test_a_generic_input_decides_nothing(use):
    with pytest.raises(qcc.CompileError, match="--generic cannot price"):
        read(program(1, "input float a; input angle[8] t;", use), generic=True)
