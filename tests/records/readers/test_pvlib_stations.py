"""Small files in the layouts of the measuring networks."""

import tempfile
from datetime import datetime

import pytest

from windwright.errors import FileError
from windwright.records.readers import ReadOptions, guess_kind, pvlib_stations, read_weather

SUN = (400.5, 500.5, 450.5)


def noaa_row(minute, *values, day=13):
    """Flags are 0 unless a value comes with one."""
    flagged = (value if isinstance(value, tuple) else (value, 0) for value in values)
    start = f" 2020 {152 + day}  6 {day} 19 {minute:2} 19.000  20.00"
    return start + "".join(f" {value:7.1f} {flag}" for value, flag in flagged) + "\n"


def surfrad(sun=SUN, day=13, latitude=40.0):
    rows = (
        noaa_row(minute, ghi, 90, 700, 100, *[0] * 11, 21.5, 50, 4.5, 270, 840, day=day)
        for minute, ghi in enumerate(sun, 1)
    )
    return f" Mesa Top\n   {latitude:.2f}  105.00 1600 m version 1\n" + "".join(rows)


def solrad(others=2):
    rows = (noaa_row(at, ghi, 700, 100, *[0] * others) for at, ghi in enumerate(SUN, 1))
    return " Mesa Top\n   40.00000 -105.00000 1600 -7  version 1\n" + "".join(rows)


def crn(latitude=40.0, minutes=(5, 10, 15)):
    return "".join(
        f"94000 20200613 19{minute:02} 20200613 12{minute:02}      3 -105.00 {latitude:7.2f}"
        f"    21.5     0.0 {ghi:6} 0    30.0 C 0    50 0 -99.000 -9999.0  1100 0   4.50 0\n"
        for minute, ghi in zip(minutes, SUN, strict=True)
    )


def srml(times=(1205, 1210, 1215)):
    rows = (f"165\t{t}\t{SUN[at % 3]}\t11\t4.5\t11\t700\t12\n" for at, t in enumerate(times))
    return "94000\t2020\t1000\t0\t9210\t0\t2011\t0\n" + "".join(rows)


def bsrn(month=6):
    station = f" -1 -1 -1\n 13  4\nMesa Top\n{'XXX':21}XXX\n{'XXX':16}XXX\n"
    station += " 130.000  75.000 1600 XXXXX\n -1 -1 -1\n"
    rows = (
        f" 13 {1140 + at:4} {ghi:6}   0.1    0    0    700   0.0    0    0\n"
        f"{'':8}    100   0.2    0    0    348   0.3  347  349     21.5  50.0  840\n"
        for at, ghi in enumerate(SUN)
    )
    return (
        f"*U0001\n 99 {month:2} 2020  1\n*U0004\n{station}*U0100\n{''.join(rows)}"
        "*U0300\n 13 1140     80   0.1    0    0    400   0.0    0    0\n"
    )


SITE = {"latitude": 40, "longitude": -105, "utc_offset": -7}
AIR = {"temperature": 21.5, "pressure": 84000}
NETWORKS = {
    "SURFRAD": (
        surfrad(), 60, SITE | {"place": "Mesa Top", "elevation": 1600, "wind_height": 10},
        AIR | {"dni": 700, "dhi": 100, "wind_speed": 4.5, "wind_direction": 270},
    ),
    "SOLRAD": (solrad(), 60, SITE | {"place": "Mesa Top"}, {"dni": 700, "dhi": 100}),
    "SOLRAD with more instruments": (solrad(5), 60, SITE, {"dni": 700, "dhi": 100}),
    "CRN": (crn(), 300, SITE | {"wind_height": 1.5}, {"temperature": 21.5, "wind_speed": 4.5}),
    "SRML": (srml(), 300, {}, {"wind_speed": 4.5, "dni": 700}),
    "BSRN": (bsrn(), 60, SITE | {"elevation": 1600}, AIR | {"dni": 700, "dhi": 100}),
}  # fmt: skip


@pytest.mark.parametrize("name", NETWORKS)
def test_each_network(write, name):
    text, step, site, others = NETWORKS[name]
    path = write(text.replace("\n", "\r\n"))
    record = read_weather(path).record
    assert (record.start, record.step) == (datetime(2020, 6, 13, 12), step)
    assert site.items() <= record.facts.items()
    assert record.columns["ghi"] == pytest.approx(SUN)
    assert {key: values[0] for key, values in record.columns.items() if key != "ghi"} == others
    assert guess_kind(path) == "weather"


@pytest.mark.parametrize("name", ["SURFRAD", "SOLRAD", "CRN", "SRML"])
def test_other_spacing_does_not_move_the_columns(write, name):
    text = "".join("  ".join(line.split()) + "\t\n\n" for line in NETWORKS[name][0].splitlines())
    text = text.replace("\n\n", "\n", 1)
    assert read_weather(write(text)).record.columns["ghi"] == pytest.approx(SUN)


def test_a_title_above(write):
    record = read_weather(write("Our nearest station\n\n" + surfrad())).record
    assert (record.facts["place"], record.columns["ghi"][0]) == ("Mesa Top", 400.5)


def test_columns_are_counted_as_the_file_has_them(write):
    for text, column, value in ((surfrad(), "11", 90), (srml(), "column 7", 700)):
        record = read_weather(write(text), ReadOptions(ghi_column=column)).record
        assert record.columns["ghi"][0] == value


def test_missing_and_wrong_values_are_gaps_and_doubtful_ones_are_kept(write):
    reading = read_weather(write(surfrad([100, (-9999.9, 1), (900, 1), 400, (800, 2)])))
    assert reading.record.columns["ghi"] == pytest.approx([100, 200, 300, 400, 800])
    assert "Left out 1 value of 'GHI (W/m2)' flagged as wrong." in reading.assumptions
    assert [(finding.kind, finding.steps) for finding in reading.quality] == [("gap", 2)]


def test_files_joined_end_to_end(write):
    text = surfrad() + surfrad([300, 5000, 320], day=14)
    reading = read_weather(write(text), ReadOptions(column="none", gaps="zero"))
    assert reading.record.columns["ghi"][1440:] == pytest.approx([300, 310, 320])
    assert any("'5000.0' in row 9" in finding.message for finding in reading.quality)
    months = read_weather(write(bsrn() + bsrn(7)), ReadOptions(gaps="zero")).record
    assert months.columns["ghi"][30 * 1440 :] == pytest.approx(SUN)


def test_a_long_file_is_read_in_parts_that_keep_its_step(write, monkeypatch):
    monkeypatch.setattr(pvlib_stations, "_ROWS_AT_ONCE", 2)
    record = read_weather(write(srml([1245, 1250, 1255, 1300, 1305, 1310]))).record
    assert (record.start, record.step) == (datetime(2020, 6, 13, 12, 40), 300)
    assert record.columns["ghi"] == pytest.approx(SUN * 2)


def test_a_last_row_cut_short(write):
    reading = read_weather(write(surfrad()[:-30]))
    assert reading.record.columns["ghi"] == pytest.approx(SUN[:2])
    assert "Row 5, a last one, is not whole and was left out." in reading.assumptions


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (surfrad().replace("500.5 0", "500.5"), "row 4: this row has 47 values where the others"),
        (surfrad().replace("500.5", "5o0.5"), "row 4: '5o0.5' in column 'GHI"),
        (surfrad().replace("19  3 19", "39  3 19"), "row 5: .* is not a row of a SURFRAD"),
        (surfrad().replace("450.5", "½"), "row 5: .* is not a row of a SURFRAD"),
        (surfrad().replace("19  1 19", "39  1 19"), "row 3: this row, the next or a line above"),
        (surfrad() + surfrad(day=14, latitude=44), "row 8: another station"),
        (surfrad([]), "no measurements"),
        (solrad().replace("450.5", "450.5000001"), "row 5: .* is not a row of a SOLRAD"),
        (crn().replace("450.5", "45x.5"), "row 3: .* is not a row"),
        (crn() + crn(44, (20, 25, 30)), "row 4: .* like those above"),
    ],
    ids=lambda value: "" if "\n" in value else value[:20],
)
def test_damage_is_named_by_its_row(write, text, message):
    with pytest.raises(FileError, match=message):
        read_weather(write(text))


def test_too_long_a_record_is_refused(write, monkeypatch):
    monkeypatch.setattr(pvlib_stations, "_LARGEST", 2**20)
    with pytest.raises(FileError, match="SURFRAD record may have 1 MiB at most"):
        read_weather(write(surfrad() * 2000))


def test_no_room_for_a_temporary_file(write, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    with pytest.raises(FileError, match="needs a temporary file"):
        read_weather(write(surfrad([1, 2, 3])))
