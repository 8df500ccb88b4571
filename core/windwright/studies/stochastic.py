"""Optimize under uncertainty: the sizes with the least expected cost, shortage included."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from windwright.design.model import Design
from windwright.design.schema import POSITIVE, OptionalNumber, Range, WholeNumber
from windwright.errors import CancelledError, Problem
from windwright.physics.arrays import Floats
from windwright.studies import statistics
from windwright.studies.bench import Bench, figure_of
from windwright.studies.changes import Changes
from windwright.studies.monte_carlo import values_of
from windwright.studies.optimize import at_limits, choice_text
from windwright.studies.parameters import Figure, Variables
from windwright.studies.quasi_gradient import descend, sizes_of
from windwright.studies.result import Row, StudyResult
from windwright.studies.uncertain import ChanceStudy
from windwright.studies.views import Cell, Chart, Column, Line, Plot
from windwright.studies.weather import loads_of

_DIFFERENCE = 0.03
"""How far each size is moved either way to find its slope, as a share of it."""


class OptimizeUnderUncertainty(ChanceStudy):
    """Find the sizes with the least expected cost over drawn years, with a price on shortage."""

    kind = "optimize_under_uncertainty"
    label = "Optimize under uncertainty"
    overrides = True
    vary = Variables("For each size a range: min, max and, if wanted, start")
    shortage_price = OptionalNumber(
        "The harm done by each kWh or m³ that any load goes without",
        "",
        POSITIVE,
        unset="each load's own",
    )
    minimize = Figure("Whose expected value to make least", default="costs.annualized")
    iterations = WholeNumber("Steps of the search", "", Range(1), default=100, group="Search")
    draws = WholeNumber("New years for each step", "", Range(1), default=3, group="Search")
    test_draws = WholeNumber(
        "Years, unseen by the search, on which its answer is judged",
        "",
        Range(2),
        default=200,
        group="Search",
    )

    def conflicts(self) -> Iterator[tuple[str, str]]:
        yield from super().conflicts()
        if not self.vary:
            yield "vary", "name at least one size to choose"
        for path, each in self.vary.items():
            if each.choices:
                yield "vary", f"{path}: a list has no slope; give a range, or use kind 'optimize'"
            if path in self.uncertain:
                yield "vary", f"{path} cannot be both chosen and uncertain"

    def mistakes(self, design: Design) -> Iterator[tuple[str, str]]:
        priced = any(design.get(path) or path in self.uncertain for path in _prices(design))
        if not (priced or self.shortage_price or "minimize" in vars(self)):
            reason = "or the cheapest design is the one that serves nothing"
            yield "shortage_price", f"set a price on shortage, here or on a load, {reason}"

    def count(self, design: Design) -> int:
        return 2 * (self.iterations * self.draws * len(self.vary) + self.test_draws)

    def run(self, bench: Bench) -> StudyResult:
        return _Descent(self, bench).result()


def _prices(design: Design) -> list[str]:
    return [f"{name}.shortage_price" for name in loads_of(design)]


class _Descent:
    def __init__(self, study: OptimizeUnderUncertainty, bench: Bench) -> None:
        self._study, self._bench, self._goal = study, bench, study.minimize
        bench.read([self._goal], totals=False)
        self._draw, self._method = study.drawing(bench.design)
        variables = study.vary.values()
        self._low, self._high, start = np.array(
            [(v.low, v.high, v.start) for v in variables], float
        ).T
        self._whole = np.array([variable.whole for variable in variables])
        price = study.shortage_price
        self._priced = dict.fromkeys(_prices(bench.design), price) if price else {}
        self._path = [start]
        self._rows: list[Row] = []
        self._errors: list[str] = []

    def _sizes(self, point: Floats) -> Changes:
        variables = self._study.vary.items()
        return {path: each.value(x) for (path, each), x in zip(variables, point, strict=True)}

    def _runs(self, points: list[Floats], stream: str, numbers: range) -> list[list[Row]]:
        """Each point in the same years: common random numbers, so that differences are its own."""
        years = [self._priced | self._draw(stream, number) for number in numbers]
        trials = ({"changes": year | self._sizes(point)} for point in points for year in years)
        rows = self._bench.evaluate(trials)
        if self._bench.stopped:
            raise CancelledError
        self._errors += [row["error"] for row in rows if row["error"]]
        return [rows[first : first + len(years)] for first in range(0, len(rows), len(years))]

    def _row(self, point: Floats, runs: list[Row], **labels: Any) -> Row:
        """A design with the means of its runs."""
        samples = {name: values_of(runs, name) for name in self._bench.figures}
        means = {name: float(np.mean(found)) if found else None for name, found in samples.items()}
        error = runs[0]["error"] if all(run["error"] for run in runs) else None
        changes = {**self._study.set, **self._priced, **self._sizes(point)}
        return {**labels, "changes": changes, "error": error, "figures": means}

    def _differences(self, before: list[Row], after: list[Row]) -> list[float]:
        pairs = zip(
            *([figure_of(r, self._goal) for r in rs] for rs in (before, after)), strict=True
        )
        return [second - first for first, second in pairs if None not in (first, second)]

    def _gradient(self, point: Floats, iteration: int) -> Floats:
        """By central differences, since any design must do and none has a derivative."""
        reach = _DIFFERENCE * sizes_of(point, self._low, self._high)
        moves = np.diag(np.where(self._whole, np.maximum(reach, 0.5), reach))
        ends = np.clip([point - moves, point + moves], self._low, self._high)
        ends = np.where(self._whole, np.floor(ends + 0.5), ends)
        count, draws = len(point), self._study.draws
        numbers = range(iteration * draws, (iteration + 1) * draws)
        runs = self._runs([*ends[0], *ends[1]], "search", numbers)
        self._rows.append(self._row(point, [run for each in runs for run in each], step=iteration))
        rises = [self._differences(runs[axis], runs[count + axis]) for axis in range(count)]
        widths = np.diag(ends[1] - ends[0])
        return np.array(
            [np.mean(r) / w if r and w else 0.0 for r, w in zip(rises, widths, strict=True)]
        )

    def result(self) -> StudyResult:
        study, summary, findings = self._study, dict[str, Any](best=None, test=None), []
        with suppress(CancelledError):
            start = self._path[0]
            self._path.extend(
                descend(self._gradient, start, self._low, self._high, study.iterations)
            )
            # Averaging the end of the path takes out most of its noise (Polyak and Juditsky 1992).
            answer = np.mean(self._path[-max(1, len(self._path) // 3) :], axis=0)
            neat = [each.neat(x) for each, x in zip(study.vary.values(), answer, strict=True)]
            summary = self._judged(start, np.array(neat, float))
            findings = self._findings(summary)
        rows, settings = self._rows, [each.setting for each in study.vary.values()]
        steps = [index for index, row in enumerate(rows) if "step" in row]
        judged = [index for index, row in enumerate(rows) if "design" in row]

        def cells(row: Row) -> list[Cell]:
            sizes = (each.cell(row["changes"][each.path]) for each in settings)
            return [row.get("design", row.get("step")), *sizes]

        tables = [
            self._bench.table(
                title, rows, [Column(first), *(s.column for s in settings)], cells, at
            )
            for title, first, at in (
                ("Means over years that the search has not seen", "Design", judged),
                ("The path, with rough means over each step's own years", "Step", steps),
            )
        ]
        failures = (f"{len(self._errors):,} runs failed; the first: {e}" for e in self._errors[:1])
        return StudyResult(
            {"objective": self._goal, **summary, "rows": rows},
            tables,
            self._charts(steps),
            [*findings, self._method],
            tuple(Problem(message, severity="warning") for message in failures),
        )

    def _judged(self, start: Floats, answer: Floats) -> dict[str, Any]:
        before, after = self._runs([start, answer], "test", range(self._study.test_draws))
        self._rows += [self._row(start, before, design="Start")]
        self._rows += [self._row(answer, after, design="Answer")]
        if not (savings := self._differences(after, before)):
            return {"best": None, "test": None}
        test = {
            "draws": len(savings),
            "start": statistics.mean(values_of(before, self._goal)),
            "answer": statistics.mean(values_of(after, self._goal)),
            "saving": statistics.mean(savings),
        }
        return {"best": self._rows[-1], "test": test}

    def _findings(self, summary: dict[str, Any]) -> list[str]:
        if (best := summary["best"]) is None:
            return [f"The runs gave no value of {self._goal} to compare."]

        def text(estimate: dict[str, float | None]) -> str:
            value, low, high = (self._bench.text(self._goal, each) for each in estimate.values())
            return f"{value} (95% sure: {low} to {high})"

        test, variables = summary["test"], self._study.vary
        label, sure = self._bench.column(self._goal).label, (test["saving"]["low"] or 0) > 0
        return [
            f"The answer: {choice_text(variables, best)}.",
            f"{label}, as a mean over {test['draws']:,} new draws: {text(test['answer'])}.",
            f"It saves {text(test['saving'])} against the start"
            + ("." if sure else ", so it is not shown to be better."),
            *at_limits(variables, best),
        ]

    def _charts(self, steps: list[int]) -> list[Chart]:
        def plot(column: Column, values: list[Any]) -> Plot:
            line = Line("", [*steps], values, [*steps])
            return Plot(f"Path of {column.label}", Column("Step"), column, [line])

        rows = [self._rows[index] for index in steps]
        sizes = (
            plot(each.setting.column, [each.setting.cell(row["changes"][path]) for row in rows])
            for path, each in self._study.vary.items()
        )
        return [
            plot(self._bench.column(self._goal), [figure_of(r, self._goal) for r in rows]),
            *sizes,
        ]
