"""The other files that a design names: finding them, taking them in, and following them."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any, Literal, NamedTuple

from windwright.design.carriers import unit_for
from windwright.design.kinds import all_kinds
from windwright.design.model import Design
from windwright.engine.resolution import SECTION_SCHEMAS
from windwright.errors import DesignError, Problem, WindwrightError
from windwright.files.logo import HELD_PREFIX, read_logo
from windwright.records.curve_file import PowerCurve, curve_points
from windwright.records.series import OptionalSeries, Series
from windwright.records.stored import SAMPLE_PREFIX, File, WeatherSource
from windwright.studies.data_files import map_study_files
from windwright.studies.result import Row, StudyResult


class NamedFile(NamedTuple):
    owner: str
    parameter: str | None
    table: Mapping[str, Any]
    """``{ file = ... }``, also where only the path is written."""
    holds: Literal["record", "curve", "logo"] = "record"
    unit: str | None = None
    """Of a record. Weather has none."""


def embed(design: Design) -> Design:
    """A copy that needs no other file: each is read, and held in the design.

    Raises DesignError for files that cannot be read.
    """
    holder, problems = design.copy(), []

    def hold(named: NamedFile) -> Any:
        try:
            if named.holds == "logo":
                return read_logo(named.table["file"], design.folder).address
            if named.holds == "curve":
                return curve_points(named.table, design.folder)
            form = File.of(named.table)
            record = form.record_in(design, named.unit)
            return {"record": holder.add_record(PurePath(form.file).stem, record)}
        except WindwrightError as error:
            problems.append(Problem(str(error), named.owner, named.parameter))
            return None

    whole = _with_files_changed(design, hold)
    if problems:
        raise DesignError(problems)
    whole.records = holder.records
    return whole


def embed_with_results(
    design: Design, results: Iterable[StudyResult]
) -> tuple[Design, list[StudyResult]]:
    """As ``embed``, and the files that the rows of its studies' results name are held too."""
    whole, held = embed(design), []

    def with_records(row: Row) -> Row:
        alone = replace(design, studies={"row": {"set": row.get("changes", {})}}, report={})
        alone.records = whole.records
        embedded = embed(alone)
        whole.records = embedded.records
        return {**row, "changes": embedded.studies["row"]["set"]}

    for result in results:
        reads_files = whole.studies.get(result.name) != design.studies.get(result.name)
        if reads_files or _names_a_file(_changes_of(result)):
            best = {"best": with_records(result.best)} if result.best else {}
            rows = list(map(with_records, result.rows))
            result = replace(result, summary={**result.summary, "rows": rows, **best})
        held.append(result)
    return whole, held


def seen_from(folder: Path, design: Design) -> Design:
    """The design with its files named from another folder."""

    def move(named: NamedFile) -> Any:
        path = named.table["file"]
        if not isinstance(path, str) or "\0" in path or Path(path).is_absolute():
            return None
        file = Path(os.path.realpath(design.folder / path))
        same_drive = file.drive == folder.resolve().drive
        moved = (Path(os.path.relpath(file, folder.resolve())) if same_drive else file).as_posix()
        return moved if named.holds == "logo" else {**named.table, "file": moved}

    same = folder.resolve() == design.folder.resolve()
    return design if same else _with_files_changed(design, move)


def files_named(design: Design) -> list[Path]:
    """Every file that the design, its studies or its report would read."""
    names: list[Any] = []
    _with_files_changed(design, lambda named: names.append(named.table["file"]))
    return [design.folder / name for name in names if isinstance(name, str)]


def places_naming_files(design: Design, results: Iterable[StudyResult] = ()) -> Iterator[str]:
    """Each place from which a file could come to be read, whether or not it is rightly written."""
    for named in _in_values(design):
        yield f"{named.owner}.{named.parameter}"
    yield from (f"studies.{name}" for name, each in design.studies.items() if _names_a_file(each))
    yield from (f"the result of {r.name}" for r in results if _names_a_file(_changes_of(r)))


def _changes_of(result: StudyResult) -> list[Any]:
    return [row.get("changes") for row in (*result.rows, result.best or {})]


def _names_a_file(value: Any, path: str = "") -> bool:
    # It goes by the keys alone: a study's earlier changes can alter what its later ones mean.
    if isinstance(value, Mapping):
        return any(_names_a_file(each, f"{path}.{key}") for key, each in value.items())
    if isinstance(value, list | tuple):
        return any(_names_a_file(each, path) for each in value)
    if not isinstance(value, str):
        return False
    weather = path.endswith(".site.weather") and not value.startswith(SAMPLE_PREFIX)
    return weather or path.endswith(".file")


def _with_files_changed(design: Design, change: Callable[[NamedFile], Any]) -> Design:
    """A copy with what ``change`` gives for each file. None leaves one as it is."""
    copy = design.copy()
    for named in _in_values(design):
        if (value := change(named)) is None:
            continue
        if named.holds == "logo":
            copy.report = {**design.report, "logo": value}
        else:
            copy.set(f"{named.owner}.{named.parameter}", value)

    def in_study(study: str, table: Mapping[str, Any], unit: str | None) -> Mapping[str, Any]:
        return change(NamedFile(f"studies.{study}", None, table, unit=unit)) or table

    copy.studies = map_study_files(design, in_study)
    return copy


def _in_values(design: Design) -> Iterator[NamedFile]:
    """The files of the components, the sections and the report."""
    schemas = {n: all_kinds().get(part.kind) for n, part in design.components.items()}
    for owner, schema in (schemas | SECTION_SCHEMAS).items():
        values = design.values_of(owner)
        for name, raw in values.items():
            parameter = schema.parameters.get(name) if schema else None
            weather = isinstance(parameter, WeatherSource)
            if weather and isinstance(raw, str) and not raw.startswith(SAMPLE_PREFIX):
                raw = {"file": raw}
            if not isinstance(raw, Mapping) or "file" not in raw:
                continue
            if weather or isinstance(parameter, PowerCurve):
                yield NamedFile(owner, name, raw, "record" if weather else "curve")
            elif schema and isinstance(parameter, Series | OptionalSeries):
                unit = unit_for(parameter.unit, schema.carrier_for(values))
                yield NamedFile(owner, name, raw, unit=unit)
    logo = design.report.get("logo")
    if isinstance(logo, str) and logo and not logo.startswith(HELD_PREFIX):
        yield NamedFile("report", "logo", {"file": logo}, "logo")
