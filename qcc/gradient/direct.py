"""One synthesised word for each qubit."""

from __future__ import annotations

from qcc.errors import CompileError
from qcc.gadgets import Gate, Step
from qcc.gradient.preparation import EXACT_QUBITS, Preparation, exact_qubit
from qcc.ir import angles
from qcc.precise import Number, mp
from qcc.synthesis import budget, states


def reaches(size: int, infidelity: Number) -> bool:
    return bool(size <= EXACT_QUBITS or infidelity / size >= 2 * states.FINEST)


def prepare(size: int, infidelity: Number) -> Preparation:
    if not reaches(size, infidelity):
        raise CompileError("this error is finer than the method 'direct' can reach", "use the method 'jones' or 'lcu'")
    # A qubit whose angle is far below the error stays |+>.
    smallest = next(index for index in range(EXACT_QUBITS, 2000) if 2 * (mp.pi / 2**index) ** 2 < infidelity / 16)
    skipped = sum((mp.sin(mp.pi / 2 ** (index + 1)) ** 2 for index in range(smallest, size)), mp.zero)
    turns = {index: angles.HALF >> index for index in range(EXACT_QUBITS, min(size, smallest))}
    words = budget.synthesise({}, list(turns.values()), 2 * float(infidelity - skipped) * (1 - 1e-9), budget.Workers())
    steps: list[Step] = []
    for index in range(size):
        word = words.states[turns[index]] if index in turns else None
        steps += [Gate(name, (index,)) for name in word.gates()] if word else exact_qubit(index, index)
    return Preparation("direct", size, size, steps, skipped + mp.mpf(words.catalyst_error) / 2)
