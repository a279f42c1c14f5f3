"""Rare corners of values, inputs, loops and dialects, each with its answer worked out from the language's rules."""

import numpy as np
import oracle
import pytest
from fuzzer.machine import Machine
from judges import distance, matrix
from support import HEADER_2, compiled, program, read

import qcc
from qcc import limits

INPUTS = {"constant": 'bit[4] m = "0110";', "measured": "x q[1]; x q[2]; bit[4] m = measure q; x q[1]; x q[2];"}


def result(text, given="constant", **options):
    return Machine(read(program(4, "output int r; r = 0;", INPUTS[given], text), **options).program).outputs["r"]


@pytest.mark.parametrize(
    ("text", "value"),
    [("floor(pi / arccos(0.5))", 3), ("ceiling(pi / arcsin(0.5))", 6), ("pi / arctan(sqrt(3.0)) == 3", 1)],
)
def test_pi_over_a_rounded_number_can_be_whole(text, value):
    assert result(f"r = int({text});") == value
