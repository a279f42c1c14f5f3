"""Rotations are brought together only where they commute, however the circuit interleaves them."""

import random

import flattened
import pytest
from flattened import lifted, miss, text
from judges import load
from qiskit import QuantumCircuit, qasm2
from qiskit.circuit.library import UCRYGate

from qcc.optimize.lift.market import Market


def tangle(seed):
    """Few wires and few angles, so that the axes are full of dependencies, true and false."""
    rng = random.Random(seed)
    circuit = QuantumCircuit(rng.choice([3, 4]))
    turns = rng.choice([["t", "tdg"], [0.3, -0.3], [0.3, 0.7, "t"]])
    for _ in range(150):
        (a, b), kind, turn = rng.sample(range(circuit.num_qubits), 2), rng.random(), rng.choice(turns)
        if kind < 0.45:
            circuit.cx(a, b)
        elif kind < 0.52:
            getattr(circuit, rng.choice(["h", "sx", "x", "s"]))(a)
        elif isinstance(turn, str):
            getattr(circuit, turn)(a)
        else:
            circuit.rz(turn, a)
    return circuit


@pytest.mark.parametrize("seed", range(20))
def test_forced_lifts_keep_the_meaning_of_a_tangle(seed, monkeypatch):
    cost = iter(range(10**6))
    monkeypatch.setattr(Market, "cost", lambda *_: 0.9 ** next(cost))
    circuit = tangle(seed)
    result = lifted(qasm2.dumps(circuit), max_ancillas=1)
    assert result.lifted
    assert miss(result, circuit) <= result.snapping + 3e-13


def test_a_diagonal_is_whole_although_the_next_begins_before_it_ends():
    circuit = QuantumCircuit(7)
    for seed in range(2):
        circuit.h(range(7))
        circuit.append(flattened.diagonal(7, seed), range(7))
    result = lifted(text(circuit))
    assert result.lifted == {"look-up": 2}
    assert sum(result.uses.values()) < 60


def test_each_level_of_a_cascade_of_multiplexers_is_a_cluster_of_its_own():
    circuit, rng = QuantumCircuit(9), random.Random(0)
    for level in (7, 8):
        circuit.append(UCRYGate([rng.uniform(0, 3) for _ in range(2**level)]), range(level, -1, -1))
    assert lifted(text(circuit)).lifted == {"look-up": 2}


def test_a_gate_is_found_after_a_two_qubit_resynthesis():
    source = text(flattened.alone(flattened.controlled("x", 6)), ["rz", "sx", "x", "ecr"], 2)
    result = lifted(source)
    assert result.lifted == {"multi-controlled gate": 1}
    assert miss(result, load(source)) <= result.snapping + 3e-13
