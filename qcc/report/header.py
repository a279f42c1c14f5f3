"""The comment at the top of a compiled file: what it is, its report, and a checksum of all the rest."""

from __future__ import annotations

import hashlib
import json
import math
import re
from typing import Any

from qcc import __version__
from qcc.errors import CompileError

Report = dict[str, Any]
QASM_COMMENT, LLVM_COMMENT = "//", ";"
_REPORT, _CHECKSUM = " qcc-report: ", " qcc-checksum: sha256:"
_REQUIRED = (
    "epsilon",
    "input.qubits",
    "t_count.expected",
    "t_count.worst",
    "gates.t.expected",
    "error.total",
    "error.rounding",
)
_REPORT_LINE = re.compile(rf"^(?://|;){_REPORT}(.*)$", re.MULTILINE)
_CHECKSUM_LINE = re.compile(rf"^(?://|;){_CHECKSUM}(.*)\n", re.MULTILINE)


def basis_notes(basis: str) -> list[str]:
    note = "Other tools count each S of this basis as two T gates: give them a compile with --basis clifford+t."
    return [note] if basis == "htcx" else []


def opening(report: Report, notes: list[str], comment: str = QASM_COMMENT) -> str:
    """Everything ahead of the checksum."""
    counts = report["t_count"]
    lines = [
        f"Compiled by qcc {__version__}, to within {report['error']['total']:.3g} in diamond norm.",
        f"T gates: {counts['expected']:,.0f} expected, {counts['worst']:,} at most. Ancillas: {report['ancillas']:,}.",
        *notes,
    ]
    text = "".join(f"{comment} {line}\n" for line in lines) + f"{comment}{_REPORT}{json.dumps(report)}\n"
    return "OPENQASM 3.0;\n" * (comment == QASM_COMMENT) + text


def checksum_line(digest: str, comment: str = QASM_COMMENT) -> str:
    return comment + _CHECKSUM + digest + "\n"


def is_compiled(text: str) -> bool:
    return any(
        f"\n{comment}{mark}" in text for comment in (QASM_COMMENT, LLVM_COMMENT) for mark in (_REPORT, _CHECKSUM)
    )


def is_unedited(text: str) -> bool:
    """Line ends and trailing blank space are no edit: version control changes them."""
    text = text.replace("\r\n", "\n").rstrip() + "\n"
    line = _CHECKSUM_LINE.search(text)
    if line is None:
        return False
    return line[1] == hashlib.sha256((text[: line.start()] + text[line.end() :]).encode()).hexdigest()


def read_report(text: str, name: str) -> Report:
    line = _REPORT_LINE.search(text)
    if line is None:
        raise CompileError(f"{name} has no qcc report in its header", "give a file that qcc compile wrote")
    return parse_report(line[1], name)


def parse_report(text: str, name: str) -> Report:
    try:
        report = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise CompileError(f"the report in {name} is not valid JSON: {error}") from None
    if not isinstance(report, dict) or "schema" not in report:
        raise CompileError(f"{name} is not a qcc report", "write one with qcc count --json")
    if report["schema"] != 1:
        raise CompileError(f"{name} has report schema {report['schema']!r}, and this qcc reads schema 1", "upgrade qcc")
    found = figures(report)
    for key in _REQUIRED:
        if found.get(key) is None:
            raise CompileError(f"the report in {name} has no number for {key}", "write one with qcc count --json")
    return report


def figures(report: Report, prefix: str = "") -> dict[str, float | None]:
    """Every number of a report under its dotted key. Anything else that is not a group is None."""
    found: dict[str, float | None] = {}
    for key, value in report.items():
        if isinstance(value, dict):
            found |= figures(value, f"{prefix}{key}.")
        else:
            found[prefix + key] = value if isinstance(value, (int, float)) and math.isfinite(value) else None
    return found
