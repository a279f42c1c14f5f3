"""Bank allocation: gives each state a catalyst and a bank qubit, and reuses those of finished chains."""

from __future__ import annotations

import heapq
from collections.abc import Iterable
from dataclasses import replace

from qcc.ir import angles, bank, ops
from qcc.ir.bank import Bank
from qcc.ir.ops import Op, Program


def _entries(op: Op) -> Iterable[int]:
    if op.kind == ops.BATCH:
        return [level.angle for level in op.batch.levels]
    return (op.angle,) if op.kind == ops.BANK else ()


def allocate(
    program: Program, heights: dict[int, int], table: frozenset[int], early: set[int], coin_digits: int
) -> tuple[Program, Bank]:
    """The table's states last throughout. `early` states are prepared together, by the caller, at the start."""
    has_chains = len(program.blocks) > 1 or ops.holds(program.body, ops.BANK, ops.BATCH)
    spans = (bank.lifetimes(program.body, _entries) if has_chains else {}) | {
        state: [0, len(program.body)] for state in table
    }
    for state in heights:
        if state in spans:
            first, last = spans[state]
            shared = spans.setdefault(angles.doubled(state), [first, last])
            shared[:] = min(shared[0], first), max(shared[1], last)
    layout = Bank({state: height for state, height in heights.items() if state in spans}, coin_digits=coin_digits)
    starts = {state: -1 if state in early else spans[state][0] for state in layout.heights}
    free: list[int] = []
    busy: list[tuple[int, int]] = []
    preparations: dict[int, list[Op]] = {}
    for state in sorted(starts, key=starts.__getitem__):
        while busy and busy[0][0] < starts[state]:
            heapq.heappush(free, heapq.heappop(busy)[1])
        if free:
            layout.reusing.add(state)
        layout.slots[state] = heapq.heappop(free) if free else layout.size
        layout.size = max(layout.size, layout.slots[state] + 1)
        heapq.heappush(busy, (spans[state][1], layout.slots[state]))
        if state not in early:
            place = starts[state] if state in layout.reusing else 0
            preparations.setdefault(place, []).append(Op(ops.PREPARE, (), state, 0))
    body: list[Op] = []
    cuts = sorted({0, *preparations})
    for start, end in zip(cuts, [*cuts[1:], len(program.body)]):
        body += preparations.get(start, []) + program.body[start:end]
    batches = [op.batch.carries for block, _ in program.blocks if has_chains for op in block if op.kind == ops.BATCH]
    layout.carries = max([int(coin_digits > 0), *layout.heights.values(), *batches])
    return replace(program, body=body), layout
