"""A long run that comes back is searched once, and a large program is optimised twice only where that may pay."""

import pytest
from flattened import alone, controlled, lifted, miss, text
from judges import load
from support import HEADER_2, compiled, read

from qcc.driver import candidates
from qcc.optimize import controls, stage
from qcc.optimize.lift import repeats, windows
from qcc.options import Options


def program(*lines):
    return "\n".join([HEADER_2, "qreg q[5];", *lines])


def body(gate):
    return "\n".join(text(alone(gate)).splitlines()[3:])


STEP = "\n".join([body(controlled("x", 3)), "h q[1];", body(controlled("ry", 4)), "h q[0];"])


def steps(between):
    return program(*(f"{STEP}\n{between(0.1 + number / 7)}" for number in range(9)))


@pytest.fixture
def searched(monkeypatch):
    """The length of each block that is searched for windows."""
    lengths, lift = [], windows.lift
    monkeypatch.setattr(repeats, "_SHORTEST", 60)
    monkeypatch.setattr(windows, "lift", lambda block, *rest: lengths.append(len(block)) or lift(block, *rest))
    return lengths


def test_a_repeated_run_is_searched_once_and_charged_each_time(searched):
    source = steps(lambda angle: f"rz({angle}) q[0];")
    result = lifted(source)
    assert sum(searched) < len(read(source).program.body) / 3
    assert result.lifted == {"multi-controlled gate": 18}
    assert miss(result, load(source)) <= result.snapping
    assert result.snapping == pytest.approx(9 * lifted(program(STEP)).snapping, rel=0.3, abs=0)


def test_a_flattened_rotation_between_the_runs_is_found(searched):
    source = steps(lambda angle: body(controlled("rz", 3, angle)))
    result = lifted(source)
    assert len(searched) > 1
    assert sum(result.uses.values()) == 9 * 4
    assert miss(result, load(source)) <= result.snapping


@pytest.mark.parametrize(("others", "runs"), [(0, 1), (50, 2)])
def test_a_large_source_is_optimised_unlifted_unless_lifts_clearly_pay(monkeypatch, others, runs):
    monkeypatch.setattr(stage, "LARGE", 10)
    rest = (f"ry({1 / (3 + n)}) q[{n % 5}]; cx q[{n % 5}], q[{(n + 1) % 5}];" for n in range(others))
    source = read(program(body(controlled("x", 4)), *rest))
    found = candidates.of_split(source, Options(rounding="nearest"))
    assert len({candidate.optimized.lifts for candidate in found}) == runs


def test_a_long_lifted_block_is_lowered_by_ands(monkeypatch):
    monkeypatch.setattr(controls, "_LONG_BLOCK", 1)
    assert compiled(text(alone(controlled("x", 5)))).report["t_count"]["worst"] == 16
