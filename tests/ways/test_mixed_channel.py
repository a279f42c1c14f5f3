"""The exact channel of one rotation as a mixed word, against the report's error and T count."""

import math
import random
from itertools import product

import numpy as np
import pytest
from paths import Program
from support import compiled, program

RANDOM = random.Random(12)
CASES = [
    *((RANDOM.uniform(-math.pi, math.pi), epsilon, None) for epsilon in (1e-2, 1e-4, 1e-7, 1e-10)),
    (0.02, 1e-2, None),
    (3e-5, 1e-6, None),
    (math.pi / 4 - 1e-3, 1e-5, None),
    (math.pi / 4 + 2e-6, 1e-8, None),
    (math.pi / 8 + 1e-7, 1e-10, None),
    *((RANDOM.uniform(-math.pi, math.pi), epsilon, "nearest") for epsilon in (1e-2, 1e-10)),
    (-1e-3, 1e-6, "nearest"),
]
BASES = ["htcx", "clifford+t"]
ROUNDOFF = 1e-13


@pytest.mark.parametrize(("case", "flat"), list(product(range(len(CASES)), [False, True])))
def test_the_report_states_the_exact_channel(case, flat):
    (angle, epsilon, rounding), basis = CASES[case], BASES[(case + flat) % 2]
    source = program(1, f"rz({angle!r}) q;")
    result = compiled(source, epsilon, method="mixed", rounding=rounding, flat=flat, basis=basis)
    assert "/* mixed" in result.qasm
    paths, ledger, t_count = Program(result.qasm).paths, result.report["error"], result.report["t_count"]

    misses = []
    for path in paths:
        assert not path.kraus[:, 1].any(), "the ancilla ends at zero"
        (low, stray), (other, high) = path.kraus[:, 0]
        assert max(abs(stray), abs(other), abs(abs(low) - abs(high))) < ROUNDOFF, "each path is a rotation about Z"
        misses.append(high * np.conj(low) * np.exp(-1j * angle) - path.chance)
    assert sum(path.chance for path in paths) == pytest.approx(1, abs=ROUNDOFF)

    error = sum(map(abs, misses)) if rounding else abs(sum(misses))
    assert error == pytest.approx(ledger["synthesis" if rounding else "rounding"], rel=1e-6, abs=ROUNDOFF)
    assert error <= ledger["total"] + ROUNDOFF and ledger["total"] <= epsilon
    if rounding:
        assert ledger["rounding"] == 0 and "coin" not in result.qasm
    assert sum(path.chance * path.t_count for path in paths) == pytest.approx(t_count["expected"], abs=1e-3)
    assert max(path.t_count for path in paths) <= t_count["worst"]
