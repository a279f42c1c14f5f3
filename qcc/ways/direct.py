"""Direct words: one Clifford+T word for each angle, with no ancilla and no measurement."""

from __future__ import annotations

from dataclasses import dataclass, replace

from qcc.budget.ledger import Ledger
from qcc.lower.layout import Layout
from qcc.options import Options
from qcc.synthesis import jobs, price
from qcc.ways.base import WordWay


@dataclass(frozen=True, eq=False, kw_only=True)
class Direct(WordWay):
    name = "direct"
    spent: Ledger = Ledger()

    @staticmethod
    def is_offered(options: Options) -> bool:
        return options.method in ("auto", "direct", "chain", "table")

    @staticmethod
    def word_price(options: Options, error: float) -> float:
        return price.word(error)

    def lower(self, step: str, layout: Layout) -> Layout:
        if step != "words":
            return layout
        order = layout.order
        words = jobs.synthesise(order.word_uses, order.states, order.error, layout.workers)
        done = replace(self, spent=Ledger(catalysts=words.catalyst_error, synthesis=words.synthesis_error))
        return layout.updated(done, rotations=words.rotations, states=words.states)

    def charge(self) -> Ledger:
        return self.spent
