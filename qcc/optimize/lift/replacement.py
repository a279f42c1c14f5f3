"""The ops that take the place of a window, with the one-qubit runs at its two ends."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from itertools import chain

from qcc.ir import ops
from qcc.ir.ops import Op
from qcc.maths import euler
from qcc.maths.euler import Unitary
from qcc.optimize.lift import commuting, diagonal, exact, states, tables
from qcc.optimize.lift.diagonal import Diagonal
from qcc.optimize.lift.market import Market, Offer
from qcc.optimize.lift.terms import Form

Run = tuple[Op, ...]


def _word(u: Unitary, wire: int, tolerance: float) -> tuple[list[Op], float]:
    word = euler.decompose(u, tolerance)
    return [Op(kind, (wire,), argument, 0) for kind, argument in word], euler.distance(u, euler.of_word(word))


def _z_axis(u: Unitary) -> tuple[float, float, float]:
    """The axis that `u` turns onto Z."""
    across = -2 * u[0] * u[1]
    return across.real, across.imag, abs(u[0]) ** 2 - abs(u[1]) ** 2


def _opening(entry: Unitary, wire: int, tolerance: float) -> tuple[list[Op], Unitary, float]:
    """The ops that turn the wire's axis onto Z, the rotation about Z that `entry` has beyond them, and the error."""
    word, _ = _word(diagonal.onto_z(_z_axis(entry), tolerance), wire, tolerance)
    rest = euler.then(euler.inverse(states.unitary(word)), entry)
    turn: Unitary = cmath.rect(1, cmath.phase(rest[0])), 0
    return word, turn, euler.distance(rest, turn)


def _absorbed(found: Diagonal, leads: Sequence[Run], trails: Sequence[Run], tolerance: float) -> Diagonal:
    """With each wire's next rotation about Z moved into the table, since a look-up applies it for nothing."""
    table, after = found.table.copy(), []
    for wire, (lead, trail) in enumerate(zip(leads, trails)):
        turn = _opening(euler.then(states.unitary(lead), found.before[wire]), wire, tolerance)[1]
        leaving = euler.then(euler.then(turn, found.after[wire]), states.unitary(trail))
        undoing = euler.last_rotation(euler.inverse(leaving), euler.Z_AXIS, tolerance)
        table += tables.parity(len(leads), 1 << wire) * tables.wrap(round(2 * cmath.phase(undoing[0]) / tables.UNIT))
        after.append(euler.then(undoing, found.after[wire]))
    return Diagonal(found.before, table, after, found.error + 8 * euler.ROUNDOFF * len(leads))


def _dressed(
    found: Diagonal, form: Form, leads: Sequence[Run], trails: Sequence[Run], tolerance: float
) -> tuple[list[Op], float]:
    """Each wire is turned onto Z and no further: what is left of its first run commutes through to its last."""
    opening, closing, error = list[Op](), list[Op](), found.error + form.error
    busy = ops.touched(form.body)
    for wire, (lead, trail) in enumerate(zip(leads, trails)):
        entry = euler.then(states.unitary(lead), found.before[wire])
        if wire in busy:
            word, entry, miss = _opening(entry, wire, tolerance)
            opening += word
            error += miss
        leaving = euler.then(entry, euler.of_op(ops.RZ, tables.to_angle(form.linear[wire])))
        word, miss = _word(euler.then(euler.then(leaving, found.after[wire]), states.unitary(trail)), wire, tolerance)
        closing += word
        error += miss + 2 * euler.ROUNDOFF * (len(lead) + len(trail) + 16)
    return ops.fuse_cliffords(opening + form.body + closing), error


def offer(core: Run, leads: Sequence[Run], trails: Sequence[Run], times: int, market: Market) -> Offer | None:
    """For the core together with the run before it and the run after it on each wire."""
    bits, old = len(leads), [*chain(*leads), *core, *chain(*trails)]
    market.work -= states.work(diagonal.STATES, bits) * (len(core) / 3 + 4 * bits)
    found = diagonal.recognise(core, bits)
    if not found:
        return None
    tolerance = max(found.error, min(market.share(old) / 64, 1e-9))
    found = _absorbed(found, leads, trails, tolerance) if market.lookups else found

    def dress(form: Form) -> tuple[list[Op], float]:
        new, error = _dressed(found, form, leads, trails, tolerance)
        if error > market.share(old):
            plain, moved = exact.snapped(old)
            if exact.is_dyadic(plain + new) and exact.equal(plain, new, bits):
                return new, moved
        return new, error

    # T gates that make Toffolis are lifted next in any case, and those may share their ANDs with others.
    rival = commuting.toffolis(old, times, market.copy()) if exact.is_clifford_t(old) else old
    return market.best(found.table, found.error, rival, times, dress)
