"""A gate as steps with exact phases, and the `inv` and `ctrl` modifiers on it.

A step is (kind, wires, argument). "h" and "x" act on their last wire where all the others are 1.
"p" is a phase where all its wires are 1, so with no wires it is a global phase. "when" is a "p"
under a run-time condition. "call" runs another template a number of times. "barrier" is one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from qcc import limits
from qcc.frontend.classical.reals import Real
from qcc.ir import angles
from qcc.ir.ops import Op, Routine

Step = tuple[str, tuple[int, ...], Any]
INLINE_STEPS = 64
"""A larger gate is referred to rather than copied, so nested definitions take little memory."""


class Template:
    inverse: Template | None = None
    ops: list[Op] | None = None
    routine: Routine | None = None
    """These three are worked out on first use."""

    def __init__(self, name: str, width: int, steps: list[Step], gates: int = 1) -> None:
        self.name, self.width, self.steps = name, width, steps
        self.gates = gates
        """How many gates of the standard library it stands for."""
        self.size, self.varying = len(steps), False
        for kind, _, argument in steps:
            if kind == "call":
                self.size += argument[0].size * argument[1] - 1
            elif kind == "when":
                self.varying = True
        limits.check(self.size, limits.EXECUTED_GATES, "gates after expansion")
        self.controlled: dict[int, Template] = {}
        self.powers: dict[Real, Template] = {}
        self.derived: dict[str, Any] = {}
        """For other modules to keep what they work out from it, such as its matrix."""

    def placed(self, wires: Sequence[int], times: int = 1) -> list[Step]:
        if self.size * times > INLINE_STEPS and not self.varying:
            return [("call", tuple(wires), (self, times))]
        limits.check(len(self.steps) * times, limits.STORED_GATES, "gates after expansion")
        steps = [(kind, tuple([wires[w] for w in local]), argument) for kind, local, argument in self.steps]
        return steps * times if steps else []


def inverse_steps(steps: Sequence[Step]) -> list[Step]:
    undone: list[Step] = []
    for kind, wires, argument in reversed(steps):
        if kind == "p":
            argument = -argument
        elif kind == "when":
            argument = (argument[0], -argument[1])
        elif kind == "call":
            argument = (inverse(argument[0]), argument[1])
        undone.append((kind, wires, argument))
    return undone


def inverse(template: Template) -> Template:
    if template.inverse is None:
        template.inverse = Template(template.name, template.width, inverse_steps(template.steps), template.gates)
        template.inverse.inverse = template
    return template.inverse


def undoes(first: Step, second: Step) -> bool:
    if first[:2] != second[:2] or first[0] == "when":
        return False
    if first[0] == "p":
        return not (first[2] + second[2]) & angles.MASK
    return first[0] != "call" or (first[2][0].inverse, first[2][1]) == second[2]


def _self_cancelling(steps: Sequence[Step], candidates: Iterable[int]) -> set[int]:
    """The candidates that cancel in nested pairs once the other steps are taken away."""
    open_steps: defaultdict[int, list[int]] = defaultdict(list)
    paired: set[int] = set()
    for index in candidates:
        stacks = [open_steps[wire] for wire in steps[index][1]]
        latest = {stack[-1] if stack else -1 for stack in stacks}
        partner = latest.pop() if len(latest) == 1 else -1
        if partner >= 0 and undoes(steps[partner], steps[index]):
            paired |= {partner, index}
            for stack in stacks:
                stack.pop()
        else:
            for stack in stacks:
                stack.append(index)
    return paired


def mirror_depth(steps: Sequence[Step]) -> int:
    """How many steps at the start are undone by as many at the end."""
    depth = 0
    while 2 * depth + 1 < len(steps) and undoes(steps[depth], steps[-1 - depth]):
        depth += 1
    return depth


def _needing_no_control(steps: Sequence[Step]) -> set[int]:
    """Steps whose product is the identity: with the controls off they do nothing, so they need none."""
    local = [i for i, step in enumerate(steps) if step[1]]
    depth = mirror_depth([steps[i] for i in local])
    core = local[depth : len(local) - depth]
    free = set(local) - set(core)
    quarter_turns = {i for i in core if steps[i][0] == "p" and not steps[i][2] & angles.QUARTER_MASK}
    moves = {i for i in core if steps[i][0] in ("h", "x")}
    return free | max((_self_cancelling(steps, sorted(chosen)) for chosen in (moves, moves | quarter_turns)), key=len)


def controlled(template: Template, count: int) -> Template:
    """The template under `count` controls, which come first among its wires."""
    if count not in template.controlled:
        controls, free = tuple(range(count)), _needing_no_control(template.steps)
        limits.check(len(template.steps) * count, limits.STORED_GATES, "gates after expansion")
        steps: list[Step] = []
        for index, (kind, wires, argument) in enumerate(template.steps):
            wires = tuple([wire + count for wire in wires])
            if index not in free:
                wires = controls + wires
                if kind == "call":
                    argument = (controlled(argument[0], count), argument[1])
            steps.append((kind, wires, argument))
        template.controlled[count] = Template(template.name, template.width + count, steps, template.gates)
    return template.controlled[count]


def negatively_controlled(template: Template, count: int) -> Template:
    flips: list[Step] = [("x", (wire,), None) for wire in range(count)]
    inner = controlled(template, count)
    return Template(inner.name, inner.width, flips + inner.steps + flips[::-1], inner.gates)
