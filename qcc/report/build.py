"""The report: the costs of a compiled program, and its error."""

from __future__ import annotations

from dataclasses import asdict, dataclass

from qcc import __version__
from qcc.budget.ledger import Ledger
from qcc.cost.vectors import COLUMNS, EXPECTED, WORST, Meter
from qcc.cost.volume import volume
from qcc.lower.lowered import Lowered
from qcc.maths.arrays import Array
from qcc.options import FACTORY_TILES
from qcc.report.header import Report

SCHEMA = 1


@dataclass(frozen=True)
class Input:
    qubits: int
    gates: int
    rotations: int


def build(
    epsilon: float,
    source: Input,
    rotations: int,
    lowered: Lowered,
    cost: Array,
    meter: Meter,
    ledger: Ledger,
    factory_tiles: int = FACTORY_TILES,
) -> Report:
    def figures(name: str) -> dict[str, float]:
        column = COLUMNS.index(name)
        return {"expected": round(float(cost[EXPECTED, column]), 3), "worst": int(cost[WORST, column])}

    qubits, steps = source.qubits + lowered.ancillas, (figures(name)["expected"] for name in ("t_count", "measure"))
    return {
        "schema": SCHEMA,
        "version": __version__,
        "epsilon": float(epsilon),
        "input": asdict(source),
        "rotations": rotations,
        "qubits": qubits,
        "ancillas": lowered.ancillas,
        "t_max": lowered.bank.t_max,
        "t_count": figures("t_count"),
        "ands": figures("ands"),
        "t_depth": round(min(lowered.t_depth, figures("t_count")["expected"]), 1),
        "volume": round(volume(qubits, sum(steps), factory_tiles), 3),
        "gates": {name: figures(name) for name in meter.reported},
        "error": {"total": float(ledger.total), **{term: float(value) for term, value in asdict(ledger).items()}},
    }
