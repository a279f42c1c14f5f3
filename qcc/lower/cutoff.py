"""Sets t_max: the number of calls after which a run is given up, so that its worst cost stays near the mean."""

from __future__ import annotations

from dataclasses import replace

from qcc.budget.ledger import Ledger
from qcc.cost import calls
from qcc.cost.demand import Tally
from qcc.ir.mixed import MixedWord
from qcc.lower.layout import Layout


def cut_off(layout: Layout) -> Layout:
    lowered, options, tally = layout.lowered, layout.options, layout.order.tally
    bank = lowered.bank
    if tally.body is not lowered.program.body:
        tally = Tally(lowered.program, bank.coin_digits, by_coin=options.flat)
    layout = replace(layout, tally=tally)
    if options.flat or not (bank.size or any(isinstance(word, MixedWord) for word in lowered.rotations.values())):
        return layout
    tail, asked = calls.Tail(bank, tally.upper, lowered.rotations), options.t_max
    t_max, chance = tail.threshold(layout.budget.cutoff / 2) if asked is None else (asked, tail.chance(asked))
    if not (bank.size or chance) and asked is None:
        return layout  # No run could reach the cutoff, so nothing is counted.
    return replace(layout, charged=layout.charged + Ledger(cutoff=2 * chance)).updated(bank=replace(bank, t_max=t_max))
