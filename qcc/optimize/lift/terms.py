"""A sparse diagonal as a sum of terms, and the multi-controlled gates that apply it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qcc.ir import cliffords, ops
from qcc.ir.ops import Op
from qcc.maths.arrays import Array
from qcc.optimize.lift import tables


class Factor(NamedTuple):
    """Holds where the parity of the wires in `mask` is `value`. No other factor of its term has the lowest of them."""

    mask: int
    value: int

    @property
    def wire(self) -> int:
        return (self.mask & -self.mask).bit_length() - 1


class Term(NamedTuple):
    """A phase where all the factors hold. With a target, the phase is negated where that wire is 1."""

    factors: tuple[Factor, ...]
    phase: int
    target: int | None = None

    def table(self, bits: int) -> Array:
        found = np.full(1 << bits, self.phase, np.int64)
        for mask, value in self.factors:
            found *= tables.parity(bits, mask) == value
        return found if self.target is None else found * (1 - 2 * tables.parity(bits, 1 << self.target))


@dataclass(frozen=True, eq=False)
class Form:
    """One way to apply a diagonal: `body`, and then a rotation on each wire."""

    name: str
    body: list[Op]
    linear: Sequence[int]
    error: float
    terms: int = 0
    scratch: int = 0


def _toggle(controls: Sequence[int], target: int) -> Op:
    return Op(ops.MCX if len(controls) > 1 else ops.CX, (*controls, target), None, 0)


def _gates(term: Term) -> list[Op]:
    wires, angle = [factor.wire for factor in term.factors], tables.to_angle(term.phase)
    frame = [_toggle([wire], factor.wire) for factor in term.factors for wire in tables.ones(factor.mask)[1:]]
    frame += [Op(ops.CLIFFORD, (factor.wire,), cliffords.X, 0) for factor in term.factors if not factor.value]
    if term.target is not None:
        toggle = _toggle(wires, term.target)
        core = [*ops.phase_op(term.target, -angle, 0), toggle, *ops.phase_op(term.target, angle, 0), toggle]
    elif len(wires) == 1:
        core = ops.phase_op(wires[0], angle, 0)
    elif term.phase == tables.HALF:
        turn = Op(ops.CLIFFORD, (wires[-1],), cliffords.H, 0)
        core = [turn, _toggle(wires[:-1], wires[-1]), turn]
    else:
        core = [Op(ops.MCP, tuple(wires), angle, 0)]
    return frame + core + frame[::-1]


def form(table: Array, terms: Sequence[Term], tolerance: int) -> Form:
    """Common factors go first, and terms that begin alike go together, so that they share their ANDs."""
    bits = tables.width(table)
    applied = sum((term.table(bits) for term in terms), np.zeros_like(table))
    rest = table - applied
    linear = [tables.to_dyadic(int(rest[1 << wire]) - int(rest[0]), tolerance) for wire in range(bits)]
    for wire, phase in enumerate(linear):
        applied += tables.parity(bits, 1 << wire) * phase
    counts = Counter(factor for term in terms for factor in term.factors)
    ordered = [term._replace(factors=tuple(sorted(term.factors, key=lambda f: (-counts[f], f)))) for term in terms]
    body = [op for term in sorted(ordered, key=lambda term: term.factors) for op in _gates(term)]
    return Form("multi-controlled gate", body, linear, tables.distance(table, applied), len(terms))
