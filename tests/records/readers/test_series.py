from datetime import datetime, timedelta

import pytest

from windwright.errors import FileError
from windwright.records.readers import QuestionError, ReadOptions, read_load, read_series


def quarters(heading, *cells):
    start = datetime(2025, 1, 6)
    lines = (f"{start + timedelta(minutes=15 * n)},{cell}" for n, cell in enumerate(cells))
    return "\n".join([f"time,{heading}", *lines])


def values(path, **options):
    return list(read_load(path, ReadOptions(**options)).record.columns["value"])


@pytest.mark.parametrize(
    ("heading", "kilowatts"),
    [("kW", 2), ("Load [MW]", 2000), ("use_kwh", 8), ("Energy (Wh)", 0.008), ("P (hp)", 1.4914)],
)
def test_power_and_energy(write, heading, kilowatts):
    assert values(write(quarters(heading, 2, 2))) == pytest.approx([kilowatts] * 2, rel=1e-4)


def test_kw_or_kwh_is_asked_where_it_matters(write):
    path = write(quarters("load", 2, 3))
    with pytest.raises(QuestionError, match="unit") as asked:
        read_load(path)
    assert {"kW", "kWh"} <= set(asked.value.choices)
    assert values(path, unit="kWh") == [8, 12]


def test_a_running_total_with_a_lost_reading(write):
    path = write(quarters("kWh", 5000, 5001, 5003, "", 5004, 5004))
    assert values(path) == pytest.approx([4, 8, 2, 2, 0])


def test_export_in_a_column(write):
    path = write(quarters("Export (kW),Import (kW)", "0,3", "2,0"))
    assert values(path) == [3, 0]
    assert values(path, export="subtract") == [3, -2]


def test_export_below_zero(write):
    path = write(quarters("Net (kW)", 3, -2))
    assert values(path) == [3, 0]
    assert values(path, export="subtract") == [3, -2]


def interleaved(first, second):
    lines = (
        f"2025-01-06 0{hour}:00,{name},{value}"
        for hour in range(3)
        for name, value in ((first, hour + 2), (second, 1))
    )
    return "\n".join(["time,flow,kWh", *lines])


def test_export_in_rows_of_its_own(write):
    path = write(interleaved("Consumption", "Feed In"))
    assert values(path) == [2, 3, 4]
    assert values(path, export="subtract") == [1, 2, 3]


def test_two_meters_are_a_question(write):
    path = write(interleaved("Barn", "House"))
    with pytest.raises(QuestionError) as asked:
        read_load(path)
    assert (asked.value.option, asked.value.choices) == ("name", ("Barn", "House"))
    assert values(path, name="House") == [1, 1, 1]


def test_two_loads_are_a_question(write):
    path = write(quarters("Barn (kW),House (kW)", "1,2", "3,4"))
    with pytest.raises(QuestionError):
        read_load(path)
    assert values(path, column="house") == values(path, column="3") == [2, 4]
    with pytest.raises(FileError, match="did you mean 'House"):
        values(path, column="Hous (kW)")


@pytest.mark.parametrize("slot", ["{n}", "HE{n:02}", "{n:02}:00", "kWh_{n}"])
def test_a_row_per_day(write, slot):
    heading = ",".join(["Date", *(slot.format(n=n) for n in range(1, 25)), "Total"])
    days = [f"2025-01-0{d + 1},{','.join(str(d + h % 5) for h in range(24))},99" for d in (0, 1)]
    record = read_load(write("\n".join([heading, *days]))).record
    assert (record.start, record.step) == (datetime(2025, 1, 1), 3600)
    assert list(record.columns["value"]) == [d + h % 5 for d in (0, 1) for h in range(24)]


def test_green_button(write):
    readings = "".join(
        f"<IntervalReading><timePeriod><start>{1735707600 + 900 * n}</start></timePeriod>"
        f"<value>{value}</value></IntervalReading>"
        for n, value in enumerate((25, 50))
    )
    text = f"""<feed xmlns="http://www.w3.org/2005/Atom">
        <entry><LocalTimeParameters><tzOffset>-18000</tzOffset></LocalTimeParameters></entry>
        <entry><ReadingType><powerOfTenMultiplier>1</powerOfTenMultiplier><uom>72</uom>
        </ReadingType></entry><entry><IntervalBlock>{readings}</IntervalBlock></entry>
        <entry><UsageSummary><value>9000</value></UsageSummary></entry></feed>"""
    record = read_load(write(text, "a.xml")).record
    assert record.start == datetime(2025, 1, 1)
    assert record.columns["value"] == pytest.approx([1, 2])


@pytest.mark.parametrize(
    ("heading", "unit", "expected"),
    [
        ("Price (EUR/MWh)", "$/kWh", [0.05, -0.01]),
        ("price (ct/kWh)", "$/kWh", [0.5, -0.1]),
        ("price", "$/kWh", [50, -10]),
        ("Water (m3)", "m³/h", [200, -40]),
        ("flow (l/s)", "m³/h", [180, -36]),
        ("share (%)", "", [0.5, -0.1]),
    ],
)
def test_other_quantities(write, heading, unit, expected):
    record = read_series(write(quarters(heading, 50, -10)), unit).record
    assert record.columns["value"] == pytest.approx(expected)
    assert record.units == {"value": unit}


def test_two_tariff_registers_are_added(write):
    path = write(quarters("T1 kWh,T2 kWh", "900,500", "901,501", "902,503"))
    assert values(path, column="T1 kWh + T2 kWh") == pytest.approx([8, 12])


def test_bills_cover_their_own_days(write):
    text = "Start,End,kWh\n2025-01-15,2025-02-13,720\n2025-02-14,2025-03-15,1440\n"
    record = read_load(write(text)).record
    assert record.start == datetime(2025, 1, 15)
    assert record.columns["value"] == pytest.approx([1] * 30 + [2] * 30)
