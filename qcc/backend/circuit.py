"""The flat form as a Qiskit circuit, built from the stream with no text in between."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from qiskit import circuit as qiskit
from qiskit.circuit import CircuitInstruction, ClassicalRegister, Clbit, QuantumCircuit, QuantumRegister, Qubit
from qiskit.circuit.library import get_standard_gate_name_mapping

from qcc.backend.places import Places, elements
from qcc.backend.stream.instructions import (
    Barrier,
    Block,
    Branch,
    Gate,
    Instruction,
    Loop,
    Measure,
    Piece,
    Play,
    Reset,
    Use,
    When,
)
from qcc.backend.stream.program import Stream
from qcc.backend.stream.spelling import Spelling
from qcc.errors import CompileError
from qcc.ir.classical import Expression
from qcc.lower.lowered import Lowered
from qcc.report.header import Report

_STANDARD = get_standard_gate_name_mapping()
_MOST_GATES = 50_000_000
Bound = Mapping[str, str]
"""The wire that each formal of the current piece stands for."""


class _Built(NamedTuple):
    instructions: list[CircuitInstruction]
    touched: set[str]


def frame_of(source: QuantumCircuit) -> QuantumCircuit:
    """The source's name, metadata, bits and registers, with nothing on them."""
    frame = QuantumCircuit(list(source.qubits), list(source.clbits), name=source.name, metadata=dict(source.metadata))
    frame.add_register(*source.qregs, *source.cregs)
    return frame


class _Builder:
    def __init__(self, stream: Stream, spelling: Spelling, circuit: QuantumCircuit) -> None:
        """The stream must have been read once, so that its bits are known."""
        self.places, self.spelling, self.circuit = stream.places, spelling, circuit
        wires = stream.places.source_registers() | stream.places.ancilla_registers()
        self.qubits: dict[str, Qubit] = self._declare(wires, QuantumRegister, circuit.qubits)
        bits = {self.places.names.of(variable): variable.size for variable in self.places.variables()}
        self.clbits: dict[str, Clbit] = self._declare(bits | stream.own_bits(), ClassicalRegister, circuit.clbits)
        self.order = {name: place for place, name in enumerate([*self.qubits, *self.clbits])}
        self.uses: dict[tuple[Piece, tuple[str, ...]], _Built] = {}

    def _declare(
        self, sizes: Mapping[str, int | None], kind: type, given: Iterable[qiskit.Bit]
    ) -> dict[str, qiskit.Bit]:
        """The first names go to the bits that the source circuit has given."""
        bits = list(given)
        names: list[str] = []
        for name, size in sizes.items():
            names += elements(name, size)
            if len(names) > len(bits):
                taken = {register.name for register in (*self.circuit.qregs, *self.circuit.cregs)}
                while name in taken:
                    name += "_"
                self.circuit.add_register(register := kind(size or 1, name))
                bits += register
        return dict(zip(names, bits))

    def _test(self, condition: Expression) -> tuple[str, bool]:
        assert isinstance(condition, tuple), "the flat form tests single bits"
        negated = condition[0] == "!"
        return self.places.element(*(condition[1] if negated else condition)[1:]), not negated

    def _region(self, step: When | Branch | Loop, bound: Bound, into: _Built) -> None:
        """A block holds the same bit objects as the circuit around it: some readers go by those, not by place."""
        blocks = [step.body] if isinstance(step, Loop) else [step.then, step.otherwise][: 1 + bool(step.otherwise)]
        sides = [self.block(block, bound) for block in blocks]
        test = (step.bit, True) if isinstance(step, When) else step.condition and self._test(step.condition)
        touched = set(test[:1] if test else ()).union(*(side.touched for side in sides))
        ordered = sorted(touched, key=self.order.__getitem__)
        qubits = [self.qubits[name] for name in ordered if name in self.qubits]
        clbits = [self.clbits[name] for name in ordered[len(qubits) :]]
        bodies = [_filled(QuantumCircuit(qubits, clbits, name="block"), side.instructions) for side in sides]
        if not test:
            assert isinstance(step, Loop)
            operation = qiskit.ForLoopOp(range(step.turns), None, *bodies)
        else:
            kind = qiskit.WhileLoopOp if isinstance(step, Loop) else qiskit.IfElseOp
            operation = kind((self.clbits[test[0]], test[1]), *bodies)
        into.instructions.append(CircuitInstruction(operation, qubits, clbits))
        into.touched.update(touched)

    def _use(self, piece: Piece, wires: tuple[str, ...]) -> _Built:
        if (piece, wires) not in self.uses:
            self.uses[piece, wires] = self.block(piece.body, dict(zip(piece.formals, wires)))
        return self.uses[piece, wires]

    def _add(self, step: Instruction, bound: Bound, into: _Built) -> None:
        if isinstance(step, (When, Branch, Loop)):
            self._region(step, bound, into)
        elif isinstance(step, (Gate, Play)) and (spelled := self.spelling.of(step)) is not None:
            for inner in spelled:
                self._add(inner, bound, into)
        elif isinstance(step, Use):
            built = self._use(step.piece, tuple([bound.get(wire, wire) for wire in step.wires]))
            into.instructions.extend(built.instructions)
            into.touched.update(built.touched)
        else:
            assert isinstance(step, (Gate, Barrier, Measure, Reset)), "the flat form has no assignment"
            own = step.wires if isinstance(step, (Gate, Barrier)) else (step.wire,)
            wires, bits = [bound.get(wire, wire) for wire in own], [step.bit] if isinstance(step, Measure) else []
            if isinstance(step, Barrier):
                operation = qiskit.Barrier(len(wires))
            else:
                operation = _STANDARD[step.name if isinstance(step, Gate) else "measure" if bits else "reset"]
            qubits, clbits = [self.qubits[wire] for wire in wires], [self.clbits[bit] for bit in bits]
            into.instructions.append(CircuitInstruction(operation, qubits, clbits))
            into.touched.update(wires, bits)

    def block(self, block: Block | Stream, bound: Bound) -> _Built:
        built = _Built([], set())
        for step in block:
            self._add(step, bound, built)
        return built


def _filled(circuit: QuantumCircuit, instructions: Iterable[CircuitInstruction]) -> QuantumCircuit:
    for instruction in instructions:
        circuit._append(instruction)  # Qiskit documents this as its fast path, for input that is known to be valid.
    return circuit


def build(lowered: Lowered, report: Report, basis: str, frame: QuantumCircuit | None) -> QuantumCircuit:
    stream, spelling = Stream(Places(lowered)), Spelling(basis)
    if (size := spelling.size()(stream)) > _MOST_GATES:
        raise CompileError(
            f"the circuit would hold {size:,} instructions: the limit is {_MOST_GATES:,}",
            "use basis='clifford+t', a lower max_ancillas, or to_qir()",
        )
    circuit = frame_of(frame) if frame is not None else QuantumCircuit(name="qcc")
    circuit.metadata["qcc_report"] = copy.deepcopy(report)
    return _filled(circuit, _Builder(stream, spelling, circuit).block(stream, {}).instructions)
