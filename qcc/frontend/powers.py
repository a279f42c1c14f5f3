"""The `pow` modifier. A fractional power takes each eigenphase in (-π, π]."""

from __future__ import annotations

from collections import defaultdict
from functools import partial

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import library, matrices, templates
from qcc.frontend.classical.reals import Real
from qcc.frontend.matrices import MATRIX_STEPS, NOISE
from qcc.frontend.templates import Step, Template
from qcc.ir import angles, precise


def power(template: Template, exponent: Real) -> Template:
    exponent = Real(exponent.rest, exponent.pi)  # A generic power only makes generic angles.
    if abs(exponent.floor()).bit_length() > limits.ANGLE_BITS:
        raise CompileError(f"this power is too large: the limit is 2^{limits.ANGLE_BITS}")
    if exponent not in template.powers:
        template.powers[exponent] = _power(template, exponent)
    return template.powers[exponent]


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
    elif (phases := _as_phases(core)) is not None:
        core = _diagonal_power(phases, exponent)
    else:
        core = _spectral_power(core, exponent)
    return Template(template.name, template.width, library.around(frame, core), template.gates)


def _has_rotations(template: Template) -> bool:
    plain = not template.varying and template.size == len(template.steps) <= MATRIX_STEPS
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


def _as_phases(steps: list[Step]) -> list[Step] | None:
    """One phase for each set of wires, if the steps and the gates that they call hold nothing else."""
    totals: defaultdict[tuple[int, ...], int] = defaultdict(int)
    for kind, wires, argument in steps:
        if kind == "p":
            totals[wires] += argument
            continue
        if kind != "call":
            return None
        inner, times = argument
        if "phases" not in inner.derived:
            inner.derived["phases"] = _as_phases(inner.steps)
        if inner.derived["phases"] is None:
            return None
        for _, local, angle in inner.derived["phases"]:
            totals[tuple(sorted(wires[wire] for wire in local))] += angle * times
    return [("p", wires, angle) for wires, angle in totals.items()]


def _raise_phase(angle: int, exponent: Real) -> int:
    principal = angles.HALF + NOISE - ((angles.HALF + NOISE - angle) & angles.MASK)
    return precise.to_angle(precise.radians(principal) * exponent.value())


def _diagonal_power(core: list[Step], exponent: Real) -> list[Step]:
    core = [step for step in core if step[2] & angles.MASK]
    shared = set.intersection(*(set(wires) for _, wires, _ in core)) if core else set()
    wires = sorted({wire for _, touched, _ in core for wire in touched} - shared)
    limits.check(len(wires), limits.DIAGONAL_POWER_QUBITS, "qubits in a diagonal gate with a fractional power")
    masks = [(sum(1 << wires.index(w) for w in touched if w not in shared), angle) for _, touched, angle in core]
    phases = [sum(angle for mask, angle in masks if state & mask == mask) for state in range(1 << len(wires))]
    steps = matrices.phase_steps([_raise_phase(phase, exponent) for phase in phases], wires)
    return [(kind, (*sorted(shared), *touched), angle) for kind, touched, angle in steps]


def _spectral_power(core: list[Step], exponent: Real) -> list[Step]:
    wires = sorted({wire for _, touched, _ in core for wire in touched})
    limits.check(len(wires), limits.FRACTIONAL_POWER_QUBITS, "qubits in a gate with a fractional power")
    return matrices.steps_of(matrices.of_steps(core, wires), wires, partial(_raise_phase, exponent=exponent))
