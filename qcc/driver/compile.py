"""One compile, from text to a report and a program that is ready to print."""

from __future__ import annotations

from qcc import pipeline
from qcc.driver import objectives
from qcc.driver.advice import advice
from qcc.driver.job import Compilation, Job
from qcc.errors import CompileError
from qcc.frontend import reader
from qcc.ir import angles, ops
from qcc.ir.ops import Program
from qcc.report import build

_FLOAT_NOISE = angles.from_radians(1e-13)


def _source_rotations(program: Program) -> int:
    """As the source's gates would be lowered plainly: a controlled phase is three rotations by half its angle."""
    total = 0
    for block, times in program.blocks:
        turns = [op.angle for op in block if op.kind == ops.RZ] + 3 * [
            op.angle // 2 for op in block if op.kind == ops.MCP
        ]
        total += times * sum([(angle + _FLOAT_NOISE) & angles.EIGHTH_MASK > 2 * _FLOAT_NOISE for angle in turns])
    return total


def compile_source(job: Job) -> Compilation:
    options = job.options
    source = reader.read(job.text, job.path, job.name, options)
    source.program.snapping += job.inexact
    job.observe(pipeline.READ, source.program, None)
    optimized, layout, _ = choice = objectives.best(source, job)
    given = build.Input(source.program.width, source.gates, _source_rotations(source.program))
    ledger, warnings = layout.ledger, list(source.warnings)
    if ledger.total > options.epsilon:
        if options.t_max is None:
            raise CompileError(f"an error of {options.epsilon:g} is finer than qcc can reach for this circuit")
        warnings.append(
            f"--t-max {options.t_max} is too low for -e {options.epsilon:g}: the error is up to {ledger.total:.3g}."
            " It counts calls, not T gates"
        )
    if layout.forgone >= 1:
        warnings.append(
            f"QIR cannot hold the distillation of catalysts, so they are synthesised, for {layout.forgone:,.0f} T gates"
            " more than the compact form would spend on them"
        )
    summary = build.build(
        options.epsilon,
        given,
        optimized.rotations,
        layout.lowered,
        layout.cost,
        layout.meter,
        ledger,
        options.factory_tiles,
    )
    advised = advice(source, options, choice) if job.advises else None
    return Compilation(
        layout.lowered, summary, warnings, options.basis, options.flat, layout, options.emit, advice=advised
    )
