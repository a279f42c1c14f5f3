"""A gadget's steps, cut down to what moves the depth of a wire."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from qcc.ir import gadgets
from qcc.ir.gadgets import Gate, Step, When

Depths = list[float]
"""For each wire, the longest chain of T gates that ends on it."""
Link = tuple[int, int, int]
"""Two wires, or one wire twice, and the T gates by which both then pass the deeper of them."""


def links(steps: Iterable[Step]) -> Iterator[Link]:
    """For steps on numbered wires. A branch holds only Cliffords, and is taken."""
    for step in steps:
        if type(step) is When:
            yield from links(step.then)
        elif type(step) is Gate and step.name in _COMPOSITES:
            yield from ((int(step.wires[a]), int(step.wires[b]), t) for a, b, t in _COMPOSITES[step.name])
        elif type(step) is Gate and (step.name in ("t", "tdg") or len(step.wires) == 2):
            yield int(step.wires[0]), int(step.wires[-1]), 2 - len(step.wires)


def follow(depths: Depths, chain: Iterable[Link], wires: Sequence[int]) -> None:
    for a, b, t_count in chain:
        a, b = wires[a], wires[b]
        first, second = depths[a], depths[b]
        depths[a] = depths[b] = (first if first > second else second) + t_count


_COMPOSITES: dict[str, list[Link]] = {}
for _name, (_formals, _body) in gadgets.COMPOSITES.items():
    _COMPOSITES[_name] = list(
        links(
            Gate(gate.name, tuple(_formals.index(str(wire)) for wire in gate.wires))
            for gate in _body
            if isinstance(gate, Gate)
        )
    )
