"""Moves a rotation onto the nearest multiple of π/4 where the error that this spends is the better buy."""

from __future__ import annotations

from qcc.budget.shares import Budget
from qcc.ir import angles
from qcc.ir.ops import Program
from qcc.optimize.snap import move_angles


def drop(program: Program, epsilon: float) -> Program:
    uses, budget = program.uses, Budget(epsilon, program.snapping)
    if not uses:
        return program
    reach = angles.from_radians(min(budget.drop_reach(sum(uses.values())), 1))
    near = [angle for angle in uses if angle <= reach or angles.EIGHTH - angle <= reach]
    targets = {angle: angles.nearest_multiple(angle, angles.EIGHTH) for angle in near}
    errors = {angle: angles.distance(angle - target) for angle, target in targets.items()}
    if len(near) == len(uses) and sum(errors[angle] * uses[angle] for angle in near) < budget.dropping(everything=True):
        return move_angles(program, targets)
    moved, spent = {}, 0.0
    for angle in sorted(near, key=errors.__getitem__):
        if spent + errors[angle] * uses[angle] <= budget.dropping(everything=False):
            spent += errors[angle] * uses[angle]
            moved[angle] = targets[angle]
    return move_angles(program, moved)
