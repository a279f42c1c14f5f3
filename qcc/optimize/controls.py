"""Lowers multi-controlled gates: by temporary ANDs at 4 T each, or in plain form, whichever is cheaper."""

from __future__ import annotations

import heapq
import math
import random
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace

from qcc import limits
from qcc.ir import cliffords, ops
from qcc.ir.gadgets import AND_COST
from qcc.ir.ops import Op, Program
from qcc.optimize import toffoli
from qcc.optimize.frame import WIDEST, Frame, Row
from qcc.optimize.merge import merge_block
from qcc.optimize.prices import Prices

_KINDS = (ops.MCX, ops.MCP)
_TRACKED = frozenset({ops.CX, ops.CLIFFORD, ops.RZ, ops.MEASURE, ops.RESET})
_HOLDING_SPANS = (64, 8, 0)
_VALUE_BITS = 128
_LONG_BLOCK = 10_000


def _release(wire: int, position: int) -> Op:
    """The wire is zero already. A reset keeps later passes from moving its gates past a region."""
    return Op(ops.RESET, (wire,), None, position)


class _Lowering:
    """One pass over a block. An AND is held, not redone, while a later gate needs the same product.

    A wire's value is its Z, pulled back. An op that is no Clifford marks the operators that it changes with a seeded
    128-bit fingerprint. That of a product depends on its factors alone, so a Toffoli that is undone leaves no mark.
    """

    def __init__(
        self, block: list[Op], by_and: Container[int] | None, room: float, span: int, turned_back: bool = False
    ) -> None:
        self.by_and, self.room, self.span, self.turned_back = by_and, room, span, turned_back
        self.random = random.Random(0)
        self.frame = Frame()
        self.products: defaultdict[tuple[Row, Row], int] = defaultdict(self._fresh)
        self.on_scratch: defaultdict[int, int] = defaultdict(self._fresh)
        self.held: dict[tuple[Row, Row], tuple[int, int, int]] = {}
        self.opened = 0
        self.idle = ops.touched(block)
        self.out: list[Op | None] = []
        self.plain_forms: dict[int, list[Op]] = {}
        for index, op in enumerate(block):
            if op.kind in _KINDS:
                self._gate(index, op)
                limits.check(len(self.out), limits.STORED_GATES, "gates after expansion")
            else:
                self.out.append(op)
                self._track(op)

    def _fresh(self) -> int:
        return self.random.getrandbits(_VALUE_BITS)

    def _forget(self) -> None:
        self.held.clear()
        self.products.clear()
        self.frame.clear()

    def _keep_narrow(self) -> None:
        """A frame's memory is quadratic in its wires, and one gate may bring any number of them."""
        if len(self.frame) > WIDEST:
            self._forget()

    def _track(self, op: Op) -> None:
        kind, wires, argument, _ = op
        frame = self.frame
        if len(frame) > WIDEST or kind not in _TRACKED:
            self._forget()
        elif kind == ops.CX:
            frame.cx(wires)
        elif kind == ops.CLIFFORD:
            frame.clifford(wires[0], argument)
            if not (self.turned_back or cliffords.MATRICES[argument][2][2]):
                frame.mark(wires[0], 1, self._fresh())
        else:
            frame.mark(wires[0], 0, self._fresh())
            if kind == ops.RESET:
                frame.mark(wires[0], 1, self._fresh())

    def _value(self, wire: int) -> Row:
        return self.frame[wire][1] if wire >= 0 else (0, 0, 0, self.on_scratch[wire])

    def _key(self, a: int, b: int) -> tuple[Row, Row]:
        self._keep_narrow()
        first, second = sorted((self._value(a), self._value(b)))
        return first, second

    def _fresh_wire(self) -> int:
        self.opened += 1
        return -self.opened

    def _open(self, a: int, b: int, position: int) -> int:
        if self.by_and is None:
            wire = self._fresh_wire()
            self.out += toffoli.controlled_x([a, b], wire, [], position)
            return wire
        key = self._key(a, b)
        wire, closing, age = self.held.pop(key, (0, 0, 0))
        if wire and self.opened - age <= self.span:
            self.out[closing] = None
            return wire
        wire = self._fresh_wire()
        self.out.append(Op(ops.AND, (a, b, wire), None, position))
        self.on_scratch[wire] = self.products[key]
        return wire

    def _close(self, a: int, b: int, wire: int, position: int) -> None:
        if self.by_and is None:
            self.out += [*toffoli.controlled_x([a, b], wire, [], position), _release(wire, position)]
        else:
            self.held[self._key(a, b)] = wire, len(self.out), self.opened
            self.out.append(Op(ops.UNAND, (a, b, wire), None, position))

    def _gate(self, index: int, op: Op) -> None:
        kind, wires, angle, position = op
        factors = list(wires[:-1] if kind == ops.MCX else wires)
        kept = 1 if self.by_and is not None and index in self.by_and else 2
        ladder: list[tuple[int, int, int]] = []
        # A wide phase that does not fit keeps one scratch wire back, to gather the rest of its controls in.
        gathers = kind == ops.MCP and len(factors) - 2 > self.room > 0
        while len(factors) > kept and len(ladder) < self.room - gathers:
            ladder.append((factors[0], factors[1], self._open(factors[0], factors[1], position)))
            factors[:2] = ladder[-1][2:]
        busy = {*factors, wires[-1]}
        idle = [wire for wire in self.idle[: 2 * len(wires)] if wire not in busy] if len(factors) > 2 else []
        if kind == ops.MCX:
            core = toffoli.controlled_x(factors, wires[-1], idle, position)
            self.frame.mark(wires[-1], 1, self._product(factors))
        elif gathers:
            spare = self._fresh_wire()
            gather = toffoli.controlled_x(factors[:-1], spare, [*idle, factors[-1]], position)
            core = [
                *gather,
                *toffoli.controlled_phase([spare, factors[-1]], angle, position),
                *gather,
                _release(spare, position),
            ]
        else:
            core = toffoli.controlled_phase(factors, angle, position)
        for wire in wires[:-1] if kind == ops.MCX else wires:
            self._keep_narrow()
            self.frame.mark(wire, 0, self._fresh())
        self.plain_forms[index] = core
        self.out += core
        for a, b, wire in reversed(ladder):
            self._close(a, b, wire, position)

    def _product(self, factors: Sequence[int]) -> int:
        if len(factors) > 2:
            return self._fresh()
        return self.on_scratch[factors[0]] if len(factors) == 1 else self.products[self._key(*factors)]

    def result(self) -> tuple[list[Op], int]:
        """The ops on as few scratch wires as their lifetimes allow, and that number."""
        block = [op for op in self.out if op is not None]
        free: list[int] = []
        places: dict[int, int] = {}
        peak = 0
        for index, (kind, wires, argument, position) in enumerate(block):
            if not wires or min(wires) >= 0:
                continue
            for wire in wires:
                if wire < 0 and wire not in places:
                    peak += not free
                    places[wire] = -(heapq.heappop(free) if free else peak)
            block[index] = Op(kind, tuple([places.get(wire, wire) for wire in wires]), argument, position)
            if kind in (ops.UNAND, ops.RESET):
                heapq.heappush(free, -places[wires[-1]])
        return block, peak


def _lower(
    block: list[Op], by_and: Container[int], room: float, prices: Prices
) -> tuple[list[Op], int, dict[int, list[Op]]]:
    for span in _HOLDING_SPANS:
        lowering = _Lowering(block, by_and, room, span, prices.turned_back)
        lowered, scratch = lowering.result()
        if scratch <= prices.holding * room or not span:
            break
    return merge_block(ops.fuse_cliffords(lowered)), scratch, lowering.plain_forms


def _best(lowered: Iterable[tuple[list[Op], int]], times: int, prices: Prices) -> tuple[list[Op], int]:
    return min(lowered, key=lambda trial: (prices.of_block(trial[0], times), trial[1]))


def _by_ands(block: list[Op], times: int, room: float, prices: Prices) -> tuple[list[Op], int]:
    """Tries no plain form of a Toffoli. Those are the slowest to make, and lifting has just found them dearer."""
    choices = (frozenset(at for at, op in enumerate(block) if op.kind in kinds) for kinds in ((ops.MCX,), _KINDS))
    return _best((_lower(block, choice, room, prices)[:2] for choice in dict.fromkeys(choices)), times, prices)


def cheapest(block: list[Op], times: int, room: float, prices: Prices) -> tuple[list[Op], int]:
    gates = [index for index, op in enumerate(block) if op.kind in _KINDS]
    plain, scratch, forms = _lower(block, (), room, prices)
    unmerged = {id(op) for op in plain}

    def dearer_than_an_and(index: int) -> bool:
        own = sum(prices.of_angle(op.angle, times) for op in forms[index] if op.kind == ops.RZ and id(op) in unmerged)
        return own > AND_COST + (prices.of_angle(block[index].angle, times) if block[index].kind == ops.MCP else 0)

    toffolis = frozenset(index for index in gates if block[index].kind == ops.MCX)
    unshared = frozenset(filter(dearer_than_an_and, gates))
    trials = [(plain, scratch)]
    for choice in dict.fromkeys((unshared, toffolis, toffolis | unshared, frozenset(gates))):
        if choice and room:
            trials.append(_lower(block, choice, room, prices)[:2])
    return _best(trials, times, prices)


def lower_controls(program: Program, max_ancillas: int | None, prices: Prices | None) -> Program:
    """With no prices, nothing is optimised: ladders are of plain Toffolis."""
    room = math.inf if max_ancillas is None else max_ancillas
    needed = [program.scratch]

    def rewrite(block: list[Op], times: int) -> list[Op]:
        if not ops.holds(block, *_KINDS):
            return block
        lower = _by_ands if program.lifted and room and len(block) > _LONG_BLOCK else cheapest
        lowered, scratch = lower(block, times, room, prices) if prices else _Lowering(block, None, room, 0).result()
        needed.append(scratch)
        return lowered

    program = ops.map_blocks(program, rewrite)
    return replace(program, scratch=max(needed)) if max(needed) else program
