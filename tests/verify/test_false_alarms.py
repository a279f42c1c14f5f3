"""The simulator cuts a catalyst loose only between gadgets, and always before a measurement would."""

import pytest
from support import compiled, program
from verifying import verify


@pytest.mark.parametrize("start", ["", "reset q; h q;"])
def test_a_flat_chain_of_a_small_angle_passes(tmp_path, start):
    source = program(1, start, "rz(3e-4) q; h q; rz(3e-4) q;")
    text = compiled(source, method="chain", flat=True).qasm
    code, output = verify(tmp_path, source, text)
    assert code == 0, output
    assert verify(tmp_path, source.replace("rz(3e-4)", "rz(0)", 1), text)[0] == 1


def test_a_catalyst_that_is_reset_after_a_batch_passes(tmp_path):
    source = program(2, "rz(0.48) q; h q; cx q[0], q[1]; rz(0.7) q[1];")
    result = compiled(source, 1e-10, method="chain", flat=True, max_ancillas=3)
    assert "\nreset catalyst[0];" in result.qasm
    code, output = verify(tmp_path, source, result.qasm)
    assert code == 0, output
