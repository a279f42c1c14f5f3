"""What `qcc explore` shows: the frontier, a short table of it, and the plan that each objective picks."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple, TypedDict

from qcc.cost.volume import volume
from qcc.driver import candidates, frontier, objectives
from qcc.driver.frontier import Point
from qcc.driver.job import Job
from qcc.frontend import reader
from qcc.frontend.reader import Source
from qcc.lower import lanes
from qcc.lower.forecast import forecast
from qcc.lower.lowered import Lowered
from qcc.options import OBJECTIVES

_ROWS = 14


class Row(TypedDict):
    ancillas: int
    t_count: float
    t_depth: float
    volume: float
    picked_by: list[str]


class Exploration(NamedTuple):
    frontier: list[dict[str, float]]
    table: list[Row]
    warnings: list[str]


def _row(ancillas: int, t_count: float, lowered: Lowered, size: float) -> Row:
    depth = min(lowered.t_depth, t_count)
    return Row(ancillas=ancillas, t_count=round(t_count, 1), t_depth=round(depth, 1), volume=round(size), picked_by=[])


def _of_point(point: Point) -> Row:
    lowered = point.finished.lowered if point.finished else forecast(point.candidate.lay_out())
    return _row(point.ancillas, point.t_count, lowered, point.volume)


def _pick(source: Source, job: Job, is_quick: bool) -> Row:
    """With many angles, a compile goes by the estimates too, and its words need not be found."""
    options = job.options
    if is_quick:
        layout = objectives.best(source, job).layout
        return _row(layout.lowered.ancillas, layout.t_count, layout.lowered, layout.volume)
    if options.minimize == "t":
        chosen = candidates.ranked(candidates.gather(source, options), math.inf)[0]
    else:
        chosen = objectives.contenders(source, options)[0][0].candidate
    lowered = forecast(chosen.lay_out())
    lowered = lanes.shallowest(lowered, math.inf) if options.minimize == "depth" else lowered
    size = volume(lowered.program.width + lowered.ancillas, chosen.steps, options.factory_tiles)
    return _row(lowered.ancillas, chosen.t_count, lowered, size)


def _picks(source: Source, job: Job, is_quick: bool) -> list[Row]:
    rows: dict[tuple[int, float], Row] = {}
    for objective in OBJECTIVES:
        row = _pick(source, replace(job, options=replace(job.options, minimize=objective)), is_quick)
        rows.setdefault((row["ancillas"], row["t_count"]), row)["picked_by"].append(objective)
    return list(rows.values())


def _thinned(points: list[Point], count: int) -> list[Point]:
    """Drops, one by one, the point that matters least on a plot with logarithmic axes. The ends stay."""
    kept = list(points)

    def worth(index: int) -> float:
        before, point, after = kept[index - 1 : index + 2]
        return math.log(before.t_count / point.t_count) * math.log((after.ancillas + 1) / (point.ancillas + 1))

    while len(kept) > count:
        del kept[min(range(1, len(kept) - 1), key=worth)]
    return kept


def explore(job: Job) -> Exploration:
    source = reader.read(job.text, job.path, job.name, job.options)
    points = frontier.points(source, job)
    picks = _picks(source, job, len(points[-1].candidate.optimized.program.uses) <= objectives.WORDS_WORTH_A_RACE)

    def is_picked(point: Point) -> bool:
        """Side by side for depth, a plan may spend the same ancillas quite differently."""
        same = (row for row in picks if row["ancillas"] == point.ancillas)
        return any(row["picked_by"] != ["depth"] or row["t_count"] == round(point.t_count, 1) for row in same)

    others = _thinned([point for point in points if not is_picked(point)], _ROWS - len(picks))
    table = sorted([*map(_of_point, others), *picks], key=lambda row: (row["ancillas"], row["t_count"]))
    figures = [{"ancillas": p.ancillas, "t_count": round(p.t_count, 1), "volume": round(p.volume)} for p in points]
    return Exploration(figures, table, source.warnings)
