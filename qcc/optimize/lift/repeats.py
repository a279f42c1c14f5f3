"""Searches once a long run of gates that comes back between rotations that change, as the steps of a QSVT do."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from qcc.ir import ops
from qcc.ir.ops import Op
from qcc.optimize.lift.graph import UNITARY, after_gates
from qcc.optimize.lift.market import Market

Search = Callable[[list[Op], int, Market], list[Op]]
_SHORTEST, _FEWEST_COPIES, _MOST_USES = 400, 8, 4
_MARGIN = 24
"""In ops on several wires."""


def _runs(block: list[Op]) -> list[tuple[int, int]]:
    """The long stretches that hold no rare angle."""
    uses = Counter([op.angle for op in block if op.kind == ops.RZ])
    rare = {angle for angle, count in uses.items() if count <= _MOST_USES}
    cuts = [at for at, op in enumerate(block) if op.kind == ops.RZ and op.angle in rare] if rare else []
    return [(last + 1, at) for last, at in zip([-1, *cuts], [*cuts, len(block)]) if at - last > _SHORTEST]


def once(search: Search, block: list[Op], times: int, market: Market) -> list[Op]:
    """Several rare angles together may be one flattened rotation, so they are searched with the ops on both sides."""
    runs = _runs(block) if len(block) > _SHORTEST * _FEWEST_COPIES else []
    if len(runs) < _FEWEST_COPIES:
        return search(block, times, market)
    seen: dict[object, tuple[int, int]] = {}
    keys = (tuple([op[:3] if op.kind in UNITARY else object() for op in block[start:end]]) for start, end in runs)
    firsts = [seen.setdefault(key, run) for key, run in zip(keys, runs)]
    copies = Counter(firsts)
    if 2 * sum((end - start) * (count - 1) for (start, end), count in copies.items()) < len(block):
        return search(block, times, market)
    lifted = {run: search(block[slice(*run)], times * count, market) for run, count in copies.most_common()}
    found, done = list[Op](), 0
    for (start, end), run in zip([*runs, (len(block), len(block))], [*map(lifted.__getitem__, firsts), []]):
        back, ahead = after_gates(found, len(found) - 1, _MARGIN, -1), after_gates(run, 0, _MARGIN)
        seam = found[back:] + block[done:start] + run[:ahead]
        found[back:], done = (search(seam, times, market) if start - done > 1 else seam) + run[ahead:], end
    return found
