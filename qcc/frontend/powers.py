"""The `pow` modifier. A fractional power takes each eigenphase in (-π, π]."""

from __future__ import annotations

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import library, templates
from qcc.frontend.reals import Real
from qcc.frontend.templates import Step, Template
from qcc.ir import angles, precise
from qcc.ir.precise import Number, mp

_NOISE = 1 << 32
_NEGLIGIBLE = mp.ldexp(1, -560)
_MATRIX_STEPS = 5000


def power(template: Template, exponent: Real) -> Template:
    if abs(exponent.floor()).bit_length() > limits.ANGLE_BITS:
        raise CompileError(f"this power is too large: the limit is 2^{limits.ANGLE_BITS}")
    if ("power", exponent) not in template.derived:
        template.derived["power", exponent] = _power(template, exponent)
    result: Template = template.derived["power", exponent]
    return result


def _power(template: Template, exponent: Real) -> Template:
    whole = exponent.rest.numerator if not exponent.pi and exponent.rest.denominator == 1 else None
    if whole is not None and abs(whole) == 1:
        return template if whole == 1 else templates.inverse(template)
    frame, core = _conjugated_core(template.steps)
    diagonal = all(kind in ("p", "when") for kind, _, _ in core)
    if diagonal and whole is not None:
        core = [(k, wires, a * whole if k == "p" else (a[0], a[1] * whole)) for k, wires, a in core]
    elif whole is not None and not (abs(whole) > 3 and template.width == 1 and _has_rotations(template)):
        base = template if whole >= 0 else templates.inverse(template)
        steps = base.placed(range(base.width), abs(whole))
        return Template(template.name, template.width, steps, template.gates * abs(whole))
    elif template.varying:
        raise CompileError("a gate with a run-time angle cannot take a fractional power")
    elif diagonal:
        core = _diagonal_power(core, exponent)
    else:
        core = _spectral_power(core, exponent)
    return Template(template.name, template.width, library.around(frame, core), template.gates)


def _has_rotations(template: Template) -> bool:
    plain = not template.varying and template.size == len(template.steps) <= _MATRIX_STEPS
    plain = plain and all(kind != "barrier" for kind, _, _ in template.steps)
    return plain and any(kind == "p" and wires and angle & angles.EIGHTH_MASK for kind, wires, angle in template.steps)


def _conjugated_core(steps: list[Step]) -> tuple[list[Step], list[Step]]:
    """(V, C) with the gate equal to V, C, V†, and C diagonal where that is easy to see."""
    phase = [step for step in steps if step[0] != "call" and not step[1]]
    local = [step for step in steps if step[0] == "call" or step[1]]
    depth = templates.mirror_depth(local)
    frame, core = local[:depth], local[depth : len(local) - depth]
    if len(core) == 1 and core[0][0] in ("x", "h"):
        kind, wires, _ = core[0]
        frame += library.h(wires[-1]) if kind == "x" else library.ry(-angles.EIGHTH, wires[-1])
        core = library.p(angles.HALF, *wires)
    return frame, core + phase


def _raise_phase(angle: int, exponent: Real) -> int:
    principal = angles.HALF + _NOISE - ((angles.HALF + _NOISE - angle) & angles.MASK)
    return precise.to_angle(precise.radians(principal) * exponent.value())


def _phase_steps(phases: list[int], wires: list[int]) -> list[Step]:
    """The steps of a diagonal gate, from its phase on each basis state: a Möbius transform."""
    terms = list(phases)
    for bit in range(len(wires)):
        for state in range(len(terms)):
            if state >> bit & 1:
                terms[state] -= terms[state ^ 1 << bit]
    return [
        ("p", tuple(wire for bit, wire in enumerate(wires) if state >> bit & 1), angle)
        for state, angle in enumerate(terms)
        if (angle + _NOISE) & angles.MASK > 2 * _NOISE
    ]


def _diagonal_power(core: list[Step], exponent: Real) -> list[Step]:
    core = [step for step in core if step[2] & angles.MASK]
    shared = set.intersection(*(set(wires) for _, wires, _ in core)) if core else set()
    wires = sorted({wire for _, touched, _ in core for wire in touched} - shared)
    limits.check(len(wires), limits.DIAGONAL_POWER_QUBITS, "qubits in a diagonal gate with a fractional power")
    masks = [(sum(1 << wires.index(w) for w in touched if w not in shared), angle) for _, touched, angle in core]
    phases = [sum(angle for mask, angle in masks if state & mask == mask) for state in range(1 << len(wires))]
    steps = _phase_steps([_raise_phase(phase, exponent) for phase in phases], wires)
    return [(kind, (*sorted(shared), *touched), angle) for kind, touched, angle in steps]


def _expanded(steps: list[Step]) -> list[Step]:
    flat: list[Step] = []
    for kind, wires, argument in steps:
        if kind != "call":
            flat += [] if kind == "barrier" else [(kind, wires, argument)]
            continue
        inner, times = argument
        limits.check(len(flat) + inner.size * times, _MATRIX_STEPS, "steps in a gate with a fractional power")
        flat += [(k, tuple(wires[w] for w in local), a) for k, local, a in _expanded(inner.steps)] * times
    return flat


def _matrix(steps: list[Step], wires: list[int]) -> Number:
    rows = mp.eye(1 << len(wires)).tolist()
    root = mp.sqrt(0.5)
    for kind, touched, angle in steps:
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


def _spectral_power(core: list[Step], exponent: Real) -> list[Step]:
    wires = sorted({wire for _, touched, _ in core for wire in touched})
    limits.check(len(wires), limits.FRACTIONAL_POWER_QUBITS, "qubits in a gate with a fractional power")
    limits.check(len(core), _MATRIX_STEPS, "steps in a gate with a fractional power")
    if not wires:
        return _diagonal_power(_expanded(core), exponent)
    matrix = _matrix(_expanded(core), wires)
    # A unitary shares its eigenvectors with a generic Hermitian part, whose solver always converges.
    turned = matrix * mp.expj(mp.sqrt(mp.euler))
    _, basis = mp.eighe(turned + turned.H)
    spectrum = basis.H * matrix * basis
    phases = [_raise_phase(precise.to_angle(mp.arg(spectrum[i, i])), exponent) for i in range(matrix.rows)]
    return library.around(_givens_steps(basis, wires), _phase_steps(phases, wires))
