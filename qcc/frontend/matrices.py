"""From the steps of a small gate to its matrix and back, in high precision. The first wire is the lowest bit."""

from __future__ import annotations

from collections.abc import Callable

from qcc import limits
from qcc.frontend import library, templates
from qcc.frontend.templates import Step, Template
from qcc.ir import angles, precise
from qcc.ir.precise import Number, mp

NOISE = 1 << 32
MATRIX_STEPS = 5000
_NEGLIGIBLE = mp.ldexp(1, -560)


def phase_steps(phases: list[int], wires: list[int]) -> list[Step]:
    """The steps of a diagonal gate, from its phase on each basis state: a Möbius transform."""
    terms = list(phases)
    for bit in range(len(wires)):
        for state in range(len(terms)):
            if state >> bit & 1:
                terms[state] -= terms[state ^ 1 << bit]
    return [
        ("p", tuple(wire for bit, wire in enumerate(wires) if state >> bit & 1), angle)
        for state, angle in enumerate(terms)
        if (angle + NOISE) & angles.MASK > 2 * NOISE
    ]


def _call(rows: list[list[Number]], bits: list[int], inner: Template, times: int) -> list[list[Number]]:
    """By squaring, so that a high power costs little."""
    if "precise matrix" not in inner.derived:
        inner.derived["precise matrix"] = of_steps(inner.steps, list(range(inner.width)))
    power, mask = inner.derived["precise matrix"] ** times, sum(1 << bit for bit in bits)
    spread = [sum((local >> i & 1) << bit for i, bit in enumerate(bits)) for local in range(power.rows)]
    whole = mp.zeros(len(rows))
    for state in range(len(rows)):
        for column, low in enumerate(spread):
            whole[state, state & ~mask | low] = power[spread.index(state & mask), column]
    return list((whole * mp.matrix(rows)).tolist())


def of_steps(steps: list[Step], wires: list[int]) -> Number:
    rows = mp.eye(1 << len(wires)).tolist()
    root = mp.sqrt(0.5)
    limits.check(len(steps), MATRIX_STEPS, "steps in a gate with a fractional power")
    for kind, touched, angle in steps:
        if kind == "call":
            rows = _call(rows, [wires.index(wire) for wire in touched], *angle)
        if kind in ("call", "barrier"):
            continue
        mask = sum(1 << wires.index(wire) for wire in touched)
        factor = mp.expj(precise.radians(angle)) if kind == "p" else None
        for high in (state for state in range(len(rows)) if state & mask == mask):
            if kind == "p":
                rows[high] = [entry * factor for entry in rows[high]]
                continue
            low = high ^ 1 << wires.index(touched[-1])
            pairs = list(zip(rows[low], rows[high]))
            if kind == "x":
                rows[low], rows[high] = rows[high], rows[low]
            else:
                rows[low], rows[high] = [(a + b) * root for a, b in pairs], [(a - b) * root for a, b in pairs]
    return mp.matrix(rows)


def _givens_steps(basis: Number, wires: list[int]) -> list[Step]:
    """Controlled rotations that reduce `basis` to a diagonal matrix, pairing states in Gray-code order."""
    order = [state ^ state >> 1 for state in range(basis.rows)]
    rows, steps = basis.tolist(), []
    for done, column in enumerate(order):
        for place in range(len(order) - 1, done, -1):
            keep, clear = order[place - 1], order[place]
            a, b = rows[keep][column], rows[clear][column]
            if abs(b) < _NEGLIGIBLE:
                continue
            twist = mp.arg(a) - mp.arg(b) if abs(a) > _NEGLIGIBLE else mp.zero
            tilt = mp.atan2(abs(b), abs(a))
            cosine, sine, factor = mp.cos(tilt), mp.sin(tilt), mp.expj(twist)
            pairs = [(u, v * factor) for u, v in zip(rows[keep], rows[clear])]
            rows[keep], rows[clear] = (
                [cosine * u + sine * v for u, v in pairs],
                [cosine * v - sine * u for u, v in pairs],
            )
            target = (keep ^ clear).bit_length() - 1
            rotation = Template("", 1, library.p(precise.to_angle(twist), 0) + library.ry(precise.to_angle(-2 * tilt)))
            placed = [*(wire for bit, wire in enumerate(wires) if bit != target), wires[target]]
            flips = [step for bit, wire in enumerate(wires) if not clear >> bit & 1 for step in library.x(wire)]
            steps += library.around(flips, templates.controlled(rotation, len(wires) - 1).placed(placed))
    return steps


def steps_of(matrix: Number, wires: list[int], phase: Callable[[int], int] = lambda angle: angle) -> list[Step]:
    """A unitary, with `phase` applied to each of its eigenphases."""
    # A unitary shares its eigenvectors with a generic Hermitian part, whose solver always converges.
    turned = matrix * mp.expj(mp.sqrt(mp.euler))
    _, basis = mp.eighe(turned + turned.H)
    spectrum = basis.H * matrix * basis
    phases = [phase(precise.to_angle(mp.arg(spectrum[i, i]))) for i in range(matrix.rows)]
    return library.around(_givens_steps(basis, wires), phase_steps(phases, wires))


def same_gate(a: Template, b: Template) -> bool:
    """Up to a global phase, and to the precision of angles that were written as doubles."""
    first, second = (of_steps(template.steps, list(range(template.width))) for template in (a, b))
    overlap = sum(x * mp.conj(y) for x, y in zip(first, second))
    return bool(1 - abs(overlap) / first.rows < 1e-24)
