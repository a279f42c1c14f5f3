"""Lifts rotations that commute: at any width, a Clifford makes them a diagonal on as many wires as their rank."""

from __future__ import annotations

from bisect import bisect_left, bisect_right, insort
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from qcc.ir import angles, cliffords, ops
from qcc.ir.gadgets import AND_COST
from qcc.ir.ops import Op
from qcc.optimize.lift import clusters, paulis, tables
from qcc.optimize.lift.market import Market, Offer
from qcc.optimize.lift.terms import Form

_SAMPLED_ABOVE, _SAMPLES, _SAMPLE = 12_000, 6, 700
_CLASS_SHIFT = angles.BITS - 30
"""Angles are taken as one where they agree to this many bits, and the table then has the last word."""
_T_CLASS = angles.EIGHTH >> _CLASS_SHIFT
_DENSE = 64
_GATHER_WORK, _TOFFOLI_WORK = 1.5, 30


class _Gathered(NamedTuple):
    """After `frame`, the rotation at each place is about the parity of the pivots in its mask, or its negation."""

    place: int
    frame: list[Op]
    pivots: list[int]
    members: list[tuple[int, int, bool]]


def _gathered(block: Sequence[Op], places: Sequence[int]) -> _Gathered:
    """Brings together as many of the rotations as it can. If one axis is a factor of all, it gets the last pivot."""
    (axes, meeting, free), count = paulis.gather(block, places), len(places)
    numbers, wires = tables.ones(free), axes.support(free)
    vectors = axes.vectors(numbers, wires)
    basis = tables.echelon(vector ^ vectors[0] for vector in vectors)
    basis += filter(None, [tables.reduced(vectors[0], basis)])
    for number, vector in enumerate(basis, count):
        axes.add(number, vector, wires)
    frame, pivots = axes.isolate(range(count, count + len(basis)), wires)
    masks = [sum([(axes.z[pivot] >> number & 1) << bit for bit, pivot in enumerate(pivots)]) for number in numbers]
    members = [(places[number], mask, bool(axes.negative >> number & 1)) for number, mask in zip(numbers, masks)]
    return _Gathered(meeting, frame, pivots, members)


def _parity_rotation(mask: int, angle: int) -> list[Op]:
    *others, wire = tables.ones(mask)
    frame = [Op(ops.CX, (other, wire), None, 0) for other in others]
    return frame + ops.phase_op(wire, angle, 0) + frame


_H = Op(ops.CLIFFORD, (2,), cliffords.H, 0)
_TOFFOLI = [_H, Op(ops.MCX, (0, 1, 2), None, 0), _H]
_CCZ = {mask: angles.EIGHTH if mask.bit_count() & 1 else -angles.EIGHTH for mask in range(1, 8)}
"""CCZ as rotations about parities."""
_OWED = [op for mask in (1, 2, 3) for op in _parity_rotation(mask, -_CCZ[mask])]


def _offer(terms: Sequence[tuple[int, int]], bits: int, times: int, market: Market) -> Offer | None:
    """For rotations about parities, each a mask and an angle."""
    halves, lost = np.zeros(1 << bits, np.int64), 0
    sums = Counter[int]()
    for mask, angle in terms:
        sums[mask] += angle
    for mask, angle in sums.items():
        half = angles.nearest_multiple(angle, 2 << tables.SHIFT)
        halves[mask], lost = tables.wrap(-half >> tables.SHIFT + 1), lost + abs(half - angle)

    def dress(form: Form) -> tuple[list[Op], float]:
        turns = [op for wire, phase in enumerate(form.linear) for op in ops.phase_op(wire, tables.to_angle(phase), 0)]
        return form.body + turns, form.error + angles.radians(lost)

    old = [op for mask, angle in terms for op in _parity_rotation(mask, angle)]
    return market.best(tables.walsh(halves, range(bits)), angles.radians(lost) * (2 << bits), old, times, dress)


class _Lifter:
    def __init__(self, block: list[Op], times: int, market: Market) -> None:
        self.block, self.times, self.market = block, times, market
        self.names, self.planes = paulis.names(block)
        self.dense = False
        self.added: defaultdict[int, list[Op]] = defaultdict(list)
        self.meetings: list[int] = []
        self.from_both_sides: list[int] = []
        self.edits: dict[int, list[Op]] = {}
        self.offers: dict[tuple[tuple[int, int], ...], Offer | None] = {}

    def _blocked(self, places: list[int]) -> bool:
        if self.market.work <= 0:
            return True
        self.market.work -= _GATHER_WORK * (places[-1] - places[0])
        return paulis.gather(self.block, places)[2].bit_count() < len(places)

    def toffolis(self) -> None:
        """Four T gates are a Toffoli but for three on its controls, which must cancel others for the lift to pay."""
        places = [place for place in self.names if _class(self.block[place].angle) == _T_CLASS]
        self.market.work += _TOFFOLI_WORK * len(places)
        fours = list(clusters.cosets(self.block, places, self.names, 4, self._blocked))
        planes = [frozenset(self.names[four[0]] ^ self.names[place] for place in four[1:]) for four in fours]
        copies, present = Counter(planes + self.planes), {self.names[place] for place in places}
        for four, plane in zip(fours, planes):
            if copies[plane] > 1 or len(plane & present) > 1:
                found = _gathered(self.block, four)
                taken = {place: -_CCZ[mask] if negative else _CCZ[mask] for place, mask, negative in found.members}
                if sorted(mask for _, mask, _ in found.members) == [4, 5, 6, 7] and self._is_clear(found):
                    self._insert(found, _TOFFOLI + _OWED, taken)
                    self.market.record("Toffoli", len(_CCZ) - AND_COST, self.times)

    def diagonals(self) -> None:
        """Whole clusters first. Of the rotations that those leave, cosets of one angle."""
        classes = defaultdict(list)
        for place in self.names:
            classes[_class(self.block[place].angle)].append(place)
        classes.pop(_T_CLASS, None)
        for places in clusters.dependent(self.names, self._blocked) if classes else ():
            if any(_class(self.block[place].angle) != _T_CLASS for place in places):
                self.dense |= len(places) > _DENSE
                self._lift(places)
        for places in classes.values():
            if len(places) >= 4:
                left = [place for place in places if place not in self.edits]
                for coset in clusters.cosets(self.block, left, self.names, 1 << tables.WIDEST - 1, self._blocked):
                    self._lift(coset)

    def _is_clear(self, found: _Gathered) -> bool:
        """Each lift is checked against the ops as they were. So one that moves back may not cross another."""
        first, last = found.members[0][0], found.members[-1][0]
        crossed = bisect_left(self.meetings, found.place) < bisect_left(self.meetings, last)
        return not crossed and bisect_left(self.from_both_sides, first) == bisect_right(
            self.from_both_sides, found.place
        )

    def _insert(self, found: _Gathered, body: list[Op], taken: Mapping[int, int]) -> None:
        """`taken` is how much of each rotation's angle the body applies. The rest stays where it is."""
        for place, angle in taken.items():
            op = self.block[place]
            self.edits[place] = ops.phase_op(op.wires[0], op.angle - angle, op.position)
        placed = [*found.frame, *ops.rewire(body, found.pivots, 0), *paulis.undone(found.frame)]
        self.added[found.place] += [op._replace(position=self.block[found.place].position) for op in placed]
        insort(self.meetings, found.place)
        if max(taken) > found.place:
            insort(self.from_both_sides, found.place)

    def _lift(self, places: list[int]) -> None:
        if self.market.work <= 0:
            return
        self.market.work -= _GATHER_WORK * (places[-1] - places[0]) + 100
        found = _gathered(self.block, places)
        if len(found.members) < 4 or len(found.pivots) > tables.WIDEST or not self._is_clear(found):
            return
        # Quarter turns stay behind: exporters fold them into the angles, and they would hide the pattern.
        taken = {place: _nearest_zero(self.block[place].angle) for place, _, _ in found.members}
        terms = tuple([(mask, -taken[place] if negative else taken[place]) for place, mask, negative in found.members])
        if terms not in self.offers:
            self.offers[terms] = _offer(terms, len(found.pivots), self.times, self.market)
        if (offer := self.offers[terms]) and self.market.take(offer, self.times):
            self._insert(found, offer.new, taken)

    def result(self) -> list[Op]:
        if not self.edits:
            return self.block
        parts = ((self.edits.get(place, [op]), self.added.get(place, ())) for place, op in enumerate(self.block))
        return ops.fuse_cliffords(op for own, added in parts for op in (*own, *added))


def _nearest_zero(angle: int) -> int:
    return angle - angles.nearest_multiple(angle, angles.QUARTER)


def _class(angle: int) -> int:
    return (angles.canonical(angle) >> _CLASS_SHIFT - 1) + 1 >> 1


def _samples_pay(search: Callable[[_Lifter], None], block: list[Op], times: int, market: Market) -> bool:
    """Or hold a cluster that may go on beyond them. They are priced whole, since many lifted T gates would merge."""
    trial, gain, priced = market.copy(), 0.0, 0
    for number, start in enumerate(range(0, len(block), len(block) // _SAMPLES + 1), 1):
        search(lifter := _Lifter(block[start : start + _SAMPLE], times, trial))
        if lifter.dense or (lifter.edits and not market.worthwhile):
            return True
        if lifter.edits:
            gain += times * (trial.cost(lifter.block, times) - trial.cost(lifter.result(), times))
            if (priced := priced + 1) > 1 and gain * len(block) / (number * _SAMPLE) < market.worthwhile:
                return False
    return gain > 0 and gain * len(block) / (_SAMPLES * _SAMPLE) > market.worthwhile


def _lift(search: Callable[[_Lifter], None], block: list[Op], times: int, market: Market) -> list[Op]:
    if len(block) > _SAMPLED_ABOVE and not _samples_pay(search, block, times, market):
        return block
    search(lifter := _Lifter(block, times, market))
    return lifter.result()


def toffolis(block: list[Op], times: int, market: Market) -> list[Op]:
    return _lift(_Lifter.toffolis, block, times, market) if market.room else block


def diagonals(block: list[Op], times: int, market: Market) -> list[Op]:
    return _lift(_Lifter.diagonals, block, times, market)
