"""The library's result is plain data, as in 1.0.0."""

import dataclasses
import json
import pickle

from support import compiled, program


def test_its_fields_are_the_text_and_the_report():
    result = compiled(program(1, "t q;"), flat=True)
    assert json.loads(json.dumps(dataclasses.asdict(result))) == {"qasm": result.qasm, "report": result.report}


def test_a_stored_one_still_gives_a_circuit():
    assert pickle.loads(pickle.dumps(compiled(program(1, "t q;")))).to_qiskit().count_ops() == {"t": 1}
