"""What each op does to the depths of its wires, with coins and outcomes drawn as a run would draw them."""

from __future__ import annotations

import random
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import groupby

from qcc.cost.depth.links import Depths, Link, follow, links
from qcc.ir import angles, gadgets, ops
from qcc.ir.bank import Bank, Batch
from qcc.ir.gadgets import Retry, Rotate, Step, When
from qcc.ir.mixed import Ladder, MixedWord, Rotations
from qcc.ir.ops import Op
from qcc.ir.words import Word

_CALL = gadgets.Call(0, 1, 2, 3)
_HALVING = list(links(_CALL.halve())), list(links(_CALL.after_halving()))
_INJECTION = list(links(_CALL.inject())), list(links(_CALL.after_injection()))
_LUCKY_INJECTION = list(links(step for step in _CALL.inject() if type(step) is not When))
_ANDS = {kind: list(links(gadgets.of_op(kind, 0, range(3)))) for kind in (ops.AND, ops.UNAND)}


class Gadgets:
    """Ancillas have negative numbers, as scratch wires do: those come first, then carries, catalysts and banks."""

    def __init__(
        self,
        bank: Bank,
        scratch: int,
        rotations: Rotations,
        states: Mapping[int, Word],
        gradient: Sequence[Step] = (),
        gradient_width: int = 0,
    ) -> None:
        self.bank, self.rotations, self.states = bank, rotations, states
        self.gradient, self.gradient_width = gradient, gradient_width
        self.ancillas = scratch + bank.carries + 2 * bank.size
        self.carries = range(-scratch - 1, -scratch - 1 - bank.carries, -1)
        self.catalysts = range(self.carries.stop, self.carries.stop - bank.size, -1)
        self.levels = {
            state: (slot, self.catalysts[slot], self.catalysts[slot] - bank.size, angles.doubled(state))
            for state, slot in bank.slots.items()
        }
        self.full = [False] * bank.size
        self.random = random.Random(0).random
        self.draws = 0
        """A measure of the work done. While it is 0, every run is the same."""
        self.least_chance = 0.0
        """A coin's rarer side is drawn this often, and counts for that much less."""
        self.canonical, self.batch = cache(angles.canonical), cache(self._batch)

    def start(self, width: int) -> Depths:
        """The depths of a new run, once the phase-gradient state is ready."""
        self.full = [False] * self.bank.size
        own = [0.0] * self.gradient_width
        self._retried(own, self.gradient)
        ready, in_bank = max(own, default=0), self.bank.carries + 2 * self.bank.size
        if not self.bank.size:
            return [ready] * width + [0.0] * self.ancillas
        return [0.0] * width + [ready] * in_bank + [0.0] * (self.ancillas - in_bank)

    def _retried(self, depths: Depths, steps: Iterable[Step]) -> None:
        for is_retry, run in groupby(steps, lambda step: type(step) is Retry):
            if not is_retry:
                follow(depths, links(run), range(len(depths)))
                continue
            for retry in run:
                assert isinstance(retry, Retry)
                self._retried(depths, retry.body)
                self.draws += len(retry.body)
                while self.random() > retry.success:
                    self._retried(depths, retry.body)

    def _word(self, depths: Depths, angle: int, wire: int, spare: int | None = None) -> None:
        word = self.rotations.get(angle)
        if isinstance(word, MixedWord):
            self._mixed(depths, word, wire, self.carries[0] if spare is None else spare)
        else:
            depths[wire] += len(word.syllables) if word else bool(angle)

    def _side(self, word: MixedWord) -> tuple[Ladder, float]:
        """The ladder that the coin picks, and what each of its T gates counts for."""
        whole = 1 << word.digits
        heads, tails = word.coin / whole, (whole - word.coin) / whole
        drawn = min(max(heads, self.least_chance), 1 - self.least_chance) if word.digits else heads
        if self.random() < drawn:
            return word.heads, heads / drawn
        return word.tails, tails / (1 - drawn) if self.least_chance else 1

    def _mixed(self, depths: Depths, word: MixedWord, wire: int, spare: int) -> None:
        self.draws += 1
        ladder, weight = self._side(word)
        for rung in ladder:
            if rung.failure:
                depths[wire] = depths[spare] = max(depths[wire], depths[spare]) + weight * rung.t_count
            else:
                depths[wire] += weight * rung.t_count
            if self.random() >= rung.failure:
                break

    def _rotate(self, depths: Depths, angle: int, wire: int) -> None:
        if angle not in self.levels:
            self._word(depths, angle, wire)
            return
        slot, catalyst, bank, onward = self.levels[angle]
        wires = wire, catalyst, bank, self.carries[self.bank.heights[angle] - 1]
        self.draws += 1
        was_full, self.full[slot] = self.full[slot], not self.full[slot]
        if was_full and self.random() < 0.5:
            follow(depths, _LUCKY_INJECTION, wires)
            return
        down, up = _INJECTION if was_full else _HALVING
        follow(depths, down, wires)
        self._rotate(depths, onward, wires[3])
        follow(depths, up, wires)

    def _batch(self, plan: Batch) -> tuple[list[int], list[Rotate | list[Link]]]:
        """The wires that follow the op's own, and what runs on them."""
        places = {level.angle: plan.width + place for place, level in enumerate(plan.levels)}
        script: list[Rotate | list[Link]] = []
        for is_rotation, run in groupby(gadgets.batch(plan, int, places.__getitem__), lambda s: type(s) is Rotate):
            steps = list(run)
            script += [step for step in steps if type(step) is Rotate] if is_rotation else [list(links(steps))]
        catalysts = [self.levels[level.angle][1] if level.pairs else 0 for level in plan.levels]
        return [*catalysts, *self.carries[: plan.carries]], script

    def _apply_batch(self, depths: Depths, op: Op) -> None:
        ancillas, script = self.batch(op.batch)
        wires = [*op.wires, *ancillas]
        self.draws += len(op.wires)
        for part in script:
            if isinstance(part, Rotate):
                self._rotate(depths, self.canonical(part.angle), wires[int(part.wire)])
            else:
                follow(depths, part, wires)

    def _apply_table(self, depths: Depths, op: Op) -> None:
        digits, coin = op.expansion
        either = digits.upper if self.random() < coin / (1 << self.bank.coin_digits) else digits.lower
        self.draws += 1
        for angle in (*(either if coin else ()), *digits.common):
            self._rotate(depths, self.canonical(angle), op.wires[0])

    def apply(self, depths: Depths, block: Iterable[Op]) -> None:
        """For ops that are not regions."""
        for op in block:
            kind, wires, argument, _ = op
            if kind == ops.CX:
                a, b = wires
                first, second = depths[a], depths[b]
                depths[a] = depths[b] = first if first > second else second
            elif kind == ops.CLIFFORD:
                continue
            elif kind == ops.EXACT:
                depths[wires[0]] += 1
            elif kind == ops.WORD:
                self._word(depths, argument, *wires)
            elif kind == ops.BANK:
                self._rotate(depths, self.canonical(argument), wires[0])
            elif kind == ops.TABLE:
                self._apply_table(depths, op)
            elif kind == ops.BATCH:
                self._apply_batch(depths, op)
            elif kind in _ANDS:
                follow(depths, _ANDS[kind], wires)
            elif kind == ops.PREPARE:
                slot, catalyst, _, _ = self.levels[argument]
                depths[catalyst] += len(self.states[argument].syllables)
                self.full[slot] = False
