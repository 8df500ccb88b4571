"""Tables and charts as plain data, so that whoever shows a study need not know its kind.

Wherever a view has ``designs``, these are indices into the study's rows, or None: what a click
on that line, point or cell would apply.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from windwright.results.wording import format_figure, format_number

Cell = float | str | bool | None
Designs = list[int | None]


class Column(NamedTuple):
    """What a column or an axis shows. The unit ``%`` marks a share, and ``$`` the currency."""

    label: str
    unit: str = ""


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[Column]
    cells: list[list[Cell]]
    designs: Designs = field(default_factory=list)
    line_units: list[str] = field(default_factory=list)
    """Where each line is of another figure: the unit of its cells whose column has none."""

    def units(self, line: int) -> list[str]:
        """The unit of each cell of a line."""
        own = self.line_units[line] if self.line_units else ""
        return [column.unit or own for column in self.columns]


class Line(NamedTuple):
    label: str
    x: list[Cell]
    """Numbers, or else the names of categories."""
    y: list[float | None]
    designs: Designs
    style: Literal["line", "points"] = "line"


@dataclass(frozen=True)
class Plot:
    """Lines or points: a sweep's curves, a front, or the path of a search."""

    title: str
    x: Column
    y: Column
    lines: list[Line]


@dataclass(frozen=True)
class HeatMap:
    """``values`` and ``designs`` have a list for each of ``ys``, with an entry for each x."""

    title: str
    x: Column
    y: Column
    value: Column
    xs: list[Cell]
    ys: list[Cell]
    values: list[list[float | None]]
    designs: list[Designs]


class Bar(NamedTuple):
    """The figure at an input's low and at its high setting, and those settings in words."""

    label: str
    low: float | None
    high: float | None
    low_text: str
    high_text: str
    designs: Designs


@dataclass(frozen=True)
class Tornado:
    """Bars that start at ``base``, the widest first."""

    title: str
    value: Column
    base: float
    bars: list[Bar]


@dataclass(frozen=True)
class Histogram:
    title: str
    x: Column
    edges: list[float]
    counts: list[int]
    marks: dict[str, float]
    """Values to mark with a labelled line, such as P90."""
    intervals: dict[str, list[float | None]] = field(default_factory=dict)
    """The two ends of each mark's 95% interval. None where there are too few draws to set one."""


Chart = Plot | HeatMap | Tornado | Histogram
_VIEWS = {view.__name__: view for view in (Table, Plot, HeatMap, Tornado, Histogram)}
_LISTS_OF: dict[str, Any] = {"columns": Column, "lines": Line, "bars": Bar}


def cell_text(cell: Cell, unit: str = "", currency: str = "$") -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, str):
        return cell
    if cell is None or unit == "%" or unit.startswith("$"):
        return format_figure(cell, unit, currency)
    return f"{format_number(cell, 4)} {unit}".rstrip()


def view_to_data(view: Table | Chart) -> dict[str, Any]:
    return {"view": type(view).__name__, **vars(view)}


def view_from_data(data: dict[str, Any]) -> Any:
    def field_of(name: str, value: Any) -> Any:
        if name in _LISTS_OF:
            return [_LISTS_OF[name](*each) for each in value]
        return Column(*value) if name in ("x", "y", "value") else value

    return _VIEWS[data["view"]](**{n: field_of(n, v) for n, v in data.items() if n != "view"})
