"""The compact form's ops and control flow, and its variables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property

from qcc.backend.compact.gadgets import GadgetWriter
from qcc.backend.places import TARGET, Wires
from qcc.backend.writer import branch, indented
from qcc.ir import classical, gadgets, ops, variables
from qcc.ir.bank import Digits, Expansion
from qcc.ir.classical import Variable
from qcc.ir.mixed import MixedWord
from qcc.ir.ops import Op
from qcc.lower.lowered import Lowered


def _is_one_bit(condition: classical.Expression) -> bool:
    return isinstance(condition, tuple) and (condition[1] if condition[0] == "!" else condition)[0] == "bit"


class CompactWriter(GadgetWriter):
    def __init__(self, lowered: Lowered, basis: str) -> None:
        super().__init__(lowered, basis)
        self.tests_more_than_bits = False
        self.plain = cache(self._plain)
        self.digits = cache(self._digits)

    def _digits(self, digits: Digits) -> tuple[str, str]:
        """What follows the coin's condition, and what runs either way."""
        choice = branch("", map(self.rotation, digits.upper), map(self.rotation, digits.lower)).removeprefix("if ()")
        return choice, " ".join(map(self.rotation, digits.common))

    def _table(self, expansion: Expansion) -> str:
        choice, common = self.digits(expansion.digits)
        if not expansion.coin:
            return common
        heads = self.toss(expansion.coin, self.bank.coin_digits, f"{self.places.carry}[0]")
        return f"if ({heads}){choice}{' ' if common else ''}{common}"

    def _plain(self, kind: str, argument: int) -> list[str]:
        if kind == ops.WORD:
            return self.unbanked(argument, TARGET)
        return (
            [self.rotation(argument)] if kind == ops.BANK else list(self.steps(gadgets.of_op(kind, argument, [TARGET])))
        )

    def _prepare(self, state: int) -> Iterator[str]:
        slot = self.bank.slots[state]
        if state in self.bank.reusing:
            yield f"reset {self.places.catalyst}[{slot}];"
            yield f"reset {self.places.bank_qubits}[{slot}];"
            yield f"{self.ledger}[{self.stop + 1 + slot}] = 0;"
        yield from self.apply_word("state", self.lowered.states[state], f"{self.places.catalyst}[{slot}]")

    def _with_bank(self, name: str, formals: list[str], carries: int, body: Callable[[], Iterable[str]]) -> str:
        """A subroutine in whose body the bank goes by its usual names."""
        size, before = self.bank.size, self.names("before")
        formals = [
            *formals,
            *(f"qubit[{size}] {name}" for name in (self.places.catalyst, self.places.bank_qubits) if size),
        ]
        formals += [f"qubit[{carries}] {self.places.carry}", f"{self.ledger_type} {before}"]

        def whole() -> list[str]:
            return [f"{self.ledger_type} {self.ledger} = {before};", *body(), f"return {self.ledger};"]

        return self.subroutine(name, formals, self.ledger_type, whole)

    def _formal_wires(self, width: int) -> list[str]:
        return [self.names(f"a{index}") for index in range(width)]

    def batch(self, op: Op, wires: Wires) -> Iterator[str]:
        plan = op.batch
        name = self.names.numbered("batch", plan)
        if name not in self.definitions:
            own = self._formal_wires(plan.width)
            steps = self.places.batch_steps(plan, own)
            self._with_bank(name, [f"qubit {wire}" for wire in own], plan.carries, lambda: self.steps(steps))
        actuals = ", ".join(wires[wire] for wire in op.wires)
        yield f"{self.ledger} = {name}({actuals}, {self.bank_arguments(plan.carries)});"

    def routine(self, op: Op, wires: Wires, depth: int) -> Iterator[str]:
        routine, scratch = op.routine, self.lowered.program.scratch
        name, own = self.names.numbered("routine", routine), self._formal_wires(routine.width)
        formals = [f"qubit {wire}" for wire in own] + [f"qubit[{scratch}] {self.places.scratch}"] * bool(scratch)
        actuals = [wires[wire] for wire in op.wires] + [self.places.scratch] * bool(scratch)

        def body() -> Iterator[str]:
            return self.block(routine.body, own + self.places.scratch_wires())

        if self.counts:
            self._with_bank(name, formals, self.bank.carries, body)
            yield f"{self.ledger} = {name}({', '.join(actuals)}, {self.bank_arguments(self.bank.carries)});"
            return
        if self.bank.carries:
            formals, actuals = (
                [*formals, f"qubit[{self.bank.carries}] {self.places.carry}"],
                [*actuals, self.places.carry],
            )
        yield f"{self.subroutine(name, formals, '', body)}({', '.join(actuals)});"

    def _expression(self, expression: classical.Expression) -> str:
        return classical.render(expression, self.names.of)

    def _region(self, op: Op, wires: Wires, depth: int) -> Iterator[str]:
        kind, _, region, _ = op
        if region.condition is None:
            yield self.counted_loop(region.count, depth) + " {"
        else:
            self.tests_more_than_bits |= not _is_one_bit(region.condition)
            yield f"{'if' if kind == ops.IF else 'while'} ({self._expression(region.condition)}) {{"
        for side, (block, _) in enumerate(ops.children(op)):
            if side and block:
                yield "} else {"
            yield from indented(self.block(block, wires, depth + 1))
        yield "}"

    def block(self, block: list[Op], wires: Wires, depth: int = 0) -> Iterator[str]:
        plain = self.plain
        for op in block:
            kind, on, argument, _ = op
            if kind == ops.CX:
                yield f"cx {wires[on[0]]}, {wires[on[1]]};"
            elif kind == ops.WORD and len(on) > 1:
                yield from self.unbanked(argument, wires[on[0]], wires[on[1]])
            elif kind in (ops.CLIFFORD, ops.EXACT, ops.BANK, ops.WORD):
                for line in plain(kind, argument):
                    yield line.replace(TARGET, wires[on[0]])
            elif kind == ops.TABLE:
                if line := self._table(argument):
                    yield line.replace(TARGET, wires[on[0]])
            elif kind == ops.MEASURE:
                yield (
                    f"{self.places.element(*argument)} = measure {wires[on[0]]};"
                    if argument
                    else self.discard(wires[on[0]])
                )
            elif kind in (ops.RESET, ops.BARRIER):
                yield f"{kind} {', '.join(wires[wire] for wire in on)};"
            elif kind == ops.ASSIGN:
                self.assigns = True
                yield f"{self.places.element(*argument[:2])} = {self._expression(argument[2])};"
            elif kind == ops.PREPARE:
                yield from self._prepare(argument)
            elif kind == ops.BATCH:
                yield from self.batch(op, wires)
            elif kind == ops.CALL:
                yield from self.routine(op, wires, depth)
            elif kind in ops.REGIONS:
                yield from self._region(op, wires, depth)
            else:
                yield " ".join(self.steps(gadgets.of_op(kind, argument, [wires[wire] for wire in on])))

    def discard(self, wire: str) -> str:
        """Not every reader accepts a measurement without a target."""
        return f"{self.bit(gadgets.ODD)} = measure {wire};"

    def prepare_gradient(self) -> Iterator[str]:
        assert self.lowered.gradient
        wires, workspace = self.places.gradient_wires()
        yield from self.steps(self.lowered.gradient.steps, wires.__getitem__)
        if self.bank.size:
            yield from (f"reset {wire};" for wire in workspace)

    def _distil(self) -> str:
        """One subroutine with no calls inside, since simulators tidy their state whenever a call returns."""
        gradient = self.lowered.gradient
        assert gradient
        own = {} if self.bank.size else self.places.source_registers()
        registers = own | {
            name: size for name, size in self.places.ancilla_registers().items() if name != self.places.scratch
        }

        def body() -> Iterator[str]:
            yield f"bit {self.names('again')} = 0; bit {self.names('ran_out')} = 0;"
            yield f"int {self.names('spare')} = {gradient.allowance};"
            yield from self.prepare_gradient()
            yield f"return {self.names('ran_out')};"

        name = self.subroutine(
            self.names("distil"), [f"qubit[{size}] {name}" for name, size in registers.items()], "bit", body
        )
        return f"{self.names('ran_out')} = {name}({', '.join(registers)});"

    def statements(self) -> Iterator[str]:
        if gradient := self.lowered.gradient:
            yield from [self._distil()] if gradient.retries else self.prepare_gradient()
        yield from self.block(self.lowered.program.body, self.places.source_wires() + self.places.scratch_wires())
        if self.counts:
            yield f"{self.names('cut_off')} = {self.ledger}[{self.stop}];"

    @cached_property
    def _marks_outputs(self) -> bool:
        """A run returns every variable, unless some are marked. Marks would keep Qiskit from loading a plain file."""
        has_gadgets = self.uses_odd or self.lowered.ancillas > 0 or bool(self.lowered.failure_bits)
        return has_gadgets or any(own.is_output or not own.from_source for own in self.places.variables())

    @cached_property
    def _outputs(self) -> set[Variable]:
        return set(variables.outputs(self.lowered.program) if self._marks_outputs else ())

    def _flags(self) -> list[str]:
        """QDK returns a lone output bare. So flags that stay at 0 keep a run a tuple.

        A source that marks its outputs gets them only beside mixed words, where 1.0.0 had a bank, and so a flag.
        """
        flags = set(self.lowered.failure_bits)
        is_mixed = any(isinstance(word, MixedWord) for word in self.lowered.rotations.values())
        if is_mixed or (self._marks_outputs and not any(own.is_output for own in self._outputs)):
            flags.update(("cut_off", "ran_out")[: max(0, 2 - len(self._outputs) - ("ran_out" in flags))])
        return [self.names(flag) for flag in ("ran_out", "cut_off") if flag in flags]

    @cached_property
    def _is_plain(self) -> bool:
        """Whether Qiskit can load the file. It cannot load an assignment, so the bits must then need no first value."""
        if self.assigns or self.tests_more_than_bits or self._marks_outputs:
            return False
        return not (variables.computed(self.lowered.program) or variables.unwritten(self.lowered.program))

    def type_of(self, variable: Variable) -> str:
        return "output " * (variable in self._outputs) + variable.kind

    def own_declarations(self) -> Iterator[str]:
        """They end with the first value of every variable."""
        own = {self.odd: "bit[1]"} if self.uses_odd else {}
        own |= {self.ledger: self.ledger_type} if self.counts else {}
        own |= dict.fromkeys(self._flags(), "output bit")
        yield from (f"{kind} {name};" for name, kind in own.items())
        for variable in () if self._is_plain else self.places.variables():
            yield f"{self.names.of(variable)} = {'false' if variable.kind == 'bool' else 0};"
        yield from (f"{name} = 0;" for name in own)
        start = 0 if self.bank.t_max is None else (1 << self.stop) - 1 - self.bank.t_max
        yield from (f"{self.ledger}[{place}] = 1;" for place in range(self.stop) if start >> place & 1)

    def notes(self) -> Iterator[str]:
        loading = "Qiskit can load it." if self._is_plain else "Qiskit cannot load it: for that, compile with --flat."
        yield f"This is the compact form. {loading}"
        for name, cause in self.lowered.failure_bits.items():
            yield f"The bit {self.names(name)} is set if {cause}; the result is then void."
