"""Mixed words in whole programs. Their exact channel has a test of its own."""

import math
import random

import judges
import numpy as np
import oracle
import pytest
from support import compiled, layers, program, read, rotations, t_count

import qcc
from qcc.ir import angles
from qcc.synthesis import exact
from qcc.ways.mixed import choice, turns


def fenced(turns):
    return program(1, *(f"rz({angle!r}) q; barrier q;" for angle in turns))


def drawn(count, low=0, high=math.pi):
    rng = random.Random(count)
    return fenced(rng.uniform(low, high) for _ in range(count))


@pytest.mark.parametrize("length", [9, 17])
def test_the_table_lists_what_its_words_do(length):
    owed = np.array([0.0, 0.3, math.pi / 8, -0.39, 2.0, 5.9])
    found = turns.around(owed, length)
    for row, column in np.ndindex(found.names.shape):
        word = turns.word(int(found.names[row, column]))
        assert len(word.syllables) == turns.t_counts(found.names)[row, column]
        for real, listed in zip(exact.projected_turns(word), (found.success, found.failure)):
            assert abs(math.remainder(angles.radians(real) - owed[row] - listed[row, column], 2 * math.pi)) < 1e-12


@pytest.mark.parametrize(
    ("count", "low", "high", "most"), [(100, 0, 3, 17.5), (1000, 0, 3, 19.3), (200, 2e-5, 4e-5, 4)]
)
def test_one_ancilla_beats_the_published_method(count, low, high, most):
    report = compiled(drawn(count, low, high), max_ancillas=1).report
    assert report["ancillas"] == 1
    assert report["t_count"]["expected"] <= most * count
    assert count < 1000 or report["t_count"]["worst"] <= 1.25 * report["t_count"]["expected"]


@pytest.mark.parametrize("angle", [0.3, 1e-12, math.pi / 4 - 1e-7, 2 * math.atan(0.5) + 1e-14])
@pytest.mark.parametrize("rounding", [None, "nearest"])
def test_fine_errors_stay_far_below_a_direct_word(angle, rounding):
    result = compiled(fenced([angle]), 1e-30, method="mixed", rounding=rounding)
    assert 0 < result.report["error"]["total"] <= 1e-30
    assert result.report["t_count"]["expected"] <= (140 if rounding else 95)
    assert not rounding or ("coin" not in result.qasm and not result.report["error"]["rounding"])


def test_an_angle_with_no_mixed_word_gets_a_direct_one(monkeypatch, tmp_path):
    choose = choice.choose
    monkeypatch.setattr(choice, "choose", lambda *given: [None, *choose(*given)[1:]])
    source = rotations(0, 2, 3)
    result = compiled(source, method="mixed", optimize=False)
    assert result.report["error"]["synthesis"] > 0 < result.report["error"]["rounding"]
    judges.assert_referee_passes(tmp_path, result, source)


SMALL = {
    "alone": (rotations(3, 2, 5), {"method": "mixed"}),
    "counted": (rotations(4, 2, 60), {"method": "mixed"}),
    "no coin": (rotations(5, 2, 5), {"method": "mixed", "rounding": "nearest"}),
    "near exact": (rotations(6, 2, 12, [0.02, math.pi / 4 + 0.02]), {"method": "mixed", "optimize": False}),
    "closing a chain": (rotations(7, 2, 30, [0.3]), {"method": "chain", "max_ancillas": 4, "optimize": False}),
    "closing a batch": (layers(4, 6), {"max_ancillas": 6}),
}


@pytest.mark.parametrize("name", SMALL)
def test_qdk_runs_the_compact_form_and_aer_the_flat_one(name):
    source, options = SMALL[name]
    flat = compiled(source, 1e-2, flat=True, basis="clifford+t", **options).qasm
    assert "mixed R(" in flat
    assert judges.aer_infidelity(flat, source, shots=20) <= 2e-2
    source += f"h q; bit[{read(source).program.width}] c; c = measure q;"
    wanted = {key[0]: p for key, p in oracle.distribution(read(source).program).items()}
    judges.assert_close(judges.qdk_distribution(compiled(source, 1e-2, **options).qasm, 200), wanted, 200, slack=5e-3)


def test_failures_count_towards_the_cutoff(tmp_path):
    source = drawn(30)
    with pytest.warns(UserWarning, match="too low"):
        result = qcc.compile(source, 1e-3, method="mixed", t_max=3)
    assert sum(run[-1] if len(run) > 1 else run[0] for run in judges.qdk_runs(result.qasm, 10)) >= 9
    assert judges.referee(tmp_path, result, shots=30)["t_max"] <= result.report["t_count"]["worst"]


def test_a_cutoff_that_no_run_could_reach_is_left_out():
    result = compiled(fenced([0.3]))
    assert result.report["t_max"] is None
    assert "ledger" not in result.qasm


@pytest.mark.parametrize("options", [{"max_ancillas": 0}, {"method": "direct"}])
def test_direct_words_stay_unitary(options):
    assert "measure" not in compiled(drawn(5), **options).qasm.split("stdgates")[1]


@pytest.mark.parametrize("options", [{"max_ancillas": 0}, {"base": 4}])
def test_the_method_conflicts_with(options):
    with pytest.raises(qcc.CompileError, match="conflicts with --method mixed"):
        t_count(drawn(5), method="mixed", **options)
