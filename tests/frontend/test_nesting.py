"""The work on an expression grows gently with its depth."""

from support import program, read

from qcc.frontend import expressions


def test_nested_logic_is_not_evaluated_twice_at_every_level(monkeypatch):
    test, calls, logical = "c[0]", [], expressions._logical
    for level in range(1, 11):
        test = f"(!c[{level}] && c[0] || (!c[{level}] || c[1]) && {test})"
    monkeypatch.setattr(expressions, "_logical", lambda *given: calls.append(1) or logical(*given))
    read(program(11, "bit[11] c = measure q;", f"if ({test}) x q[0];"))
    assert 40 <= len(calls) < 1000
