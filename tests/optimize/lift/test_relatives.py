"""Close relatives of the gates that are lifted: other sizes, bases and transpiler levels."""

import random
import re

import oracle
import pytest
from flattened import alone, diagonal, lifted, miss, multiplexer, text
from judges import load
from qiskit.synthesis import adder_ripple_c04
from support import program, read, t_count

from qcc.ir import ops
from qcc.optimize import controls
from qcc.optimize.lift import lookup, search
from qcc.optimize.lift.graph import Graph
from qcc.optimize.lift.market import Market
from qcc.optimize.lift.search import Search
from qcc.optimize.prices import Prices
from qcc.options import Options

CZ, ECR = ["rz", "sx", "x", "cz"], ["rz", "sx", "x", "ecr"]


def test_gates_near_the_identity_are_not_taken_for_a_diagonal():
    def verdicts(angle):
        lines = [f"cx q[{n % 3}], q[{(n + 1) % 3}]; r{'xyz'[n % 3]}({angle}) q[{n // 2 % 3}];" for n in range(9)]
        undoing = [line.split(";")[0] + ";" for line in reversed(lines)]
        graph = Graph(read(program(3, *lines, *undoing)).program.body)
        whole, finder = (1 << len(graph.nodes)) - 1, Search(graph, 3)
        return finder.least(whole, 0) == whole, finder.confirms(whole)

    assert verdicts(0) == (True, True)
    assert verdicts(3e-4) == (True, False)


@pytest.mark.parametrize(("basis", "most"), [(CZ, 12), (ECR, 16)])
def test_an_adder_shares_its_ands_after_a_two_qubit_resynthesis(basis, most):
    assert t_count(text(adder_ripple_c04(3, kind="full"), basis, 2)) <= most


@pytest.mark.parametrize("seed", range(12))
def test_an_and_is_held_only_while_its_controls_come_back(seed):
    rng, lines = random.Random(seed), []
    for _ in range(8):
        wires = (rng.sample(range(4), 2) for _ in range(3))
        steps = [rng.choice([f"{rng.choice(['h', 's', 'sx', 'y'])} q[{a}];", f"cx q[{a}], q[{b}];"]) for a, b in wires]
        middle = rng.choice(["t q[0];", "x q[1];", "z q[0];", "ccx q[3], q[2], q[1];", "cp(1) q[2], q[0];", ""])
        lines += ["ccx q[0], q[1], q[2];", *steps, middle, *(f"inv @ {step}" for step in reversed(steps))]
    source = read(program(4, *lines)).program
    lowered = controls.lower_controls(source, 3, Prices.of(8, Options()))
    assert oracle.difference(source, lowered, seed) < 1e-11


def test_a_quarter_turn_with_float_noise_does_not_split_a_diagonal():
    lines = text(alone(diagonal(7))).splitlines()
    lines.insert(len(lines) // 2, "sx q[0]; rz(pi + 1e-13) q[0]; sx q[0]; z q[0];")
    result = lifted("\n".join(lines))
    assert (result.lifted, ops.holds(result.body, ops.RZ)) == ({"look-up": 1}, False)


@pytest.mark.parametrize("gate", [diagonal(4), multiplexer(4)])
def test_a_dense_diagonal_is_found_although_its_rotations_do_not_commute(gate, monkeypatch):
    forms = lookup.forms
    monkeypatch.setattr(lookup, "forms", lambda *arguments: forms(*arguments[:-1], 1e9))
    monkeypatch.setattr(Market, "cost", lambda _, block, runs: len(block))
    header, *parts = text(alone(gate)).split("cx ")
    # A rotation and its undoing hide that the axes around them commute.
    hidden = "".join("cx " + re.sub(r",(q\[\d\]);", r",\1; rx(0.3) \1; rx(-0.3) \1;", part, count=1) for part in parts)
    source = header + hidden
    result = lifted(source, epsilon=1e-3, max_ancillas=4)
    assert (result.lifted, ops.holds(result.body, ops.CX)) == ({"look-up": 1}, False)
    assert miss(result, load(source)) <= result.snapping < 1e-3


def test_a_window_is_not_stretched_over_gates_near_the_identity(monkeypatch):
    monkeypatch.setattr(search, "_BAND", 8)
    lines = [f"cx q[{n % 3}], q[{(n + 1) % 3}]; r{'xyz'[n % 3]}(3e-4) q[{n // 2 % 3}];" for n in range(9)]
    graph = Graph(read(program(3, *lines, *(line.split(";")[0] + ";" for line in reversed(lines)))).program.body)
    wire = Search(graph, 3).wires[0]
    assert wire.passes[0] >> len(wire.nodes) - 1
    assert wire.within(wire.nodes[0], wire.nodes[-1]) < wire.nodes[-1]
