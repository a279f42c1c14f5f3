"""The phase-gradient state as a program of its own, for `qcc gradient`."""

from __future__ import annotations

from qcc.budget.ledger import Ledger
from qcc.cost.vectors import Meter
from qcc.driver.job import Compilation
from qcc.errors import CompileError
from qcc.gradient import choice
from qcc.ir import ops
from qcc.ir.ops import Program
from qcc.lower.lowered import Lowered
from qcc.options import check_error
from qcc.report import build
from qcc.synthesis.jobs import Workers

_LARGEST_GRADIENT, _FINEST_GRADIENT = 1000, 2.0**-1000


def gradient(size: int, epsilon: float | None, method: str | None, workers: Workers | None = None) -> Compilation:
    if not 1 <= size <= _LARGEST_GRADIENT:
        hint = "the method 'jones' serves every size in that range"
        raise CompileError(f"N must be from 1 to {_LARGEST_GRADIENT}, but is {size}", hint)
    epsilon = 2.0**-size if epsilon is None else epsilon
    check_error(epsilon, _FINEST_GRADIENT)
    workers = workers or Workers()
    prepared = (
        choice.prepare(method, size, epsilon, workers, as_catalysts=False)
        if method
        else choice.cheapest(size, epsilon, workers)
    )
    lowered = Lowered(Program([ops.Register("grad", size, 0)], size), gradient=prepared)
    state_error, retry_error = choice.charge(prepared, as_catalysts=False)
    meter, rotations = Meter("htcx", flat=False), max(size - 3, 0)
    ledger = Ledger(catalysts=state_error, cutoff=retry_error)
    summary = build.build(
        epsilon, build.Input(size, 2 * size, rotations), rotations, lowered, prepared.cost(meter), meter, ledger
    )
    return Compilation(lowered, summary, [], "htcx")
