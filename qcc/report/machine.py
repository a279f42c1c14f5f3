"""Physical qubits and run time, from QDK's resource estimator.

It is given the report's logical counts and never the text: there it would follow one branch, and count S as two T.
"""

from __future__ import annotations

import os
from typing import TypedDict

from qcc import extras
from qcc.errors import CompileError
from qcc.report import header

ERROR_RATE, FAILURE_BUDGET = 1e-3, 1e-3
THRESHOLD = 1e-2
"""Of the surface code: at this error rate and above, a larger distance does not help."""
_ERROR_RATES = (
    "oneQubitMeasurementErrorRate",
    "oneQubitGateErrorRate",
    "twoQubitGateErrorRate",
    "tGateErrorRate",
    "idleErrorRate",
)
_LONGEST_RUN = 2**64
"""In nanoseconds. QDK's integers wrap around there."""


class Estimate(TypedDict):
    schema: int
    physical_qubits: int
    seconds: float
    logical_counts: dict[str, int]
    code_distance: int
    factories: int
    error_rate: float
    failure_budget: float


def require_library() -> None:
    os.environ["QDK_PYTHON_TELEMETRY"] = "none"  # QDK reads this once, as it is imported.
    extras.require("qdk.estimator", "qdk", "qcc estimate")


def check(error_rate: float, failure_budget: float) -> None:
    if not 0 < error_rate < THRESHOLD:
        span = f"above 0 and below the surface code's threshold of {THRESHOLD:g}"
        raise CompileError(f"--error-rate must be {span}, but is {error_rate:g}")
    if not 0 < failure_budget < 1:
        raise CompileError(f"--failure-budget must be above 0 and below 1, but is {failure_budget:g}")


def logical_counts(report: header.Report) -> dict[str, int]:
    """By QDK's names. An AND is in there as its T gates and its measurement."""
    figures = header.figures(report)
    keys = {"numQubits": "qubits", "tCount": "t_count.expected", "measurementCount": "gates.measure.expected"}
    return {name: round(figures.get(key) or 0) for name, key in keys.items()}


def estimate(report: header.Report, error_rate: float = ERROR_RATE, failure_budget: float = FAILURE_BUDGET) -> Estimate:
    require_library()
    from qdk.estimator import EstimatorError, LogicalCounts

    counts = logical_counts(report)
    steps = counts["tCount"] + counts["measurementCount"]
    too_long = CompileError(f"a run of {steps:,} steps takes over 500 years, which is beyond QDK's estimator")
    if not steps:
        raise CompileError("there is nothing to estimate: the program has no T gate and no measurement")
    if steps >= _LONGEST_RUN:
        raise too_long
    qubit = {"name": "qubit_gate_ns_e3", **dict.fromkeys(_ERROR_RATES, error_rate)}
    try:
        found = LogicalCounts(counts).estimate({"qubitParams": qubit, "errorBudget": failure_budget})
    except EstimatorError as error:
        hint = "lower --error-rate, or raise --failure-budget"
        raise CompileError(f"QDK finds no machine for this program: {error.message}", hint) from None
    physical, logical = found["physicalCounts"], found["logicalQubit"]
    if steps * logical["logicalCycleTime"] >= _LONGEST_RUN:
        raise too_long
    return {
        "schema": 1,
        "physical_qubits": physical["physicalQubits"],
        "seconds": physical["runtime"] / 1e9,
        "logical_counts": counts,
        "code_distance": logical["codeDistance"],
        "factories": physical["breakdown"]["numTfactories"],
        "error_rate": error_rate,
        "failure_budget": failure_budget,
    }
