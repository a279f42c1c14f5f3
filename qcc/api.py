"""The library's one function."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from qcc import extras
from qcc.errors import CompileError
from qcc.options import FACTORY_TILES, Options

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

    from qcc.driver import Compilation, Job
    from qcc.lower.lowered import Lowered


class _Origin(NamedTuple):
    job: Job
    frame: QuantumCircuit | None
    """The bits and registers of a circuit that was the source."""
    flat: Lowered | None
    warned: frozenset[str]


@dataclass(frozen=True)
class Result:
    qasm: str = field(repr=False)
    report: dict[str, Any]

    def _origin(self) -> _Origin:
        """It is no field, so that `dataclasses.asdict` gives plain data."""
        origin: _Origin | None = vars(self).get("_made_from")
        if origin is None:
            raise CompileError("this result holds only its text and its report", "compile the source again")
        return origin

    def to_qiskit(self) -> QuantumCircuit:
        """The flat form, with the source's qubits and bits first, and its own report in `metadata["qcc_report"]`."""
        extras.require("qiskit", "qiskit", "to_qiskit()")
        from qcc import driver
        from qcc.backend.circuit import build

        job, frame, lowered, warned = self._origin()
        report, options = self.report, job.options
        with driver.roomy():
            if lowered is None:
                again = driver.compile_source(replace(job, options=replace(options, flat=True)))
                lowered, report = again.lowered, again.report
                _warn(message for message in again.warnings if message not in warned)
            return build(lowered, report, options.basis, frame)

    def to_qir(self) -> str:
        """The text that `qcc compile --emit qir` writes. Its own report is in its header."""
        extras.require("pyqir", "qir", "to_qir()")
        job, _, _, warned = self._origin()
        _, text, messages = _run(replace(job, options=replace(job.options, emit="qir")))
        _warn(message for message in messages if message not in warned)
        return text


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=3)


def _run(job: Job) -> tuple[Compilation, str, list[str]]:
    from qcc import driver

    with driver.roomy():
        compilation = driver.compile_source(job)
        output = compilation.output()
        return compilation, b"".join(output.pieces()).decode(), compilation.warnings + output.warnings


def _job(source: str | QuantumCircuit, options: Options) -> tuple[Job, QuantumCircuit | None]:
    from qcc.driver import Job

    if isinstance(source, str):
        return Job(source, options), None
    # Whoever holds a circuit has imported Qiskit already.
    if not isinstance(source, getattr(sys.modules.get("qiskit"), "QuantumCircuit", ())):
        raise TypeError(f"source_text must be OpenQASM text as a str, or a QuantumCircuit, not {type(source).__name__}")
    from qcc.backend.circuit import frame_of
    from qcc.circuits.source import write

    text, inexact, params = write(source, options.params, options.loop_bound)
    if inexact > options.epsilon / 2:
        message = f"the circuit's matrices turn into gates only to within {inexact:.2g}"
        raise CompileError(message, f"use an epsilon of {2.1 * inexact:.2g} or more, or give gates in their place")
    return Job(text, replace(options, params=params), name="<circuit>", inexact=inexact), frame_of(source)


def compile(
    source_text: str | QuantumCircuit,
    epsilon: float = 1e-6,
    *,
    flat: bool = False,
    basis: str = "htcx",
    max_ancillas: int | None = None,
    method: str = "auto",
    rounding: str | None = None,
    base: int | None = None,
    t_max: int | None = None,
    catalysts: str = "auto",
    optimize: bool = True,
    params: Mapping[str, object] | None = None,
    loop_bound: int = 100,
    include_dirs: Sequence[str | os.PathLike[str]] = (),
    minimize: str = "t",
    factory_tiles: int = FACTORY_TILES,
) -> Result:
    """Compile OpenQASM text or a Qiskit circuit to within `epsilon` in diamond norm.

    The keywords are the options of `qcc compile`. The result has `.qasm`, `.report`, `.to_qiskit()` and
    `.to_qir()`. Bad input raises `CompileError`, and warnings go through the `warnings` module.
    """
    from qcc import driver  # Imported late, so that `import qcc` and `qcc --help` are instant.

    options = Options(
        *(epsilon, flat, basis, max_ancillas, method, rounding, base, t_max),
        *(catalysts, optimize, dict(params or {}), loop_bound, tuple(include_dirs)),
        minimize=minimize,
        factory_tiles=factory_tiles,
    )
    with driver.roomy():
        job, frame = _job(source_text, options)
    compilation, text, messages = _run(job)
    _warn(messages)
    result = Result(text, compilation.report)
    vars(result)["_made_from"] = _Origin(job, frame, compilation.lowered if flat else None, frozenset(messages))
    return result
