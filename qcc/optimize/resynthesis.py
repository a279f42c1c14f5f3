"""Rewrites blocks on two qubits (KAK) and runs on one (Euler angles) where that lowers the cost."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, replace

from qcc.budget.shares import Budget
from qcc.ir import angles, ops
from qcc.ir.ops import Op, Program
from qcc.maths import euler, kak
from qcc.maths.euler import Unitary, Word
from qcc.optimize.prices import Prices

_FLOAT_NOISE = 1e-14
_LOOSEST = 1e-9
_LONGEST_BLOCK = 5000
_SAMPLED_ABOVE, _SAMPLES, _SAMPLE, _WORTHWHILE = 300_000, 10, 4000, 0.04
"""A huge block is left alone if samples of it save fewer T gates than this for each op: about 1%."""


@dataclass(eq=False, slots=True)
class _Run:
    """The one-qubit ops on a wire between two other ops."""

    wire: int
    first_axis: int = euler.Z_AXIS
    last_axis: int = euler.Z_AXIS
    places: list[int] = field(default_factory=list)
    rotations: int = 0
    end: int = -1
    block: _Block | None = None
    """The block that it follows."""
    unitary: Unitary | None = None
    """Set once a neighbouring block is rewritten, and then it replaces the ops."""
    copies: int = 1


@dataclass(eq=False, slots=True)
class _Block:
    """CNOTs on one pair of wires, with the runs between and around them."""

    before: tuple[_Run, _Run]
    after: tuple[_Run, _Run]
    places: list[int]
    inner: list[_Run] = field(default_factory=list)


def _partition(block: list[Op]) -> tuple[list[_Run], list[_Block]]:
    current: dict[int, _Run] = {}
    runs: list[_Run] = []
    blocks: list[_Block] = []
    for place, (kind, wires, _, _) in enumerate(block):
        if kind == ops.RZ or kind == ops.CLIFFORD:
            run = current.get(wires[0]) or current.setdefault(wires[0], _Run(wires[0]))
            run.places.append(place)
            if kind == ops.RZ:
                run.rotations += 1
                if run.rotations == 3:
                    runs.append(run)
        elif kind == ops.CX:
            control, target = (current.get(wires[0]) or _Run(wires[0]), current.get(wires[1]) or _Run(wires[1]))
            control.end = target.end = place
            target.last_axis = euler.X_AXIS
            after = current[wires[0]], current[wires[1]] = _Run(wires[0]), _Run(wires[1], euler.X_AXIS)
            pair = control.block
            if pair is not None and pair is target.block:
                if len(pair.places) == 1:
                    blocks.append(pair)
                pair.places.append(place)
                pair.inner += (control, target)
                pair.after = after if pair.before[0].wire == wires[0] else (after[1], after[0])
            else:
                pair = _Block((control, target), after, [place])
            control.block = target.block = None
            after[0].block = after[1].block = pair
        else:
            for wire in wires:
                if wire in current:
                    current.pop(wire).end = place
    return runs, [pair for pair in blocks if sum(run.rotations for run in pair.inner) >= 2]


class _Rewriter:
    def __init__(self, block: list[Op], times: int, uses: dict[int, int], prices: Prices, tolerance: float) -> None:
        self.block, self.times, self.uses, self.prices, self.tolerance = block, times, uses, prices, tolerance
        self.removed: set[int] = set()
        self.inserted: dict[int, list[Op]] = {}
        """Ops that go ahead of the op at a place."""
        self.error = self.gain = 0.0
        runs, blocks = _partition(block)
        signatures = [self._signature(pair) for pair in blocks]
        copies = Counter(signatures)
        decompositions: dict[tuple[Op, ...], tuple[kak.Matrix, kak.Decomposition]] = {}
        self.changed: dict[_Run, None] = {}
        cores = []
        for pair, signature in zip(blocks, signatures):
            if len(signature) <= _LONGEST_BLOCK and _has_rotation([(op.kind, op.argument) for op in signature]):
                if signature not in decompositions:
                    u = kak.matrix(signature)
                    decompositions[signature] = u, kak.decompose(u, tolerance)
                cores.append(self._try_block(pair, signature, *decompositions[signature], copies[signature]))
        for run in self.changed:
            assert run.unitary is not None
            self._replace(run, run.unitary, self._decompose(run, run.unitary))
        self._try_runs([run for run in runs if run.unitary is None and run.places[0] not in self.removed])
        for place, core in cores:
            self.inserted.setdefault(place, []).extend(core)

    def _word(self, run: _Run) -> Word:
        return tuple([(self.block[place].kind, self.block[place].argument) for place in run.places])

    def _inner_places(self, pair: _Block) -> list[int]:
        return sorted([*pair.places, *(place for run in pair.inner for place in run.places)])

    def _signature(self, pair: _Block) -> tuple[Op, ...]:
        first = pair.before[0].wire
        inner = (self.block[place] for place in self._inner_places(pair))
        return tuple(
            [Op(kind, tuple([int(w != first) for w in wires]), argument, 0) for kind, wires, argument, _ in inner]
        )

    def _old_cost(self, word: Word) -> float:
        turns = (angles.canonical(angle) for kind, angle in word if kind == ops.RZ)
        return sum(self.prices.of_angle(angle, self.uses.get(angle, 1)) for angle in turns)

    def _new_cost(self, word: Word, copies: int) -> float:
        return sum(self.prices.of_angle(angle, copies * self.times) for kind, angle in word if kind == ops.RZ)

    def _decompose(self, run: _Run, u: Unitary) -> Word:
        return euler.decompose(u, self.tolerance, run.first_axis, run.last_axis)

    def _state(self, run: _Run) -> tuple[Unitary, float]:
        """What the run does now, and what it costs."""
        if run.unitary is not None:
            return run.unitary, self._leg_cost(run.unitary, run.copies)
        word = self._word(run)
        return euler.of_word(word), self._old_cost(word)

    def _best_gauge(self, found: kak.Decomposition, incoming: list[Unitary]) -> kak.Decomposition:
        """Push through the core whatever commutes with it, so that the gates before it are cheapest."""

        def weight(option: kak.Decomposition) -> int:
            legs = map(euler.then, incoming, option.before)
            return sum([euler.cheapest_axes(leg, self.tolerance / 4)[0] for leg in legs])

        for side in (0, 1):
            options = [found]
            for gauge in kak.gauges(found, euler.then(incoming[side], found.before[side]), side, self.tolerance):
                before = [euler.then(u, euler.inverse(g)) for u, g in zip(found.before, gauge)]
                after = [euler.then(g, u) for u, g in zip(found.after, gauge)]
                options.append(found._replace(before=(before[0], before[1]), after=(after[0], after[1])))
            found = min(options, key=weight) if len(options) > 1 else found
        return found

    def _leg_cost(self, u: Unitary, copies: int) -> float:
        rotations, exact = divmod(euler.cheapest_axes(u, self.tolerance / 4)[0], euler.ROTATION_WEIGHT)
        return rotations * self.prices.each(copies * self.times) + exact

    def _try_block(
        self, pair: _Block, signature: tuple[Op, ...], u: kak.Matrix, found: kak.Decomposition, copies: int
    ) -> tuple[int, list[Op]]:
        inner_cost = self._old_cost(tuple((op.kind, op.argument) for op in signature))
        core_cost = self._new_cost(tuple((op.kind, op.argument) for op in found.core), copies)
        place, around = pair.places[-1], (*pair.before, *pair.after)
        if core_cost >= inner_cost:
            return place, []
        unitaries, costs = zip(*map(self._state, around))
        found = self._best_gauge(found, list(unitaries[:2]))
        legs = [*map(euler.then, unitaries[:2], found.before), *map(euler.then, found.after, unitaries[2:])]
        leg_cost = sum([self._leg_cost(leg, copies) for leg in legs])
        if core_cost + leg_cost >= inner_cost + sum(costs):
            return place, []
        error = kak.distance(u, kak.local(found.after) @ found.core_matrix @ kak.local(found.before))
        if error > 20 * self.tolerance:
            return place, []
        self.error += error + 4 * euler.ROUNDOFF * (len(signature) + len(found.core) + 8)
        self.gain += inner_cost + sum(costs) - core_cost - leg_cost
        for run, leg in zip(around, legs):
            run.unitary, run.copies, self.changed[run] = leg, copies, None
        self.removed.update(self._inner_places(pair))
        return place, ops.rewire(found.core, [run.wire for run in pair.before], self.block[place].position)

    def _try_runs(self, runs: list[_Run]) -> None:
        keys = [(self._word(run), run.first_axis, run.last_axis) for run in runs]
        copies = Counter(key[0] for key in keys)
        better: dict[tuple[Word, int, int], tuple[Unitary, Word, float] | None] = {}
        for run, key in zip(runs, keys):
            if key not in better:
                old = key[0]
                u = euler.of_word(old)
                new = self._decompose(run, u)
                gain = self._old_cost(old) - self._new_cost(new, copies[old])
                # At equal cost, ending on the axis that a CNOT's target lets through helps merging.
                turns_axes = euler.X_AXIS in key[1:] and abs(gain) < 1e-9
                better[key] = (u, new, gain) if _has_rotation(list(old)) and (gain > 1e-9 or turns_axes) else None
            if choice := better[key]:
                self._replace(run, *choice[:2])
                self.gain += choice[2]

    def _replace(self, run: _Run, u: Unitary, word: Word) -> None:
        self.error += euler.distance(u, euler.of_word(word)) + 2 * euler.ROUNDOFF * (len(run.places) + len(word))
        self.removed.update(run.places)
        position = self.block[run.places[0] if run.places else run.end].position
        place = run.end if run.end >= 0 else len(self.block)
        self.inserted.setdefault(place, []).extend(Op(kind, (run.wire,), argument, position) for kind, argument in word)

    def result(self) -> list[Op]:
        if not self.removed:
            return self.block
        rewritten: list[Op] = []
        for place, op in enumerate(self.block):
            if place in self.inserted:
                rewritten += self.inserted[place]
            if place not in self.removed:
                rewritten.append(op)
        return ops.fuse_cliffords(rewritten + self.inserted.get(len(self.block), []))


def _has_rotation(word: list[tuple[str, int]]) -> bool:
    """What is exact must stay exact."""
    return any(kind == ops.RZ and angle & angles.EIGHTH_MASK for kind, angle in word)


def resynthesise(program: Program, epsilon: float, prices: Prices) -> Program:
    uses, budget = program.uses, Budget(epsilon)
    tolerance = min(budget.snap(sum(uses.values())) / 4, _LOOSEST)
    if not uses or tolerance < _FLOAT_NOISE:
        return program
    errors = []

    def rewrite(block: list[Op], times: int) -> list[Op]:
        if len(block) > _SAMPLED_ABOVE:
            starts = range(0, len(block), len(block) // _SAMPLES)
            samples = (_Rewriter(block[at : at + _SAMPLE], times, uses, prices, tolerance) for at in starts)
            if sum(sample.gain for sample in samples) < _WORTHWHILE * _SAMPLES * _SAMPLE:
                return block
        rewriter = _Rewriter(block, times, uses, prices, tolerance)
        errors.append(rewriter.error * times)
        return rewriter.result()

    rewritten = ops.map_blocks(program, rewrite)
    return (
        replace(rewritten, snapping=program.snapping + sum(errors))
        if 0 < sum(errors) <= budget.resynthesis
        else program
    )
