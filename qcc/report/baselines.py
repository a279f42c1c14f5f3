"""Judges a report against a baseline, so that a new release does not fail a job whose source is unchanged."""

from __future__ import annotations

from collections.abc import Callable

from qcc.report import guard
from qcc.report.header import Report

_RECORD_AGAIN = "an older qcc recorded the baseline, and only this one's new plan exceeds it: record it again"


def judge(
    report: Report, baseline: Report, tolerance: float, first_release: Callable[[], Report | None]
) -> tuple[list[str], list[str]]:
    """The faults and the warnings. A newer plan may trade T gates for an ancilla or for measurements."""
    faults = list(guard.over_baseline(report, baseline, tolerance))
    same_source = report["input"] == baseline["input"] and report["epsilon"] == baseline["epsilon"]
    if "version" in baseline or "version" not in report or (same_source and not faults):
        return faults, []
    recount = first_release()
    if recount is None:
        excused = same_source and not any(fault.startswith("t_count.expected") for fault in faults)
    elif grown := list(guard.over_baseline(recount, baseline, tolerance)):
        return [f"{fault}, counted as the baseline's qcc would" for fault in grown], []
    else:
        excused = True
    return ([], [*faults, _RECORD_AGAIN]) if faults and excused else (faults, [])
