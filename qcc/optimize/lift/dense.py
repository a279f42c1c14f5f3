"""Lifts a dense diagonal whose rotations no longer commute, as a two-qubit resynthesis leaves it.

Such a gate shows no sign of where it ends, so only a whole run of gates between two fences is tried.
"""

from __future__ import annotations

from collections import Counter
from itertools import groupby

from qcc.ir import ops
from qcc.ir.ops import Op
from qcc.optimize.lift import paulis, tables, windows
from qcc.optimize.lift.graph import UNITARY
from qcc.optimize.lift.market import Market

_FEWEST_WIRES, _LONGEST_BLOCK = 4, 30_000
_GATES_PER_ENTRY, _OPS_PER_ENTRY, _BUSIEST = 3, 16, 5


def _is_a_gray_code(run: list[Op], bits: int) -> bool:
    """Roughly: it has about a CNOT for each entry of its table, and many are on one pair of wires."""
    pairs = Counter([frozenset(op.wires) for op in run if len(op.wires) > 1])
    return 1 << bits - 2 <= pairs.total() <= min(_GATES_PER_ENTRY << bits, _BUSIEST * max(pairs.values(), default=0))


def _is_tangled(run: list[Op]) -> bool:
    """It looks like a dense diagonal, but has more independent axes than commuting rotations can have."""
    bits = len(ops.touched(run))
    if not _FEWEST_WIRES <= bits <= tables.WIDEST or len(run) > _OPS_PER_ENTRY << bits:
        return False
    if not _is_a_gray_code(run, bits):
        return False
    basis: list[int] = []
    for name in paulis.names(run)[0].values():
        basis += filter(None, [tables.reduced(name, basis)])
        if len(basis) > bits:
            return True
    return False


def lift(block: list[Op], times: int, market: Market) -> list[Op]:
    if market.width < _FEWEST_WIRES or len(block) > _LONGEST_BLOCK:
        return block
    found, gain, work = list[Op](), market.gain, market.work
    for is_unitary, members in groupby(block, lambda op: op.kind in UNITARY):
        run = list(members)
        lifted = is_unitary and market.work > 0 and _is_tangled(run) and windows.whole(run, times, market)
        found += lifted or run
    market.work = max(market.work, work)  # A miss here must not starve the search for commuting rotations.
    return found if market.gain > gain else block
