"""The sweep: every combination of some values."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from windwright.design.model import Design
from windwright.studies.base import Study
from windwright.studies.bench import Bench, figure_of, figures_text
from windwright.studies.figures import lasting, reliabilities
from windwright.studies.parameters import Axes, Requirements, Scenarios
from windwright.studies.result import Row, StudyResult
from windwright.studies.views import Cell, Chart, Column, HeatMap, Line, Plot, cell_text

MOST_LINES = 12
MOST_PLOTTED = 250_000


class Sweep(Study):
    """Run every combination of some values, choices and scenarios."""

    kind = "sweep"
    label = "Sweep"
    overrides = True
    vary = Axes("For each parameter a list of values, or a range: min, max and count or step")
    scenarios = Scenarios("Named sets of changes, each run with every combination", default={})
    require = Requirements("Conditions that mark a design as feasible", unset="none")

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if not self.vary and not self.scenarios:
            yield "vary", "name a parameter to vary, or give scenarios"
        for name, changes in self.scenarios.items():
            for path in sorted(changes.keys() & self.vary.keys()):
                yield "scenarios", f"{name}: {path} is also varied; keep it in one place"

    def count(self, design: Design) -> int:
        return math.prod(axis.size for axis in self.vary.values()) * (len(self.scenarios) or 1)

    def run(self, bench: Bench) -> StudyResult:
        bench.read(requirements=self.require or ())
        rows = bench.evaluate(self._trials())
        dimensions = self._dimensions()

        def cells(row: Row) -> list[Cell]:
            return [
                dimension.cells[at] for dimension, at in zip(dimensions, row["at"], strict=True)
            ]

        table = bench.table("Designs", rows, [each.column for each in dimensions], cells)
        findings = list(_cheapest(bench, dimensions, rows))
        if self.count(bench.design) > MOST_PLOTTED:
            finding = f"A sweep of more than {MOST_PLOTTED:,} designs has no charts."
            return StudyResult({"rows": rows}, [table], [], [*findings, finding])
        charts = list(_Charts(bench, dimensions, rows).of([*(self.show or ()), *bench.figures]))
        return StudyResult({"rows": rows}, [table], charts, findings)

    def _trials(self) -> Iterator[Row]:
        axes = [list(enumerate(axis.values())) for axis in self.vary.values()]
        for number, (name, fixed) in enumerate((self.scenarios or {"": {}}).items()):
            for chosen in product(*axes):
                at = [index for index, _ in chosen]
                changes = fixed | dict(zip(self.vary, (v for _, v in chosen), strict=True))
                named = {"scenario": name, "at": [number, *at]} if self.scenarios else {"at": at}
                yield {**named, "changes": changes}

    def _dimensions(self) -> list["_Dimension"]:
        named = [_Dimension(Column("Scenario"), list(self.scenarios))] if self.scenarios else []
        return named + [
            _Dimension(axis.setting.column, list(map(axis.setting.cell, axis.values())))
            for axis in self.vary.values()
        ]


class _Dimension(NamedTuple):
    column: Column
    cells: list[Cell]

    def text(self, index: int) -> str:
        return f"{self.column.label} {cell_text(self.cells[index], self.column.unit)}"

    @property
    def ticks(self) -> list[Cell]:
        """Numbers if all are, and otherwise all names."""
        numeric = all(type(cell) in (float, int) for cell in self.cells)
        return self.cells if numeric else [cell_text(c, self.column.unit) for c in self.cells]


def _cheapest(bench: Bench, dimensions: Sequence[_Dimension], rows: list[Row]) -> Iterator[str]:
    """With its reliability, since the cheapest is often the one that serves least."""
    cost, judged = "costs.net_present", any("feasible" in row for row in rows)
    fit = [r for r in rows if r.get("feasible", True) and figure_of(r, cost) is not None]
    if judged:
        yield f"{len(fit):,} of {len(rows):,} designs meet the requirements."
    if len({figure_of(row, cost) for row in fit}) > (0 if judged else 1):
        row = min(fit, key=lambda each: figure_of(each, cost) or 0.0)
        place = ", ".join(d.text(at) for d, at in zip(dimensions, row["at"], strict=True))
        yield f"The cheapest of {'those' if judged else f'{len(fit):,} designs'}: {place}."
        met = reliabilities(bench.base)
        yield f"{figures_text(bench, row, [cost, *met, *(lasting(n, bench.base) for n in met)])}."


class _Charts:
    """Lines along the longest dimension, and maps of the two longest, for each figure."""

    def __init__(self, bench: Bench, dimensions: Sequence[_Dimension], rows: list[Row]) -> None:
        self._bench, self._dimensions, self._rows = bench, dimensions, rows
        self._indices = {tuple(row["at"]): index for index, row in enumerate(rows)}
        sizes = {axis: len(each.cells) for axis, each in enumerate(dimensions)}
        self._order = sorted(sizes, key=lambda axis: (-sizes[axis], -axis))
        self._varied = sum(size > 1 for size in sizes.values())

    def of(self, figures: Sequence[str]) -> Iterator[Chart]:
        for figure in dict.fromkeys(figures) if self._rows else ():
            yield self._plot(figure)
            if self._varied > 1:
                yield from (self._map(figure, rest) for rest in self._slices(self._order[2:]))

    def _slices(self, axes: Sequence[int]) -> list[dict[int, int]]:
        """Settings of some dimensions: all, or an even choice if there are too many to show."""
        every = list(product(*(range(len(self._dimensions[axis].cells)) for axis in axes)))
        count = min(len(every), MOST_LINES)
        chosen = (every[i * (len(every) - 1) // max(count - 1, 1)] for i in range(count))
        return [dict(zip(axes, each, strict=True)) for each in chosen]

    def _label(self, held: dict[int, int]) -> str:
        return ", ".join(self._dimensions[axis].text(held[axis]) for axis in sorted(held))

    def _along(self, held: dict[int, int]) -> list[int | None]:
        """The rows along the longest dimension, with the others held."""
        axis = self._order[0]
        places = ({**held, axis: i} for i in range(len(self._dimensions[axis].cells)))
        return [self._indices.get(tuple(at[each] for each in sorted(at))) for at in places]

    def _values(self, figure: str, designs: list[int | None]) -> list[float | None]:
        return [None if i is None else figure_of(self._rows[i], figure) for i in designs]

    def _plot(self, figure: str) -> Plot:
        x, y, lines = self._dimensions[self._order[0]], self._bench.column(figure), []
        for held in self._slices(self._order[1:]):
            designs = self._along(held)
            lines.append(Line(self._label(held), x.ticks, self._values(figure, designs), designs))
        return Plot(y.label, x.column, y, lines)

    def _map(self, figure: str, held: dict[int, int]) -> HeatMap:
        x, y = (self._dimensions[axis] for axis in self._order[:2])
        designs = [self._along({**held, self._order[1]: i}) for i in range(len(y.cells))]
        value = self._bench.column(figure)
        title = f"{value.label}, as a map" + (f": {self._label(held)}" if held else "")
        values = [self._values(figure, line) for line in designs]
        return HeatMap(title, x.column, y.column, value, x.ticks, y.ticks, values, designs)
