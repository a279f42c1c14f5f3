"""The IR as text, with its SSA values named."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

from qcc.ir import angles, classical, cliffords, ops
from qcc.ir.bank import Bank, Batch, Expansion, Rounding
from qcc.ir.classical import Variable
from qcc.ir.ops import Op, Program, Register


def _angles(values: tuple[int, ...]) -> str:
    return ", ".join(map(angles.describe, values))


def _argument(kind: str, value: Any) -> str:
    if kind == ops.CLIFFORD:
        return " ".join(cliffords.WORDS[value])
    if kind == ops.EXACT:
        return angles.describe(value * angles.EIGHTH)
    if isinstance(value, Rounding):
        return f"point {value.lower}, coin {value.coin}"
    if isinstance(value, Expansion):
        digits, coin = value
        toss = f"; coin {coin} ? {_angles(digits.upper)} : {_angles(digits.lower)}" if coin else ""
        return _angles(digits.common) + toss
    if isinstance(value, Batch):
        return "; ".join(
            f"{angles.describe(level.angle)}: {len(level.pairs)} paired, {len(level.singles)} alone"
            for level in value.levels
        )
    return _angles(value if isinstance(value, tuple) else (value,))


class _Printer:
    """Value %q3.2 is wire 3 after two ops; %c.1 is variable c after one write."""

    def __init__(self) -> None:
        self.issued: Counter[object] = Counter()
        self.current: dict[object, int] = {}

    def use(self, key: int | Variable) -> str:
        name = key.name if isinstance(key, Variable) else f"q{key}" if key >= 0 else f"s{~key}"
        return f"%{name}.{self.current.get(key, 0)}"

    def define(self, keys: list[int | Variable]) -> str:
        for key in keys:
            self.issued[key] += 1
            self.current[key] = self.issued[key]
        return ", ".join(map(self.use, keys))

    def block(self, block: list[Op], indent: str) -> Iterator[str]:
        for op in block:
            if op.kind in (ops.IF, ops.LOOP):
                yield from self.region(op, indent)
            else:
                yield indent + self.op(op)

    def op(self, op: Op) -> str:
        kind, wires, argument, _ = op
        operands, results = ", ".join(map(self.use, wires)), list[int | Variable](wires)
        if kind in (ops.MEASURE, ops.ASSIGN) and argument:
            kind += "" if argument[1] is None else f"[{argument[1]}]"
            operands = operands or classical.render(argument[2], self.use)
            results.append(argument[0])
        elif kind == ops.CALL:
            kind += f" @{argument.name}"
        elif argument is not None:
            kind += f"({_argument(kind, argument)})"
        return f"{self.define(results)} = {kind} {operands}" if results else kind

    def region(self, op: Op, indent: str) -> Iterator[str]:
        kind, wires, region, _ = op
        inner = [inner for block, _ in ops.blocks([op]) for inner in block]
        written = dict.fromkeys(o.target[0] for o in inner if o.kind in (ops.MEASURE, ops.ASSIGN) and o.target)
        carried: list[int | Variable] = [*wires, *written]
        if region.condition is None:
            head = f"repeat {region.count}"
        else:
            head = f"{'if' if kind == ops.IF else 'while'} ({classical.render(region.condition, self.use)})"
        yield f"{indent}{head} {', '.join(map(self.use, carried))} {{"
        for number, (block, _) in enumerate(ops.children(op)):
            if number:
                yield f"{indent}}} else {{"
            yield f"{indent}  ^({self.define(carried)})"
            yield from self.block(block, indent + "  ")
            yield f"{indent}  yield {', '.join(map(self.use, carried))}"
        yield f"{indent}}} -> {self.define(carried)}"


def lines(program: Program, bank: Bank | None = None) -> Iterator[str]:
    for declared in program.declarations:
        kind = "qubit" if isinstance(declared, Register) else declared.kind
        start = f" from wire {declared.first}" if isinstance(declared, Register) else ""
        yield f"{kind}{'' if declared.size is None else f'[{declared.size}]'} {declared.name}{start}"
    if bank:
        for state, slot in bank.slots.items():
            yield f"state({angles.describe(state)}) slot {slot}, height {bank.heights[state]}"
        if bank.t_max is not None:
            yield f"t_max {bank.t_max}"
    for routine in ops.routines(program.body):
        yield f"routine @{routine.name} on {routine.width} wires {{"
        yield from _Printer().block(routine.body, "  ")
        yield "}"
    yield from _Printer().block(program.body, "")
