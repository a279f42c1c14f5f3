"""One plan as it is carried out: the value that the passes of LAY_OUT and FINISH hand on."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from qcc.budget.ledger import Ledger
from qcc.budget.shares import Budget
from qcc.cost.demand import Tally
from qcc.cost.totals import Costs
from qcc.cost.vectors import COLUMNS, EXPECTED, T_COUNT, Meter
from qcc.cost.volume import volume
from qcc.ir import bank
from qcc.ir.bank import Bank
from qcc.ir.ops import Program
from qcc.lower.lowered import Lowered
from qcc.lower.order import Order
from qcc.maths.arrays import Array
from qcc.options import Options
from qcc.synthesis.jobs import Workers
from qcc.ways.base import Plan, Way


@dataclass(frozen=True, eq=False)
class Layout:
    lowered: Lowered
    plan: Plan
    options: Options
    workers: Workers = field(default_factory=Workers)
    states: frozenset[int] = frozenset()
    """The angles that the ways want in the bank."""
    lasting: frozenset[int] = frozenset()
    """Those of them that must last throughout."""
    coin_digits: int = 0
    unplaced: Program | None = None
    """The program before its states were given slots."""
    placed: Order | None = None
    tally: Tally | None = None
    charged: Ledger = Ledger()
    """By the passes that belong to no way."""
    forgone: float = 0.0
    """The T gates that distilling the catalysts would have saved, if QIR could hold that."""

    @property
    def program(self) -> Program:
        return self.lowered.program

    @property
    def bank(self) -> Bank | None:
        return self.lowered.bank if self.placed else None

    @property
    def order(self) -> Order:
        assert self.placed, "the pipeline places the bank before it asks for words"
        return self.placed

    @property
    def heights(self) -> dict[int, int]:
        return bank.heights(self.states, self.plan.spare)

    @property
    def budget(self) -> Budget:
        return Budget(self.options.epsilon, self.program.snapping)

    @property
    def ledger(self) -> Ledger:
        return sum((way.charge() for way in self.plan.ways), Ledger(snapping=self.program.snapping)) + self.charged

    @cached_property
    def meter(self) -> Meter:
        return Meter(self.options.basis, self.options.flat)

    @cached_property
    def cost(self) -> Array:
        lowered = self.lowered
        assert self.tally, "the pipeline sets the cutoff before it counts"
        cost = Costs(lowered.bank, lowered.rotations, lowered.states, self.meter).total(self.tally)
        cost += len(lowered.cleared) * self.meter.gates["measure"]
        return cost + lowered.gradient.cost(self.meter) if lowered.gradient else cost

    @property
    def t_count(self) -> float:
        return float(self.cost[EXPECTED, T_COUNT])

    @property
    def volume(self) -> float:
        steps = self.t_count + float(self.cost[EXPECTED, COLUMNS.index("measure")])
        return volume(self.program.width + self.lowered.ancillas, steps, self.options.factory_tiles)

    def updated(self, way: Way | None = None, **fields: Any) -> Layout:
        """With `way` in the place of its earlier self, and with new `fields` in what is emitted."""
        ways = tuple(way if way and way.name == old.name else old for old in self.plan.ways)
        return replace(self, plan=replace(self.plan, ways=ways), lowered=replace(self.lowered, **fields))


def by_ways(step: str, layout: Layout) -> Layout:
    for way in layout.plan.ways:
        layout = way.lower(step, layout)
    return layout
