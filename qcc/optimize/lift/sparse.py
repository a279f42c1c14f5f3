"""Two ways to write a table as a few terms. Each gives up early on a table that is dense."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from qcc.maths.arrays import Array
from qcc.optimize.lift import tables, terms
from qcc.optimize.lift.terms import Factor, Form, Term

_MOST_TERMS = 64
_GUESSES = 7


def _leading_term(coefficients: Array, mask: int, tolerance: int) -> Term:
    """A negated factor shows as the opposite coefficient one degree down, and a target as half of that."""
    top, wires = int(coefficients[mask]), tables.ones(mask)
    if len(wires) == 2:
        return Term(tuple(Factor(1 << wire, 1) for wire in wires), tables.to_dyadic(top, tolerance))
    below = {wire: int(coefficients[mask ^ 1 << wire]) for wire in wires}
    negated = [wire for wire in wires if abs(tables.wrap(below[wire] + top)) <= tolerance]
    targets = [wire for wire in wires if abs(tables.wrap(2 * below[wire] + top)) <= tolerance]
    # At π a product is the cheaper reading, since it needs no AND for its last factor.
    target = targets[-1] if targets and abs(tables.wrap(top - tables.HALF)) > tolerance else None
    phase = (top if target is None else below[target]) * (-1) ** len(negated)
    factors = tuple(Factor(1 << wire, int(wire not in negated)) for wire in wires if wire != target)
    return Term(factors, tables.to_dyadic(phase, tolerance), target)


def _by_degree(table: Array, tolerance: int, most: int) -> list[Term] | None:
    """Products of bits or their negations, the longest first."""
    bits = tables.width(table)
    coefficients, found = tables.monomials(table), list[Term]()
    while len(found) <= most:
        degrees = tables.weights(bits) * ~tables.near(coefficients, 0, tolerance)
        mask = int(degrees.argmax())
        if degrees[mask] < 2:
            return found
        found.append(_leading_term(coefficients, mask, tolerance))
        coefficients -= tables.monomials(found[-1].table(bits))
    return None


def _commonest(phases: Array, tolerance: int) -> int:
    guesses = [int(phases[index * 40503 % len(phases)]) for index in range(_GUESSES)]
    return max(guesses, key=lambda guess: int(tables.near(phases, guess, tolerance).sum()))


def _equations(points: list[int], bits: int) -> tuple[Factor, ...] | None:
    """The parities that single out the points, if they are an affine subspace."""
    directions = tables.echelon(point ^ points[0] for point in points)
    if len(points) != 1 << len(directions):
        return None
    pivots = {direction & -direction: direction for direction in directions}
    free = [1 << wire for wire in range(bits) if 1 << wire not in pivots]
    masks = tables.echelon(bit | sum(pivot for pivot, along in pivots.items() if along & bit) for bit in free)
    return tuple(Factor(mask, (mask & points[0]).bit_count() & 1) for mask in masks)


def _by_level(table: Array, tolerance: int, most: int) -> list[Term] | None:
    """For a table that is linear but for a few points: a term for each value, or else for each point."""
    bits, rest = tables.width(table), table.copy()
    for wire in range(bits):
        pairs = rest.reshape(-1, 2, 1 << wire)
        pairs[:, 1] -= _commonest((pairs[:, 1] - pairs[:, 0]).ravel(), tolerance)
    rest -= _commonest(rest, tolerance)
    left, found = ~tables.near(rest, 0, tolerance), list[Term]()
    if 4 * left.sum() > len(table):
        return None
    while left.any() and len(found) <= most:
        phase = int(rest[left.argmax()])
        level = left & tables.near(rest, phase, tolerance)
        left &= ~level
        points = np.flatnonzero(level).tolist()
        whole = _equations(points, bits)
        parts = [whole] if whole else [_equations([point], bits) or () for point in points[: most + 1]]
        found += [Term(factors, tables.to_dyadic(phase, tolerance)) for factors in parts]
    return found if len(found) <= most else None


def forms(table: Array, error: float, rotations: int) -> Iterator[Form]:
    """Phases within about `error` of each other count as equal. The diagonal now takes `rotations` rotations."""
    tolerance, most = int(error / tables.UNIT), min(rotations, _MOST_TERMS)
    products = _by_degree(table, tolerance, most)
    if products is not None:
        yield terms.form(table, products, tolerance)
    if products is None or len(products) > 1:
        levels = _by_level(table, tolerance, most)
        if levels is not None and levels != products:
            yield terms.form(table, levels, tolerance)
