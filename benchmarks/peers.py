"""qcc beside Qiskit's Clifford+T pipeline and tzap, at one error for the whole circuit."""

from __future__ import annotations

import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks import circuits
from benchmarks.process import Usage, measure, run_qcc, table

TOOLS = ("qcc", "qiskit", "tzap")
_T_GATE = re.compile(r"\s*t(dg)? ")
_GENERATED: dict[str, Callable[[], str]] = {
    "qft_32": lambda: circuits.qft(32),
    "ising_50_spins_100_steps": lambda: circuits.ising(50, 100),
    "random_3000_angles": lambda: circuits.random_angles(3000),
}


class Result(NamedTuple):
    usage: Usage
    t_count: float = 0
    qubits: int = 0


def _peer(tool: str, source: Path, folder: Path, error: float, timeout: float) -> tuple[Usage, int]:
    out, script = folder / "peer.qasm", [sys.executable, str(Path(__file__).with_name("qiskit_peer.py"))]
    command = [*script, "compile", str(source), str(out), repr(error)]
    if tool == "tzap":  # Its input is prepared off the clock.
        plain = folder / "plain.qasm"
        if (prepared := measure([*script, "plain", str(source), str(plain)], timeout)).failure:
            return prepared, 0
        command = [sys.executable, "-m", "tzap", str(plain), "-O1", "--decompose-ccx", "--decompose-rotations"]
        command += ["--epsilon", repr(error), "-o", str(out)]
    usage = measure(command, timeout)
    if usage.failure:
        return usage, 0
    with out.open() as lines:
        return usage, sum(1 for line in lines if _T_GATE.match(line))


def _recorded(page: Path) -> dict[tuple[str, str], Result]:
    """The peers' rows of a table that this script wrote."""
    found = {}
    for line in page.read_text().splitlines():
        cells = [cell.strip().replace(",", "") for cell in line.strip("|").split("|")]
        if len(cells) == 6 and cells[1] in TOOLS[1:]:
            name, tool, t_count, qubits, seconds, megabytes = cells
            usage = Usage(float(seconds), float(megabytes or 0), None if qubits else t_count)
            found[name, tool] = Result(usage, float(t_count), int(qubits)) if qubits else Result(usage)
    return found


def _compare(
    source: Path, folder: Path, epsilon: float, timeout: float, tools: list[str], fewest: int
) -> dict[str, Result]:
    usage, report = run_qcc(["compile", str(source), "-e", repr(epsilon)], folder, timeout)
    if usage.failure or report["input"]["rotations"] < fewest:
        return {"qcc": Result(usage)} if usage.failure and not fewest else {}
    results = {"qcc": Result(usage, report["t_count"]["expected"], report["qubits"])}
    for tool in tools:
        share = epsilon / max(report["input"]["rotations"], 1)
        results[tool] = Result(*_peer(tool, source, folder, share, timeout), report["input"]["qubits"])
    return results


def _row(name: str, tool: str, result: Result) -> list[str]:
    usage = result.usage
    if usage.failure:
        return [name, tool, usage.failure.partition(":")[0], "", f"{usage.seconds:.0f}", ""]
    return [
        name,
        tool,
        f"{result.t_count:,.0f}",
        f"{result.qubits:,}",
        f"{usage.seconds:.1f}",
        f"{usage.megabytes:,.0f}",
    ]


def _plot(results: dict[str, dict[str, Result]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 1.5 + 0.4 * len(results)), layout="constrained")
    panels = figure.subplots(1, 4, sharey=True)
    for tool, marker in zip(TOOLS, "os^"):
        done = [
            (row, own[tool]) for row, own in enumerate(results.values()) if tool in own and not own[tool].usage.failure
        ]
        columns = zip(*((r.t_count, r.qubits, r.usage.seconds, r.usage.megabytes) for _, r in done))
        for panel, figures in zip(panels, columns):
            panel.plot(figures, [row for row, _ in done], marker, label=tool, alpha=0.8)
    for panel, title in zip(panels, ("T gates", "qubits", "seconds", "peak MB")):
        panel.set(xscale="log", title=title)
        panel.tick_params(axis="x", which="minor", labelbottom=False)
        panel.grid(alpha=0.3)
    panels[0].set_yticks(range(len(results)), list(results))
    panels[0].invert_yaxis()
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.savefig(path, metadata={"Date": None})


@click.command()
@click.argument("places", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("-e", "--epsilon", default=1e-6, show_default=True)
@click.option("--timeout", default=300.0, show_default=True, help="Seconds for each tool on each circuit.")
@click.option("--fewest", default=0, help="Skip circuits with fewer rotations than this.")
@click.option("--peer", "peers", multiple=True, type=click.Choice(TOOLS[1:]), default=TOOLS[1:])
@click.option(
    "--recorded",
    type=click.Path(exists=True, path_type=Path),
    help="Keep the peers' rows of this page, and run the rest.",
)
@click.option("--out", type=click.Path(path_type=Path), default="build/bench", show_default=True)
def main(
    places: tuple[Path, ...],
    epsilon: float,
    timeout: float,
    fewest: int,
    peers: tuple[str, ...],
    recorded: Path | None,
    out: Path,
) -> None:
    """Run generated circuits, and the .qasm files in PLACES. Writes peers.md and peers.svg."""
    out.mkdir(parents=True, exist_ok=True)
    results: dict[str, dict[str, Result]] = {}
    rows, known = [], _recorded(recorded) if recorded else {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        sources = [folder / f"{name}.qasm" for name in _GENERATED]
        for source, generate in zip(sources, _GENERATED.values()):
            source.write_text(generate())
        sources += [
            file for place in places for file in ([place] if place.is_file() else sorted(place.rglob("*.qasm")))
        ]
        for source in sources:
            name = source.stem if source.stem not in results else f"{source.parent.name}/{source.stem}"
            kept = {tool: known[name, tool] for tool in peers if (name, tool) in known}
            fresh = _compare(source, folder, epsilon, timeout, [tool for tool in peers if tool not in kept], fewest)
            for tool, result in (fresh and fresh | kept).items():
                results.setdefault(name, {})[tool] = result
                rows.append(_row(name, tool, result))
                click.echo(" ".join([*rows[-1], result.usage.failure or ""]), err=True)
    text = table(["circuit", "tool", "T gates", "qubits", "seconds", "peak MB"], rows)
    (out / "peers.md").write_text(text)
    _plot(results, out / "peers.svg")
    click.echo(text)


if __name__ == "__main__":
    main()
