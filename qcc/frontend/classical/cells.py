"""Classical variables: what is known of each, and its variable in the output once run-time code needs one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from qcc.errors import CompileError
from qcc.frontend.classical import casts, values
from qcc.frontend.classical.datatypes import Type
from qcc.frontend.classical.flow import Flow
from qcc.frontend.classical.history import STORED, Known, Origin, State
from qcc.frontend.classical.reals import Real
from qcc.frontend.classical.values import Angle, Bits, Duration, Number, Value
from qcc.frontend.emitter import Target
from qcc.ir import classical
from qcc.ir.classical import Expression, Variable


class Cell:
    """A float, a duration or an angle with no width, which exist at compile time only."""

    __slots__ = ("flow", "known", "name", "origins", "serial", "type")

    def __init__(self, flow: Flow, name: str, kind: Type, known: list[Known | None]) -> None:
        self.flow, self.name, self.type, self.known = flow, name, kind, known
        self.origins: dict[int, Origin] = {}
        self.serial = flow.cells = flow.cells + 1

    def state(self, index: int) -> State:
        return self.known[index], STORED

    def restore(self, index: int, state: State) -> None:
        journal = self.flow.journal
        if journal.readers:
            journal.entries.append(((self, index), self.state(index)))
        self.known[index], self.origins[index] = state

    def read(self) -> Value:
        if self.known[0] is None:
            raise CompileError(
                f"'{self.name}' depends on a measurement, and qcc computes only bits, integers and angle[n] at run time"
            )
        return self.known[0]

    def write(self, value: Value) -> None:
        converted = casts.convert(value, self.type)
        self.restore(0, (converted if isinstance(converted, (Real, Angle, Duration)) else None, STORED))

    def pay(self, index: int, origin: Origin) -> None:
        """Put the assignments that `origin` stands for into the output."""


class StoredCell(Cell):
    """A cell with a variable in the output, which is declared when first needed."""

    __slots__ = ("born", "declared", "is_global", "is_used", "position")

    def __init__(self, flow: Flow, name: str, kind: Type, known: list[Known | None], is_global: bool) -> None:
        super().__init__(flow, name, kind, known)
        self.is_global, self.position = is_global, flow.out.position
        self.declared: Variable | None = None
        self.is_used = False
        self.born = flow.start if is_global else flow.out.point()
        """Where it is set to 0. For a global that is the program's start, since an `end` may skip its declaration."""

    def variable(self) -> Variable:
        if self.declared is None:
            storage = "bit" if self.type.kind == "angle" else self.type.kind
            self.declared = self.flow.declare(
                Variable(self.name, storage, self.type.size, self.is_global, self.position)
            )
        return self.declared

    def target(self, index: int) -> Target:
        self.is_used = True
        return self.variable(), None if self.type.size is None or self.type.is_integer else index

    def state(self, index: int) -> State:
        if index not in self.origins:
            self.origins[index] = Origin(self.born)
        return self.known[index], self.origins[index]

    def restore(self, index: int, state: State) -> None:
        if state[0] is None and self.is_global:  # Globals are declared in the order that they become unknown.
            self.variable()
        super().restore(index, state)

    def pay(self, index: int, origin: Origin) -> None:
        for point, value in origin.claim():
            self.flow.out.assign_at(point, self.target(index), value if self.type.is_integer else bool(value))

    def store(self, index: int) -> Target:
        """Make the emitted variable hold the value."""
        self.pay(index, self.state(index)[1])
        return self.target(index)

    def assign(self, index: int, value: Expression) -> None:
        if isinstance(value, tuple):
            self.flow.out.assign(self.target(index), value)
            self.restore(index, (None, STORED))
        else:
            self.restore(index, (value, Origin(self.flow.out.point(), value)))


class IntegerCell(StoredCell):
    __slots__ = ()

    def read(self) -> Number:
        known = self.known[0]
        if isinstance(known, int):
            return Number(self.type, known, known, known)
        return Number(self.type, ("var", self.store(0)[0]), *self.type.bounds)

    def write(self, value: Value) -> None:
        self.assign(0, values.number(casts.to_integer(value, self.type)).expression)


class BitCell(StoredCell):
    """A bit, a bool, a bit register or a sized angle. Each bit is known or not by itself.

    A generic angle has no bits, so each place holds the whole of it.
    """

    __slots__ = ()

    def bit(self, index: int) -> Expression:
        known = self.known[index]
        if known is not None:
            return known is True or (known is not False and values.truth(known))
        if self.is_used and self.origins[index] is STORED:
            return "bit", self.declared, None if self.type.size is None else index
        return "bit", *self.store(index)

    def read(self) -> Value:
        if self.type.size is None:
            return values.boolean(self.bit(0))
        if self.type.kind == "angle" and Angle in map(type, self.known) and len(set(self.known)) == 1:
            return self.known[0]
        if None in self.known or self.type.kind == "angle":
            return Bits(self.type, tuple(map(self.bit, range(len(self.known)))))
        return Bits(self.type, cast("tuple[bool, ...]", tuple(self.known)))

    def write(self, value: Value) -> None:
        if isinstance(value := casts.convert(value, self.type), Angle):
            for index in range(len(self.known)):
                self.restore(index, (value, STORED))
            return
        bits = values.digits(value, len(self.known))
        if self.flow.out.keeps_loops:
            write_bits([(self, index) for index in range(len(bits))], bits)
        else:  # A simulator knows every bit, and needs no history.
            self.known = cast("list[Known | None]", list(bits))

    def trust_zeros(self) -> None:
        """Leaves the zeros of a new global to the machine, as if they had not been assigned."""
        if self.born is None:
            self.origins = {index: origin for index, origin in self.origins.items() if self.known[index] is not False}

    def measure(self, wire: int, index: int) -> None:
        self.restore(index, (self.flow.out.measure(wire, lambda: self.target(index)), STORED))


def new_cell(flow: Flow, name: str, kind: Type, *, is_global: bool = False) -> Cell:
    if kind.is_integer:
        return IntegerCell(flow, name, kind, [0], is_global)
    if kind.is_boolean or kind.is_pattern:
        return new_bits(flow, name, kind, is_global=is_global)
    zero = casts.zero(kind)
    assert isinstance(zero, (Real, Angle, Duration))
    return Cell(flow, name, kind, [zero])


def new_bits(flow: Flow, name: str, kind: Type, *, is_global: bool = False) -> BitCell:
    cell = BitCell(flow, name, kind, [False] * (1 if kind.size is None else kind.size), is_global)
    if is_global and kind.kind != "bool":  # The output leaves it as the source does: declared, and not set.
        cell.born = None
    return cell


Write = tuple[BitCell, int, Expression]


def _reads_no_overwritten_bit(order: Sequence[Write]) -> bool:
    written: set[Target] = set()
    for cell, index, bit in order:
        if not written.isdisjoint(classical.references(bit)):
            return False
        written.add(cell.target(index))
    return True


def write_bits(slots: Sequence[tuple[BitCell, int]], bits: Sequence[Expression]) -> None:
    """All at once: each new bit is computed from the old ones."""
    writes = [(cell, index, bit) for (cell, index), bit in zip(slots, bits)]
    computed: list[Write] = [
        (c, index, bit) for c, index, bit in writes if isinstance(bit, tuple) and bit != ("bit", *c.target(index))
    ]
    order = next((own for own in (computed, computed[::-1]) if _reads_no_overwritten_bit(own)), None)
    if order is None:
        copy = new_bits(slots[0][0].flow, "copy", Type("bit", len(computed)))
        copy.write(Bits.register([bit for _, _, bit in computed]))
        order = [(cell, index, copy.bit(place)) for place, (cell, index, _) in enumerate(computed)]
    for cell, index, bit in (*order, *(write for write in writes if not isinstance(write[2], tuple))):
        cell.assign(index, bit)


def held(flow: Flow, value: Value) -> Value:
    """The value in variables of its own, where later writes cannot reach it and its expression is short."""
    if values.is_known(value):
        return value
    if isinstance(value, values.Varying):
        bits = values.digits(held(flow, Bits.register([bit for bit, _ in value.terms])), len(value.terms))
        return values.Varying(value.constant, tuple(zip(bits, [weight for _, weight in value.terms])))
    if isinstance(value, values.Array):
        return values.Array(value.shape, tuple([held(flow, item) for item in value.items]))
    if isinstance(value, Bits):
        copy = new_bits(flow, "held", Type("bit", len(value.bits)))
        copy.write(Bits.register(value.bits))
        return Bits(value.type, tuple(map(copy.bit, range(len(value.bits)))))
    if not isinstance(value, Number):
        flag = new_bits(flow, "held", Type("bit"))
        flag.write(value)
        return flag.read()
    cell = IntegerCell(flow, "held", value.type if value.type.is_integer else Type("int"), [0], is_global=False)
    cell.write(value)
    stored = cell.read()
    return Number(value.type, stored.expression, value.low, value.high) if value.fits(value.type) else stored
