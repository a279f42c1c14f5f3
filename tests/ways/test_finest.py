"""The planner prices a table whatever it then picks, so a table must be priced at every error on offer."""

import pytest
from support import compiled, program

from qcc import limits


@pytest.mark.parametrize("rounding", [None, "random"])
def test_the_finest_error_compiles(rounding):
    report = compiled(program(1, "rz(0.3) q;"), limits.FINEST_ERROR, max_ancillas=0, rounding=rounding).report
    assert 0 < report["error"]["total"] <= limits.FINEST_ERROR
