"""The exact channel of one mixed word, over every outcome of its measurements.

The data qubit only controls CNOTs and takes phases. So a path is its chance p, and the p·e^{iφ} by which it scales the
data's coherence. Both add up over paths that meet with the same variables, which keeps a coin linear in its digits.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import mpmath

from qcc.verify.amplitudes import BITS, NOISE, ONE, ONE_KET, ZERO_KET, Complex, Gates, Vector, applied, overlap, times
from qcc.verify.faults import Mismatch
from qcc.verify.integers import Variables, expression
from qcc.verify.syntax import RESULT, Assign, Block, Call, Claim, Gate, Measure, Reader, Region, Reset, Statement

_MOST_STEPS = 100_000
_RECENT = 4096
Pair = tuple[Vector, Vector]
"""The ancilla's state if the data is 0, and if it is 1."""
_MEASURED: tuple[Pair, Pair] = (ZERO_KET, ZERO_KET), (ONE_KET, ONE_KET)
_CLEAR = _MEASURED[0]


class _Path(NamedTuple):
    variables: Variables
    ancilla: Pair
    chance: int
    coherence: Complex


class Found(NamedTuple):
    error: float
    data: str | None
    ancilla: str | None


@lru_cache(_RECENT)
def _outcomes(pair: Pair) -> list[tuple[int, int, Complex]]:
    """Each result that a measurement can give, with its chance and its factor on the coherence."""
    found = []
    for result in (0, 1):
        low, high = ((vector[2 * result], vector[2 * result + 1]) for vector in pair)
        chance = overlap(low, low)[0]
        if abs(chance - overlap(high, high)[0]) > NOISE:
            raise Mismatch("measures its data qubit, in part")
        if chance:
            found.append((result, chance, overlap(low, high)))
    return found


def _measured(paths: list[_Path], bit: str | None) -> list[_Path]:
    """With no bit, this is a reset."""
    after = []
    for variables, ancilla, chance, coherence in paths:
        if ancilla is _CLEAR or ancilla is _MEASURED[1]:
            weighed = [(int(ancilla is not _CLEAR), chance, coherence)]
        else:
            weighed = [(result, chance * own >> BITS, times(coherence, by)) for result, own, by in _outcomes(ancilla)]
        for result, chance, coherence in weighed:
            if bit is None:
                after.append(_Path(variables, _CLEAR, chance, coherence))
            else:
                after.append(_Path({**variables, bit: result}, _MEASURED[result], chance, coherence))
    return after


def _joined(paths: Iterable[_Path]) -> list[_Path]:
    met: dict[object, _Path] = {}
    for path in paths:
        key = frozenset(path.variables.items()), path.ancilla is _CLEAR or path.ancilla
        if (other := met.get(key)) is not None:
            coherence = path.coherence[0] + other.coherence[0], path.coherence[1] + other.coherence[1]
            path = _Path(path.variables, path.ancilla, path.chance + other.chance, coherence)
        met[key] = path
    return list(met.values())


class Channels:
    def __init__(self, reader: Reader, cancels: bool) -> None:
        """Unless errors may cancel between paths, each path is kept apart and judged alone."""
        self.reader, self.gates, self.cancels = reader, Gates(reader), cancels
        self.turned = lru_cache(_RECENT)(self._turned)
        self.steps = 0
        self.data: str | None = None
        self.ancilla: str | None = None

    def _turned(self, name: str, pair: Pair) -> Pair:
        matrix = self.gates.matrix(name)
        return applied(matrix, pair[0]), applied(matrix, pair[1])

    def _is_ancilla(self, wire: str) -> bool:
        if wire != self.ancilla:
            self.data = self.data or wire
            if wire != self.data:
                raise Mismatch(f"touches a third qubit, {wire}")
        return wire == self.ancilla

    def _gate(self, name: str, wires: list[str], paths: list[_Path]) -> list[_Path]:
        on_ancilla = list(map(self._is_ancilla, wires))
        if on_ancilla == [True]:
            return [_Path(own, self.turned(name, pair), chance, coherence) for own, pair, chance, coherence in paths]
        if on_ancilla == [False, True] and name == "cx":
            return [
                _Path(own, (low, (high[2], high[3], high[0], high[1])), chance, coherence)
                for own, (low, high), chance, coherence in paths
            ]
        if on_ancilla == [False]:
            low, high = self.gates.matrix(name)
            if abs(low[2]) + abs(low[3]) <= NOISE:
                phase = overlap(low[:2], high[2:])
                return [_Path(own, pair, chance, times(coherence, phase)) for own, pair, chance, coherence in paths]
        raise Mismatch(f"applies '{name}' to its data qubit, which is no rotation about Z")

    def _called(self, call: Call, path: _Path, wires: Mapping[str, str]) -> list[_Path]:
        """The paths as they return, with the result as their only variable."""
        formals, body = self.reader.listing.subroutines.get(call.name, ((), ()))
        if len(formals) != len(call.arguments):
            raise Mismatch(f"calls '{call.name}', which is not defined with those arguments")
        if any(type(step) is Assign and step.target == RESULT for step in _flattened(body[:-1])):
            raise Mismatch(f"calls '{call.name}', which returns early")
        actuals = {formal: wires.get(actual, actual) for formal, actual in zip(formals, call.arguments)}
        qubits = {formal: actual for formal, actual in actuals.items() if actual in (self.data, self.ancilla)}
        values = {formal: expression(own)(path.variables) for formal, own in actuals.items() if formal not in qubits}
        ends = self._run(body, [path._replace(variables=values)], qubits)
        return self._merged([end._replace(variables={RESULT: end.variables[RESULT]}) for end in ends])

    def _valued(self, value: Call | str, paths: list[_Path], wires: Mapping[str, str]) -> list[tuple[int, _Path]]:
        if isinstance(value, str):
            evaluate = expression(value)
            return [(evaluate(path.variables), path) for path in paths]
        return [
            (end.variables[RESULT], end._replace(variables=path.variables))
            for path in paths
            for end in self._called(value, path, wires)
        ]

    def _count(self, steps: int) -> None:
        self.steps += steps
        if self.steps > _MOST_STEPS:
            raise Mismatch(f"does not end within {_MOST_STEPS:,} steps")

    def _merged(self, paths: list[_Path]) -> list[_Path]:
        return _joined(paths) if self.cancels and len(paths) > 1 else paths

    def _region(self, region: Region, paths: list[_Path], wires: Mapping[str, str]) -> list[_Path]:
        left: list[_Path] = []
        while paths:
            self._count(len(paths))
            taken: list[_Path] = []
            for value, path in self._valued(region.condition, paths, wires):
                (taken if value else left).append(path)
            paths = self._run(region.body, taken, wires)
            if not region.loops:
                return self._merged(paths + self._run(region.otherwise, left, wires))
        return left

    def _run(self, block: Block, paths: list[_Path], wires: Mapping[str, str]) -> list[_Path]:
        """`wires` gives the qubit that each formal stands for."""
        for step in block if paths else ():
            self._count(len(paths))
            if type(step) is Gate:
                paths = self._gate(step.name, [wires.get(wire, wire) for wire in step.wires], paths)
            elif type(step) is Measure or type(step) is Reset:
                if not self._is_ancilla(wires.get(step.wire, step.wire)):
                    raise Mismatch("measures or resets two qubits")
                paths = _measured(paths, step.bit if type(step) is Measure else None)
            elif type(step) is Region:
                paths = self._region(step, paths, wires)
            elif type(step) is Assign and step.target:
                paths = [
                    _Path({**own, step.target: value}, pair, chance, coherence)
                    for value, (own, pair, chance, coherence) in self._valued(step.value, paths, wires)
                ]
            else:
                raise Mismatch("holds a statement that no mixed word does")
        return paths

    def of(self, claim: Claim) -> Found:
        """The word's diamond distance from the rotation that it claims, if its ancilla starts at zero."""
        block = self.reader.block(claim.text)
        self.steps, self.data, self.ancilla = 0, None, next(_measured_wires(block), None)
        try:
            paths = self._run(block, [_Path({}, _CLEAR, ONE, (ONE, 0))], {})
        except KeyError as unset:
            raise Mismatch(f"reads {unset} before it is set") from None
        leaves = _measured(paths, RESULT)
        if any(leaf.variables[RESULT] for leaf in leaves):
            raise Mismatch("does not leave its ancilla at zero")
        with mpmath.workprec(BITS + 32):
            cosine, sine = (int(part * ONE) for part in mpmath.cos_sin(mpmath.mpf(claim.angle)))
        misses = [
            (real - (chance * cosine >> BITS), imaginary - (chance * sine >> BITS))
            for _, _, chance, (real, imaginary) in leaves
        ]
        if self.cancels:
            misses = [(sum(real for real, _ in misses), sum(imaginary for _, imaginary in misses))]
        error = sum(math.hypot(real / ONE, imaginary / ONE) for real, imaginary in misses)
        return Found(max(error - NOISE / ONE, 0), self.data, self.ancilla)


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
