"""A circuit's gates as statements. Controls stay modifiers, and a composite gate stays one defined gate."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from qiskit.circuit import (
    AnnotatedOperation,
    Barrier,
    ControlledGate,
    ControlModifier,
    Gate,
    InverseModifier,
    Operation,
    QuantumCircuit,
)
from qiskit.circuit.library import GlobalPhaseGate, MCMTGate, UnitaryGate

from qcc.circuits import naming
from qcc.circuits.definitions import definition, is_standard
from qcc.errors import CompileError

_SAME_NAME = (
    "id x y z h s sdg t tdg sx sxdg p u u1 rx ry rz rxx rzz swap cx cy cz ch cp crx cry crz csx cu cu1 cu3 ccx cswap"
)
INCLUDED = {name: name for name in _SAME_NAME.split()} | {"rccx": "rccx", "rcccx": "rc3x", "c3sx": "c3sqrtx"}
"""Qiskit's gates that qelib1.inc has with the same phase, and their names there."""


class Call(NamedTuple):
    text: str
    """A statement up to its operands."""
    error: float = 0.0


def included(name: str, parameters: Sequence[float]) -> str:
    return INCLUDED[name] + (f"({', '.join(map(naming.angle, parameters))})" if parameters else "")


def _controls(count: int, state: int) -> str:
    if count and state == (1 << count) - 1:
        return f"ctrl({count}) @ "
    return "".join("ctrl @ " if state >> place & 1 else "negctrl @ " for place in range(count))


class Gates:
    def __init__(self, identifiers: naming.Identifiers) -> None:
        self.identifiers = identifiers
        self.defined: dict[tuple[int, str], str] = {}
        """The name of each width and body, callees first."""
        self.known: dict[tuple[int, bool], tuple[Operation, Call | None]] = {}
        """By identity. Holding the operation keeps that from being used again."""

    def declarations(self) -> list[str]:
        return [
            f"gate {name} {', '.join(_formals(width))} {{ {body} }}" for (width, body), name in self.defined.items()
        ]

    def calls(self, operation: Operation, wires: Sequence[str], phased: bool = False) -> list[Call] | None:
        """Whole statements, or None if it is not unitary. Global phases are kept only if `phased`, under a modifier."""
        if isinstance(operation, GlobalPhaseGate) and not phased:
            return []
        if isinstance(operation, Barrier):
            return [Call(f"barrier {', '.join(wires)};")] if wires else []
        is_small = is_standard(operation) and not isinstance(operation, (ControlledGate, GlobalPhaseGate))
        if isinstance(operation, Gate) and (
            (is_small and operation.name not in INCLUDED) or (isinstance(operation, UnitaryGate) and len(wires) <= 2)
        ):
            return self._opened(operation, wires, phased)  # Each has its own angles, so a definition would not pay.
        call = self._call(operation, phased)
        return call and [Call(f"{call.text} {', '.join(wires)};", call.error)]

    def _opened(self, operation: Operation, wires: Sequence[str], phased: bool) -> list[Call] | None:
        circuit, error = definition(operation)
        found = self._body(circuit, wires, phased)
        return found if found is None or not error else [*found, Call("", error)]

    def _body(self, circuit: QuantumCircuit, wires: Sequence[str], phased: bool) -> list[Call] | None:
        names = dict(zip(circuit.qubits, wires))
        found = [Call(f"gphase({naming.angle(circuit.global_phase)});")] if phased and circuit.global_phase else []
        for instruction in circuit.data:
            own = self.calls(instruction.operation, [names[qubit] for qubit in instruction.qubits], phased)
            if own is None:
                return None
            found += own
        return found

    def _call(self, operation: Operation, phased: bool) -> Call | None:
        if isinstance(operation, GlobalPhaseGate):
            return Call(f"gphase({naming.angle(operation.params[0])})")
        if is_standard(operation) and operation.name in INCLUDED:
            return Call(included(operation.name, operation.params))
        if operation.num_clbits or operation.name in ("reset", "delay", "store") or hasattr(operation, "blocks"):
            return None
        if (id(operation), phased) not in self.known:
            self.known[id(operation), phased] = operation, self._define(operation, phased)
        return self.known[id(operation), phased][1]

    def _define(self, operation: Operation, phased: bool) -> Call | None:
        formals = _formals(operation.num_qubits)
        body = self._modified(operation, formals) or self._opened(operation, formals, phased)
        if body is None:
            return None
        error = sum(call.error for call in body)
        if not formals:
            return Call(f"gphase({naming.angle(definition(operation)[0].global_phase)})")
        key = len(formals), " ".join(call.text for call in body if call.text)
        if key not in self.defined:
            self.defined[key] = self.identifiers.new(f"{operation.name}_gate")
        return Call(self.defined[key], error)

    def _base(self, operation: Operation) -> Call:
        call = self._call(operation, phased=True)
        if call is None:
            raise CompileError(f"'{operation.name}' is not unitary, so it cannot be controlled, inverted or repeated")
        return call

    def _modified(self, operation: Operation, wires: Sequence[str]) -> list[Call] | None:
        if isinstance(operation, AnnotatedOperation):
            text, error = self._base(operation.base_op)
            for modifier in operation.modifiers:
                if isinstance(modifier, ControlModifier):
                    text = _controls(modifier.num_ctrl_qubits, modifier.ctrl_state) + text
                elif isinstance(modifier, InverseModifier):
                    text = f"inv @ {text}"
                else:
                    power = naming.real(modifier.power)
                    text, error = (
                        f"pow({round(power) if power.is_integer() else power}) @ {text}",
                        error * math.ceil(abs(power)),
                    )
            return [Call(f"{text} {', '.join(wires)};", error)]
        if not isinstance(operation, ControlledGate):
            return None
        base, count = operation.base_gate, operation.num_ctrl_qubits
        targets = [[wire] for wire in wires[count:]] if isinstance(operation, MCMTGate) else [list(wires[count:])]
        # Some gates have work qubits, or a phase, that their base gate knows nothing of.
        if len(targets[0]) != base.num_qubits or (base.name == "u" and len(operation.params) > 3):
            return None
        if not is_standard(base) and base.definition and base.definition.parameters:
            return None  # Qiskit binds the parameters of the whole gate's definition only.
        text, error = self._base(base)
        text = _controls(count, operation.ctrl_state) + text
        return [Call(f"{text} {', '.join([*wires[:count], *own])};", error) for own in targets]


def _formals(width: int) -> list[str]:
    return [f"_a{index}" for index in range(width)]
