"""Three typical years that come with pvlib, so that a first design needs no file."""

from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from windwright.design.record import Record
from windwright.errors import BadValueError, FileError, suggestion
from windwright.records.readers.context import Context
from windwright.records.readers.options import ReadOptions

SAMPLES = {
    "sand-point": "Sand Point, Alaska",
    "miami": "Miami, Florida",
    "greensboro": "Greensboro, North Carolina",
}
_FILES = {"sand-point": "703165TY.csv", "miami": "12839.tm2", "greensboro": "723170TYA.CSV"}


@cache
def sample_weather(key: str) -> Record:
    """The typical year of one of ``SAMPLES``."""
    if key not in SAMPLES:
        raise BadValueError(f"'{key}' is not a sample of weather{suggestion(key, SAMPLES)}")
    from windwright.records.readers.decoding import read_text
    from windwright.records.readers.source import open_source
    from windwright.records.readers.weather import weather_reading

    # The studio opens on a sample, and should not wait for pvlib to load.
    context = Context(_FILES[key], ReadOptions(), hurried=True)
    record = weather_reading(open_source(read_text(_locate(key), context), context)).record
    return replace(record, facts={**record.facts, "place": SAMPLES[key]})


def _locate(key: str) -> Path:
    # Importing pvlib takes over a second; finding its folder takes no time.
    package = find_spec("pvlib")
    for folder in (package and package.submodule_search_locations) or ():
        if (path := Path(folder, "data", _FILES[key])).is_file():
            return path
    raise FileError(
        f"The sample weather of {SAMPLES[key]} comes from pvlib's data/{_FILES[key]}, which the "
        "installed pvlib lacks. Install pvlib 0.16, or use a weather file of your own."
    )
