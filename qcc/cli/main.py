"""The commands. The compiler is imported inside each, so that --help and completion stay instant."""

from __future__ import annotations

import gc
import json
import os
import signal
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from qcc import __version__, extras, options, pipeline
from qcc.cli import files, parameters, summaries
from qcc.cli.progress import Progress
from qcc.errors import CompileError
from qcc.report import baselines, guard, header, machine

if TYPE_CHECKING:
    from qcc.driver import Compilation, Job
    from qcc.synthesis.jobs import Workers

CHECK_FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def _tell(lines: Iterable[str], prefix: str = "") -> None:
    with suppress(BrokenPipeError):  # No one is listening, but the exit status must still be right.
        for line in lines:
            click.echo(prefix + line, err=True)


def _workers(progress: Progress) -> Workers:
    from qcc.synthesis.jobs import Workers

    return Workers(parallel=True, progress=lambda results, total: progress.over("words", results, total))


def _job(
    source: tuple[str, Path | None, str], settings: options.Options, progress: Progress, dump: str | None = None
) -> Job:
    from qcc import driver

    text, path, name = source
    observe = driver.dumping(dump, _tell) if dump else lambda stage, *_: progress.stage(stage)
    return driver.Job(text, settings, path, name, _workers(progress), observe)


def _deliver(done: Compilation, destinations: list[files.Destination | None], progress: Progress) -> None:
    output, (program, report) = done.output(), destinations
    progress.clear()
    _tell(done.warnings + output.warnings, "warning: ")
    if report:
        report.write([json.dumps(done.report, indent=2).encode(), b"\n"])
    if program:
        program.write(output.pieces())


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="qcc", message="%(prog)s %(version)s")
def main() -> None:
    """Compile OpenQASM to H, T and CNOT, at a constant T cost for each rotation.

    Exit status: 0 done, 1 a check failed, 2 bad input or usage.
    """


@main.command("compile")
@parameters.source
@parameters.outputs
@click.option(
    "--emit",
    type=click.Choice(options.EMITS),
    default="qasm",
    show_default=True,
    help="Write OpenQASM 3, or QIR for the adaptive profile, which needs the 'qir' extra.",
)
@parameters.shaping
@click.option(
    "--dump-ir",
    type=click.Choice(pipeline.DUMPS),
    metavar="PASS",
    help=f"Print the IR after a pass, to standard error: {', '.join(pipeline.DUMPS)}.",
)
@parameters.quiet
def compile_command(file: str, output: str, report: str | None, dump_ir: str | None, quiet: bool, **given: Any) -> None:
    """Compile FILE, or standard input, to OpenQASM 3 or QIR."""
    from qcc import driver

    settings = options.Options(**given)
    if settings.emit == "qir":
        extras.require("pyqir", "qir", "--emit qir")
    with files.writing(output, report, keeping=file) as destinations, Progress(quiet) as progress, driver.roomy():
        done = driver.compile_source(replace(_job(files.read(file), settings, progress, dump_ir), advises=not quiet))
        _deliver(done, destinations, progress)
    _tell(() if quiet else summaries.compilation(done))


def _stored_report(text: str, name: str) -> header.Report:
    if not header.is_unedited(text):
        raise CompileError(
            f"{name} was edited or cut short after it was compiled: its checksum does not match", "compile it again"
        )
    return header.read_report(text, name)


def _refuse_shaping(context: click.Context, given: dict[str, Any], name: str) -> None:
    for parameter in context.command.params:
        if parameter.name in given and context.get_parameter_source(parameter.name) == ParameterSource.COMMANDLINE:
            raise CompileError(f"{parameter.opts[0]} has no effect: {name} is compiled already", "give it the source")


def _report_of(
    context: click.Context, source: tuple[str, Path | None, str], given: dict[str, Any], quiet: bool
) -> header.Report:
    text, _, name = source
    if header.is_compiled(text):
        _refuse_shaping(context, given, name)
        return _stored_report(text, name)
    from qcc import driver

    with Progress(quiet) as progress, driver.roomy():
        done = driver.compile_source(_job(source, options.Options(**given), progress))
    _tell(done.warnings, "warning: ")
    return done.report


def _first_release(source: tuple[str, Path | None, str], given: dict[str, Any], quiet: bool) -> header.Report | None:
    """The report by the ways and passes of qcc 1.0.0; or None, if they cannot serve this input or these options."""
    from qcc import driver

    if header.is_compiled(source[0]):
        return None
    with suppress(CompileError), Progress(quiet) as progress, driver.roomy():
        settings = options.Options(**given, legacy=True)
        if settings.method != "mixed" and settings.minimize == "t":
            return driver.compile_source(_job(source, settings, progress)).report
    return None


@main.command()
@parameters.source
@parameters.shaping
@parameters.generic
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
@click.option(
    "--max",
    "limits",
    multiple=True,
    callback=parameters.limits,
    metavar="KEY=N",
    help="Fail if a figure is over N, as in t_count.worst=90000. Repeatable.",
)
@click.option(
    "--baseline",
    type=parameters.FILE,
    metavar="JSON",
    help="Fail if a count of gates or qubits is over the one in this report.",
)
@click.option(
    "--tolerance",
    callback=parameters.percentage,
    metavar="PCT",
    help="How far over the baseline is allowed.  [default: 0]",
)
@parameters.quiet
@click.pass_context
def count(
    context: click.Context,
    /,
    file: str,
    as_json: bool,
    limits: list[tuple[str, float]],
    baseline: str | None,
    tolerance: float | None,
    quiet: bool,
    **given: Any,
) -> None:
    """Print the report of a source or a compiled FILE, and check it."""
    if tolerance is not None and baseline is None:
        raise CompileError("--tolerance needs --baseline")
    old = None
    if baseline:
        text, _, name = files.read(baseline)
        old = _stored_report(text, name) if header.is_compiled(text) else header.parse_report(text, name)
    source = files.read(file)
    report = _report_of(context, source, given, quiet)
    faults = list(guard.over_limits(report, limits))
    if old:
        over, advice = baselines.judge(report, old, tolerance or 0, lambda: _first_release(source, given, quiet))
        faults += over
        _tell(advice, "warning: ")
    if old and old["epsilon"] != report["epsilon"]:
        _tell(
            [f"the baseline is for an error of {old['epsilon']:g}, and this report for {report['epsilon']:g}"],
            "warning: ",
        )
    files.print_result([json.dumps(report, indent=2)] if as_json else summaries.report_table(report))
    _tell(faults, "FAIL: ")
    context.exit(CHECK_FAILED if faults else 0)


@main.command()
@parameters.source
@parameters.shaping
@parameters.generic
@parameters.hardware
@click.option("--json", "as_json", is_flag=True, help="Print the estimate as JSON.")
@parameters.quiet
@click.pass_context
def estimate(
    context: click.Context,
    /,
    file: str,
    error_rate: float,
    failure_budget: float,
    as_json: bool,
    quiet: bool,
    **given: Any,
) -> None:
    """Estimate the physical qubits and run time of a source or a compiled FILE. Needs QDK."""
    machine.check(error_rate, failure_budget)
    machine.require_library()
    found = machine.estimate(_report_of(context, files.read(file), given, quiet), error_rate, failure_budget)
    files.print_result([json.dumps(found, indent=2)] if as_json else summaries.estimate(found))


@main.command()
@click.argument("source", type=parameters.FILE)
@click.argument("compiled", type=parameters.FILE)
@click.option(
    "--shots",
    type=click.IntRange(1),
    default=8,
    show_default=True,
    metavar="N",
    help="Runs to simulate, each on a new random state.",
)
@parameters.reading
@click.pass_context
def verify(context: click.Context, /, source: str, compiled: str, shots: int, **given: Any) -> None:
    """Check the mixed words of COMPILED, and simulate it beside SOURCE."""
    from qcc import driver
    from qcc.verify import compare

    pair = compare.File(*files.read(source)), compare.File(*files.read(compiled))
    with Progress() as progress, driver.roomy():
        found = compare.compare(
            *pair, options.Options(**given), shots, lambda name, items: progress.over(name, items, len(items))
        )
    files.print_result(summaries.verdict(found))
    context.exit(CHECK_FAILED if found.faults else 0)


@main.command()
@parameters.source
@parameters.epsilon
@click.option("--json", "as_json", is_flag=True, help="Print the frontier as JSON.")
@click.option(
    "--plot", "image", type=click.Path(readable=False), metavar="FILE.svg", help="Also draw it. Needs matplotlib."
)
@parameters.planning
@parameters.generic
def explore(file: str, as_json: bool, image: str | None, **given: Any) -> None:
    """Estimate the T count, T depth and volume of FILE for each number of ancillas."""
    from qcc import driver
    from qcc.cli import plot

    settings = options.Options(**given)
    if image:
        if not image.lower().endswith(".svg"):
            raise CompileError(f"--plot writes SVG, but {image} does not end in .svg")
        plot.require_library()
    with files.writing(image, keeping=file) as (drawing,), Progress() as progress, driver.roomy():
        found = driver.explore(_job(files.read(file), settings, progress))
        if drawing:
            drawing.write([plot.frontier_svg(found, settings.epsilon)])
    _tell(found.warnings, "warning: ")
    document = {"schema": 1, "epsilon": settings.epsilon, "frontier": found.frontier, "table": found.table}
    files.print_result([json.dumps(document, indent=2)] if as_json else summaries.frontier_table(found.table))


@main.command()
@click.argument("size", metavar="N", type=int)
@click.option(
    "-e", "--epsilon", type=float, metavar="EPS", help="Error of the state, in diamond norm.  [default: 2^-N]"
)
@click.option("--method", type=click.Choice(options.GRADIENT_METHODS), help="[default: the cheapest]")
@parameters.outputs
@parameters.quiet
def gradient(
    size: int, epsilon: float | None, method: str | None, output: str, report: str | None, quiet: bool
) -> None:
    """Write a program that prepares the N-qubit phase-gradient state."""
    from qcc import driver

    with files.writing(output, report) as destinations, Progress(quiet) as progress, driver.roomy():
        done = driver.gradient(size, epsilon, method, _workers(progress))
        _deliver(done, destinations, progress)
    _tell(() if quiet else summaries.compilation(done))


def _status() -> int:
    try:
        return int(main(prog_name="qcc", standalone_mode=False) or 0)
    except click.ClickException as error:
        with suppress(BrokenPipeError):
            error.show()
    except CompileError as error:
        _tell([f"error: {error}"])
    except MemoryError:
        _tell(["error: out of memory"])
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED
    except Exception as error:
        _tell([f"error: a fault in qcc itself: {error!r}", "help: qcc.compile in Python shows where; please report it"])
    return BAD_INPUT


def run() -> None:
    # The matrices are tiny: more threads only slow the start, and would not survive a fork.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    gc.disable()
    status = _status()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    os._exit(status)  # Freeing millions of ops one by one would take seconds.
