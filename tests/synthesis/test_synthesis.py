"""Words, against matrices multiplied out by mpmath alone."""

import random

import mpmath
import pytest

from qcc.ir import angles
from qcc.ir.words import Word
from qcc.synthesis import jobs, price, ring, rotations, states


@pytest.fixture(autouse=True)
def precision():
    with mpmath.workprec(500):
        yield


def product(names):
    phases = {"t": 1, "s": 2, "z": 4, "sdg": 6, "tdg": 7}
    fixed = {"h": mpmath.matrix([[1, 1], [1, -1]]) / mpmath.sqrt(2), "x": mpmath.matrix([[0, 1], [1, 0]])}
    total = mpmath.eye(2)
    for name in names:
        total = (
            fixed[name] if name in fixed else mpmath.diag([1, mpmath.expjpi(mpmath.mpf(phases[name]) / 4)])
        ) * total
    return total


def diamond(u, v):
    relative = u.H * v
    return 2 * mpmath.sqrt(abs(1 - abs(relative[0, 0] + relative[1, 1]) ** 2 / 4))


def rotation(angle):
    return mpmath.diag([1, mpmath.expjpi(mpmath.mpf(angle) / angles.HALF)])


@pytest.mark.parametrize("seed", range(20))
def test_the_normal_form_keeps_the_gate(seed):
    names = random.Random(seed).choices(["h", "t", "t", "tdg", "s", "x"], k=30)
    word = Word.of(names)
    assert diamond(product(names), product(word.gates())) < 1e-25
    assert 0 not in word.syllables[1:]


@pytest.mark.parametrize("target", [0.5, 1e-3, 1e-8, 1e-14, 1e-2, 5e-16, 1e-40])
def test_a_word_has_the_error_that_it_states(target):
    angle = random.Random(target).randrange(angles.EIGHTH)
    word, error = rotations.rotation(angle, target)
    assert error <= target
    assert float(diamond(product(word.gates()), rotation(angle))) == pytest.approx(error, rel=1e-9, abs=0)


@pytest.mark.parametrize("target", [0.05, 1e-3, 1e-6, 1e-9, 1e-16, 1e-30])
@pytest.mark.parametrize("angle", [angles.EIGHTH // 3, angles.EIGHTH >> 11, angles.EIGHTH * 9 // 10], ids=range(3))
def test_a_catalyst_has_the_infidelity_that_it_states(target, angle):
    word, infidelity = states.state(angle, target)
    overlap = (product("h") * rotation(angle).H * product(word.gates()))[1, 0]
    assert infidelity <= target
    assert float(abs(overlap) ** 2) == pytest.approx(infidelity, rel=1e-9, abs=0)
    assert len(word.syllables) <= price.state(target) + 8


def test_a_budget_is_kept_and_mostly_used():
    rng = random.Random(0)
    turns = [rng.randrange(angles.EIGHTH) for _ in range(40)]
    words = jobs.synthesise({angle: rng.uniform(1, 3) for angle in turns[:20]}, turns[20:], 1e-4, jobs.Workers())
    assert 0.7e-4 < words.synthesis_error + words.catalyst_error <= 1e-4


@pytest.mark.parametrize("target", [1e-3, 1e-9])
def test_words_are_as_short_as_qiskits(target):
    from qiskit.synthesis import gridsynth_rz

    rng = random.Random(1)
    turns = [angles.from_radians(3 * target), angles.EIGHTH // 2, *(rng.randrange(angles.EIGHTH) for _ in range(60))]
    ours = sum(len(rotations.rotation(angle, target)[0].syllables) for angle in turns)
    assert ours <= 1.01 * sum(gridsynth_rz(angles.radians(angle), target).count_ops()["t"] for angle in turns)


@pytest.mark.parametrize("seed", range(5))
def test_the_norm_equation_is_solved_where_it_can_be(seed):
    rng = random.Random(seed)
    for _ in range(100):
        size = ring.squared_size(tuple(rng.randint(-12, 12) for _ in range(4)))
        assert ring.squared_size(ring.solve_norm(*size)) == size
    assert ring.solve_norm(7, 0) is None
