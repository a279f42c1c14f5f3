"""qcc beside what QDK's estimator expects of the source. QDK assumes mixed words, the best published method."""

from __future__ import annotations

import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import click

from benchmarks.process import run_qcc, table
from qcc.report import machine
from qcc.report.header import Report


def _compile(source: Path, epsilon: float, *flags: str) -> Report:
    with tempfile.TemporaryDirectory() as scratch:
        usage, report = run_qcc(["compile", str(source), "-e", repr(epsilon), *flags], Path(scratch))
    if usage.failure:
        raise click.ClickException(f"{source}: {usage.failure}")
    return report


def _qubit_seconds(report: Report) -> float:
    found = machine.estimate(report)
    return found["physical_qubits"] * found["seconds"]


def _of_source(source: Path, epsilon: float) -> tuple[int, float]:
    """QDK's T count and qubit-seconds, with the budget that `qcc estimate` gives to logic and to T states."""
    machine.require_library()
    from qdk import openqasm

    half = machine.FAILURE_BUDGET / 2
    budget = {"logical": half, "tStates": half, "rotations": epsilon}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        found = openqasm.estimate(source.read_text(encoding="utf-8-sig"), {"errorBudget": budget})["physicalCounts"]
    return found["breakdown"]["numTstates"], found["physicalQubits"] * found["runtime"] / 1e9


def _by_cap(source: Path, epsilon: float, most: int) -> Iterator[tuple[float, int]]:
    for cap in (2**power for power in range(most.bit_length() + 1)):
        yield _qubit_seconds(_compile(source, epsilon, "--max-ancillas", str(cap))), cap


def _thousands(qubit_seconds: float) -> str:
    return f"{qubit_seconds / 1000:,.{1 if qubit_seconds < 1e5 else 0}f}"


def _row(source: Path, epsilon: float, sweep: bool) -> list[str]:
    one, free = _compile(source, epsilon, "--max-ancillas", "1"), _compile(source, epsilon)
    small, (their_t, theirs) = _compile(source, epsilon, "--minimize", "volume"), _of_source(source, epsilon)
    row = [source.stem, f"{one['t_count']['expected']:,.0f}"]
    row += [f"{free['t_count']['expected']:,.0f} ({free['ancillas']:,})", f"{their_t:,}"]
    row += [_thousands(_qubit_seconds(free)), f"{_thousands(_qubit_seconds(small))} ({small['ancillas']:,})"]
    row.append(_thousands(theirs))
    if sweep:
        least, cap = min(_by_cap(source, epsilon, free["ancillas"]))
        row.append(f"{_thousands(least)} ({cap:,})")
    return row


@click.command()
@click.argument("sources", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("-e", "--epsilon", default=1e-6, show_default=True)
@click.option("--sweep", is_flag=True, help="Also find the best of the caps 1, 2, 4, ...")
def main(sources: tuple[Path, ...], epsilon: float, sweep: bool) -> None:
    """Prints T counts, and thousands of physical qubit-seconds (kqs). Ancillas are in brackets."""
    head = ["circuit", "T, cap 1", "T, no cap", "T, QDK", "kqs, default", "kqs, least volume", "kqs, QDK"]
    rows = []
    for source in sources:
        rows.append(_row(source, epsilon, sweep))
        click.echo(" | ".join(rows[-1]), err=True)
    click.echo(table(head + ["kqs, best cap"] * sweep, rows))


if __name__ == "__main__":
    main()
