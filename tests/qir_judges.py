"""Judges of QIR that share no code with qcc: qirrunner, and the rules of the adaptive profile's specification."""

import re
import tempfile
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pyqir
import qirrunner

ALWAYS = {"call", "br", "ret"}
WITH_INTEGERS = {
    *("add", "sub", "mul", "udiv", "sdiv", "urem", "srem", "and", "or", "xor", "shl", "lshr", "ashr"),
    *("icmp", "zext", "sext", "trunc", "select", "phi"),
}
RUNTIME = {
    "initialize",
    "read_result",
    *(f"{kind}_record_output" for kind in ("tuple", "array", "result", "bool", "int")),
}
FUNCTION = re.compile(r"^define [^@]*@([\w.]+)\(.*?\{\n(.*?)^\}", re.MULTILINE | re.DOTALL)
OPCODE = re.compile(r"^  (?:%\w+ = )?(\w+)", re.MULTILINE)
POINTER = r"ptr (?:null|inttoptr \(i64 (\d+) to ptr\))"


def flags(text):
    return dict(re.findall(r'^!\d+ = !\{i32 \d, !"(\w+)", (.*)\}', text, re.MULTILINE))


def _has_cycle(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError:
        return True
    return False


def _successors(body):
    parts = re.split(r"^(\w+):.*$", body, flags=re.MULTILINE)
    return {label: re.findall(r"label %(\w+)", code) for label, code in zip(parts[1::2], parts[2::2])}


def assert_keeps_to_the_profile(text):
    module = pyqir.Module.from_ir(pyqir.Context(), text)
    assert module.verify() is None
    (entry,) = filter(pyqir.is_entry_point, module.functions)
    attributes, declared = entry.attributes.func, flags(text)
    assert attributes["qir_profiles"].string_value == "adaptive_profile"
    assert "output_labeling_schema" in attributes
    assert (entry.params, entry.type.ret.width) == ([], 64)
    assert (pyqir.qir_major_version(module), pyqir.qir_minor_version(module)) == (2, 0)
    assert pyqir.dynamic_qubit_management(module) is pyqir.dynamic_result_management(module) is False
    assert "int_computations" in declared

    for function in module.functions:
        if not function.basic_blocks:
            family, name = re.fullmatch(r"__quantum__(qis|rt)__(\w+)", function.name).groups()
            assert name in RUNTIME if family == "rt" else function.type.ret.is_void
            assert ("irreversible" in function.attributes.func) == (name in ("mz__body", "reset__body"))

    bodies = dict(FUNCTION.findall(text))
    assert (len(bodies) > 1) == (declared.get("ir_functions") == "i1 true")
    assert not _has_cycle({name: re.findall(r"call \w+ @([\w.]+)", body) for name, body in bodies.items()})
    assert any(_has_cycle(_successors(body)) for body in bodies.values()) == ("backwards_branching" in declared)
    for name, body in bodies.items():
        opcodes = OPCODE.findall(body)
        assert set(opcodes) <= ALWAYS | WITH_INTEGERS
        assert opcodes.count("ret") == 1
        assert not re.search(r"= (phi|select).* ptr | (nuw|nsw|exact) ", body)
        assert name == entry.name or not re.search("record_output|rt__initialize", body)

    lines = [line for line in bodies[entry.name].splitlines() if line.startswith("  ")]
    assert [place for place, line in enumerate(lines) if "rt__initialize" in line] == [0]
    records = [line for line in lines if "record_output" in line]
    assert lines[-1 - len(records) :] == [*records, "  ret i64 0"]
    assert all(re.search(r"ptr @\d+\)$", line) for line in records)

    results = re.compile(
        rf"(?:mz__body\(ptr (?:null|%\w+|inttoptr \(.*?\)), |read_result\(|result_record_output\(){POINTER}"
    )
    used = {int(number or 0) for number in results.findall(text)}
    assert used == set(range(pyqir.required_num_results(entry)))
    qubits = {int(number or 0) for number in re.findall(POINTER, results.sub("", text))}
    assert max(qubits) < max(1, pyqir.required_num_qubits(entry))


def runs(text, shots):
    """For each run, the value of each output in order. A register is a number."""
    handler, found = qirrunner.OutputHandler(), []
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "program.ll").write_text(text)
        qirrunner.run(str(path), shots=shots, rng_seed=1, output_fn=handler.handle)
    for shot in handler.get_output().split("START")[1:]:
        assert shot.rstrip().endswith("END\t0")
        values = {}
        for value, name, place in re.findall(r"OUTPUT\t(?:RESULT|BOOL|INT)\t(\S+)\t(\w+)(?:\[(\d+)\])?", shot):
            number = value == "true" if value in ("true", "false") else int(value)
            values[name] = values.get(name, 0) + (number << int(place or 0))
        found.append(tuple(values.values()))
    return found
