"""PREPARE: turns fair bits into an order k with weight proportional to 1/(2^k · k!).

Stage j needs a uniform number below j, drawn by rejection from a shared pool. The pool must last
through every stage, reached or not, so that its running dry scales all orders alike.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from qcc.gradient import reversible
from qcc.gradient.reversible import FALSE, TRUE, Bit, Circuit, Number

LEAST_CHANCE = Fraction(2, 3)


class Pool(NamedTuple):
    orders: int
    draws: int
    chance: Fraction
    """That `orders` of the draws are accepted."""

    @property
    def draw_width(self) -> int:
        return self.orders.bit_length() + 2


def pool_for(orders: int) -> Pool:
    """The smallest pool that lasts with a chance above 2/3."""
    accepted, draws = [Fraction(1)] + [Fraction(0)] * orders, 0
    while accepted[orders] <= LEAST_CHANCE:
        for done in reversed(range(orders)):
            moving = accepted[done] * Fraction(done + 2, 1 << (done + 1).bit_length())
            accepted[done] -= moving
            accepted[done + 1] += moving
        draws += 1
    return Pool(orders, draws, accepted[orders])


def sample(circuit: Circuit, pool: Pool, draws: Sequence[Number]) -> tuple[Bit, list[Bit]]:
    """(chosen, k). For k from 1 to `orders`, k is chosen with probability pool.chance · (3/2) / (2^k · k!)."""
    width = pool.orders.bit_length()
    top, order = reversible.constant(1, width), reversible.constant(1, width)
    lasted, alive, chosen = FALSE, TRUE, FALSE
    for first, second, *raw in draws:
        number, allowed = list[Bit](), FALSE
        for bit, limit in zip(reversed(raw), reversed(top)):
            allowed = circuit.either(allowed, limit)
            number.insert(0, circuit.both(bit, allowed))
        accepted = circuit.both(circuit.less(top, number) ^ 1, lasted ^ 1)
        is_last = circuit.less(top, reversible.constant(pool.orders, width)) ^ 1
        deciding = circuit.both(accepted, alive)
        stops = circuit.both(deciding, circuit.either(first, second))
        small = circuit.less([], number[1:]) ^ 1
        goes_on = circuit.both(circuit.both(circuit.xor(deciding, stops), small), is_last ^ 1)
        chosen, alive = circuit.xor(chosen, stops), circuit.xor(alive, deciding, goes_on)
        order, top = circuit.add(order, [], width, goes_on), circuit.add(top, [], width, accepted)
        lasted = circuit.xor(lasted, circuit.both(accepted, is_last))
    return circuit.both(chosen, lasted), order
