"""What the commands say to a person."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from qcc.ir import angles
from qcc.report import header
from qcc.report.guard import show

if TYPE_CHECKING:
    from qcc.driver import Compilation
    from qcc.driver.exploration import Row
    from qcc.report.machine import Estimate
    from qcc.verify.compare import Verdict

_LISTED_ANGLES = 3


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _route(name: str, uses: Mapping[int, int], detail: str) -> Iterator[str]:
    if uses:
        heaviest = sorted(uses, key=uses.__getitem__, reverse=True)[:_LISTED_ANGLES]
        listed = ", ".join(angles.describe(angle, digits=6) for angle in heaviest) + ", ..." * (
            len(uses) > _LISTED_ANGLES
        )
        yield f"{name:<10} {_count(sum(uses.values()), 'rotation')} by {_count(len(uses), 'angle')} ({listed}){detail}"


def compilation(done: Compilation) -> Iterator[str]:
    report, layout, gradient = done.report, done.layout, done.lowered.gradient
    t_count, rotations = report["t_count"], report["rotations"]
    each = f" ({t_count['expected'] / rotations:.1f} a rotation)" if rotations and layout else ""
    yield f"T gates    {t_count['expected']:,.0f} expected{each}, {t_count['worst']:,} at most"
    yield f"ANDs       {report['ands']['expected']:,.0f} expected, {report['ands']['worst']:,} at most"
    yield f"T depth    {report['t_depth']:,.0f}"
    yield f"volume     {report['volume']:,.0f} tile-steps"
    yield f"qubits     {report['qubits']:,}, with {_count(report['ancillas'], 'ancilla')}"
    yield f"error      {report['error']['total']:.3g}, of {report['epsilon']:g} allowed"
    if layout:
        yield f"rotations  {rotations:,}, from {report['input']['rotations']:,} in the source"
        if lifted := layout.program.lifted:
            yield f"lifted     {', '.join(_count(count, name) for name, count in lifted.items())}"
        for way in layout.plan.ways:
            yield from _route(way.name, way.uses, way.detail)
    if gradient:
        yield f"{'catalysts' if layout else 'method':<10} {gradient.method}"
    if done.advice:
        yield f"advice     {done.advice}"


def report_table(report: header.Report) -> Iterator[str]:
    figures = header.figures(report)
    width = max(map(len, figures))
    return (f"{key:<{width}}  {show(value):>14}" for key, value in figures.items() if key not in ("schema", "version"))


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")


def _duration(seconds: float) -> str:
    units = {
        "years": 365.25 * 86400,
        "days": 86400,
        "hours": 3600,
        "minutes": 60,
        "s": 1,
        "ms": 1e-3,
        "microseconds": 1e-6,
    }
    unit = next((unit for unit, length in units.items() if seconds >= 2 * length), "microseconds")
    return f"{_rounded(seconds / units[unit]):g} {unit}"


def estimate(found: Estimate) -> Iterator[str]:
    counts = map(_count, found["logical_counts"].values(), ("qubit", "T gate", "measurement"))
    yield f"physical qubits  {found['physical_qubits']:,}"
    yield f"run time         {_duration(found['seconds'])}"
    yield f"qubit-seconds    {show(_rounded(found['physical_qubits'] * found['seconds']))}"
    yield f"logical counts   {', '.join(counts)}"
    yield f"machine          surface code of distance {found['code_distance']}, T factories: {found['factories']:,}"
    yield f"assumed          error rate {found['error_rate']:g}, failure budget {found['failure_budget']:g}"


def frontier_table(rows: list[Row]) -> Iterator[str]:
    lines = [["ancillas", "T gates", "T depth", "volume", "--minimize"]]
    for row in rows:
        figures = row["ancillas"], row["t_count"], row["t_depth"], row["volume"]
        lines.append([*(f"{figure:,.0f}" for figure in figures), ", ".join(row["picked_by"])])
    widths = [max(map(len, column)) for column in zip(*lines)]
    return ("  ".join([*map(str.rjust, cells, widths), marks]).rstrip() for *cells, marks in lines)


def verdict(found: Verdict) -> Iterator[str]:
    shots, counts, words = len(found.t_counts), found.report["t_count"], found.words
    if words.count and not words.faults:
        yield f"mixed words     {words.count:,} checked exactly, each within the error that it claims"
        yield f"their claims    {words.claimed:.3g} or more in all, of {words.held:.3g} charged to {words.term}"
    if shots:
        infidelity, distance = sum(found.infidelities) / shots, sum(found.distances) / shots
        runs = _count(shots, "run")
        judged = "" if found.is_sharp else " (not judged)"
        yield f"error promised  {found.promised:.3g}"
        yield f"error seen      infidelity {infidelity:.3g}, distance {distance:.3g}{judged}, in {runs}"
        yield f"T reported      {counts['expected']:,.1f} expected, {counts['worst']:,} at most"
        yield f"T executed      {sum(found.t_counts) / shots:,.1f} on average, {max(found.t_counts):,} at most"
    if not found.unedited:
        yield "note: the checksum shows that the file was edited"
    yield from (f"FAIL: {fault}" for fault in found.faults)
    if found.unsampled:
        yield f"PASS, for the mixed words alone. Nothing else was checked: {found.unsampled}."
        yield "In particular, the angles that the words claim were not compared with the source."
    elif not found.faults:
        smallest = found.limit if found.is_sharp else 2 * found.limit**0.5
        reach = (
            f"detects an angle that is off by well over {smallest:.1g}"
            if smallest < 1
            else "detects little at so loose an error"
        )
        sampled = "Beyond the mixed words, this" if words.count else "This"
        yield f"PASS. {sampled} is sampling, not proof. It {reach}, on a path that most runs take."
        yield "It cannot detect a smaller fault, one on a rare path, or a misreading of the source by qcc itself."
