"""The points of an integer lattice near a target: LLL reduction and enumeration, in exact integers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import mul

Vector = list[int]
_OFFSETS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6)
"""A skewed lattice has vast numbers of points in one plane, and the nearest few are enough."""


class Lattice:
    """Gram-Schmidt data is kept free of fractions: μ[i][j] = overlaps[i][j] / volumes[j + 1]."""

    def __init__(self, basis: Sequence[Vector]) -> None:
        self.basis = basis
        self.rows = [[int(i == j) for j in range(len(basis))] for i in range(len(basis))]
        """The reduced basis in terms of the given one."""
        self.volumes, self.overlaps = [1], list[Vector]()
        for index, vector in enumerate(basis):
            self.overlaps.append([])
            self._project([sum(map(mul, vector, other)) for other in basis[: index + 1]], self.overlaps[-1])
            self.volumes.append(self.overlaps[-1].pop())
        self._reduce()

    def _project(self, products: Vector, found: Vector) -> Vector:
        for j, value in enumerate(products):
            for i in range(j):
                value = (self.volumes[i + 1] * value - found[i] * self.overlaps[j][i]) // self.volumes[i]
            found.append(value)
        return found

    def _shorten(self, k: int, j: int) -> None:
        own, volume = self.overlaps[k], self.volumes[j + 1]
        if steps := (2 * own[j] + volume) // (2 * volume):
            self.rows[k] = [a - steps * b for a, b in zip(self.rows[k], self.rows[j])]
            own[j] -= steps * volume
            for i, other in enumerate(self.overlaps[j]):
                own[i] -= steps * other

    def _reduce(self) -> None:
        volumes, overlaps, k = self.volumes, self.overlaps, 1
        while k < len(overlaps):
            self._shorten(k, k - 1)
            overlap = overlaps[k][k - 1]
            swapped = (volumes[k - 1] * volumes[k + 1] + overlap * overlap) // volumes[k]
            if 4 * swapped >= 3 * volumes[k]:
                for j in reversed(range(k - 1)):
                    self._shorten(k, j)
                k += 1
                continue
            self.rows[k - 1], self.rows[k] = self.rows[k], self.rows[k - 1]
            overlaps[k - 1], overlaps[k] = overlaps[k][:-1], [*overlaps[k - 1], overlap]
            for later in overlaps[k + 1 :]:
                before = later[k]
                later[k] = (volumes[k + 1] * later[k - 1] - overlap * before) // volumes[k]
                later[k - 1] = (swapped * before + overlap * later[k]) // volumes[k + 1]
            volumes[k], k = swapped, max(k - 1, 1)

    def coordinates(self, target: Vector) -> Vector:
        """The target as `near` takes it. This is linear in the target."""
        products = [sum(map(mul, target, vector)) for vector in self.basis]
        return self._project([sum(map(mul, row, products)) for row in self.rows], [])

    def near(self, target: Vector, reach: int) -> Iterator[Vector]:
        """Points within a squared distance of `reach`, in terms of the given basis."""
        level = len(target) - 1
        if level < 0:
            yield [0] * len(self.rows)
            return
        volume = self.volumes[level + 1]
        nearest = (2 * target[level] + volume) // (2 * volume)
        side = 1 if target[level] > nearest * volume else -1
        for offset in _OFFSETS:
            steps = nearest + side * offset
            left = reach - (target[level] - steps * volume) ** 2 // (volume * self.volumes[level])
            if left < 0:
                return
            for point in self.near([t - steps * o for t, o in zip(target, self.overlaps[level])], left):
                yield [a + steps * b for a, b in zip(point, self.rows[level])]
