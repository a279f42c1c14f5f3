from support import compiled, program


def test_the_first_mixed_word_runs_whatever_the_cutoff():
    source = program(1, "rz(0.7) q;")
    whole, cut = (compiled(source, 1e-4, method="mixed", t_max=t_max).report for t_max in (1000, 0))
    assert cut["t_count"]["expected"] == whole["t_count"]["expected"] > 5
