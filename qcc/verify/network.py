"""A state of many qubits, few of them busy at once: a tree of tensors around one dense, active one.

A qubit that is entangled with nothing is held alone. When the active tensor grows, its least
recently used axes are split off behind a bond. Parked tensors are isometries, so measurement and
truncation need only the active one. A run of halvings becomes a chain with small bonds.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from qcc.maths.arrays import Array
from qcc.verify.faults import CannotSample

BASIS = np.eye(2, dtype=complex)
_KEPT_ACTIVE = 32
_PIECE = 64
ROUNDOFF = 1e-13
_LARGEST = 1 << 22


class Network:
    """Axes are labelled by qubit numbers, or by negative numbers for bonds."""

    def __init__(self, state: Array) -> None:
        self.tensor, self.axes = state, list(range(state.ndim))
        self.comfortable = max(1 << 10, 2 * state.size)
        self.width, self.negligible = state.ndim, ROUNDOFF
        self.alone: dict[int, Array] = {}
        self.parked: dict[int, tuple[Array, list[int]]] = {}
        self.behind: dict[int, int] = {}
        """For a parked axis, the bond of the tensor that holds it."""
        self.used_at: dict[int, int] = {}
        self.clock = 0

    def is_entangled(self, qubit: int) -> bool:
        return qubit in self.axes or qubit in self.behind

    def rows(self, labels: Sequence[int]) -> Array:
        """The active tensor as a matrix, with these axes as its rows."""
        if self.axes[: len(labels)] != list(labels):
            order = [*labels, *(label for label in self.axes if label not in labels)]
            self.tensor, self.axes = self.tensor.transpose([self.axes.index(label) for label in order]), order
        rows = 1
        for size in self.tensor.shape[: len(labels)]:
            rows *= size
        return self.tensor.reshape(rows, -1)

    def _park(self, needed: Collection[int]) -> None:
        if self.tensor.size <= self.comfortable:
            return
        sizes, kept, size = dict(zip(self.axes, self.tensor.shape)), [], 1
        for label in sorted(self.axes, key=lambda label: (label not in needed, -self.used_at.get(label, 0))):
            if label not in needed and size * sizes[label] > _KEPT_ACTIVE:
                break
            kept.append(label)
            size *= sizes[label]
        old = sorted((label for label in self.axes if label not in kept), key=lambda label: self.used_at.get(label, 0))
        piece, volume = [], 1
        for label in old:
            piece.append(label)
            volume *= sizes[label]
            # The source's own qubits are all entangled with each other, so cutting among them gains nothing.
            if len(piece) > 1 and (label == old[-1] or (volume >= _PIECE and not 0 <= label < self.width)):
                piece = [self._split_off(piece)]
                volume = self.tensor.shape[0]

    def _split_off(self, labels: list[int]) -> int:
        left, weights, right = np.linalg.svd(self.rows(labels), full_matrices=False)
        rank = int((weights > self.negligible).sum())
        self.clock += 1
        bond, shape = -self.clock, self.tensor.shape
        self.parked[bond] = left[:, :rank].reshape(*shape[: len(labels)], rank), labels
        self.behind |= dict.fromkeys(labels, bond)
        self.used_at[bond] = max(self.used_at.get(label, 0) for label in labels)
        self.tensor = (weights[:rank, None] * right[:rank]).reshape(rank, *shape[len(labels) :])
        self.axes = [bond, *self.axes[len(labels) :]]
        return bond

    def _join(self, tensor: Array, labels: list[int], rest: Array, rest_shape: Sequence[int]) -> None:
        if tensor.size // tensor.shape[-1] * rest.shape[1] > _LARGEST:
            raise CannotSample("this program entangles more than qcc verify can simulate")
        self.tensor = (tensor.reshape(-1, tensor.shape[-1]) @ rest).reshape(*tensor.shape[:-1], *rest_shape)
        self.axes = [*labels, *self.axes]

    def _activate(self, qubits: Sequence[int]) -> None:
        self.clock += 1
        for qubit in qubits:
            self.used_at[qubit] = self.clock
            path = [qubit]
            while path[-1] in self.behind:
                path.append(self.behind[path[-1]])
            for bond in reversed(path[1:]):
                self._park({bond, *qubits})
                rest = self.rows([bond])
                tensor, labels = self.parked.pop(bond)
                for label in labels:
                    del self.behind[label]
                del self.axes[0], self.used_at[bond]
                self._join(tensor, labels, rest, self.tensor.shape[1:])
            if qubit not in self.axes:
                self._park(qubits)
                self._join(
                    self.alone.pop(qubit, BASIS[0])[:, None], [qubit], self.tensor.reshape(1, -1), self.tensor.shape
                )

    def apply(self, matrix: Array, qubits: Sequence[int]) -> None:
        if len(qubits) == 1 and not self.is_entangled(qubits[0]):
            self.alone[qubits[0]] = matrix @ self.alone.get(qubits[0], BASIS[0])
            return
        self._activate(qubits)
        self.tensor = (matrix @ self.rows(qubits)).reshape(self.tensor.shape)

    def transform(self, qubits: Sequence[int], block: Array) -> None:
        """A 2 by 2 block on the last qubit, where all the others are 1."""
        self._activate(qubits)
        rows = self.rows(qubits).copy()
        rows[-2:] = block @ rows[-2:]
        self.tensor = rows.reshape(self.tensor.shape)

    def density(self, qubit: int) -> Array:
        if not self.is_entangled(qubit):
            rows = self.alone.get(qubit, BASIS[0])[:, None]
        else:
            if qubit not in self.axes:
                self._activate([qubit])
            rows = self.rows([qubit])
        return rows @ rows.conj().T

    def project(self, qubit: int, vector: Array) -> None:
        """Leaves the qubit alone in that state. It must be active, as it is after `density`."""
        if qubit in self.axes:
            rest = vector.conj() @ self.rows([qubit])
            self.tensor = (rest / np.linalg.norm(rest)).reshape(self.tensor.shape[1:])
            del self.axes[0]
        self.alone[qubit] = vector

    def entangled(self) -> list[int]:
        return [label for label in (*self.axes, *self.behind) if label >= 0]

    def vector(self, width: int) -> Array:
        """The state of qubits 0 to width - 1, once no other is entangled."""
        self.comfortable = _LARGEST
        self._activate(range(width))
        return np.linalg.svd(self.rows(range(width)), full_matrices=False)[0][:, 0]
