"""The output grammar accepts what qcc writes, and nothing outside the basis."""

import pytest
from antlr4 import CommonTokenStream, InputStream
from antlr4.error.ErrorListener import ErrorListener
from QccOutputLexer import QccOutputLexer
from QccOutputParser import QccOutputParser
from support import compiled, layers, mixed, program, rotations, sample
from test_language import COINS, DYNAMIC

from qcc import driver


class Collector(ErrorListener):
    def __init__(self):
        self.errors = []

    def syntaxError(self, recognizer, token, line, column, message, error):
        self.errors.append(f"{line}:{column}: {message}")


def errors(text):
    collector, lexer = Collector(), QccOutputLexer(InputStream(text))
    parser = QccOutputParser(CommonTokenStream(lexer))
    for recognizer in (lexer, parser):
        recognizer.removeErrorListeners()
        recognizer.addErrorListener(collector)
    parser.program()
    return collector.errors


BIG_GATE = "gate g a, b, c { rz(0.3) a; ccx a, b, c; " + "h a; cx a, b; " * 70 + "}"
SOURCES = {
    "batch": (layers(5, 2), {"method": "chain"}),
    "table": (rotations(0, 2, 2), {"method": "table", "rounding": "random", "catalysts": "direct"}),
    "dynamic": (mixed(4, 4, 40, dynamic=True), {}),
    "rolled": (program(3, BIG_GATE, "g q[0], q[1], q[2]; h q;" * 8, "for int i in [1:999] { t q[0]; h q[0]; }"), {}),
    "names": (program(1, "qubit S; qubit[2] θ; bit w1; s S; rz(0.2) θ; measure S; w1 = measure q[0];"), {}),
}


@pytest.mark.parametrize("name", SOURCES)
@pytest.mark.parametrize("flat", [False, True])
@pytest.mark.parametrize("basis", ["htcx", "clifford+t"])
def test_both_forms_and_bases_parse(name, flat, basis):
    source, options = SOURCES[name]
    assert errors(compiled(source, 1e-2, flat=flat, basis=basis, **options).qasm) == []


@pytest.mark.parametrize("text", [text for text, _ in DYNAMIC])
def test_classical_code_parses(text):
    assert errors(compiled(program(3, COINS, text)).qasm) == []


@pytest.mark.parametrize("method", ["direct", "jones", "lcu"])
def test_the_gradient_parses(method):
    assert errors(b"".join(driver.gradient(4, None, method).output().pieces()).decode()) == []


@pytest.mark.parametrize(
    "gate", ["rz(0.3) q[0];", "ccx q[0], q[1], q[2];", "y q[0];", "ctrl @ t q[0], q[1];", "U(0, 0, 1) q[0];"]
)
def test_a_gate_outside_the_basis_is_rejected(gate):
    assert errors(compiled(sample("teleport")).qasm + gate)
