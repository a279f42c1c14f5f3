"""A seeded fuzzer: the fast path and the reference parser give the same program, or both refuse."""

import random

import pytest
from support import HEADER, HEADER_2, SAMPLES

from qcc import CompileError
from qcc.frontend import reader
from qcc.ir import printer
from qcc.options import Options

NUMBERS = [
    "0.5",
    "3",
    "1e-3",
    "2.",
    ".25",
    "1.5E+1",
    "pi",
    "π",
    "007",
    "0",
    "1_0",
    "0x1f",
    "1e",
    "2pi",
    "1.2.3",
    "5ns",
    "k",
    ".",
]
GATES = [
    ("h", 0, 1),
    ("cx", 0, 2),
    ("rz", 1, 1),
    ("u3", 3, 1),
    ("cp", 1, 2),
    ("own", 1, 1),
    ("reset", 0, 1),
    ("gphase", 1, 1),
]
OPERANDS = ["q[0]", "q[1]", "q[2]", "r", "q[02]", "q", "q[3]", "q[ 1 ]", "q[-1]", "c[0]", "in", "$1"]
NOISE = [*' \t\n;,()[]{}-+*/^.e0_@#$="', "//", "/*", "*/", "**", "++", "im", "if ", "ctrl @ ", "²", "٣"]


def expression(rng, depth=0):
    roll = rng.random()
    if roll < 0.55 or depth > 2:
        return rng.choice(NUMBERS[:10] if rng.random() < 0.93 else NUMBERS)
    if roll < 0.75:
        return rng.choice(["-{}", "({})", "- {}"]).format(expression(rng, depth + 1))
    return expression(rng, depth + 1) + rng.choice(["+", " - ", "*", "/", "/", "^", "**"]) + expression(rng, depth + 1)


def statement(rng):
    name, parameters, width = rng.choice(GATES)
    arguments = f"({', '.join(expression(rng) for _ in range(parameters))})" if parameters else ""
    operands = rng.sample(OPERANDS[:4] if rng.random() < 0.85 else OPERANDS, width)
    text = f"{name}{arguments} {rng.choice([',', ', ', ' , ']).join(operands)};"
    roll = rng.random()
    if roll < 0.1:
        text = rng.choice(["measure {} -> c[1];", "c[0] = measure {};", "c = measure {};"]).format(operands[0])
    elif roll < 0.2:
        text = f"gate fresh(k) a {{ {name}{arguments} a; h a; }} fresh(0.2) r;"
    if rng.random() < 0.3:
        at = rng.randrange(len(text))
        text = text[:at] + rng.choice(["", *NOISE]) + text[at + rng.randrange(2) :]
    return text


def outcome(text, fast_path):
    try:
        found = reader.read(text, None, "fuzz", Options(), fast_path=fast_path)
    except CompileError:
        return None
    return list(printer.lines(found.program)), [op[2] for op in found.program.body if op[0] == "rz"], found.gates


@pytest.mark.parametrize("seed", range(8))
def test_the_fast_path_agrees_with_the_reference_parser(seed):
    rng = random.Random(seed)
    head = (HEADER_2 if seed % 2 else HEADER) + "qreg q[3]; qreg r[1]; creg c[3]; gate own(t) a { rx(t) a; }\n"
    accepted = 0
    for _ in range(150):
        text = head + "\n".join(statement(rng) for _ in range(2))
        result = outcome(text, fast_path=True)
        assert result == outcome(text, fast_path=False), text
        accepted += result is not None
    assert 20 < accepted < 130


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_the_samples_read_the_same_either_way(path):
    fast = outcome(path.read_text(), fast_path=True)
    assert fast is not None
    assert fast == outcome(path.read_text(), fast_path=False)


@pytest.mark.parametrize("head", ["", "float pi = 0.5;"])
def test_multiples_of_pi_read_the_same_either_way(head):
    multiples = ["pi", "-pi/7", "3*pi/4", "-0.123*pi", "pi*-0.5", "pi*1.25/3", "007*pi", "pi/1024"]
    text = HEADER + head + "qubit q;" + "".join(f"rz({angle}) q; h q; u2({angle}, 0.1) q;" for angle in multiples)
    assert outcome(text, fast_path=True) == outcome(text, fast_path=False) is not None


def test_a_remembered_statement_follows_its_variables():
    text = HEADER + "qubit q; float a = 0.1; rx(a) q; a = 0.2; rx(a) q; gate rx(t) b { rz(t) b; } rx(a) q;"
    fast = outcome(text, fast_path=True)
    assert fast is not None
    assert fast == outcome(text, fast_path=False)
