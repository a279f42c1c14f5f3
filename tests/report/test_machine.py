"""`qcc estimate`."""

import json
import os
import subprocess
import sys

import pytest
from qdk.estimator import LogicalCounts
from support import ROOT, cli, compiled, program, sample

from qcc import CompileError
from qcc.report import machine

STORED = ROOT / "tests" / "stored" / "schema1.qasm"


@pytest.mark.parametrize(
    ("flags", "parameters"),
    [
        ([], {"errorBudget": {"logical": 5e-4, "tStates": 5e-4, "rotations": 0}}),
        (
            ["--error-rate", "1e-4", "--failure-budget", "0.05"],
            {"qubitParams": {"name": "qubit_gate_ns_e4"}, "errorBudget": 0.05},
        ),
    ],
)
def test_estimate_agrees_with_qdk(flags, parameters):
    result = compiled(sample("trotter"))
    report, found = result.report, json.loads(cli("estimate", "--json", *flags, stdin=result.qasm).stdout)
    assert found["logical_counts"] == {
        "numQubits": report["qubits"],
        "tCount": round(report["t_count"]["expected"]),
        "measurementCount": round(report["gates"]["measure"]["expected"]),
    }
    direct = LogicalCounts(found["logical_counts"]).estimate(parameters)["physicalCounts"]
    assert (found["physical_qubits"], found["seconds"]) == (direct["physicalQubits"], direct["runtime"] / 1e9)


def test_a_source_takes_the_options_of_a_compile_and_a_compiled_file_does_not():
    assert "logical counts   6 qubits" in cli("estimate", "--max-ancillas", 0, stdin=sample("qft")).stdout
    assert cli("estimate", STORED, "--max-ancillas", 0).returncode == 2


def run_estimate(before, after=""):
    script = f"import sys; {before}; from qcc.cli import main; status = main._status(); {after or 'sys.exit(status)'}"
    env = {name: value for name, value in os.environ.items() if "TELEMETRY" not in name}
    return subprocess.run([sys.executable, "-c", script, "estimate", STORED], capture_output=True, text=True, env=env)


def test_without_qdk_the_extra_is_named():
    done = run_estimate("sys.modules['qdk'] = None")
    assert (done.returncode, done.stdout, "'qdk' extra" in done.stderr) == (2, "", True)


def test_telemetry_is_off():
    offline = "import urllib.request; urllib.request.urlopen = None"
    done = run_estimate(offline, "import qdk.telemetry; print(qdk.telemetry.TELEMETRY_ENABLED)")
    assert (done.stdout.split()[:2], done.stdout.split()[-1]) == (["physical", "qubits"], "False")


@pytest.mark.parametrize(("rate", "budget"), [(0, 0.1), (0.01, 0.1), (float("nan"), 0.1), (1e-3, 0), (1e-3, 1)])
def test_a_rate_or_budget_out_of_range(rate, budget):
    with pytest.raises(CompileError, match="must be above 0"):
        machine.check(rate, budget)


@pytest.mark.parametrize(
    ("body", "rate", "message"),
    [
        ("h q;", 1e-3, "nothing to estimate"),
        ("rz(0.3) q;", 9.9e-3, "finds no machine"),
        (f"for int i in [1:{10**14}] {{ rx(0.3) q; rz(0.3) q; }}", 1e-3, "500 years"),
    ],
)
def test_what_qdk_cannot_estimate(body, rate, message):
    with pytest.raises(CompileError, match=message):
        machine.estimate(compiled(program(1, body), max_ancillas=0).report, rate)
