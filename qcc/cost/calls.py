"""The distribution of calls to each state: exact means, and a Chernoff bound on their total."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product

import numpy as np

from qcc.cost import mixed
from qcc.cost.demand import ROTATE, Demand, Tables
from qcc.ir import angles
from qcc.ir.bank import Bank
from qcc.ir.mixed import Rotations
from qcc.maths.arrays import Array

_FEW, _FEW_COINS = 64, 6
"""Up to this mean number of calls, their distribution is followed; up to this many coins, every outcome is."""
_SUPPORT = 128
_GOLDEN = (math.sqrt(5) - 1) / 2


def upper_means(bank: Bank, demand: Demand) -> dict[int, float]:
    """For each state, and each angle that a chain ends on, a bound on the mean calls whatever the branches do."""
    calls: defaultdict[int, float] = defaultdict(float)
    for angle, count in (*demand.rotations(), *zip(demand.tables.angles, demand.tables.means().tolist())):
        calls[angles.canonical(angle)] += count
    for state in bank.heights:
        calls[angles.doubled(state)] += 0.75 * calls[state] + 0.25 * min(calls[state], 1)
    return calls


def _binomial(count: float, chance: float) -> Array:
    if chance >= 1 - 1e-12:
        return np.asarray(np.eye(1, _SUPPORT, round(count))[0])
    if chance > 0.5:
        return np.pad(_binomial(count, 1 - chance)[round(count) :: -1], (0, _SUPPORT))[:_SUPPORT]
    steps = np.arange(_SUPPORT - 1)
    ratios = np.maximum(count - steps, 0) / (steps + 1) * chance / (1 - chance)
    return np.asarray(math.exp(count * math.log1p(-chance)) * np.concatenate([[1], np.cumprod(ratios)]))


@cache
def _passing() -> Array:
    """Row n: the distribution of the calls that n calls pass on, every halving and half the injections."""
    return np.array([np.roll(_binomial(n // 2, 0.5), n - n // 2) for n in range(_SUPPORT)])


def _passed_on(calls: Array | None, mean: float) -> Array:
    """Where the calls were too many to follow, a binomial of the right mean stands in."""
    trials = math.ceil(1.5 * mean) + 1
    return _binomial(trials, mean / trials) if calls is None else calls @ _passing()


def _coin_biases(tables: Tables) -> Array:
    """For each angle, the mean of (-1)^n, where n counts the table's calls to it."""
    biases = np.ones(len(tables.angles))
    factors = (1 - 2 * tables.chances) ** np.rint(tables.uses)[:, None]
    np.multiply.at(biases, tables.digits, factors[:, :, None])
    return biases


def _cases_of_independent_states(bank: Bank, demand: Demand) -> dict[int, tuple[float, float]]:
    """Halvings and injections alternate, so there is a halving to spare if the number of calls is odd.

    From two calls on, what a state passes on is as often odd as even. So only few calls need a distribution.
    """
    bounds = upper_means(bank, demand)
    means: defaultdict[int, float] = defaultdict(float)
    biases: defaultdict[int, float] = defaultdict(lambda: 1)
    chances: dict[int, Array] = {}

    def follow(state: int, distribution: Callable[[], Array]) -> None:
        if state in bank.heights and bounds[state] <= _FEW:
            own = distribution()
            chances[state] = np.convolve(chances[state], own)[:_SUPPORT] if state in chances else own

    for angle, count in demand.rotations():
        means[state := angles.canonical(angle)] += count
        biases[state] *= (-1) ** round(count)
        follow(state, partial(_binomial, count, 1))
    tables = demand.tables
    states, likelihoods = list(map(angles.canonical, tables.angles)), tables.chances
    for state, mean, bias in zip(states, tables.means().tolist(), _coin_biases(tables).tolist()):
        means[state] += mean
        biases[state] *= bias
    rare = np.array([state and bounds[state] <= _FEW for state in states], dtype=bool)
    for row, side, place in np.argwhere(rare[tables.digits]).tolist():
        follow(states[tables.digits[row, side, place]], partial(_binomial, tables.uses[row], likelihoods[row, side]))
    cases = {}
    for state in bank.heights:
        mean, twice = means[state], angles.doubled(state)
        own = chances.get(state, None if mean else _binomial(0, 1))
        halvings = (mean + (1 - biases[state]) / 2) / 2
        cases[state] = halvings, mean - halvings
        means[twice] += (passed := (mean + halvings) / 2)
        biases[twice] *= 0 if own is None else own[0] - own[1]
        follow(twice, partial(_passed_on, own, passed))
    return cases


def _outcomes(demand: Demand) -> Iterator[tuple[float, Demand]]:
    """Each way that the table's coins can fall, with its chance and the rotations that it asks for."""
    rows = [(digits, round(uses), demand.heads[digits] / uses) for digits, uses in demand.points.items()]
    for fallen in product(*(range(uses + 1 if heads else 1) for _, uses, heads in rows)):
        chance, certain = 1.0, Demand(demand.items.copy())
        for (digits, uses, heads), upper in zip(rows, fallen):
            chance *= math.comb(uses, upper) * heads**upper * (1 - heads) ** (uses - upper)
            for part, count in ((digits.common, uses), (digits.lower, uses - upper), (digits.upper, upper)):
                for angle in part:
                    certain.items[ROTATE, angle] += count
        yield chance, certain


def mean_cases(bank: Bank, demand: Demand) -> dict[int, tuple[float, float]]:
    """For each state, the mean numbers of halvings and of injections.

    One coin moves calls between several states. That shows only in a tiny program, whose coins are gone through.
    """
    ways = sum(math.log2(uses + 1) for digits, uses in demand.points.items() if demand.heads[digits])
    if not 0 < ways <= _FEW_COINS or len(demand.points) > _FEW:
        return _cases_of_independent_states(bank, demand)
    total = np.zeros((len(bank.heights), 2))
    for chance, certain in _outcomes(demand):
        total += chance * np.reshape(list(_cases_of_independent_states(bank, certain).values()), total.shape)
    return {state: (halvings, injections) for state, (halvings, injections) in zip(bank.heights, total.tolist())}


class Tail:
    """Bounds Pr[calls > t], where a chain's closing word and a mixed word's dearer paths count as calls.

    For λ > 0, let z' bound E[exp(λ·calls)] for a call to the next state. Then z = exp(λ)·sqrt(z'(1 + z')/2)
    does so for this state, up to one factor sqrt(2z'/(1 + z')) for its bank starting empty.
    """

    def __init__(self, bank: Bank, demand: Demand, rotations: Rotations) -> None:
        weights, self.words = bank.closing_weights(rotations), mixed.Calls(rotations, demand)
        states = list(reversed(bank.heights))
        place = {state: index + 1 for index, state in enumerate(states)}
        self.onward = [(place.get(twice, 0), weights.get(twice, 0), twice) for twice in map(angles.doubled, states)]
        self.fixed = np.zeros(len(states) + 1)
        for angle, count in demand.rotations():
            self.fixed[place.get(angles.canonical(angle), 0)] += count
        self.tables = demand.tables
        self.places = np.array([place.get(angles.canonical(angle), 0) for angle in self.tables.angles])
        lengths, most = [0.0], self.words.most
        for index, weight, twice in self.onward:
            lengths.append(1 + (lengths[index] if index else weight + self.words.of(twice, most)))
        longest = np.array(lengths, dtype=float)
        self.longest = round(
            float(
                self.words.uses @ most
                + self.fixed @ longest
                + self.tables.uses @ np.maximum(*self.tables.sums(longest[self.places]))
            )
        )

    def _log_moment(self, rate: float) -> float:
        words = self.words.log_moments(rate)
        logs, start = [0.0], float((self.words.uses * words).sum())
        for index, weight, twice in self.onward:
            following = logs[index] if index else rate * weight + self.words.of(twice, words)
            injected = following + math.log1p(math.expm1(-following) / 2)
            logs.append(rate + (following + injected) / 2)
            start += (following - injected) / 2
        each = np.array(logs)
        lower, upper = self.tables.sums(each[self.places])
        larger, chance = np.maximum(lower, upper), np.where(lower > upper, self.tables.heads, 1 - self.tables.heads)
        # Coins of one kind are averaged, which by concavity can only raise the bound.
        averaged = larger + np.log1p(np.minimum(chance, 1 - 1e-15) * np.expm1(-np.abs(lower - upper)))
        return float(start + self.fixed @ each + self.tables.uses @ averaged)

    def _least(self, objective: Callable[[float], float]) -> float:
        """A golden-section search over λ. Any λ gives a true bound, so it need not be exact."""
        value = cache(lambda point: objective(math.exp(point)))
        low, high = math.log(1e-10), math.log(20)
        left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
        for _ in range(16):
            if value(left) <= value(right):
                high, right, left = right, left, right - _GOLDEN * (right - low)
            else:
                low, left, right = left, right, left + _GOLDEN * (high - left)
        return min(value(left), value(right))

    def threshold(self, chance: float) -> tuple[int, float]:
        """A cutoff that is passed with at most this chance, and the bound on that."""
        calls = math.ceil(self._least(lambda rate: (self._log_moment(rate) - math.log(chance)) / rate))
        return (self.longest, 0.0) if calls >= self.longest else (calls, chance)

    def chance(self, t_max: int) -> float:
        if t_max >= self.longest:
            return 0.0
        return math.exp(min(0.0, self._least(lambda rate: self._log_moment(rate) - rate * (t_max + 1))))
