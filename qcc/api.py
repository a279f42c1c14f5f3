"""The library's one function."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from qcc.errors import CompileError
from qcc.options import FACTORY_TILES, Options

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

    from qcc.driver import Job


@dataclass(frozen=True)
class Result:
    qasm: str = field(repr=False)
    report: dict[str, Any]


def _job(source: str | QuantumCircuit, options: Options) -> Job:
    from qcc.driver import Job

    if isinstance(source, str):
        return Job(source, options)
    # Whoever holds a circuit has imported Qiskit already.
    if not isinstance(source, getattr(sys.modules.get("qiskit"), "QuantumCircuit", ())):
        raise TypeError(f"source_text must be OpenQASM text as a str, or a QuantumCircuit, not {type(source).__name__}")
    from qcc.circuits.source import write

    text, inexact, params = write(source, options.params, options.loop_bound)
    if inexact > options.epsilon / 2:
        message = f"the circuit's matrices turn into gates only to within {inexact:.2g}"
        raise CompileError(message, f"use an epsilon of {2.1 * inexact:.2g} or more, or give gates in their place")
    return Job(text, replace(options, params=params), name="<circuit>", inexact=inexact)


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

    The keywords are the options of `qcc compile`. The result has `.qasm` and `.report`. Bad input
    raises `CompileError`, and warnings go through the `warnings` module.
    """
    from qcc import driver  # Imported late, so that `import qcc` and `qcc --help` are instant.

    options = Options(
        *(epsilon, flat, basis, max_ancillas, method, rounding, base, t_max),
        *(catalysts, optimize, params or {}, loop_bound, include_dirs),
        minimize=minimize,
        factory_tiles=factory_tiles,
    )
    with driver.roomy():
        compilation = driver.compile_source(_job(source_text, options))
        output = compilation.output()
        text = b"".join(output.pieces()).decode()
    for message in compilation.warnings + output.warnings:
        warnings.warn(message, stacklevel=2)
    return Result(text, compilation.report)
