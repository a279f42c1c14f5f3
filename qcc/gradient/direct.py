"""One synthesised word for each qubit."""

from __future__ import annotations

from qcc import limits
from qcc.budget import shares
from qcc.errors import CompileError
from qcc.gradient.preparation import EXACT_QUBITS, Preparation, exact_qubit
from qcc.ir import angles
from qcc.ir.gadgets import Gate, Step
from qcc.ir.precise import Number, mp
from qcc.synthesis import jobs


def prepare(size: int, infidelity: Number, workers: jobs.Workers) -> Preparation:
    if size > EXACT_QUBITS and infidelity < (limits.FINEST_ERROR / 4) ** 2:
        message = f"the method 'direct' reaches no error below {limits.FINEST_ERROR:g}"
        raise CompileError(message, "use the method 'jones' or 'lcu'")
    # A qubit whose angle is far below the error stays |+>.
    smallest = next(index for index in range(EXACT_QUBITS, 2000) if 2 * (mp.pi / 2**index) ** 2 < infidelity / 16)
    skipped = sum((mp.sin(mp.pi / 2 ** (index + 1)) ** 2 for index in range(smallest, size)), mp.zero)
    turns = {index: angles.HALF >> index for index in range(EXACT_QUBITS, min(size, smallest))}
    words = jobs.synthesise({}, list(turns.values()), 2 * float(infidelity - skipped) * shares.SAFETY, workers)
    steps: list[Step] = []
    for index in range(size):
        word = words.states[turns[index]] if index in turns else None
        steps += [Gate(name, (index,)) for name in word.gates()] if word else exact_qubit(index, index)
    return Preparation("direct", size, size, steps, skipped + mp.mpf(words.catalyst_error) / 2)
