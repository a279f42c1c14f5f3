"""What a lift may spend, in error and in time, and whether it pays."""

from __future__ import annotations

import copy
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

from qcc.budget.shares import Budget
from qcc.ir import angles, ops
from qcc.ir.gadgets import AND_COST
from qcc.ir.ops import Op, Program
from qcc.maths.arrays import Array
from qcc.optimize import controls
from qcc.optimize.lift import lookup, sparse
from qcc.optimize.lift.terms import Form
from qcc.optimize.merge import merge_block
from qcc.optimize.prices import Prices

_LOOSEST_MATCH = 1e-7
_NOISE = angles.from_radians(1e-12)
_LEAST_GAIN = 0.05
LARGE = 20_000
"""In ops. A larger program is optimised twice, with its lifts and without, only where that may pay."""
_WORTHWHILE = 0.03
_FREE_WORK, _WORK_PER_OP, _WORK_PER_T = 40_000, 2, 400
"""Work is counted in steps of about a microsecond, and never by the clock."""
_PRICING_WORK = 25
_PRICED: WeakKeyDictionary[Program, dict[Prices, float]] = WeakKeyDictionary()
"""Passes that find nothing hand the same program on."""


@dataclass(frozen=True)
class Offer:
    """Ops to put in the place of others."""

    form: Form
    new: list[Op]
    error: float
    gain: float


@dataclass(frozen=True)
class Terms:
    """All that a pass depends on, beside its program."""

    epsilon: float
    prices: Prices
    room: float
    lookups: bool


class Market:
    """One pass's accounts. A search goes on only while it has work left, and every T gate saved earns more."""

    def __init__(self, program: Program, terms: Terms) -> None:
        self.prices, self.room, self.lookups = terms.prices, terms.room, terms.lookups
        self.uses, self.width = program.uses, program.width
        self.rotations = max(sum(self.uses.values()), 1)
        self.allowed, self.spent = Budget(terms.epsilon, program.snapping).lifting, 0.0
        self.ops = sum(len(block) for block, _ in program.blocks)
        self.work: float = _FREE_WORK + _WORK_PER_OP * self.ops
        self.lifted, self.scratch, self.gain = Counter(program.lifted), program.scratch, 0.0
        self._program = program

    @cached_property
    def worthwhile(self) -> float:
        """The least gain for which a large program is optimised twice, with its lifts and without."""
        if self.ops <= LARGE or self._program.lifted:
            return 0
        known = _PRICED.setdefault(self._program, {})
        if self.prices not in known:
            known[self.prices] = self.prices.of_program(self._program)
        return _WORTHWHILE * known[self.prices]

    def copy(self) -> Market:
        """For a trial that leaves the accounts alone."""
        trial = copy.copy(self)
        trial.lifted = self.lifted.copy()
        return trial

    def share(self, old: Sequence[Op]) -> float:
        """Of the error, for one run of the ops."""
        rotations = sum([op.kind in (ops.RZ, ops.MCP) and bool(op.angle & angles.EIGHTH_MASK) for op in old])
        return self.allowed * rotations / self.rotations

    def cost(self, block: list[Op], runs: int) -> float:
        self.work -= _PRICING_WORK * len(block)
        if ops.holds(block, ops.MCX, ops.MCP):
            block = controls.cheapest(block, runs, self.room, self.prices)[0]
        else:
            block = merge_block(block)
        block = [inner for op in block for inner in (op.routine.body if op.kind == ops.CALL else [op])]
        total = float(AND_COST * sum([op.kind == ops.AND for op in block]))
        for angle, count in Counter([angles.canonical(op.angle) for op in block if op.kind == ops.RZ]).items():
            nearest = angles.nearest_multiple(angle, angles.EIGHTH)
            angle = nearest if abs(angle - nearest) < _NOISE else angle
            total += count * self.prices.of_angle(angle, max(self.uses.get(angle, 0), count * runs), self.uses)
        return total

    def _runs(self, old: list[Op], times: int) -> int:
        """How often the program seems to run ops like these, so that their new angles are priced as repeated too."""
        own = Counter([angles.canonical(op.angle) for op in old if op.kind in (ops.RZ, ops.MCP)])
        return max(times, min((self.uses[a] // count for a, count in own.items() if a in self.uses), default=0))

    def _forms(self, table: Array, old: list[Op], noise: float, cost: float) -> Iterator[Form]:
        share = self.share(old)
        rotations = sum([op.kind not in (ops.CX, ops.CLIFFORD) for op in old])
        self.work -= 500 + len(table)
        yield from sparse.forms(table, max(min(share / 16, _LOOSEST_MATCH), noise), rotations)
        if self.lookups:
            yield from lookup.forms(table, share - noise, self.room, self.prices, cost)

    def best(
        self, table: Array, noise: float, old: list[Op], times: int, dress: Callable[[Form], tuple[list[Op], float]]
    ) -> Offer | None:
        """The cheapest form of a table that is known to within `noise`. `dress` gives all its ops, and their error."""
        runs, offers = self._runs(old, times), []
        cost = self.cost(old, runs)
        for form in self._forms(table, old, noise, cost):
            new, error = dress(form)
            if error <= self.share(old):
                offers.append(Offer(form, new, error, cost - self.cost(new, runs)))
        found = max(offers, key=lambda offer: offer.gain, default=None)
        return found if found and found.gain > _LEAST_GAIN * cost else None

    def take(self, offer: Offer, times: int) -> bool:
        if self.spent + offer.error * times > self.allowed:
            return False
        self.spent += offer.error * times
        self.scratch = max(self.scratch, offer.form.scratch)
        self.record(offer.form.name, offer.gain, times)
        return True

    def record(self, name: str, gain: float, times: int) -> None:
        self.lifted[name] += times
        self.gain += gain * times
        self.work += self.worth(gain)

    @staticmethod
    def worth(gain: float) -> float:
        """The work that saving so many T gates earns."""
        return _WORK_PER_T * gain

    def settled(self, after: Program) -> Program:
        if not self.gain or self.gain < self.worthwhile:
            return self._program
        return replace(after, snapping=after.snapping + self.spent, scratch=self.scratch, lifted=dict(self.lifted))
