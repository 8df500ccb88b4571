"""One known load and one known wind, written as utilities, loggers and weather services write."""

from datetime import datetime, timedelta

import pytest

from windwright.records.readers import guess_kind, read_load, read_weather

START = datetime(2025, 1, 13)
HOUR = timedelta(hours=1)
HOURS = range(72)
POWERS = [1 + n * 7 % 24 / 8 + n // 24 / 2 for n in HOURS]
SPEEDS = [3 + n % 24 / 4 + n // 24 for n in HOURS]
DAYS = [(START + 24 * day * HOUR, POWERS[24 * day : 24 * day + 24]) for day in range(3)]


def load(heading, line):
    """``line`` writes the row of an hour's start and its kW."""
    return "\n".join([heading, *(line(START + n * HOUR, POWERS[n]) for n in HOURS)])


def wind(heading, line):
    return "\n".join([heading, *(line(START + n * HOUR, SPEEDS[n]) for n in HOURS)])


def joined(values, scale=1):
    return ",".join(f"{value * scale:g}" for value in values)


def comma(value):
    return f"{value:g}".replace(".", ",")


def channel(suffix, unit, scale):
    days = (f"300,{day:%Y%m%d},{joined(kw, scale)},A,,,20250201000000," for day, kw in DAYS)
    return "\n".join([f"200,6001234567,E1B1Q1,1,{suffix},N1,123,{unit},60,", *days])


def today(time):
    return sum(DAYS[time.day - 13][1][: time.hour + 1])


LOADS = {
    "German thousands": load(
        "Zeit;Leistung (W)", lambda t, p: f"{t:%d.%m.%Y %H:%M};{p * 1000:,.0f}".replace(",", ".")
    ),
    "American thousands": load(
        "Date,Load (W)", lambda t, p: f'{t:%m/%d/%Y %I:%M %p},"{p * 1000:,.0f}"'
    ),
    "kWh x 1000": load("Time,Energy (kWh x 1000)", lambda t, p: f"{t},{p / 1000:.6f}"),
    "1000 kWh": load("Time;Energy (1,000 kWh)", lambda t, p: f"{t};{p / 1e3:.6f}"),
    "thousands of kWh": load("Time,Use in thousands of kWh", lambda t, p: f"{t},{p / 1000:.6f}"),
    "a factor apart": load("Time,Load (kW) (x10)", lambda t, p: f"{t},{p / 10:.4f}"),
    "a factor in the units row": load("Time,Load\n,10^3 W", lambda t, p: f"{t},{p}"),
    "a factor in the title": load("Use in 1000 kWh\nTime,Use", lambda t, p: f"{t},{p / 1000:.6f}"),
    "a number that is no factor": load("Time,Flat 100 kWh", lambda t, p: f"{t},{p}"),
    "a word that is no factor": load("Time,Thousand Oaks X 2 (kW)", lambda t, p: f"{t},{p}"),
    "Russian": load("Дата;Мощность, Вт", lambda t, p: f"{t:%d.%m.%Y %H:%M};{p * 1000:.0f}"),
    "Russian thousands": load("Дата;Потребление, тыс. кВт·ч", lambda t, p: f"{t};{p / 1000:.6f}"),
    "gigajoules": load("Time,Energy_GJ", lambda t, p: f"{t},{p * 0.0036:.7f}"),
    "Chinese": load("时间,功率(瓦)", lambda t, p: f"{t:%Y/%m/%d %H:%M},{p * 1000:.0f}"),
    "watts in the title": load("All values in watts\nTime,Load", lambda t, p: f"{t},{p * 1000}"),
    "date once": load(
        "Date,Time,Load kW", lambda t, p: f"{'' if t.hour else t.date()},{t:%H:%M},{p}"
    ),
    "date once, with hours": load(
        "Date,Hour,kW", lambda t, p: f"{'' if t.hour else t.date()},{t.hour},{p}"
    ),
    "day once": load(
        "Year,Month,Day,Hour,kW",
        lambda t, p: f"{',,' if t.hour else f'{t:%Y,%m,%d}'},{t.hour},{p}",
    ),
    "AM and PM apart": load("Date,Time,AM/PM,kW", lambda t, p: f"{t:%Y-%m-%d,%I:%M,%p},{p}"),
    "AM and PM after the date": load("Time,,kW", lambda t, p: f"{t:%Y-%m-%d %I:%M,%p},{p}"),
    "AM and PM after an hour": load("Date,Hour,Half,kW", lambda t, p: f"{t:%Y-%m-%d,%I,%p},{p}"),
    "a column for each day": "\n".join(
        [
            "Load in kW\nHour," + ",".join(f"{day:%Y-%m-%d}" for day, _ in DAYS),
            *(f"{hour}:00,{joined(POWERS[hour::24])}" for hour in range(24)),
        ]
    ),
    "NEM12": "\n".join(
        [
            "100,NEM12,202502010000,MDP,RETAIL",
            *(channel("B1", "kWh", 0.1), channel("E1", "WH", 1000), channel("Q1", "kVArh", 3)),
            "900",
        ]
    ),
    "Enedis": load(
        "Identifiant PRM;Type de donnees;Unite\n123456;Courbe de charge;W\nHorodate;Valeur",
        lambda t, p: f"{t + HOUR:%Y-%m-%dT%H:%M:%S}+01:00;{p * 1000:.0f}",
    ),
    "ESB Networks": load(
        "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time",
        lambda t, p: "\n".join(
            f"10000000001,31,{value},Active {way} Interval (kW),{t + HOUR:%d-%m-%Y %H:%M}"
            for way, value in (("Export", 0.2), ("Import", p))
        ),
    ),
    "Spanish distributors": load(
        "CUPS;Fecha;Hora;AE_kWh;AS_KWh;REAL/ESTIMADO",
        lambda t, p: f"ES0031400000000000TF;{t:%d/%m/%Y};{t.hour + 1};{comma(p)};0;R",
    ),
    "Octopus": load(
        "Consumption (kWh), Estimated Cost Inc. Tax (p), Start, End",
        lambda t, p: f"{p}, {p * 25}, {t.isoformat()}+00:00, {(t + HOUR).isoformat()}+00:00",
    ),
    "Fluvius": load(
        "Van (datum);Van (tijdstip);Tot (datum);Tot (tijdstip);Register;Volume;Eenheid",
        lambda t, p: "\n".join(
            f"{t:%d-%m-%Y;%H:%M:%S};{t + HOUR:%d-%m-%Y;%H:%M:%S};{way};{comma(value)};kWh"
            for way, value in (("Afname", p), ("Injectie", 0.5))
        ),
    ),
    "Fingrid": load(
        "Mittauspisteen tunnus;Resoluutio;Yksikkötyyppi;Alkuaika;Määrä;Laatu",
        lambda t, p: f"643000000000000001;PT1H;kWh;{t.isoformat()}Z;{comma(p)};OK",
    ),
    "Elhub": load(
        "Fra;Til;KWH 60 Forbruk;Kvalitet",
        lambda t, p: f"{t:%d.%m.%Y %H:%M};{t + HOUR:%d.%m.%Y %H:%M};{comma(p)};Avlest",
    ),
    "Tokyo Electric": load(
        "2025/1/16 5:40 UPDATE\n\nDATE,TIME,実績(万kW)",
        lambda t, p: f"{t.year}/{t.month}/{t.day},{t.hour}:00,{p / 10_000:.7f}",
    ),
    "EnergyPlus": load(
        "Date/Time,Electricity:Facility [J](Hourly)",
        lambda t, p: f" {t:%m/%d/%Y}  {t.hour + 1:02}:00:00,{p * 3.6e6}",
    ),
    "a counter that restarts each day": load(
        "Time,Energy today (kWh)", lambda t, p: f"{t + HOUR},{today(t)}"
    ),
}

WINDS = {
    "miles per hour in the title": wind(
        "Wind survey. Speeds in miles per hour.\nTime,Wind speed",
        lambda t, v: f"{t},{v / 0.44704:.3f}",
    ),
    "knots in a footer": wind("Time,Wind", lambda t, v: f"{t},{v * 3600 / 1852:.3f}")
    + "\nNote: all speeds are in knots.",
    "Russian": wind("Дата;Скорость ветра, км/ч", lambda t, v: f"{t:%d.%m.%Y %H:%M};{v * 3.6:.2f}"),
    "French": wind("Date;Vitesse du vent (nœuds)", lambda t, v: f"{t};{v * 3600 / 1852:.3f}"),
    "a unit run into the name": wind("Time,WindSpeedKMH", lambda t, v: f"{t},{v * 3.6:.2f}"),
    "a column of units": wind("Time,Wind,Unit", lambda t, v: f"{t},{v / 0.44704:.3f},mph"),
    "Dutch": wind("Datum;Windsnelheid km/u", lambda t, v: f"{t};{v * 3.6:.2f}"),
    "Met Éireann": wind(
        "Station Name: TEST\nStation Height: 71 M\n\ndate:  -  Date and Time (utc)\n"
        "temp:  -  Air Temperature (C)\nwdsp:  -  Mean Wind Speed (knot)\n"
        "wddir:  -  Predominant Wind Direction (degree)\n\ndate,ind,temp,ind,wdsp,ind,wddir",
        lambda t, v: f"{t:%d-%b-%Y %H:%M},0,{v},2,{v * 3600 / 1852:.3f},2,{v * 20}".lower(),
    ),
    "SMHI": wind(
        "Stationsnamn;Stationsnummer;Mäthöjd (meter över marken)\nAbisko;188790;10.0\n\n"
        "Parameternamn;Beskrivning;Enhet\nVindhastighet;medelvärde 10 min;meter per sekund\n\n"
        "Datum;Tid (UTC);Vindriktning;Kvalitet;Vindhastighet;Kvalitet;;Tidsutsnitt:",
        lambda t, v: f"{t:%Y-%m-%d;%H:%M:%S};{v * 20};G;{v};G",
    ),
    "Finnish Meteorological Institute": wind(
        "Havaintoasema,Vuosi,Kuukausi,Päivä,Aika [Paikallinen aika],Keskituulen nopeus [m/s]",
        lambda t, v: f"Utö,{t.year},{t.month},{t.day},{t:%H:%M},{v}",
    ),
    "Bureau of Meteorology": wind(
        "hm,Station Number,Year Month Day Hour Minutes in YYYY,MM,DD,HH24,MI format in Local "
        "standard time,Wind speed in km/h,Wind speed quality,Speed of maximum windgust in km/h",
        lambda t, v: f"hm,66037,{t:%Y,%m,%d,%H,%M},{v * 3.6:.2f},N,{v * 5}",
    ),
    "HOBO": wind(
        '"Plot Title: Mast"\n"#","Date Time, GMT-05:00","Wind Speed, mph (LGR S/N: 1000)",'
        '"Gust Speed, mph (LGR S/N: 1000)"',
        lambda t, v: (
            f"{(t - START) // HOUR + 1},{t:%m/%d/%y %I:%M:%S %p},{v / 0.44704:.3f},{v * 4}"
        ),
    ),
    "Davis WeatherLink": wind(
        "\t\tTemp\tWind\tWind\tWind\tHi\nDate\tTime\tOut\tSpeed\tDir\tRun\tSpeed",
        lambda t, v: (
            f"{t:%m/%d/%y}\t{t:%I:%M %p}"[:-1] + f"\t{v}\t{v}\tNNW\t{v * 3.6:.2f}\t{v * 2}"
        ),
    ),
    "NOAA integrated surface data": wind(
        '"STATION","DATE","SOURCE","REPORT_TYPE","WND","TMP"',
        lambda t, v: (
            f'"72509014739","{t.isoformat()}","4","FM-12","270,1,N,{v * 10:04.0f},1","+0056,1"'
        ),
    ),
    "Météo-France": wind(
        "NUM_POSTE;NOM_USUEL;LAT;LON;ALTI;AAAAMMJJHH;FF;QFF;DD;QDD;T;QT",
        lambda t, v: f"29075001;BREST;48.44;-4.41;92;{t:%Y%m%d%H};{v};1;{v * 20};1;{v};1",
    ),
    "Visual Crossing": wind(
        "name,datetime,temp,feelslike,windgust,windspeed (kph),winddir",
        lambda t, v: f"Oban,{t.isoformat()},{v},1,{v * 6},{v * 3.6:.2f},{v * 20}",
    ),
    "tenths, as a divisor": wind("Time,Wind speed (m/s / 10)", lambda t, v: f"{t},{v * 10}"),
}


@pytest.mark.parametrize("layout", LOADS)
def test_load(write, layout):
    path = write(LOADS[layout])
    record = read_load(path).record
    assert guess_kind(path) == "load"
    assert (record.start, record.step) == (START, 3600)
    assert record.columns["value"] == pytest.approx(POWERS)


@pytest.mark.parametrize("layout", WINDS)
def test_wind(write, layout):
    path = write(WINDS[layout])
    record = read_weather(path).record
    assert guess_kind(path) == "weather"
    assert record.step == 3600
    assert record.columns["wind_speed"] == pytest.approx(SPEEDS, abs=0.051)
