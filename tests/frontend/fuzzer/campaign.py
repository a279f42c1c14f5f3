"""Compares qcc with the generator's own evaluation, on constant inputs and on measured ones."""

import random
import traceback
from contextlib import suppress

import judges
from support import compiled

from fuzzer.machine import Machine
from fuzzer.programs import QUBITS, Family
from fuzzer.terms import Undefined
from qcc.frontend import analysis, finish, reader
from qcc.frontend.emitter import ProgramEmitter
from qcc.options import Options

FAMILY, _POOL = 500, 24
_OPTIONS = Options()


def _check_front_end(text, outputs, qubits, parsed, effects):
    out = ProgramEmitter()
    reading = reader.Reader(text, None, "fuzz.qasm", _OPTIONS, out)
    reading.parsed, reading.context.effects = parsed, effects
    reading.read()
    machine = Machine(finish.finish(reading.context, out))
    seen = machine.outputs, [machine.qubits[wire] for wire in range(QUBITS)]
    assert seen == (outputs, qubits), f"the result is {seen}, not {(outputs, qubits)}"


def _check_on_qdk(text, outputs):
    """Through every pass and the backend. QDK holds any integer in 64 bits with a sign."""
    if "uint[64]" not in text:
        (seen,) = judges.qdk_runs(compiled(text).qasm, 1)
        assert seen[: len(outputs)] == tuple(outputs.values()), f"QDK gives {seen}, not {outputs}"


def try_family(seed, count, whole_compiles=0):
    """The faults among `count` programs, and that count."""
    family, parsed, programs = Family(random.Random(seed), _POOL), {}, {}
    for _ in range(10 * count):
        with suppress(Undefined):
            texts, *wanted = family.draw()
            programs[tuple(texts)] = wanted
        if len(programs) == count:
            break
    faults, effects = [], analysis.Analyses().of
    for index, (texts, (outputs, qubits)) in enumerate(programs.items()):
        try:
            for text in texts:
                _check_front_end(text, outputs, qubits, parsed, effects)
            if index < whole_compiles:
                _check_on_qdk(text, outputs)
        except Exception:
            faults.append(f"{traceback.format_exc(limit=-2)}{text}")
    return sorted(faults, key=len), len(programs)
