"""--minimize, the advice, and the picks that `qcc explore` marks."""

import json
import re

import pytest
from judges import aer_infidelity, assert_referee_passes, referee
from support import cli, compiled, layers, mixed, program, rotations, sample

from qcc import CompileError, driver
from qcc.options import OBJECTIVES, Options

WIDE = program(5, *[f"rz({0.1 + wire / 7 + step}) q[{wire}]; h q[{wire}];" for step in range(2) for wire in range(5)])
REPEATED = rotations(0, 3, 200, [0.3])


@pytest.mark.parametrize("source", [sample("qft"), layers(6, 8), mixed(1, 4, 30)], ids=["qft", "layers", "mixed"])
@pytest.mark.parametrize("cap", [3, None])
def test_each_objective_is_no_worse_than_the_default(source, cap):
    usual, small, shallow = (compiled(source, 1e-3, minimize=name, max_ancillas=cap).report for name in OBJECTIVES)
    assert small["volume"] <= usual["volume"]
    assert shallow["t_depth"] <= usual["t_depth"]
    assert cap is None or max(small["ancillas"], shallow["ancillas"]) <= cap


def test_large_factories_make_ancillas_cheap():
    few, many = (compiled(REPEATED, minimize="volume", factory_tiles=tiles).report for tiles in (0, 10**6))
    assert few["ancillas"] < many["ancillas"]
    assert few["t_count"]["expected"] > many["t_count"]["expected"]


@pytest.mark.parametrize(("cap", "ancillas"), [(None, 5), (3, 3)])
def test_words_run_side_by_side(cap, ancillas):
    report = compiled(WIDE, minimize="depth", max_ancillas=cap).report
    assert report["ancillas"] == ancillas
    assert report["t_depth"] < report["t_count"]["expected"] / (ancillas / 2)


def test_words_side_by_side_are_right_and_as_deep_as_reported(tmp_path):
    result = compiled(WIDE, 1e-4, minimize="depth", max_ancillas=3)
    assert_referee_passes(tmp_path, result, WIDE)
    assert result.report["t_depth"] == pytest.approx(referee(tmp_path, result, shots=10)["t_depth_mean"], rel=0.15)


def test_words_side_by_side_in_the_flat_form(tmp_path):
    source = program(2, "rz(0.3) q[0]; rz(0.4) q[1];")
    result = compiled(source, 1e-3, minimize="depth", flat=True, basis="clifford+t")
    assert "cx q[1], scratch[0];" in result.qasm
    assert aer_infidelity(result.qasm, source) < 1e-2
    (tmp_path / "source.qasm").write_text(source)
    assert cli("verify", tmp_path / "source.qasm", "-", "--shots", 2, stdin=result.qasm).returncode == 0


def test_a_long_loop_side_by_side():
    source = program(4, f"for int i in [1:{10**9}] {{ rz(0.3) q; h q; }}")
    report = compiled(source, minimize="depth", method="mixed").report
    assert report["t_depth"] == pytest.approx(report["t_count"]["expected"] / 4, rel=0.1)


@pytest.mark.parametrize("objective", OBJECTIVES[1:])
def test_an_objective_keeps_to_the_method(objective):
    assert compiled(WIDE, 1e-2, minimize=objective, method="direct").report["gates"]["measure"]["worst"] == 0
    assert "catalyst" in compiled(WIDE, 1e-2, minimize=objective, method="table").qasm
    with pytest.raises(CompileError, match="conflicts with --method table"):
        compiled(WIDE, 1e-2, minimize=objective, method="table", max_ancillas=2)


def advice(source, **options):
    done = driver.compile_source(driver.Job(source, Options(**options), advises=True))
    return done.report, done.advice


@pytest.mark.parametrize(("source", "cap"), [(WIDE, 0), (REPEATED, 1)], ids=["mixed", "chain"])
def test_a_cap_that_is_advised_cuts_the_t_count(source, cap):
    report, said = advice(source, max_ancillas=cap)
    better = compiled(source, max_ancillas=int(re.match(r"--max-ancillas (\d+)", said)[1])).report
    assert better["t_count"]["expected"] < 0.72 * report["t_count"]["expected"]


def test_volume_is_advised_only_where_it_pays():
    report, said = advice(layers(20, 20), minimize="depth")
    better, again = advice(layers(20, 20), minimize="volume")
    assert float(re.search(r"about ([\d.]+) times", said)[1]) == pytest.approx(report["volume"] / better["volume"], 0.2)
    assert again is advice(WIDE)[1] is None


def test_explore_marks_what_each_objective_compiles():
    source = program(4, "rz(0.3) q; h q;" * 4)
    table = json.loads(cli("explore", "--json", stdin=source).stdout)["table"]
    assert len(table) <= 15
    for objective in OBJECTIVES:
        (row,) = (row for row in table if objective in row["picked_by"])
        report = compiled(source, minimize=objective).report
        assert (row["ancillas"], row["t_depth"]) == (report["ancillas"], report["t_depth"])
        assert row["volume"] == pytest.approx(report["volume"], abs=1)
