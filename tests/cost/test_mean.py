"""`expected` is the mean over runs, against a walk through every outcome of the bank's calls."""

import math
from collections import defaultdict
from fractions import Fraction

import pytest
from support import compiled, program, t_count

from qcc.cost import calls
from qcc.cost.demand import ROTATE, Demand
from qcc.ir import angles
from qcc.ir.bank import Bank, Digits


def chain(length):
    """States that each pass on to the next."""
    return [angles.EIGHTH >> (length - place) for place in range(length)]


def walked(states, asked):
    """The mean halvings of each state. A halving always passes a call on, and an injection half the time."""
    arriving, found = {0: Fraction(1)}, []
    for state in states:
        counts = {count + asked.get(state, 0): chance for count, chance in arriving.items()}
        found.append(float(sum(chance * ((count + 1) // 2) for count, chance in counts.items())))
        arriving = defaultdict(Fraction)
        for count, chance in counts.items():
            for owed in range(count // 2 + 1):
                arriving[(count + 1) // 2 + owed] += chance * math.comb(count // 2, owed) / 2 ** (count // 2)
    return found


def halvings(states, demand):
    bank = Bank({state: len(states) - place for place, state in enumerate(states)})
    return [halved for halved, _ in calls.mean_cases(bank, demand).values()]


@pytest.mark.parametrize("counts", [(1,), (2,), (43,), (44, 0, 1), (0, 3, 0, 7), (64,), (1, 101), (100,), (301, 2)])
def test_the_halvings_of_certain_calls(counts):
    states, demand = chain(20), Demand()
    demand.items.update({(ROTATE, state): count for state, count in zip(states, counts) if count})
    tolerance = 1e-9 if sum(counts) <= 64 else 2e-3
    assert halvings(states, demand) == pytest.approx(walked(states, dict(zip(states, counts))), abs=tolerance)


def test_a_coin_moves_calls_between_states():
    a, b, c, d = states = chain(4)
    digits, demand = Digits((c,), (a, d), (b,)), Demand()
    demand.points[digits], demand.heads[digits] = 1, 0.25
    lower, upper = walked(states, {c: 1, a: 1, d: 1}), walked(states, {c: 1, b: 1})
    assert halvings(states, demand) == pytest.approx([0.75 * x + 0.25 * y for x, y in zip(lower, upper)], abs=1e-12)


def branching(then, otherwise):
    return program(2, "bit m = measure q[0];", f"if (m) {{ {then} }} else {{ {otherwise} }}")


def test_a_branch_counts_its_truly_dearer_side():
    def cost(t_gates):
        return t_count(
            branching("rz(pi / 16) q[1];", f"for int i in [1:{t_gates}] {{ h q[1]; t q[1]; }}"), method="chain"
        )

    costs = [cost(t_gates) for t_gates in range(2, 26, 2)]
    assert costs == sorted(costs)
    assert costs[0] == costs[5] < costs[-1]


def test_a_routine_that_only_the_cheaper_side_calls_costs_nothing():
    big = "gate big a, b { rz(0.3) a; for int i in [1:150] { cx a, b; rx(i * pi / 2) a; } }\n"
    source = branching("for int i in [1:150] { h q[1]; t q[1]; }", "big q[0], q[1]; big q[1], q[0];" * 2)
    report = compiled(source.replace("qubit", big + "qubit"), method="table").report
    assert 150 < report["t_count"]["expected"] <= report["t_count"]["worst"]
