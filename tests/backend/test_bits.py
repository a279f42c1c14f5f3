"""No bit is read before it is written, a run returns no scratch bits, and the header is true."""

import re

import judges
import pytest
from mqt.core.mlir import QCProgram
from qiskit import qasm3
from support import compiled, layers, program, rotations, sample

SOMETIMES = (
    "bit[1] a; bit[1] b; h q; a[0] = measure q[0]; if (a[0]) { b[0] = measure q[1]; } if (b[0]) { rx(0.3) q[0]; }"
)


@pytest.mark.parametrize(
    ("source", "options"),
    [
        *((sample(name), {"max_ancillas": cap}) for name in ("phase_estimation", "teleport") for cap in (0, 1, 12)),
        (layers(3, 2), {"method": "chain"}),
        (rotations(1, 2, 2), {"method": "table", "rounding": "nearest"}),
        (rotations(0, 2, 2), {"method": "table", "rounding": "random"}),
        (program(2, SOMETIMES), {}),
    ],
    ids=lambda value: "" if isinstance(value, str) else str(value),
)
def test_mqt_core_loads_the_flat_form(source, options):
    assert QCProgram.from_openqasm_str(compiled(source, 1e-2, flat=True, **options).qasm).is_valid


def test_mqt_core_refuses_it_without_the_first_measurements():
    text = compiled(layers(3, 2), 1e-2, flat=True, method="chain").qasm
    with pytest.raises(RuntimeError):
        QCProgram.from_openqasm_str(re.sub(r"(?m)^(full|owed)\[\d+\] = measure catalyst\[0\];\n", "", text))


def test_the_report_counts_the_measurements_that_clear_bits():
    result = compiled(program(2, SOMETIMES.replace("rx(0.3) q[0];", "b[0] = 0;")), flat=True)
    assert result.report["gates"]["measure"]["worst"] == result.qasm.count("= measure") == 4


def test_the_compact_form_gives_a_bit_its_first_value():
    text = compiled(program(2, SOMETIMES), max_ancillas=0).qasm
    assert text.index("b = 0;") < text.index("if (b[0])")


@pytest.mark.parametrize("options", [{"method": "chain", "max_ancillas": 12}, {"method": "mixed"}, {"max_ancillas": 2}])
def test_a_run_returns_the_sources_register_and_one_flag(options):
    assert {run[1:] for run in judges.qdk_runs(compiled(sample("phase_estimation"), 1e-3, **options).qasm, 2)} == {(0,)}


def test_a_run_returns_no_variable_of_a_subroutine():
    flip = "def m(qubit a) -> bit { bit t = measure a; if (t) { x a; } return t; }"
    source = program(2, flip, "bit[2] c; x q; c[0] = m(q[0]); c[1] = m(q[0]); bit d = measure q[1];")
    assert judges.qdk_runs(compiled(source).qasm, 1) == [(1, 1)]


def test_a_source_that_marks_its_outputs_gets_just_those():
    source = program(
        4, "output bit r; bit s; x q; ctrl(3) @ x q[0], q[1], q[2], q[3]; s = measure q[3]; r = measure q[0];"
    )
    assert judges.qdk_runs(compiled(source).qasm, 1) == [(1,)]


@pytest.mark.parametrize(
    "source",
    [
        sample("teleport"),
        program(2, SOMETIMES),
        program(2, "bit[2] c; h q; c = measure q; if (c == 1) { t q; }"),
        program(1, "bit c; h q; c = measure q[0]; while (!c) { h q; c = measure q[0]; }"),
        program(1, "for int i in [1:999] { t q; h q; }"),
    ],
    ids=range(5),
)
@pytest.mark.parametrize("cap", [0, 1])
def test_the_header_says_whether_qiskit_can_load_the_compact_form(source, cap):
    text = compiled(source, 0.1, max_ancillas=cap).qasm
    try:
        qasm3.loads(text)
    except Exception:
        assert "Qiskit cannot load it" in text
    else:
        assert "Qiskit can load it" in text


@pytest.mark.parametrize("basis", ["htcx", "clifford+t"])
def test_the_header_of_htcx_warns_how_other_tools_count(basis):
    assert ("--basis clifford+t" in compiled(sample("teleport"), 0.1, basis=basis).qasm) == (basis == "htcx")


def test_a_lone_output_still_comes_in_a_tuple_beside_mixed_words():
    source = program(1, "output bit[1] c;", "rz(0.3) q; x q; c = measure q;")
    assert judges.qdk_runs(compiled(source, 1e-3, method="mixed").qasm, 1) == [(1, 0)]
