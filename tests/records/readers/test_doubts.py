"""Files that could be read in two ways, with figures far apart."""

from datetime import datetime, timedelta

import pytest

from windwright.errors import FileError
from windwright.records.readers import (
    QuestionError,
    ReadOptions,
    read_curve,
    read_load,
    read_weather,
)


def hourly(heading, cells, separator=","):
    times = (datetime(2025, 1, 13) + timedelta(hours=n) for n in range(len(cells)))
    return "\n".join([heading, *(f"{t}{separator}{c}" for t, c in zip(times, cells, strict=True))])


DOUBTS = {
    "a point among semicolons": (
        hourly("Zeit;kW", ["2.006", "1.500"], ";"),
        "decimal",
        "comma",
        2006,
    ),
    "a few watts": (hourly("Time,W", ["2.006", "1.500"]), "decimal", "comma", 2.006),
    "a rating or a factor": (hourly("Time,Load (100 kW)", [2, 1]), "unit", "100 kW", 200),
    "a meter's multiplier": (hourly("Multiplier: 40\nTime,kWh", [2, 1]), "unit", "40 kWh", 80),
    "thousands beside a price": (
        hourly("Time,W,Cost", ["2.006,0.5", "912,0.2"]),
        "decimal",
        "comma",
        2.006,
    ),
    "milliwatts": (hourly("Time,Power (mW)", [2e6, 1e6]), "unit", "0.001 W", 2),
    "a current": (hourly("Time,Load Amps", [2, 1]), "unit", "kW", 2),
    "only a billed demand": ("Month,Demand (kW)\nJan,9\nFeb,8\n", "column", "Demand (kW)", 9),
    "bare day and night": (hourly("Time,Day,Night", ["1,2", "1,0"]), "column", "Day + Night", 3),
    "an unknown unit": (hourly("Time;Load, xyz", [2000, 1], ";"), "unit", "W", 2),
    "two units around": (hourly("Values in MW or kW\nTime,Load", [2, 1]), "unit", "MW", 2000),
    "a daily ramp": (
        hourly("Time,kWh", [1 + n % 24 for n in range(72)]),
        "readings",
        "interval",
        1,
    ),
    "three tariffs": (
        hourly("Time,Peak (kWh),Shoulder (kWh),Off-peak (kWh)", ["1,2,4", "0,1,0"]),
        "column",
        "Peak (kWh) + Shoulder (kWh) + Off-peak (kWh)",
        7,
    ),
    "day and night": (
        hourly("Time,Day (kWh),Night (kWh)", ["1,2", "1,0"]),
        "column",
        "Day (kWh) + Night (kWh)",
        3,
    ),
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_it_asks_and_follows_the_answer(write, doubt):
    text, option, answer, first = DOUBTS[doubt]
    with pytest.raises(QuestionError) as asked:
        read_load(write(text))
    assert asked.value.option == option
    assert answer in asked.value.choices
    record = read_load(write(text), ReadOptions(**{option: answer})).record
    assert record.columns["value"][0] == pytest.approx(first)


def test_a_guess_at_thousands_is_stated(write):
    reading = read_load(write(hourly("Zeit;Leistung (W)", ["2.006", "1.500"], ";")))
    assert any("'2.006'" in note and "2006" in note for note in reading.assumptions)


def test_a_given_unit_replaces_the_headings_factor(write):
    path = write(hourly("Time,kWh x 1000", [2, 1]))
    assert list(read_load(path, ReadOptions(unit="kWh")).record.columns["value"]) == [2, 1]
    assert list(read_load(path, read_load(path).detected).record.columns["value"]) == [2000, 1000]


def test_a_curve_with_a_factor(write):
    curve = read_curve(write("Wind (m/s),Power (kW x 1000)\n3,0\n8,0.9\n12,2\n"))
    assert curve.powers == pytest.approx([0, 900, 2000])


def test_two_units_of_speed_in_a_title(write):
    with pytest.raises(QuestionError, match="what unit"):
        read_weather(write(hourly("Means in knots, gusts in km/h\nTime,Wind", [5, 6])))


def test_the_height_in_a_title(write):
    text = hourly("Speeds in miles per hour. Mast 60 feet\nTime,Wind", [10, 12])
    assert read_weather(write(text)).record.facts["wind_height"] == pytest.approx(18.29)


def test_nines_that_stand_far_above_the_wind_are_missing(write):
    speeds = [99.9 if n % 10 == 5 else 18 for n in range(40)]
    record = read_weather(write(hourly("Time,Wind (km/h)", speeds))).record
    assert record.columns["wind_speed"] == pytest.approx([5] * 40)


def test_a_histogram_is_no_record(write):
    text = "Wind speed (m/s),Frequency (%)\n" + "".join(f"{n},{9 - n}\n" for n in range(9))
    with pytest.raises(FileError, match="histogram"):
        read_weather(write(text))


def test_a_day_of_25_numbered_hours(write):
    days = (("2025-10-25", 24), ("2025-10-26", 25), ("2025-10-27", 24))
    rows = [f"{day},{hour + 1}" for day, count in days for hour in range(count)]
    text = "Fecha,Hora,kWh\n" + "".join(f"{row},{1 + n % 5}\n" for n, row in enumerate(rows))
    record = read_load(write(text)).record
    assert record.start == datetime(2025, 10, 24, 23)
    assert list(record.columns["value"]) == [1 + n % 5 for n in range(73)]
