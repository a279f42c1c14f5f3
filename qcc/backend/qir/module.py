"""A whole QIR module: the entry point, its output and its flags.

PyQIR's builder lacks several of the profile's integer instructions, so the module is handed to PyQIR as text, which it
parses, verifies and prints.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator

import pyqir

from qcc.backend.places import Places
from qcc.backend.qir.code import CONDITIONAL_LOOPS, ITERATIONS, Code, Style
from qcc.backend.stream.program import Stream
from qcc.backend.stream.spelling import Spelling
from qcc.ir import variables
from qcc.ir.classical import Variable
from qcc.lower.lowered import Lowered
from qcc.report import header

PLAIN_INSTRUCTIONS = 1_000_000
"""Up to this size a program is written out in full, and needs no optional feature but integers."""


class _Records:
    def __init__(self, code: Code) -> None:
        self.code = code
        self.labels: list[str] = []

    def _record(self, kind: str, value: str, label: str) -> str:
        encoded = label.encode("ascii", "backslashreplace") + b"\0"  # The output schemas allow only ASCII.
        text = "".join(f"\\{byte:02X}" for byte in encoded)
        self.labels.append(f'@{len(self.labels)} = internal constant [{len(encoded)} x i8] c"{text}"')
        return self.code.call(f"rt__{kind}_record_output", value, f"ptr @{len(self.labels) - 1}")

    def calls(self, outputs: list[Variable]) -> Iterator[str]:
        code, main = self.code, self.code.main
        if len(outputs) != 1:
            yield self._record("tuple", f"i64 {len(outputs)}", "(outputs)")
        for variable in outputs:
            if variable.kind == "bit" and variable.size:
                yield self._record("array", f"i64 {variable.size}", code.places.names.of(variable))
            for name in (code.places.element(*place) for place in variables.places(variable)):
                if kind := main.types.get(name):
                    # A runtime that is called as C code reads a whole byte, so the other bits must be zero.
                    record, kind = ("bool", "i1 zeroext") if kind == "i1" else ("int", kind)
                    yield self._record(record, f"{kind} {main.values[name]}", name)
                else:
                    yield self._record("result", code.result(name), name)


def _flags(code: Code) -> Iterator[str]:
    flags = [
        'i32 1, !"qir_major_version", i32 2',
        'i32 7, !"qir_minor_version", i32 0',
        'i32 1, !"dynamic_qubit_management", i1 false',
        'i32 1, !"dynamic_result_management", i1 false',
        'i32 5, !"int_computations", !{!"i64"}',
        *['i32 1, !"ir_functions", i1 true'] * bool(code.definitions),
        *[f'i32 1, !"backwards_branching", i2 {code.loops}'] * bool(code.loops),
    ]
    yield f"!llvm.module.flags = !{{{', '.join(f'!{place}' for place in range(len(flags)))}}}"
    yield from (f"!{place} = !{{{flag}}}" for place, flag in enumerate(flags))


def _source(code: Code) -> str:
    main, records = code.main, _Records(code)
    main.lines.append(code.call("rt__initialize", "ptr null"))
    code.block(code.stream, {})
    main.lines += records.calls(variables.outputs(code.places.lowered.program))
    attributes = {
        "qir_profiles": "adaptive_profile",
        "output_labeling_schema": "qcc",
        "required_num_qubits": len(code.qubits),
        "required_num_results": len(code.results),
    }
    return "\n".join(
        [
            *(*records.labels, "define i64 @main() #0 {", *main.lines, "ret i64 0", "}"),
            *(*code.definitions, *code.declarations.values()),
            'attributes #0 = { "entry_point" ' + " ".join(f'"{key}"="{own}"' for key, own in attributes.items()) + " }",
            'attributes #1 = { "irreversible" }',
            *_flags(code),
        ]
    )


def _style(stream: Stream, spelling: Spelling) -> Style:
    if spelling.size(unrolled=True)(stream) <= PLAIN_INSTRUCTIONS:
        return Style()
    return Style(functions=spelling.size()(stream) > PLAIN_INSTRUCTIONS, iterations=True)


def _needs(code: Code) -> Iterator[str]:
    long = f"written out in full, the QIR would pass {PLAIN_INSTRUCTIONS:,} instructions"
    if code.definitions:
        yield f"{long}, so it defines functions: the machine must support ir_functions"
    if code.loops & ITERATIONS:
        yield f"{long}, so it keeps its counted loops: the machine must support backwards_branching"
    if code.loops & CONDITIONAL_LOOPS:
        yield "the source loops on a measurement, so the machine must support QIR's backwards_branching"


def _too_wide(places: Places) -> Iterator[str]:
    for own in places.variables():
        if own.kind in ("int", "uint") and (own.size or 0) + (own.kind == "uint") > 64:
            name = places.names.of(own)
            yield f"QIR holds '{name}' as a signed 64-bit integer: a run in which it reaches 2^63 may go wrong"


class QirOutput:
    def __init__(self, lowered: Lowered, report: header.Report, basis: str) -> None:
        stream, spelling = Stream(places := Places(lowered)), Spelling(basis)
        held = {
            places.element(*place): "i1" if variable.kind in ("bit", "bool") else "i64"
            for variable in variables.computed(lowered.program)
            for place in variables.places(variable)
        }
        code = Code(stream, spelling, _style(stream, spelling), held)
        self.module = pyqir.Module.from_ir(pyqir.Context(), _source(code), "qcc")
        if fault := self.module.verify():
            raise AssertionError(f"LLVM rejects the module: {fault}")
        self.warnings = [*places.names.warnings, *_too_wide(places), *_needs(code)]
        notes = ["This is QIR for the adaptive profile. It holds the flat form's gates, and has no cutoff."]
        self.opening = header.opening(report, notes + header.basis_notes(basis), header.LLVM_COMMENT).encode()

    def pieces(self) -> Iterator[bytes]:
        body = str(self.module).encode()
        digest = hashlib.sha256(self.opening)
        digest.update(body)
        yield self.opening + header.checksum_line(digest.hexdigest(), header.LLVM_COMMENT).encode()
        yield body
