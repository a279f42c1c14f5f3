"""The cost of a source at each number of ancillas, for `qcc explore`."""

from __future__ import annotations

from dataclasses import replace

from qcc.driver import choose
from qcc.driver.job import Job
from qcc.frontend import reader


def explore(job: Job) -> tuple[list[dict[str, float]], list[str]]:
    """The frontier by the cost model, each point at least 1% cheaper than the last, and the source's warnings."""
    source = reader.read(job.text, job.path, job.name, job.options)
    free = choose.plan(source, job.options)
    # Scratch qubits for ANDs come first out of any cap, so the point with none needs a run of its own.
    plannings = (
        [choose.plan(source, replace(job.options, max_ancillas=0)), free] if free.optimized.program.scratch else [free]
    )
    found = sorted(
        (plan.ancillas + planning.optimized.program.scratch, plan.t_count + planning.optimized.fixed_cost)
        for planning in plannings
        for plan in (planning.frontier if planning is free else planning.frontier[:1])
    )
    points: list[dict[str, float]] = []
    for ancillas, t_count in found:
        if not points or t_count < 0.99 * points[-1]["t_count"]:
            points.append({"ancillas": ancillas, "t_count": round(t_count, 1)})
    return points, source.warnings
