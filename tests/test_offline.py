"""A project file needs nothing else, and the product needs no network."""

import json
import math
import os
import shutil
import subprocess
import sys
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

import windwright
from windwright.engine.kernel.loader import cache_folder

DESIGN = """
format = 1
title = "Ферма à Køge"
wires = [
  { from = "turbine", to = "bus" }, { from = "panels", to = "bus" }, { from = "grid", to = "bus" },
  { from = "bank", to = "bus" }, { from = "bus", to = "bank" }, { from = "bus", to = "ферма" },
  { from = "bus", to = "pump" },
]
site = { latitude = 55.5, longitude = 12.2, weather = { file = "mast.csv", utc_offset = 1 } }

[components]
turbine = { kind = "wind_turbine", rated_power = 10, capital_cost = 30000 }
panels = { kind = "pv_array", rated_power = 5 }
bank = { kind = "battery", capacity = 20 }
grid = { kind = "grid" }
bus = { kind = "bus" }
noise = { kind = "random" }
pump = { kind = "electric_load", demand = "= abs(noise.value)" }

[components."ферма"]
kind = "electric_load"
demand = { file = "meter.csv", time_zone = "Europe/Copenhagen" }

[studies.banks]
kind = "sweep"
vary = { "bank.capacity" = [0, 20] }
"""
# The clocks go forward on 30 March, within these three weeks.
HOURS = [datetime(2025, 3, 20) + timedelta(hours=hour) for hour in range(21 * 24)]
ELSEWHERE = {
    "TZ": "<+1345>-13:45",
    "LC_ALL": "C",
    "LANGUAGE": "tr",
    "PYTHONUTF8": "0",
    "PYTHONCOERCECLOCALE": "0",
    "PYTHONHASHSEED": "12345",
    "PYTHONTZPATH": "",
}
WATCH = """\
import os, sys

def note(line):
    with open(os.environ["WATCH_LOG"], "a") as log:
        print(line, file=log)

def watch(event, arguments):
    if event.partition(".")[0] in ("socket", "urllib", "http", "ftplib", "smtplib", "webbrowser"):
        # A pair of local sockets is only a pipe, and a computer knows its own name.
        is_pipe = event == "socket.__new__" and arguments[1] == 1
        if not is_pipe and event != "socket.gethostname":
            note(f"{event}:{sys._getframe(2).f_code.co_name}")
            raise PermissionError(event)

note("watching")
sys.addaudithook(watch)
"""
"""As ``sitecustomize`` it is in every Python process, a study's workers too."""


@pytest.fixture
def design_file(tmp_path):
    (folder := tmp_path / "office").mkdir()
    mast = ["Time (UTC),Wind speed 30 m (m/s),Temperature (°C),GHI (W/m2)"] + [
        f"{time:%Y-%m-%d %H:%M},{6 + 5 * math.sin(place / 7):.2f},{5 + place % 7},"
        f"{max(0, 400 * math.sin((time.hour - 5) * math.pi / 12)):.0f}"
        for place, time in enumerate(HOURS)
    ]
    local = [time for time in HOURS if time != datetime(2025, 3, 30, 2)]
    meter = ["Tid;Måler (kW)"] + [f"{time:%d.%m.%Y %H:%M};{time.hour // 4},5" for time in local]
    for name, lines in {"mast.csv": mast, "meter.csv": meter, "farm.toml": [DESIGN]}.items():
        (folder / name).write_text("\n".join(lines), encoding="utf-8")
    return folder / "farm.toml"


def python(folder, *arguments, **variables):
    """Runs as another user, whose home is that folder. Only the compiled engine is shared."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    own = {"HOME": str(folder), "WINDWRIGHT_CACHE": str(cache_folder().parent), **variables}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, cwd=folder, env=kept | own, capture_output=True, encoding="utf-8", timeout=600
    )


def test_a_project_file_moved_alone_gives_the_same_results(design_file, tmp_path):
    design = windwright.load(design_file)
    here = windwright.simulate(design)
    windwright.save(design_file.with_suffix(".h5"), design)
    (field := tmp_path / "in the field").mkdir()
    shutil.move(design_file.with_suffix(".h5"), field / "copy.h5")
    shutil.rmtree(design_file.parent)

    done = python(field, "-m", "windwright", "run", "copy.h5", "--save", "again.h5", **ELSEWHERE)

    assert done.returncode == 0, done.stderr
    there = windwright.load_result(field / "again.h5")
    assert min(here["turbine.produced"], here["panels.produced"], here["pump.served"]) > 0
    assert json.dumps(there.summary) == json.dumps(here.summary)
    assert np.array_equal(there.times, here.times)
    assert set(there.series) == set(here.series)
    for name, values in here.series.items():
        assert np.array_equal(there.series[name], values, equal_nan=True), name


def watched(folder, *arguments):
    """The finished process, and what the watch noted."""
    (folder / "sitecustomize.py").write_text(WATCH, encoding="utf-8")
    log = folder / "watch.log"
    variables = {"PYTHONPATH": str(folder), "WATCH_LOG": str(log), "QT_QPA_PLATFORM": "offscreen"}
    return python(folder, *arguments, **variables), log.read_text().split()


def test_the_watch_would_notice_a_socket(tmp_path):
    done, noted = watched(tmp_path, "-c", "import socket; socket.socket()")
    assert (done.returncode, noted) == (1, ["watching", "socket.__new__:<module>"])


def test_nothing_opens_a_connection(design_file):
    done, noted = watched(design_file.parent, Path(__file__).with_name("use_everything.py"))
    # pvlib imports urllib3, which makes a socket to see whether there is IPv6, and sends nothing.
    assert set(noted) <= {"watching", "socket.__new__:_has_ipv6"}
    assert done.returncode == 0, done.stderr
    assert noted.count("watching") > 1, "no worker process was watched"
