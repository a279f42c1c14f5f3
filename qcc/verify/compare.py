"""Checks the mixed words of a compiled file, then runs it and its source on the same random states."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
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
from qcc.verify import claims
from qcc.verify.faults import CannotSample, Mismatch
from qcc.verify.machines import WORD_CLOSES, WORD_OPENS, CompiledMachine, Machine, SourceMachine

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
    words: claims.Words
    unsampled: str | None = None
    """Why nothing but the mixed words could be checked."""
    tossed: bool = False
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
        """Whether one run's distance is within the promise. With a table's coins, only the average over runs is."""
        return not (self.tossed and self.report["error"]["rounding"]) and self.promised <= _SHARP_BELOW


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
        raise CannotSample(
            f"the source has {width} qubits, and qcc verify simulates at most {WIDEST_SOURCE}",
            "verify a narrower instance of the circuit",
        )
    gates = sum(figures["expected"] for figures in report["gates"].values())
    if gates > _MOST_GATES:
        raise CannotSample(
            f"a run executes {gates:,.0f} gates, and qcc verify simulates at most {_MOST_GATES:,}",
            "verify a shorter instance of the circuit",
        )
    if re.search(r"^gate UNAND", compiled.text, re.MULTILINE):
        raise CannotSample(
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
    except CannotSample:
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
    verdict.tossed |= real.tossed


def _with_marks(compiled: File, sites: list[claims.Site]) -> File:
    """Every line keeps its number."""
    if not sites:
        return compiled
    text, definitions = compiled.text, f"gate {WORD_OPENS} a, b {{ }} gate {WORD_CLOSES}(x) a {{ U(0, 0, x) a; }}"
    at = text.find(";") + 1
    pieces = [text[:at], definitions]
    for start, end, angle, data, ancilla in sites:
        pieces += [
            text[at:start],
            f"{WORD_OPENS} {data}, {ancilla};",
            text[start:end],
            f"{WORD_CLOSES}({angle}) {data};",
        ]
        at = end
    return replace(compiled, text="".join([*pieces, text[at:]]))


def _sample(source: _Runner, compiled: File, width: int, shots: Iterable[int], verdict: Verdict) -> None:
    _check_size(width, compiled, verdict.report)
    runner, random = _Runner(_with_marks(compiled, verdict.words.sites), Options()), np.random.default_rng(0)
    for _ in shots:
        _shot(source, runner, width, random, verdict)
    judged = (("infidelity", verdict.infidelities), ("distance", verdict.distances))[: 1 + verdict.is_sharp]
    for name, figures in judged:
        if (mean := float(np.mean(figures))) > verdict.limit:
            verdict.faults.append(f"the {name} is {mean:.3g}, but the file promises an error of {verdict.promised:.3g}")
    if (most := max(verdict.t_counts)) > (worst := verdict.report["t_count"]["worst"]):
        verdict.faults.append(f"a run executed {most:,} T gates, but the report allows {worst:,}")


def compare(source: File, compiled: File, options: Options, shots: int, progress: claims.Progress) -> Verdict:
    report = header.read_report(compiled.text, compiled.name)
    if compiled.text.startswith(header.LLVM_COMMENT):
        raise CompileError(f"{compiled.name} is QIR, and qcc verify reads OpenQASM", "verify a compile with --flat")
    width = reader.read(source.text, source.path, source.name, options).program.width
    words = claims.check(compiled.text, report, progress)
    verdict = Verdict(report, header.is_unedited(compiled.text), words, faults=list(words.faults))
    if (stated := report["input"]["qubits"]) != width:
        verdict.faults.append(f"the source has {width} qubits, but the file was compiled from {stated}")
    if verdict.faults:
        return verdict
    try:
        _sample(_Runner(source, options), compiled, width, progress("run", range(shots)), verdict)
    except Mismatch as mismatch:
        verdict.faults.append(str(mismatch))
    except CannotSample as refusal:
        if not words.count:
            raise
        return Verdict(report, verdict.unedited, words, unsampled=refusal.args[0])
    return verdict
