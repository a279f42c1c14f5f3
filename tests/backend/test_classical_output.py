"""The source's classical code, as other tools run it from the output."""

import math

import judges
import pytest
from support import HEADER_2, compiled, program
from test_language import COINS, DYNAMIC

import qcc


def _wanted(rest):
    return {(c, *map(int, rest(c))) for c in range(4)}


@pytest.mark.parametrize(("text", "rest"), DYNAMIC)
def test_qdk_runs_the_compact_form(text, rest):
    source = program(3, COINS, text)
    source = (
        source.replace("bit[2] c;", "output bit[2] c;").replace("bit r =", "output bit r; r =")
        if "output" in text
        else source
    )
    runs = judges.qdk_runs(compiled(source).qasm, 40)
    assert {run[: 1 + len(rest(0))] for run in runs} == _wanted(rest)


@pytest.mark.parametrize(("text", "rest"), DYNAMIC)
def test_aer_runs_the_flat_form_or_qcc_says_why_not(text, rest):
    source = program(3, COINS, text)
    if "output" in text or "c > 1" in text:
        with pytest.raises(qcc.CompileError, match="beyond Qiskit"):
            compiled(source, flat=True)
        return
    flat = compiled(source, flat=True).qasm
    assert {run[: 1 + len(rest(0))] for run in judges.qdk_runs(flat, 40)} == _wanted(rest)
    sizes = [2, *[2 if "d" in text.replace("def", "").replace("end", "") else 1] * len(rest(0))]
    packed = {sum(value << sum(sizes[:i]) for i, value in enumerate(run)) for run in _wanted(rest)}
    assert {memory % (1 << sum(sizes)) for memory in judges.aer_memory(flat, 40)} == packed


@pytest.mark.parametrize("flat", [False, True])
def test_a_wide_register_is_compared_bit_by_bit(flat):
    source = HEADER_2 + "qreg q[2]; creg r[1]; creg c[70]; x q[0]; measure q[0] -> c[66];"
    source += "".join(f"measure q[1] -> c[{i}];" for i in range(66))
    text = compiled(source + f"if(c=={2**66}) x q[1]; if(c==0) h q[1]; measure q[1] -> r[0];", flat=flat).qasm
    assert {run[0] for run in judges.qdk_runs(text, 10)} == {1}
    assert not flat or judges.aer_distribution(text, 10) == {1: 1}


@pytest.mark.parametrize("flat", [False, True])
def test_rotations_in_a_run_time_loop_use_the_bank(flat):
    loop = "while (!c) { rx(pi/8) q[1]; reset q[0]; h q[0]; c = measure q[0]; }"
    result = compiled(program(2, "bit[1] r; bit c;", loop, "r[0] = measure q[1];"), 1e-3, flat=flat)
    assert result.report["t_count"]["expected"] < 4 * 100
    one = sum(math.sin(turns * math.pi / 16) ** 2 / 2**turns for turns in range(1, 60))
    judges.assert_close(judges.qdk_distribution(result.qasm, 600), {0: 1 - one, 1: one}, 600)
    if flat:
        judges.assert_close(judges.aer_distribution(result.qasm, 600), {0: 1 - one, 1: one}, 600)
