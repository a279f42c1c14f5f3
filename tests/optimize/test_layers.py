"""Rotations that commute end up in few layers."""

import itertools
import random

import oracle
import pytest
from support import program, read

from qcc.ir import ops, verifier
from qcc.optimize.layers import layer


def bonds(width, pairs, seed=0):
    rng = random.Random(seed)
    lines = [f"cx q[{a}], q[{b}]; rz({rng.uniform(-3, 3)}) q[{b}]; cx q[{a}], q[{b}];" for a, b in pairs]
    return program(width, *lines, "rz(0.3) q[0];")


def rotation_depth(body):
    depths = {}
    for op in body:
        depths |= dict.fromkeys(op.wires, max(depths.get(wire, 0) for wire in op.wires) + (op.kind == ops.RZ))
    return max(depths.values())


@pytest.mark.parametrize(
    ("pairs", "layers"),
    [
        ([(a, a + 1) for a in range(5)], 1),
        ([(a, 3) for a in (0, 1, 2, 4, 5)], 1),
        ([(a, (a + 1) % 6) for a in range(6)], 2),
    ],
    ids=["line", "star", "ring"],
)
def test_a_forest_of_bonds_is_one_layer(pairs, layers):
    source = read(bonds(6, pairs)).program
    assert rotation_depth(layer(source).body) == layers < rotation_depth(source.body)


@pytest.mark.parametrize("seed", range(10))
def test_any_graph_of_bonds_keeps_its_meaning(seed):
    pairs = random.Random(seed).choices(list(itertools.permutations(range(5), 2)), k=14)
    source = read(bonds(5, pairs, seed)).program
    result = layer(source)
    verifier.verify(result)
    assert oracle.difference(source, result, seed) <= 1e-11
    assert len(result.body) == len(source.body)
