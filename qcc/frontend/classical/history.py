"""What is known about each variable, and how that knowledge splits and meets along run-time paths.

A known value is only remembered, with the point where it was assigned. If run-time code later needs
the variable, the assignment is put in at that point. So any set of assignments that is put in gives
the source's values, and a variable that stays known costs nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, TypeAlias

from qcc.frontend.classical.reals import Real
from qcc.frontend.classical.values import Angle, Duration
from qcc.frontend.emitter import Point

if TYPE_CHECKING:
    from qcc.frontend.classical.cells import Cell

Known: TypeAlias = int | Real | Angle | Duration


class Origin:
    """The assignments that a value may come from and that are not in the output yet: one, or those of several paths."""

    __slots__ = ("point", "sources", "value")

    def __init__(self, point: Point | None = None, value: int = 0, sources: list[Origin] | None = None) -> None:
        self.point, self.value, self.sources = point, value, sources or []

    @property
    def is_stored(self) -> bool:
        return self.point is None and not self.sources

    def claim(self) -> Iterator[tuple[Point, int]]:
        """Each assignment that is still owed, once."""
        waiting = [self]
        while waiting:
            origin = waiting.pop()
            if origin.point is not None:
                yield origin.point, origin.value
            waiting += origin.sources
            origin.point, origin.sources = None, []


STORED = Origin()
Slot: TypeAlias = "tuple[Cell, int]"
"""One bit of a register, or the whole of any other variable."""
State: TypeAlias = tuple[Known | None, Origin]
"""The value is None where it depends on a measurement."""


def joined(a: State, b: State) -> State:
    owed = [origin for origin in dict.fromkeys((a[1], b[1])) if not origin.is_stored]
    origin = Origin(sources=owed) if len(owed) > 1 else owed[0] if owed else STORED
    return a[0] if a[0] == b[0] else None, origin


class Journal:
    """The state that each write replaced, kept while some path may still be returned to."""

    def __init__(self) -> None:
        self.entries: list[tuple[Slot, State]] = []
        self.readers = 0

    def changes(self, since: int) -> dict[Slot, State]:
        """Each slot that was written since a mark, with its state at the mark."""
        found: dict[Slot, State] = {}
        for slot, state in self.entries[since:]:
            found.setdefault(slot, state)
        return found


class Meeting:
    """A point that several paths lead to. After it, what they all agree on is still known."""

    __slots__ = ("journal", "mark", "states")

    def __init__(self, journal: Journal) -> None:
        self.journal = journal
        self.mark: int | None = None
        self.states: dict[Slot, State] = {}
        """A slot that is not here had, at every arrival, the state that it had at the mark."""

    @property
    def is_reached(self) -> bool:
        return self.mark is not None

    def arrive(self) -> None:
        if self.mark is None:
            self.journal.readers += 1
        else:
            for slot, earlier in self.changes().items():
                self.states[slot] = joined(self.states.get(slot, earlier), slot[0].state(slot[1]))
        self.mark = len(self.journal.entries)

    def changes(self) -> dict[Slot, State]:
        return {} if self.mark is None else self.journal.changes(self.mark)

    def resume(self) -> None:
        """Go on from here, forgetting whatever was written after the last arrival."""
        states = self.changes() | self.states
        self.abandon()
        for (cell, index), state in states.items():
            cell.restore(index, state)

    def abandon(self) -> None:
        if self.mark is not None:
            self.mark, self.states = None, {}
            self.journal.readers -= 1
            if not self.journal.readers:
                self.journal.entries.clear()
