"""The text of one LLVM function. The profile has no memory, so a variable is whichever value it was last given."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

Values = dict[str, str]


class Function:
    def __init__(self, types: Mapping[str, str]) -> None:
        """`types` has the LLVM type of each variable. They start at zero."""
        self.types = types
        self.lines = ["entry:"]
        self.label, self.issued = "entry", 0
        self.values: Values = dict.fromkeys(types, "0")

    def _fresh(self, prefix: str) -> str:
        self.issued += 1
        return f"{prefix}{self.issued}"

    def compute(self, instruction: str) -> str:
        value = self._fresh("%v")
        self.lines.append(f"{value} = {instruction}")
        return value

    def _enter(self, label: str) -> None:
        self.lines.append(f"{label}:")
        self.label = label

    def branch(self, condition: str, then: Callable[[], None], otherwise: Callable[[], None] | None) -> None:
        first, second, after = (self._fresh("b") for _ in range(3))
        self.lines.append(f"br i1 {condition}, label %{first}, label %{second if otherwise else after}")
        start = self.label, self.values
        ends = []
        for label, side in ((first, then), (second, otherwise)):
            self.label, self.values = start
            if side:
                self._enter(label)
                side()
                self.lines.append(f"br label %{after}")
            ends.append((self.label, self.values))
        self._enter(after)
        (one_end, one), (other_end, other) = ends
        for name in (name for name in one if one[name] != other[name]) if one is not other else ():
            merged = f"phi {self.types[name]} [{one[name]}, %{one_end}], [{other[name]}, %{other_end}]"
            self.assign(name, self.compute(merged))

    def assign(self, name: str, value: str) -> None:
        self.values = self.values | {name: value}

    def loop(
        self, changing: Iterable[str], test: Callable[[str], str], body: Callable[[], None], counted: bool
    ) -> None:
        """Runs `body` while `test` holds. If it is `counted`, that is given the number of turns so far."""
        head, inside, after = (self._fresh("b") for _ in range(3))
        before, start = self.label, self.values
        self.lines.append(f"br label %{head}")
        self._enter(head)
        phis_at, turns = len(self.lines), self._fresh("%v")
        self.lines.append("")
        merged = {name: self._fresh("%v") for name in changing}
        self.values = at_head = start | merged
        self.lines.append(f"br i1 {test(turns)}, label %{inside}, label %{after}")
        self._enter(inside)
        body()
        phis = [(value, self.types[name], start[name], self.values[name]) for name, value in merged.items()]
        if counted:
            phis.append((turns, "i64", "0", self.compute(f"add i64 {turns}, 1")))
        self.lines[phis_at] = "\n".join(
            f"{value} = phi {kind} [{first}, %{before}], [{later}, %{self.label}]" for value, kind, first, later in phis
        )
        self.lines.append(f"br label %{head}")
        self._enter(after)
        self.values = at_head
