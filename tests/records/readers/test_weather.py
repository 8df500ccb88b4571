from datetime import datetime

import pytest

from windwright.records.readers import QuestionError, ReadOptions, guess_kind, read_weather


def hourly(heading, *cells):
    return "\n".join(
        [f"time,{heading}", *(f"2025-01-01 {h:02}:00,{c}" for h, c in enumerate(cells))]
    )


@pytest.mark.parametrize(
    ("heading", "cell", "key", "expected"),
    [
        ("Wind (mph)", 10, "wind_speed", 4.4704),
        ("WS_kmh_Avg", 36, "wind_speed", 10),
        ("Wind speed [kt]", 10, "wind_speed", 5.1444),
        ("Windgeschwindigkeit in m/s", 4, "wind_speed", 4),
        ("VELOCIDADE DO VENTO (m/s)", 4, "wind_speed", 4),
        ("Temp (°F)", 50, "temperature", 10),
        ("temperature", 288, "temperature", 14.85),
        ("pressure", 1013.25, "pressure", 101325),
        ("pressure", 29.92, "pressure", 101321),
        ("Global radiation (J/cm2)", 180, "ghi", 500),
        ("GHI (kWh/m²)", 0.5, "ghi", 500),
        ("Wind direction", "SSW", "wind_direction", 202.5),
    ],
)
def test_units(write, heading, cell, key, expected):
    record = read_weather(write(hourly(heading, cell, cell))).record
    assert record.columns[key] == pytest.approx([expected] * 2, rel=1e-4)


def test_bare_pressure_and_temperature_give_standard_air(write):
    air = read_weather(write(hourly("wind,temp,pressure", *["5,288,1013.25"] * 2))).record.columns
    density = air["pressure"] / (287.05 * (air["temperature"] + 273.15))
    assert density == pytest.approx(1.225, abs=0.001)


@pytest.mark.parametrize(
    ("heading", "option"), [("temperature", "temperature_unit"), ("wind (Bft)", "unit")]
)
def test_a_doubtful_unit_is_a_question(write, heading, option):
    with pytest.raises(QuestionError) as asked:
        read_weather(write(hourly(heading, 68, 70)))
    assert asked.value.option == option


def test_decoys_are_passed_over(write):
    heading = "Wind Chill,Gust (m/s),Dew Point (C),Sea level pressure (hPa),Wind (m/s),Temp (C)"
    record = read_weather(write(hourly(heading, *["1,2,3,1013,5,6"] * 2))).record
    assert {key: v[0] for key, v in record.columns.items()} == {"wind_speed": 5, "temperature": 6}


def test_heights(write):
    path = write(hourly("Spd40m,Spd80m,Spd80mStd,Dir38m,Dir78m", *["5,6,1,10,20"] * 2))
    record = read_weather(path).record
    assert record.facts["wind_height"] == 80
    firsts = {key: values[0] for key, values in record.columns.items()}
    assert firsts == {"wind_speed": 6, "wind_speed_40m": 5, "wind_direction": 20}
    assert read_weather(path, ReadOptions(height=40)).record.columns["wind_direction"][0] == 10
    with pytest.raises(QuestionError) as asked:
        read_weather(path, ReadOptions(height=60))
    assert asked.value.choices == ("40", "80")


SOURCES = {
    "reanalysis": (
        "valid_time,u100,v100,t2m,latitude,longitude\n"
        "2025-01-01 00:00:00,3,4,283.15,50,15\n2025-01-01 01:00:00,3,4,283.15,50,15\n",
        datetime(2025, 1, 1, 1),
    ),
    "dutch service": (
        "# FH : Hourly mean wind speed (in 0.1 m/s)\n# STN,YYYYMMDD,   HH,   DD,   FH,   FX,    T\n"
        "\n  260,20250101,   23,  200,   50,   90,  100\n"
        "  260,20250101,   24,  990,   50,   90,  100\n",
        datetime(2025, 1, 1, 23),
    ),
    "buoy": (
        "#YY  MM DD hh mm WDIR WSPD GST  ATMP  WTMP\n#yr  mo dy hr mn degT m/s  m/s  degC  degC\n"
        "2025 01 01 00 00 200  5.0  9.0  10.0 999.0\n2025 01 01 01 00 210  5.0 99.0  10.0 999.0\n",
        datetime(2025, 1, 1),
    ),
    "logger": (
        '"TOA5","Mast","CR300"\n"TIMESTAMP","RECORD","WS_Max","WS_Avg","PTemp","AirTC_Avg"\n'
        '"TS","RN","meters/second","meters/second","Deg C","Deg C"\n"","","Max","Avg","Smp","Avg"\n'
        '"2025-01-01 00:10:00",0,9,5,20,10\n"2025-01-01 00:20:00",1,9,5,"NAN",10\n',
        datetime(2025, 1, 1),
    ),
    "home station": (
        "\t\tTemp\tHi\tWind\tHi\nDate\tTime\tOut\tTemp\tSpeed\tSpeed\n"
        "1/13/25\t1:00 p\t10.0\t12.0\t5.0\t9.0\n1/13/25\t2:00 p\t10.0\t12.0\t5.0\t9.0\n",
        datetime(2025, 1, 13, 13),
    ),
    "brazilian service": (
        "LATITUDE:;-15,78\nLONGITUDE:;-47,92\n"
        "Data;Hora UTC;TEMPERATURA DO AR (°C);VENTO, RAJADA MAXIMA (m/s);VENTO, VELOCIDADE (m/s);\n"
        "2025/01/01;0300 UTC;10;9,1;5,0;\n2025/01/01;0400 UTC;10;8,2;5,0;\n",
        datetime(2025, 1, 1),
    ),
    "wind resource file": (
        "1,Town,TX,USA,2012,35.2,-101.9,1100,1,8760\nA model\nTemperature,Speed,Speed\n"
        "C,m/s,m/s\n80,80,100\n10,4,5\n10,4,5\n",
        None,
    ),
}


@pytest.mark.parametrize("source", SOURCES)
def test_a_wind_of_5_at_10_degrees(write, source):
    text, start = SOURCES[source]
    record = read_weather(write(text)).record
    assert record.start == start
    assert record.columns["wind_speed"] == pytest.approx([5, 5])
    assert record.columns["temperature"] == pytest.approx([10, 10])
    assert guess_kind(write(text)) == "weather"


def test_wind_towards_the_east_comes_from_the_west(write):
    record = read_weather(write(hourly("u10,v10", "5,0", "0,5"))).record
    assert record.columns["wind_direction"] == pytest.approx([270, 180])


@pytest.mark.parametrize("heading", ["CHP1 Temp [deg C]", "CR1000 Temp [deg C]", "Dome temp (K)"])
def test_an_instruments_own_temperature_is_not_the_airs(write, heading):
    record = read_weather(write(hourly(f"wind (m/s),{heading}", "4,30", "5,31"))).record
    assert set(record.columns) == {"wind_speed"}


def test_energyplus(write):
    head = "LOCATION,Málaga,-,ESP,SWEC,1,36.7,-4.5,1.0,7\nDATA PERIODS,1,1,Data,Sunday,1/1,12/31\n"
    row = "1999,1,1,{},60,?9,{},2,80,100000,0,0,300,400,500,100,0,0,0,0,90,{},5,5\n"
    rows = row.format(1, 10, 4) + row.format(2, 99.9, 999) + row.format(3, 12, 6)
    record = read_weather(write(head + rows, "a.epw", "latin-1")).record
    assert (record.start, record.facts["place"]) == (datetime(1999, 1, 1), "Málaga")
    assert {key: values[1] for key, values in record.columns.items()} == {
        "wind_speed": 5, "wind_direction": 90, "temperature": 11, "pressure": 100000,
        "ghi": 400, "dni": 500, "dhi": 100,
    }  # fmt: skip


def test_a_site_in_degrees_and_minutes(write):
    site = "Latitude: 33° 30' S\nLongitude = W 70.25\nElevation (ft): 1000\n\n"
    facts = read_weather(write(site + hourly("wind", 1, 2))).record.facts
    assert facts == {
        "origin": "data.csv",
        "latitude": -33.5,
        "longitude": -70.25,
        "elevation": 304.8,
    }
