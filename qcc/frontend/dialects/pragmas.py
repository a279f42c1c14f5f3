"""Pragmas and annotations. One that is a gate is honoured, one that is noise is refused, and the rest are dropped."""

from __future__ import annotations

import re

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import matrices
from qcc.frontend.library import Builtin, fixed
from qcc.ir.precise import Number, mp

_UNITARY = re.compile(r"\s*#?pragma\s+braket\s+unitary\s*\(\s*\[\s*\[(.*)\]\s*\]\s*\)([^;]*?)[\s;]*(//.*)?")
_NOISE = re.compile(
    r"nois[ey]|kraus|depolari[sz]|damping|dephas|decoher|relaxation|erasure|leakage|"
    r"(bit|phase).?flip|(readout|gate|pauli).?(error|channel)",
    re.I,
)
_GATE = re.compile(r"(?<![a-z])(unitary|matrix)\s*[(\[]", re.I)
_ACTION = re.compile(r"pragma\b.*(\)|(?<![a-z])(gate|apply)(?![a-z]).*)\s(\w+\[[0-9:]+\]|\$[0-9])")
"""An unknown pragma that is written as a gate is: with arguments or a verb, and then qubits."""
_LONGEST_ACTION = 2000
_HARMLESS = re.compile(r"\s*#?pragma\s+braket\s+(result|verbatim)\b")
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
_TERM = re.compile(rf"([-+]?{_NUMBER})(im)?")
_ENTRY = re.compile(rf"[-+]?{_NUMBER}(im)?([-+]{_NUMBER}(im)?)?")
_TOLERANCE = 1e-5
"""Braket's own, for a matrix to count as unitary."""


def is_brakets(directive: str) -> bool:
    return directive.split()[1:2] == ["braket"]


def check_it_is_harmless(directive: str) -> None:
    text, kind = directive.partition("//")[0], "annotation" if directive.lstrip().startswith("@") else "pragma"
    if _HARMLESS.match(text):
        return
    if _NOISE.search(text):
        raise CompileError(
            f"this {kind} is about noise, which qcc cannot keep", "remove it to compile the ideal circuit"
        )
    if _GATE.search(text) or _ACTION.search(text[:_LONGEST_ACTION]) or is_brakets(text):
        raise CompileError(f"this {kind} may act on qubits, and qcc cannot read it", "write it as gates")


def _entry(text: str) -> Number:
    text = "".join(text.split())
    if not _ENTRY.fullmatch(text):
        raise CompileError(f"the matrix of this pragma holds {text[:40]!r}, which is not a number")
    return sum(mp.mpf(digits) * (1j if unit else 1) for digits, unit in _TERM.findall(text))


def unitary(directive: str) -> tuple[Builtin, str] | None:
    """Braket's `unitary` as a gate, and its operands. It means the unitary nearest to its rounded entries."""
    match = _UNITARY.fullmatch(directive)
    if match is None:
        return None
    texts = [row.split(",") for row in re.split(r"\]\s*,\s*\[", match[1])]
    width = len(texts).bit_length() - 1
    if not width or any(len(row) != 1 << width for row in (texts, *texts)):
        raise CompileError("the matrix of this pragma must be square, with a side that is a power of 2")
    limits.check(width, limits.PRAGMA_QUBITS, "qubits in a unitary pragma")
    matrix = mp.matrix([list(map(_entry, row)) for row in texts])
    if max(map(abs, matrix.H * matrix - mp.eye(len(texts)))) > _TOLERANCE:
        raise CompileError("the matrix of this pragma is not unitary")
    left, _, right = mp.svd_c(matrix)
    return fixed(width, matrices.steps_of(left * right, list(reversed(range(width))))), match[2].strip()
