"""Runs a compiled file and its source on the same random states, and judges the difference."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import numpy as np

from qcc.errors import CompileError
from qcc.frontend import reader
from qcc.frontend.classical import values
from qcc.frontend.classical.cells import IntegerCell, StoredCell
from qcc.frontend.context import Context
from qcc.ir.ops import Register
from qcc.options import Options
from qcc.report import header
from qcc.verify.machines import CompiledMachine, Machine, Mismatch, SourceMachine
from qcc.verify.network import TooEntangled

MARGIN = 10
"""A figure fails at this many times the promise: a few runs scatter widely about their mean."""
FLOOR = 1e-10
"""Errors below this are lost in the simulator's own rounding."""
WIDEST_SOURCE = 12
_MOST_GATES = 5_000_000
_SHARP_BELOW = 1e-3
_LOOSEST_SLACK = 1e-2


@dataclass(frozen=True)
class File:
    text: str
    path: Path | None
    name: str


@dataclass
class Verdict:
    report: header.Report
    unedited: bool
    infidelities: list[float] = field(default_factory=list)
    distances: list[float] = field(default_factory=list)
    t_counts: list[int] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @property
    def promised(self) -> float:
        return float(self.report["error"]["total"])

    @property
    def limit(self) -> float:
        return max(MARGIN * self.promised, FLOOR)

    @property
    def is_sharp(self) -> bool:
        """Whether one run's distance is within the promise. With coins, only the average over runs is."""
        return not self.report["error"]["rounding"] and self.promised <= _SHARP_BELOW


class _Runner:
    def __init__(self, file: File, options: Options) -> None:
        self.file, self.options = file, options
        self.parsed: reader.Parsed = {}
        self.context: Context

    def run(self, machine: Machine) -> None:
        run = reader.Reader(self.file.text, self.file.path, self.file.name, self.options, machine)
        run.parsed, self.context = self.parsed, run.context
        run.read()


def _check_size(width: int, compiled: File, report: header.Report) -> None:
    if width > WIDEST_SOURCE:
        raise CompileError(
            f"the source has {width} qubits, and qcc verify simulates at most {WIDEST_SOURCE}",
            "verify a narrower instance of the circuit",
        )
    gates = sum(figures["expected"] for figures in report["gates"].values())
    if gates > _MOST_GATES:
        raise CompileError(
            f"a run executes {gates:,.0f} gates, and qcc verify simulates at most {_MOST_GATES:,}",
            "verify a shorter instance of the circuit",
        )
    if re.search(r"^gate UNAND", compiled.text, re.MULTILINE):
        raise CompileError(
            "qcc verify cannot simulate catalysts that come from 'lcu'", "compile with other --catalysts"
        )


def _compare_bits(source: Context, compiled: Context) -> None:
    for name, cell in source.globals.items():
        if not isinstance(cell, StoredCell):
            continue
        names = (name + "_" * count for count in range(4))
        twin = next(
            (
                compiled.globals[own]
                for own in names
                if own in compiled.globals and (own == name or own not in source.globals)
            ),
            None,
        )
        if not cell.declared and not isinstance(twin, IntegerCell):
            continue
        if not isinstance(twin, StoredCell) or twin.type.size != cell.type.size:
            raise Mismatch(f"the compiled file has no variable like the source's '{name}'")
        if values.digits(cell.read(), cell.type.width) != values.digits(twin.read(), cell.type.width):
            raise Mismatch(f"'{name}' ends with another value than in the source")


def _shot(source: _Runner, compiled: _Runner, width: int, random: np.random.Generator, verdict: Verdict) -> None:
    @cache
    def role(wire: int) -> str:
        registers = (d for d in compiled.context.program.declarations if isinstance(d, Register) and d.first <= wire)
        return "source" if wire < width else max(registers, key=lambda register: register.first).name.rstrip("_")

    state = random.normal(size=(2,) * width) + 1j * random.normal(size=(2,) * width)
    state = np.asarray(state / np.linalg.norm(state))
    slack = min(max(2 * verdict.promised, 1e-14), _LOOSEST_SLACK)
    real = CompiledMachine(state, random, role, slack, verdict.limit)
    try:
        compiled.run(real)
    except TooEntangled:
        raise
    except CompileError as error:
        raise Mismatch(f"the compiled file does not run: {error}") from None
    real.discard_ancillas()
    ideal = SourceMachine(state, real.outcomes)
    source.run(ideal)
    if any(real.outcomes.values()):
        raise Mismatch("the compiled file measures or resets the source's qubits more often than the source does")
    _compare_bits(source.context, compiled.context)
    # Each state keeps the amplitude of its outcomes, so a wrong probability shows even where all qubits are measured.
    seen, wanted = real.network.vector(width), ideal.network.vector(width)
    ratio, overlap = math.exp(-abs(real.log_chance - ideal.log_chance) / 2), np.vdot(wanted, seen)
    miss = min(float(np.linalg.norm(seen - wanted * ratio * (overlap / abs(overlap) if overlap else 1))), 1)
    weight = min(1, 4 * real.rarest)  # A rare outcome magnifies any error, out of all proportion to its effect.
    verdict.infidelities.append(weight * miss**2 + real.lost)
    verdict.distances.append(2 * math.sqrt(weight) * miss)
    verdict.t_counts.append(real.t_count)


def compare(
    source: File, compiled: File, options: Options, shots: int, progress: Callable[[range], Iterable[int]] = iter
) -> Verdict:
    report = header.read_report(compiled.text, compiled.name)
    width = reader.read(source.text, source.path, source.name, options).program.width
    _check_size(width, compiled, report)
    verdict = Verdict(report, header.is_unedited(compiled.text))
    runners, random = (_Runner(source, options), _Runner(compiled, Options())), np.random.default_rng(0)
    try:
        if report["input"]["qubits"] != width:
            raise Mismatch(f"the source has {width} qubits, but the file was compiled from {report['input']['qubits']}")
        for _ in progress(range(shots)):
            _shot(*runners, width, random, verdict)
    except Mismatch as mismatch:
        verdict.faults.append(str(mismatch))
        return verdict
    for name, figures in (("infidelity", verdict.infidelities), ("distance", verdict.distances))[
        : 1 + verdict.is_sharp
    ]:
        if (mean := float(np.mean(figures))) > verdict.limit:
            verdict.faults.append(f"the {name} is {mean:.3g}, but the file promises an error of {verdict.promised:.3g}")
    if max(verdict.t_counts) > report["t_count"]["worst"]:
        verdict.faults.append(
            f"a run executed {max(verdict.t_counts):,} T gates, but the report allows {report['t_count']['worst']:,}"
        )
    return verdict
