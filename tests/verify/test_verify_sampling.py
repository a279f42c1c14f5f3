"""The part of `qcc verify` that runs a compiled file beside its source."""

import pytest
from support import SAMPLES, cli, compiled, layers, mixed, program, rotations
from verifying import edited, verify


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_a_sample_passes(tmp_path, path):
    code, output = verify(tmp_path, path.read_text(), compiled(path.read_text()).qasm, shots=2)
    assert (code, "cannot detect" in output) == (0, True), output


@pytest.mark.parametrize("seed", range(6))
def test_circuits_that_measure_midway_pass(tmp_path, seed):
    source = mixed(seed, 4, 50, dynamic=True)
    code, output = verify(tmp_path, source, compiled(source, flat=seed % 2 == 1).qasm)
    assert code == 0, output


def test_ten_qubits_in_batches_are_in_reach(tmp_path):
    source = layers(10, 4)
    code, output = verify(tmp_path, source, compiled(source).qasm, shots=1)
    assert (code, "in 1 run" in output) == (0, True), output


def test_a_rare_rung_raises_no_alarm(tmp_path):
    """So many runs reach the coarse end of a ladder, which costs more T gates and must add no error."""
    source = program(1, "rz(0.7) q;")
    result = compiled(source, 1e-4, method="mixed")
    code, output = verify(tmp_path, source, result.qasm, shots=50)
    seen, executed = (line.split() for line in output.splitlines() if line.startswith(("error seen", "T executed")))
    assert code == 0 and float(seen[5].rstrip(",")) < 1e-10, output
    assert float(executed[2]) == pytest.approx(result.report["t_count"]["expected"], rel=0.1)
    assert int(executed[5]) > 1.5 * float(executed[2])


def test_a_cutoff_with_no_bank_passes(tmp_path):
    source = rotations(1, 2, 12)
    result = compiled(source, max_ancillas=1)
    assert result.report["t_max"] and result.report["ancillas"] == 1
    assert verify(tmp_path, source, result.qasm)[0] == 0
    assert verify(tmp_path, source, edited(result.qasm, r"\nledger = 0;", "\nledger = 0; ledger = ~ledger;"))[0] == 1


def test_the_coins_of_a_table_leave_the_distance_unjudged(tmp_path):
    source = rotations(2, 2, 4)
    code, output = verify(tmp_path, source, compiled(source, 1e-3, method="table", rounding="random").qasm, shots=1)
    assert (code, "(not judged)" in output) == (0, True), output


CHAINED = rotations(0, 3, 30, [0.3]) + "bit[3] c; h q; c = measure q;"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r"\{ CZ u, v; \}", "{ }"),
        (r"if \(owed\) \{ cx u, k; \}", ""),
        (r"\nh q\[1\];", "\n"),
        (r"\nh q\[2\];", "\nh q[2];\nt q[2];"),
        (r"state0 catalyst\[0\]", "state1 catalyst[0]"),
        (r"(\nledger = rotate\d+\()q\[0\]", r"\1q[1]"),
        (r"c\[1\] = measure", "c[0] = measure"),
        (r"\nh q\[1\];", "\nrz(0.1) q[1];"),
        (r"(= mixed0\(k\[\d+\], )k\[0\]", r"\1u"),
    ],
)
def test_an_altered_file_fails(tmp_path, old, new):
    code, output = verify(tmp_path, CHAINED, edited(compiled(CHAINED).qasm, old, new), shots=6)
    assert (code, "FAIL" in output) == (1, True), output


@pytest.mark.parametrize("cap", [1, None])
def test_one_angle_that_is_slightly_off_is_seen(tmp_path, cap):
    altered = "rz(0.3002)".join(CHAINED.rsplit("rz(0.3)", 1))
    assert verify(tmp_path, altered, compiled(CHAINED, max_ancillas=cap).qasm)[0] == 1


def test_a_wide_source_with_no_mixed_word_is_refused(tmp_path):
    source = tmp_path / "source.qasm"
    source.write_text(program(30, "h q;"))
    done = cli("verify", source, "-", stdin=compiled(source.read_text()).qasm)
    assert (done.returncode, "at most 12" in done.stderr) == (2, True)


def test_qir_is_refused(tmp_path):
    source = tmp_path / "source.qasm"
    source.write_text(program(1, "h q;"))
    done = cli("verify", source, "-", stdin=cli("compile", source, "--emit", "qir").stdout)
    assert (done.returncode, "is QIR" in done.stderr) == (2, True)
