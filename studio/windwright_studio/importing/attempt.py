"""One try at reading a file. It is slow, knows no Qt, and runs in a worker."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from windwright import Design, WindwrightError
from windwright.records import readers
from windwright.records.readers import CurveReading, QuestionError, Reading, ReadOptions
from windwright.records.readers.reading import Kind
from windwright.records.site import Site


class Attempt(NamedTuple):
    """It has a reading and a question at once while long gaps wait for the user's choice."""

    reading: Reading | CurveReading | None = None
    question: QuestionError | None = None
    mistake: str = ""
    text: str = ""
    """The start of the file."""


def attempt(path: Path, kind: Kind, unit: str, options: ReadOptions) -> Attempt:
    try:
        if kind == "curve":
            return Attempt(readers.read_curve(path, options))
        if kind == "weather":
            return Attempt(readers.read_weather(path, options))
        return Attempt(readers.read_series(path, unit, options))
    except QuestionError as question:
        if question.option != "gaps" or options.gaps:
            return Attempt(question=question)
        # The plot and the report are what a user needs in order to choose.
        shown = attempt(path, kind, unit, replace(options, gaps="interpolate"))
        return Attempt(_unfilled(shown.reading), question) if shown.reading else shown
    except WindwrightError as error:
        return Attempt(mistake=str(error))


def _unfilled(reading: Reading | CurveReading) -> Reading:
    assert isinstance(reading, Reading)
    return replace(reading, detected=replace(reading.detected, gaps=None))


def first_lines(path: Path, options: ReadOptions) -> str:
    """Nothing, if the file is no text. The attempt then says why."""
    with suppress(WindwrightError):
        return readers.first_lines(path, options)
    return ""


def likeliest_kind(path: Path) -> Kind:
    """A file that cannot be told is taken for weather, whose reader then says what is wrong."""
    with suppress(WindwrightError):
        return readers.guess_kind(path)
    return "weather"


def in_site_time(options: ReadOptions, design: Design, site: object, kind: Kind) -> ReadOptions:
    """With the site's UTC offset, if it is known. New weather does not take the old one's."""
    if options.utc_offset is not None or not isinstance(site, Site):
        return options
    offset: object = site.utc_offset
    if offset is None and kind == "load" and site.weather:
        with suppress(WindwrightError):  # The run reports weather that cannot be read.
            offset = site.weather.record_in(design, None).facts.get("utc_offset")
    return replace(options, utc_offset=offset) if isinstance(offset, int | float) else options
