"""Reduces expressions to figures, for the whole run and by month."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from windwright.components.outputs import ByMonth, Derived, Extreme, Ratio, Sum, Tally, YearsWithout
from windwright.components.signals import Alias, Slot
from windwright.design.expression import Expression, Operation, Quantity
from windwright.engine.run import Chunk, Runner
from windwright.physics.arrays import Floats
from windwright.records.clock import Clock, months_of

Terms = dict[Expression | None, float]
"""A sum of expressions, each times a factor. None stands for the number 1."""


def _terms(quantity: Quantity) -> Terms:
    """Take a quantity apart as far as it is linear, since the kernel sums its slots for free."""
    if isinstance(quantity, Slot):
        return {quantity: 1.0}
    terms: Terms = {}
    stack: list[tuple[Quantity, float]] = [(quantity, 1.0)]
    while stack:
        node, factor = stack.pop()
        if not isinstance(node, Expression):
            terms[None] = terms.get(None, 0.0) + node * factor
            continue
        name = node.name if isinstance(node, Operation) else ""
        if type(node) is Alias:
            stack.append((node.arguments[0], factor))
        elif name in ("add", "subtract") and len(stack) + len(terms) < 20_000:
            first, second = node.arguments
            stack += [(first, factor), (second, factor if name == "add" else -factor)]
        elif name in ("multiply", "divide") and isinstance(by := node.arguments[1], float) and by:
            stack.append((node.arguments[0], factor * by if name == "multiply" else factor / by))
        else:
            terms[node] = terms.get(node, 0.0) + factor
    return terms


def _summed(tally: Tally) -> tuple[Quantity, ...]:
    if isinstance(tally, Sum):
        return tally
    if isinstance(tally, Derived):
        return tally.rates
    return () if isinstance(tally, Extreme | ByMonth) else tuple(tally[:2])


class Tallies:
    """Gathers what some tallies need from each chunk, and then gives their values."""

    def __init__(self, tallies: Iterable[Tally], clock: Clock) -> None:
        self._clock, self._months = clock, months_of(clock)
        self._terms: dict[Quantity, Terms] = {}
        self._extremes: dict[Extreme, Floats] = {}
        count = len(self._months.names)
        for tally in (p for t in tallies for p in (t.parts if isinstance(t, ByMonth) else (t,))):
            if isinstance(tally, Extreme):
                self._extremes[tally] = np.full(count, np.nan)
            for quantity in _summed(tally):
                if quantity not in self._terms:
                    self._terms[quantity] = _terms(quantity)
        nodes = dict.fromkeys(node for terms in self._terms.values() for node in terms)
        self._slots = [node for node in nodes if isinstance(node, Slot)]
        self._others = [node for node in nodes if node is not None and not isinstance(node, Slot)]
        self._monthly: dict[Expression | None, Floats] = {n: np.zeros(count) for n in self._others}
        self._whole: dict[Expression | None, float] = {}

    @property
    def wanted(self) -> list[Quantity]:
        """The quantities that are needed step by step."""
        return [*self._others, *(extreme.value for extreme in self._extremes)]

    def add(self, chunk: Chunk) -> None:
        months, starts = chunk.months, chunk.month_starts
        for node in self._others:
            self._monthly[node][months] += np.add.reduceat(chunk.series(node), starts)
        for (value, which), found in self._extremes.items():
            series = chunk.series(value)
            if which == "last":
                found[months] = series[np.append(starts[1:], 0) - 1]
            else:
                pick, merge = (np.maximum, np.fmax) if which == "highest" else (np.minimum, np.fmin)
                found[months] = merge(found[months], pick.reduceat(series, starts))

    def finish(self, runner: Runner) -> None:
        self._whole = {node: float(sums.sum()) for node, sums in self._monthly.items()}
        self._whole[None] = self._clock.count
        self._monthly[None] = np.diff(self._months.bounds).astype(float)
        grand, slots = runner.sums.sum(axis=0).tolist(), runner.plan.registers.slots
        for slot in self._slots:
            self._monthly[slot], self._whole[slot] = runner.sums[:, slots[slot]], grand[slots[slot]]

    def whole(self, tally: Tally) -> float | None:
        if isinstance(tally, Sum):
            return self._sum(tally.rate) * self._clock.step_hours + 0.0
        if isinstance(tally, Ratio):
            denominator = self._sum(tally.denominator)
            return self._sum(tally.numerator) / denominator if denominator else tally.otherwise
        if isinstance(tally, Extreme):
            found = self._extremes[tally]
            last = tally.which == "last"
            return float(
                found[-1] if last else found.max() if tally.which == "highest" else found.min()
            )
        if isinstance(tally, ByMonth):
            return float(self.monthly(tally).sum())
        if isinstance(tally, YearsWithout):
            return self._years_without(tally.happens)
        sums = np.array([self._sum(rate) for rate in tally.rates]) * self._clock.step_hours
        with np.errstate(all="ignore"):
            value = float(tally.compute(*sums))
        return value if math.isfinite(value) else None

    def monthly(self, tally: Tally) -> Floats:
        """A value for each month: NaN where there is none."""
        if isinstance(tally, Extreme):
            return self._extremes[tally]
        if isinstance(tally, ByMonth):
            return np.asarray(tally.compute(*map(self.monthly, tally.parts)))
        sums = [self._by_month(quantity) * self._clock.step_hours for quantity in _summed(tally)]
        with np.errstate(all="ignore"):
            if isinstance(tally, Ratio):
                otherwise = np.nan if tally.otherwise is None else tally.otherwise
                return np.where(sums[1] != 0, sums[0] / sums[1], otherwise)
            if isinstance(tally, Derived):
                values = tally.compute(*sums)
                return np.where(np.isfinite(values), values, np.nan)
        return np.asarray(sums[0] if isinstance(tally, Sum) else sums[0] * np.nan)

    def _sum(self, quantity: Quantity) -> float:
        whole, found = self._whole, 0.0
        for node, factor in self._terms[quantity].items():
            found += whole[node] * factor
        return found

    def _by_month(self, quantity: Quantity) -> Any:
        return sum(self._monthly[node] * factor for node, factor in self._terms[quantity].items())

    def _years_without(self, happens: Quantity) -> float | None:
        """Years are counted in twelves of months from the start; a part year joins the last."""
        years = math.floor(self._clock.years + 0.01)
        if years < 2:
            return None
        elapsed = (self._months.names - self._months.names[0]).astype(np.int64)
        counts = np.bincount(np.minimum(elapsed // 12, years - 1), self._by_month(happens), years)
        return float((counts == 0).mean())
