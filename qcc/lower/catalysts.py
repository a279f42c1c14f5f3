"""Places the bank, and prepares its dyadic catalysts: by words, or as one phase-gradient state."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from qcc.budget.ledger import Ledger
from qcc.cost.vectors import EXPECTED, T_COUNT, WORST
from qcc.gradient import choice
from qcc.gradient.preparation import Preparation
from qcc.ir import angles, ops
from qcc.lower import allocate
from qcc.lower.layout import Layout
from qcc.lower.order import Order
from qcc.synthesis import jobs, price

_FEWEST_TO_DISTIL = 3
_CLEAR_WIN = 4
"""Direct catalysts are not even synthesised where the model puts them at this many times the cost of Jones's."""


def _allocated(layout: Layout, gradient: Preparation | None) -> Layout:
    early = set(layout.order.dyadic) if gradient else set()
    program = layout.unplaced or layout.program
    placed, bank = allocate.allocate(program, layout.heights, layout.lasting, early, layout.coin_digits)
    if any(way.uses for way in layout.plan.ways if way.kind == ops.WORD):
        bank.carries = max(bank.carries, layout.plan.spare)
    return replace(layout, unplaced=program).updated(program=placed, bank=bank, gradient=gradient)


def _gradient(order: Order, method: str) -> Preparation:
    size = 1 + max(angles.gradient_index(state) or 0 for state in order.dyadic)
    return choice.prepare(method, size, order.dyadic_error, jobs.Workers(), as_catalysts=True)


def place(layout: Layout) -> Layout:
    options, layout = layout.options, _allocated(layout, None)
    has_cutoff = bool(layout.states or layout.plan.spare) and not options.flat
    error = layout.budget.words_and_catalysts(layout.ledger, has_cutoff)
    layout = replace(layout, placed=Order(layout.lowered, error, options.flat))
    if layout.order.dyadic and options.catalysts in ("jones", "lcu"):
        return _allocated(layout, _gradient(layout.order, options.catalysts))
    return layout


def _charged(layout: Layout, gradient: Preparation) -> Layout:
    state_error, retry_error = choice.charge(gradient, as_catalysts=True)
    return replace(layout, charged=layout.charged + Ledger(catalysts=state_error, cutoff=retry_error))


def prepare_dyadic(layout: Layout) -> Layout:
    """Switches to Jones's distillation if that is cheaper and fits."""
    order, options = layout.order, layout.options
    if layout.lowered.gradient:
        return _charged(layout, layout.lowered.gradient)

    @cache
    def direct() -> jobs.Words:
        return jobs.synthesise({}, order.dyadic, order.dyadic_error, layout.workers)

    is_qir = options.emit == "qir"
    if options.catalysts == "auto" and (is_qir or not options.flat) and len(order.dyadic) >= _FEWEST_TO_DISTIL:
        jones = _gradient(order, "jones")
        # Retries raise the worst case. A table is dyadic only by our own choice, so it is not made to pay that.
        chained = (angle for way in layout.plan.ways if way.kind == ops.BANK for angle in way.uses)
        cost = jones.cost(layout.meter)[EXPECTED if any(map(angles.gradient_index, chained)) else WORST, T_COUNT]
        clear = len(order.dyadic) * price.state(order.state_error) > _CLEAR_WIN * cost
        if clear or sum(len(word.syllables) for word in direct().states.values()) > cost:
            distilled = _allocated(layout, jones)
            if options.max_ancillas is None or distilled.lowered.ancillas <= options.max_ancillas:
                if not is_qir:
                    return _charged(distilled, jones)
                layout = replace(layout, forgone=sum(len(word.syllables) for word in direct().states.values()) - cost)
    layout = layout.updated(states=layout.lowered.states | direct().states)
    return replace(layout, charged=layout.charged + Ledger(catalysts=direct().catalyst_error))
