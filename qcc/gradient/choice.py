"""Picks a method for the phase-gradient state, as an output or as a chain's catalysts."""

from __future__ import annotations

from qcc import limits
from qcc.budget import shares
from qcc.cost.vectors import EXPECTED, T_COUNT, Meter
from qcc.gradient import direct, jones
from qcc.gradient.lcu import circuit as lcu
from qcc.gradient.preparation import Preparation
from qcc.ir.precise import Number, mp
from qcc.synthesis.jobs import Workers

_DIRECT_MAY_WIN, _FEW_QUBITS = 1e-20, 40


def t_count(preparation: Preparation) -> float:
    return float(preparation.cost(Meter("htcx", flat=False))[EXPECTED, T_COUNT])


def prepare(method: str, size: int, error: float, workers: Workers, *, as_catalysts: bool) -> Preparation:
    """Within `error` as `charge` counts it."""
    retries = shares.retries(mp.mpf(error)) if method == "jones" else 0
    rest = (mp.mpf(error) - retries) / 2 * shares.SAFETY
    infidelity = rest if as_catalysts else rest**2
    if method == "jones":
        return jones.prepare(size, infidelity, retries / 2)
    return direct.prepare(size, infidelity, workers) if method == "direct" else lcu.prepare(size, infidelity)


def charge(preparation: Preparation, *, as_catalysts: bool) -> tuple[float, float]:
    """The error of the state, and of running out of retries. Only catalysts are spared the square root."""
    state: Number = preparation.infidelity if as_catalysts else mp.sqrt(preparation.infidelity)
    return float(2 * state), float(2 * preparation.running_out)


def cheapest(size: int, error: float, workers: Workers) -> Preparation:
    """`lcu` is linear, but at every size on offer it costs many times what `jones` does. So does a fine `direct`."""
    methods = (
        ["direct", "jones"]
        if error >= _DIRECT_MAY_WIN or size <= _FEW_QUBITS and error >= limits.FINEST_ERROR
        else ["jones"]
    )
    return min((prepare(method, size, error, workers, as_catalysts=False) for method in methods), key=t_count)
