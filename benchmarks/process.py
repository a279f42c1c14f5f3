"""Times a whole process, from start to exit."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any, NamedTuple


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest single process."""
    failure: str | None


def measure(command: list[str], timeout: float = 3600) -> Usage:
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        timer = threading.Timer(timeout, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        said = errors.read().decode(errors="replace").strip()
    failure = None if not process.returncode else "timed out" if seconds >= timeout else f"failed: {said[-300:]}"
    return Usage(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), failure)


def run_qcc(arguments: list[str], folder: Path, timeout: float = 3600) -> tuple[Usage, dict[str, Any]]:
    """Leaves the program in `folder` as out.qasm."""
    report = folder / "report.json"
    outputs = ["-q", "-o", str(folder / "out.qasm"), "--report", str(report)]
    usage = measure([sys.executable, "-m", "qcc", *arguments, *outputs], timeout)
    return usage, {} if usage.failure else json.loads(report.read_text())


def table(head: list[str], rows: list[list[str]]) -> str:
    """In Markdown, with all columns but the first aligned right."""
    lines = [head, ["---", *["--:"] * (len(head) - 1)], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines) + "\n"
