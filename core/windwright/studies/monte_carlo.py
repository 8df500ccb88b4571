"""Monte Carlo: one design in many years that might come."""

from typing import Any

import numpy as np

from windwright.design.model import Design
from windwright.design.schema import Range, WholeNumber
from windwright.studies import statistics
from windwright.studies.bench import Bench, figure_of
from windwright.studies.changes import setting_at
from windwright.studies.figures import USUAL_REQUIREMENT, default_requirements, requirement_text
from windwright.studies.parameters import Requirements
from windwright.studies.result import Row, StudyResult
from windwright.studies.uncertain import ChanceStudy
from windwright.studies.views import Cell, Chart, Column, Histogram, Table, cell_text

PERCENTILES = {"p10": 0.1, "p50": 0.5, "p90": 0.9}
_ALL = "all are met"
_INTERVAL = [Column("95% sure: from"), Column("to")]


class MonteCarlo(ChanceStudy):
    """Run the design in many drawn years, to see how much its results may differ."""

    kind = "monte_carlo"
    label = "Monte Carlo"
    draws = WholeNumber("How many years to draw", "", Range(2), default=200)
    require = Requirements("Conditions whose chance is wanted", unset=USUAL_REQUIREMENT)

    def count(self, design: Design) -> int:
        return self.draws

    def run(self, bench: Bench) -> StudyResult:
        required = default_requirements(bench.base) if self.require is None else self.require
        bench.read(requirements=required)
        draw, method = self.drawing(bench.design)
        rows = bench.evaluate(
            {"draw": n + 1, "changes": draw("draw", n)} for n in range(self.draws)
        )
        samples = {name: found for name in bench.figures if (found := values_of(rows, name))}
        spreads = {name: _spread(values) for name, values in samples.items()}
        chances = _chances(rows, list(required))
        findings = [_range_text(bench, name, spreads[name]) for name in list(spreads)[:2]]
        findings += [
            f"{_met_text(bench, each)} with a chance of {_chance_text(c)}."
            for each, c in chances.items()
        ]
        varied = {name: values for name, values in samples.items() if _varies(values)}
        if len(rows) > 1 and samples and not varied:
            findings.append("All draws are alike: nothing that is random affects this design.")
        charts: list[Chart] = [_histogram(bench, n, v, spreads[n]) for n, v in varied.items()]
        tables = [_spread_table(bench, spreads), self._draw_table(bench, rows)]
        summary = {"statistics": spreads, "chances": chances, "rows": rows}
        return StudyResult(summary, tables, charts, [*findings, method])

    def _draw_table(self, bench: Bench, rows: list[Row]) -> Table:
        paths = [p for p in rows[0]["changes"] if p not in (*self.set, "run.seed")] if rows else []
        settings = [setting_at(bench.design, path) for path in paths if path != "run.duration"]

        def cells(row: Row) -> list[Cell]:
            return [row["draw"], *(each.cell(row["changes"][each.path]) for each in settings)]

        return bench.table("Draws", rows, [Column("Draw"), *(s.column for s in settings)], cells)


def values_of(rows: list[Row], figure: str) -> list[float]:
    return [value for row in rows if (value := figure_of(row, figure)) is not None]


def _varies(values: list[float]) -> bool:
    return max(values) - min(values) > 1e-9 * max(map(abs, values))


def _spread(values: list[float]) -> dict[str, Any]:
    return {
        "count": len(values),
        "mean": statistics.mean(values),
        **{name: statistics.percentile(values, share) for name, share in PERCENTILES.items()},
        "deviation": float(np.std(values, ddof=1)) if len(values) > 1 else None,
        "min": min(values),
        "max": max(values),
    }


def _chances(rows: list[Row], requirements: list[str]) -> dict[str, statistics.Estimate]:
    """A draw that failed meets nothing."""
    hits = {
        each: sum(not row["error"] and row["margins"][index] >= 0 for row in rows)
        for index, each in enumerate(requirements)
    }
    if len(requirements) > 1:
        hits[_ALL] = sum(bool(row.get("feasible")) for row in rows)
    return {name: statistics.chance(count, len(rows)) for name, count in hits.items() if rows}


def _met_text(bench: Bench, requirement: str) -> str:
    if requirement == _ALL:
        return "All requirements are met"
    return requirement_text(requirement, bench.design, bench.base)


def _chance_text(chance: statistics.Estimate) -> str:
    value, low, high = (cell_text(x, "%") for x in (chance["value"], chance["low"], chance["high"]))
    return f"{value} (95% sure: {low} to {high})"


def _range_text(bench: Bench, figure: str, spread: dict[str, Any]) -> str:
    low, middle, high = (bench.text(figure, spread[name]["value"]) for name in PERCENTILES)
    return (
        f"{bench.column(figure).label} is below {low} in 10% of draws (P10), "
        f"below {middle} in half (P50) and below {high} in 90% (P90)."
    )


def _spread_table(bench: Bench, spreads: dict[str, dict[str, Any]]) -> Table:
    cells: list[list[Cell]] = []
    units = []
    for figure, spread in spreads.items():
        column = bench.column(figure)
        for name in ("mean", *PERCENTILES):
            cells.append([column.label, name.capitalize(), *spread[name].values()])
            units.append(column.unit)
    columns = [Column("Figure"), Column("Statistic"), Column("Value"), *_INTERVAL]
    return Table("Spread", columns, cells, line_units=units)


def _histogram(bench: Bench, figure: str, values: list[float], spread: dict[str, Any]) -> Histogram:
    counts, edges = np.histogram(values, min(50, max(5, round(len(values) ** 0.5))))
    marks = {name.upper(): spread[name]["value"] for name in PERCENTILES}
    intervals = {name.upper(): [spread[name]["low"], spread[name]["high"]] for name in PERCENTILES}
    column = bench.column(figure)
    return Histogram(column.label, column, edges.tolist(), counts.tolist(), marks, intervals)
