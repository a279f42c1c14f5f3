"""Shortcuts for building sources and for running qcc."""

import math
import os
import random
import subprocess
import sys
import warnings
from pathlib import Path

import qcc
from qcc.frontend import reader
from qcc.options import Options

ROOT = Path(__file__).parent.parent
SAMPLES = sorted((ROOT / "samples").glob("*.qasm"))
HEADER = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'
HEADER_2 = 'OPENQASM 2.0;\ninclude "qelib1.inc";\n'


def sample(name):
    return (ROOT / "samples" / f"{name}.qasm").read_text()


def program(width, *lines):
    return HEADER + f"qubit[{width}] q;\n" + "\n".join(lines) + "\n"


def compiled(source, epsilon=1e-6, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return qcc.compile(source, epsilon, **options)


def t_count(source, epsilon=1e-6, **options):
    return compiled(source, epsilon, **options).report["t_count"]["expected"]


def read(source, **options):
    return reader.read(source, None, "test.qasm", Options(**options))


def cli(*arguments, stdin=b"", cwd=None, env=None):
    stdin = stdin.encode() if isinstance(stdin, str) else stdin
    command = [sys.executable, "-m", "qcc", *map(str, arguments)]
    done = subprocess.run(command, input=stdin, capture_output=True, cwd=cwd, env=os.environ | (env or {}))
    return subprocess.CompletedProcess(command, done.returncode, done.stdout.decode(), done.stderr.decode())


def rotations(seed, width, count, angles=None):
    """Rotations that cannot merge: each is fenced off by a Hadamard and a CNOT."""
    rng = random.Random(seed)
    lines = []
    for _ in range(count):
        a, b = rng.sample(range(width), 2)
        angle = rng.choice(angles) if angles else rng.uniform(-math.pi, math.pi)
        lines += [f"h q[{a}];", f"cx q[{b}], q[{a}];", f"rz({angle!r}) q[{a}];"]
    return program(width, *lines)


def layers(width, depth, angle=0.3):
    """Layers of equal rotations that are all ready together."""
    ring = [f"cx q[{i}], q[{(i + 1) % width}];" for i in range(width)]
    return program(width, *[f"rz({angle}) q;", "h q;", *ring] * depth)


def _statement(rng, width, angles, dynamic, depth):
    wires = [f"q[{wire}]" for wire in rng.sample(range(width), width)]
    angle, kind = rng.choice(angles), rng.random()
    if dynamic and kind < 0.08 and depth < 2:
        sides = [" ".join(_statement(rng, width, angles, dynamic, depth + 1) for _ in range(3)) for _ in range(2)]
        condition = rng.choice(["c[0]", "!c[1]", "c == 2", "c[0] ^ c[1]", "c != 1"])
        return f"if ({condition}) {{ {sides[0]} }}" + rng.choice(["", f" else {{ {sides[1]} }}"])
    if dynamic and kind < 0.17:
        return rng.choice(
            [f"c[{rng.randrange(2)}] = measure {wires[0]};", f"reset {wires[0]};", f"barrier {wires[0]};"]
        )
    gates = [
        (name, 1) for name in ("h", "h", "s", "x", "t", "tdg", "sx", f"rz({angle})", f"rx({angle})", f"ry({angle})")
    ]
    gates += [("cx", 2), ("cx", 2), ("cx", 2), ("cz", 2), (f"cp({angle})", 2), (f"crz({angle})", 2)]
    gates += [("ccx", 3), (f"ctrl(2) @ p({angle})", 3), ("ctrl(3) @ x", 4)]
    name, arity = rng.choice([gate for gate in gates if gate[1] <= width])
    return f"{name} {', '.join(wires[:arity])};"


def mixed(seed, width, count, dynamic=False):
    """Every kind of gate, on a few angles; with `dynamic`, also measurements, resets, barriers and branches."""
    rng = random.Random(seed)
    angles = [0.3, -0.3, 0.6, "pi/8", "-pi/16", rng.uniform(-3, 3), rng.uniform(-3, 3)]
    body = [_statement(rng, width, angles, dynamic, 0) for _ in range(count)]
    return program(width, *["bit[2] c;"] * dynamic, *body)


def _estimate(value):
    offset = 0.3 - value / 16
    return (math.sin(16 * math.pi * offset) / (16 * math.sin(math.pi * offset))) ** 2


SAMPLE_RESULTS = {
    "phase_estimation": {value: _estimate(value) for value in range(16)},
    "teleport": {0: math.cos(0.65) ** 2, 1: math.sin(0.65) ** 2},
}
"""The distribution of the last register of two samples, from theory."""
