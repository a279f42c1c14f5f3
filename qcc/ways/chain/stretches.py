"""Prices exact-angle chains: for each path of doublings, which stretch of it to keep states for."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qcc.ir import angles
from qcc.ir.gadgets import AND_COST
from qcc.maths.arrays import Array
from qcc.planner.survey import Survey

_MOST_ANGLES = 1500
_LINK_DOUBLINGS = 3
_SHALLOW = 12
_FEW_PATHS = 16
_SURE_USES = 16
_MOST_STARTS = 40
_COLUMNS = _STATES, _HEIGHT, _T_COUNT, _WORDS, _LEFT, _START, _DISCOUNT, _CALLS, _PAIRS = range(9)


@dataclass
class Path:
    states: list[int]
    own: list[int]
    """The uses of each state that this path answers for."""
    shared: list[bool]
    """Whether a heavier path will keep the state anyway."""
    span: tuple[int, int]


@dataclass(frozen=True, eq=False)
class Choice:
    """One stretch for each path."""

    width: int
    picks: Array
    state_count: int
    peak: int
    height: int
    t_count: float
    word_uses: float
    left: float
    """Uses that no chain serves."""
    discount: float
    closing_height: int = 0
    """The greatest among the chains that a word closes."""
    calls: float = 0
    pairs: float = 0
    """The halvings of batches."""

    def carries(self, height: int) -> int:
        return self.width - 1 + max(height - (self.width.bit_length() - 1), 0) if height else 0


def _halvings(calls: float) -> float:
    """A bank starts empty and alternates, so an odd number of calls has one halving to spare."""
    return (calls + min(calls, max(0.5, 1.5 - calls / 2), 1)) / 2


def _is_shallow(angle: int, doublings: int) -> bool:
    return not angle & ((angles.EIGHTH >> doublings) - 1)


def find_paths(survey: Survey, everything: bool) -> list[Path]:
    uses = survey.uses
    heavy = sorted(uses, key=uses.__getitem__, reverse=True)[: None if everything else _MOST_ANGLES]
    known, halves = set(heavy), dict[int, int]()
    for angle in heavy:
        images = (angles.canonical(angle << doublings) for doublings in range(1, _LINK_DOUBLINGS + 1))
        if (image := next((image for image in images if image in known), None)) is not None:
            halves.setdefault(image, angle)
    claimed: set[int] = set()
    sure: set[int] = set()
    paths = []
    for heaviest in heavy:
        while heaviest not in claimed:
            angle = heaviest
            while angle in halves and halves[angle] not in claimed:
                angle = halves[angle]
            alone = uses[angle] == 1 and angle == heaviest and not _is_shallow(angle, _LINK_DOUBLINGS)
            if alone and not everything:
                break
            paths.append(_walk(survey, angle, known, claimed, sure))
    return paths


def _walk(survey: Survey, angle: int, known: set[int], claimed: set[int], sure: set[int]) -> Path:
    path, flow, idle = Path([], [], [], (0, 0)), 0.0, 0
    while angle != angles.EIGHTH and (flow > 1.5 or idle <= _LINK_DOUBLINGS or _is_shallow(angle, _SHALLOW)):
        own = survey.uses[angle] if angle in known and angle not in claimed else 0
        if own:
            claimed.add(angle)
        flow, idle = flow + own, 0 if own else idle + 1
        path.states.append(angle)
        path.own.append(own)
        path.shared.append(angle in sure)
        if flow >= _SURE_USES:
            sure.add(angle)
        flow, angle = 0.75 * flow + 0.25, angles.doubled(angle)
    spans = [survey.spans[state] for state, own in zip(path.states, path.own) if own]
    path.span = min(span[0] for span in spans), max(span[1] for span in spans)
    return path


def _stretches(
    path: Path, survey: Survey, savings: list[float], width: int, forced: bool
) -> Iterator[tuple[float, ...]]:
    """Each way to serve the path, as a row of the columns above."""
    total = sum(path.own)
    if not forced:
        yield 0, 0, 0, 0, total, 0, sum(savings), 0, 0
    starts = [0] if forced else [index for index, own in enumerate(path.own) if own]
    last_used = max(index for index, own in enumerate(path.own) if own)
    for start in starts[:: math.ceil(len(starts) / _MOST_STARTS)]:
        calls, t_count, served, fresh = 0.0, 0.0, 0, 0
        discount, all_calls, all_pairs = sum(savings), 0.0, 0
        batches: Counter[int] = Counter()
        for end in range(start, len(path.states)):
            state, own = path.states[end], path.own[end]
            calls, served, fresh = calls + own, served + own, fresh + (not path.shared[end])
            discount -= savings[end]
            for size, times in survey.groups.get(state, {}).items() if own and width > 1 else ():
                calls -= size * times
                batches[width] += size // width * times
                batches[size % width] += times
            carried = 0
            if batches:
                calls += sum(times for size, times in batches.items() if size % 2)
                pairs, batches = batches, Counter()
                for size, times in pairs.items():
                    if size > 1 and times:
                        batches[size // 2] += times
                        carried += size // 2 * times
            halvings = _halvings(calls)
            t_count += AND_COST * (halvings + carried)
            all_calls, all_pairs = all_calls + calls, all_pairs + carried
            calls = (calls + halvings) / 2
            exact = angles.doubled(state) == angles.EIGHTH
            if not forced or end >= last_used:
                closing = calls + carried
                yield (
                    fresh,
                    end - start + 1,
                    t_count + closing * exact,
                    closing * (not exact),
                    total - served,
                    start,
                    discount,
                    all_calls,
                    all_pairs,
                )


class Pricer:
    """Chooses among the stretches of all paths at once, with batches of up to `width`."""

    def __init__(
        self, paths: list[Path], survey: Survey, discounts: dict[int, float], width: int, forced: bool
    ) -> None:
        self.paths, self.width = paths, width
        cache: dict[object, list[tuple[float, ...]]] = {}
        options, served_savings = [], 0.0
        for path in paths:
            grouped = width > 1 and any(state in survey.groups for state in path.states)
            savings = [own * discounts.get(state, 0) for state, own in zip(path.states, path.own)]
            served_savings += sum(savings)
            key = (
                id(path)
                if grouped
                else (*path.own, *savings, *path.shared, angles.doubled(path.states[-1]) == angles.EIGHTH)
            )
            if key not in cache:
                cache[key] = list(_stretches(path, survey, savings, width, forced))
            options.append(cache[key])
        self.rows = np.array([row for rows in options for row in rows], dtype=float).reshape(-1, len(_COLUMNS)).T
        sizes = np.array([len(rows) for rows in options], dtype=int)
        self.firsts, self.owner = np.cumsum(sizes) - sizes, np.repeat(np.arange(len(paths)), sizes)
        # Equal paths get slightly different prices for a qubit, so that a cap can admit some of them.
        self.rent = self.rows[_STATES] * (1 + 0.2 * self.owner / max(len(paths), 1))
        moments = np.array([(2 * path.span[0], 2 * path.span[1] + 1) for path in paths], dtype=int).reshape(-1)
        self.events = np.argsort(moments, kind="stable")
        self.unserved = sum(survey.uses.values()) - sum(sum(path.own) for path in paths)
        self.discount = sum(share * survey.uses[angle] for angle, share in discounts.items()) - served_savings

    def _choose(self, scores: Array) -> Choice:
        if not self.paths:
            return Choice(self.width, self.firsts, 0, 0, 0, 0, 0, self.unserved, self.discount)
        least = np.flatnonzero(scores == np.minimum.reduceat(scores, self.firsts)[self.owner])
        picks = least[np.searchsorted(least, self.firsts)]
        chosen = self.rows[:, picks]
        changes = np.stack([chosen[_STATES], -chosen[_STATES]], axis=1).reshape(-1)
        peak, totals = int(np.cumsum(changes[self.events]).max()), chosen.sum(axis=1).tolist()
        height, left = int(chosen[_HEIGHT].max()), totals[_LEFT] + self.unserved
        costs = totals[_T_COUNT], totals[_WORDS], left, totals[_DISCOUNT] + self.discount
        closing_height = int((chosen[_HEIGHT] * (chosen[_WORDS] > 0)).max())
        return Choice(
            self.width,
            picks,
            int(totals[_STATES]),
            peak,
            height,
            *costs,
            closing_height,
            totals[_CALLS],
            totals[_PAIRS],
        )

    def sweep(self, word: float, state: float, elsewhere: float, by_words: bool = False) -> list[Choice]:
        """The best choices as the price of a qubit rises, where an unserved use costs `elsewhere`."""
        rows = self.rows
        left = rows[_LEFT] - by_words * rows[_DISCOUNT]
        base = rows[_T_COUNT] + state * rows[_STATES] + word * rows[_WORDS] + elsewhere * left

        def between(low: float, many: Choice, high: float, few: Choice) -> list[Choice]:
            if many.state_count - few.state_count <= max(1, few.state_count // 16) or high < low * 1.002:
                return []
            price = math.sqrt(low * high)
            middle = self._choose(base + price * self.rent)
            return [*between(low, many, price, middle), middle, *between(price, middle, high, few)]

        highest = float(base.max(initial=0)) * 2 + 1
        most, fewest = self._choose(base), self._choose(base + highest * self.rent)
        # A price on qubits finds only the convex hull, which for a few long chains has wide gaps.
        lengths = range(1, most.height) if len(self.paths) <= _FEW_PATHS else ()
        found = [self._choose(base + highest * (rows[_HEIGHT] > length) * self.rent) for length in lengths]
        found += [most, *between(0.01, most, highest, fewest), fewest]
        return list({choice.picks.tobytes(): choice for choice in found}.values())

    def states(self, choice: Choice) -> list[int]:
        starts, heights = self.rows[[_START, _HEIGHT]][:, choice.picks].astype(int).tolist()
        return [
            state
            for path, start, height in zip(self.paths, starts, heights)
            for state in path.states[start : start + height]
        ]
