"""The gadgets, written once. Both backends print these steps, and the cost model counts them.

A wire or a bit is whatever names it for the caller.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Union

from qcc.ir import angles, cliffords, ops
from qcc.ir.words import Word

if TYPE_CHECKING:
    from qcc.ir.bank import Batch

Wire = int | str


class Gate(NamedTuple):
    name: str
    wires: tuple[Wire, ...]


class Measure(NamedTuple):
    wire: Wire
    bit: str


class Reset(NamedTuple):
    wire: Wire


class When(NamedTuple):
    """A branch on a bit that is a fair coin."""

    bit: str
    then: Sequence[Step]
    otherwise: Sequence[Step] = ()


class Note(NamedTuple):
    """Bookkeeping that only the flat form spends gates on: it sets a bit by measuring a qubit at zero."""

    bit: str
    value: bool
    pen: Wire


class Rotate(NamedTuple):
    """R(angle), through the bank if it has the state, else by a word."""

    angle: int
    wire: Wire


class Retry(NamedTuple):
    """Repeats `body` until every checked wire measures zero. Each failure spends `weight` of a shared allowance."""

    body: Sequence[Step]
    checked: Sequence[Wire]
    success: float
    weight: int


class Play(NamedTuple):
    word: Word
    wire: Wire


Step = Union[Gate, Measure, Reset, When, Note, Rotate, Retry, Play]  # noqa: UP007 (the classes refer to it)
ODD = "odd"
"""The bit that an AND's undoing measures into."""


def gates(text: str, **wires: Wire) -> list[Step]:
    """Steps from text such as "h k; cx u k"."""
    parts = (part.split() for part in text.split(";"))
    return [Gate(name, tuple(wires.get(operand, operand) for operand in operands)) for name, *operands in parts]


SHORTHANDS = {
    "s": ("a", gates("t a; t a")),
    "z": ("a", gates("s a; s a")),
    "sdg": ("a", gates("z a; s a")),
    "tdg": ("a", gates("sdg a; t a")),
    "x": ("a", gates("h a; z a; h a")),
    "cz": ("ab", gates("h b; cx a b; h b")),
}
"""Standard gates that the htcx basis has to define."""

COMPOSITES = {
    # k = u·v on a zero qubit: four phases leave i^(uv), which the last two gates take back.
    "and": ("uvk", gates("h k; tdg k; cx v k; t k; cx u k; tdg k; cx v k; t k; h k; s k")),
    "unand": ("uvk", gates("sdg k; h k; tdg k; cx v k; t k; cx u k; tdg k; cx v k; t k; h k")),
    # With c' = c ^ u ^ v, u + v + c' = c + 2·majority. So the majority, left in k, owes R(2θ).
    "halve": ("uvck", gates("cx u c; cx v c; cx c u; cx c v; and u v k; cx c k")),
}
AND_COST = sum(isinstance(step, Gate) and step.name in ("t", "tdg") for step in COMPOSITES["and"][1])
"""In T gates. A halving holds one AND and no other T gate, so it costs the same."""


def clifford(index: int, wire: Wire) -> list[Step]:
    return [Gate(name, (wire,)) for name in cliffords.WORDS[index]]


def exact(eighths: int, wire: Wire) -> list[Step]:
    """R(k·π/4) for odd k."""
    return [Gate(name, (wire,)) for name in (("t",), ("s", "t"), ("z", "t"), ("tdg",))[eighths // 2]]


def undo_and(u: Wire, v: Wire, k: Wire) -> list[Step]:
    """Gidney's erasure by measurement, at no T (arXiv 1709.06648)."""
    return [Gate("h", (k,)), Measure(k, ODD), Reset(k), When(ODD, [Gate("cz", (u, v))])]


def undo_halving(u: Wire, v: Wire, c: Wire, k: Wire) -> list[Step]:
    return [Gate("cx", (c, k)), *undo_and(u, v, k), Gate("cx", (c, v)), Gate("cx", (c, u))]


class Call(NamedTuple):
    """One call of Algorithm 1 on target u, with catalyst c, bank qubit v and carry k.

    Both cases leave what is owed on the carry, so that a level has a single call to the next.
    """

    u: Wire
    c: Wire
    v: Wire
    k: Wire
    full: str = "full"
    owed: str = "owed"

    def inject(self) -> list[Step]:
        settle = When(self.owed, [Gate("cx", (self.u, self.k))], [Note(self.full, False, self.v)])
        return [Gate("cx", (self.u, self.v)), Measure(self.v, self.owed), Reset(self.v), settle]

    def halve(self) -> list[Step]:
        return [Note(self.owed, True, self.k), Gate("h", (self.v,)), Gate("halve", (self.u, self.v, self.c, self.k))]

    def after_injection(self) -> list[Step]:
        return [Gate("cx", (self.u, self.k)), Reset(self.k), *self._notes(full=False)]

    def after_halving(self) -> list[Step]:
        return [*undo_halving(self.u, self.v, self.c, self.k), *self._notes(full=True)]

    def _notes(self, full: bool) -> list[Step]:
        return [Note(self.owed, False, self.k), Note(self.full, full, self.k)]


def spelled_out(note: Note) -> list[Step]:
    measure = Measure(note.pen, note.bit)
    return [Gate("x", (note.pen,)), measure, Reset(note.pen)] if note.value else [measure]


def toss(k: Wire, bit: str) -> list[Step]:
    return [Gate("h", (k,)), Measure(k, bit), Reset(k)]


def coin_rounds(coin: int, digits: int, k: Wire, again: str, heads: str) -> list[list[Step]]:
    """The flat form's coin: each round after the first runs only if `again` is set.

    Tossing stops at round i with probability 2^-(i+1), and the result is then digit i of the coin.
    """
    sequence = [digit == "1" for digit in format(coin, f"0{digits}b").rstrip("0")]
    rounds: list[list[Step]] = []
    for index, digit in enumerate(sequence):
        changes = index == 0 or digit != sequence[index - 1]
        rounds.append([Note(heads, digit, k), *toss(k, again)] if changes else toss(k, again))
    return [*rounds, [Note(heads, False, k)]]


def batch(plan: Batch, wire: Callable[[int], Wire], catalyst: Callable[[int], Wire]) -> list[Step]:
    """Halves every pair, level by level, and then undoes the levels from the last to the first."""
    opening: list[Step] = []
    closings: list[list[Step]] = []
    for level in plan.levels:
        # A lone rotation goes first, while the catalysts that it needs are still at rest.
        opening += [Rotate(level.angle, wire(single)) for single in level.singles]
        if not level.pairs:
            continue
        c, pairs = catalyst(level.angle), [tuple(map(wire, pair)) for pair in level.pairs]
        before, _, after = ops.dressing(2 * level.angle & angles.MASK)
        closing: list[Step] = []
        for u, v, k in pairs:
            opening += [Gate("halve", (u, v, c, k)), *clifford(before, k)]
            closing += clifford(after, k)
        # Each halving left u ^ v on the catalyst. Wind it back to the first, then forward pair by pair.
        parities = [[Gate("cx", (u, c)), Gate("cx", (v, c))] for u, v, _ in pairs]
        closing += [step for parity in parities[1:] for step in parity]
        for index, (u, v, k) in enumerate(pairs):
            closing += [*(parities[index] if index else []), *undo_halving(u, v, c, k)]
        closings.append(closing)
    return opening + [step for closing in reversed(closings) for step in closing]


def of_op(kind: str, argument: int, wires: Sequence[Wire]) -> list[Step]:
    """The steps of an op that needs neither the bank nor a word."""
    if kind == ops.CLIFFORD:
        return clifford(argument, wires[0])
    if kind == ops.EXACT:
        return exact(argument, wires[0])
    if kind == ops.UNAND:
        return undo_and(*wires)
    if kind in (ops.CX, ops.AND):
        return [Gate(kind, tuple(wires))]
    return [Measure(wires[0], "")] if kind == ops.MEASURE else []
