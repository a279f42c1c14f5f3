"""Run-time branches, loops and jumps as regions of the IR.

The IR has no jumps. One that depends on a measurement sets a flag, and what it skips goes under a test of that flag.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from qcc.frontend.classical.history import Journal, Meeting
from qcc.frontend.emitter import Emitter, Point, Recording
from qcc.ir import classical
from qcc.ir.classical import Expression, Variable
from qcc.ir.ops import Op, Program

Action = Callable[[], object]


class Jumped(Exception):
    """No path goes on from here."""


class Label(Meeting):
    """Where a `break`, `continue`, `return` or `end` leads."""

    __slots__ = ("flag", "name", "owed")

    def __init__(self, name: str, flow: Flow) -> None:
        super().__init__(flow.journal)
        self.name = name
        self.flag: Variable | None = None
        self.owed: list[tuple[Point | None, bool]] = [(flow.out.point(), False)]
        """Writes to the flag, which are put in only once it is tested."""


@dataclass(slots=True)
class Stretch:
    """Code that is run as a unit: a side of a branch, a turn of a loop, or all that one label ends."""

    base: list[Op]
    """The block that it started in."""
    jumps: dict[Label, None] = field(default_factory=dict)
    """The labels beyond it that some path has left for."""
    goes_on: bool = True
    """Whether some path reaches its end."""


class Flow:
    def __init__(self, out: Emitter, program: Program) -> None:
        self.out, self.program = out, program
        self.journal = Journal()
        self.start = out.point()
        self.cells = 0
        """How many have been made, which tells those from before a loop from those within it."""
        self.stretches = [Stretch(out.block)]
        self.rehearsed: set[Label] | None = None
        """While a loop is only tried out, the labels that were made since: jumps to others leave no trace."""

    def declare(self, variable: Variable) -> Variable:
        self.program.declarations.append(variable)
        return variable

    def label(self, name: str) -> Label:
        label = Label(name, self)
        if self.rehearsed is not None:
            self.rehearsed.add(label)
        return label

    def jump(self, label: Label) -> None:
        if self.rehearsed is None or label in self.rehearsed:
            label.arrive()
            label.owed.append((self.out.point(), True))
        self.stretches[-1].jumps[label] = None
        raise Jumped

    def none_taken(self, labels: Iterable[Label]) -> Expression:
        flags = []
        for label in labels:
            label.flag = label.flag or self.declare(Variable(label.name, "bit", None, position=self.out.position))
            for point, value in label.owed:
                self.out.assign_at(point, (label.flag, None), value)
            label.owed.clear()
            flags.append(classical.negate(("bit", label.flag, None)))
        return classical.conjunction(*flags)

    def run(self, action: Action) -> Stretch:
        """Runs it, and returns to the block that it started in."""
        out = self.out
        stretch = Stretch(out.block)
        self.stretches.append(stretch)
        try:
            action()
        except Jumped:
            stretch.goes_on = False
        finally:
            self.stretches.pop()
            out.block = stretch.base
        return stretch

    def record(self, action: Action, times: int = 1) -> tuple[Recording, Stretch]:
        """Runs it into a block of its own, which the caller may use or drop."""
        with self.out.recording(times) as recording:
            stretch = self.run(action)
        return recording, stretch

    def carry_on(self, jumps: Iterable[Label], goes_on: bool) -> None:
        """After a stretch: what follows runs only on the paths that did not jump."""
        current, taken = self.stretches[-1], dict.fromkeys(jumps)
        current.jumps |= taken
        if not goes_on:
            raise Jumped
        if taken:
            self.out.guard(current.base, self.none_taken(current.jumps))

    def until(self, label: Label, action: Action) -> bool:
        """Runs code that `label` stands at the end of. Says whether some path jumped to it."""
        stretch = self.run(action)
        stretch.jumps.pop(label, None)
        is_reached = label.is_reached
        if is_reached:
            if stretch.goes_on:
                label.arrive()
            label.resume()
        if stretch.jumps or not stretch.goes_on:
            self.carry_on(stretch.jumps, stretch.goes_on or is_reached)
        return is_reached

    def branch(self, condition: Expression, then: Action, otherwise: Action = lambda: None) -> None:
        if not isinstance(condition, tuple):
            (then if condition else otherwise)()
            return
        start, end = Meeting(self.journal), Meeting(self.journal)
        sides = []
        for action in (then, otherwise):
            start.arrive()
            sides.append(self.record(action))
            if sides[-1][1].goes_on:
                end.arrive()
            start.resume()
        goes_on = end.is_reached
        end.resume()
        self.out.branch(condition, sides[0][0], sides[1][0])
        self.carry_on(sides[0][1].jumps | sides[1][1].jumps, goes_on)
