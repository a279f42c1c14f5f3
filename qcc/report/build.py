"""The report: the costs of a compiled program, and its error."""

from __future__ import annotations

from dataclasses import asdict, dataclass

from qcc.budget.ledger import Ledger
from qcc.cost.vectors import COLUMNS, EXPECTED, WORST, Meter
from qcc.lower.lowered import Lowered
from qcc.maths.arrays import Array
from qcc.report.header import Report

SCHEMA = 1


@dataclass(frozen=True)
class Input:
    qubits: int
    gates: int
    rotations: int


def build(
    epsilon: float, source: Input, rotations: int, lowered: Lowered, cost: Array, meter: Meter, ledger: Ledger
) -> Report:
    def figures(name: str) -> dict[str, float]:
        column = COLUMNS.index(name)
        return {"expected": round(float(cost[EXPECTED, column]), 3), "worst": int(cost[WORST, column])}

    return {
        "schema": SCHEMA,
        "epsilon": float(epsilon),
        "input": asdict(source),
        "rotations": rotations,
        "qubits": source.qubits + lowered.ancillas,
        "ancillas": lowered.ancillas,
        "t_max": lowered.bank.t_max,
        "t_count": figures("t_count"),
        "gates": {name: figures(name) for name in meter.reported},
        "error": {"total": float(ledger.total), **{term: float(value) for term, value in asdict(ledger).items()}},
    }
