"""One load, written in many ways: 1.5, 2.25, 3 and 0.5 kW from midnight on 13 January 2025."""

import gzip
import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

from windwright.errors import FileError
from windwright.records.readers import QuestionError, ReadOptions, read_load

VALUES = [1.5, 2.25, 3.0, 0.5]
START = datetime(2025, 1, 13)


def rows(form):
    return "".join(
        form.format(h=hour, e=hour + 1, v=value, c=str(value).replace(".", ","), w=value * 1000)
        + "\n"
        for hour, value in enumerate(VALUES)
    )


BODY = rows("2025-01-13 {h:02}:00,{v}")
PLAIN = "time,load (kW)\n" + BODY
LAYOUTS = {
    "plain": PLAIN,
    "no header": BODY,
    "no last line end": PLAIN.strip(),
    "windows line ends": PLAIN.replace("\n", "\r\n"),
    "old mac line ends": PLAIN.replace("\n", "\r"),
    "double spaced": PLAIN.replace("\n", "\n\n"),
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", " | "),
    "blanks": "date time load (kW)\n" + rows("2025-01-13  {h:02}:00   {v}"),
    "blanks under one time heading": "time   load (kW)\n" + rows("2025-01-13 {h:02}:00   {v}"),
    "declared separator": "sep=;\n" + PLAIN.replace(",", ";"),
    "decimal commas": "Zeit;Last (kW);\n" + rows("13.01.2025 {h:02}:00;{c};"),
    "quoted decimal commas": "time,kW\n" + rows('"2025-01-13 {h:02}:00","{c}"'),
    "thousands": "time,W\n" + rows('2025-01-13 {h:02}:00,"{w:,.1f}"'),
    "units in cells": "time,use\n" + rows("2025-01-13 {h:02}:00,{w} W"),
    "unit in a column": "time,use,unit\n" + rows("2025-01-13 {h:02}:00,{w},Wh"),
    "unit in the title": "Consumption in Wh\ntime,value\n" + rows("2025-01-13 {h:02}:00,{w}"),
    "unit split into words": "time,Use (k Wh)\n" + BODY,
    "units row": "time,load\n,W\n" + rows("2025-01-13 {h:02}:00,{w}"),
    "legend": "# P: demand (W)\n# time,P\n" + rows("2025-01-13 {h:02}:00,{w}"),
    "title and footer": f"Meter 7, shed\nFrom,2025-01-01\n\n{PLAIN}Total,7.25\n(c) 2025 Us\n",
    "repeated header": PLAIN.replace("2025-01-13 02", "time,load (kW)\n2025-01-13 02"),
    "remark inside": PLAIN.replace("2025-01-13 02", "# restarted\n2025-01-13 02"),
    "second table": PLAIN + "\ntime,daily use (kWh)\n2025-01-13,7.25\n",
    "note over two lines": "time,kW,note\n" + rows('2025-01-13 {h:02}:00,{v},"a,\nb"'),
    "stray quote": "time,note,kW\n" + rows('2025-01-13 {h:02}:00,12" pipe,{v}'),
    "row numbers": ",time,value\n" + rows("{h},2025-01-13 {h:02}:00,{v}"),
    "newest first": "time,kW\n" + "".join(reversed(BODY.splitlines(keepends=True))),
    "duplicates": PLAIN + BODY,
    "american": "Date,Time,kW\n" + rows("1/13/25,{h}:00 AM,{v}").replace(",0:", ",12:"),
    "month names": "time,kW\n" + rows('"Mon, 13 Jan 2025 {h:02}:00:00",{v}'),
    "month name first": "time;kW\n" + rows("January 13, 2025 {h}:00;{v}"),
    "short year": "time,kW\n" + rows("13-Jan-25 {h}:00,{v}"),
    "fractions": "time,kW\n" + rows("2025-01-13T{h:02}:00:00.000+01:00,{v}"),
    "compact": "date,kW\n" + rows("20250113{h:02},{v}"),
    "compact with a T": "date,kW\n" + rows("20250113T{h:02}00,{v}"),
    "parts": "Year,Month,Day,Hour,kW\n" + rows("2025,1,13,{h},{v}"),
    "parts with odd names": "a,b,c,d,e,kW\n" + rows("2025,01,13,{h:02},00,{v}"),
    "beside apparent power": "time,Demand (kVA),Energy (kWh)\n" + rows("2025-01-13 {h}:00,9,{v}"),
    "day of year": "YEAR,DOY,HR,kW\n" + rows("2025,13,{h},{v}"),
    "hour ending": "Date,Hour Ending,kW\n" + rows("01/13/2025,{e},{v}"),
    "periods": "Date,Period,kWh\n" + rows("2025-01-13,{e},{v}"),
    "ranges": "Date,Time,kW\n" + rows("2025-01-13,{h:02}:00 - {e:02}:00,{v}"),
    "ranges of dates": "MTU,kW\n" + rows("13.01.2025 {h:02}:00 - 13.01.2025 {e:02}:00,{v}"),
    "end before start": "End,Start,kW\n" + rows("2025-01-13 {e}:00,2025-01-13 {h}:00,{v}"),
    "epoch": "timestamp,kW\n"
    + "".join(f"{1736726400 + 3600 * h},{v}\n" for h, v in enumerate(VALUES)),
    "spreadsheet days": "Date,kW\n"
    + "".join(f"{45670 + h / 24:.6f},{v}\n" for h, v in enumerate(VALUES)),
    "drifting clock": PLAIN.replace("01:00", "00:59:58").replace("02:00", "02:00:01"),
}


def assert_is_the_load(path, **options):
    record = read_load(path, ReadOptions(**options)).record
    assert (record.start, record.step) == (START, 3600)
    assert record.columns["value"] == pytest.approx(VALUES)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(write, layout):
    assert_is_the_load(write(LAYOUTS[layout]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encoding(write, encoding):
    path = write("time,Zähler (kW)\n" + BODY, encoding=encoding)
    assert_is_the_load(path, column="Zähler")


def test_gzip_and_zip(write):
    assert_is_the_load(write(gzip.compress(PLAIN.encode()), "a.csv.gz"))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("about.txt", "A meter")
        archive.writestr("data.csv", PLAIN)
    assert_is_the_load(write(packed.getvalue(), "a.zip"))


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Meter")
    sheet.append(["Site", 12, "Phase", 3, "Feeder", 7])
    sheet.append(["time", "kW"])
    for hour, value in enumerate(VALUES):
        sheet.append([START.replace(hour=hour), value])
    book.save(tmp_path / "a.xlsx")
    assert_is_the_load(tmp_path / "a.xlsx")
    book.copy_worksheet(sheet)
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(QuestionError) as asked:
        read_load(tmp_path / "a.xlsx")
    assert asked.value.choices == ("Meter", "Meter Copy")
    assert_is_the_load(tmp_path / "a.xlsx", sheet="Meter")


@pytest.mark.parametrize(
    "text",
    [
        rows("{v}"),
        rows("{c}"),
        "Last (kW)\n" + rows("{c}"),
        "hour,kW\n" + rows("{e},{v}"),
        rows("{h},{v}"),
        "Shed, 2025\nload\nW\n" + rows("{w}"),
        "time,kW\n" + rows("{h}:00,{v}"),
    ],
)
def test_no_dates(write, text):
    record = read_load(write(text)).record
    assert (record.start, record.step) == (None, 3600)
    assert record.columns["value"] == pytest.approx(VALUES)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("2.25", "two"), r"data.csv, row 3: 'two' in column 'load \(kW\)'"),
        (PLAIN.replace("01-13 01", "02-30 01"), "row 3: '2025-02-30 01:00'"),
        (PLAIN.replace("02:00", "25:00"), "row 4: '2025-01-13 25:00'"),
        (PLAIN.replace("2025-01-13 00:00", "noon"), "row 2: 'noon'"),
        (PLAIN.replace("2025-01-13 03", "2125-01-13 03"), "row 5: 2125-01-13"),
        (PLAIN.replace("03:00", "03:0o"), "row 5: '2025-01-13 03:0o'"),
        (PLAIN.replace("2.25", "2,25"), "row 3: .* more cells"),
        ("a b kW\n1 2 3\n2 4\n3 5 6\n", "row 3: this row has 2 values"),
        ("", "empty"),
        ("kW\nabout 1.5\n2\n3\n", "row 2: .about 1.5"),
        ("Account,12\nService,34\n\ndate,kW\n", "no table"),
        ("time,kW\n", "no table"),
        ("%PDF-1.7", "PDF"),
    ],
)
def test_a_mistake_names_its_row_and_value(write, text, message):
    with pytest.raises(FileError, match=message):
        read_load(write(text))


def test_a_comma_that_may_be_either_is_a_question(write):
    path = write("hour;W\n1;1,250\n2;2,500\n")
    with pytest.raises(QuestionError) as asked:
        read_load(path)
    assert asked.value.option == "decimal"
    values = read_load(path, ReadOptions(decimal="point")).record.columns["value"]
    assert values == pytest.approx([1.25, 2.5])
