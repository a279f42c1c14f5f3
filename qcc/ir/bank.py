"""The arguments of planned rotations, and the layout of the bank that serves them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from qcc.ir import angles, ops
from qcc.ir.mixed import Rotations, least_t_count
from qcc.ir.ops import Op


class Rounding(NamedTuple):
    """Grid point number `lower`, or the next one with probability coin / 2^digits."""

    lower: int
    coin: int


@dataclass(eq=False, slots=True)
class Digits:
    """A grid point and the next as angles for the bank: `common`, then `lower` or `upper`."""

    common: tuple[int, ...]
    lower: tuple[int, ...] = ()
    upper: tuple[int, ...] = ()


class Expansion(NamedTuple):
    """A rounded rotation. A coin of 0 is not tossed."""

    digits: Digits
    coin: int


class Level(NamedTuple):
    """One angle of a batch. Its wires are the op's, counted from 0, or carries, counted from -1."""

    angle: int
    pairs: tuple[tuple[int, int, int], ...]
    """Two wires to rotate, and the carry that then owes twice the angle."""
    singles: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Batch:
    width: int
    levels: tuple[Level, ...]
    carries: int
    """The size of the carry register that it needs, calls to the bank included."""


@dataclass
class Bank:
    heights: dict[int, int] = field(default_factory=dict)
    """For each state's angle, the carries that a call needs: one a state, and any for its word. Callers come first."""
    slots: dict[int, int] = field(default_factory=dict)
    size: int = 0
    carries: int = 0
    coin_digits: int = 0
    t_max: int | None = None
    reusing: set[int] = field(default_factory=set)
    """The states that take over the slot of an earlier one."""

    def path(self, angle: int) -> Iterator[int]:
        """The states that a call passes, starting with the canonical `angle`."""
        while angle in self.heights:
            yield angle
            angle = angles.doubled(angle)

    def closing_words(self) -> list[int]:
        """The angles, not exact, at which a chain ends."""
        ends = dict.fromkeys(map(angles.doubled, self.heights))
        return [angle for angle in ends if angle not in self.heights and angle != angles.EIGHTH]

    def closing_weights(self, words: Rotations) -> dict[int, int]:
        """A call costs 2 T on average, so the word that closes a chain counts as half its length in calls."""
        lengths = {angles.EIGHTH: 1} | {angle: least_t_count(words[angle]) for angle in self.closing_words()}
        return {angle: max(1, (length + 1) // 2) for angle, length in lengths.items()}


def heights(states: Iterable[int], spare: int) -> dict[int, int]:
    """`spare` is the carries that a closing word needs."""
    found: dict[int, int] = {}
    for state in sorted(states, key=lambda angle: (angles.lowest_bit(angle), angle), reverse=True):
        found[state] = 1 + found.get(twice := angles.doubled(state), spare * (twice != angles.EIGHTH))
    return dict(reversed(found.items()))


def lifetimes(body: list[Op], angles_of: Callable[[Op], Iterable[int]]) -> dict[int, list[int]]:
    """For each angle, the first and the last top-level op that uses it."""
    spans: dict[int, list[int]] = {}
    inside: dict[object, set[int]] = {}
    for index, op in enumerate(body):
        kind = op.kind
        if kind == ops.CX or kind == ops.CLIFFORD:
            continue
        if kind in ops.REGIONS and op.region not in inside:
            inside[op.region] = {
                angle for block, _ in ops.blocks([op]) for inner in block for angle in angles_of(inner)
            }
        for angle in inside[op.region] if kind in ops.REGIONS else angles_of(op):
            spans.setdefault(angle, [index, index])[1] = index
    return spans
