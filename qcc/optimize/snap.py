"""Makes angles that differ by float noise equal, and charges the difference."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from dataclasses import replace

from qcc.budget.shares import Budget
from qcc.ir import angles, ops
from qcc.ir.ops import Op, Program

_NOISE = 1e-9
_DYADIC_STEP = angles.HALF >> 12
_LINKED_ANGLES = 4000
_LINK_DOUBLINGS = (1, 2, 3)
_SPARE_BITS = 1 << 128
"""Low bits cleared in the last angle of a family, so that it can be halved exactly."""


def _to_dyadic(angle: int, reach: int, noise: int) -> int:
    if angle <= reach or angles.EIGHTH - angle <= reach:
        return angles.nearest_multiple(angle, angles.EIGHTH)
    nearest = angles.nearest_multiple(angle, min(_DYADIC_STEP, 1 << (angle.bit_length() - 1)))
    return nearest if abs(nearest - angle) <= noise else angle


def _cluster(uses: dict[int, int], reach: int, noise: int) -> dict[int, int]:
    """Where each angle that moves goes."""
    moved: dict[int, int] = {}
    anchor = -angles.TURN
    low, high, mask, band = max(_DYADIC_STEP, reach), angles.EIGHTH - reach, _DYADIC_STEP - 1, 2 * noise
    for angle in sorted(uses):
        # Most angles are plainly near no dyadic one, and this test is far quicker than the full one.
        plain = low < angle < high and (angle + noise) & mask > band
        target = angle if plain else _to_dyadic(angle, reach, noise)
        if target == angle and angle - anchor <= reach:
            target = anchor
        anchor = target
        if target != angle:
            moved[angle] = target
    return moved


def _link_doublings(uses: dict[int, int], noise: int) -> dict[int, int]:
    """Move each angle that nearly doubles into another so that it does exactly, and they share a chain."""
    family = sorted(sorted(uses, key=uses.__getitem__, reverse=True)[:_LINKED_ANGLES])
    halves: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    linked = set()
    for angle in family:
        for doublings in _LINK_DOUBLINGS:
            image = angles.canonical(angle << doublings)
            at = bisect_left(family, image - noise)
            if at < len(family) and family[at] <= image + noise and family[at] != angle:
                halves[family[at]].append((angle, doublings))
                linked.add(angle)
                break
    moved: dict[int, int] = {}
    for root in sorted(halves, key=linked.__contains__):
        if root in moved:
            continue
        moved[root] = angles.nearest_multiple(root, _SPARE_BITS)
        waiting = [root]
        while waiting:
            parent = waiting.pop()
            for angle, doublings in halves.get(parent, ()):
                quarters, negative, _ = angles.fold(angle << doublings)
                exact = (quarters * angles.QUARTER + (-moved[parent] if negative else moved[parent])) >> doublings
                if angle not in moved and abs(exact - angle) <= noise:
                    moved[angle] = exact
                    waiting.append(angle)
    return moved


def move_angles(program: Program, moved: dict[int, int]) -> Program:
    """Replace canonical angles, and charge each use."""
    if all(old == new for old, new in moved.items()):
        return program
    charges: Counter[int] = Counter()
    cache: dict[int, int] = {}

    def rewrite(block: list[Op], times: int) -> list[Op]:
        result: list[Op] = []
        for op in block:
            kind, wires, angle, position = op
            if kind == ops.RZ or kind == ops.MCP:
                if angle not in cache:
                    _, negative, old = angles.fold(angle)
                    new = moved.get(old, old)
                    cache[angle] = angle + (old - new if negative else new - old)
                if cache[angle] != angle:
                    # A phase on one basis state spreads the spectrum exactly as a rotation does.
                    charges[cache[angle] - angle] += times
                    if kind == ops.RZ:
                        result += ops.phase_op(wires[0], cache[angle], position)
                    elif cache[angle] & angles.MASK:
                        result.append(Op(kind, wires, cache[angle] & angles.MASK, position))
                    continue
            result.append(op)
        return result

    program = ops.map_blocks(program, rewrite)
    return replace(program, snapping=program.snapping + sum(n * angles.distance(by) for by, n in charges.items()))


def to_cliffords(program: Program, epsilon: float) -> Program:
    """Only the angles that are quarter turns but for float noise."""
    noise = angles.from_radians(min(Budget(epsilon).snap(sum(program.uses.values())), _NOISE))
    return move_angles(program, {angle: 0 for angle in program.uses if angle <= noise})


def snap(program: Program, epsilon: float, *, link: bool = False) -> Program:
    uses = program.uses
    reach = Budget(epsilon).snap(sum(uses.values()))
    noise = angles.from_radians(min(reach, _NOISE))
    if link:
        return move_angles(program, _link_doublings(uses, noise))
    return move_angles(program, _cluster(uses, angles.from_radians(reach), noise))
