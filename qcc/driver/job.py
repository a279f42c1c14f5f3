"""What goes into a compile and what comes out, and the conditions that it runs in."""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from qcc.backend.output import Output
from qcc.ir import printer, verifier
from qcc.ir.bank import Bank
from qcc.ir.ops import Program
from qcc.lower.layout import Layout
from qcc.lower.lowered import Lowered
from qcc.options import Options
from qcc.pipeline import Observer, ignore
from qcc.report.header import Report
from qcc.synthesis.jobs import Workers

if TYPE_CHECKING:
    from qcc.backend.qir.module import QirOutput

_RECURSION_LIMIT = 8000


@contextmanager
def roomy() -> Iterator[None]:
    """Nested source needs a deep stack, and the collector would walk millions of ops that form no cycles."""
    limit, collecting = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(max(limit, _RECURSION_LIMIT))
    gc.disable()
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        if collecting:
            gc.enable()


@dataclass(frozen=True)
class Job:
    text: str
    options: Options
    path: Path | None = None
    name: str = "<source>"
    workers: Workers = field(default_factory=Workers)
    observe: Observer = ignore
    inexact: float = 0.0
    """How far the text is from the circuit that it was written for."""
    advises: bool = False


@dataclass
class Compilation:
    lowered: Lowered
    report: Report
    warnings: list[str]
    basis: str
    flat: bool = False
    layout: Layout | None = None
    emit: str = "qasm"
    advice: str | None = field(default=None, kw_only=True)

    def output(self) -> Output | QirOutput:
        if self.emit == "qir":
            from qcc.backend.qir.module import QirOutput

            return QirOutput(self.lowered, self.report, self.basis)
        return Output(self.lowered, self.report, self.basis, self.flat)


def dumping(stage: str, write: Callable[[Iterator[str]], None]) -> Observer:
    """Verifies the IR after every stage, and prints it after one."""
    done: list[str] = []

    def observe(reached: str, program: Program, bank: Bank | None) -> None:
        verifier.verify(program)
        if reached == stage and not done:
            done.append(stage)
            write(printer.lines(program, bank))

    return observe
