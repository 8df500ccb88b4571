"""Columns that are lined up with blanks, and dates that are spread over several cells."""

from datetime import datetime, timedelta

import pytest

from windwright.records.readers import read_load, read_weather

START = datetime(2023, 1, 1)
DAYS = [START + timedelta(days=n) for n in range(45)]
HOURS = [START + timedelta(hours=n) for n in range(45)]
SPEEDS = [3.5 + n % 7 for n in range(45)]


def table(heading, row, times):
    cells = (
        {"t": time, "v": speed, "c": str(speed).replace(".", ","), "n": n}
        for n, (time, speed) in enumerate(zip(times, SPEEDS, strict=True), 1)
    )
    return "\n".join([heading, *(row.format(**each) for each in cells)])


@pytest.mark.parametrize("title", ["", "Village survey\n\n"])
@pytest.mark.parametrize(
    ("heading", "row", "times"),
    [
        ("Date  Wind (m/s)  Temp (C)", "{t:%Y-%m-%d}  {c}  12,0", DAYS),
        ("Date Wind(m/s) Temp(C)", "{t:%d.%m.%Y} {c} 12,0", DAYS),
        ("Date  Wind speed (m/s)", "{t:%d %B %Y}  {v}", DAYS),
        ("Date Wind(m/s)", "{t:%b %d, %Y} {v}", DAYS),
        ("Date  Weekday  Wind (m/s)", "{t:%b %d}  {t:%a}  {v}", DAYS),
        ("Date  Time  Wind (m/s)", "{t:%d %b %Y}  {t:%H:%M}  {v}", HOURS),
        ("Time  Wind (m/s)", "{t:%m/%d/%Y %I:%M %p}  {c}", HOURS),
        ("No  Time  Wind (m/s)", "{n}  {t:%d %b %Y %H:%M}  {v}", HOURS),
        ("No  Date  Time  Wind (m/s)", "{n}  {t:%d %b %Y}  {t:%H%M}  {v}", HOURS),
        ("Date\tWind (m/s)\tTemp (C)", "{t:%d %b}\t    {c}\t    12,0", DAYS),
        ("Month,Day,Wind (m/s)", "{t:%b},{t.day},{v}", DAYS),
        ("Year;Month;Day;Hour;Wind (m/s)", "{t.year};{t:%B};{t.day};{t.hour};{c}", HOURS),
    ],
)
def test_each_value_keeps_its_time(write, title, heading, row, times):
    record = read_weather(write(title + table(heading, row, times))).record
    assert record.columns["wind_speed"].tolist() == SPEEDS
    assert record.step == (times[1] - START).total_seconds()
    assert record.start in (None, START)


def test_numbered_months_are_not_thousands(write):
    text = "Month Load(kW)\n" + "".join(f"{month} {100 + month}\n" for month in range(1, 13))
    load = read_load(write(text)).record.columns["value"]
    assert (len(load), load[0], load[-1]) == (365, 101, 112)


def test_thousands_are_not_a_second_column(write):
    load = read_load(write("Load (kW) total\n" + "1 250\n2 400\n1 075\n" * 8)).record
    assert load.columns["value"].tolist() == [1250, 2400, 1075] * 8


def test_a_day_tariff_is_not_the_day_of_the_month(write):
    months = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
    text = "Month,Day (kWh)\n" + "".join(f"{month},31\n" for month in months)
    assert read_load(write(text)).record.columns["value"][0] == pytest.approx(1 / 24)


def test_a_word_at_the_end_of_each_row_moves_no_heading(write):
    heading = "From  To  Power (kW)  Export (kWh)  Status"
    row = "{t:%Y-%m-%d %H:00}  {t:%Y-%m-%d %H:59}  {v}  0.25  OK"
    assert read_load(write(table(heading, row, HOURS))).record.columns["value"].tolist() == SPEEDS
