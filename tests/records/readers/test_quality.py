from datetime import datetime, timedelta

import pytest

from windwright.records.readers import QuestionError, ReadOptions, read_weather

START = datetime(2025, 1, 1)


def hourly(cells, heading="wind (m/s)"):
    lines = (f"{START + timedelta(hours=n)},{cell}" for n, cell in enumerate(cells))
    return "\n".join([f"time,{heading}", *lines])


@pytest.mark.parametrize("cell", ["", "NA", "-999", "9999", "--", "#N/A", "nan"])
def test_a_short_gap_is_filled_and_reported(write, cell):
    reading = read_weather(write(hourly([5, cell, 7, 12])))
    assert list(reading.record.columns["wind_speed"]) == [5, 6, 7, 12]
    (gap,) = reading.quality
    assert (gap.kind, gap.start, gap.steps) == ("gap", START.replace(hour=1), 1)
    assert reading.summary["mean_wind_speed"] == 8
    assert any("straight line" in note for note in reading.record.notes)


def test_a_blank_line_in_a_single_column_is_a_gap(write):
    reading = read_weather(write("5\n\n7\n"))
    assert list(reading.record.columns["wind_speed"]) == [5, 6, 7]
    assert reading.quality


def test_direction_is_filled_across_north(write):
    record = read_weather(write(hourly(["5,340", "5,", "5,10"], "wind,direction"))).record
    assert record.columns["wind_direction"][1] == pytest.approx(355)


def test_a_long_gap_needs_a_choice(write):
    days = [hour % 24 for hour in range(72)]
    path = write(hourly([*days[:30], *[""] * 6, *days[36:]]))
    with pytest.raises(QuestionError, match="6 h from 2025-01-02 06:00") as asked:
        read_weather(path)
    filled = {
        choice: list(read_weather(path, ReadOptions(gaps=choice)).record.columns["wind_speed"])
        for choice in asked.value.choices
    }
    zeros = [*days[:30], *[0] * 6, *days[36:]]
    assert filled == {"typical": days, "interpolate": days, "zero": zeros, "longest": days[36:]}


def test_an_impossible_value_is_reported_with_its_row(write):
    reading = read_weather(write(hourly([5, 250, 7])))
    assert list(reading.record.columns["wind_speed"]) == [5, 6, 7]
    assert reading.quality[0].kind == "impossible"
    assert "'250' in row 3" in reading.quality[0].message


def test_a_stuck_sensor_is_reported_and_kept(write):
    reading = read_weather(write(hourly([1, 2, *[0.4] * 20, 3])))
    (stuck,) = reading.quality
    assert (stuck.kind, stuck.start.hour, stuck.end.hour) == ("stuck", 2, 22)
    assert reading.record.columns["wind_speed"][10] == 0.4


@pytest.mark.parametrize(
    ("longitude", "warning"),
    [(-105, None), (-120, None), (-150, "3.0 h before noon"), (105, "10.0 h before noon")],
)
def test_the_sun_shows_a_wrong_clock_or_longitude(write, longitude, warning):
    """The radiation is centred on 19:00 UTC, which is noon at 105° W."""
    rows = "".join(
        f"2025-06-{day:02} {hour:02}:00,{max(0, 500 - 100 * abs(hour - 18.5))}\n"
        for day in range(1, 9)
        for hour in range(24)
    )
    text = f"Latitude: 40\nLongitude: {longitude}\n\ntime (UTC),GHI (W/m2)\n{rows}"
    said = [note for note in read_weather(write(text)).record.notes if "strongest" in note]
    assert [warning in note for note in said] == ([True] if warning else [])
