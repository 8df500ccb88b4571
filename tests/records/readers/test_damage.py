"""Whatever the bytes, a reader gives a sound result or a clear refusal."""

import gzip
import io
import random
import zipfile

import numpy as np
import pytest

from windwright.errors import FileError
from windwright.records.readers import guess_kind, read_curve, read_load, read_weather

SEEDS = [
    "Lat: 50\ntime,wind 10m (m/s),dir,temp,GHI,load (kWh)\n"
    + "".join(f"2024-03-31 {h:02}:00+01:00,{h}.5,{h}0,3,{h}00,{h % 3}\n" for h in range(6)),
    "Datum;Zeit;Stand (kWh)\n" + "".join(f"27.10.24;{h}:00;10{h},5\n" for h in (1, 2, 2, 3, 4)),
    "Year Month Day Hour Speed\n" + "".join(f"2020 2 29 {h} {h}.1\n" for h in range(20, 25)),
    "Date,"
    + ",".join(map(str, range(24)))
    + "\n"
    + f"13/01/2025{',1' * 24}\n14/01/2025{',2' * 24}\n",
    "timestamp,flow,W\n"
    + "".join(f"17000{h}0000,{f},5\n" for h in "123" for f in ("use", "export")),
    "Month,kWh\nJan,5\nFeb,6\nMar,7\n",
    "1.5\n2.5\n\n3\n",
    "type,0,4,8,12,25\nA,0,1,8,20,20\n",
    '<a><PerformanceTable><DataPoint WindSpeed="4" PowerOutput="5"/></PerformanceTable></a>',
]
SCRAPS = [*'\n,;\t" -:/.09#', "", "1e308", "-999", "nan", "24:00", "é", "\0", "9" * 30, "\n\n"]


def damaged(text, chance):
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(text) + 1)
        text = text[:at] + chance.choice(SCRAPS) + text[at + chance.choice([0, 1, 1, 4, 30]) :]
    return text


@pytest.mark.parametrize("seed", range(len(SEEDS)))
def test_damaged_files(write, seed):
    chance = random.Random(seed)
    for _ in range(40):
        path = write(damaged(SEEDS[seed], chance))
        for read in (read_weather, read_load, read_curve, guess_kind):
            try:
                result = read(path)
            except FileError:
                continue
            if record := getattr(result, "record", None):
                assert all(np.isfinite(values).all() for values in record.columns.values())


def test_archives_that_unpack_to_too_much(write):
    filler = b"0\n" * 2**25
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", filler)
    for content in (gzip.compress(filler[: 2**20]) * 4000, packed.getvalue()):
        with pytest.raises(FileError, match="unpacks to more"):
            read_load(write(content))


def test_xml_entities(write):
    with pytest.raises(FileError, match="entities"):
        read_load(write('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'))


def test_too_many_rows(write):
    with pytest.raises(FileError, match="more than 30,000,000 rows"):
        read_load(write(b"1\n" * 30_000_001))


def test_no_such_file(tmp_path):
    with pytest.raises(FileError, match="no such file"):
        read_load(tmp_path / "absent.csv")
