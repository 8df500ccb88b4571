"""The program itself, on an X server of its own, worked by a real mouse and keyboard."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import windwright

HAS_X = all(map(shutil.which, ("xvfb-run", "xdotool")))


@pytest.mark.skipif(not HAS_X, reason="needs Xvfb and xdotool")
def test_a_real_drag_from_the_palette(tmp_path):
    file = tmp_path / "dragged.h5"
    windwright.save(file, windwright.Design())
    script = Path(__file__).with_name("real_drag.py")
    done = subprocess.run(
        ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24", sys.executable, script, file],
        env={**os.environ, "QT_QPA_PLATFORM": "xcb", "XDG_CONFIG_HOME": str(tmp_path)},
        capture_output=True,
        text=True,
        timeout=240,
    )
    assert done.returncode == 0, done.stderr
    design = windwright.load(file)
    assert list(design.components) == ["wind_turbine", "electric_load"]
    assert design.wires == [windwright.Wire("wind_turbine", "electric_load")]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
def test_with_no_display_it_says_so():
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    done = subprocess.run(
        [sys.executable, "-m", "windwright_studio"],
        env={name: value for name, value in os.environ.items() if name not in hidden},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "no display" in done.stderr) == (2, True)
