"""Holds a report against limits and a baseline, for `qcc count`."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Sequence

from qcc.errors import CompileError
from qcc.report import header
from qcc.report.header import Report

_LATER_KEYS = ("ands.expected", "ands.worst", "t_depth", "volume")
"""The first release's reports lack these."""
_COSTS = ("t_count", "gates", "qubits", "ancillas", "ands", "t_depth", "volume")


def show(value: float | None) -> str:
    if value is None:
        return "none"
    return f"{value:.3g}" if 0 < abs(value) < 1 else f"{value:,.3f}".rstrip("0").rstrip(".")


def _excess(value: float, reference: float) -> str:
    share = f" ({100 * (value - reference) / reference:.3g}%)" if 0 < value < 10 * reference else ""
    return f"by {show(value - reference)}{share}"


def over_limits(report: Report, limits: Sequence[tuple[str, float]]) -> Iterator[str]:
    figures = header.figures(report)
    for key, limit in limits:
        if key not in figures and key in _LATER_KEYS:
            raise CompileError(f"--max: the file was compiled by an older qcc, which gave no {key}", "compile it again")
        if key not in figures:
            close = [known for known in figures if known.startswith(key + ".")] or difflib.get_close_matches(
                key, figures, 1
            )
            hint = f"did you mean '{close[0]}'?" if close else "qcc count lists the keys"
            raise CompileError(f"--max: the report has no figure named '{key}'", hint)
        value = figures[key]
        if value is None:
            raise CompileError(f"--max: {key} has no value for this program, so it cannot be held to a limit")
        if value > limit:
            yield f"{key} is {show(value)}, over the limit of {show(limit)} {_excess(value, limit)}"


def over_baseline(report: Report, baseline: Report, tolerance: float) -> Iterator[str]:
    """Compares the costs that the baseline knew of. A gate that it does not list is one that it did not use."""
    before = header.figures(baseline)
    for key, value in header.figures(report).items():
        if key in _LATER_KEYS and key not in before:
            continue
        old = before.get(key) or 0
        if key.split(".")[0] in _COSTS and value is not None and value > old * (1 + tolerance / 100):
            yield f"{key} is {show(value)}, over the baseline of {show(old)} {_excess(value, old)}"
