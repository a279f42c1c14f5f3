"""The standard gates, with their exact phases. One test checks each against an independent matrix."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from qcc.frontend import templates
from qcc.frontend.templates import Step, Template, inverse_steps
from qcc.ir.angles import EIGHTH, HALF, QUARTER

Steps = list[Step]


class Builtin(NamedTuple):
    parameters: int
    width: int
    build: Callable[..., Steps]


def h(*wires: int) -> Steps:
    return [("h", wires, None)]


def x(*wires: int) -> Steps:
    return [("x", wires, None)]


def p(angle: int, *wires: int) -> Steps:
    return [("p", wires, angle)]


def around(frame: Steps, core: Steps) -> Steps:
    return frame + core + inverse_steps(frame)


def z_to_y(wire: int) -> Steps:
    return p(-QUARTER, wire) + h(wire)


def rz(angle: int, wire: int = 0) -> Steps:
    return p(angle, wire) + p(-(angle // 2))


def ry(angle: int, wire: int = 0) -> Steps:
    return around(z_to_y(wire), rz(angle, wire))


def rx(angle: int, wire: int = 0) -> Steps:
    return around(h(wire), rz(angle, wire))


def _spec_u(theta: int, phi: int, lam: int, phase: int = 0) -> Steps:
    return p(lam, 0) + around(z_to_y(0), p(theta, 0)) + p(phi, 0) + p(phase)


def qiskit_u(theta: int, phi: int, lam: int, phase: int = 0) -> Steps:
    return _spec_u(theta, phi, lam, phase - theta // 2)


def _u3(theta: int, phi: int, lam: int) -> Steps:
    return _spec_u(theta, phi, lam, -((theta + phi + lam) // 2))


def rzz(angle: int) -> Steps:
    return around(x(0, 1), rz(angle, 1))


def rxx(angle: int) -> Steps:
    return around(h(0) + h(1), rzz(angle))


def ryy(angle: int) -> Steps:
    return around(z_to_y(0) + z_to_y(1), rzz(angle))


def xy(angle: int) -> Steps:
    return rxx(-(angle // 2)) + ryy(-(angle // 2))


def tilted_x(theta: int, phi: int) -> Steps:
    return around(p(-phi, 0), rx(theta))


def _root_x(angle: int, *wires: int) -> Steps:
    return around(h(wires[-1]), p(angle, *wires))


def swap() -> Steps:
    return around(x(1, 0), x(0, 1))


def _toggle(control: int, target: int) -> Steps:
    """Two T gates around a CNOT: the block that relative-phase Toffolis are made of."""
    return p(EIGHTH, target) + x(control, target) + p(-EIGHTH, target)


def _rc3x() -> Steps:
    outer = around(h(3), _toggle(2, 3))
    return outer + (x(0, 3) + _toggle(1, 3)) * 2 + outer


def controlled(gate: Builtin, count: int = 1) -> Builtin:
    def build(*arguments: int) -> Steps:
        return templates.controlled(Template("", gate.width, gate.build(*arguments)), count).steps

    return Builtin(gate.parameters, gate.width + count, build)


def fixed(width: int, steps: Steps) -> Builtin:
    return Builtin(0, width, steps.copy)


CORE = {"U": Builtin(3, 1, _spec_u), "gphase": Builtin(1, 0, p)}

STANDARD = {
    "id": fixed(1, []),
    "x": fixed(1, x(0)),
    "y": fixed(1, around(p(-QUARTER, 0), x(0))),
    "z": fixed(1, p(HALF, 0)),
    "h": fixed(1, h(0)),
    "s": fixed(1, p(QUARTER, 0)),
    "sdg": fixed(1, p(-QUARTER, 0)),
    "t": fixed(1, p(EIGHTH, 0)),
    "tdg": fixed(1, p(-EIGHTH, 0)),
    "sx": fixed(1, _root_x(QUARTER, 0)),
    "p": Builtin(1, 1, lambda angle: p(angle, 0)),
    "rx": Builtin(1, 1, rx),
    "ry": Builtin(1, 1, ry),
    "rz": Builtin(1, 1, rz),
    "u2": Builtin(2, 1, lambda phi, lam: _u3(QUARTER, phi, lam)),
    "u3": Builtin(3, 1, _u3),
    "swap": fixed(2, swap()),
    "cu": controlled(Builtin(4, 1, qiskit_u)),
}
STANDARD |= {"c" + name: controlled(STANDARD[name]) for name in ("x", "y", "z", "h", "p", "rx", "ry", "rz", "swap")}
STANDARD["ccx"] = controlled(STANDARD["x"], 2)
STANDARD |= {alias: STANDARD[name] for alias, name in {"CX": "cx", "phase": "p", "u1": "p", "cphase": "cp"}.items()}

QELIB = STANDARD | {
    "u": Builtin(3, 1, qiskit_u),
    "u0": Builtin(1, 1, lambda _: []),
    "sxdg": fixed(1, _root_x(-QUARTER, 0)),
    "cu1": STANDARD["cp"],
    "cu3": controlled(Builtin(3, 1, qiskit_u)),
    "csx": controlled(STANDARD["sx"]),
    "rxx": Builtin(1, 2, rxx),
    "rzz": Builtin(1, 2, rzz),
    "rccx": fixed(3, around(h(2) + _toggle(1, 2), x(0, 2))),
    "rc3x": fixed(4, _rc3x()),
    "c3x": controlled(STANDARD["x"], 3),
    "c3sqrtx": controlled(STANDARD["sx"], 3),
    "c4x": controlled(STANDARD["x"], 4),
}
