"""A power curve that a design names by its file: ``power_curve = { file = "e33.pow" }``."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from windwright.design.schema import Curve, Schema, Scope
from windwright.errors import BadValueError, WindwrightError
from windwright.physics.arrays import Floats
from windwright.records.readers import ReadOptions, read_curve
from windwright.records.stored import File

Points = tuple[tuple[float, float], ...]


class _Unread(NamedTuple):
    """Stands for a file that cannot be read, so that the parameter reports why."""

    reason: str


class PowerCurve(Curve):
    """Points, or a file with any of the options for reading it."""

    def parse(self, raw: Any, scope: Scope) -> Floats:
        if isinstance(raw, _Unread):
            raise BadValueError(raw.reason)
        return super().parse(raw, scope)


def curve_points(table: Mapping[str, Any], folder: Path) -> Points:
    """Of the curve that a ``{ file = ... }`` table names."""
    file = File.of(table)
    return _read(*file.located(folder), file.options)


@lru_cache(maxsize=32)
def _read(path: Path, version: object, options: ReadOptions) -> Points:
    return read_curve(path, options).points


def with_curves(schema: type[Schema], values: Mapping[str, Any], folder: Path) -> Mapping[str, Any]:
    """The values with each curve's file read, which formulas of the rating need before a run."""
    for name, raw in values.items():
        if type(raw) is dict and "file" in raw and type(schema.parameters.get(name)) is PowerCurve:
            try:
                values = {**values, name: curve_points(raw, folder)}
            except WindwrightError as error:
                values = {**values, name: _Unread(str(error))}
    return values
