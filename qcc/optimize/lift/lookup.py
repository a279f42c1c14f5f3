"""A dense diagonal by table look-up: each binary digit of the phase is computed, turned by its weight, and erased.

A digit is a Boolean function of the wires. All products of the low wires are made once, so any function of those is a
few CNOTs. Each higher wire x splits a function as f0 ^ x·f1, at one AND. This is the trade of select-swap (Low,
Kliuchnikov and Schaeffer, arXiv 1812.00954), but every AND is held until it can be erased for nothing.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qcc.ir import cliffords, ops
from qcc.ir.gadgets import AND_COST
from qcc.ir.ops import Op
from qcc.maths.arrays import Array
from qcc.optimize.lift import tables
from qcc.optimize.lift.terms import Form
from qcc.optimize.prices import Prices

_MOST_SPLIT = 6
_WORTH_OF_A_QUBIT = 0.5
"""In T gates: it settles near ties for the narrower shape."""
_WORK = -1
"""The scratch wire that sums are gathered on."""


class _Digit(NamedTuple):
    """The phase applies where the function, of the wires that are not split off, differs from the parity of `signs`."""

    function: Array
    signs: int
    phase: int


def _digits(table: Array, split: int, error: float) -> list[_Digit]:
    """The top `split` wires cost no AND: the table is a sum of smaller ones, each signed by a parity of those wires."""
    bits = tables.width(table)
    parts = tables.walsh(table >> split, range(bits - split, bits)).reshape(1 << split, -1)
    large = [index for index, part in enumerate(parts) if int(np.abs(part).max()) > len(parts)] or [0]
    shift = min(math.floor(math.log2(error / tables.UNIT / len(large))), tables.BITS - 2)
    found = []
    for index in large if shift > split else ():
        part = parts[index]
        if index:  # Its levels are odd multiples of half a step, so that negating it negates every digit.
            steps = part >> shift
            count = int(np.maximum(steps, ~steps).max()).bit_length() + 1
            steps += 1 << count - 1
        else:
            steps = (part - part.min() + (1 << shift - 1)) >> shift & (1 << tables.BITS - shift) - 1
            count = int(steps.max()).bit_length()
        planes = ((steps >> place & 1, tables.wrap(1 << shift + place)) for place in range(count))
        found += [_Digit(plane, index << bits - split, phase) for plane, phase in planes if index or plane.any()]
    return found


def _table(digits: list[_Digit], bits: int) -> Array:
    total = np.zeros(1 << bits, np.int64)
    for function, signs, phase in digits:
        total += (np.resize(function, 1 << bits) ^ tables.parity(bits, signs)) * phase
    return total


class _Builder:
    """A sum over GF(2) is a mask of the values that are held. Value 0 is the constant, and the next are products."""

    def __init__(self, low: int) -> None:
        self.low = low
        self.body: list[Op] = []
        self.wires = [0] * (1 << low)
        self.loaded = self.held = self.scratch = 0
        products = []
        for mask in range(1, 1 << low):
            top = mask.bit_length() - 1
            if mask == 1 << top:
                self.wires[mask] = top
            else:
                self.wires[mask] = self._take()
                products.append(Op(ops.AND, (self.wires[mask ^ 1 << top], top, self.wires[mask]), None, 0))
        self.body += products
        self.closing = [op._replace(kind=ops.UNAND) for op in reversed(products)]

    def _take(self) -> int:
        self.held += 1
        self.scratch = max(self.scratch, self.held)
        return _WORK - self.held

    def _load(self, wanted: int) -> None:
        for value in tables.ones(wanted ^ self.loaded):
            flip = Op(ops.CLIFFORD, (_WORK,), cliffords.X, 0)
            self.body.append(Op(ops.CX, (self.wires[value], _WORK), None, 0) if value else flip)
        self.loaded = wanted

    def _sum(self, rows: list[int], undo: list[tuple[int, Op]]) -> int:
        """Each row is the sum of low products that one product of high wires multiplies."""
        if len(rows) == 1:
            return rows[0]
        half = len(rows) // 2
        without, within = self._sum(rows[:half], undo), self._sum(rows[half:], undo)
        if not within:
            return without
        self._load(within)
        self.wires.append(self._take())
        self.body.append(Op(ops.AND, (self.low + half.bit_length() - 1, _WORK, self.wires[-1]), None, 0))
        undo.append((within, self.body[-1]._replace(kind=ops.UNAND)))
        return without ^ 1 << len(self.wires) - 1

    def apply(self, digit: _Digit) -> None:
        coefficients = (tables.monomials(digit.function) & 1).astype(np.uint8).reshape(-1, 1 << self.low)
        rows = [int.from_bytes(row.tobytes(), "little") for row in np.packbits(coefficients, 1, "little")]
        undo: list[tuple[int, Op]] = []
        self._load(self._sum(rows, undo))
        signs = [Op(ops.CX, (wire, _WORK), None, 0) for wire in tables.ones(digit.signs)]
        self.body += [*signs, *ops.phase_op(_WORK, tables.to_angle(digit.phase), 0), *signs]
        for within, erase in reversed(undo):
            self._load(within)
            self.body.append(erase)
            self.wires.pop()
            self.held -= 1

    def finish(self) -> list[Op]:
        self._load(0)
        return [*self.body, Op(ops.RESET, (_WORK,), None, 0), *self.closing]


def _shapes(digits: list[_Digit], room: float, prices: Prices, runs: int) -> Iterator[tuple[float, int]]:
    """The cost of each number of low wires that fits."""
    bits = tables.width(digits[0].function)
    for low in range(1, bits + 1):
        products, branches = (1 << low) - low - 1, (1 << bits - low) - 1
        if (scratch := products + branches + 1) <= room:
            each = AND_COST * branches + prices.each(runs)
            yield AND_COST * products + len(digits) * each + _WORTH_OF_A_QUBIT * scratch, low


def forms(table: Array, error: float, room: float, prices: Prices, cost: float) -> Iterator[Form]:
    """The cheapest look-up within `error` that fits the room, if it may cost less than `cost`."""
    bits, best = tables.width(table), None
    if error <= tables.UNIT or AND_COST * 2 ** (bits / 2) >= cost:
        return
    for split in range(min(bits - 1, _MOST_SPLIT + 1)):
        digits = _digits(table, split, error)
        price, low = min(_shapes(digits, room, prices, 1 << split), default=(cost, 0)) if digits else (cost, 0)
        if price < cost:
            cost, best = price, (digits, low)
        elif best or len(digits) * prices.each(1 << split) > cost:
            break
    if best:
        builder = _Builder(best[1])
        for digit in best[0]:
            builder.apply(digit)
        call = Op(ops.CALL, tuple(range(bits)), ops.Routine("lookup", bits, builder.finish()), 0)
        yield Form(
            "look-up", [call], [0] * bits, tables.distance(table, _table(best[0], bits)), scratch=builder.scratch + 1
        )
