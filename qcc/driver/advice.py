"""Looks for a much better result that one option would bring. It goes by estimates, and only where they come cheap."""

from __future__ import annotations

from dataclasses import replace

from qcc.driver import candidates, objectives
from qcc.driver.candidates import Candidate
from qcc.driver.choose import Choice
from qcc.frontend.reader import Source
from qcc.options import Options
from qcc.planner import plans

_VOLUME_GAIN, _T_GAIN = 1.5, 1.5
"""The second is a cut by a third."""
_A_FEW_MORE = 8
_OPS_WORTH_ANOTHER_PLAN = 5000


def _is_small(source: Source) -> bool:
    return sum(len(block) for block, _ in source.program.blocks) <= _OPS_WORTH_ANOTHER_PLAN


def _less_volume(source: Source, options: Options, choice: Choice) -> str | None:
    found = [candidate for candidate in choice.frontier if candidate.ancillas <= options.cap]
    if found and _is_small(source) and objectives.scratch_matters(found[-1], _VOLUME_GAIN):
        found += candidates.of_split(source, replace(options, scratch_cap=found[-1].optimized.program.scratch // 4))
    best = min(found, key=lambda candidate: candidate.volume, default=None)
    if best is None or not 0 < _VOLUME_GAIN * best.volume <= choice.layout.volume:
        return None
    return f"--minimize volume would cut the volume about {choice.layout.volume / best.volume:.1f} times"


def _under_higher_cap(source: Source, options: Options, choice: Choice, cap: int) -> list[Candidate]:
    higher = replace(options, max_ancillas=cap)
    if _is_small(source) and (choice.layout.program.scratch >= options.cap or options.cap == 0):
        return [*choice.frontier, *candidates.of_split(source, higher)]
    if options.cap > 0 or options.method != "auto" or options.base is not None:
        return choice.frontier
    mixed = plans.frontier(choice.optimized.program, replace(higher, method="mixed"))
    return [*choice.frontier, *(Candidate(choice.optimized, plan) for plan in mixed)]


def _fewer_t(source: Source, options: Options, choice: Choice) -> str | None:
    """Names the lowest cap that does it, or else says nothing."""
    if options.max_ancillas is None or choice.layout.t_count == 0:
        return None
    cap, t_count = options.max_ancillas + max(_A_FEW_MORE, options.max_ancillas // 2), choice.layout.t_count
    for candidate in candidates.frontier(_under_higher_cap(source, options, choice, cap)):
        pays = options.minimize == "t" or candidate.volume < choice.layout.volume
        if options.cap < candidate.ancillas <= cap and _T_GAIN * candidate.t_count <= t_count and pays:
            about = float(f"{candidate.t_count:.2g}")
            return f"--max-ancillas {candidate.ancillas} would cut the T count to about {about:,.0f}"
    return None


def advice(source: Source, options: Options, choice: Choice) -> str | None:
    by_cap = None if options.minimize == "depth" else _fewer_t(source, options, choice)
    return by_cap or (None if options.minimize == "volume" else _less_volume(source, options, choice))
