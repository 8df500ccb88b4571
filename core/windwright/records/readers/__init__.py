"""Read users' files of weather, loads and power curves."""

from windwright.records.readers.files import (
    first_lines,
    guess_kind,
    read_curve,
    read_load,
    read_series,
    read_weather,
)
from windwright.records.readers.options import QuestionError, ReadOptions
from windwright.records.readers.reading import Column, CurveReading, Finding, Reading

__all__ = [
    "Column",
    "CurveReading",
    "Finding",
    "QuestionError",
    "ReadOptions",
    "Reading",
    "first_lines",
    "guess_kind",
    "read_curve",
    "read_load",
    "read_series",
    "read_weather",
]
