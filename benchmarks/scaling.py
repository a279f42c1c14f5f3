"""How qcc's own costs grow: with the number of rotations, the size of the file and the size of the gradient."""

from __future__ import annotations

import math
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from benchmarks import circuits
from benchmarks.process import Usage, measure, run_qcc, table

_DIRECT_SAMPLE = 200


def _run(arguments: list[str], source: str | None = None) -> tuple[Usage, dict[str, Any], int]:
    """Also gives the size of the output in bytes."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        if source:
            (folder / "in.qasm").write_text(source)
        usage, report = run_qcc(["compile", str(folder / "in.qasm"), *arguments] if source else arguments, folder)
        if usage.failure:
            raise click.ClickException(usage.failure)
        return usage, report, (folder / "out.qasm").stat().st_size


def _gates(report: dict[str, Any]) -> float:
    return float(sum(figures["expected"] for figures in report["gates"].values()))


def _ross_selinger(rotations: int, epsilon: float) -> tuple[float, float]:
    """T gates and literal gates for each rotation, on a sample at the same error for each."""
    share = epsilon * _DIRECT_SAMPLE / rotations
    report = _run(["-e", repr(share), "--no-optimize", "--method", "direct"], circuits.random_angles(_DIRECT_SAMPLE))[1]
    return report["t_count"]["expected"] / _DIRECT_SAMPLE, _gates(report) / _DIRECT_SAMPLE


@click.group()
def main() -> None:
    """Each command prints a Markdown table."""


@main.command()
@click.option("--plot", type=click.Path(path_type=Path), default="docs/overhead.svg", show_default=True)
def overhead(plot: Path) -> None:
    """Random angles that all differ."""
    from matplotlib.figure import Figure

    sizes = [10**2, 10**3, 10**4, 10**5]
    settings: list[tuple[int, float, int | None]] = [(size, 1 / size**2, None) for size in sizes]
    settings += [(10**4, 1e-6, cap) for cap in (None, 256, 80)] + [(10**5, 1 / math.sqrt(10**5), None)]
    rows, points = [], []
    for size, epsilon, cap in settings:
        capped = [] if cap is None else ["--max-ancillas", str(cap)]
        report = _run(["-e", repr(epsilon), "--no-optimize", *capped], circuits.random_angles(size))[1]
        t_count, direct = report["t_count"], _ross_selinger(size, epsilon)
        points.append((t_count["expected"] / size, direct[0], _gates(report) / size, direct[1]))
        figures = [f"{points[-1][0]:.1f}", f"{t_count['worst'] / t_count['expected']:.2f}", f"{report['ancillas']:,}"]
        rows.append([f"{size:,}", f"{epsilon:.2g}", str(cap or ""), *figures, *(f"{x:.0f}" for x in points[-1][1:])])
    head = ["G", "error", "cap", "T", "worst / expected", "ancillas", "T, direct", "gates", "gates, direct"]
    click.echo(table(head, rows))
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    series = list(zip(*points[: len(sizes)]))
    for panel, title, (ours, theirs) in zip(
        figure.subplots(1, 2), ("T gates", "literal gates"), (series[:2], series[2:])
    ):
        panel.plot(sizes, theirs, "s-", label="Ross-Selinger")
        panel.plot(sizes, ours, "o-", label="qcc")
        panel.set(xscale="log", ylim=(0, None), xlabel="rotations G, at error 1/G²", title=f"{title} for each rotation")
        panel.grid(alpha=0.3)
        panel.legend()
    figure.savefig(plot, metadata={"Date": None})


@main.command()
def size() -> None:
    """Large inputs, as whole processes."""
    sources: dict[str, Callable[[], str]] = {
        "10^5 gates, a third of them random rotations": lambda: circuits.random_angles(10**5 // 3),
        "10^6 gates, a third of them random rotations": lambda: circuits.random_angles(10**6 // 3),
        "10^6 gates of Ising steps, written out": lambda: circuits.ising(50, 5000),
        "a loop of 10^7 Ising steps, 100 rotations each": lambda: circuits.ising_loop(50, 10**7),
    }
    rows = []
    for name, generate in sources.items():
        usage, report, length = _run([], generate())
        each = report["t_count"]["expected"] / report["rotations"]
        rows.append([name, f"{usage.seconds:.1f}", f"{usage.megabytes:,.0f}", f"{length / 1e6:.2f}", f"{each:.2f}"])
    helping = min(measure([sys.executable, "-m", "qcc", "--help"]).seconds for _ in range(5))
    rows.append(["`qcc --help`", f"{helping:.2f}", "", "", ""])
    click.echo(table(["input", "seconds", "peak MB", "output MB", "T a rotation"], rows))


@main.command()
def gradient() -> None:
    """Each method at error 2^-N."""
    rows = []
    for qubits in (8, 16, 32, 64, 128, 256, 512):
        for method in ("direct", "jones", "lcu")[qubits > 128 :]:
            report = _run(["gradient", str(qubits), "--method", method])[1]
            counts = [report["t_count"]["expected"], report["t_count"]["worst"], report["ancillas"], _gates(report)]
            scale = qubits * {"direct": qubits, "jones": math.log2(qubits), "lcu": 1}[method]
            rows.append([str(qubits), method, *(f"{count:,.0f}" for count in counts), f"{counts[-1] / scale:,.1f}"])
    click.echo(table(["N", "method", "T expected", "T worst", "ancillas", "gates", "gates, scaled"], rows))


if __name__ == "__main__":
    main()
