"""Bounds on the input, so that a hostile or mistaken file is refused before it costs time or memory."""

from qcc.errors import CompileError

NESTING = 100
CALL_DEPTH = 200
INCLUDE_DEPTH = 32
INCLUDES = 1000
QUBITS = 1_000_000
BITS = 1_000_000
STORED_GATES = 10_000_000
EXECUTED_GATES = 10**15
RECURSIVE_CALLS = 20_000
WHILE_TURNS = 200_000
RUN_TIME_CHOICES = 1024
PRAGMA_QUBITS = 4
INTEGER_BITS = 8192
REAL_BITS = 1024
ANGLE_BITS = 100
FRACTIONAL_POWER_QUBITS = 4
DIAGONAL_POWER_QUBITS = 12
FINEST_ERROR = 1e-100


def check(value: int, limit: int, what: str) -> None:
    if value > limit:
        size = f"{value:,}" if value < 10**24 else f"about 2^{value.bit_length() - 1}"
        raise CompileError(f"too many {what}: {size} is over the limit of {limit:,}")
