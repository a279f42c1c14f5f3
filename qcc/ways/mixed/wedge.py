"""Projective words at any precision, by lattice search: for errors too fine for the table, and for its gaps.

The word's top-left entry is x/√2^k with x in Z[ω]. Its phase must be right and its size near 1, so it lies in a thin
wedge at the rim of the unit disc, while its conjugate lies anywhere in the disc.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice
from operator import itemgetter, mul

from qcc.ir import angles, precise
from qcc.ir.precise import mp
from qcc.ir.words import Word
from qcc.synthesis import exact, ring, rotations
from qcc.synthesis.lattice import Lattice
from qcc.synthesis.ring import Element

_UNIT_BITS = 36
_MOST_POINTS = 1500
_KEPT, _CROWDED, _MOST_LEVELS = 3, 250, 24
ABSENT = 1e200
"""The score of a word that does not serve."""
_ROOT_BITS = 96
_ROOT_TWO = math.isqrt(2 << 2 * _ROOT_BITS)
_POWERS = [mp.expjpi(mp.mpf(power) / 4) for power in range(4)]


@dataclass(frozen=True, eq=False)
class Point:
    """A candidate for the entry. Whether a word has it is dear to find out, so that waits until it is wanted."""

    top: Element
    k: int
    t_count: int
    offset: float
    """Its turn, less the wedge's centre."""
    chance: float
    """Of a failure."""
    centre: int

    @cached_property
    def below(self) -> Element | None:
        whole, root = ring.squared_size(self.top)
        return ring.solve_norm((1 << self.k) - whole, -root)

    @cached_property
    def word(self) -> tuple[Word, int]:
        """The word, and the turn that its failure makes."""
        assert self.below
        columns = self.below, ring.times(self.below, ring.OMEGA)
        core = min(
            (Word.of(rotations.state_gates(self.top, v, self.k)) for v in columns), key=lambda w: len(w.syllables)
        )
        success, failure = exact.projected_turns(core)
        shift = angles.nearest_multiple(self.centre + angles.from_radians(self.offset) - success, angles.EIGHTH)
        return Word.of(["t"] * (shift >> angles.EIGHTH_SHIFT & 7) + list(core.gates())), failure + shift


def _core_length(whole: int, root: int, k: int) -> int:
    """Each T of a core puts one √2 under the height of its Bloch vector, 2·|entry|² - 1."""
    whole, root, length = 2 * whole - (1 << k), 2 * root, 2 * k
    while length and not whole & 1:
        whole, root, length = root, whole >> 1, length - 1
    return length


class Wedge:
    """Words that turn within about `width` of `centre` and fail at most `chance`, with an odd or an even T count."""

    def __init__(self, centre: int, width: float, chance: float, odd: bool) -> None:
        self.centre, self.odd = centre, odd
        self.depth, self.width = chance / (1 + math.sqrt(1 - chance)) / 2, width / 2
        with mp.workprec(2 * _UNIT_BITS - int(math.log2(min(self.width, self.depth)))):
            unit = mp.ldexp(1, _UNIT_BITS)
            along, across = unit / self.depth, unit / self.width
            turned = mp.expj(precise.radians(centre - odd * angles.EIGHTH) / 2)
            self.basis = []
            for power, omega in enumerate(_POWERS):
                own, mirror = omega * turned, omega * unit * (-1) ** power
                self.basis.append([int(x) for x in (own.real * along, own.imag * across, mirror.real, mirror.imag)])
            self.middles = [int((along - unit) * scale) for scale in (1, mp.sqrt(2))]
        self.along, self.across = ([vector[axis] for vector in self.basis] for axis in (0, 1))
        self.lattice = Lattice(self.basis)
        self.direction = self.lattice.coordinates([1, 0, 0, 0])
        self.points = cache(self._points)

    def _points(self, k: int) -> list[Point]:
        """Those that have √2^k, and no less, as their denominator."""
        middle, found = self.middles[k % 2] << k // 2, []
        near = self.lattice.near([middle * part for part in self.direction], 2 << (k + 2 * _UNIT_BITS))
        for a, b, c, d in islice(near, _MOST_POINTS):
            top = a, b, c, d
            whole, root = ring.squared_size(top)
            rest = (1 << k) - whole
            if (a ^ c | b ^ d) & 1 and rest > 0 and rest * rest > 2 * root * root:
                x, y = sum(map(mul, top, self.along)) * self.depth, sum(map(mul, top, self.across)) * self.width
                chance = ((rest << _ROOT_BITS) - root * _ROOT_TWO) / (1 << k + _ROOT_BITS)
                length = _core_length(whole, root, k)
                found.append(
                    Point(top, k, length + (length - self.odd) % 2, -2 * math.atan2(y, x), chance, self.centre)
                )
        return found


def best(wedges: list[Wedge], first: int, score: Callable[[Point], float]) -> list[Point]:
    """The best few words of the least denominators, from √2^first up. A larger one would cost more than it saves."""
    kept: list[tuple[float, Point]] = []
    least, crowded = ABSENT / 2, 0
    for k in range(max(first, 1), 2 * max(first, 0) + _MOST_LEVELS):
        if least <= 2 * k - 1.5 or crowded == 2:
            break
        points = sorted(((score(point), point) for wedge in wedges for point in wedge.points(k)), key=itemgetter(0))
        enough = len(kept) + _KEPT
        for value, point in points:
            if value > least + 1 or value >= ABSENT or len(kept) == enough:
                break
            if point.below is not None:
                kept.append((value, point))
                least = min(least, value)
        crowded += len(points) >= _CROWDED
    return [point for _, point in sorted(kept, key=itemgetter(0))[:_KEPT]]
