"""Months, quarters and bills. Most of these loads are 2 kW, which is 48 kWh a day."""

from calendar import month_abbr, monthrange
from datetime import date, datetime, timedelta
from itertools import pairwise

import numpy as np
import openpyxl
import pytest

from windwright.errors import FileError
from windwright.records.readers import (
    QuestionError,
    ReadOptions,
    guess_kind,
    read_load,
    read_weather,
)

DAY = timedelta(days=1)
MONTHS = [(month, monthrange(2025, month)[1]) for month in range(1, 13)]
NAMES = ",".join(month_abbr[1:])
READS = [date(2025, 1, 1) + n * DAY for n in (0, 19, 61, 150, 181, 275, 365)]
QUARTERS = [date(2025 + n // 4, 1 + n % 4 * 3, 1) for n in range(5)]


def monthly(heading, line):
    return "\n".join([heading, *(line(month, days) for month, days in MONTHS)])


def bills(heading, line, edges=READS):
    return "\n".join([heading, *(line(a, b, 48 * (b - a).days) for a, b in pairwise(edges))])


YEARS = {
    "German months": monthly(
        "Monat;Verbrauch (kWh)", lambda m, d: f"{m:02}.2025;{d * 48:,}".replace(",", ".")
    ),
    "compact months": monthly("Month,kWh", lambda m, d: f"2025{m:02},{d * 48}"),
    "ends of months": monthly("Date,kWh", lambda m, d: f"2025-{m:02}-{d},{d * 48}"),
    "daily use": monthly("Month,Average daily use (kWh)", lambda m, d: f"2025-{m:02},48"),
    "per day": monthly("Month,Wh per day", lambda m, d: f"2025-{m:02},48000"),
    "weekly use": monthly("Month,Mean weekly use (kWh)", lambda m, d: f"2025-{m:02},336"),
    "monthly use": monthly("Month,Monthly use (kWh)", lambda m, d: f"2025-{m:02},{d * 48}"),
    "beside the demand": monthly("Month,Demand (kW),kWh", lambda m, d: f"2025-{m:02},9,{d * 48}"),
    "quarters": bills("Date,Usage (kWh)", lambda a, b, e: f"{a},{e}", QUARTERS),
    "named quarters": bills(
        "Quarter,Usage (kWh)", lambda a, b, e: f"Q{a.month // 3 + 1} 2025,{e}", QUARTERS
    ),
    "billed after each quarter": bills("Bill date,Use (kWh)", lambda a, b, e: f"{b},{e}", QUARTERS),
    "from and to": bills("From,To,kWh", lambda a, b, e: f"{a},{b},{e}"),
    "first and last days": bills(
        "TYPE,START DATE,END DATE,USAGE,UNITS,COST",
        lambda a, b, e: f"Electric billing,{a:%m/%d/%Y},{b - DAY:%m/%d/%Y},{e},kWh,${e / 4}",
    ),
    "billed later": bills(
        "Invoice date,From,To,kWh", lambda a, b, e: f"{b + 9 * DAY},{a},{b - DAY},{e}"
    ),
    "counted days": bills("Date,Days,kWh", lambda a, b, e: f"{b},{(b - a).days},{e}"),
    "counted days ahead": bills("Date,Days,kWh", lambda a, b, e: f"{a},{(b - a).days},{e}"),
    "meter readings": "Date,Meter reading (kWh)\n"
    + "".join(f"{day},{9000 + 48 * (day - READS[0]).days}\n" for day in READS),
    "a year to a row": f"Use in kWh\nYear,{NAMES},Total\n2025,"
    + ",".join(str(48 * days) for _, days in MONTHS)
    + ",17520",
}


@pytest.mark.parametrize("layout", YEARS)
def test_a_year_of_two_kilowatts(write, layout):
    reading = read_load(write(YEARS[layout]))
    assert reading.record.start == datetime(2025, 1, 1)
    assert reading.record.columns["value"] == pytest.approx([2] * 365)
    again = read_load(write(YEARS[layout]), reading.detected)
    assert again.record.columns["value"] == pytest.approx([2] * 365)


def asked(path, **options):
    with pytest.raises(QuestionError) as raised:
        read_load(path, ReadOptions(**options))
    return raised.value.option


def test_bare_uneven_dates_may_start_or_end_their_periods(write):
    path = write("Date,Usage (kWh)\n2025-01-10,960\n2025-01-30,480\n2025-03-31,1440\n")
    assert asked(path) == "stamps"
    ahead = read_load(path, ReadOptions(stamps="start")).record.columns["value"]
    assert ahead[:80] == pytest.approx([2] * 20 + [1 / 3] * 60)
    behind = read_load(path, ReadOptions(stamps="end")).record.columns["value"]
    assert behind[-80:] == pytest.approx([1] * 80)


def test_a_missing_bill_is_a_gap(write):
    rows = (f"2025-{month:02}-15,{700 + month % 2}\n" for month in (1, 2, 3, 4, 6, 7))
    assert asked(write("Bill date,kWh\n" + "".join(rows))) == "gaps"


def test_quarters_are_not_taken_for_days_of_january(write):
    path = write("Date,kWh\n01/01/2025,5\n01/04/2025,4\n01/07/2025,6\n01/10/2025,5\n")
    assert asked(path) == "date_order"


def test_one_large_bill_does_not_make_a_running_total(write):
    text = monthly("Bill date,Usage (kWh)", lambda m, d: f"2025-{m:02}-28,{300 + m}")
    reading = read_load(write(text.replace(",301", ",3000")))
    assert reading.summary["total_kwh"] == pytest.approx(3000 + sum(range(302, 313)))


def test_months_that_only_rise_may_be_a_running_total(write):
    assert asked(write(monthly("Month,kWh", lambda m, d: f"2025-{m:02},{m * 1400}"))) == "readings"


def test_a_title_that_speaks_of_daily_means_is_asked_about(write):
    path = write(monthly("Average daily use\nMonth,kWh", lambda m, d: f"2025-{m:02},48"))
    assert asked(path) == "unit"
    assert read_load(path, ReadOptions(unit="kWh/day")).summary["total_kwh"] == pytest.approx(17520)


def test_short_years_and_whole_years(write):
    record = read_load(write("Month,kWh\nNov-23,720\nDec-23,744\nJan-24,744\nFeb-24,696\n")).record
    assert record.start == datetime(2023, 11, 1)
    assert record.columns["value"] == pytest.approx([1] * 121)
    record = read_load(write("Year,kWh\n2023,8760\n2024,8784\n")).record
    assert record.columns["value"] == pytest.approx([1] * 731)


def typical(month, hour):
    return month + hour * 7 % 24 / 100


TYPICAL_DAYS = {
    "hours down": [f"Hour,{NAMES}"]
    + [f"{h}," + ",".join(str(typical(m, h)) for m, _ in MONTHS) for h in range(24)],
    "hours from one": [f"Load (kW)\n,{NAMES}"]
    + [f"{h + 1}," + ",".join(str(typical(m, h)) for m, _ in MONTHS) for h in range(24)],
    "times down": [f"Time,{NAMES}"]
    + [f"{h}:00," + ",".join(str(typical(m, h)) for m, _ in MONTHS) for h in range(24)],
    "months down": ["Month," + ",".join(map(str, range(24)))]
    + [f"{month_abbr[m]}," + ",".join(str(typical(m, h)) for h in range(24)) for m, _ in MONTHS],
    "a row each": ["Month,Hour,kW"]
    + [f"{m},{h},{typical(m, h)}" for m, _ in MONTHS for h in range(24)],
}


@pytest.mark.parametrize("layout", TYPICAL_DAYS)
def test_a_day_for_each_month_fills_the_year(write, layout):
    path = write("\n".join(TYPICAL_DAYS[layout]))
    record = read_load(path).record
    year = [typical(month, hour % 24) for month, days in MONTHS for hour in range(24 * days)]
    assert (guess_kind(path), record.start, record.step) == ("load", None, 3600)
    assert record.columns["value"] == pytest.approx(year)


def test_days_down_and_months_across(write):
    rows = (
        f"{day}," + ",".join(str(24 * (m + day % 2)) if day <= days else "" for m, days in MONTHS)
        for day in range(1, 32)
    )
    record = read_load(write("\n".join([f"Use in kWh\nDay,{NAMES}", *rows]))).record
    year = [month + day % 2 for month, days in MONTHS for day in range(1, days + 1)]
    assert record.columns["value"] == pytest.approx(year)


def test_a_row_for_each_quantity_and_year(write):
    text = (
        "-BEGIN HEADER-\nT2M     MERRA-2 Temperature at 2 Meters (C)\n"
        "WS50M   MERRA-2 Wind Speed at 50 Meters (m/s)\n-END HEADER-\n"
        f"PARAMETER,YEAR,{NAMES.upper()},ANN\n"
    )
    for name, year, value in (
        ("T2M", 2021, 9),
        ("T2M", 2022, 10),
        ("WS50M", 2021, 6),
        ("WS50M", 2022, 7),
    ):
        text += f"{name},{year}" + f",{value}" * 13 + "\n"
    record = read_weather(write(text)).record
    assert (record.start, record.facts["wind_height"]) == (datetime(2021, 1, 1), 50)
    assert record.columns["wind_speed"] == pytest.approx(np.repeat([6, 7], 365))
    assert record.columns["temperature"] == pytest.approx(np.repeat([9, 10], 365))


def test_a_bill_that_ends_before_it_starts(write):
    with pytest.raises(FileError, match="row 3: 'To' is before 'From'"):
        read_load(write("From,To,kWh\n2025-01-15,2025-02-14,7\n2025-02-15,2024-03-14,6\n"))


@pytest.mark.parametrize("separator", ["\t", " ", "   ", ";", "|"])
@pytest.mark.parametrize("speed", [5, 5.5, 12])
def test_a_month_beside_a_small_value_is_not_a_date(write, separator, speed):
    text = monthly(f"Month{separator}Wind(m/s)", lambda m, d: f"{month_abbr[m]}{separator}{speed}")
    assert read_weather(write(text)).record.columns["wind_speed"].tolist() == [speed] * 365


def test_monthly_wind_means_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Month", "Wind (m/s)"), *((month_abbr[m], 4 + m / 10) for m, _ in MONTHS)]:
        book.active.append(row)
    book.save(tmp_path / "wind.xlsx")
    expected = [4 + month / 10 for month, days in MONTHS for _ in range(days)]
    assert read_weather(tmp_path / "wind.xlsx").record.columns["wind_speed"].tolist() == expected
