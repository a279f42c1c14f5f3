"""Rotations as Pauli operators: names for them, and the Cliffords that bring some together and make them diagonal."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial

from qcc.ir import cliffords, ops
from qcc.ir.ops import Op
from qcc.optimize.lift import tables

_PULLED = [[next(axis for axis, sign in enumerate(m[row]) if sign) for row in (0, 2)] for m in cliffords.MATRICES]
_PUSHED = [
    [next((row, m[row][axis]) for row in range(3) if m[row][axis]) for axis in range(3)] for m in cliffords.MATRICES
]
_Y_TO_Z = next(index for index, images in enumerate(_PUSHED) if images[1] == (2, 1))


def _passing(op: Op) -> tuple[Sequence[int], Sequence[int]]:
    """The wires on which Z commutes with the op, and those on which X does."""
    if op.kind == ops.MCX:
        return op.wires[:-1], op.wires[-1:]
    return op.wires if op.kind in (ops.RZ, ops.MCP, ops.MEASURE) else (), ()


def names(block: Sequence[Op]) -> tuple[dict[int, int], list[frozenset[int]]]:
    """A random name for the axis of the rotation at each place. The name of a product of axes is the XOR of theirs.

    An axis gets a new name at each op that it does not commute with. Names only guide the search.
    The list has, for each Toffoli, the names of its controls' Z and of their product.
    """
    fresh = partial(random.Random(0).getrandbits, 60)
    xs, zs, found = defaultdict[int, int](fresh), defaultdict[int, int](fresh), {}
    planes = []
    for place, (kind, wires, argument, _) in enumerate(block):
        if kind == ops.CX:
            xs[wires[0]] ^= xs[wires[1]]
            zs[wires[1]] ^= zs[wires[0]]
        elif kind == ops.RZ:
            found[place], xs[wires[0]] = zs[wires[0]], fresh()
        elif kind == ops.CLIFFORD:
            wire, (x, z) = wires[0], _PULLED[argument]
            axes = xs[wire], xs[wire] ^ zs[wire], zs[wire]
            xs[wire], zs[wire] = axes[x], axes[z]
        else:
            if kind == ops.MCX and len(wires) == 3:
                planes.append(frozenset({zs[wires[0]], zs[wires[1]], zs[wires[0]] ^ zs[wires[1]]}))
            for table, kept in zip((zs, xs), _passing(block[place])):
                table.update({wire: fresh() for wire in wires if wire not in kept})
    return found, planes


class Paulis:
    """Signed Pauli operators side by side: bit i of each mask belongs to operator i."""

    def __init__(self) -> None:
        self.x, self.z, self.negative = defaultdict[int, int](int), defaultdict[int, int](int), 0

    def conjugate(self, op: Op) -> None:
        x, z = self.x, self.z
        if op.kind == ops.CX:
            control, target = op.wires
            self.negative ^= x[control] & z[target] & ~(x[target] ^ z[control])
            x[target] ^= x[control]
            z[control] ^= z[target]
            return
        (wire,) = op.wires
        axes = x[wire] & ~z[wire], x[wire] & z[wire], z[wire] & ~x[wire]
        x[wire] = z[wire] = 0
        for members, (axis, sign) in zip(axes, _PUSHED[op.clifford]):
            x[wire] |= members * (axis != 2)
            z[wire] |= members * (axis != 0)
            self.negative ^= members * (sign < 0)

    def blocked(self, op: Op) -> int:
        """The operators that do not commute with the op."""
        found, (z_passes, x_passes) = 0, _passing(op)
        for wire in op.wires:
            found |= (0 if wire in x_passes else self.x[wire]) | (0 if wire in z_passes else self.z[wire])
        return found

    def against(self, vector: int, wires: Sequence[int]) -> int:
        """The operators that anticommute with another."""
        found = 0
        for bit in tables.ones(vector):
            found ^= (self.z if bit & 1 else self.x)[wires[bit // 2]]
        return found

    def absorb(self, other: Paulis) -> None:
        """Its operators must have other numbers."""
        self.negative |= other.negative
        for mine, theirs in ((self.x, other.x), (self.z, other.z)):
            for wire, members in theirs.items():
                mine[wire] |= members

    def support(self, members: int) -> list[int]:
        return sorted(wire for wire in {*self.x, *self.z} if (self.x[wire] | self.z[wire]) & members)

    def vectors(self, numbers: Iterable[int], wires: Sequence[int]) -> list[int]:
        """Two bits for each wire."""
        columns = [table[wire] for wire in wires for table in (self.z, self.x)]
        return [sum([(column >> number & 1) << bit for bit, column in enumerate(columns)]) for number in numbers]

    def add(self, number: int, vector: int, wires: Sequence[int]) -> None:
        for bit in tables.ones(vector):
            (self.x if bit & 1 else self.z)[wires[bit // 2]] |= 1 << number

    def isolate(self, numbers: Iterable[int], wires: Sequence[int]) -> tuple[list[Op], list[int]]:
        """Applies Cliffords after which each of some independent operators that commute is ±Z on a wire of its own."""
        frame, pivots = list[Op](), list[int]()
        for number in numbers:
            own = [wire for wire in wires if (self.x[wire] | self.z[wire]) >> number & 1]
            pivot = next(wire for wire in own if wire not in pivots)
            turned = [(wire, self.z[wire] >> number & 1) for wire in own if self.x[wire] >> number & 1]
            steps = [Op(ops.CLIFFORD, (wire,), _Y_TO_Z if is_y else cliffords.H, 0) for wire, is_y in turned]
            steps += [Op(ops.CX, (wire, pivot), None, 0) for wire in own if wire != pivot]
            for step in steps:
                self.conjugate(step)
            frame += steps
            pivots.append(pivot)
        return frame, pivots


def gather(block: Sequence[Op], places: Sequence[int]) -> tuple[Paulis, int, int]:
    """Carries the axes of the rotations at `places` together: forwards until one is blocked, and the rest back.

    Gives the axes, the place that they meet just after, and the mask of those that get there.
    """
    paulis, count, meeting = Paulis(), 0, places[-1]
    for place in range(places[0], places[-1] + 1):
        op = block[place]
        if op.kind == ops.CX or op.kind == ops.CLIFFORD:
            paulis.conjugate(op)
        elif paulis.blocked(op):
            meeting = place - 1
            break
        elif place == places[count]:
            paulis.z[op.wires[0]] |= 1 << count
            count += 1
    later, number, free = Paulis(), len(places) - 1, (1 << count) - 1
    for place in range(places[-1], meeting, -1):
        op = block[place]
        if op.kind == ops.CX or op.kind == ops.CLIFFORD:
            later.conjugate(_inverse(op))
            continue
        free &= ~later.blocked(op)
        if place == places[number]:
            later.z[op.wires[0]] |= 1 << number
            free |= 1 << number
            number -= 1
    if count < len(places):
        wires = paulis.support(free)
        for vector in tables.echelon(paulis.vectors(range(count), wires)):
            free &= ~later.against(vector, wires)
        paulis.absorb(later)
    return paulis, meeting, free


def _inverse(op: Op) -> Op:
    return op if op.kind == ops.CX else Op(op.kind, op.wires, cliffords.INVERSE[op.clifford], op.position)


def undone(frame: Sequence[Op]) -> list[Op]:
    return list(map(_inverse, reversed(frame)))
