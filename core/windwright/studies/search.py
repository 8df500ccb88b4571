"""The search for the best design: evolution over the whole space, then a local polish.

It is the same for any number of workers, as each generation is complete before the next is bred.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np

from windwright.physics.arrays import Floats
from windwright.studies.parameters import Variable

Point = tuple[float, ...]
_INFEASIBLE, _FAILED = 1e30, 1e60
_ZERO_ZONE = 0.06
"""A range from zero begins this much lower, so that the search meets designs without the part."""
_EVOLUTION, _POLISH, _RIVALS = 0.45, 0.75, 0.92
"""The shares of the runs by which each stage ends. The rest fill in the front."""


class Score(NamedTuple):
    objective: float | None
    """To be made least. None if the run failed or gave no value."""
    margins: Sequence[float]
    architecture: str
    trade: tuple[float, float] | None
    """Cost and reliability."""

    @property
    def violation(self) -> float:
        return -sum(min(margin, 0.0) for margin in self.margins)

    @property
    def rank(self) -> tuple[float, float]:
        """Feasible designs by their objective, then the others by how far they miss."""
        return (math.inf, 0.0) if self.objective is None else (self.violation, self.objective)


class _SpentError(Exception):
    """A stage has used its runs."""


def front_of(scores: Iterable[Score]) -> list[int]:
    """The designs that no other beats in both cost and reliability, the cheapest first."""
    trades = [(s.trade[0], -s.trade[1], index) for index, s in enumerate(scores) if s.trade]
    front, highest = [], -math.inf
    for _, negated, index in sorted(trades):
        if -negated > highest + 1e-12:
            front.append(index)
            highest = -negated
    return front


def combinations(variables: Sequence[Variable]) -> float:
    sizes = (v.high - v.low + 1 if v.whole or v.high == v.low else math.inf for v in variables)
    return math.prod(sizes)


class Search:
    def __init__(
        self, variables: Sequence[Variable], score: Callable[[list[Point]], list[Score]], runs: int
    ) -> None:
        self._variables, self._score, self._runs = variables, score, runs
        self._low, self._high = np.array([(v.low, v.high) for v in variables], float).T
        self._whole = np.array([variable.whole for variable in variables])
        self._listed = np.array([bool(variable.choices) for variable in variables])
        self._span = self._high - self._low
        self._scores: dict[Point, Score] = {}
        self._limit = runs

    def run(self, seed: int) -> None:
        if combinations(self._variables) <= self._runs:
            axes = (np.arange(v.low, v.high + 0.5) for v in self._variables)
            self._try(map(np.array, product(*axes)))
            return
        smooth = bool((~self._whole & (self._span > 0)).any())
        self._stage(_EVOLUTION if smooth else _POLISH, self._evolve, seed)
        self._stage(_POLISH if smooth else _RIVALS, self._perfect)
        rivals = self._leaders()[1:5]
        for place, point in enumerate(rivals):
            used = len(self._scores) / self._runs
            self._stage(used + (_RIVALS - used) / (len(rivals) - place), self._polish, point)
        self._stage(_RIVALS + 0.03, self._perfect)
        self._stage(1.0, self._fill_front)

    def _stage(self, share: float, work: Callable[..., object], *arguments: object) -> None:
        self._limit = max(1, int(share * self._runs))
        with suppress(_SpentError):
            work(*arguments)

    def _snap(self, position: Floats) -> Point:
        inside = np.clip(np.where(self._whole, np.round(position), position), self._low, self._high)
        # What is a rounding error above zero would bear the part's fixed costs.
        inside = np.where(inside - self._low < 1e-7 * self._span, self._low, inside)
        return tuple(inside.tolist())

    def _try(self, positions: Iterable[Floats]) -> list[Score]:
        points = list(map(self._snap, positions))
        new = [point for point in dict.fromkeys(points) if point not in self._scores]
        afforded = new[: max(0, self._limit - len(self._scores))]
        self._scores.update(zip(afforded, self._score(afforded), strict=True))
        if len(afforded) < len(new):
            raise _SpentError
        return [self._scores[point] for point in points]

    def _leaders(self) -> list[Point]:
        """The best design of each architecture, the best first."""
        leaders: dict[str, Point] = {}
        for point, score in sorted(self._scores.items(), key=lambda item: item[1].rank):
            if score.objective is not None:
                leaders.setdefault(score.architecture, point)
        return list(leaders.values())

    def _evolve(self, seed: int) -> None:
        """Differential evolution (Storn and Price 1997), with feasibility first (Deb 2000)."""
        from scipy.optimize import differential_evolution
        from scipy.stats import qmc

        def energies(population: Floats) -> list[float]:
            ranks = (score.rank for score in self._try(population.T))
            return [
                min(_INFEASIBLE * (1 + miss), _FAILED) if miss else value for miss, value in ranks
            ]

        below = np.where(self._whole, 0.499, _ZERO_ZONE * self._span * (self._low == 0))
        low, high = self._low - below, self._high + np.where(self._whole, 0.499, 0.0)
        size = max(6, min(round(self._limit / 10), 15 * len(low)))
        random = np.random.default_rng(seed)
        first = low + qmc.LatinHypercube(len(low), rng=random).random(size) * (high - low)
        # The largest design is the likeliest to be feasible.
        first[:2] = [variable.start for variable in self._variables], self._high
        optional = np.flatnonzero((self._low == 0) & ~self._listed)
        self._try(np.where(np.arange(len(low)) == axis, 0, self._high) for axis in optional)
        differential_evolution(
            energies,
            np.array([low, high]).T,
            init=first,
            mutation=(0.4, 0.9),
            recombination=0.8,
            maxiter=200,
            tol=0,
            atol=-1,  # Infeasible designs all have nearly the same energy, which is no convergence.
            polish=False,
            vectorized=True,
            updating="deferred",
            rng=random,
        )

    def _perfect(self) -> None:
        """Polish the best design and those one choice away from it, until none is better."""
        while leaders := self._leaders():
            best = self._polish(leaders[0])
            nearby = list(self._neighbours(best))
            ranks = [score.rank for score in self._try(map(np.array, nearby))]
            for _, point in sorted(zip(ranks, nearby, strict=True))[:2]:
                self._polish(point)
            before, after = self._scores[leaders[0]].rank, self._scores[self._leaders()[0]].rank
            if after[0] >= before[0] and after[1] >= before[1] - 1e-5 * abs(before[1]):
                return

    def _neighbours(self, point: Point) -> Iterable[Point]:
        for axis in map(int, np.flatnonzero(self._whole)):
            steps = (point[axis] - 1, point[axis] + 1)
            for value in range(len(self._variables[axis].choices)) or steps:
                if value != point[axis] and self._low[axis] <= value <= self._high[axis]:
                    yield (*point[:axis], float(value), *point[axis + 1 :])

    def _polish(self, start: Point) -> Point:
        """COBYLA (Powell 1994) on the continuous sizes. Parts that are absent stay so."""
        from scipy.optimize import minimize

        origin, first = np.array(start), self._scores[start]
        free = ~self._whole & (self._span > 0) & ((origin != 0) | (self._low != 0))
        if not free.any() or first.objective is None:
            return start
        size, seen = abs(first.objective) or 1.0, [start]
        scale = np.maximum(np.abs(origin), 0.05 * self._span).clip(max=self._span)[free]

        def score(moves: Floats) -> Score:
            position = origin.copy()
            position[free] += moves * scale
            found = self._try([position])[0]
            seen.append(self._snap(position))
            return found

        def objective(moves: Floats) -> float:
            value = score(moves).objective
            return 1e6 if value is None else value / size

        def margins(moves: Floats) -> list[float]:
            # A hair inside, as COBYLA ends on either side of a limit.
            found = score(moves).margins or [-1.0] * len(first.margins)
            return [margin - 1e-7 if margin else 0.0 for margin in found]

        minimize(
            objective,
            np.zeros(len(scale)),
            method="COBYLA",
            bounds=np.array([(end - origin)[free] / scale for end in (self._low, self._high)]).T,
            constraints=[{"type": "ineq", "fun": margins}] if first.margins else [],
            options={"rhobeg": 0.15, "tol": 1e-3, "maxiter": 15 + 15 * len(scale)},
        )
        return self._to_the_limit(seen)

    def _to_the_limit(self, points: list[Point]) -> Point:
        """Bisect from the best feasible design towards the nearest miss that would beat it."""
        scores = self._scores
        best = min(points, key=lambda point: scores[point].rank)
        violation, value = scores[best].rank
        misses = [
            p for p in points if 0 < scores[p].rank[0] < math.inf and scores[p].rank[1] < value
        ]
        if violation or not misses:
            return best
        miss = min(misses, key=lambda point: scores[point].rank)
        for _ in range(12):
            if scores[best].rank[1] - scores[miss].rank[1] <= 1e-5 * abs(value):
                break
            middle = self._snap((np.array(best) + miss) / 2)
            if self._try([np.array(middle)])[0].rank < scores[best].rank:
                best = middle
            else:
                miss = middle
        return best

    def _fill_front(self) -> None:
        """Try halfway across the widest gaps of the front."""
        tried = -1
        while len(self._scores) > tried:
            tried, points, scores = len(self._scores), list(self._scores), [*self._scores.values()]
            if len(front := front_of(scores)) < 2:
                return
            trades = np.array([scores[index].trade for index in front])
            gaps = (np.diff(trades, axis=0) / np.ptp(trades, axis=0)).sum(axis=1)
            ends = np.array([points[index] for index in front])
            self._try((ends[gap] + ends[gap + 1]) / 2 for gap in np.argsort(-gaps)[:6])
