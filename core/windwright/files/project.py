"""Project files: a design, its records and its results in one HDF5 file. See docs/files.md."""

import io
import json
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any

import h5py

from windwright.design.model import Design
from windwright.design.record import Record
from windwright.errors import BadValueError, FileError, Problem, TooLargeError
from windwright.files.embed import places_naming_files
from windwright.files.hdf5 import (
    MOST_BYTES,
    Reader,
    attribute,
    member_name,
    reading,
    write_numbers,
    write_text,
)
from windwright.files.shapes import check_result, check_study_result
from windwright.files.table import FORMAT, check_format, checked_record
from windwright.files.toml import design_from_text, design_to_text
from windwright.records.clock import MOST_STEPS, Clock
from windwright.results.result import Result
from windwright.studies.result import StudyResult

APPLICATION = "Windwright"
MOST_RECORD_BYTES = MOST_BYTES * 3 // 4
"""The rest is for results."""


def write_project(
    file: IO[bytes], design: Design, result: Result | None, studies: Sequence[StudyResult] = ()
) -> None:
    """Refuses what could not be opened again."""
    _refuse_files(design, studies)
    if sum(8 * len(r) * len(r.columns) for r in design.records.values()) > MOST_RECORD_BYTES:
        limit = f"{MOST_RECORD_BYTES // 2**20:,} MB"
        raise TooLargeError(f"a project holds at most {limit} of data; use shorter records")
    # HDF5 does not recover from a failed write, so it writes to memory and Python to the disk.
    image = io.BytesIO()
    with h5py.File(image, "w", track_order=True, libver=("v108", "v110")) as root:
        root.attrs.update(application=APPLICATION, format=FORMAT, version=version("windwright"))
        write_text(root, "design", design_to_text(replace(design, records={})))
        records = root.create_group("records", track_order=True)
        for name, record in design.records.items():
            _write_record(records.create_group(member_name(name), track_order=True), record)
        if result:
            _write_result(root.create_group("result", track_order=True), result)
        for study in studies:
            _write_study(root.require_group("studies"), study)
    file.write(image.getbuffer())


def read_project(
    path: Path, with_result: bool, with_studies: bool = False
) -> tuple[Design, Result | None, dict[str, StudyResult]]:
    try:
        with reading(path) as (root, reader):
            if attribute(root, "application") != APPLICATION:
                raise FileError("it is an HDF5 file, but not a Windwright project")
            check_format(attribute(root, "format"))
            design = design_from_text(reader.text(root, "design"))
            for name, group in reader.members(root, "records"):
                design.records[name] = _read_record(reader, group)
            saved = reader.member(root, "result") if with_result else None
            result = None if saved is None else _read_result(reader, saved)
            groups = reader.members(root, "studies") if with_studies else ()
            studies = {name: _read_study(reader, group) for name, group in groups}
            _refuse_files(design, studies.values())
    except (
        *(OSError, RuntimeError, KeyError, ValueError, TypeError, AttributeError),
        *(OverflowError, IndexError, zlib.error, BadValueError),
    ) as error:
        reason = "cut short" if "truncated" in str(error) else f"damaged ({error})"
        raise FileError(f"the project file is {reason}") from None
    return design, result, studies


def _refuse_files(design: Design, studies: Iterable[StudyResult]) -> None:
    for place in places_naming_files(design, studies):
        raise FileError(f"{place} names another file, which a project may not")


def _write_study(studies: Any, study: StudyResult) -> None:
    group = studies.create_group(member_name(study.name))
    for part, data in study.to_data().items():
        write_text(group, part, json.dumps(data, allow_nan=False))


def _read_study(reader: Reader, group: Any) -> StudyResult:
    parts = ("summary", "tables", "charts", "warnings")
    study = StudyResult.from_data({part: _json(reader, group, part) for part in parts})
    check_study_result(study)
    return study


def _json(reader: Reader, group: Any, name: str) -> Any:
    def refuse(constant: str) -> None:
        raise ValueError(f"'{name}' holds {constant}")

    return json.loads(reader.text(group, name), parse_constant=refuse)


def _write_record(group: Any, record: Record) -> None:
    group.attrs["step_seconds"] = record.step
    if record.start:
        group.attrs["start"] = record.start.isoformat()
    write_text(group, "about", json.dumps({"facts": dict(record.facts), "notes": record.notes}))
    columns = group.create_group("columns", track_order=True)
    for name, values in record.columns.items():
        write_numbers(columns, name, values, record.units[name])


def _read_record(reader: Reader, group: Any) -> Record:
    about = _json(reader, group, "about")
    step, start = attribute(group, "step_seconds"), attribute(group, "start")
    columns, units = _read_arrays(reader, group, "columns")
    return checked_record(step, start, columns, units, about["facts"], about["notes"])


def _read_arrays(reader: Reader, group: Any, name: str) -> tuple[dict[str, Any], dict[str, str]]:
    datasets = dict(reader.members(group, name))
    return (
        {key: reader.numbers(dataset) for key, dataset in datasets.items()},
        {key: str(attribute(dataset, "unit", "")) for key, dataset in datasets.items()},
    )


def _write_result(group: Any, result: Result) -> None:
    write_text(group, "summary", json.dumps(result.summary, allow_nan=False))
    about = {"units": dict(result.total_units), "warnings": list(map(asdict, result.warnings))}
    write_text(group, "about", json.dumps(about))
    for name, clock, arrays, units in (
        ("series", result.series_clock, result.series, result.series_units),
        ("monthly", result.clock, result.monthly, result.total_units),
    ):
        holder = group.create_group(name, track_order=True)
        holder.attrs.update(
            start=clock.start.isoformat(), step_seconds=clock.step, steps=clock.count
        )
        for path, values in arrays.items():
            write_numbers(holder, path, values, units[path])


def _read_result(reader: Reader, group: Any) -> Result:
    about = _json(reader, group, "about")
    series, series_units = _read_arrays(reader, group, "series")
    series_clock = _read_clock(reader.member(group, "series"))
    result = Result(
        _json(reader, group, "summary"),
        _read_clock(reader.member(group, "monthly")),
        series,
        series_clock,
        series_units,
        _read_arrays(reader, group, "monthly")[0],
        about["units"],
        tuple(Problem(**warning) for warning in about["warnings"]),
    )
    check_result(result)
    return result


def _read_clock(group: Any) -> Clock:
    start = datetime.fromisoformat(attribute(group, "start"))
    clock = Clock(start, int(attribute(group, "step_seconds")), int(attribute(group, "steps")))
    if clock.step < 1 or not 1 <= clock.count <= MOST_STEPS or clock.end.tzinfo:
        raise ValueError("its result has an impossible clock")
    return clock
