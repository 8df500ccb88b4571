"""A million-row CSV: the reader, told nothing, against pandas, told the format."""

import tempfile
import timeit
from pathlib import Path

import numpy as np
import pandas as pd

from windwright.records.readers import read_weather

ROWS = 1_000_000
FORMAT = "%Y-%m-%d %H:%M:%S"
TARGET = 3.0


def write_file(path: Path) -> None:
    chance = np.random.default_rng(1)
    columns = {
        "time": pd.date_range("2020-01-01", periods=ROWS, freq="min"),
        "wind speed (m/s)": (7 * chance.weibull(2, ROWS)).round(2),
        "direction (deg)": chance.integers(0, 360, ROWS),
        "temperature (C)": chance.normal(10, 5, ROWS).round(1),
    }
    pd.DataFrame(columns).to_csv(path, index=False)


def main() -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "mast.csv")
        write_file(path)
        readers = (
            lambda: read_weather(path),
            lambda: pd.read_csv(path, parse_dates=["time"], date_format=FORMAT),
        )
        ours, theirs = (min(timeit.repeat(read, number=1, repeat=3)) for read in readers)
    print(
        f"{ROWS:,} rows: {ours:.2f} s, pandas {theirs:.2f} s, "
        f"ratio {ours / theirs:.2f} (target {TARGET:g} or less)"
    )
    return ours / theirs


if __name__ == "__main__":
    main()
