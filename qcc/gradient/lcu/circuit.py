"""The whole circuit: a diagonal gate between Hadamards, and one round of amplitude amplification.

Below its three exact qubits the state is exp(-i·(π/8)·A)|+...+>, with A = Σ 2^-l·Z_l. Averaged over
the random register, the diagonal gate is half of that exponential's Taylor series.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice

from qcc.gradient import reversible
from qcc.gradient.lcu import sampler
from qcc.gradient.lcu.select import select
from qcc.gradient.preparation import EXACT_QUBITS, Preparation, exact_qubit
from qcc.gradient.reversible import Bit, Circuit
from qcc.ir.gadgets import Gate, Step
from qcc.ir.precise import Number, mp

_AMPLIFICATION = 4
"""An amplitude within δ of 1/2 leaves a state within 4δ, for δ up to the next figure."""
_LOOSEST = 0.01


def _weight(order: int) -> Number:
    return mp.ldexp(1 / mp.factorial(order), -order - 1)


@dataclass(frozen=True)
class Sizes:
    orders: int
    string: int
    digits: int

    def tail_error(self) -> Number:
        return 2 * _weight(self.orders + 1)

    def string_error(self) -> Number:
        """Either string may hold fewer than k ones, and the sign is then wrong at worst."""
        short, total = 0, mp.zero
        for order in range(1, self.orders + 1):
            short += math.comb(self.string, order - 1)
            total += _weight(order) * short
        return mp.ldexp(total, 2 - self.string)

    def error(self) -> Number:
        """A bound on the amplitude's distance from half the ideal. Two constants are cut to `digits` bits."""
        return self.tail_error() + self.string_error() + mp.ldexp(2, -self.digits)

    @staticmethod
    def within(error: Number) -> Sizes:
        digits = int(mp.ceil(mp.log(16 / error, 2)))
        orders = next(k for k in count(2) if Sizes(k, 0, 0).tail_error() <= error / 2)
        return next(sizes for length in count(digits - 4) if (sizes := Sizes(orders, length, digits)).error() <= error)

    @cached_property
    def pool(self) -> sampler.Pool:
        return sampler.pool_for(self.orders)

    @property
    def random_bits(self) -> int:
        return 2 + self.digits + 2 * self.string + self.pool.draws * self.pool.draw_width

    def threshold(self) -> int:
        """Out of 2^digits: the share of samples to keep, so that the amplitude is exactly a half."""
        return math.floor(sampler.LEAST_CHANCE / self.pool.chance * (1 << self.digits))

    def quarter_pi_table(self) -> list[Bit]:
        """Bits d with Σ 2^-l·(-1)^d_l = π/4: looked up k times, they scale order k by (π/4)^k."""
        with mp.workprec(self.digits + 64):
            return reversible.constant(int(mp.ldexp(1 - mp.pi / 4, self.digits - 1)), self.digits)[::-1]


def diagonal(circuit: Circuit, sizes: Sizes, random: list[Bit], data: list[Bit], inverse: bool) -> None:
    bits = iter(random)
    has_order, eraser = islice(bits, 2)
    uniform, data_string, scale_string = (list(islice(bits, n)) for n in (sizes.digits, sizes.string, sizes.string))
    draws = [list(islice(bits, sizes.pool.draw_width)) for _ in range(sizes.pool.draws)]
    with circuit.scope():
        chosen, order = sampler.sample(circuit, sizes.pool, draws)
        kept = circuit.both(chosen, circuit.less(uniform, reversible.constant(sizes.threshold(), sizes.digits)))
        # A sample that failed takes a random sign, and so drops out of the average.
        circuit.phase("cz", circuit.both(has_order, kept ^ 1), eraser)
        order = [circuit.both(has_order, bit) for bit in order]
        circuit.phase("s" if inverse else "sdg", order[0])
        circuit.phase("z", order[1])
        select(circuit, order, data_string, data)
        select(circuit, order, scale_string, sizes.quarter_pi_table())


def reflect(circuit: Circuit, bits: list[Bit]) -> None:
    """A sign where all the bits are zero."""
    with circuit.scope():
        zero = reversible.TRUE
        for bit in bits[1:]:
            zero = circuit.both(zero, bit ^ 1)
        circuit.phase("cz", zero, bits[0] ^ 1)


def prepare(size: int, infidelity: Number) -> Preparation:
    start = [step for index in range(size) for step in exact_qubit(index, index)]
    if size <= EXACT_QUBITS:
        return Preparation("lcu", size, size, start, mp.zero)
    sizes = Sizes.within(min(mp.sqrt(infidelity) / _AMPLIFICATION, _LOOSEST))
    circuit = Circuit(size + sizes.random_bits)
    wires = range(size, circuit.width)
    random, data = list(map(reversible.literal, wires)), list(map(reversible.literal, range(EXACT_QUBITS, size)))
    hadamards: list[Step] = [Gate("h", (wire,)) for wire in wires]
    circuit.steps = start
    for turn in range(3):
        if turn:
            reflect(circuit, random)
        circuit.steps += hadamards
        diagonal(circuit, sizes, random, data, inverse=turn == 1)
        circuit.steps += hadamards
    return Preparation("lcu", size, circuit.width, circuit.steps, (_AMPLIFICATION * sizes.error()) ** 2)
