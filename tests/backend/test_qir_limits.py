"""Where QIR is narrower than the source."""

import re

import pytest
import qir_judges
from support import compiled, program


@pytest.mark.parametrize("kind", ["uint[64]", "int[65]"])
def test_an_integer_that_may_not_fit_is_named(kind):
    with pytest.warns(UserWarning, match="QIR holds 'n' as a signed 64-bit integer"):
        compiled(program(1, f"bit c = measure q[0]; output {kind} n; n = int(c);")).to_qir()


@pytest.mark.filterwarnings("error")
def test_an_integer_that_fits_is_not():
    text = compiled(program(1, "x q; bit c = measure q[0]; output int[64] n; n = int(c);")).to_qir()
    assert qir_judges.runs(text, 1) == [(1,)]


def test_labels_are_ascii():
    assert re.findall(' c"(.*)"', compiled(program(1, "bit λ = measure q[0];")).to_qir()) == [r"\\u03bb\00"]
