"""Small files in the published layouts, and the same as people change them."""

import json
import re
import tempfile
from datetime import datetime, timedelta

import pvlib
import pytest

from windwright.errors import FileError
from windwright.records.readers import ReadOptions, guess_kind, pvlib_frames, read_weather

ROWS = [(11, 400, 3.5), (12, 500, 4.5), (13, 450, 6.5)]
"""The hour that each row starts with, its global radiation and its wind speed."""


def lines(form, rows=ROWS):
    return "".join(form.format(h=h, end=h + 1, ghi=g, wind=w) + "\n" for h, g, w in rows)


def tmy2_row(hour, ghi, wind):
    row = f" 880613{hour + 1:02}".ljust(142, "0")
    row = f"{row[:17]}{ghi:04}{row[21:67]}0200{row[71:84]}1000{row[88:]}"
    return f"{row[:95]}{round(wind * 10):03}{row[98:]}\n"


def pvgis_json(outputs, **inputs):
    inputs["location"] = {"latitude": 45.0, "longitude": 30.0, "elevation": 250.0}
    return json.dumps({"inputs": inputs, "outputs": outputs, "meta": {"inputs": {}}})


def pvgis_hourly(slope=0, azimuth="0 deg."):
    return (
        f"{PVGIS_SITE}Radiation database:\tPVGIS-SARAH3\n\n\nSlope: {slope} deg. \n"
        f"Azimuth: {azimuth}\ntime,Gb(i),Gd(i),Gr(i),H_sun,T2m,WS10m,Int\n"
        + "".join(f"19880613:{h - 2:02}10,{g - 100},100,0,60,20,{w},0.0\n" for h, g, w in ROWS)
        + "\nInt: 1 means solar radiation values are reconstructed\n"
    )


STATION = '700001,"PORT ÅLAND",XX,2.0,45.0,30.0,250'
PVGIS_SITE = "Latitude (decimal degrees):\t45.0\nLongitude (decimal degrees):\t30.0\n"
PVGIS_SITE += "Elevation (m):\t250\n"
EPW_HEAD = "COMMENTS 1,x\n" * 6 + "DATA PERIODS,1,1,Data,Sunday,1/1,12/31\n"
EPW_ROW = "1988,6,13,{end},60,?9,20,2,80,100000,0,0,300,{ghi},500,100,0,0,0,0,90,{wind}" + ",9" * 13
FILES = {
    "read_tmy3": f"{STATION}\nDate (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),GHI (W/m^2),Wspd (m/s)\n"
    + lines("06/13/1988,{end}:00,1200,{ghi},{wind}"),
    "read_tmy2": " 70001 PORT                   XX   2 N 45  0 E  30  0   250\n"
    + "".join(tmy2_row(*row) for row in ROWS),
    "read_epw": f"LOCATION,Åland,-,FIN,IWEC,1,45.0,30.0,2.0,250\n{EPW_HEAD}{lines(EPW_ROW)}",
    "read_nsrdb_psm4": "Source,Latitude,Longitude,Time Zone,Elevation,Local Time Zone,GHI Units\n"
    "NSRDB,45.0,30.0,0,250,2,w/m2\nYear,Month,Day,Hour,Minute,GHI,Wind Speed\n"
    + "".join(f"1988,6,13,{h - 2},30,{g},{w}\n" for h, g, w in ROWS),
    "read_solaranywhere": f'{STATION},"LatLon Resolution: 0.01 / Averaging Method: End of Period"\n'
    "ObservationTime(LST),Global Horizontal Irradiance (GHI) W/m2,WindSpeed (m/s)\n"
    + lines("06/13/1988 {end}:00,{ghi},{wind}"),
    "read_pvgis_hourly": pvgis_hourly(),
    "read_cams": "# Latitude (positive North, ISO 19115): 45.0\n"
    "# Longitude (positive East, ISO 19115): 30.0\n# Altitude (m): 250.00\n"
    "# Time reference: Universal time (UT)\n"
    "# Summarization (integration) period: 0 year 0 month 0 day 1 h 0 min 0 s\n"
    "# Observation period;TOA;Clear sky GHI;GHI\n"
    + "".join(
        f"1988-06-13T{h - 2:02}:00:00.0/1988-06-13T{h - 1}:00:00.0;1200;900;{g}\n"
        for h, g, _ in ROWS
    ),
}


@pytest.fixture
def calls(monkeypatch):
    """The names of pvlib's readers that have returned data."""
    names = []
    pvlib_frames._parse.cache_clear()

    def watched(name, function):
        def call(*arguments, **options):
            result = function(*arguments, **options)
            names.append(name)
            return result

        return call

    for name in dir(pvlib.iotools):
        if name.startswith("read_"):
            monkeypatch.setattr(pvlib.iotools, name, watched(name, getattr(pvlib.iotools, name)))
    return names


def assert_as_written(record):
    assert (record.start, record.step) == (datetime(1988, 6, 13, 11), 3600)
    assert record.columns["ghi"] == pytest.approx([400, 500, 450])
    if len(record.columns) > 1:
        assert record.columns["wind_speed"] == pytest.approx([3.5, 4.5, 6.5])
    site = [record.facts[key] for key in ("latitude", "longitude", "elevation", "utc_offset")]
    assert site == [45, 30, 250, 2]


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1", "utf-16"])
@pytest.mark.parametrize("reader", FILES)
def test_a_published_file_goes_through_pvlib(write, calls, reader, encoding):
    path = write(FILES[reader].replace("\n", "\r\n"), encoding=encoding)
    reading = read_weather(path)
    assert calls == [reader]
    assert any(sentence.endswith(", with pvlib.") for sentence in reading.assumptions)
    assert_as_written(reading.record)
    assert guess_kind(path) == "weather"


CHANGES = {
    "semicolons": lambda text: re.sub(",(?! )", ";", text).replace(".5\n", ",5\n"),
    "tabs": lambda text: text.replace(";", "\t") if "# " in text else text.replace(",", "\t"),
    "a note below": lambda text: text + "\nChecked by the county © 2024\n",
    "spaced rows": lambda text: text.replace("\n1988", "\n\n1988").replace("\n06/", "\n\n06/"),
}


@pytest.mark.parametrize(
    ("reader", "change"),
    [(r, c) for r in FILES for c, changed in CHANGES.items() if changed(FILES[r]) != FILES[r]],
)
def test_a_file_saved_again_gives_the_same_under_the_same_names(write, reader, change):
    published = read_weather(write(FILES[reader]))
    again = read_weather(write(CHANGES[change](FILES[reader])))
    assert_as_written(again.record)
    assert again.record.facts == published.record.facts
    assert [c.name for c in again.columns] == [c.name for c in published.columns]


def test_a_repeated_heading_is_numbered(write, calls):
    text = FILES["read_tmy3"].replace("(m/s)\n", "(m/s),Wspd (m/s)\n").replace(".5\n", ".5,9\n")
    record = read_weather(write(text), ReadOptions(column="Wspd (m/s) #2")).record
    assert (calls, record.columns["wind_speed"].tolist()) == (["read_tmy3"], [9, 9, 9])


@pytest.mark.parametrize("separator", ",;")
def test_an_epw_with_several_rows_an_hour(write, calls, separator):
    text = "LOCATION,Port,-,FIN,IWEC,1,45.0,30.0,2.0,250\n" + EPW_HEAD.replace("S,1,1,", "S,1,4,")
    for at in range(96):
        row = EPW_ROW.replace(",60,", f",{at % 4 * 15 + 15},")
        text += lines(row, [(at // 4, 0, at / 8)])
    record = read_weather(write(text.replace(",", separator))).record
    assert calls == (["read_epw"] if separator == "," else [])
    assert (record.start, record.step) == (datetime(1988, 6, 13), 900)
    assert record.columns["wind_speed"].tolist() == [at / 8 for at in range(96)]


def test_a_place_keeps_its_accents(write):
    assert read_weather(write(FILES["read_tmy3"])).record.facts["place"] == "Port Åland"


@pytest.mark.parametrize(
    ("reader", "good", "bad", "message"),
    [
        ("read_tmy3", ",4.5", ",calmish", "row 4: 'calmish' in column 'Wspd"),
        ("read_tmy3", ",4.5", ",4½", "row 4: '4½'"),
        ("read_tmy3", "06/13/1988,13", "06/31/1988,13", "row 4: '06/31/1988'"),
        ("read_epw", ",4.5", ",4.5.1", "row 10: '4.5.1'"),
        ("read_nsrdb_psm4", ",4.5", ",4,5", "row 5: .* more cells"),
        ("read_tmy2", "0500", "05x0", "row 3: '05x0'"),
    ],
)
def test_damage_is_named_by_its_row(write, reader, good, bad, message):
    with pytest.raises(FileError, match=message):
        read_weather(write(FILES[reader].replace(good, bad)))


def test_the_quality_report_counts_blank_lines_in_a_rows_number(write, calls):
    text = FILES["read_tmy3"].replace(",4.5", ",123.5").replace("\n06/", "\n\n06/")
    reading = read_weather(write(text))
    assert calls == ["read_tmy3"]
    assert "'123.5' in row 6" in reading.quality[0].message
    assert reading.record.columns["wind_speed"] == pytest.approx([3.5, 5, 6.5])


def test_rows_that_pvlib_would_pass_over_are_read(write):
    one_line_short = FILES["read_epw"].replace("COMMENTS 1,x\n", "", 1)
    assert_as_written(read_weather(write(one_line_short)).record)
    parted = pvgis_hourly().replace("\n19880613:11", "\n\n19880613:11")
    assert_as_written(read_weather(write(parted)).record)


def test_a_name_like_an_address_is_a_file(write, monkeypatch):
    monkeypatch.chdir(write(FILES["read_epw"], "http.epw").parent)
    assert "with pvlib" in read_weather("http.epw").assumptions[0]


def test_a_typical_year_needs_no_temporary_folder(write, monkeypatch, tmp_path, calls):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    assert_as_written(read_weather(write(FILES["read_tmy3"])).record)
    assert not calls


def test_another_option_does_not_parse_again(write, calls):
    path = write(FILES["read_tmy2"])
    read_weather(path)
    assert read_weather(path, ReadOptions(height=30)).record.facts["wind_height"] == 30
    assert calls == ["read_tmy2"]


@pytest.mark.parametrize("form", ["csv", "json", "epw"])
def test_pvgis_typical_years_are_in_utc_in_every_format(write, calls, form):
    times = [datetime(2007, 1, 1) + timedelta(hours=hour) for hour in range(8760)]
    sun = {time: 600 - 100 * abs(time.hour - 10) if 5 < time.hour < 15 else 0 for time in times}
    if form == "csv":
        text = PVGIS_SITE + "month,year\n" + "".join(f"{m},2007\n" for m in range(1, 13))
        text += "time(UTC),T2m,G(h),WS10m\n"
        text += "".join(f"{time:%Y%m%d:%H%M},9.5,{sun[time]},4.5\n" for time in times)
    elif form == "json":
        rows = [
            {"time(UTC)": f"{time:%Y%m%d:%H%M}", "T2m": 9.5, "G(h)": sun[time], "WS10m": 4.5}
            for time in times
        ]
        text = pvgis_json({"months_selected": [], "tmy_hourly": rows})
    else:
        text = f"LOCATION,unknown,-,unknown,ECMWF/ERA,unknown,45.0,30.0,2,250\n{EPW_HEAD}"
        for time in times:
            row = EPW_ROW.replace("1988,6,13", f"2007,{time.month},{time.day}")
            text += lines(row, [(time.hour, sun[time], 4.5)])
    record = read_weather(write(text)).record
    assert calls == ["read_epw" if form == "epw" else "read_pvgis_tmy"]
    assert (record.start + timedelta(hours=int(record.columns["ghi"].argmax()))).hour == 12
    assert "place" not in record.facts


@pytest.mark.parametrize(("slope", "azimuth"), [(30, "0 deg."), (0.5, "0 deg."), (0, "-")])
def test_sun_on_a_tilted_or_tracking_plane_is_not_the_sites(write, slope, azimuth):
    reading = read_weather(write(pvgis_hourly(slope, azimuth)))
    assert set(reading.record.columns) == {"wind_speed", "temperature"}
    assert "fixed slope of 0" in " ".join(reading.assumptions)


def test_a_level_plane_in_json(write, calls):
    rows = [
        {"time": f"19880613:{h - 2:02}10", "G(i)": g, "H_sun": 60, "WS10m": w, "Int": 0.0}
        for h, g, w in ROWS
    ]
    plane = {name: {"value": 0, "optimal": False} for name in ("slope", "azimuth")}
    text = pvgis_json({"hourly": rows}, mounting_system={"fixed": plane})
    assert_as_written(read_weather(write(text)).record)
    assert calls == ["read_pvgis_hourly"]


def test_pvgis_keeps_its_clock_with_its_columns_in_another_order(write):
    rows = [{"H_sun": 60, "WS10m": w, "time": f"19880613:{h - 2:02}10"} for h, _, w in ROWS]
    record = read_weather(write(pvgis_json({"hourly": rows}))).record
    assert record.start == datetime(1988, 6, 13, 11)


@pytest.mark.parametrize("latitude", ["null", '"n/a"'])
def test_a_position_that_is_no_number_is_left_out(write, latitude):
    rows = [{"time": f"19880613:{h}10", "H_sun": 60, "WS10m": w, "Int": 0} for h, _, w in ROWS]
    facts = read_weather(write(pvgis_json({"hourly": rows}).replace("45.0", latitude))).record.facts
    assert (facts.get("latitude"), facts["longitude"]) == (None, 30)


def test_a_flag_is_no_measurement_whatever_its_legend_mentions(write):
    text = "Filled: 1 means solar radiation was estimated\n\ntime,wind (m/s),Filled\n"
    record = read_weather(write(text + lines("1988-06-13 {h}:00,{wind},1"))).record
    assert set(record.columns) == {"wind_speed"}


@pytest.mark.parametrize("separator", ",;")
@pytest.mark.parametrize(
    ("headings", "row"),
    [("DATE (MM/DD/YYYY),MST", "06/13/1988,{h}:00"), (",Year,DOY,MST", "0,1988,165,{h}00")],
)
def test_midc_heads_the_time_with_its_zone(write, calls, headings, row, separator):
    text = f"{headings},Global Horiz [W/m^2]\n" + lines(row + ",{ghi}")
    record = read_weather(write(text.replace(",", separator))).record
    assert calls == (["read_midc"] if separator == "," else [])
    assert (record.start, record.facts["utc_offset"]) == (datetime(1988, 6, 13, 11), -7)
    assert record.columns["ghi"] == pytest.approx([400, 500, 450])


def test_solaranywhere_may_stamp_the_middle(write):
    text = FILES["read_solaranywhere"].replace("End of", "Middle of").replace(":00,", ":30,")
    assert read_weather(write(text)).record.start == datetime(1988, 6, 13, 12)
