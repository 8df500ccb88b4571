from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from windwright.records.readers import QuestionError, ReadOptions, read_load, read_weather

HOUR = timedelta(hours=1)


def table(stamps, heading="time,kW"):
    return heading + "\n" + "".join(f"{stamp},{n % 7 + 1}\n" for n, stamp in enumerate(stamps))


def test_hour_24_of_a_typical_year_is_the_last_of_28_february(write):
    text = "Date,Time,Wspd (m/s)\n02/28/1996,23:00,1\n02/28/1996,24:00,2\n03/01/1990,01:00,3\n"
    record = read_weather(write(text)).record
    assert record.start == datetime(2025, 2, 28, 22)
    assert list(record.columns["wind_speed"]) == [1, 2, 3]


def test_hour_ending_14_covers_half_past_one(write):
    text = "Date,Hour ending,GHI\n2025-06-01,14:00,800\n2025-06-01,15:00,700\n"
    record = read_weather(write(text)).record
    assert record.start + timedelta(seconds=record.step / 2) == datetime(2025, 6, 1, 13, 30)


def test_hour_1440_of_2024_is_friday_1_march(write):
    record = read_load(write(table(datetime(2024, 1, 1) + n * HOUR for n in range(1500)))).record
    assert f"{record.start + 1440 * HOUR:%A %d %B}" == "Friday 01 March"
    assert record.columns["value"][1440] == 1440 % 7 + 1


def test_a_peak_at_19_on_a_berlin_summer_clock_is_at_18(write):
    text = "time,kW\n" + "".join(f"2025-07-01 {h}:00,{9 if h == 19 else 1}\n" for h in range(24))
    record = read_load(write(text), ReadOptions(time_zone="Europe/Berlin")).record
    assert record.start + int(record.columns["value"].argmax()) * HOUR == datetime(2025, 7, 1, 18)
    assert record.facts["utc_offset"] == 1


@pytest.mark.parametrize("form", ["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M%z"])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("zone", "hours"),
    [("Europe/Berlin", 1), ("Europe/London", 0), ("America/Denver", -7), ("Australia/Sydney", 10)],
)
def test_summer_time_is_found_and_undone(write, zone, hours, form, order):
    first = datetime(2023, 3, 1, tzinfo=UTC)
    moments = [(first + n * HOUR).astimezone(ZoneInfo(zone)) for n in range(6200)]
    heading, *lines = table(moment.strftime(form) for moment in moments).splitlines()
    record = read_load(write("\n".join([heading, *lines[::order]]))).record
    assert record.start == datetime(2023, 3, 1) + hours * HOUR
    assert np.array_equal(record.columns["value"], np.arange(6200) % 7 + 1)


def test_utc_moves_to_the_site(write):
    path = write(table(["2025-01-01 12:00", "2025-01-01 13:00"], "time (UTC),kW"))
    assert read_load(path, ReadOptions(utc_offset=5.5)).record.start == datetime(2025, 1, 1, 17, 30)
    assert any("UTC" in note for note in read_load(path).assumptions)


def test_day_or_month_first_is_asked_only_when_both_fit(write):
    path = write(table(["01/02/2025 00:00", "01/02/2025 01:00"]))
    with pytest.raises(QuestionError) as asked:
        read_load(path)
    assert (asked.value.option, asked.value.choices) == ("date_order", ("day-first", "month-first"))
    assert read_load(path, ReadOptions(date_order="day-first")).record.start.month == 2
    path = write(table(["01/02/2025 22:00", "01/02/2025 23:00", "01/03/2025 00:00"]))
    assert read_load(path).record.start == datetime(2025, 1, 2, 22)


@pytest.mark.parametrize(
    ("count", "step", "steps"),
    [
        (8760, 3600, 8760),
        (17520, 1800, 17520),
        (8784, 3600, 8760),
        (365, 86400, 365),
        (50, 3600, 50),
    ],
)
def test_length_implies_the_step(write, count, step, steps):
    record = read_load(write("kW\n" + "1\n2\n" * (count // 2) + "3\n" * (count % 2))).record
    assert (record.start, record.step, len(record)) == (None, step, steps)


@pytest.mark.parametrize("months", ["2023-01 2023-02", "Jan Feb", "1 2", "Jan-2023 Feb-2023"])
def test_monthly_energy_is_spread_over_each_month(write, months):
    january, february = months.split()
    reading = read_load(write(f"Month,kWh\n{january},744\n{february},1344\n"))
    assert reading.record.columns["value"] == pytest.approx([1] * 31 + [2] * 28)
    assert reading.summary["total_kwh"] == pytest.approx(2088)


def test_a_meter_that_changes_its_step_keeps_its_energy(write):
    start = datetime(2025, 1, 1)
    lines = [f"{start + n * HOUR},4" for n in range(12)]
    lines += [f"{start + 12 * HOUR + n * HOUR / 4},1" for n in range(48)]
    record = read_load(write("\n".join(["time,kWh", *lines]))).record
    assert record.columns["value"] == pytest.approx([4] * 96)


def test_several_years_stay_several_years(write):
    days = (datetime(2019, 1, 1) + 24 * n * HOUR for n in range(1096))
    record = read_load(write(table(f"{day:%d/%m/%Y}" for day in days))).record
    assert (record.start, record.step, len(record)) == (datetime(2019, 1, 1), 86400, 1096)
