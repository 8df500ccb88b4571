"""Series and weather that come from a file, a sample or a record inside the design."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, Self

from windwright.design import units
from windwright.design.model import Design
from windwright.design.record import Record
from windwright.design.schema import Parameter, Scope, Text, describe
from windwright.errors import BadValueError, FileError, suggestion
from windwright.records.clock import DAY, YEAR, Clock, seconds_at
from windwright.records.readers import ReadOptions, read_series, read_weather
from windwright.records.readers.samples import SAMPLES, sample_weather
from windwright.records.series import Form, Request
from windwright.records.trace import Trace

SAMPLE_PREFIX = "sample:"


class StoredForm(Form):
    """A form whose values are a record's."""

    column = Text("Which of the record's columns", default="value")

    def record_in(self, design: Design, unit: str | None) -> Record:
        """The record, read as a series in ``unit``, or as weather if that is None."""
        raise NotImplementedError

    def trace(self, request: Request) -> Trace:
        as_read = self.record_in(request.design, request.unit)
        if (record := as_read.in_zone(request.utc_offset)) is not as_read:
            request.warn(
                f"its times are UTC, and were moved to the site's UTC{request.utc_offset:+g}; "
                "import it with its utc_offset to settle that"
            )
        if self.column not in record.columns:
            hint = suggestion(self.column, record.columns)
            raise BadValueError(f"the record has no column '{self.column}'{hint}")
        scale, offset = units.conversion(record.units[self.column], request.unit)
        values = record.columns[self.column]
        if (scale, offset) != (1, 0):
            values = values * scale + offset
        if message := shortness(record, request.clock):
            request.warn(message)
        return Trace.of_record(record, values, request.clock)


class File(StoredForm):
    """``{ file = "load.csv" }``, with any of the options for reading it."""

    label = "File"
    keys = ("file",)
    starter = {"file": "data.csv"}
    file = Text("Its path, from the design's folder", default="")
    options = ReadOptions()

    @classmethod
    def from_table(cls, written: Mapping[str, Any], scope: Scope) -> Self:
        return cls.of(written)

    @classmethod
    def of(cls, written: Mapping[str, Any]) -> Self:
        if not isinstance(written["file"], str):
            raise BadValueError(f"file must be a path, not {describe(written['file'])}")
        options = ReadOptions.from_table({k: v for k, v in written.items() if k != "file"})
        return cls(file=written["file"], options=options)

    def located(self, folder: Path) -> tuple[Path, object]:
        """Its whole path, and a value that changes when the file does."""
        path = folder / self.file
        try:
            status = path.stat()
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", error)
            raise FileError(f"cannot read '{self.file}': {reason}") from None
        return path.absolute(), (status.st_mtime_ns, status.st_size)

    def record_in(self, design: Design, unit: str | None) -> Record:
        return _read(*self.located(design.folder), unit, self.options)


@lru_cache(maxsize=32)
def _read(path: Path, version: object, unit: str | None, options: ReadOptions) -> Record:
    reading = read_weather(path, options) if unit is None else read_series(path, unit, options)
    return reading.record


class Imported(StoredForm):
    """``{ record = "mast" }``: data that was imported into the design."""

    label = "Imported data"
    keys = ("record",)
    starter = {"record": "data"}
    record = Text("The name of the imported data", default="")

    def record_in(self, design: Design, unit: str | None) -> Record:
        if self.record not in design.records:
            hint = suggestion(self.record, design.records)
            raise BadValueError(f"the design holds no record '{self.record}'{hint}")
        return design.records[self.record]


class Sample(StoredForm):
    key = ""

    def record_in(self, design: Design, unit: str | None) -> Record:
        return sample_weather(self.key)


class WeatherSource(Parameter[StoredForm | None]):
    """``"sample:sand-point"``, a file's path, ``{ file, ... }`` or ``{ record }``."""

    def parse(self, raw: Any, scope: Scope) -> StoredForm:
        if isinstance(raw, str) and raw.startswith(SAMPLE_PREFIX):
            key = raw.removeprefix(SAMPLE_PREFIX)
            if key not in SAMPLES:
                raise BadValueError(f"there is no sample '{key}'{suggestion(key, SAMPLES)}")
            return Sample(key=key)
        if isinstance(raw, str):
            return File(file=raw)
        if isinstance(raw, Mapping) and ("file" in raw or "record" in raw):
            return (File if "file" in raw else Imported).from_table(raw, scope)
        raise BadValueError(f"must be 'sample:NAME', a file or a record, not {describe(raw)}")


def shortness(record: Record, run: Clock) -> str:
    """A warning if a record of less than a year has to stand in for other seasons."""
    span, length = len(record) * record.step, run.count * run.step
    offset = seconds_at(run.start) - seconds_at(record.start) if record.start else 0
    if span >= YEAR - DAY or 0 <= offset <= span - length:
        return ""
    return f"the data covers {span / DAY:.3g} days, and is repeated to fill the run"
