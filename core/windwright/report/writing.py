"""From a design to a file. The modules that do the work are loaded when they are needed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import partial
from importlib.metadata import entry_points
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeVar

from windwright.design.model import Design
from windwright.errors import BadValueError, FileError, Problem, suggestion
from windwright.files.atomic import replacing
from windwright.files.embed import files_named
from windwright.files.opening import PathLike
from windwright.report.settings import Settings
from windwright.results.result import Result
from windwright.results.simulate import simulate
from windwright.studies.result import StudyResult

if TYPE_CHECKING:
    from windwright.report.content import Figure, Report, Table

ENTRY_POINT_GROUP = "windwright.reports"
"""Another package adds a format with a function of a Report and a file, named as its ending.
It may give a list of warnings."""
_OWN_FORMATS = ("html", "xlsx", "csv", "svg")
PICTURES = ("png", "svg")

Titled = TypeVar("Titled", "Table", "Figure")


def write_report(
    path: PathLike,
    design: Design,
    result: Result | None = None,
    *,
    studies: Iterable[StudyResult] = (),
    baseline: tuple[str, Result] | None = None,
    series: Iterable[str] | None = None,
    only: str | None = None,
    **settings: Any,
) -> list[Problem]:
    """Write a report as .pdf, .html or .xlsx, data as .csv, or a picture as .png or .svg.

    The design is run, unless its ``result`` is given. ``settings`` replace those that it holds:
    title, author, logo, notes, sections, units and paper. ``baseline`` is another design's name
    and result, to set the costs against. ``series`` are the paths, which may hold ``*``, for a
    workbook or a CSV file. ``only`` is the title of the table for a CSV file, which otherwise has
    the series, or of the figure for a picture, which otherwise is the diagram.

    It gives the warnings of the writing, such as of letters that no font has. If it fails, an
    older file of that name is left as it was. A data file that the design names is refused.
    """
    from windwright.report.assembling import assemble_report
    from windwright.report.subject import Baseline, Subject

    target, chosen = Path(path), Settings.of({**design.report, **settings})
    check_target(target, only)
    check_not_read(target, replace(design, report={**design.report, **settings}))
    patterns = None if series is None else [series] if isinstance(series, str) else list(series)
    if result is None:
        result = simulate(design, keep=None if patterns is None else ["*"])
    if only is not None:
        chosen = chosen.for_extracts()
    elif format_of(target) in ("csv", *PICTURES):
        chosen = chosen.for_extracts(["summary"] if format_of(target) in PICTURES else [])
    against = Baseline(*baseline) if baseline else None
    subject = Subject(design, result, chosen, list(studies), against)
    if result.components.keys() != subject.assembly.components.keys():
        raise BadValueError("the result is of another design; leave it out to run this one")
    paths = None if patterns is None else matching(result, patterns)
    return save_report(target, assemble_report(subject, paths), only)


def format_of(path: Path) -> str:
    ending = path.suffix.lower().removeprefix(".")
    return "html" if ending == "htm" else ending


def check_target(path: Path, only: str | None = None) -> None:
    """Before the work is done, so that none is lost to a slip in the name."""
    known = dict.fromkeys([*sorted(entry_points(group=ENTRY_POINT_GROUP).names), *_OWN_FORMATS])
    if format_of(path) not in known:
        endings = ", ".join(f".{name}" for name in known)
        raise FileError(f"cannot write '{path}': its name must end in one of {endings}")
    if not path.absolute().parent.is_dir():
        raise FileError(f"cannot write '{path}': there is no folder '{path.parent}'")
    if only is not None and format_of(path) not in ("csv", *PICTURES):
        raise BadValueError("only a .csv file holds one table, and a .png or .svg file one figure")


def check_not_read(path: Path, design: Design) -> None:
    if path.exists() and any(is_same_file(path, each) for each in files_named(design)):
        raise FileError(f"cannot write '{path}': the design reads that file; choose another name")


def is_same_file(one: Path, other: Path) -> bool:
    """Also through a link, or in another case of letters."""
    try:
        return one.samefile(other)
    except (OSError, ValueError):
        return False


def matching(result: Result, patterns: Iterable[str]) -> list[str]:
    paths: list[str] = []
    for pattern in patterns:
        known = result.series
        found = [pattern] if pattern in known else [p for p in known if fnmatchcase(p, pattern)]
        if not found:
            raise BadValueError(f"there is no series '{pattern}'{suggestion(pattern, known)}")
        paths += found
    return list(dict.fromkeys(paths))


def save_report(path: Path, report: "Report", only: str | None = None) -> list[Problem]:
    """Render a report that has been assembled, and give the warnings of that."""
    check_target(path, only)
    write = _writer(format_of(path), report, only)
    with replacing(path) as file:
        warnings = write(file)
    return warnings if isinstance(warnings, list) else []


def _writer(name: str, report: "Report", only: str | None) -> Callable[[IO[bytes]], object]:
    from windwright.report.drawing.svg import svg_of
    from windwright.report.formats import csv, html

    if name in PICTURES:
        figure = _titled(report.figures, only or "Diagram", "figure")
        report = report.narrowed_to(figure)
    match name:
        case "html":
            return partial(html.write, report)
        case "xlsx":
            from windwright.report.formats import workbook

            return partial(workbook.write, report)
        case "csv" if only is None:
            return partial(csv.write_series, report)
        case "csv":
            table = _titled(report.tables, only or "", "table")
            return partial(csv.write_table, table, report.currency)
        case "svg":
            return lambda file: file.write(svg_of(figure.drawing, figure.title).encode())
    try:
        return partial(entry_points(group=ENTRY_POINT_GROUP)[name].load(), report)
    except ImportError as error:
        raise FileError(
            f"cannot write a .{name} file, as a library is missing ({error}); .html needs none"
        ) from None


def _titled(blocks: Sequence[Titled], wanted: str, sort: str) -> Titled:
    """The one with this title, or else the only one whose title holds these words."""
    words = wanted.strip().casefold()
    found = [each for each in blocks if each.title.casefold() == words][:1]
    found = found or [each for each in blocks if words in each.title.casefold()]
    if len(found) == 1:
        return found[0]
    titles = "; ".join(each.title for each in found or blocks)
    lead = f"more than one {sort} fits" if found else f"the report has no {sort}"
    raise BadValueError(f"{lead} '{wanted}'" + (f". Choose from: {titles}" if titles else ""))
