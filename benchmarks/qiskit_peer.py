"""Qiskit's side of the benchmark, run as a process of its own: MODE SOURCE TARGET [ERROR]."""

from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import Any

from qiskit import qasm2, qasm3, transpile
from qiskit.transpiler import generate_preset_clifford_t_pass_manager

_PLAIN_GATES = ["h", "x", "z", "s", "sdg", "t", "tdg", "rz", "cx", "ccx"]


def load(path: Path) -> tuple[Any, Any]:
    """The circuit, and the module that writes its version."""
    text = path.read_text(encoding="utf-8-sig")
    if re.search(r"^\s*OPENQASM\s+2", text, re.MULTILINE):
        return qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS), qasm2
    return qasm3.loads(text), qasm3


def main(mode: str, source: str, target: str, error: str = "0") -> None:
    circuit, version = load(Path(source))
    if mode == "plain":  # What tzap can read.
        plain = transpile(
            circuit.remove_final_measurements(inplace=False), basis_gates=_PLAIN_GATES, optimization_level=0
        )
        Path(target).write_text(re.sub(r"barrier .*\n", "", qasm2.dumps(plain) + "\n"))
        return
    manager = generate_preset_clifford_t_pass_manager(
        optimization_level=2,
        seed_transpiler=0,
        qubits_initially_zero=False,
        rz_synthesis_config={"rz_synthesis_error": float(error), "rz_cache_error": 0.0},
    )
    result = manager.run(circuit)
    # Version 2 is far quicker to write, but cannot hold control flow.
    Path(target).write_text((version if result.has_control_flow_op() else qasm2).dumps(result))


if __name__ == "__main__":
    main(*sys.argv[1:])
