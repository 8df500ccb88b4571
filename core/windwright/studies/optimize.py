"""Optimize: the best design that meets the requirements."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from windwright.design.model import Design
from windwright.design.schema import Range, WholeNumber
from windwright.engine.resolution import resolve
from windwright.errors import CancelledError, Problem
from windwright.studies.base import Study
from windwright.studies.bench import MOST_WITH_TOTALS, Bench, figure_of, figures_text
from windwright.studies.changes import changed
from windwright.studies.figures import (
    USUAL_REQUIREMENT,
    default_requirements,
    figures_in,
    lasting,
    reliabilities,
    requirement_text,
)
from windwright.studies.parameters import Figure, Requirements, Variable, Variables
from windwright.studies.result import Row, StudyResult
from windwright.studies.search import Point, Score, Search, combinations, front_of
from windwright.studies.views import Cell, Chart, Column, Line, Plot, Table

RUNS_PER_VARIABLE = 150
RUNNERS_UP = 8
_NEAR_SHARE, _NEAR_COST = 0.02, 0.25
_NEAR_END = 0.02
_DISTINCT = 0.05
"""A runner-up differs from each better design by a choice, or by this share of some range."""


class Optimize(Study):
    """Search for the best design that meets the requirements."""

    kind = "optimize"
    label = "Optimize"
    overrides = True
    vary = Variables("For each parameter a range (min, max, whole) or a list of choices")
    minimize = Figure("What to make least", default="costs.net_present", only_if=("maximize", ""))
    maximize = Figure("What to make greatest instead", default="")
    require = Requirements("Conditions that a design must meet", unset=USUAL_REQUIREMENT)
    runs = WholeNumber(
        f"The most designs to try. 0 stands for {RUNS_PER_VARIABLE} for each parameter varied",
        "",
        Range(0, MOST_WITH_TOTALS),
        default=0,
        group="Search",
    )
    seed = WholeNumber("Change it to search along another way", default=0, group="Search")

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if not self.vary:
            yield "vary", "name at least one parameter to choose"
        if self.maximize and "minimize" in vars(self):
            yield "maximize", "give either minimize or maximize, not both"

    def count(self, design: Design) -> int:
        runs = self.runs or RUNS_PER_VARIABLE * len(self.vary)
        return int(min(runs, combinations(list(self.vary.values()))))

    def run(self, bench: Bench) -> StudyResult:
        ledger = _Ledger(self, bench)
        with suppress(CancelledError):
            Search(list(self.vary.values()), ledger.score, self.count(bench.design)).run(self.seed)
        return ledger.result()


def choice_text(variables: Mapping[str, Variable], row: Row) -> str:
    """What an optimiser chose, in words."""
    return ", ".join(
        f"{path} = {each.setting.text(row['changes'][path])}" for path, each in variables.items()
    )


def at_limits(variables: Mapping[str, Variable], row: Row) -> Iterator[str]:
    """Remarks on sizes that the range, and not the design, has settled."""
    for path, each in variables.items():
        if each.choices or each.low == each.high:
            continue
        allowed, missed = each.setting.allowed, not row.get("feasible", True)
        near = (_NEAR_END if missed else 1e-3) * (each.high - each.low)
        for name, end, limit in (("min", each.low, allowed.low), ("max", each.high, allowed.high)):
            if end != limit and abs(row["changes"][path] - end) <= near:
                widen = f"Widen the range of {path}: the nearest miss is at its {name}"
                better = f"{path} is at its {name}, so a wider range may hold a better design."
                yield f"{widen}, {each.setting.text(end)}." if missed else better


def _in_worst_year(bench: Bench, row: Row) -> Iterator[str]:
    if (worst := row.get("worst_year")) and worst["year"] > 1:
        values = figures_text(bench, worst, worst["figures"])
        yield f"The requirements are hardest to meet in year {worst['year']}. Then, {values}."


def _architecture(design: Design, variables: Mapping[str, Variable], row: Row) -> str:
    """Which of the components that the study can remove are there."""
    owners = [path.partition(".")[0] for path in variables]
    present = resolve(changed(design, row["changes"])).components
    sizes = {name: present[name].size() for name in owners if name in present}
    absent = [n for n in owners if n in design.components and (sizes.get(n, (0,)) or (1,))[0] <= 0]
    return f"without {', '.join(dict.fromkeys(absent))}" if absent else "with all parts"


class _Ledger:
    """Every design that the search has tried, and what they show."""

    def __init__(self, study: Optimize, bench: Bench) -> None:
        self._study, self._bench = study, bench
        self._goal = study.maximize or study.minimize
        self._required = (
            default_requirements(bench.base) if study.require is None else list(study.require)
        )
        judged = [name for each in self._required for name in figures_in(each)]
        bench.read([self._goal, *judged], self._required)
        is_cost = not study.maximize and bench.column(self._goal).unit.startswith("$")
        self._cost = self._goal if is_cost else "costs.net_present"
        named = [name for name in judged if "reliability" in name]
        self._reliability = lasting((named or reliabilities(bench.base))[0], bench.base)
        self._rows: list[Row] = []
        self._scores: list[Score] = []

    def score(self, points: list[Point]) -> list[Score]:
        variables = self._study.vary
        rows = self._bench.evaluate(
            {"changes": {p: v.neat(x) for (p, v), x in zip(variables.items(), point, strict=True)}}
            for point in points
        )
        scores = list(map(self._score, rows))
        self._rows += rows
        self._scores += scores
        if self._bench.stopped:
            raise CancelledError
        return scores

    def _score(self, row: Row) -> Score:
        if row["error"]:
            return Score(None, (), "", None)
        row["architecture"] = _architecture(self._bench.design, self._study.vary, row)
        value, cost, met = (figure_of(row, n) for n in (self._goal, self._cost, self._reliability))
        objective = -value if value is not None and self._study.maximize else value
        trade = None if cost is None or met is None else (cost, met)
        return Score(objective, row.get("margins", ()), row["architecture"], trade)

    def result(self) -> StudyResult:
        rows, scores = self._rows, self._scores
        judged = (index for index, score in enumerate(scores) if score.objective is not None)
        ranked = sorted(judged, key=lambda index: scores[index].rank)
        feasible = [index for index in ranked if not scores[index].violation]
        leading = self._distinct(feasible or ranked)
        leaders: dict[str, int] = {}
        for index in ranked:
            leaders.setdefault(scores[index].architecture, index)
        front = front_of(scores)
        best = rows[feasible[0]] if feasible else None
        miss = rows[ranked[0]] if ranked and not feasible else None
        summary = {
            "objective": self._goal,
            "requirements": self._required,
            "best": best,
            "nearest_miss": miss,
            "runners_up": leading[1:] if feasible else [],
            "architectures": leaders,
            "front": front,
            "rows": rows,
        }
        tables = [
            self._table("The best and its runners-up" if feasible else "Nearest misses", leading),
            self._table("The best found of each architecture", list(leaders.values()), True),
            self._table("The front of cost against reliability", front[::-1]),
        ]
        findings = self._findings(best, miss)
        warning = Problem("no design that was tried meets the requirements", severity="warning")
        warnings = (warning,) if miss else ()
        return StudyResult(summary, tables, self._charts(front, feasible), findings, warnings)

    def _distinct(self, ranked: list[int]) -> list[int]:
        def differ(one: Row, other: Row) -> bool:
            return any(
                one["changes"][path] != other["changes"][path]
                if each.choices
                else abs(one["changes"][path] - other["changes"][path])
                > _DISTINCT * (each.high - each.low)
                for path, each in self._study.vary.items()
            )

        chosen: list[int] = []
        for index in ranked:
            if len(chosen) <= RUNNERS_UP and all(
                differ(self._rows[index], self._rows[other]) for other in chosen
            ):
                chosen.append(index)
        return chosen

    def _table(self, title: str, indices: Sequence[int], named: bool = False) -> Table:
        settings = [each.setting for each in self._study.vary.values()]

        def cells(row: Row) -> list[Cell]:
            chosen = (each.cell(row["changes"][each.path]) for each in settings)
            return [*[row["architecture"]] * named, *chosen]

        columns = [*[Column("Architecture")] * named, *(each.column for each in settings)]
        return self._bench.table(title, self._rows, columns, cells, indices)

    def _findings(self, best: Row | None, miss: Row | None) -> list[str]:
        bench, variables = self._bench, self._study.vary
        if (row := best or miss) is None:
            return [f"No design that was tried gave a value of {self._goal}."]
        # Reliability is told even if it is not required: the best may then serve next to nothing.
        judged = (name for each in self._required for name in figures_in(each))
        shown = dict.fromkeys([self._goal, *judged, self._reliability])
        values = figures_text(bench, row, shown)
        origin = ", which is the default" if self._study.require is None else ""
        required = (requirement_text(each, bench.design, bench.base) for each in self._required)
        exhaustive = len(self._rows) == combinations(list(variables.values()))
        among = f"all {len(self._rows):,} designs" if exhaustive else f"{len(self._rows):,} tried"
        verdict = (
            f"The best of {among}"
            if best
            else f"Nothing is feasible among {among}. The nearest miss"
        )
        return [
            f"{verdict}: {choice_text(variables, row)}.",
            f"{values}.",
            *_in_worst_year(bench, row),
            f"Required: {' and '.join(required) or 'nothing'}{origin}.",
            *at_limits(variables, row),
        ]

    def _near(self, best: int, tried: list[int]) -> set[int]:
        """The designs around the best. Among all, they are a speck at the end of the front."""
        trades = {index: trade for index in tried if (trade := self._scores[index].trade)}
        if best not in trades:
            return set()
        cost, met = trades[best]
        # 1 at the edge of the close-up, which takes in some more if it would be nearly empty.
        away = {
            index: max(
                (met - got) / max(_NEAR_SHARE, 2 * (1 - met)),
                (paid - cost) / (_NEAR_COST * abs(cost) or 1),
            )
            for index, (paid, got) in trades.items()
        }
        edge = max(1, *sorted(away.values())[:RUNNERS_UP])
        return {index for index, distance in away.items() if distance <= edge}

    def _charts(self, front: list[int], feasible: list[int]) -> list[Chart]:
        def line(label: str, indices: Sequence[int], joined: bool = False) -> Line:
            x, y = ([figure_of(self._rows[i], n) for i in indices] for n in (met, self._cost))
            return Line(label, [*x], y, [*indices], "line" if joined else "points")

        met, column = self._reliability, self._bench.column
        tried = [index for index, score in enumerate(self._scores) if score.trade]
        lines = [line("Tried", tried), line("Front", front, True), line("Best", feasible[:1])]
        records: list[int] = []
        for index in sorted(feasible):
            if not records or self._scores[index].rank < self._scores[records[-1]].rank:
                records.append(index)
        values = [figure_of(self._rows[index], self._goal) for index in records]
        path = Line("Best so far", [index + 1 for index in records], values, [*records])
        near = self._near(feasible[0], tried) if feasible else set()
        close = [
            line(
                each.label,
                [i for i in each.designs if i is not None and i in near],
                each.style == "line",
            )
            for each in lines
        ]
        axes = column(met), column(self._cost)
        charts: list[Chart] = [Plot("Cost against reliability", *axes, lines)]
        if records:
            charts.append(Plot("Progress of the search", Column("Run"), column(self._goal), [path]))
        if 0 < len(near) < len(tried):
            charts.insert(0, Plot("Cost against reliability, near the best", *axes, close))
        return charts
