"""Checks that a result read from a file has the shape that those who show it rely on."""

from collections.abc import Callable, Iterator, Mapping, Sized
from functools import cache
from types import UnionType
from typing import Any, Literal, TypedDict, Union, get_args, get_origin, get_type_hints

from windwright.errors import Problem
from windwright.results.result import Result
from windwright.studies.result import StudyResult
from windwright.studies.views import Chart, HeatMap, Histogram, Plot, Table, Tornado


class _Summary(TypedDict):
    name: str
    kind: str
    currency: str
    runs: int
    cancelled: bool
    findings: list[str]
    rows: list["_Row"]


class _Row(TypedDict):
    changes: dict[str, Any]


class _Totals(TypedDict):
    components: dict[str, dict[str, Any]]
    system: dict[str, Any]
    costs: dict[str, Any]


def check_result(result: Result) -> None:
    """Raises ValueError, naming the part that is wrong."""
    _check_parts(
        "its result",
        totals=(result.summary, _Totals),
        units=(result.total_units, dict[str, str]),
        warnings=(list(result.warnings), list[Problem]),
    )
    if any(len(values) != result.series_clock.count for values in result.series.values()):
        raise ValueError("its series differ in length")
    months = len(result.months)
    if any(
        len(v) != months or path not in result.total_units for path, v in result.monthly.items()
    ):
        raise ValueError("its monthly totals do not fit its run")


def check_study_result(study: StudyResult) -> None:
    """Raises ValueError, naming the part that is wrong."""
    _check_parts(
        "a study",
        summary=(study.summary, _Summary),
        best=(study.best, _Row | None),
        tables=(study.tables, list[Table]),
        charts=(study.charts, list[Chart]),
        warnings=(list(study.warnings), list[Problem]),
    )
    views: list[Table | Chart] = [*study.tables, *study.charts]
    for view in views:
        even = all(len({len(each) for each in lists}) <= 1 for lists in _abreast(view))
        if not even or not all(0 <= row < len(study.rows) for row in _rows_of(view)):
            raise ValueError(f"the parts of a study's '{view.title}' do not fit together")


def _check_parts(owner: str, **parts: tuple[Any, Any]) -> None:
    for name, (value, hint) in parts.items():
        if not _test_for(hint)(value):
            raise ValueError(f"'{name}' of {owner} is not of the right shape")


@cache
def _test_for(hint: Any) -> Callable[[Any], bool]:
    """A test of whether a value from JSON is what a type hint says."""
    origin, arguments = get_origin(hint), get_args(hint)
    if hint is Any:
        return lambda value: True
    if origin is Literal:
        return lambda value: value in arguments
    if origin:
        tests = list(map(_test_for, arguments))
        if origin in (Union, UnionType):
            return lambda value: any(test(value) for test in tests)
        if origin is list:
            return lambda value: isinstance(value, list) and all(map(tests[0], value))
        return lambda value: isinstance(value, dict) and all(map(tests[1], value.values()))
    if not (hints := get_type_hints(hint)):
        return lambda value: isinstance(value, float | int if hint is float else hint)
    fields = {name: _test_for(each) for name, each in hints.items()}
    if issubclass(hint, Mapping):
        return lambda v: isinstance(v, dict) and all(t(v.get(n)) for n, t in fields.items())
    return lambda v: isinstance(v, hint) and all(t(getattr(v, n)) for n, t in fields.items())


def _abreast(view: Table | Chart) -> Iterator[list[Sized]]:
    """Sets of lists that must be of one length. An empty list of designs stands for none."""
    match view:
        case Table():
            yield [view.columns, *view.cells]
            yield [view.cells, view.designs or view.cells, view.line_units or view.cells]
        case Plot():
            for line in view.lines:
                yield [line.x, line.y, line.designs or line.x]
        case HeatMap():
            yield [view.xs, *view.values, *view.designs]
            yield [view.ys, view.values, view.designs]
        case Tornado():
            yield [("low", "high"), *(bar.designs for bar in view.bars)]
        case Histogram():
            yield [view.edges, [*view.counts, "the last edge"]]
            yield [("low", "high"), *view.intervals.values()]


def _rows_of(view: Table | Chart) -> Iterator[int]:
    match view:
        case Table():
            lists = [view.designs]
        case Plot():
            lists = [line.designs for line in view.lines]
        case HeatMap():
            lists = view.designs
        case Tornado():
            lists = [bar.designs for bar in view.bars]
        case Histogram():
            lists = []
    return (row for rows in lists for row in rows if row is not None)
