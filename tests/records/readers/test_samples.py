import json
from pathlib import Path

import pvlib
import pytest

from windwright.errors import BadValueError, FileError
from windwright.records import readers
from windwright.records.readers import ReadOptions, samples

DATA = Path(pvlib.__file__).parent / "data"
SHARED = Path(__file__).parents[4] / "shared" / "samples"
LISTED = SHARED / "expected.json"
EXPECTED = json.loads(LISTED.read_text("utf-8")) if LISTED.exists() else {}


@pytest.mark.parametrize(
    ("key", "file"), [("sand-point", "703165TY.csv"), ("greensboro", "723170TYA.CSV")]
)
def test_tmy3_agrees_with_pvlib(key, file):
    data, site = pvlib.iotools.read_tmy3(DATA / file)
    data["temperature"], data["pressure"] = data["temp_air"], data["pressure"] * 100
    record = samples.sample_weather(key)
    assert (record.start, record.step, len(record.columns)) == (None, 3600, 7)
    for name, values in record.columns.items():
        assert values == pytest.approx(data[name].to_numpy())
    assert (record.facts["latitude"], record.facts["utc_offset"]) == (site["latitude"], site["TZ"])


def test_tmy2_agrees_with_pvlib():
    data, site = pvlib.iotools.read_tmy2(DATA / "12839.tm2")
    record = samples.sample_weather("miami")
    for name, theirs, scale in (
        ("wind_speed", "Wspd", 0.1),
        ("temperature", "DryBulb", 0.1),
        ("dni", "DNI", 1),
    ):
        assert record.columns[name] == pytest.approx(data[theirs].to_numpy() * scale)
    assert record.facts["longitude"] == pytest.approx(site["longitude"])


def test_a_sample_that_is_unknown_or_absent(monkeypatch):
    with pytest.raises(BadValueError, match="did you mean 'miami'"):
        samples.sample_weather("miamy")
    monkeypatch.setattr(samples, "find_spec", lambda name: None)
    with pytest.raises(FileError, match="pvlib"):
        samples.sample_weather.__wrapped__("miami")


@pytest.mark.parametrize("name", EXPECTED)
def test_real_files(name):
    _, kind, *flags = EXPECTED[name]["args"]
    given = {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    read = getattr(readers, f"read_{kind}")
    reading = read(SHARED / name, ReadOptions(gaps="typical", **given))
    expected = EXPECTED[name]["expect"]
    assert {key: reading.summary[key] for key in expected} == pytest.approx(expected, rel=2e-3)
    assert readers.guess_kind(SHARED / name) == kind
    if kind != "curve":
        # An import dialog hands back what was detected, and must then get the same data.
        again = read(SHARED / name, reading.detected).record
        assert again.start == reading.record.start
        assert all((again.columns[key] == v).all() for key, v in reading.record.columns.items())
