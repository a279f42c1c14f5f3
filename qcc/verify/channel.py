"""The exact channel of one mixed word, over every outcome of its measurements.

The data qubit only controls CNOTs and takes phases. So a path is its chance p, and the p·e^{iφ} by which it scales the
data's coherence. Both add up over paths that meet with the same variables, which keeps a coin linear in its digits.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from qcc.verify.amplitudes import NOISE, Amplitudes, Matrix
from qcc.verify.faults import Mismatch
from qcc.verify.integers import Variables, expression
from qcc.verify.syntax import RESULT, Assign, Block, Call, Claim, Gate, Measure, Reader, Region, Reset, Statement

_MOST_STEPS = 100_000
_RECENT = 1024
Weight = tuple[int, int, int]
"""p, and the two parts of p·e^{iφ}."""
Path = tuple[Variables, Matrix, Weight]
"""The columns of its matrix are the ancilla's state if the data is 0, and if it is 1."""
Wires = Mapping[str, str]
"""The qubit that each formal stands for."""


class Found(NamedTuple):
    error: float
    data: str | None
    ancilla: str | None


def _flattened(block: Block) -> Iterator[Statement]:
    for step in block:
        yield step
        if type(step) is Region:
            yield from _flattened([*step.body, *step.otherwise])


def _measured_wires(block: Block) -> Iterator[str]:
    """A coin's subroutine measures its first argument."""
    for step in _flattened(block):
        if type(step) is Measure or type(step) is Reset:
            yield step.wire
        elif (type(step) is Region or type(step) is Assign) and isinstance(step[1], Call):
            yield step[1].arguments[0]


class Channels:
    def __init__(self, reader: Reader, smallest: float, cancels: bool) -> None:
        """Unless errors may cancel between paths, each path is kept apart and judged alone."""
        self.reader, self.amplitudes, self.cancels = reader, Amplitudes(reader, smallest), cancels
        self.settled = [(ket, ket) for ket in self.amplitudes.kets]
        """The ancilla after each result of a measurement."""
        self.turned, self.outcomes = lru_cache(_RECENT)(self._turned), lru_cache(_RECENT)(self._outcomes)
        self.steps = 0
        self.data: str | None = None
        self.ancilla: str | None = None

    def _is_ancilla(self, wire: str) -> bool:
        if wire == self.ancilla:
            return True
        self.data = self.data or wire
        if wire != self.data:
            raise Mismatch(f"touches a third qubit, {wire}")
        return False

    def _scaled(self, weight: Weight, factor: Weight) -> Weight:
        (p, x, y), (q, u, v), bits = weight, factor, self.amplitudes.bits
        return p * q >> bits, x * u - y * v >> bits, x * v + y * u >> bits

    def _turned(self, name: str, ancilla: Matrix) -> Matrix:
        return self.amplitudes.then(ancilla, self.amplitudes.matrix(name))

    def _gate(self, gate: Gate, paths: list[Path], wires: Wires) -> list[Path]:
        name, on_ancilla = gate.name, [self._is_ancilla(wires.get(wire, wire)) for wire in gate.wires]
        if on_ancilla == [True]:
            return [(own, self.turned(name, ancilla), weight) for own, ancilla, weight in paths]
        if on_ancilla == [False, True] and name == "cx":
            return [(own, (low, (c, d, a, b)), weight) for own, (low, (a, b, c, d)), weight in paths]
        if on_ancilla == [False]:
            low, high = self.amplitudes.matrix(name)
            if abs(low[2]) + abs(low[3]) <= NOISE:
                phase = self.amplitudes.one, *self.amplitudes.overlap(low[:2], high[2:])
                return [(own, ancilla, self._scaled(weight, phase)) for own, ancilla, weight in paths]
        raise Mismatch(f"applies '{name}' to its data qubit, which is no rotation about Z")

    def _outcomes(self, ancilla: Matrix) -> list[tuple[int, Weight]]:
        (low, high), overlap, found = ancilla, self.amplitudes.overlap, []
        for result, (first, second) in enumerate([(low[:2], high[:2]), (low[2:], high[2:])]):
            chance = overlap(first, first)[0]
            if abs(chance - overlap(second, second)[0]) > NOISE:
                raise Mismatch("measures its data qubit, in part")
            if chance:
                found.append((result, (chance, *overlap(first, second))))
        return found

    def _measured(self, paths: list[Path], bit: str | None) -> list[Path]:
        """With no bit, this is a reset."""
        after: list[Path] = []
        zero, one = self.settled
        for own, ancilla, weight in paths:
            if ancilla is zero or ancilla is one:
                after.append(({**own, bit: ancilla is one}, ancilla, weight) if bit else (own, zero, weight))
                continue
            for result, factor in self.outcomes(ancilla):
                scaled = self._scaled(weight, factor)
                after.append(({**own, bit: result}, one if result else zero, scaled) if bit else (own, zero, scaled))
        return after

    def _merged(self, paths: list[Path]) -> list[Path]:
        if not self.cancels:
            return paths
        met: list[Path] = []
        for path in paths:
            self.steps += len(met)
            own, ancilla, (p, x, y) = path
            for place, (other, other_ancilla, (q, u, v)) in enumerate(met):
                if own == other and ancilla == other_ancilla:
                    met[place] = own, ancilla, (p + q, x + u, y + v)
                    break
            else:
                met.append(path)
        return met

    def _called(self, call: Call, path: Path, wires: Wires) -> list[Path]:
        """The paths as they return, with the result as their only variable."""
        formals, body = self.reader.listing.subroutines.get(call.name, ((), ()))
        if len(formals) != len(call.arguments):
            raise Mismatch(f"calls '{call.name}', which is not defined with those arguments")
        if any(type(step) is Assign and step.target == RESULT for step in _flattened(body[:-1])):
            raise Mismatch(f"calls '{call.name}', which returns early")
        actuals = {formal: wires.get(actual, actual) for formal, actual in zip(formals, call.arguments)}
        qubits = {formal: actual for formal, actual in actuals.items() if actual in (self.data, self.ancilla)}
        values = {formal: expression(own)(path[0]) for formal, own in actuals.items() if formal not in qubits}
        ends = self._run(body, [(values, path[1], path[2])], qubits)
        return self._merged([({RESULT: own[RESULT]}, ancilla, weight) for own, ancilla, weight in ends])

    def _valued(self, value: Call | str, paths: list[Path], wires: Wires) -> list[tuple[int, Path]]:
        if isinstance(value, str):
            evaluate = expression(value)
            return [(evaluate(path[0]), path) for path in paths]
        return [
            (own[RESULT], (path[0], ancilla, weight))
            for path in paths
            for own, ancilla, weight in self._called(value, path, wires)
        ]

    def _region(self, region: Region, paths: list[Path], wires: Wires) -> list[Path]:
        left: list[Path] = []
        while paths:
            taken: list[Path] = []
            for value, path in self._valued(region.condition, paths, wires):
                (taken if value else left).append(path)
            paths = self._run(region.body, taken, wires)
            if not region.loops:
                return self._merged(paths + (self._run(region.otherwise, left, wires) if region.otherwise else left))
        return left

    def _run(self, block: Block, paths: list[Path], wires: Wires) -> list[Path]:
        self.steps += 1
        for step in block if paths else ():
            if (steps := self.steps + len(paths)) > _MOST_STEPS:
                break
            self.steps = steps
            if type(step) is Gate:
                paths = self._gate(step, paths, wires)
            elif type(step) is Measure or type(step) is Reset:
                if wires.get(step.wire, step.wire) != self.ancilla:
                    raise Mismatch("measures or resets two qubits")
                paths = self._measured(paths, step.bit if type(step) is Measure else None)
            elif type(step) is Region:
                paths = self._region(step, paths, wires)
            elif type(step) is Assign and step.target:
                valued = self._valued(step.value, paths, wires)
                paths = [({**own, step.target: value}, ancilla, weight) for value, (own, ancilla, weight) in valued]
            else:
                raise Mismatch("holds a statement that no mixed word does")
        if self.steps + len(paths) > _MOST_STEPS:
            raise Mismatch(f"does not end within {_MOST_STEPS:,} steps")
        return paths

    def of(self, claim: Claim) -> Found:
        """The word's diamond distance from the rotation that it claims, if its ancilla starts at zero."""
        block, one, bits = self.reader.block(claim.text), self.amplitudes.one, self.amplitudes.bits
        self.steps, self.data, self.ancilla = 0, None, next(_measured_wires(block), None)
        try:
            leaves = self._measured(self._run(block, [({}, self.settled[0], (one, one, 0))], {}), RESULT)
        except KeyError as unset:
            raise Mismatch(f"reads {unset} before it is set") from None
        if any(own[RESULT] for own, _, _ in leaves):
            raise Mismatch("does not leave its ancilla at zero")
        cosine, sine = self.amplitudes.phase(claim.angle)
        misses = [(x - (p * cosine >> bits), y - (p * sine >> bits)) for _, _, (p, x, y) in leaves]
        if self.cancels:
            misses = [(sum(x for x, _ in misses), sum(y for _, y in misses))]
        error = sum(math.hypot(x / one, y / one) for x, y in misses)
        return Found(max(error - NOISE / one, 0), self.data, self.ancilla)
