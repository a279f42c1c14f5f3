"""Moves a rotation onto the nearest multiple of π/4 where the error that this spends is the better buy."""

from __future__ import annotations

from qcc.ir import angles
from qcc.ir.ops import Program
from qcc.optimize.snap import move_angles

_REACH = 8
"""A rotation goes if it is within this many fair shares of the error."""
_SHARE = 0.5


def drop(program: Program, budget: float) -> Program:
    uses = program.uses
    if not uses:
        return program
    reach = angles.from_radians(min(_REACH * budget / sum(uses.values()), 1))
    near = [angle for angle in uses if angle <= reach or angles.EIGHTH - angle <= reach]
    targets = {angle: angles.nearest_multiple(angle, angles.EIGHTH) for angle in near}
    errors = {angle: angles.distance(angle - target) for angle, target in targets.items()}
    if len(near) == len(uses) and sum(errors[angle] * uses[angle] for angle in near) < budget:
        return move_angles(program, targets)
    moved, spent = {}, 0.0
    for angle in sorted(near, key=errors.__getitem__):
        if spent + errors[angle] * uses[angle] <= _SHARE * budget:
            spent += errors[angle] * uses[angle]
            moved[angle] = targets[angle]
    return move_angles(program, moved)
