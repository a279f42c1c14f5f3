"""How often, when and in what company each angle is used."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from qcc.ir import bank, ops
from qcc.ir.ops import Op, Program


@dataclass
class Survey:
    uses: dict[int, int]
    groups: dict[int, Counter[int]]
    """For each angle, how often each number of its rotations, two or more, is ready together."""
    spans: dict[int, list[int]]


def _angles_of(op: Op) -> Iterable[int]:
    return (op[2],) if op[0] == ops.RZ else op[2] if op[0] == ops.GROUP else ()


def survey(program: Program) -> Survey:
    uses: dict[int, int] = {}
    groups: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for block, times in ops.blocks(program.body):
        for kind, _, argument, _ in block:
            if kind == ops.RZ:
                uses[argument] = uses.get(argument, 0) + times
            elif kind == ops.GROUP:
                for angle, size in Counter[int](argument).items():
                    uses[angle] = uses.get(angle, 0) + size * times
                    if size > 1:
                        groups[angle][size] += times
    return Survey(uses, dict(groups), bank.lifetimes(program.body, _angles_of))
