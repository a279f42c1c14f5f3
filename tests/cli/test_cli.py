"""The commands, run as a user runs them."""

import json
import os
import pty
import re
import signal
import subprocess
import sys
import time

import pytest
from support import ROOT, cli, compiled, layers, program, rotations, sample

import qcc
from qcc import pipeline

QFT = ROOT / "samples" / "qft.qasm"
COMMAND = [sys.executable, "-m", "qcc"]


def test_compile_writes_the_result_alone_to_standard_output(tmp_path):
    done = cli("compile", "--report", tmp_path / "report.json", stdin=sample("qft"))
    result = compiled(sample("qft"))
    assert (done.returncode, done.stdout) == (0, result.qasm)
    assert json.loads((tmp_path / "report.json").read_text()) == result.report
    assert re.search(r"mixed .*pi/16", done.stderr)
    assert cli("compile", QFT, "-q").stderr == ""


def test_both_cores_give_the_same_bytes():
    source = rotations(0, 3, 80)
    assert (
        cli("compile", "--method", "direct", "-e", "1e-2", stdin=source).stdout
        == compiled(source, 1e-2, method="direct").qasm
    )


def test_a_closed_pipe_is_no_error(tmp_path):
    (tmp_path / "in.qasm").write_text(layers(30, 300))
    line = f"set -o pipefail; cat in.qasm | {' '.join(COMMAND)} compile -q | head -n 1"
    done = subprocess.run(["bash", "-c", line], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "OPENQASM 3.0;\n", "")


@pytest.mark.parametrize(
    ("arguments", "stdin"),
    [
        ([], program(1, "h r;")),
        (["missing.qasm"], ""),
        (["-e", "3"], program(1)),
        (["--report", "no/folder.json"], program(1)),
        ([], ""),
    ],
)
def test_bad_input_leaves_the_output_as_it_was(tmp_path, arguments, stdin):
    (tmp_path / "out.qasm").write_text("old")
    done = cli("compile", "-o", "out.qasm", *arguments, stdin=stdin, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("error:")) == (2, "", 1)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.qasm", "old")]


def test_the_source_is_never_overwritten(tmp_path):
    (tmp_path / "in.qasm").write_text(program(1))
    assert cli("compile", "in.qasm", "-o", "./in.qasm", cwd=tmp_path).returncode == 2
    assert (tmp_path / "in.qasm").read_text() == program(1)


def test_an_interrupt_leaves_no_traceback_and_no_file(tmp_path):
    process = subprocess.Popen(
        [*COMMAND, "compile", "-o", "out.qasm"], stdin=subprocess.PIPE, stderr=subprocess.PIPE, cwd=tmp_path
    )
    while not any(tmp_path.iterdir()):
        time.sleep(0.02)
    time.sleep(0.2)
    process.send_signal(signal.SIGINT)
    assert (process.wait(), process.stderr.read().strip(), list(tmp_path.iterdir())) == (130, b"", [])


def test_greek_names_in_the_c_locale(tmp_path):
    source = program(1, "input float θ; qubit ψ; rz(θ) ψ; h φ;")
    env = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert "qubit ψ;" in cli("compile", "--param", "θ=π/8", stdin=source.replace("h φ;", ""), env=env).stdout
    assert cli("compile", "--param", "θ=1", stdin=source, env=env).returncode == 2


def test_a_file_name_never_reaches_the_output(tmp_path):
    path = tmp_path / "a\nx q; *\\.qasm"
    path.write_text(sample("qft"))
    assert cli("compile", path).stdout == compiled(sample("qft")).qasm


def test_a_progress_bar_appears_on_a_terminal(tmp_path):
    script = "from qcc.cli import main, progress; progress._PATIENCE = 0; main.run()"
    reading, terminal = pty.openpty()
    subprocess.run([sys.executable, "-c", script, "compile", QFT, "-o", tmp_path / "out"], stderr=terminal, check=True)
    assert b"\r[#" in os.read(reading, 4096)


@pytest.mark.parametrize("stage", pipeline.DUMPS)
def test_dump_ir(stage):
    done = cli("compile", "--dump-ir", stage, "--method", "table", "-e", "1e-2", "-q", stdin=rotations(0, 2, 2))
    assert "= cx %q" in done.stderr
    assert ("coin" in done.stderr) == (pipeline.DUMPS.index(stage) >= pipeline.DUMPS.index("round"))
    assert done.stdout.startswith("OPENQASM")


def test_help_imports_nothing_heavy():
    script = "import sys, qcc.cli.main; print(*sorted({'numpy', 'mpmath', 'openqasm3', 'qiskit'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"


def test_version_and_completion():
    assert cli("--version").stdout == f"qcc {qcc.__version__}\n"
    assert "compile" in cli(env={"_QCC_COMPLETE": "bash_complete", "COMP_WORDS": "qcc co", "COMP_CWORD": "1"}).stdout


def test_count_holds_a_compiled_file_to_limits():
    text = compiled(sample("qft")).qasm
    over = cli("count", "--max", "t_count.expected=10", "--max", "ancillas=1000", stdin=text)
    assert over.returncode == 1
    assert re.fullmatch(r"FAIL: t_count.expected is [\d.]+, over the limit of 10 by [\d.]+\n", over.stderr)
    assert cli("count", "--max", "t_count.expected=1e5", stdin=text.replace("\n", "\r\n")).returncode == 0
    assert cli("count", "--json", stdin=text).stdout == cli("count", "--json", QFT).stdout


@pytest.mark.parametrize(
    "arguments",
    [
        ["--max", "t_cuont.worst=1"],
        ["--max", "t_count=1"],
        ["--max", "qubits"],
        ["--max", "qubits=nan"],
        ["--tolerance", "1"],
        ["-e", "1e-3"],
    ],
)
def test_count_never_passes_what_it_cannot_check(arguments):
    assert cli("count", *arguments, stdin=compiled(sample("teleport")).qasm).returncode == 2


@pytest.mark.parametrize(
    "edit",
    [lambda text: text + "t q[0];", lambda text: text[:-30], lambda text: text.replace('"worst": ', '"worst": 1')],
)
def test_count_refuses_an_edited_file(edit):
    done = cli("count", stdin=edit(compiled(sample("teleport")).qasm))
    assert (done.returncode, "checksum" in done.stderr) == (2, True)


def test_a_failed_check_survives_a_closed_pipe():
    line = f"set -o pipefail; {' '.join(COMMAND)} count {QFT} --max qubits=1 2>&1 | true"
    assert subprocess.run(["bash", "-c", line]).returncode == 1


def test_count_against_a_baseline(tmp_path):
    old = tmp_path / "old.json"
    old.write_text(json.dumps(compiled(program(1, "t q; h q;" * 10)).report))
    grown = program(1, "t q; h q;" * 11)
    done = cli("count", "--baseline", old, "--tolerance", "5", stdin=grown)
    assert done.returncode == 1
    assert "t_count.worst is 11, over the baseline of 10 by 1 (10%)" in done.stderr
    assert cli("count", "--baseline", old, "--tolerance", "10%", stdin=grown).returncode == 0
    old.write_text('{"schema": 1}')
    assert cli("count", "--baseline", old, stdin=grown).returncode == 2


def test_explore_agrees_with_compile(tmp_path):
    source = rotations(0, 4, 400)
    done = cli("explore", "--json", "--plot", tmp_path / "plot.svg", stdin=source)
    points = json.loads(done.stdout)["frontier"]
    assert points[0]["ancillas"] == 0
    assert all(a["ancillas"] < b["ancillas"] and a["t_count"] > b["t_count"] for a, b in zip(points, points[1:]))
    for point in points[-3:]:
        real = compiled(source, max_ancillas=point["ancillas"]).report["t_count"]["expected"]
        assert real == pytest.approx(point["t_count"], rel=0.06)
    assert "<svg" in (tmp_path / "plot.svg").read_text()
    assert len(cli("explore", stdin=source).stdout.splitlines()) == len(json.loads(done.stdout)["table"]) + 1 <= 16
