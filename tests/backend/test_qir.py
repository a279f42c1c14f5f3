"""QIR: what qirrunner makes of it, and whether it keeps to the adaptive profile."""

import json
import random
import re
import warnings
from collections import Counter
from contextlib import suppress

import judges
import pytest
import qir_judges
from fuzzer.programs import Family
from fuzzer.terms import Undefined
from support import SAMPLE_RESULTS, cli, compiled, layers, program, rotations, sample
from test_language import COINS, DYNAMIC

import qcc
from qcc.backend.qir import module


def qir(source, epsilon=1e-3, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        text = qcc.compile(source, epsilon, **options).to_qir()
    qir_judges.assert_keeps_to_the_profile(text)
    return text


def report_of(text):
    return json.loads(re.search("qcc-report: (.*)", text)[1])


@pytest.mark.parametrize("name", SAMPLE_RESULTS)
@pytest.mark.parametrize("cap", [0, 1, 12])
def test_a_sample_gives_its_results_with_no_optional_feature_but_integers(name, cap):
    text = qir(sample(name), max_ancillas=cap)
    assert not {"ir_functions", "backwards_branching"} & set(qir_judges.flags(text))
    seen = Counter(run[-1] for run in qir_judges.runs(text, 100))
    judges.assert_close({value: count / 100 for value, count in seen.items()}, SAMPLE_RESULTS[name], 100)


def undone(source, width):
    """The source, a barrier and its inverse: every run must give zeros."""
    gates = [line for line in source.splitlines()[3:] if line]
    inverse = [f"inv @ {gate}" for gate in reversed(gates)]
    return program(width, f"bit[{width}] c;", "h q;", *gates, "barrier q;", *inverse, "h q;", "c = measure q;")


@pytest.mark.parametrize("outlined", [False, True])
@pytest.mark.parametrize(
    ("source", "options"),
    [
        (layers(3, 1), {"method": "chain", "max_ancillas": 12, "basis": "clifford+t"}),
        (rotations(1, 3, 2), {"method": "table", "rounding": "random", "base": 2, "epsilon": 0.05}),
        (rotations(1, 3, 4), {"method": "mixed"}),
    ],
    ids=["batch", "table", "mixed"],
)
def test_each_way_runs_with_and_without_functions(monkeypatch, source, options, outlined):
    if outlined:
        monkeypatch.setattr(module, "PLAIN_INSTRUCTIONS", 0)
    text = qir(undone(source, 3), **options)
    assert ("ir_functions" in qir_judges.flags(text)) == outlined
    assert qir_judges.runs(text, 6) == [(0,)] * 6


@pytest.mark.parametrize(("text", "rest"), DYNAMIC)
def test_classical_code_keeps_its_meaning(text, rest):
    source = program(3, COINS, text)
    if "output" in text:
        source = source.replace("bit[2] c;", "output bit[2] c;").replace("bit r =", "output bit r; r =")
    runs = qir_judges.runs(qir(source), 40)
    assert {run[: 1 + len(rest(0))] for run in runs} == {(c, *map(int, rest(c))) for c in range(4)}


def test_integers_divide_shift_raise_and_wrap():
    names = "output bit[2] c; output int a; output int b; output int[3] d; output int e; output bool f;"
    steps = "int n = int(c); a = (n - 9) / 2 + (0 - n >> 1); b = (n + 2) ** n + (n ** 3 << n); d = 3 * n;"
    guarded = "e = 7; if (n != 0) { e = 7 % n + 9 / n; } f = n > 1;"
    source = program(2, names, "h q; c = measure q;", steps, guarded)
    wanted = {
        (
            n,
            -((9 - n) // 2) + (-n >> 1),
            (n + 2) ** n + (n**3 << n),
            (3 * n + 4) % 8 - 4,
            7 % n + 9 // n if n else 7,
            n > 1,
        )
        for n in range(4)
    }
    assert set(qir_judges.runs(qir(source), 40)) == wanted


@pytest.mark.parametrize("seed", range(2))
def test_generated_classical_programs_keep_their_meaning(seed):
    family, tried = Family(random.Random(seed), 16), 0
    while tried < 3:
        with suppress(Undefined):
            (*_, text), outputs, _ = family.draw()
            (seen,) = qir_judges.runs(qir(text), 1)
            assert [value % 2**64 for value in seen] == [value % 2**64 for value in outputs.values()], text
            tried += 1


@pytest.mark.parametrize("source", ["qubit q; bit[2] c; x q; c[1] = measure q;", 'bit[2] c = "10";'])
def test_a_bit_that_is_never_measured_is_zero(source):
    assert qir_judges.runs(qir('include "stdgates.inc";' + source), 2) == [(2,)] * 2


def test_a_long_loop_stays_a_loop_and_a_warning_says_what_that_needs():
    result = compiled(program(1, "bit c;", "for int i in [1:2000001] { h q; t q; barrier q; }", "c = measure q[0];"))
    with pytest.warns(UserWarning, match="must support backwards_branching"):
        text = result.to_qir()
    qir_judges.assert_keeps_to_the_profile(text)
    assert qir_judges.flags(text)["backwards_branching"] == "i2 1"
    assert len(text) < 5000


def test_a_kept_loop_runs_the_right_number_of_turns(monkeypatch):
    monkeypatch.setattr(module, "PLAIN_INSTRUCTIONS", 100)
    loop = "for int i in [1:301] { x q; c = measure q[0]; n += int(c); }"
    text = qir(program(1, "output int n; n = 0; bit c;", loop))
    assert qir_judges.flags(text)["backwards_branching"] == "i2 1"
    assert qir_judges.runs(text, 1) == [(151,)]


def test_a_plan_that_distils_gives_way_to_the_next_best_with_a_warning():
    result = compiled(sample("qft"), 1e-20, method="chain")
    assert "distil" in result.qasm
    with pytest.warns(UserWarning, match="QIR cannot hold the distillation"):
        text = result.to_qir()
    assert report_of(text)["error"]["total"] <= 1e-20


def test_the_report_counts_the_gates_of_the_file():
    source = sample("phase_estimation").replace("bit[4] estimate;", "bit[4] estimate; bit unused;")
    text = qir(source, max_ancillas=0, basis="clifford+t")
    calls = Counter(re.findall(r"call void @__quantum__qis__(\w+)\(", text))
    names = {"cx": "cnot__body", "measure": "mz__body", "sdg": "s__adj", "tdg": "t__adj"}
    for gate, counts in report_of(text)["gates"].items():
        assert counts["worst"] == calls[names.get(gate, f"{gate}__body")]


def test_the_command_writes_the_same_text_and_count_reads_it():
    text = cli("compile", "--emit", "qir", "-e", 1e-3, stdin=sample("teleport")).stdout
    assert text == qir(sample("teleport"))
    assert json.loads(cli("count", "--json", stdin=text).stdout) == report_of(text)
    refused = cli("compile", "--emit", "qir", "--t-max", 5, stdin=sample("teleport"))
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "--t-max conflicts with --emit qir" in refused.stderr


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"required_num_qubits"="4"', '"required_num_qubits"="3"'),
        ("  ret i64 0", "  %p = alloca i64\n  ret i64 0"),
        ("  ret i64 0", "  br label %again\nagain:\n  br i1 true, label %again, label %end\nend:\n  ret i64 0"),
        ('"irreversible"', '"other"'),
    ],
)
def test_the_profile_check_can_fail(old, new):
    with pytest.raises(AssertionError):
        qir_judges.assert_keeps_to_the_profile(qir(sample("teleport"), method="mixed").replace(old, new))


def test_an_integer_that_is_given_only_constants_is_recorded():
    assert qir_judges.runs(qir(program(1, "x q; bit c = measure q[0]; int n = 0; if (c) { n = 3; }")), 1) == [(1, 3)]
