"""The baselines in stored/ are what qcc 1.0.0 recorded for the samples."""

import json

import pytest
from support import ROOT, SAMPLES, cli, compiled, sample

STORED = ROOT / "tests" / "stored" / "baselines"


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_an_old_baseline_stays_green(path):
    done = cli("count", path, "--baseline", STORED / f"{path.stem}.json", "--tolerance", 2)
    assert done.returncode == 0, done.stderr
    assert "FAIL" not in done.stderr


def test_a_new_plan_that_exceeds_it_asks_for_a_new_one():
    done = cli("count", "-", "--baseline", STORED / "teleport.json", stdin=sample("teleport"))
    assert (done.returncode, "record it again" in done.stderr) == (0, True)


def test_so_does_a_file_compiled_anew():
    done = cli("count", "-", "--baseline", STORED / "teleport.json", stdin=compiled(sample("teleport")).qasm)
    assert (done.returncode, "record it again" in done.stderr) == (0, True)


def test_a_source_that_grew_fails_however_cheap_the_new_plan():
    grown = sample("ansatz") + "".join(f"h q[0]; rz(0.{7 * turn + 11}) q[0];" for turn in range(8))
    assert cli("count", "-", "--baseline", STORED / "ansatz.json", "--tolerance", 2, stdin=grown).returncode == 1


def test_a_new_baseline_has_no_such_grace(tmp_path):
    (tmp_path / "base.json").write_text(json.dumps(compiled(sample("teleport"), max_ancillas=0).report))
    assert cli("count", "-", "--baseline", tmp_path / "base.json", stdin=sample("teleport")).returncode == 1
