"""Jones's distillation (arXiv 1303.3066).

Adding one copy into another and finding the first in |+...+> squares the weight of every Fourier
state in the second. Each round is wider than the last, so the work is O(N log N) in all.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from qcc.gradient.preparation import EXACT_QUBITS, Preparation, exact_qubit
from qcc.gradient.reversible import Circuit
from qcc.ir import gadgets
from qcc.ir.gadgets import Gate, Reset, Retry, Step
from qcc.ir.precise import Number, mp

_LISTED_WIDTH = 10
_MOST_ROUNDS = 14


class _Spectrum(NamedTuple):
    """The weights of the wrong Fourier states, relative to the right one."""

    width: int
    total: Number
    largest: Number
    listed: dict[int, Number] | None
    """Every weight, the right one too, while they are few. After that `total` and `largest` are bounds."""

    @staticmethod
    def of(width: int, listed: dict[int, Number]) -> _Spectrum:
        wrong = [weight for state, weight in listed.items() if state != 1]
        return _Spectrum(width, mp.fsum(wrong), max(wrong, default=mp.zero), listed)

    def widened(self, width: int) -> _Spectrum:
        """With low qubits in |+>, state k spreads over all k + j·2^w."""
        old, new = mp.pi / 2**self.width, mp.pi / 2**width
        if width == self.width:
            return self
        if self.listed is not None and width <= _LISTED_WIDTH:
            spread = {
                k: weight * (math.sin(old * k) * math.sin(new) / (math.sin(new * k) * math.sin(old))) ** 2
                for state, weight in self.listed.items()
                for k in range(state, 2**width, 2**self.width)
            }
            return _Spectrum.of(width, spread)
        lost = old**2 / 3 * (1 + old**2)  # At least (x / sin x)^2 - 1.
        sideband = (mp.sin(new) / mp.sin(new * (2**self.width - 1))) ** 2
        return _Spectrum(width, self.total * (1 + lost) + lost, max(self.largest * (1 + lost), sideband), None)

    def distilled(self) -> tuple[_Spectrum, Number]:
        """Also gives a bound on the chance of failure."""
        if self.listed is None:
            better, kept = _Spectrum(self.width, self.total * self.largest, self.largest**2, None), mp.zero
        else:
            better = _Spectrum.of(self.width, {state: weight**2 for state, weight in self.listed.items()})
            kept = better.total
        return better, (self.total * (2 + self.total) - kept) / (1 + self.total) ** 2


class _Schedule(NamedTuple):
    t_count: float
    widths: list[int]
    failures: list[Number]
    infidelity: Number


def _analyse(widths: list[int], size: int) -> _Schedule:
    spectrum, failures, t_count = _Spectrum.of(EXACT_QUBITS, {1: mp.one}), [], 1.0
    for width in widths:
        spectrum, failure = spectrum.widened(width).distilled()
        failures.append(failure * (1 + 1e-9))
        t_count = (2 * t_count + 4 * (width - 2)) / float(1 - failure)
    total = spectrum.widened(max(size, spectrum.width)).total * (1 + 1e-9)
    return _Schedule(t_count, widths, failures, total / (1 + total))


def _schedule(size: int, infidelity: Number) -> _Schedule:
    """The weight that a width w leaves out, about 4^-w, is squared by every later round."""
    bits, found = float(-mp.log(infidelity, 2)), []
    least = max(0, math.ceil(math.log2(max(bits, 1) / 6)))
    for rounds in range(least, min(least + 3, _MOST_ROUNDS) + 1):
        for slack in (0.0, 0.5, 1.0, 2.0, 3.0):
            widths = [
                max(EXACT_QUBITS + 1, min(size, math.ceil(bits / 2 ** (rounds - r) + slack))) for r in range(rounds)
            ]
            found.append(_analyse(widths, size))
    return min((schedule for schedule in found if schedule.infidelity <= infidelity), key=lambda s: s.t_count)


def _allowance(failures: Sequence[Number], weights: Sequence[int], chance: Number) -> tuple[int, Number]:
    """A Chernoff bound: what retries may spend so that they run out with at most this chance."""
    options = []
    for step in range(-60, 12):
        rate, moment = mp.mpf(1.25) ** step, mp.one
        for failure, weight in zip(failures, weights):
            again = failure * mp.exp(rate * weight) * moment**2
            if again >= 1:
                break
            moment = (1 - failure) * moment**2 / (1 - again)
        else:
            spend = int(mp.floor(mp.log(moment / chance) / rate))
            options.append((spend, moment * mp.exp(-rate * (spend + 1))))
    return min(options)


def _copy(circuit: Circuit, wires: Sequence[int], rounds: Sequence[tuple[int, float, int]]) -> list[Step]:
    """Steps that leave qubits 1, 2, ... of the state on `wires`. Qubit 0 is always |->, so it is left out."""
    if not rounds:
        return [step for index, wire in enumerate(wires) for step in (Reset(wire), *exact_qubit(index + 1, wire))]
    width, success, weight = rounds[-1]
    kept, unused = wires[: width - 1], wires[width - 1 :]
    body = _copy(circuit, kept, rounds[:-1])
    spent = [circuit.take() for _ in kept]
    body += _copy(circuit, spent, rounds[:-1])
    circuit.steps = body
    circuit.add_in_place(spent[::-1], kept[::-1])
    body += [Gate("h", (wire,)) for wire in spent]
    for wire in reversed(spent):
        circuit.give_back(wire)
    widening = [step for wire in unused for step in (Reset(wire), Gate("h", (wire,)))]
    return [Retry(body, spent, success, weight), *widening]


def prepare(size: int, infidelity: Number, running_out: Number) -> Preparation:
    if size <= EXACT_QUBITS:
        return Preparation("jones", size, size, [step for j in range(size) for step in exact_qubit(j, j)], mp.zero)
    schedule = _schedule(size, infidelity)
    weights: list[int] = []
    for width in schedule.widths:  # The T gates of one attempt in which nothing below fails.
        weights.append(2 * (weights[-1] if weights else 1) + 4 * (width - 2))
    rounds = [
        (w, float(1 - failure), weight) for w, failure, weight in zip(schedule.widths, schedule.failures, weights)
    ]
    circuit = Circuit(size, gadgets.undo_and)
    steps = exact_qubit(0, 0) + _copy(circuit, range(1, size), rounds)
    allowance, chance = _allowance(schedule.failures, weights, running_out) if rounds else (0, mp.zero)
    return Preparation("jones", size, circuit.width, steps, schedule.infidelity, allowance, chance)
