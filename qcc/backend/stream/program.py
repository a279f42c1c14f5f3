"""A lowered program as instructions."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from qcc.backend.places import Places, Wires
from qcc.backend.stream.instructions import (
    Assign,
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
)
from qcc.backend.stream.rotations import Rotations
from qcc.ir import gadgets, ops
from qcc.ir.bank import Batch
from qcc.ir.ops import Op


def _formals(width: int) -> tuple[str, ...]:
    return tuple(f"\0{index}" for index in range(width))


class Stream:
    def __init__(self, places: Places) -> None:
        self.places, self.lowered = places, places.lowered
        self.rotations = Rotations(places)
        self.routine = cache(self._routine)
        self.batch = cache(self._batch)

    def own_bits(self) -> dict[str, int]:
        """The size of each of qcc's bit registers that the instructions so far have used."""
        return dict(sorted(self.rotations.registers.items()))

    def _routine(self, routine: ops.Routine) -> Piece:
        formals = _formals(routine.width)
        return Piece("routine", formals, list(self._block(routine.body, [*formals, *self.places.scratch_wires()])))

    def _batch(self, plan: Batch) -> Piece:
        formals = _formals(plan.width)
        return Piece("batch", formals, self.rotations.steps(self.places.batch_steps(plan, formals)))

    def _prepare(self, state: int) -> Iterator[Instruction]:
        places, bank = self.places, self.lowered.bank
        catalyst, kept = (f"{name}[{bank.slots[state]}]" for name in (places.catalyst, places.bank_qubits))
        if state in bank.reusing:
            yield from (Reset(catalyst), Reset(kept), Measure(kept, self.rotations.bit("full", bank.slots[state])))
        yield Play(self.lowered.states[state], catalyst, "state")

    def _region(self, op: Op, wires: Wires) -> Instruction:
        blocks: list[Block] = [list(self._block(block, wires)) for block, _ in ops.children(op)]
        if op.kind == ops.IF:
            return Branch(op.branch.condition, *blocks)
        return Loop(op.loop.count, op.loop.condition, *blocks)

    def _block(self, block: list[Op], wires: Wires) -> Iterator[Instruction]:
        rotations = self.rotations
        for op in block:
            kind, argument, on = op.kind, op.argument, tuple([wires[wire] for wire in op.wires])
            if kind == ops.CX:
                yield Gate(kind, on)
            elif kind == ops.WORD and len(on) > 1:
                yield from rotations.unbanked(argument, *on)
            elif kind in (ops.CLIFFORD, ops.EXACT, ops.BANK, ops.WORD):
                yield Use(rotations.plain(kind, argument), on)
            elif kind == ops.TABLE:
                yield from rotations.table(op.expansion, on)
            elif kind == ops.MEASURE:
                yield Measure(on[0], self.places.element(*op.target) if op.target else rotations.bit(gadgets.ODD))
            elif kind == ops.RESET:
                yield Reset(on[0])
            elif kind == ops.BARRIER:
                yield Barrier(on)
            elif kind == ops.ASSIGN:
                yield Assign(*argument)
            elif kind == ops.PREPARE:
                yield from self._prepare(argument)
            elif kind == ops.BATCH:
                yield Use(self.batch(op.batch), on)
            elif kind == ops.CALL:
                yield Use(self.routine(op.routine), on)
            elif kind in ops.REGIONS:
                yield self._region(op, wires)
            else:
                yield from rotations.steps(gadgets.of_op(kind, argument, on))

    def _clearing(self) -> Iterator[Instruction]:
        """Only QIR clears bits without an ancilla. There every qubit starts at zero."""
        pens, element = self.places.ancilla_wires() or self.places.source_wires(), self.places.element
        for subject, index in self.lowered.cleared:
            bit = self.rotations.bit(subject, index or 0) if isinstance(subject, str) else element(subject, index)
            yield Measure(pens[0], bit)

    def __iter__(self) -> Iterator[Instruction]:
        yield from map(Reset, self.places.ancilla_wires())
        yield from self.after_resets()

    def after_resets(self) -> Iterator[Instruction]:
        places, gradient = self.places, self.lowered.gradient
        yield from self._clearing()
        if gradient:
            wires, workspace = places.gradient_wires()
            yield from self.rotations.steps(gradient.steps, wires.__getitem__)
            yield from map(Reset, workspace)
        yield from self._block(self.lowered.program.body, places.source_wires() + places.scratch_wires())
