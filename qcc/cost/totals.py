"""The expected and the worst cost of a planned program."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

from qcc.cost import calls, mixed, vectors
from qcc.cost.demand import COIN, ROTATE, Demand, Tally
from qcc.cost.vectors import EXPECTED, WORST, Meter
from qcc.ir import angles, gadgets, ops
from qcc.ir.bank import Bank
from qcc.ir.mixed import MixedWord, Rotations
from qcc.ir.words import Word
from qcc.maths.arrays import Array


class Costs:
    def __init__(self, bank: Bank, rotations: Rotations, states: dict[int, Word], meter: Meter) -> None:
        self.bank, self.rotations, self.states, self.meter = bank, rotations, states, meter
        self.item = cache(self._item)
        self.dressing = cache(self._dressing)
        self.coin = cache(self._coin)
        of_rung = mixed.rung_cost(meter)
        self.mixed = {
            angle: mixed.cost(word, self.coin(word.coin * meter.flat, word.digits), of_rung)
            for angle, word in rotations.items()
            if isinstance(word, MixedWord)
        }
        call = gadgets.Call("u", "c", "v", "k")
        self.halve, self.inject = meter.of([*call.halve(), *call.after_halving()]), meter.of(call.inject())
        self.after_injection = meter.of(call.after_injection())
        self.amortised: dict[int, Array] = {}
        for state in reversed(bank.heights):
            halving, injection = self._cases(state)
            onward = self.amortised.get(twice := angles.doubled(state))
            self.amortised[state] = (halving + injection) / 2 + [[0.75], [1]] * (
                self._plain(twice) if onward is None else onward
            )

    def _dressing(self, before: int, after: int) -> Array:
        return self.meter.of(gadgets.clifford(before, "u") + gadgets.clifford(after, "u"))

    def _plain(self, angle: int) -> Array:
        """A canonical rotation that does not go through the bank."""
        return (
            self.item(ops.EXACT, 1)
            if angle == angles.EIGHTH
            else self.item(ops.WORD, angle)
            if angle
            else vectors.zero()
        )

    def _cases(self, state: int) -> tuple[Array, Array]:
        """A halving and an injection, up to the call that they pass on."""
        before, _, after = ops.dressing(2 * state)
        dressing = self.dressing(before, after)
        return self.halve + dressing, self.inject + vectors.either(dressing + self.after_injection, vectors.zero())

    def _coin(self, coin: int, digits: int) -> Array:
        if not digits:
            return vectors.zero()
        flat_rounds = gadgets.coin_rounds(coin, digits, "k", "again", "heads") if coin else None
        rounds = [tuple(steps) for steps in flat_rounds or [gadgets.toss("k", "again")] * digits]
        costs = np.array([self.item("steps", steps) for steps in rounds])
        return np.array([0.5 ** np.arange(len(rounds)) @ costs[:, EXPECTED], costs[:, WORST].sum(axis=0)])

    def _item(self, kind: str, argument: Any) -> Array:
        """What an item costs outside the bank."""
        meter = self.meter
        if kind == ROTATE:
            before, rest, after = ops.dressing(argument)
            return self.dressing(before, after) + (0 if rest in self.bank.heights else self._plain(rest))
        if kind == COIN:
            return self.coin(argument, self.bank.coin_digits)
        if kind == ops.WORD:
            word = self.rotations[argument]
            return self.mixed[argument].whole if isinstance(word, MixedWord) else meter.of_word(word)
        if kind == ops.PREPARE:
            clearing = [gadgets.Note("full", False, "v")] * (argument in self.bank.reusing)
            return meter.of_word(self.states[argument]) + meter.of(clearing)
        if kind == ops.BATCH:
            return meter.of(gadgets.batch(argument, str, str))
        return meter.of(argument if kind == "steps" else gadgets.of_op(kind, argument, "uvk"))

    def _price(self, demand: Demand, row: int, with_bank: bool) -> Array:
        @cache
        def rotation(angle: int) -> Array:
            inside = self.amortised.get(angles.canonical(angle)) if with_bank else None
            return np.asarray(self.item(ROTATE, angle)[row] + (0 if inside is None else inside[row]))

        total = vectors.zero()[row]
        for (kind, argument), count in demand.items.items():
            total += count * (rotation(argument) if kind == ROTATE else self.item(kind, argument)[row])
            if row == WORST and not with_bank and kind in (ROTATE, ops.WORD):
                word = self.mixed.get(angles.canonical(argument))
                total -= count * word.excess if word else 0
        if demand.points:
            tables = demand.tables
            each = np.array([rotation(angle) for angle in tables.angles])
            total += tables.uses @ np.maximum(*tables.sums(each)) if row == WORST else tables.means() @ each
        return np.asarray(total)

    def _expected(self, tally: Tally) -> Array:
        return tally.dearest(lambda own: self._price(own, EXPECTED, with_bank=True), self._mean)

    def _mean(self, demand: Demand) -> Array:
        weights = self.bank.closing_weights(self.rotations)
        words = mixed.Calls(self.rotations, demand)
        means = words.means
        inside, counted = vectors.zero()[EXPECTED], float((words.uses * means).sum())
        for state, (halvings, injections) in calls.mean_cases(self.bank, demand).items():
            halving, injection = self._cases(state)
            inside += halvings * halving[EXPECTED] + injections * injection[EXPECTED]
            counted += halvings + injections
            if (twice := angles.doubled(state)) not in self.bank.heights:
                inside += (halvings + injections / 2) * self._plain(twice)[EXPECTED]
                counted += (halvings + injections / 2) * (weights[twice] + words.of(twice, means))
        share = 1.0
        if self.bank.t_max is not None and counted > self.bank.t_max:
            # Most runs stop at the cutoff. But a mixed word counts its calls once it is over, so the first one runs.
            share = max(self.bank.t_max / counted, 1 / max(words.uses.sum(), 1) if words.uses.any() else 0)
        skipped = sum(uses * (1 - share) * word.whole[EXPECTED] for uses, word in zip(words.uses, self.mixed.values()))
        return np.asarray(self._price(demand, EXPECTED, with_bank=False) + share * inside - skipped)

    def _worst(self, tally: Tally) -> Array:
        def longest(with_bank: bool) -> Array:
            return tally.totals(lambda own: self._price(own, WORST, with_bank))[id(tally.body)]

        cases = np.array([self._cases(state) for state in self.bank.heights]).reshape(-1, 2, 2, len(vectors.COLUMNS))[
            :, :, WORST
        ]
        # Halvings and injections alternate, so each bank has at most one halving to spare.
        spare = np.maximum(cases[:, 0] - cases[:, 1], 0).sum(axis=0) / 2
        worst = longest(with_bank=True) + spare
        if self.bank.t_max is None:
            return np.asarray(worst)
        closings = [
            (self.mixed[angle].uncounted if angle in self.mixed else self._plain(angle)[WORST]) / weight
            for angle, weight in self.bank.closing_weights(self.rotations).items()
        ]
        per_call = np.max([*cases.mean(axis=1), *closings, *(word.per_call for word in self.mixed.values())], axis=0)
        # A mixed word counts its calls once it is over, so the last to run may pass the cutoff.
        overshoot = np.max([0 * spare, *(word.excess for word in self.mixed.values())], axis=0)
        return np.asarray(np.minimum(worst, longest(with_bank=False) + spare + overshoot + self.bank.t_max * per_call))

    def total(self, tally: Tally) -> Array:
        worst = np.floor(self._worst(tally) * (1 + 1e-14) + 1e-6)
        return np.array([np.minimum(self._expected(tally), worst), worst])
