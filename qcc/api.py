"""The library's one function."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from qcc.options import FACTORY_TILES, Options


@dataclass(frozen=True)
class Result:
    qasm: str = field(repr=False)
    report: dict[str, Any]


def compile(
    source_text: str,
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
    """Compile OpenQASM text to within `epsilon` in diamond norm.

    The keywords are the options of `qcc compile`. The result has `.qasm` and `.report`. Bad input
    raises `CompileError`, and warnings go through the `warnings` module.
    """
    from qcc import driver  # Imported late, so that `import qcc` and `qcc --help` are instant.

    if not isinstance(source_text, str):
        raise TypeError(f"source_text must be OpenQASM text as a str, not {type(source_text).__name__}")
    options = Options(
        *(epsilon, flat, basis, max_ancillas, method, rounding, base, t_max),
        *(catalysts, optimize, params or {}, loop_bound, include_dirs),
        minimize=minimize,
        factory_tiles=factory_tiles,
    )
    with driver.roomy():
        compilation = driver.compile_source(driver.Job(source_text, options))
        output = compilation.output()
        text = b"".join(output.pieces()).decode()
    for message in compilation.warnings + output.warnings:
        warnings.warn(message, stacklevel=2)
    return Result(text, compilation.report)
