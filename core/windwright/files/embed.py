"""Brings the files that a design names into the design itself."""

from collections.abc import Iterator, Mapping
from pathlib import PurePath
from typing import Any

from windwright.design.carriers import unit_for
from windwright.design.kinds import all_kinds
from windwright.design.model import Design
from windwright.engine.resolution import SECTION_SCHEMAS
from windwright.errors import DesignError, Problem, WindwrightError
from windwright.records.series import OptionalSeries, Series
from windwright.records.stored import SAMPLE_PREFIX, File, WeatherSource


def named_files(design: Design) -> Iterator[tuple[str, str, Mapping[str, Any], str | None]]:
    """Each (owner, parameter, ``{ file = ... }`` table, unit). Weather has no unit."""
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
            if weather:
                yield owner, name, raw, None
            elif schema and isinstance(parameter, Series | OptionalSeries):
                yield owner, name, raw, unit_for(parameter.unit, schema.carrier_for(values))


def embed(design: Design) -> Design:
    """A copy that needs no other file: each is read, and held as a record.

    Raises DesignError for files that cannot be read.
    """
    copy, problems = design.copy(), []
    for owner, parameter, table, unit in named_files(design):
        try:
            form = File.of(table)
            name = copy.add_record(PurePath(form.file).stem, form.record_in(design, unit))
            copy.set(f"{owner}.{parameter}", {"record": name})
        except WindwrightError as error:
            problems.append(Problem(str(error), owner, parameter))
    if problems:
        raise DesignError(problems)
    return copy
