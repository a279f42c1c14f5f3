"""Times `to_qiskit()` beside Qiskit's importer on the flat text.

python -m benchmarks.export FILE...
"""

from __future__ import annotations

import argparse
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

from qiskit import qasm3

import qcc
from benchmarks.process import table


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _row(path: Path, basis: str) -> list[str]:
    source = path.read_text()
    result, flat = qcc.compile(source, basis=basis), qcc.compile(source, basis=basis, flat=True).qasm
    built = _seconds(result.to_qiskit)
    loaded = _seconds(partial(qasm3.loads, flat))
    return [path.stem, basis, f"{len(flat) / 1e6:.1f}", f"{loaded:.1f}", f"{built:.1f}", f"{loaded / built:.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    warnings.simplefilter("ignore")
    rows = [_row(path, basis) for path in parser.parse_args().files for basis in ("htcx", "clifford+t")]
    print(table(["circuit", "basis", "flat text, MB", "`qasm3.loads`, s", "`to_qiskit()`, s", "ratio"], rows))


if __name__ == "__main__":
    main()
