"""How often, when and in what company each angle is used."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from qcc.ir import bank, ops
from qcc.ir.ops import Op, Program


def _angles_of(op: Op) -> Iterable[int]:
    return (op.angle,) if op.kind == ops.RZ else op.turns if op.kind == ops.GROUP else ()


class Survey:
    def __init__(self, program: Program) -> None:
        self.program, self.uses = program, program.uses
        self.groups: dict[int, Counter[int]] = {}
        """For each angle, how often each number of its rotations, two or more, is ready together."""
        for block, times in program.blocks:
            for turns, count in Counter([op.turns for op in block if op.kind == ops.GROUP]).items():
                for angle, size in Counter[int](turns).items():
                    if size > 1:
                        self.groups.setdefault(angle, Counter())[size] += count * times

    @cached_property
    def spans(self) -> dict[int, list[int]]:
        return bank.lifetimes(self.program.body, _angles_of)
