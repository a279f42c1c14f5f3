import pytest
from support import compiled, program


@pytest.mark.parametrize("angle", [1e-7, 1e-8])
def test_a_word_that_seldom_runs_still_deepens_a_long_loop(angle):
    """On one qubit, every T gate waits for the last."""
    report = compiled(program(1, f"for int i in [1:{10**8}] {{ rz({angle}) q; h q; }}"), 1e-2, max_ancillas=1).report
    assert report["t_count"]["expected"] > 50
    assert report["t_depth"] == pytest.approx(report["t_count"]["expected"], rel=0.15)
