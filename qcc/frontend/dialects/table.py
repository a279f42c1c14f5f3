"""The one table of dialects: whose gates a file may use undefined, the include files, and the non-standard forms."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from qcc.errors import CompileError
from qcc.frontend import library
from qcc.frontend.classical.reals import Real
from qcc.frontend.library import QELIB, STANDARD, Builtin, Steps, around, controlled, fixed, h, p, x
from qcc.ir import precise
from qcc.ir.angles import EIGHTH, HALF, QUARTER

FORMS = {
    "untyped loop": "a loop variable with no type is an early form of OpenQASM 3; it takes the type of its values",
    "colon switch": "a switch with colons and break is an early form of OpenQASM 3; it is read as the standard one",
    "python imaginary": "an imaginary number that ends in j is Python's form; it is read as im",
    "gate on no qubits": "a gate on no qubits is Qiskit's form for a global phase; its body is taken as it stands",
    "reset in gate": "a reset in a gate is Qiskit's form for initialize; the gate is run as a subroutine",
    "no arguments": "a gate that never reads its parameters is called without them, as Qiskit writes mcphase",
    "label": "a gate that never reads its parameters is given a state or a Pauli label, as Qiskit writes them",
    "restated gate": "a standard gate is restated with ctrl @ U as Qiskit means it; the standard gate is taken",
    "global qubits": "a subroutine acts on global qubits that are not its arguments, as AutoQASM writes",
    "controlled U": "this file is MQT's or Braket's, so U under ctrl or pow has their phase, not the specification's",
    "xor": "^ between bits is xor, as pytket writes it in version 2",
    "empty register": "a register of size 0 is left out",
    "abs": "abs is Qiskit's function, and not OpenQASM's; it is the absolute value",
    "conj": "conj is Qiskit's function, and not OpenQASM's; it leaves a real number as it is",
    "barrier on bits": "a barrier on bits is pytket's form; only its qubits are kept",
    "sign": "sign is Qiskit's function, and not OpenQASM's; it is -1, 0 or 1",
}


def _rzx(angle: int) -> Steps:
    return around(h(1), library.rzz(angle))


def _xx_minus_yy(theta: int, beta: int) -> Steps:
    return around(library.rz(-beta, 1), library.rxx(theta // 2) + library.ryy(-(theta // 2)))


def _ms(first: int, second: int, angle: int = QUARTER) -> Steps:
    return around(p(-first, 0) + p(-second, 1), library.rxx(angle))


def _fsim(theta: int, phi: int) -> Steps:
    return library.xy(-2 * theta) + p(-phi, 0, 1)


def _phased_xz(*half_turns: int) -> Steps:
    turn, z, axis = (precise.to_angle(precise.radians(value) * precise.mp.pi) for value in half_turns)
    return around(p(-axis, 0) + h(0), p(turn, 0)) + p(z, 0)


def _named(gates: dict[str, Builtin], names: dict[str, str]) -> dict[str, Builtin]:
    return {alias: gates[name] for alias, name in names.items()}


_QISKIT = QELIB | {
    "ryy": Builtin(1, 2, library.ryy),
    "rzx": Builtin(1, 2, _rzx),
    "r": Builtin(2, 1, library.tilted_x),
    "cs": controlled(STANDARD["s"]),
    "csdg": controlled(STANDARD["sdg"]),
    "ccz": controlled(STANDARD["z"], 2),
    "dcx": fixed(2, x(0, 1) + x(1, 0)),
    "ecr": fixed(2, _rzx(QUARTER) + x(0)),
    "iswap": fixed(2, library.xy(HALF)),
    "xx_plus_yy": Builtin(2, 2, lambda theta, beta: around(library.rz(beta), library.xy(-theta))),
    "xx_minus_yy": Builtin(2, 2, _xx_minus_yy),
    **_named(QELIB, {"c3sx": "c3sqrtx", "rcccx": "rc3x"}),
}
_BRAKET = {
    "xy": Builtin(1, 2, library.xy),
    "pswap": Builtin(1, 2, lambda angle: library.swap() + around(x(0, 1), p(angle, 1))),
    "cphaseshift00": Builtin(1, 2, lambda angle: around(x(0) + x(1), p(angle, 0, 1))),
    "cphaseshift01": Builtin(1, 2, lambda angle: around(x(0), p(angle, 0, 1))),
    "cphaseshift10": Builtin(1, 2, lambda angle: around(x(1), p(angle, 0, 1))),
    "gpi": Builtin(1, 1, lambda phi: around(p(-phi, 0), x(0))),
    "gpi2": Builtin(1, 1, lambda phi: library.tilted_x(QUARTER, phi)),
    "ms": Builtin(3, 2, _ms),
    **_named(_QISKIT, {"i": "id", "si": "sdg", "ti": "tdg", "v": "sx", "vi": "sxdg", "cv": "csx", "prx": "r"}),
    **_named(_QISKIT, {"cnot": "cx", "ccnot": "ccx", "phaseshift": "p", "cphaseshift": "cp"}),
    **_named(_QISKIT, {"xx": "rxx", "yy": "ryy", "zz": "rzz"}),
}
_QUANTINUUM = {
    "ZZ": fixed(2, library.rzz(QUARTER)),
    "Rxxyyzz": Builtin(3, 2, lambda a, b, c: library.rxx(a) + library.ryy(b) + library.rzz(c)),
    **_named(_QISKIT, {"U1q": "r", "u1q": "r", "Rz": "rz", "RZZ": "rzz"}),
}
_BQSKIT = {
    "b": fixed(2, library.rxx(-QUARTER) + library.ryy(-EIGHTH)),
    "fsim": Builtin(2, 2, _fsim),
    "syc": fixed(2, _fsim(QUARTER, HALF // 6)),
    "sqisw": fixed(2, library.xy(QUARTER)),
    "iccx": fixed(3, x(0, 1, 2) + p(QUARTER, 0, 1)),
    "st": fixed(1, p(EIGHTH // 2, 0)),
    "pxz": Builtin(3, 1, _phased_xz),
    "xx": fixed(2, library.rxx(QUARTER)),
    "yy": fixed(2, library.ryy(QUARTER)),
    "zz": fixed(2, library.rzz(QUARTER)),
}
_MQT = {"iswapdg": fixed(2, library.xy(-HALF))}
_CONTROLLABLE = (_QISKIT | _MQT) | {
    "u2": Builtin(2, 1, lambda phi, lam: library.qiskit_u(QUARTER, phi, lam)),
    "u3": QELIB["u"],
    "U": QELIB["u"],
}


class Dialect(NamedTuple):
    owner: str
    gates: dict[str, Builtin]
    versions: tuple[int, ...] = (2, 3)
    may_be_opaque: bool = True
    """False where names are so short or so new that an opaque one is as likely the file's own."""


DIALECTS = (
    Dialect("Qiskit", _QISKIT),
    Dialect("Braket", _BRAKET),
    Dialect("Braket", {"ms": Builtin(2, 2, _ms)}),
    Dialect("Quantinuum", _QUANTINUUM),
    Dialect("BQSKit", _BQSKIT, (2,), may_be_opaque=False),
    Dialect("MQT", _MQT, may_be_opaque=False),
)
"""The first whose gate has the right number of parameters is taken."""
INCLUDES = {
    "stdgates.inc": STANDARD,
    "qelib1.inc": QELIB,
    "hqslib1.inc": QELIB | _QUANTINUUM | _named(_QISKIT, {"cs": "cs", "csdg": "csdg"}),
    "braket_gates.inc": STANDARD | _BRAKET | _named(_QISKIT, {"ecr": "ecr", "iswap": "iswap"}),
}
INCLUDES["hqslib1_dev.inc"] = INCLUDES["hqslib1.inc"]
QUANTINUUM_WORD = 62
"""As near to its 64 bits as leaves room for a sum in a run-time integer."""
_WAITS = re.compile(r"delay|sleep|(order|group)[0-9]+")
_MULTI_CONTROLLED = re.compile(r"mc(x|y|z|p|phase|u1|rx|ry|rz)(?:_gray)?")
_MQT_LAYOUT = re.compile(r"// i( [0-9]+)+\n// o( [0-9]+)*\n")
_BRAKET_MARK = re.compile(r"^(#pragma braket|(c?cnot|[st]i|vi?|i|c?phaseshift)[ (]|b\[0\] = measure )", re.MULTILINE)
_CONTROLLED_U = re.compile(r"(ctrl|pow)[^;]{0,80}@\s*U\s*\(")
_IONQ = frozenset({"gpi", "gpi2", "ms", "zz"})
"""Braket counts their angles in radians, and IonQ's own tools in turns."""


@dataclass
class Origin:
    """What the file has shown so far of the tool that wrote it."""

    opaque: set[str] = field(default_factory=set)
    includes: set[str] = field(default_factory=set)
    is_braket: bool = False

    @property
    def is_quantinuum(self) -> bool:
        return not self.includes.isdisjoint(("hqslib1.inc", "hqslib1_dev.inc"))

    def only_waits(self, name: str) -> bool:
        is_declared = name in self.opaque or "hqslib1_dev.inc" in self.includes
        return name == "delay" or (is_declared and bool(_WAITS.fullmatch(name)))


def find_phaseless_u(text: str, code: str) -> int | None:
    """Where the phase of `U` first matters, if the file shows that it means the `U` without the specification's."""
    if "@" not in code or (found := _CONTROLLED_U.search(code)) is None:
        return None
    is_braket = not re.search(r"\b(include|gate)\b", code) and _BRAKET_MARK.search(text)
    return found.start() if is_braket or _MQT_LAYOUT.match(text) else None


@cache
def _with_controls(name: str, count: int) -> Builtin:
    return controlled(_CONTROLLABLE[name], count)


def _by_rule(name: str, parameters: int, width: int) -> tuple[str, Builtin] | None:
    """MQT adds a `c` for each control. Qiskit's `mc` gates take as many controls as they are given."""
    if (match := _MULTI_CONTROLLED.fullmatch(name)) and width > 1:
        return "Qiskit", _with_controls(match[1], width - 1)
    for count in range(min(len(name) - len(name.lstrip("c")), width), 0, -1):
        base = _CONTROLLABLE.get(name[count:])
        if base and base.parameters == parameters and base.width + count == width:
            return "MQT", _with_controls(name[count:], count)
    return None


def find(name: str, parameters: int, width: int, version: int, origin: Origin) -> tuple[str, Builtin] | None:
    """A gate that is neither defined nor included, and whose it is. Its signature may still be wrong."""
    is_opaque = name in origin.opaque
    found = [
        (dialect.owner, dialect.gates[name])
        for dialect in DIALECTS
        if name in dialect.gates and version in dialect.versions and (dialect.may_be_opaque or not is_opaque)
    ]
    fitting = [entry for entry in found if entry[1].parameters == parameters]
    ruled = None if fitting or is_opaque or version != 2 else _by_rule(name, parameters, width)
    chosen = ruled or next(iter(fitting + found), None)
    origin.is_braket |= version == 3 and chosen is not None and chosen[0] == "Braket" and name not in _IONQ
    return chosen


def check_unit(name: str, arguments: Sequence[Real], version: int, origin: Origin) -> None:
    """Braket writes version 3 and includes nothing, and no count of turns is beyond ±1 or a multiple of π."""
    if name not in _IONQ or not any(argument.rest or argument.pi for argument in arguments):
        return
    is_braket = origin.is_braket or (version == 3 and not origin.includes)
    if name in origin.opaque or not (is_braket or any(a.pi or abs(a.rest) > 1 for a in arguments)):
        raise CompileError(
            f"'{name}' is {'opaque' if name in origin.opaque else 'not defined'}, and the file does not tell whether "
            "its angles are in turns, as IonQ counts them, or in radians, as Braket does",
            f'define it with `gate`; or, for radians, add include "braket_gates.inc"; and no opaque {name}',
        )
