"""JSON in the shapes that services give it. Loads are 1, 2, 3, 4 kW by the quarter hour."""

import json
import zipfile
from calendar import month_abbr
from datetime import UTC, datetime, timedelta

import pytest
from pytest import approx

from windwright.errors import FileError
from windwright.records.readers import (
    QuestionError,
    ReadOptions,
    first_lines,
    json_shapes,
    json_text,
    read_curve,
    read_load,
    read_weather,
)

START = datetime(2024, 3, 1)
TIMES = [str(START + timedelta(minutes=15 * n)) for n in range(48)]
HOURS = [START + timedelta(hours=n) for n in range(48)]
KW = [1, 2, 3, 4] * 12
ROWS = [{"time": time, "load_kW": kw} for time, kw in zip(TIMES, KW, strict=True)]
LOADS = {
    "rows": ROWS,
    "rows far down": {"meta": {"count": 48, "tags": ["a", "b"]}, "result": {"readings": ROWS}},
    "columns": {"time": TIMES, "load_kW": KW},
    "column by time": {"load_kW": dict(zip(TIMES, KW, strict=True))},
    "time by column": {row["time"]: {"load_kW": row["load_kW"]} for row in ROWS},
    "split": {"columns": ["load_kW"], "index": TIMES, "data": [[kw] for kw in KW]},
    "pairs": {"unit": "kW", "series": [list(row.values()) for row in ROWS]},
    "nested rows": [{"time": row["time"], "load": {"kW": row["load_kW"]}} for row in ROWS],
    "a unit elsewhere": {
        "meter": {
            "reading_type": {"unit": "Wh"},
            "channels": [
                {"values": [{"date": r["time"], "value": r["load_kW"] * 250} for r in ROWS]}
            ],
        }
    },
}


def open_meteo(latitude=52.5, speed=36):
    return {
        "latitude": latitude,
        "longitude": 13.4,
        "utc_offset_seconds": 0,
        "timezone": "GMT",
        "elevation": 38.0,
        "hourly_units": {"time": "iso8601", "wind_speed_100m": "km/h", "temperature_2m": "°F"},
        "hourly": {
            "time": [f"{hour:%Y-%m-%dT%H:%M}" for hour in HOURS],
            "wind_speed_100m": [speed, None, speed] * 16,
            "temperature_2m": [50] * 48,
        },
    }


def nasa_power(speeds, standard="LST"):
    return {
        "geometry": {"type": "Point", "coordinates": [30.0, -2.5, 1500.0]},
        "properties": {"parameter": {"WS50M": speeds}},
        "header": {"sources": ["MERRA2", "POWER"], "time_standard": standard, "start": "20240301"},
        "parameters": {"WS50M": {"units": "m/s", "longname": "Wind Speed at 50 Meters"}},
    }


@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize("shape", LOADS)
def test_a_load_in_any_shape(write, shape, indent):
    record = read_load(write(json.dumps(LOADS[shape], indent=indent))).record
    assert (record.start, record.step) == (START, 900)
    assert record.columns["value"] == approx(KW)


def test_a_row_on_each_line(write):
    record = read_load(write("\r\n".join(map(json.dumps, ROWS)), encoding="utf-16")).record
    assert record.columns["value"].tolist() == KW


def test_times_in_milliseconds(write):
    first = int(START.replace(tzinfo=UTC).timestamp()) * 1000
    document = {"load_kW": {first + 900_000 * n: kw for n, kw in enumerate(KW)}}
    record = read_load(write(json.dumps(document)), ReadOptions(utc_offset=2)).record
    assert (record.start, record.step) == (START + timedelta(hours=2), 900)


def test_open_meteo(write):
    record = read_weather(write(json.dumps(open_meteo()))).record
    assert record.start == START + timedelta(hours=1)
    assert record.columns["wind_speed"] == approx([10] * 48)
    assert record.columns["temperature"] == approx([10] * 48)
    assert [record.facts[n] for n in ("latitude", "elevation", "wind_height")] == [52.5, 38, 100]


def test_several_sites_are_a_question_and_each_keeps_its_own_place(write):
    path = write(json.dumps([open_meteo(), open_meteo(latitude=10, speed=18)]))
    with pytest.raises(QuestionError) as asked:
        read_weather(path)
    assert (asked.value.option, asked.value.choices) == ("sheet", ("1.hourly", "2.hourly"))
    record = read_weather(path, ReadOptions(sheet="2.hourly")).record
    assert (record.facts["latitude"], record.columns["wind_speed"][0]) == (10, approx(5))


@pytest.mark.parametrize(("standard", "shift"), [("LST", 0), ("UTC", 2)])
def test_nasa_power_by_the_hour(write, standard, shift):
    speeds = {f"{hour:%Y%m%d%H}": 3 + n % 5 for n, hour in enumerate(HOURS)}
    record = read_weather(write(json.dumps(nasa_power(speeds, standard)))).record
    assert record.start == START + timedelta(hours=shift)
    assert record.columns["wind_speed"].tolist() == list(speeds.values())
    place = [record.facts[n] for n in ("latitude", "longitude", "elevation", "wind_height")]
    assert place == [-2.5, 30, 1500, 50]


@pytest.mark.parametrize(
    "keys", [[*map(str.upper, month_abbr[1:]), "ANN"], [str(202301 + n) for n in range(13)]]
)
def test_nasa_powers_yearly_mean_is_no_month(write, keys):
    document = nasa_power(dict(zip(keys, range(1, 14), strict=True)))
    speeds = read_weather(write(json.dumps(document))).record.columns["wind_speed"]
    assert (len(speeds), speeds[0], speeds[31], speeds[-1]) == (365, 1, 2, 12)


def test_pvgis_explains_its_columns_apart_from_them(write):
    rows = [{"time(UTC)": f"{hour:%Y%m%d:%H%M}", "WS10m": 4.5, "SP": 99000} for hour in HOURS]
    explained = {
        "WS10m": {"description": "10-m total wind speed", "units": "m/s"},
        "SP": {"description": "Surface (air) pressure", "units": "Pa"},
    }
    document = {
        "inputs": {"location": {"latitude": 45.0, "longitude": 8.0}},
        "outputs": {"months": [{"month": 1, "year": 2010}] * 12, "hourly": rows},
        "meta": {"outputs": {"hourly": {"variables": explained}}},
    }
    record = read_weather(write(json.dumps(document))).record
    assert (record.columns["wind_speed"][0], record.columns["pressure"][0]) == (4.5, 99000)
    assert record.start == START + timedelta(hours=1)


def test_the_unit_of_something_else_is_not_the_loads(write):
    rows = [{"time": row["time"], "consumption": row["load_kW"]} for row in ROWS]
    document = {"rating": {"description": "Of the meter", "units": "kW"}, "rows": rows}
    with pytest.raises(QuestionError, match="no unit"):
        read_load(write(json.dumps(document)))


def test_a_power_curve(write):
    curve = {"wind_speed": [3, 5, 8, 12, 25], "power_W": [0, 900, 5000, 9000, 9000]}
    found = read_curve(write(json.dumps({"curve": curve})))
    assert found.powers.tolist() == [0, 0.9, 5, 9, 9]


def test_the_first_lines_show_the_table(write):
    assert "2024-03-01 00:15:00\t2" in first_lines(write(json.dumps(ROWS))).splitlines()


def test_in_an_archive(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("one.json", json.dumps({"rows": ROWS, "years": [2023, 2024]}))
        archive.writestr("two.json", json.dumps({"a": ROWS, "b": {"rows": ROWS}}))
    found = read_load(tmp_path / "a.zip", ReadOptions(sheet="one.json"))
    assert found.record.columns["value"].tolist() == KW
    with pytest.raises(FileError, match="Unpack it first"):
        read_load(tmp_path / "a.zip", ReadOptions(sheet="two.json"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (json.dumps(ROWS, indent=1)[:-30], r"row \d+: this JSON is damaged or cut short"),
        ('{"error": true, "reason": "No such place"}', "no table. It says: No such place"),
        ("// The meter\n" + json.dumps(LOADS["columns"], indent=1), "other text before it"),
        ("[" * 100_000, "nested too deeply"),
        (json.dumps([{f"c{n}": 1} for n in range(3001)]), "over 3000 columns"),
    ],
    ids=["cut short", "an error", "after a remark", "deep", "wide"],
)
def test_refusals(write, text, words):
    with pytest.raises(FileError, match=words):
        read_load(write(text))


@pytest.mark.parametrize("module", [json_text, json_shapes])
def test_too_many_values(write, monkeypatch, module):
    monkeypatch.setattr(module, "MOST_VALUES", 90)
    with pytest.raises(FileError, match="90 "):
        read_load(write(json.dumps(ROWS)))


def test_a_title_in_brackets_is_not_json(write):
    text = "[Meter 7]\ntime,load_kW\n" + "\n".join(f"{r['time']},{r['load_kW']}" for r in ROWS)
    assert read_load(write(text)).record.columns["value"].tolist() == KW
