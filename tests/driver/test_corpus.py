"""Real circuits and known faults of other tools, where those files are beside the checkout."""

import re

import judges
import oracle
import pytest
from judges import SHARED
from support import compiled, read

import qcc
from qcc.frontend import source

LIMITS = {
    "qft_29q": 5_200, "qsvt_bandedcirculant_8q": 23_000, "ising_2d_100q": 35_000, "heisenberg_2d_100q_5trotter": 55_000,
    "qv_n32": 100_000, "hhl_21q": 320_000, "tof_3": 15, "mod5_4": 8, "adder_8": 173, "gf2_16_mult": 1_040,
}  # fmt: skip
INVALID = {
    "vqe_uccsd_n4": "'c' is not declared",
    "cphase": "'q' is not declared",
    "vqe": "extern",
    "gateteleport": "extern",
}
CORPUS = sorted(SHARED.glob("corpus/*/*.qasm"))
CASES = sorted(path for path in SHARED.glob("cases/*.qasm") if path.with_suffix(".ref.qasm").exists())


@pytest.mark.parametrize("path", CORPUS, ids=lambda path: path.stem)
def test_a_corpus_file_compiles_within_its_limit(path):
    text = source.read_text(path)
    if path.stem in INVALID:
        with pytest.raises(qcc.CompileError, match=INVALID[path.stem]):
            compiled(text)
        return
    params = {name: 0.1 + 0.37 * index for index, name in enumerate(re.findall(r"input float\[64\] (\w+);", text))}
    report = compiled(text, params=params).report
    assert report["error"]["total"] <= 1e-6
    assert report["t_count"]["expected"] <= LIMITS.get(
        path.stem, 110 * report["rotations"] + 7 * report["input"]["gates"]
    )
    assert path.stem != "ising_2d_100q" or report["t_count"]["worst"] <= 1.25 * report["t_count"]["expected"]


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_a_case_equals_its_reference(tmp_path, path):
    text, reference = source.read_text(path), source.read_text(path.with_suffix(".ref.qasm"))
    assert judges.distance(oracle.unitary(read(text).program), judges.matrix(reference)) < 1e-12
    judges.assert_referee_passes(tmp_path, compiled(text), reference)


def test_a_qft_at_1e_minus_60_costs_under_five_times_as_much():
    text = judges.shared("corpus", "ftcircuitbench", "qft_29q.qasm").read_text()
    fine, usual = (compiled(text, epsilon).report for epsilon in (1e-60, 1e-6))
    assert fine["error"]["total"] <= 1e-60
    assert fine["t_count"]["expected"] < 5 * usual["t_count"]["expected"]
