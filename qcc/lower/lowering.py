"""Carries out one plan: the passes from `plan` to `cutoff`, with the words and the ledger that they need."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property

from qcc.budget import shares
from qcc.budget.ledger import Ledger
from qcc.cost import calls
from qcc.cost.demand import Tally
from qcc.cost.totals import Costs
from qcc.cost.vectors import EXPECTED, T_COUNT, WORST, Meter
from qcc.gradient import choice
from qcc.gradient.preparation import Preparation
from qcc.ir import angles, bank, ops
from qcc.ir.bank import Bank
from qcc.ir.ops import Program
from qcc.lower import allocate, route
from qcc.lower.lowered import Lowered
from qcc.maths.arrays import Array
from qcc.options import Options
from qcc.planner.plans import Plan
from qcc.synthesis import jobs, price
from qcc.synthesis.jobs import Workers
from qcc.ways.chain import batch
from qcc.ways.table import expand, rounding

Observer = Callable[[str, Program, "Bank | None"], None]
_FEWEST_TO_DISTIL = 3
_CLEAR_WIN = 4
"""Direct catalysts are not even synthesised where the model puts them at this many times the cost of Jones's."""


@dataclass
class Routes:
    """The uses of the angles that went each way."""

    direct: dict[int, int]
    chain: dict[int, int]
    table: dict[int, int]


class Lowering:
    """Constructing it lays out the qubits, which is cheap. `finish` then synthesises the words."""

    def __init__(self, program: Program, plan: Plan, options: Options, observe: Observer) -> None:
        self.options, self.observe = options, observe
        self.meter = Meter(options.basis, options.flat)
        self.ledger = Ledger(snapping=program.snapping)
        self.budget = shares.Budget(options.epsilon, program.snapping)
        uses, chained = program.uses, set(plan.chain_states)
        others = {angle: count for angle, count in uses.items() if angle not in chained}
        self.grid = plan.grid if others else None
        self.routes = Routes(
            {} if self.grid else others, {a: uses[a] for a in uses if a in chained}, others if self.grid else {}
        )
        program = route.route(program, chained, self.grid is not None)
        observe("plan", program, None)
        self.table: set[int] = set()
        program = self._through_the_table(program)
        self.heights = bank.heights(chained | self.table)
        self.batched = batch.batch(program, self.heights, plan.carries) if chained else program
        observe("batch", self.batched, None)
        self.lowered = self._allocate(set())
        self.dyadic = [state for state in self.lowered.bank.heights if angles.gradient_index(state)]
        if self.dyadic and options.catalysts in ("jones", "lcu"):
            self.lowered = self._with_gradient(self._gradient(options.catalysts))

    @property
    def _left(self) -> float:
        """What remains of the error for words and catalysts, once the cutoff has its share."""
        return self.budget.words_and_catalysts(self.ledger, bool(self.heights) and not self.options.flat)

    def _through_the_table(self, program: Program) -> Program:
        if self.grid:
            allowed = self.budget.rounding_at_most
            self.grid, error = rounding.fit_grid(self.grid, self.routes.table, allowed)
            self.ledger += Ledger(rounding=error) if self.grid.random else Ledger(snapping=error)
            program = rounding.round_angles(program, self.grid, list(self.routes.table))
        self.observe("round", program, None)
        if self.grid:
            program, self.table = expand.expand(program, self.grid)
        self.observe("expand", program, None)
        return program

    def _allocate(self, early: set[int]) -> Lowered:
        return Lowered(
            *allocate.allocate(self.batched, self.heights, self.table, early, self.grid.coin_digits if self.grid else 0)
        )

    def _tally(self, lowered: Lowered) -> Tally:
        return Tally(lowered.program, lowered.bank.coin_digits, by_coin=self.options.flat)

    @cached_property
    def _first_tally(self) -> Tally:
        return self._tally(self.lowered)

    @cached_property
    def _word_uses(self) -> dict[int, float]:
        demand, layout = self._first_tally.upper, self.lowered.bank
        uses = {angle: count for (kind, angle), count in demand.items.items() if kind == ops.WORD}
        for angle, count in calls.upper_means(layout, demand).items():
            if angle & angles.EIGHTH_MASK and angle not in layout.heights:
                uses[angle] = uses.get(angle, 0) + count
        return uses

    @cached_property
    def _state_error(self) -> float:
        """The fair share of one catalyst."""
        return shares.per_word_and_catalyst(self._left, sum(self._word_uses.values()), len(self.lowered.bank.heights))[
            1
        ]

    def _gradient(self, method: str) -> Preparation:
        size = 1 + max(angles.gradient_index(state) or 0 for state in self.dyadic)
        return choice.prepare(method, size, self._state_error * len(self.dyadic), Workers(), as_catalysts=True)

    def _with_gradient(self, gradient: Preparation) -> Lowered:
        return replace(self._allocate(set(self.dyadic)), gradient=gradient)

    def _dyadic_catalysts(self, workers: Workers) -> jobs.Words:
        """Their words; or none, having switched to Jones's distillation, if that is cheaper and fits."""

        @cache
        def direct() -> jobs.Words:
            return jobs.synthesise({}, self.dyadic, self._state_error * len(self.dyadic), workers)

        if self.options.catalysts != "auto" or self.options.flat or len(self.dyadic) < _FEWEST_TO_DISTIL:
            return direct()
        jones = self._gradient("jones")
        # Retries raise the worst case. A table is dyadic only by our own choice, so it is not made to pay that.
        for_a_chain = any(map(angles.gradient_index, self.routes.chain))
        cost = jones.cost(self.meter)[EXPECTED if for_a_chain else WORST, T_COUNT]
        clear = len(self.dyadic) * price.state(self._state_error) > _CLEAR_WIN * cost
        if clear or sum(len(word.syllables) for word in direct().states.values()) > cost:
            distilled, cap = self._with_gradient(jones), self.options.max_ancillas
            if cap is None or distilled.ancillas <= cap:
                self.lowered = distilled
                return jobs.Words()
        return direct()

    def _synthesise(self, workers: Workers) -> None:
        """The dyadic catalysts keep to their own share, so that the gradient can take their place."""
        reserved = self._state_error * len(self.dyadic)
        others = [state for state in self.lowered.bank.heights if not angles.gradient_index(state)]
        words = jobs.synthesise(self._word_uses, others, self._left - reserved, workers)
        dyadic = jobs.Words() if self.lowered.gradient else self._dyadic_catalysts(workers)
        lowered = self.lowered
        lowered.rotations, lowered.states = words.rotations, words.states | dyadic.states
        state_error, retry_error = dyadic.catalyst_error, 0.0
        if lowered.gradient:
            state_error, retry_error = choice.charge(lowered.gradient, as_catalysts=True)
        self.ledger += Ledger(
            catalysts=words.catalyst_error + state_error, synthesis=words.synthesis_error, cutoff=retry_error
        )

    def _cut_off(self, tally: Tally) -> None:
        layout = self.lowered.bank
        if layout.size and not self.options.flat:
            tail = calls.Tail(layout, tally.upper, layout.closing_weights(self.lowered.rotations))
            asked = self.options.t_max
            layout.t_max, chance = (
                tail.threshold(self.budget.cutoff / 2) if asked is None else (asked, tail.chance(asked))
            )
            self.ledger += Ledger(cutoff=2 * chance)

    def finish(self, workers: Workers) -> None:
        self._synthesise(workers)
        lowered = self.lowered
        self.observe("bank", lowered.program, lowered.bank)
        tally = self._first_tally if self._first_tally.body is lowered.program.body else self._tally(lowered)
        self._cut_off(tally)
        self.observe("cutoff", lowered.program, lowered.bank)
        self.cost: Array = Costs(lowered.bank, lowered.rotations, lowered.states, self.meter).total(tally)
        if lowered.gradient:
            self.cost += lowered.gradient.cost(self.meter)

    @property
    def t_count(self) -> float:
        return float(self.cost[EXPECTED, T_COUNT])
